"""The matrix series against a published value and against laws that it does not build in."""

import mpmath
import pytest

from jostle.validation.solver import SingularPointError, reference

mp = mpmath.MPContext()
mp.dps = 120

NAMES = ("k", "depth", "depth2", "gap", "coupling")
OPEN = [
    dict(zip(NAMES, values, strict=True))
    for values in [
        (0.7, 9, 9, 3, 0.1),
        (1e-3, 40, 2, 1, -10),  # v11 < v22
        (2.5, 7, 4, 3, 1e-8),  # v11 = v22
        (12, -100, 1e3, 0, 5),
    ]
]
CLOSED = dict(zip(NAMES, (1.5, 9, 30, -20, 2), strict=True))


def at(name, l, wells, digits=40, **more):
    value = reference(name, l, wells | more, digits)
    return mp.matrix(value.tolist()) if isinstance(value, mpmath.matrix) else mp.convert(value)


def close(value, expected, rtol=1e-30):
    pairs = zip(value, expected, strict=True) if hasattr(value, "rows") else [(value, expected)]
    return all(abs(x - y) <= rtol * abs(y) for x, y in pairs)


def wave_numbers(wells):
    return [mp.mpf(wells["k"]), mp.sqrt(mp.mpf(wells["k"]) ** 2 + wells["gap"])]


def hankel(l, sign, wells, r):
    """ĥ±(Kr), from mpmath's Bessel functions."""
    return mp.diag(
        [
            mp.sqrt(mp.pi * k * r / 2)
            * ((-1) ** l * mp.besselj(-l - 0.5, k * r) + sign * 1j * mp.besselj(l + 0.5, k * r))
            for k in wave_numbers(wells)
        ]
    )


def test_published_element():  # twochanradialwell
    wells = {"k": mp.sqrt(2), "depth": 4, "depth2": 4, "gap": 4, "coupling": -1}
    assert abs(at("coupled_s_matrix", 0, wells)[1, 1] - (0.17030364 + 0.94186257j)) < 1e-8


@pytest.mark.parametrize("l", [0, 3, 50])
@pytest.mark.parametrize("wells", OPEN)
def test_s_matrix_is_unitary_and_symmetric(l, wells):
    s = at("coupled_s_matrix", l, wells)
    assert mp.norm(s * s.H - mp.eye(2)) < 1e-38
    assert close(s, s.T)
    assert close(s[0, 1], at("s12_exact", l, wells))


@pytest.mark.parametrize("l", [0, 2])
@pytest.mark.parametrize("wells", [*OPEN, CLOSED])
def test_solutions_obey_their_definitions(l, wells):
    s, f = at("coupled_s_matrix", l, wells, 100), at("jost_matrix", l, wells, 100)
    root = mp.diag([mp.sqrt(k) for k in wave_numbers(wells)])
    outside = 0.5j * (hankel(l, -1, wells, 2) - hankel(l, 1, wells, 2) * root**-1 * s * root)
    assert close(at("scattering_solution", l, wells, r=2), outside)
    for r in (0.5, 2):
        psi = at("scattering_solution", l, wells, 100, r=r)
        assert close(psi * f, at("regular_solution", l, wells, r=r))
    start = at("regular_solution", l, wells, r="1e-20")
    for i, k in enumerate(wave_numbers(wells)):
        assert close(start[i, i], (k * mp.mpf("1e-20")) ** (l + 1) / mp.fac2(2 * l + 1))


@pytest.mark.parametrize("l", [0, 4])
@pytest.mark.parametrize("wells", [*OPEN, CLOSED])
def test_weak_coupling_gives_the_quadrature_of_the_dwba(l, wells):
    wells = wells | {"coupling": "-1e-25"}
    for name in ("s12", "loss_rate", "inelastic_cross_section", "inelastic_phase"):
        assert close(at(f"{name}_exact", l, wells), at(f"{name}_dwba", l, wells))


def test_observables_follow_from_s12():
    wells, l = OPEN[0], 2
    s12, k = at("s12_exact", l, wells), mp.mpf(wells["k"])
    assert close(at("inelastic_cross_section_exact", l, wells), 5 * mp.pi * abs(s12 / k) ** 2)
    assert close(at("loss_rate_exact", l, wells), 10 * mp.pi * abs(s12) ** 2 / k)
    assert close(at("inelastic_phase_exact", l, wells), mp.log(s12) / 2j)


def test_a_closed_channel_takes_no_flux():
    assert close(abs(at("coupled_s_matrix", 1, CLOSED)[0, 0]), 1)
    assert at("loss_rate_exact", 1, CLOSED) == at("inelastic_cross_section_dwba", 1, CLOSED) == 0


def test_no_coupling_leaves_the_single_wells():
    f = at("jost_matrix", 1, OPEN[0], coupling=0)
    assert f[0, 1] == f[1, 0] == 0
    assert close(f[0, 0], at("jost", 1, {"k": 0.7, "depth": 9}))


def test_s_wave_limits_at_threshold():
    wells = OPEN[0]
    limit = at("loss_rate_exact", 0, wells, k="1e-40")
    assert close(at("loss_rate_exact", 0, wells, k=0), limit)
    limit = at("inelastic_cross_section_exact", 0, wells, k="1e-40", gap=0)
    assert close(at("inelastic_cross_section_exact", 0, wells, k=0, gap=0), limit)
    with pytest.raises(SingularPointError):
        at("inelastic_cross_section_exact", 0, wells, k=0)


@pytest.mark.parametrize(("depth", "coupling", "eighths"), [(5, 1, 1), (7, -1, -2), (9, 1, 3)])
def test_mixing_angle_for_each_sign_of_the_spacing(depth, coupling, eighths):
    wells = {"depth": depth, "depth2": 4, "gap": 3, "coupling": coupling}
    assert close(at("mixing_angle", 0, wells), eighths * mp.pi / 8)


def test_wigner_coefficient_is_the_limit_of_the_loss_rate():
    wells = {name: OPEN[0][name] for name in NAMES[1:]}
    limit = at("loss_rate_dwba", 2, wells, k="1e-20") / mp.mpf("1e-80")
    assert close(at("wigner_coefficient", 2, wells), limit)
