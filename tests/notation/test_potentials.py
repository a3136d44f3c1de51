import pytest
from sympy import DiracDelta, Heaviside, I, Piecewise, Rational, Symbol, cosh, exp, oo, symbols

from jostle.errors import InputError
from jostle.notation.potentials import from_latex, from_sympy, spelled
from jostle.theory.symbols import r

g, a, R, V_0, W = symbols("g a R V_0 W")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"-g e^{-r/a}", -g * exp(-r / a)),
        (r"$V(r) = -g \exp\left(-\frac{r}{a}\right)$.", -g * exp(-r / a)),
        (r"-\frac{V_0}{\cosh^2(0.5 r)}", -V_0 / cosh(r / 2) ** 2),
        (r"-g\,\delta(r - R)", -g * DiracDelta(r - R)),
        (r"-(V_0 + iW)\,\Theta(R - r)", -(V_0 + I * W) * Heaviside(R - r)),
        (r"\delta\, e^{-r}", Symbol("delta") * exp(-r)),
        (
            r"\begin{cases} \infty & r < a \\ 0 & \text{otherwise} \end{cases}",
            Piecewise((oo, r < a), (0, True)),
        ),
    ],
)
def test_what_is_read(text, expected):
    assert (from_latex(text).expr - expected).expand() == 0 or from_latex(text).expr == expected


@pytest.mark.parametrize(
    "text",
    [
        r"\begin{cases} g & \text{if $r < R$,} \\ 0 & \textrm{elsewhere} \end{cases}",
        r"\begin{cases} g & (r < R) \\ 0 & (r \ge R) \end{cases}",
        r"\begin{cases} g & r \in [0, R] \\ 0 & r \in (R, \infty) \end{cases}",
        r"\left\{\begin{array}{lll} g & \text{for} & r<R \\ 0 & & r>R \end{array}\right.",
        r"\left\{\begin{matrix} g & r < R \\ 0 & r > R \end{matrix}\right.",
        r"\left\{\begin{aligned} &g, && r < R \\ &0, && r > R \end{aligned}\right.",
        r"g \vartheta[R - r]",
        r"g \varTheta{(R - r)}",
        r"|g| \operatorname{H}(1 - \frac rR)",
    ],
)
def test_spellings_of_a_step(text):
    expr = from_latex(text).expr.subs({g: 3, R: 2})
    assert [expr.subs(r, x) for x in (1, 3)] == [3, 0]


def test_parameters_are_keywords_in_the_order_of_the_text():
    typed = from_latex(r"\lambda e^{-k r} + V_{1} e^{-2kr} + \alpha \mathrm{depth} e^{-kr}")
    assert list(map(str, typed.parameters)) == ["lambda_", "k_", "V_1", "alpha", "depth"]
    assert [spelled(name) for name in ("lambda_", "alpha")] == [r"\lambda", r"\alpha"]


def test_a_float_is_its_shortest_decimal():
    assert from_sympy(0.1 * exp(-Symbol("r", positive=True))).expr == Rational(1, 10) * exp(-r)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("", "it is empty"),
        ("-g exp(-r)", r"write \\exp"),
        ("-g \frac{1}{e^r}", "control character"),
        ("-g e^{-r/\tau}", "control character"),
        ("-g e^{-\nu r}", "control character"),
        (r"-Z e^2 e^{-r}", "may be a charge"),
        (r"V0 e^{-r}", "write an index as V_0"),
        (r"V_+ e^{-r}", "cannot name a parameter"),
        (r"-g e^{-r} % + h e^{-2r}", "would hide the rest"),
        (r"-g e^{-r", "cannot read the potential"),
        (r"e^{-r} + e^{-2r} + \dots", "cannot read the potential"),
        ("x + " * 2000, "longer than 5,000 characters"),
        (r"__import__('os').getcwd()", "cannot read the potential"),
    ],
)
def test_what_is_refused(text, reason):
    with pytest.raises(InputError, match=reason):
        from_latex(text)


@pytest.mark.parametrize("name", ["a=print(1)", 'a"""', "a b", "_a", "ä"])
def test_a_symbol_must_have_a_plain_name(name):
    with pytest.raises(InputError, match="cannot name a parameter"):
        from_sympy(Symbol(name) * exp(-r))


def test_two_symbols_of_one_name_are_refused():
    with pytest.raises(InputError, match="two different symbols named g"):
        from_sympy(g * exp(-r) + Symbol("g", positive=True) * exp(-2 * r))
