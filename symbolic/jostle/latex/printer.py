"""Set a SymPy expression as a physicist would, on one line."""

import math
from collections.abc import Sequence
from functools import cache

from sympy import (
    Basic,
    Derivative,
    Expr,
    I,
    Mul,
    Piecewise,
    S,
    Subs,
    Sum,
    acos,
    atan,
    atan2,
    besselj,
    cosh,
    coth,
    csc,
    csch,
    exp,
    factorial,
    factorial2,
    gamma,
    hyper,
    log,
    pi,
    sec,
    sech,
    sinh,
    tanh,
)

from jostle.algebra.catalogue import Quantity
from jostle.algebra.names import Named
from jostle.algebra.special_functions import AbsSquared, Conj, Im, Re
from jostle.latex import boxes
from jostle.latex.boxes import EMPTY, MINUS, NEGATIVE, PLUS, THIN, Box, bracketed, word
from jostle.latex.ordering import BARE, factors, is_index, is_negative, terms
from jostle.latex.spelling import Spelling
from jostle.theory.symbols import IN_PRINT

_VARIABLES = ("k", "r")  # a quantity always shows these arguments, and the others when they differ
_OPERATORS = {atan: r"\arctan", log: r"\ln", Re: r"\operatorname{Re}", Im: r"\operatorname{Im}"}
_OPERATORS |= {acos: r"\arccos"}
_OPERATORS |= {f: rf"\operatorname{{{f.__name__}}}" for f in (sech, csch)}
_OPERATORS |= {f: rf"\{f.__name__}" for f in (sinh, cosh, tanh, coth, sec, csc)}


def split(product: Expr) -> tuple[list[Expr], list[Expr]]:
    """The factors above and below the line. The sign is dropped."""
    number, rest = product.as_coeff_Mul(rational=True)
    above, below = [S(abs(number.p))], [S(number.q)]
    for part in Mul.make_args(rest):
        if part.is_Pow and all(map(is_negative, terms(part.exp))):
            below.append(part.base**-part.exp)
        else:
            above.append(part)
    return factors(Mul(*above, evaluate=False)), factors(Mul(*below, evaluate=False))


