"""Recognise a potential of constant steps, with a hard core and delta shells."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, pairwise, product
from typing import Any

from sympy import And, Basic, DiracDelta, Dummy, Expr, Heaviside, I, Piecewise, S, Symbol, oo
from sympy.core.relational import Relational

from jostle.errors import InputError
from jostle.theory.potentials.conditions import (
    Condition,
    does_not_vanish,
    no_closed_form,
    positive,
    sign_for_lengths,
)
from jostle.theory.symbols import r

MAX_STEPS = 12
"""And as many delta shells."""

_WALL = Dummy("wall")  # stands for infinity, so that it vanishes when it is multiplied by 0
_IN_ORDER = "the radii must be in order"


@dataclass(frozen=True)
class Layer:
    """V = ``value`` out to ``radius``, where it has the term ``strength`` delta(r - radius)."""

    radius: Expr
    value: Expr
    strength: Expr


@dataclass(frozen=True)
class Steps:
    """The layers from the origin, or from a hard ``core`` of that radius. Beyond them V = 0."""

    core: Expr | None
    layers: tuple[Layer, ...]
    radii: tuple[Expr, ...]
    """All at which the potential changes, in the order that is taken to hold."""
    conditions: tuple[Condition, ...]
    """What the potential demands. It may leave the order of some radii open."""

    @property
    def edge(self) -> Expr:
        return self.layers[-1].radius if self.layers else self.core

    @property
    def open_order(self) -> list[Condition]:
        """What these layers assume besides the ``conditions``."""
        known = {(condition.low, condition.high) for condition in self.conditions}
        return [
            Condition(low, high, _IN_ORDER, strict=False)
            for low, high in pairwise(self.radii)
            if (low, high) not in known and not (high - low).is_number
        ]


def has_steps(potential: Expr) -> bool:
    return bool(potential.has(Piecewise, Heaviside, DiracDelta))


def recognise(potential: Expr, order: Sequence[Expr] | None = None) -> Steps:
    """The layers, for radii in the given ``order``, or else in the likeliest."""
    endless = (bound for bound in potential.atoms(Relational) if bound.has(oo, -oo))
    potential = potential.xreplace({x: S(x.gts == oo or x.lts == -oo) for x in endless})
    if potential.has(-oo):
        raise InputError("the potential is minus infinity somewhere; a hard core is plus infinity")
    marks = {mark: _Mark.of(mark) for mark in potential.atoms(Relational, Heaviside, DiracDelta)}
    radii = {mark.radius for mark in marks.values() if mark.is_inside}
    if len(radii) > 2 * MAX_STEPS + 1:
        raise _too_many(f"changes at {len(radii)} radii")
    by_name = sorted(radii, key=_alphabetically)
    conditions, walled = _order_of(potential, marks, by_name), potential.xreplace({oo: _WALL})
    chosen = tuple(order) if order else _likeliest(walled, marks, by_name, conditions)
    lengths = [*chosen, *(mark.scale for mark in marks.values())]
    conditions += [positive(length, "a length must be positive") for length in lengths]
    core, layers = _layers(walled, marks, chosen)
    if core is None and not layers:
        if not order:
            raise InputError("the potential is 0 everywhere, so nothing scatters")
        layers = (Layer(chosen[-1], S.Zero, S.Zero),)
    kept = (c for c in dict.fromkeys(conditions) if not (c.high - c.low).is_number)
    return Steps(core, layers, chosen, tuple(sorted(kept, key=lambda c: (c.low != 0, str(c)))))


@dataclass(frozen=True)
class _Mark:
    """An inequality, step function or delta function of ``scale`` (r - radius) or its negative."""

    radius: Expr
    scale: Expr
    rising: bool

    @classmethod
    def of(cls, mark: Basic) -> "_Mark":
        if mark.is_Relational and mark.rel_op in ("==", "!="):
            return cls(S.Zero, S.One, mark.rel_op == "!=") if mark.has(r) else _not_a_radius(mark)
        if isinstance(mark, DiracDelta) and any(mark.args[1:]):
            raise no_closed_form("it has the derivative of a delta function")
        argument = mark.gts - mark.lts if mark.is_Relational else mark.args[0]
        slope = argument.diff(r)
        if slope.has(r) or argument.has(I, oo) or not (sign := sign_for_lengths(slope)):
            return _not_a_radius(mark)
        found = cls((-argument.xreplace({r: S.Zero}) / slope).expand(), sign * slope, sign > 0)
        if isinstance(mark, DiracDelta) and not found.is_inside:
            raise InputError(f"a delta shell needs a positive radius, not {found.radius!s:.60}")
        return found

    @property
    def is_inside(self) -> bool:
        """Whether it lies at r > 0."""
        return not (self.radius.is_number and self.radius <= 0)

    def holds(self, passed: Sequence[Expr]) -> bool:
        """Whether the argument is positive in the layer that has ``passed`` these radii."""
        return (self.radius in passed or not self.is_inside) == self.rising


def _not_a_radius(mark: Basic) -> _Mark:
    raise InputError(f"{mark!s:.60} does not compare r with a real radius, as r < a does")


def _too_many(what: str) -> InputError:
    limit = f"at most {MAX_STEPS} steps and {MAX_STEPS} delta shells"
    return InputError(f"the potential {what}, and jostle takes {limit}")


def _order_of(potential: Expr, marks: dict[Basic, _Mark], radii: list[Expr]) -> list[Condition]:
    """What follows from lengths being positive, and from each case applying somewhere."""
    conditions = [
        Condition(*(pair if sign > 0 else pair[::-1]), _IN_ORDER)
        for pair in combinations(radii, 2)
        if (sign := sign_for_lengths(pair[1] - pair[0]))
    ]
    wishes = []
    for cases in sorted(potential.atoms(Piecewise), key=str):
        bounds = [_bounds(case.cond, marks) for case in cases.args]
        conditions += [Condition(low, high, _IN_ORDER) for low, high in _needed(bounds)]
        for (below, above), (next_below, next_above) in pairwise(bounds):
            pairs = product(above, next_below) if above else product(next_above, below)
            wishes += [Condition(*pair, _IN_ORDER, strict=False) for pair in pairs]
    _sorted(radii, conditions)
    for wish in wishes:  # that each case starts beyond the one before, unless they run inwards
        if wish.low != wish.high and _cycle(radii, [*conditions, wish]) is None:
            conditions.append(wish)
    return conditions


def _bounds(condition: Basic, marks: dict[Basic, _Mark]) -> tuple[list[Expr], list[Expr]]:
    """The radii that a case lies beyond, and those that it lies within."""
    parts = [marks[x] for x in And.make_args(condition) if x in marks and marks[x].is_inside]
    return [m.radius for m in parts if m.rising], [m.radius for m in parts if not m.rising]


def _needed(bounds: list[tuple[list[Expr], list[Expr]]]) -> Iterator[tuple[Expr, Expr]]:
    """The pairs of radii between which a case applies, given what earlier ones have taken."""
    taken_below: list[Expr] = []
    taken_above: list[Expr] = []
    for below, above in bounds:
        yield from product([*below, *taken_below], [*above, *taken_above] if above else [])
        yield from product(below, taken_above)
        if len(below) + len(above) == 1:
            taken_below, taken_above = taken_below + above, taken_above + below


def _cycle(radii: list[Expr], conditions: list[Condition]) -> list[Expr] | None:
    try:
        TopologicalSorter({x: [c.low for c in conditions if c.high == x] for x in radii}).prepare()
    except CycleError as error:
        return list(error.args[1])
    return None


def _sorted(radii: list[Expr], conditions: list[Condition]) -> list[Expr]:
    """The order that is nearest to that of ``radii``."""
    if cycle := _cycle(radii, conditions):
        raise InputError(f"{_IN_ORDER}, but the cases need {' < '.join(map(str, cycle)):.200}")
    order: list[Expr] = []
    while waiting := [x for x in radii if x not in order]:
        blocked = {c.high for c in conditions if c.low in waiting}
        order.append(next(x for x in waiting if x not in blocked))
    return order


def _alphabetically(radius: Expr) -> tuple[Any, ...]:
    """Numbers, then a, b, r_2, r_10, and R last."""
    names = [(x.name[0].isupper(), x.name[0], len(x.name), x.name) for x in radius.free_symbols]
    return max(names, default=()), str(radius)


def _likeliest(
    potential: Expr, marks: dict[Basic, _Mark], radii: list[Expr], conditions: list[Condition]
) -> tuple[Expr, ...]:
    """The order of ``radii``, unless it hides a part, as it would a well inside a hard core."""

    def hidden(order: tuple[Expr, ...]) -> list[Expr]:
        core, layers = _layers(potential, marks, order)
        return [x for x in order if x != core and all(x != layer.radius for layer in layers)]

    best = tuple(_sorted(radii, conditions))
    for radius in (lost := hidden(best)):
        moved = tuple(_sorted([*(x for x in best if x != radius), radius], conditions))
        with suppress(InputError):
            if moved != best and len(still := hidden(moved)) < len(lost):
                best, lost = moved, still
    return best


def _layers(
    potential: Expr, marks: dict[Basic, _Mark], radii: tuple[Expr, ...]
) -> tuple[Expr | None, tuple[Layer, ...]]:
    shells = {mark: Dummy() for mark in marks if isinstance(mark, DiracDelta)}
    forms = [_within(potential, marks, shells, radii, n) for n in range(len(radii) + 1)]
    *values, outside = (form.xreplace(dict.fromkeys(shells.values(), S.Zero)) for form in forms)
    if not outside.has(r) and outside.expand() != 0:
        raise does_not_vanish(None if outside.has(_WALL) else outside)
    if varying := [value for value in (*values, outside) if value.has(r)]:
        raise no_closed_form(f"it has steps, but {varying[0]!s:.60} is not constant between them")

    core, layers = None, list[Layer]()
    for radius, value, sides in zip(radii, values, pairwise(forms), strict=True):
        if value.has(_WALL):
            if not value.diff(_WALL).is_positive:
                raise InputError(f"within r = {radius} the potential is not plus infinity")
            core, layers = radius, []
            continue
        here = {
            shell: marks[mark] for mark, shell in shells.items() if marks[mark].radius == radius
        }
        inner, outer = (
            sum((side.diff(shell) / mark.scale for shell, mark in here.items()), S.Zero)
            for side in sides
        )
        if inner.has(_WALL, *shells.values()) or (inner - outer).expand() != 0:
            raise InputError(f"the delta shell at r = {radius} has no one finite strength")
        if layers and (layers[-1].value, layers[-1].strength) == (value, 0):
            layers.pop()
        layers.append(Layer(radius, value, inner.xreplace({r: radius})))
    if layers and (layers[-1].value, layers[-1].strength) == (0, 0):
        layers.pop()
    _check_number(layers)
    return core, tuple(layers)


def _check_number(layers: list[Layer]) -> None:
    values = [*(layer.value for layer in layers), S.Zero]
    if (count := sum(inner != outer for inner, outer in pairwise(values))) > MAX_STEPS:
        raise _too_many(f"has {count} steps")
    if (count := sum(layer.strength != 0 for layer in layers)) > MAX_STEPS:
        raise _too_many(f"has {count} delta shells")


def _within(
    potential: Expr,
    marks: dict[Basic, _Mark],
    shells: dict[Basic, Symbol],
    radii: tuple[Expr, ...],
    n: int,
) -> Expr:
    """The potential beyond the first ``n`` radii, with a symbol for each delta function."""
    truths = {node: S(mark.holds(radii[:n])) for node, mark in marks.items() if node not in shells}

    def chosen(node: Basic) -> Basic:
        if isinstance(node, Piecewise):
            for value, condition in node.args:
                if condition.xreplace(truths) is S.true:
                    return chosen(value)
            place = " < ".join(map(str, [*radii[max(n - 1, 0) : n], r, *radii[n : n + 1]]))
            raise InputError(f"no case of the potential applies for {place}")
        if isinstance(node, Heaviside):
            return S.One if truths[node] else S.Zero
        if node in shells or not node.args:
            return shells.get(node, node)
        return node.func(*map(chosen, node.args))

    return chosen(potential)
