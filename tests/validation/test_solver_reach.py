"""The solver beyond its series: deep wells and barriers, large k, and deeply closed channels."""

import math

import mpmath
import pytest

from jostle.validation.solver import matching, quadrature, reference, series, two_channels
from jostle.validation.solver.quantities import QUANTITIES
from jostle.validation.standard import elements_of

mp = mpmath.MPContext()
mp.dps = 60

OF_THE_WELL = [
    name
    for name, quantity in QUANTITIES.items()
    if "depth" in quantity.arguments or name.startswith("riccati")
]
WELLS = ("k", "r", "depth", "depth2", "gap", "coupling")


def twin(k, depth, gap, coupling):
    return {"k": k, "depth": depth, "depth2": depth, "gap": gap, "coupling": coupling}


def by_both_routes(monkeypatch, name, l, arguments):
    for reach in (math.inf, 0):
        for module in (series, quadrature, two_channels):
            monkeypatch.setattr(module, "MAX_PHASE", reach)
        monkeypatch.setattr(matching, "MAX_GROWTH", reach)
        yield elements_of(reference(name, l, arguments, 30))


def agree(first, second):
    return all(abs(x - y) <= 2e-30 * abs(y) for x, y in zip(first, second, strict=True))


@pytest.mark.parametrize(
    ("l", "values"),
    [
        (0, (1.5, 0.3, 900, -400, 3, 0.5)),
        (1, (0.1, 2.5, 30, 700, -400, -2)),  # a closed channel
        (7, (20, 1.5, -500, -500, 0, 1e-40)),  # equal barriers
        (3, (2, 1.1, 50, 0, 7, 0)),  # no potential in channel 2
        (50, (3, 0.9, 6000, 5000, 1000, 40)),
    ],
)
def test_series_and_bessel_functions_agree(monkeypatch, l, values):
    point = dict(zip(WELLS, values, strict=True))
    for name in OF_THE_WELL:
        if point["coupling"] or not name.startswith("inelastic_phase"):
            arguments = {a: point[a] for a in QUANTITIES[name].arguments}
            assert agree(*by_both_routes(monkeypatch, name, l, arguments)), name


@pytest.mark.parametrize("k", [25j, -25j, 30 + 20j, -30 + 20j, 4 - 18j, -4 - 18j])
@pytest.mark.parametrize("l", [0, 5])
def test_they_agree_in_every_quadrant(monkeypatch, l, k):
    for name in (name for name in OF_THE_WELL if QUANTITIES[name].complex_k):
        arguments = {a: {"k": k, "depth": 40}[a] for a in QUANTITIES[name].arguments}
        assert agree(*by_both_routes(monkeypatch, name, l, arguments)), name


@pytest.mark.parametrize("l", [0, 1, 50])
def test_both_counts_of_nodes_agree(monkeypatch, l):
    for q in range(l + 2, l + 16):
        assert agree(*by_both_routes(monkeypatch, "phase_shift", l, {"k": 0, "depth": q * q + 5}))


@pytest.mark.parametrize(
    ("name", "l", "arguments", "expected", "rtol"),
    [
        ("coupled_s_matrix", 45, twin(0.35, 8.4e5, 2.07e5, 5),
         "-0.997212763110-0.074610355111j", 1e-12),
        ("loss_rate_dwba", 20, twin(49, 2e11, 3, 1), "3.039168458990e-13", 1e-12),
        ("cross_section", 27, {"k": 0.8, "depth": 2e9}, "1.228532996115e-152", 1e-12),
        ("s12_exact", 1, twin(1e-8, math.pi**2, 0, 1e-8), "4.00000000000e-16j", 1e-11),
        ("loss_rate_exact", 1, twin(1e-8, 88.82643960980423, 0, 1e-6), "3.015928947446e-26", 1e-12),
        ("jost", 0, {"k": 446951.6779675217, "depth": 132.09158131110243},
         "0.99999998902393904-0.00014776929450381j", 1e-16),
        ("phase_shift", 9, {"k": 0, "depth": 556.5482475375973}, 3 * mp.pi, 1e-20),
        # A barrier this high is a hard sphere of a radius that is less by 1e-20.
        ("cross_section", 0, {"k": 0.5, "depth": -1e40}, "11.55346319005456", 1e-15),
        ("jost", 1, {"k": -1.0009765625j, "depth": 1.0009765625**2 - 1025**2},
         "1.829257033175557266e-451", 1e-18),
        ("s_matrix", 1, {"k": -1.000244140625j, "depth": 1.000244140625**2 - 4097**2},
         "2.25187169234133522e+3561", 1e-17),
        ("loss_rate_dwba", 2, twin(0.6284, 19.5, 0.1, 0.1), "100.97", 1e-4),
        ("cross_section", 16, {"k": 0.1, "depth": 9}, "1.7556e-138", 1e-4),
    ],
)  # fmt: skip
def test_values_from_ball_arithmetic(name, l, arguments, expected, rtol):
    value = elements_of(reference(name, l, arguments))[-1]
    assert abs(value / mp.mpmathify(expected) - 1) < rtol


def test_flux_is_conserved_at_the_corners_of_the_domain():
    for depth2, gap in [(-1e12, 1e12), (1e12, 1e12), (5, -1e12)]:
        wells = {"k": 30, "depth": -1e12, "depth2": depth2, "gap": gap, "coupling": 1e11}
        s11, s12, _, _ = elements_of(reference("coupled_s_matrix", 20, wells, 30))
        assert abs(abs(s11) ** 2 + (gap > 0) * abs(s12) ** 2 - 1) < 1e-29
