"""jostle derive."""

from collections.abc import Mapping
from typing import Annotated, Any

import typer

from jostle.cli.options import (
    Factor,
    Json,
    ModelOption,
    Order,
    OrderSettings,
    needs_model,
    settings_of,
)
from jostle.cli.output import print_json, print_table


def derive(
    name: Annotated[str | None, typer.Argument(help="A formula. Omit it to list them.")] = None,
    l: Annotated[
        int | None, typer.Option("-l", "--l", help="Partial wave, 0 to 12. Default: any l.")
    ] = None,
    order: Order = None,
    factor: Factor = None,
    as_json: Json = False,
    model: ModelOption = None,
    settings: OrderSettings = None,
) -> None:
    """Show the proved steps of a derivation, or list the catalogue."""
    from jostle.algebra.catalogue import MARKS
    from jostle.errors import InputError
    from jostle.formulas import formula
    from jostle.theory import ENTRIES

    needs_model(model, set=settings)
    record: dict[str, Any]
    options = {key: x for key, x in {"order": order, "factor": factor}.items() if x is not None}
    if model is not None:
        from jostle.models.lookup import model as model_of

        if options:
            raise InputError(f"--{next(iter(options))} does not go with --model")
        chosen = model_of(model)
        if name is None:
            _list(chosen._entries, as_json)
            return
        derived = chosen._formula(name, l, settings_of(settings))
        record = _record(derived) | {"potential": str(chosen.potential)}
    elif name is None:
        _list(ENTRIES, as_json)
        return
    else:
        needs_l = l is None and name in ENTRIES and not ENTRIES[name].general
        record = _record(formula(name, 0 if needs_l else l, **options))
    if as_json:
        print_json(record)
        return
    wave = "any l" if record["l"] is None else f"l = {record['l']}"
    print(f"{name}, {wave}: {record['summary']}")
    if model is not None:
        print(f"V(r) = {record['potential']}")
    print(f"Domain: {record['domain']}\n")
    for number, step in enumerate(record["steps"], start=1):
        modulo = "  (mod pi)" if step["modulo_pi"] else ""
        print(f"{number}. {step['note']} [proved]\n     {step['lhs']}\n   = {step['rhs']}{modulo}")
        if step["assumptions"]:
            print(f"   assuming that {' and '.join(step['assumptions'])}")
    print(f"\n{name} = {record['result']}")
    for symbol, definition in record["where"].items():
        print(f"  where {symbol} = {definition}")
    if mark := MARKS[record["status"]]:
        print(mark)


def _record(formula: Any) -> dict[str, Any]:
    from jostle.algebra.names import names_in

    result = formula._derivation.compact
    sides = [side for step in formula.steps for side in (step.lhs, step.rhs)]
    return {
        "name": formula.name,
        "l": formula.l,
        "summary": formula.summary,
        "arguments": [str(symbol) for symbol in formula.arguments],
        "domain": formula.domain,
        "status": formula.status,
        "steps": [
            {
                "note": s.note,
                "lhs": str(s.lhs),
                "rhs": str(s.rhs),
                "modulo_pi": s.modulo_pi,
                "assumptions": list(map(str, s.assumptions)),
            }
            for s in formula.steps
        ],
        "result": str(result),
        "where": {name.name: str(name.definition) for name in names_in([result, *sides])},
    }


def _list(entries: Mapping[str, Any], as_json: bool) -> None:
    keys = ("name", "arguments", "domain", "status", "summary")
    rows = [
        (e.name, list(map(str, e.arguments)), e.domain, e.status, e.summary)
        for e in entries.values()
    ]
    if as_json:
        print_json({"formulas": [dict(zip(keys, row, strict=True)) for row in rows]})
    else:
        print_table(("name", "status", "meaning"), [(row[0], *row[-2:]) for row in rows])
