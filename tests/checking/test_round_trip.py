"""What the LaTeX printer writes reads back as the same expression."""

from hypothesis import assume, given, settings
from hypothesis import strategies as st
from sympy import (
    Derivative,
    Function,
    I,
    Rational,
    S,
    Subs,
    atan,
    cos,
    cot,
    exp,
    factorial2,
    log,
    pi,
    sin,
)

from jostle.algebra.names import without_names
from jostle.algebra.special_functions import AbsSquared, Conj, Im, L, P, Re, hplus, jhat, u
from jostle.checking.documents import in_text
from jostle.checking.judging.claims import Claim
from jostle.checking.judging.comparison import compare
from jostle.latex.breaking import Equation, set_equations
from jostle.latex.export import Style
from jostle.latex.printer import Printer
from jostle.notation.loading import load_notation
from jostle.notation.meaning.known_functions import differentiated
from jostle.notation.meaning.notes import Notes
from jostle.notation.meaning.reader import Reader
from jostle.theory import ANY_L, ENTRIES
from jostle.theory.symbols import STANDARD, binding, coupling, gap, k, kappa2, pole_im, r

ORDERS = st.sampled_from([ANY_L, ANY_L + 1, S.Zero, S(2)])
POWERS = st.sampled_from([*map(S, (2, 3, -1, -2)), S.Half, Rational(-3, 2), ANY_L, -ANY_L - 1])
LEAVES = st.sampled_from(
    [
        *(k, r, gap, coupling, binding, pole_im, ANY_L, *STANDARD),
        *(I, pi, S(2), S(-3), S(12), Rational(1, 2), Rational(-2, 3), factorial2(2 * ANY_L + 1)),
        *(ENTRIES["scattering_length"](ANY_L), ENTRIES["mixing_angle"](0)),
    ]
)


def larger(parts):
    unary = st.sampled_from([sin, cos, cot, exp, atan, log, Re, Im, Conj, AbsSquared])
    return st.one_of(
        st.builds(lambda a, b, c: a + b - c, parts, parts, parts),
        st.builds(lambda a, b, c: a * b * c, parts, parts, parts),
        st.builds(lambda a, b: a / b, parts, parts),
        st.builds(pow, parts, POWERS),
        st.builds(lambda f, a: f(a), unary, parts),
        st.builds(lambda f, l, a: f(l, a), st.sampled_from([jhat, hplus, u, P]), ORDERS, parts),
        st.builds(L, ORDERS, parts, parts),
        st.builds(lambda l, a: ENTRIES["jost"](l, k=a, depth=kappa2**2), ORDERS, parts),
    )


EXPRESSIONS = st.recursive(LEAVES, larger, max_leaves=14)


def assert_reads_as(expr, meaning, width):
    scope = load_notation("default").scope
    assume(not meaning.has(S.NaN, S.ComplexInfinity, S.Infinity) and is_printable(expr))
    tex = set_equations(Printer(Style.of().spelling), [Equation(k, expr)], width)
    (equality,) = in_text(tex, "printed")
    notes = Notes()
    read = Reader(scope, notes).side(equality.right).expr
    assert not (notes.unknown or equality.problem), tex
    if read != meaning:  # SymPy distributes a number over a sum, or not, as it is met
        comparison = compare(Claim(read, meaning), scope.variables)
        assert all(sample.trace.on_cut for sample in comparison.different), tex
        assume(comparison.equal)


def is_printable(expr):
    """SymPy turns sin(ix) into sinh x, which no formula of the catalogue has."""
    names = {type(f).__name__ for f in expr.atoms(Function)}
    return not names & {"sinh", "cosh", "coth", "atanh"}


@settings(max_examples=150)
@given(EXPRESSIONS, st.sampled_from([12.0, 20.0, 200.0]))
def test_an_expression_on_one_line_or_broken(expr, width):
    assert_reads_as(expr, without_names(expr), width)


@settings(max_examples=15)
@given(EXPRESSIONS, EXPRESSIONS, st.sampled_from([12.0, 200.0]))
def test_a_derivative_at_a_point_in_a_product(inside, factor, width):
    slope = differentiated(without_names(inside * sin(r)), r).xreplace({r: S.One})
    expr = factor * Subs(Derivative(inside * sin(r), r), r, 1)
    assert_reads_as(expr, without_names(factor) * slope, width)