class Printer:
    """``inline`` writes quotients with a slash, as in an exponent."""

    def __init__(self, spelling: Spelling, *, inline: bool = False) -> None:
        self.spelling, self.inline = spelling, inline
        self._script = self if inline else Printer(spelling, inline=True)
        # Breaking lines measures the same parts again and again.
        self.box, self.factor = cache(self._box), cache(self._factor)

    def _box(self, expr: Basic) -> Box:
        if expr.is_Matrix:
            return self._matrix(expr)
        if expr.is_Relational:
            relation = {"<=": r"\le", ">=": r"\ge", "==": "="}.get(expr.rel_op, expr.rel_op)
            return self.box(expr.lhs) + Box(relation, 1.35) + self.box(expr.rhs)
        parts = terms(expr)
        shared = parts[0].as_coeff_Mul(rational=True)[0].q
        if parts[1:] and not self.inline and all(split(term)[1] == [shared] for term in parts):
            return boxes.fraction(self._sum([term * shared for term in parts]), word(str(shared)))
        return self._sum(parts)

    def _sum(self, parts: Sequence[Expr]) -> Box:
        signed = (self.sign(t, first=not n) + self.quotient(*split(t)) for n, t in enumerate(parts))
        return boxes.row(signed)

    def sign(self, term: Expr, *, first: bool) -> Box:
        return (NEGATIVE if first else MINUS) if is_negative(term) else EMPTY if first else PLUS

    def quotient(self, above: Sequence[Expr], below: Sequence[Expr]) -> Box:
        """The product of ``above`` over that of ``below``."""
        if not below:
            return self.product(above)
        if self.inline:
            bottom = self.product(below)
            return self.product(above) + word("/") + (bracketed(bottom) if below[1:] else bottom)
        if len(above) == 2 and isinstance(above[0], exp) and above[1].is_Add and below[0].is_Add:
            return self.factor(above[0]) + THIN + self.quotient(above[1:], below)
        room = 1.5 * max(self.product(below).width, 2.2)
        back = [part for part in above if self._follows_fraction(part, room, len(above) == 1)]
        front = [part for part in above if part not in back]
        top, bottom = (self.box(p[0]) if len(p) == 1 else self.product(p) for p in (front, below))
        return boxes.fraction(top, bottom) + (self.product(back) if back else EMPTY)

    def _follows_fraction(self, part: Expr, room: float, alone: bool) -> bool:
        """What is tall, or far longer than the denominator, reads better after the fraction."""
        box = self.factor(part)
        if box.tall or alone or is_index(part):
            return box.tall
        return box.width > (4 if isinstance(part, exp) else room if part.is_Add else math.inf)

    def product(self, parts: Sequence[Expr]) -> Box:
        result = EMPTY if parts else word("1")
        for n, part in enumerate(parts):
            box = self.factor(part)
            if n and box.tex[0].isdigit():
                result += Box(r"\cdot", 0.75)
            elif n and not box.tall and self._needs_space(parts[n - 1], part, box):
                result += THIN
            result += box
        return result

    def _needs_space(self, before: Expr, part: Expr, box: Box) -> bool:
        if isinstance(part, BARE):  # TeX spaces an operator itself
            return False
        is_word = any(x.tex.startswith(r"\mathrm") for x in (self.factor(before), box))
        return bool(before.is_Function or is_word or (part.is_Symbol and " " in box.tex))

    def _factor(self, expr: Expr) -> Box:
        """``expr`` in a form that can stand in a product."""
        if expr.is_Symbol:
            default = expr.label if isinstance(expr, Named) else expr.name
            return word(self.spelling.symbols.get(expr.name, default))
        if expr.is_Integer and expr >= 0:
            return word(str(expr))
        if expr in (I, pi, S.Exp1):
            return word({I: "i", pi: r"\pi", S.Exp1: "e"}[expr])
        if isinstance(expr, exp):
            return boxes.raised(word("e"), self.script(expr.args[0]))
        if expr.is_Pow and not all(map(is_negative, terms(expr.exp))):
            return self._power(expr.base, expr.exp)
        if expr.is_Add or expr.is_Mul or expr.is_Rational or expr.is_Pow:
            return bracketed(self.box(expr))
        return self._function(expr)

    def script(self, expr: Expr) -> Box:
        box = self._script.box(expr)
        tight = box.tex.replace(" + ", "+").replace(" - ", "-").replace(" / ", "/")
        return Box(tight.replace("- ", "-"), box.width)

    def _power(self, base: Expr, exponent: Expr) -> Box:
        if exponent is S.Half:
            return boxes.square_root(self.box(base))
        power = self.script(exponent)
        if isinstance(base, BARE) and exponent.is_Integer:
            return self._operator(boxes.raised(self._name(base), power), base.args[0])
        box = self.factor(base)
        if base.is_Symbol:
            unambiguous = not ("^" in box.tex or " " in box.tex)
        else:
            unambiguous = base.is_Atom or (
                box.tex[-1] in ")]"
                and not isinstance(base, (*BARE, *_OPERATORS, atan2, Derivative))
            )
        return boxes.raised(box if unambiguous else bracketed(box), power)

    def _name(self, function: Expr) -> Box:
        return Box(
            _OPERATORS.get(function.func, rf"\{function.func.__name__}"),
            2.9 if isinstance(function, atan | acos) else 1.7,
        )

    def _operator(self, name: Box, argument: Expr) -> Box:
        box = self.box(argument)
        if argument.is_Symbol and " " not in box.tex:
            return name + box
        return boxes.applied(name, box)

    def named(self, name: str, order: Expr) -> Box:
        """The symbol of a special function or quantity, with its order."""
        index = self.script(order).tex
        template = self.spelling.function(name)
        return word(
            template.replace("_#", f"_{index}" if len(index) == 1 else f"_{{{index}}}").replace(
                "#", index
            )
        )

    def _function(self, expr: Expr) -> Box:
        first = expr.args[0]
        if isinstance(expr, Quantity):
            return self._quantity(expr)
        if type(expr).__name__ in self.spelling.functions:
            arguments = boxes.separated(map(self.box, expr.args[1:]), ",")
            return boxes.applied(self.named(type(expr).__name__, first), arguments)
        if isinstance(expr, (*BARE, *_OPERATORS)):
            return self._operator(self._name(expr), first)
        if isinstance(expr, atan2):
            return boxes.applied(Box(r"\arg", 1.7), self.box(expr.args[1] + I * first))
        if isinstance(expr, AbsSquared):
            return boxes.raised(bracketed(self.box(first), "||"), word("2"))
        if isinstance(expr, Conj):
            return boxes.raised(bracketed(self.box(first)), word("*"))
        if isinstance(expr, factorial | factorial2):
            box = self.factor(first)
            return Box(box.tex + "!" * (1 + isinstance(expr, factorial2)), box.width + 0.6)
        if isinstance(expr, besselj):
            return boxes.applied(word(f"J_{{{self.script(first).tex}}}"), self.box(expr.args[1]))
        if isinstance(expr, gamma):
            is_plain = all(split(term)[1] in ([], [2], [4]) for term in terms(first))
            return boxes.applied(word(r"\Gamma"), (self._script if is_plain else self).box(first))
        if isinstance(expr, hyper):
            groups = (expr.ap, expr.bq, [expr.argument])
            lists = (boxes.separated(map(self.box, x), ",") if x else EMPTY for x in groups)
            name = Box(f"{{}}_{len(expr.ap)}F_{len(expr.bq)}", 1.7)
            return boxes.applied(name, boxes.separated(lists, ";"))
        if isinstance(expr, Derivative | Subs):
            opening, closing = self.around(expr)
            inside = self.box(expr.expr)
            brackets = Box(
                rf"\left[ {inside.tex} \right]{closing.tex}", inside.width + 1.6, True, 2
            )
            return opening + brackets + Box("", closing.width)
        if isinstance(expr, Sum) and expr.limits[0][2] is S.Infinity:
            index, start = (self.script(x).tex for x in expr.limits[0][:2])
            return Box(rf"\sum_{{{index}={start}}}^\infty", 1.8, True) + self.box(first)
        if isinstance(expr, Piecewise):
            return self._cases(expr)
        raise NotImplementedError(f"no LaTeX for {type(expr).__name__}")

    def around(self, expr: Derivative | Subs) -> tuple[Box, Box]:
        """What stands before the brackets of a derivative, or after those of a substitution."""
        if isinstance(expr, Subs):
            point = self.script(expr.variables[0]) + word("=") + self.script(expr.point[0])
            return EMPTY, Box(f"_{{{point.tex}}}", 0.8 * point.width)
        ((variable, n),) = expr.variable_count
        top, bottom = word(r"\partial"), self.factor(variable)
        if n > 1:
            top, bottom = (boxes.raised(box, word(str(n))) for box in (top, bottom))
        return boxes.fraction(top, word(r"\partial") + bottom), EMPTY

    def _quantity(self, call: Quantity) -> Box:
        pairs = list(zip(call.entry.arguments, call.args[1:], strict=True))
        variables = [self.box(value) for symbol, value in pairs if symbol.name in _VARIABLES]
        others = [(symbol, value) for symbol, value in pairs if symbol.name not in _VARIABLES]
        groups = [boxes.separated(variables, ",")] if variables else []
        if any(value not in (symbol, IN_PRINT.get(symbol)) for symbol, value in others):
            groups.append(boxes.separated((self.box(value) for _, value in others), ","))
        name = self.named(call.entry.name, call.args[0])
        return boxes.applied(name, boxes.separated(groups, ";")) if groups else name

    def _cases(self, expr: Piecewise) -> Box:
        conditions = [case.cond for case in expr.args[:-1]] + [~expr.args[-2].cond]
        rows = [
            (self.box(case.expr), self.box(c))
            for case, c in zip(expr.args, conditions, strict=True)
        ]
        body = r" \\[1ex] ".join(
            rf"\displaystyle {value.tex} & {where.tex}" for value, where in rows
        )
        width = max(value.width for value, _ in rows) + max(where.width for _, where in rows)
        return Box(rf"\begin{{cases}} {body} \end{{cases}}", width + 2.5, True)

    def _matrix(self, matrix: Expr) -> Box:
        rows = [[self.box(element) for element in row] for row in matrix.tolist()]
        body = r" \\ ".join(" & ".join(box.tex for box in row) for row in rows)
        width = sum(max(box.width for box in column) + 1 for column in zip(*rows, strict=True))
        return Box(rf"\begin{{pmatrix}} {body} \end{{pmatrix}}", width + 1, True)
