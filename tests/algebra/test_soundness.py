"""Nothing false is proved: known traps, generated identities, and the catalogue's steps spoiled."""

import random

import pytest
from flint import acb, ctx, fmpq
from sympy import (
    Abs,
    Add,
    Derivative,
    Function,
    I,
    Integral,
    Piecewise,
    Rational,
    S,
    Subs,
    Symbol,
    asin,
    atan,
    atan2,
    cos,
    exp,
    gamma,
    hyper,
    log,
    pi,
    preorder_traversal,
    sin,
    sqrt,
    symbols,
)

from jostle.algebra.catalogue import KERNEL_NOTE, Quantity
from jostle.algebra.names import Named, without_names
from jostle.algebra.proof import proves
from jostle.algebra.special_functions import AbsSquared, Conj, Im, Ratio, Re, jhat, u, w
from jostle.checking.judging.evaluator import Evaluator
from jostle.notation.meaning.known_functions import differentiated
from jostle.theory import ANY_L as l
from jostle.theory import ENTRIES
from jostle.theory.dwba import loss_rate_dwba
from jostle.theory.single_channel import phase_shift
from jostle.theory.symbols import CHANNEL_2_OPEN, depth, gap, k, k2, q

x, y = symbols("x y")
real = Symbol("t", real=True)
ONE = sin(x) ** 2 + cos(x) ** 2
STEP = Piecewise((1, x < 1), (0, True))
HIDDEN = Named("hidden", I * x)

FALSE = [
    (Im(sqrt(11 - l)), 0),
    (Im(log(-1 - x**2)), 0),
    (Im(x ** Rational(1, 3)), 0),
    (Im((-1) ** x), 0),
    (Im(asin(x)), 0),
    (Im(atan(sqrt(x))), 0),
    (Im(Function("f")(x)), 0),
    (Im(Symbol("t", imaginary=True)), 0),
    (AbsSquared(sqrt(x)), x),
    (Conj(sqrt(x + I * y)), sqrt(x - I * y)),
    (AbsSquared(exp(I * k2)), 1),
    (Subs(AbsSquared(x), x, I), -1),
    (Subs(Derivative(x * AbsSquared(y), x), y, I), -1),
    (Subs(Derivative(AbsSquared(x), x), x, I), 2 * I),
    (Derivative(u(x, y), x), -u(x + 1, y) / 2),
    (Derivative(u(l, y), l), -u(l + 1, y) / 2),
    (Derivative(w(x, y), x), w(x - 1, y) / 2),
    (Derivative(jhat(x, y), x), jhat(x, y).fdiff()),
    (u(x + S.Half, y), u(x, y)),
    (Subs(STEP, x, 0), Subs(STEP, x, 2)),
    (Subs(Derivative(STEP, x), x, 1), 0),
    (Subs(Derivative(Abs(real), real), real, 0), 0),
    (Integral(STEP, (x, 0, 2)) * Integral(1 - STEP, (x, 0, 2)), 0),
    (Subs((x - y) / (x - y + sin(y) ** 2 + cos(y) ** 2 - 1), x, y), 0),
    (Subs((x - 1) / (ONE + x - 2), x, 1), 0),
    (Subs(Ratio(x, x), x, 0), 1),
    (Subs(cos(pi * l) * exp(I * pi * l), l, S.Half), 1),
    (Derivative(q**2, q), 0),
    (Subs(q * k, k, 1), Subs(q * y, y, 1)),
    (exp(x / 8) * exp(x / 3), exp(x / 2)),
    (sqrt(exp(x * I)), exp(x * I / 2)),
    (hyper([x, y], [3], 1), 2 * gamma(3 - x - y) / (gamma(3 - x) * gamma(3 + y))),
    (log(exp(I * x)), I * x),
    (log(x * y), log(x) + log(y)),
    (atan2(y, x), atan(y / x)),
    (phase_shift(l), phase_shift(l).meaning()),
    (loss_rate_dwba(l), loss_rate_dwba(l).meaning()),
]


@pytest.mark.parametrize(("lhs", "rhs"), FALSE)
def test_a_trap(lhs, rhs):
    assert not proves(lhs, rhs)


@pytest.mark.parametrize(
    ("lhs", "rhs"),
    [
        (Subs(AbsSquared(x), x, I), 1),
        (Im(log(-1 - x**2)), pi),
        (Im(sqrt(1 + x**2)), 0),
        (Im(q * sin(q)), 0),
        (AbsSquared(sqrt(x)) ** 2, x**2),
        (Derivative(AbsSquared(x + I), x), 2 * x),
        (Subs(STEP, x, 2), 0),
        ((exp(x / 8) + exp(-x / 3)) ** 2, exp(x / 4) + 2 * exp(-5 * x / 24) + exp(-2 * x / 3)),
        (hyper([-1, y], [3], x), 1 - x * y / 3),
    ],
)
def test_the_right_value_is_proved(lhs, rhs):
    assert proves(lhs, rhs)


def test_an_assumption_serves_only_what_it_is_about():
    assert proves(Im(k2), 0, assuming=[CHANNEL_2_OPEN.condition])
    assert not proves(Im(q), 0, assuming=[CHANNEL_2_OPEN.condition])
    assert not proves(Im(k2), 0, assuming=[k**2 + gap <= 0])
    assert not proves(Subs(Im(sqrt(x)), x, -y), 0, assuming=[x > 0, y > 0])


def test_a_given_name_keeps_its_variables_and_need_not_be_real():
    assert not proves(Derivative(q, k), 0, given=[q])
    assert not proves(Subs(q, k, 0), q, given=[q])
    assert proves(Subs(q, k, 0), sqrt(depth), given=[q])
    assert not proves(Conj(q), q, given=[q])
    assert not proves(Conj(HIDDEN), HIDDEN, given=[HIDDEN])


