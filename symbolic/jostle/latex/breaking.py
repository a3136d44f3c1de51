"""Break equations into lines of a given width."""

from collections.abc import Sequence
from dataclasses import dataclass

from sympy import Derivative, Expr, S, Subs, atan, exp, log

from jostle.algebra.special_functions import AbsSquared, Conj, Im, Re
from jostle.latex.boxes import EMPTY, TIMES, Box, row
from jostle.latex.ordering import terms
from jostle.latex.printer import Printer, split

_INDENT = 1.0
_LEAST_ROOM = 8.0  # deep inside brackets, rather run over than cut every product apart
_FENCES = {
    AbsSquared: (r"\Bigl|", r"\Bigr|^2", 0.7),
    Conj: (r"\Bigl(", r"\Bigr)^*", 0.7),
    Re: (r"\operatorname{Re} \Bigl(", r"\Bigr)", 2.1),
    Im: (r"\operatorname{Im} \Bigl(", r"\Bigr)", 2.1),
    atan: (r"\arctan \Bigl(", r"\Bigr)", 3.6),
    log: (r"\ln \Bigl(", r"\Bigr)", 1.7),
    exp: (r"\exp \Bigl(", r"\Bigr)", 2.3),
}


@dataclass(frozen=True)
class Equation:
    lhs: Expr
    rhs: Expr
    relation: str = "="
    modulo_pi: bool = False
    rising: tuple[Expr, ...] = ()
    """It holds if these are in order."""


@dataclass(frozen=True)
class _Piece:
    """What may start a line. If it does, and continues a product, a cross goes before it."""

    box: Box
    continues_product: bool = False


def _wrapped(before: Box, pieces: list[_Piece], after: Box = EMPTY) -> list[_Piece]:
    pieces = [_Piece(before + pieces[0].box), *pieces[1:]]
    return [*pieces[:-1], _Piece(pieces[-1].box + after, pieces[-1].continues_product)]


def _pieces(printer: Printer, expr: Expr, room: float) -> list[_Piece]:
    """``expr`` cut into pieces that each fit in ``room``, as far as it can be cut."""
    whole = printer.box(expr)
    if whole.width <= room or expr.is_Matrix:
        return [_Piece(whole)]
    pieces = []
    for n, term in enumerate(terms(expr)):
        sign = printer.sign(term, first=not n)
        pieces += _wrapped(sign, _term_pieces(printer, term, room - sign.width))
    return pieces


def _term_pieces(printer: Printer, term: Expr, room: float) -> list[_Piece]:
    above, below = split(term)
    whole = printer.quotient(above, below)
    if whole.width <= room or (not below and not above):
        return [_Piece(whole)]
    room -= TIMES.width
    groups: list[list[_Piece]] = []
    while above or below:  # peel off as much as fits in one fraction
        top: list[Expr] = []
        bottom: list[Expr] = []
        for side, source in ((bottom, below), (top, above)):
            while source:
                side.append(source[0])
                if printer.quotient(top, bottom).width > room:
                    side.pop()
                    break
                source.pop(0)
        if top or bottom:
            groups.append([_Piece(printer.quotient(top, bottom))])
        else:
            inverted = not above
            groups.append(_factor_pieces(printer, (above or below).pop(0), room, inverted))
    return groups[0] + [
        _Piece(piece.box, piece.continues_product or not n)
        for group in groups[1:]
        for n, piece in enumerate(group)
    ]


def _factor_pieces(printer: Printer, part: Expr, room: float, inverted: bool) -> list[_Piece]:
    """A factor that is too wide for a line, between brackets that need not share one."""
    inside, opening, closing = part, Box(r"\Bigl(", 0.7), Box(r"\Bigr)", 0.7)
    if part.is_Pow or inverted:
        inside, exponent = (part.base, part.exp) if part.is_Pow else (part, S.One)
        power = printer.script(-exponent if inverted else exponent)
        closing = Box(rf"\Bigr)^{{{power.tex}}}", 0.7 + power.width)
    elif part.func in _FENCES:
        left, right, width = _FENCES[part.func]
        inside, opening, closing = part.args[0], Box(left, width), Box(right, 1.2)
    elif isinstance(part, Derivative | Subs):
        before, after = printer.around(part)
        inside, opening = part.expr, before + Box(r"\Bigl[", 0.6)
        closing = Box(rf"\Bigr]{after.tex}", 0.6 + after.width)
    elif not part.is_Add:
        return [_Piece(printer.factor(part))]
    inner = _pieces(printer, inside, max(room - max(opening.width, closing.width), _LEAST_ROOM))
    return _wrapped(opening, inner, closing)


def _filled(pieces: Sequence[_Piece], first_room: float, room: float) -> list[Box]:
    lines = [EMPTY]
    for piece in pieces:
        if lines[-1].tex and lines[-1].width + piece.box.width > (
            room if lines[1:] else first_room
        ):
            lines.append(TIMES if piece.continues_product else EMPTY)
        elif piece.continues_product and piece.box.tex.startswith((r"\frac", *"0123456789")):
            lines[-1] += Box(r"\cdot", 0.75)
        lines[-1] += piece.box
    return lines


def _tail(printer: Printer, equation: Equation) -> list[_Piece]:
    boxes = [Box(r"\pmod{\pi}", 4.6)] * equation.modulo_pi
    for n, length in enumerate(equation.rising):
        boxes.append(
            (Box(r"\le", 1.4) if n else Box(r"\quad \text{for }", 2.6)) + printer.box(length)
        )
    return list(map(_Piece, boxes))


def set_equations(printer: Printer, equations: Sequence[Equation], width: float) -> str:
    """Math-mode LaTeX for ``equations``, one below the other, no wider than ``width`` em."""
    lefts = [printer.box(equation.lhs) for equation in equations]
    rights = [printer.box(e.rhs) + row(piece.box for piece in _tail(printer, e)) for e in equations]
    relations = [Box(equation.relation, 1.4) for equation in equations]
    if len(equations) == 1 and (line := lefts[0] + relations[0] + rights[0]).width <= width:
        return line.tex
    margin = max(left.width for left in lefts) + 1.4
    room = width - margin - _INDENT
    pieces = [
        _pieces(printer, e.rhs, max(room, _LEAST_ROOM)) + _tail(printer, e) for e in equations
    ]
    lines = []
    if margin <= width / 3 and all(piece.box.width <= room for each in pieces for piece in each):
        for left, relation, each in zip(lefts, relations, pieces, strict=True):
            first, *rest = _filled(each, room + _INDENT, room)
            lines.append(f"{left.tex} &{relation.tex} {first.tex}")
            lines += [rf"&\quad {line.tex}" for line in rest]
    else:  # too wide to align at the relation
        room = width - _INDENT
        for equation, relation in zip(equations, relations, strict=True):
            right = _wrapped(relation, _pieces(printer, equation.rhs, room - relation.width))
            each = _pieces(printer, equation.lhs, room) + right + _tail(printer, equation)
            first, *rest = _filled(each, width, room)
            lines += [f"& {first.tex}", *(rf"&\quad {line.tex}" for line in rest)]
    return "\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}"
