import mpmath
import numpy as np
import pytest

import jostle
from jostle.validation.potentials import bound_state_count, reference

BOX = {"re": (-12, 12), "im": (-3, 8)}


@pytest.mark.parametrize("l", [0, 2])
def test_a_typed_well_has_the_poles_of_the_tuned_one(l):
    general = jostle.model(r"-V \theta(1 - r)").poles(l, V=19.5, **BOX)
    tuned = jostle.poles(l, depth=19.5, **BOX)
    assert [pole.kind for pole in general] == [pole.kind for pole in tuned]
    assert [pole.k for pole in general] == pytest.approx([pole.k for pole in tuned], rel=1e-15)


def test_every_zero_of_a_shell_is_a_branch_of_lamberts_function():
    # f = 0 where g + 2ik = g exp(2ik), so 2ik = -g - W(-g exp(-g)). One branch gives k = 0.
    g = 3
    zeros = [complex(1j * (g + mpmath.lambertw(-g * mpmath.exp(-g), n)) / 2) for n in range(-9, 9)]
    expected = [k for k in zeros if abs(k.real) < 12 and abs(k) > 1e-9]
    found = [pole.k for pole in jostle.model("delta_shell").poles(0, g=g, **BOX)]
    assert sorted(found, key=np.real) == pytest.approx(sorted(expected, key=np.real), rel=1e-13)


def test_the_poles_of_an_absorbing_well_are_not_mirrored_and_the_solver_agrees():
    model, given = jostle.model("absorbing_well"), {"depth": 30, "absorption": 2}
    found = [pole.k for pole in model.poles(1, re=(-9, 9), im=(-3, 6), **given)]
    assert len(found) == 6
    for k in found:
        assert min(abs(other + k.conjugate()) for other in found) > 1e-2
        at, beside = (
            reference(model.potential, "jost", 1, given | {"k": x}, 5) for x in (k, k + 1)
        )
        assert abs(at) < 1e-13 * abs(beside)


def test_hulthens_bound_states_to_many_digits():
    found = jostle.model("hulthen").precise.poles(0, g=10, digits=60)
    with mpmath.workdps(80):
        expected = [1j * mpmath.mpf(10 - n * n) / (2 * n) for n in (3, 2, 1)]
        assert all(abs(pole.k - k) < 1e-59 for pole, k in zip(found, expected, strict=True))


@pytest.mark.parametrize(
    ("name", "given"),
    [
        ("morse", {"depth": 30, "minimum": 1.5}),
        ("exponential", {"g": -3}),
        ("eckart", {"g": 70, "beta": 30}),
        ("cored_well", {"depth": 200, "core": 0.25}),
    ],
)
def test_the_default_box_holds_the_bound_states_that_the_solver_counts(name, given):
    model = jostle.model(name)
    bound = [pole for pole in model.poles(0, **given) if pole.kind == "bound"]
    assert len(bound) == bound_state_count(model.potential, 0, given)


@pytest.mark.parametrize(("l", "multiplicity"), [(0, 1), (1, 2)])
def test_a_state_at_threshold(l, multiplicity):
    first = jostle.model("delta_shell").poles(l, g=2 * l + 1)[0]
    assert (first.k, first.kind, first.multiplicity) == (0, "threshold", multiplicity)


def test_a_box_that_is_too_large_is_refused():
    with pytest.raises(ValueError, match="the box is too large"):
        jostle.model("delta_shell").poles(0, g=2, re=(0, 1e5), im=(-1, 1))


def test_a_barrier_does_not_widen_the_default_box():
    assert jostle.model("delta_shell").poles(0, g=-3000) == []
    walled = jostle.model(r"10^6 \theta(0.3 - r) - 50 \theta(2 - r)")
    bound = [pole for pole in walled.poles(0) if pole.kind == "bound"]
    assert len(bound) == bound_state_count(walled.potential, 0, {})


def test_an_absorbed_state_whose_energy_or_decay_is_exactly_0():
    model = jostle.model(r"-\frac{g + iW}{e^r - 1}")  # k = i (g + iW - n**2) / 2n
    (pole,) = model.poles(0, g=2, W=1, re=(-1, 0), im=(0.25, 1))
    assert (pole.k, pole.energy) == (-0.5 + 0.5j, 0)
    assert model.poles(0, g=1, W=0.5) == []