def carried_out(node):
    """Without names, derivatives and substitutions, by the checker's routines."""
    if not node.has(Derivative, Subs):
        return node
    if isinstance(node, Subs):
        return carried_out(node.expr).xreplace(dict(zip(node.variables, node.point, strict=True)))
    if isinstance(node, Derivative):
        result = carried_out(node.expr)
        for variable in node.variables:
            result = differentiated(result, variable)
        return result
    return node.func(*map(carried_out, node.args))


def is_false(lhs, rhs, generator, *, modulo_pi=False, assuming=()):
    """Whether ball arithmetic parts the sides at a real point that meets the assumptions."""
    gap = carried_out(without_names(lhs - rhs))
    gap = sin(gap, evaluate=False) if modulo_pi else gap
    variables = sorted(gap.free_symbols.union(*(c.free_symbols for c in assuming)), key=str)
    for _ in range(6):
        point = {
            s: acb(generator.randrange(4) if s.is_integer else fmpq(generator.randint(-99, 99), 37))
            for s in variables
        }
        with ctx.workprec(200):
            at = Evaluator(point)
            if all(map(at.holds, assuming)) and at(gap).is_finite() and not at(gap).contains(0):
                return True
    return False


def spoiled(expr, generator):
    """``expr`` with one sign, factor, order or argument changed."""
    parts = [p for p in preorder_traversal(expr) if p.is_Add or p.is_Function or p.is_Pow]
    parts = [p for p in parts if not p.is_Piecewise and not p.has(Piecewise)]
    part = generator.choice([*parts, expr])
    changes = [-part, 2 * part, I * part, Conj(part)]
    if part.is_Add:
        changes.append(Add(-part.args[0], *part.args[1:]))
    if part.is_Function:
        first, last = part.args[0], part.args[-1]
        changes += [part.func(first + 1, *part.args[1:]), part.func(*part.args[:-1], -last)] * 2
    return expr.xreplace({part: generator.choice(changes)})


LIGHT = """riccati_j riccati_n riccati_h_plus jost s_matrix phase_shift cross_section
    scattering_length overlap overlap_equal wigner_coefficient mixing_angle two_pole_factor
    two_pole_phase breit_wigner one_pole_loss_rate jost_derivative pole_re_sensitivity"""


def assert_no_spoiled_step_passes(names, count, *, keeping_names=False):
    generator = random.Random(10)
    derivations = [ENTRIES[name].derive(l if ENTRIES[name].general else 1) for name in names]
    steps = [step for d in derivations for step in d.steps if step.note != KERNEL_NOTE]
    confirmed = 0
    for step in generator.choices(steps, k=count):
        rhs = spoiled(step.rhs, generator) if step.rhs != 0 else S.One / 1000
        terms = {"modulo_pi": step.modulo_pi, "assuming": [a.condition for a in step.assumptions]}
        has_kernels = all(f.entry.general for f in (step.lhs - rhs).atoms(Quantity))
        if has_kernels and is_false(step.lhs, rhs, generator, **terms):
            confirmed += 1
            given = (step.lhs - rhs).atoms(Named) if keeping_names else ()
            assert not proves(step.lhs, rhs, given=given, **terms), (step, rhs)
    assert confirmed > count / 2


def test_spoiled_steps_are_not_proved():
    assert_no_spoiled_step_passes(LIGHT.split(), 60)


@pytest.mark.external
def test_many_spoiled_steps_are_not_proved():
    assert_no_spoiled_step_passes(LIGHT.split(), 300)
    # Written out, the names of a background would take minutes to multiply out.
    assert_no_spoiled_step_passes(["coefficient_c", "background_phase"], 60, keeping_names=True)


def careless_rule(generator):
    """Two sides that are equal for positive numbers, or for real ones, or not at all."""
    leaves = [x, y, -x, x * y, x - y, 1 + x**2, -1 - y**2, x + I * y, I * x, 2 - l, S(-2)]
    wrappers = [sqrt, log, exp, sin, Conj, lambda t: t**2, lambda t: 1 / t, *[lambda t: t] * 5]
    a, b = (generator.choice(wrappers)(generator.choice(leaves)) for _ in range(2))
    power = generator.choice([S.Half, Rational(1, 3), Rational(-3, 4), y])
    f = generator.choice([sqrt, log, atan, asin, lambda t: t**power])
    rules = [
        (Conj(f(a)), f(Conj(a))),
        (Conj(f(a)), f(a).xreplace({I: -I})),
        (Im(f(a) * b), f(a) * Im(b)),
        (AbsSquared(a**power), AbsSquared(a) ** power * generator.choice([1, -1])),
        (AbsSquared(sqrt(a)), a),
        (Subs(Re(a * b), x, I * y), Re(a * b).of(a * b, (a * b).xreplace({I: -I})).subs(x, I * y)),
        ((a * b) ** power, a**power * b**power),
        ((a**2) ** power, a ** (2 * power)),
        (log(a * b), log(a) + log(b)),
        (log(1 / a), -log(a)),
        (exp(a) ** power, exp(a * power)),
        (exp(I * atan2(Im(a), Re(a))), exp(I * atan(Im(a) / Re(a)))),
    ]
    return generator.choice(rules)


def test_generated_false_identities_are_not_proved():
    generator, confirmed = random.Random(10), 0
    for _ in range(150):
        lhs, rhs = careless_rule(generator)
        if is_false(lhs, rhs, generator):
            confirmed += 1
            assert not proves(lhs, rhs), (lhs, rhs)
    assert confirmed > 45
