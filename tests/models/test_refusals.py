import numpy as np
import pytest
import sympy

import jostle
from jostle.errors import InputError

r = sympy.Symbol("r")


def steps(count):
    return "+".join(rf"V_{{{n}}} \theta({n + 1} - r)" for n in range(count))


@pytest.mark.parametrize(
    "potential",
    [
        r"-g e^{-r^2}",
        r"-g \frac{e^{-r}}{r}",
        r"-C / r^6",
        r"e^{-r} + e^{-3r}",
        r"e^{-r/a} + e^{-r/b}",
        r"\frac{g}{\sinh^2 r}",
        r"\begin{cases} r^2 - 1 & r < 1 \\ 0 & r > 1 \end{cases}",
        r"\begin{cases} \infty & r < 1 \\ -e^{-r} & r > 1 \end{cases}",
        sympy.besselk(0, r),
    ],
)
def test_without_a_closed_form_the_numerical_solver_is_named(potential):
    with pytest.raises(
        InputError, match=r"no closed form for this potential: .*numerical_s_matrix"
    ):
        jostle.model(potential)


@pytest.mark.parametrize(
    ("potential", "reason"),
    [
        (r"\begin{cases} -1 & r < 2 \\ 3 & 2 < r < 1 \\ 0 & r > 1 \end{cases}", "must be in order"),
        (r"\begin{cases} -1 & r < 1 \\ 3 & r > 1 \end{cases}", "does not vanish far out"),
        (r"\begin{cases} -1 & r < 1 \\ 0 & r > 2 \end{cases}", "no case of the potential applies"),
        (r"D (1 - e^{-r})^2", "does not vanish far out: it tends to D"),
        (r"e^{r}", "does not vanish far out"),
        (r"\frac{1}{e^r - 2}", r"infinite at r = log\(2\)"),
        (steps(13), "13 steps"),
        (r"e^{-x}", "it lacks the distance r"),
        (r"g \infty \theta(1 - r)", "not plus infinity"),
        (r"10^{5000} \theta(1 - r)", "out of range"),
        (sympy.Symbol("w", imaginary=True) * sympy.exp(-r), "w must be real"),
        ("0", "0 everywhere"),
        ("moorse", "unknown model 'moorse'"),
        (3.5, "not float"),
        ("(" * 900 + "r" + ")" * 900, "nested|cannot read"),
        (r"(a + b + c + e^{-r})^{50}", "over 2,000 terms"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_potential_is_refused(potential, reason):
    with pytest.raises(InputError, match=reason):
        jostle.model(potential)


def test_twelve_steps_are_taken():
    assert len(jostle.model(steps(12)).parameters) == 12


@pytest.mark.parametrize(
    ("name", "l", "given", "reason"),
    [
        ("morse", 1, {"depth": 1, "minimum": 1}, "only for l = 0, not l = 1.*numerical_s_matrix"),
        ("morse", 0, {"depth": 1}, "needs minimum"),
        ("exponential", 0, {"g": 1, "h": 2}, "h"),
        ("exponential", 0, {"g": 1j}, "real"),
        ("exponential", 0, {"g": np.inf}, "finite"),
        ("eckart", 0, {"g": 1, "beta": -2}, "at g = 1, beta = -2 the potential needs"),
        ("cored_well", 13, {"depth": 1, "core": 0.5}, "12"),
        ("cored_well", 0, {"depth": 1, "core": 1.5}, "needs core < 1: the radii must be in order"),
        (r"-e^{-r/a}", 0, {"a": -1}, "at a = -1 the potential needs"),
    ],
)
def test_arguments_are_refused_on_every_path(name, l, given, reason):
    model = jostle.model(name)
    for function, k in ((model.jost, 1), (model.jost, np.ones(50)), (model.precise.jost, 1)):
        with pytest.raises(InputError, match=reason):
            function(l, k, **given)


def test_one_bad_radius_in_a_long_array_is_refused():
    core = np.append(np.full(99, 0.5), 1.25)
    with pytest.raises(InputError, match=r"core = 1\.25"):
        jostle.model("cored_well").cross_section(0, 1, depth=3, core=core)


def test_a_loss_rate_of_0_does_not_hide_a_division_by_zero():
    with pytest.raises(InputError, match="has no value"):
        jostle.model(r"\frac{g}{c} \theta(1 - r)").loss_rate(0, np.ones(20), g=1, c=0)
