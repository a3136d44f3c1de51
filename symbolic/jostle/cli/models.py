"""jostle models."""

from jostle.cli.options import Json
from jostle.cli.output import print_json


def models(as_json: Json = False) -> None:
    """List the named potentials, which --model takes as well as LaTeX."""
    from jostle.models.lookup import model
    from jostle.models.named import NAMED, VAN_DER_WAALS
    from jostle.models.van_der_waals.formulas import DESCRIPTION, POTENTIAL

    named = {**NAMED, VAN_DER_WAALS: (POTENTIAL, DESCRIPTION)}
    rows = [(name, model(name).parameters, model(name)._highest_l, *named[name]) for name in named]
    if as_json:
        keys = ("name", "parameters", "highest_l", "latex", "description")
        print_json({"models": [dict(zip(keys, row, strict=True)) for row in rows]})
        return
    for name, parameters, l, latex, description in rows:
        takes = (
            f"Takes {', '.join(parameters) or 'no parameter'}; l {f'up to {l}' if l else '= 0'}."
        )
        print(f"{name}: {description} {takes}\n    V(r) = {latex}")
