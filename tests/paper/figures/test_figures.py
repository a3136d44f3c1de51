import io
import itertools
import math
import subprocess
import sys

import matplotlib
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import Collection
from matplotlib.image import imread

import jostle
from jostle import InputError, figures
from jostle.paper.wells import PAPER_WELLS


def well(depth, depth2, gap, coupling):
    return {"depth": depth, "depth2": depth2, "gap": gap, "coupling": coupling}


def curves(axes):
    return [line.get_data() for line in axes.get_lines() if len(line.get_xdata()) > 2]


def points(axes, marker):
    lines = [line for line in axes.get_lines() if line.get_marker() == marker]
    return [complex(*xy) for line in lines for xy in line.get_xydata()]


def assert_nothing_is_cut_off_or_overlaps(figure):
    FigureCanvasAgg(figure)
    figure.draw_without_rendering()
    parts = [*figure.axes, *figure.legends, *figure.texts]
    boxes = [part.get_tightbbox() for part in parts]
    page = figure.bbox.padded(1)
    assert all(page.contains(*corner) for box in boxes for corner in box.corners())
    assert not any(a.padded(-1).overlaps(b) for a, b in itertools.combinations(boxes, 2))
    assert all(axes.get_position().height > 0.12 for axes in figure.axes)


@pytest.mark.external
def test_the_gallery_of_the_paper():
    plates = list(figures.gallery())
    assert len({plate.name for plate in plates}) == len(plates) == 17
    for plate in plates:
        assert_nothing_is_cut_off_or_overlaps(plate.figure)
        assert hasattr(plate.figure, "_repr_png_")
        assert "(" in plate.figure.axes[-1].get_xlabel()
    assert all("synthetic" in plate.caption for plate in plates[-2:])
    assert "Synthetic" in plates[-2].figure.axes[0].get_title("right")
    assert "synthetic" in plates[-1].figure.get_supxlabel()


SWEEP = {
    "deep": {0: well(1e4, 5e3, 100, 20), 3: well(1e4, 5e3, 100, 20)},
    "barriers": {0: well(-100, -20, 3, 1), 1: well(-5, 10, 0, 0.5)},
    "high wave": {13: well(270, 100, 3, 0.1)},
    "six waves": dict.fromkeys(range(6), well(40, 30, 5, 2)),
    "at threshold": {0: well(math.pi**2 / 4, 1, 3, 0.1), 1: well(math.pi**2, 4, 1e3, 1e-6)},
    "double zero": {0: well(21.19072855642663, 1e-8, 1e-6, 3), 2: well(1e-8, 1, 1, 1)},
}


@pytest.mark.parametrize(
    "wells",
    [
        pytest.param({0: well(0, 0, 0, 0)}, id="nothing"),
        pytest.param({1: well(-5, 12, -4, 1)}, id="closed"),
        *(pytest.param(w, id=name, marks=pytest.mark.external) for name, w in SWEEP.items()),
    ],
)
def test_the_gallery_of_other_wells(wells):
    for plate in itertools.takewhile(lambda p: p.name != "table_iii", figures.gallery(wells)):
        assert_nothing_is_cut_off_or_overlaps(plate.figure)


def test_levels_of_the_square_wells():
    lines = figures.square_potentials(**PAPER_WELLS[0]).axes[0].get_lines()
    levels = [line.get_ydata()[0] for line in lines if line.get_linestyle() == ":"]
    assert levels == pytest.approx([-0.407, -3.407], abs=1e-3)


@pytest.mark.parametrize(("gap", "depth2"), [(3, 9), (0, 9), (-4, 12)])
def test_contours_cross_at_the_marked_poles(gap, depth2):
    axes = figures.jost_contours(1, depth=9, depth2=depth2, gap=gap).axes[0]
    assert sorted(points(axes, "o"), key=np.real) == pytest.approx(
        [-0.539 - 0.1j, 0.539 - 0.1j], abs=1e-3
    )
    assert len(points(axes, "s")) == 2
    contours = [c.get_paths()[0].vertices @ [1, 1j] for c in axes.findobj(Collection)]
    for marker, pair in (("o", contours[:2]), ("s", contours[2:])):
        for pole, contour in itertools.product(points(axes, marker), pair):
            assert abs(contour - pole).min() < 0.03


def test_no_contour_runs_along_a_cut():
    axes = figures.jost_contours(1, depth=9, depth2=9, gap=3).axes[0]
    for contour, part in zip(axes.findobj(Collection)[2:], (np.real, np.imag), strict=True):
        k = contour.get_paths()[0].vertices @ [1, 1j]
        k = k[abs(k - 1.7j * np.sign(k.imag)) > 0.3]
        f = jostle.jost(1, np.sqrt(k * k + 3), depth=9)
        assert (abs(part(f)) < 0.02 * abs(f)).all()


def test_phases_and_cross_sections_are_those_of_the_functions():
    wells, expansion = {1: {"depth": 9}}, jostle.pole_expansion(1, **PAPER_WELLS[1], order=1)
    (k, exact), (_, approximate) = curves(figures.phase_shifts(wells).axes[0])
    assert exact * math.pi == pytest.approx(jostle.phase_shift(1, k, depth=9))
    assert approximate * math.pi == pytest.approx(expansion.phase_shift(k))
    (k, exact), (_, approximate), (_, lorentzian) = curves(figures.cross_sections(wells).axes[0])
    assert exact == pytest.approx(jostle.cross_section(1, k, depth=9))
    assert approximate == pytest.approx(expansion.cross_section(k))
    assert k[lorentzian.argmax()] == pytest.approx(0.530, abs=0.005)


def test_loss_rates_at_the_d_wave_resonance():
    figure = figures.loss_rates({2: PAPER_WELLS[2]})
    exact, dwba, shape = (np.interp(0.62847, *curve) for curve in curves(figure.axes[0]))
    assert (exact / dwba, shape / dwba) == pytest.approx((0.923, 1.25), abs=0.005)
    assert np.interp(0.62847, *curves(figure.axes[1])[0]) == pytest.approx(dwba / exact, rel=1e-3)


def test_a_very_narrow_resonance_reaches_the_unitarity_limit():
    k, sigma = curves(figures.cross_sections({6: {"depth": 87}}).axes[0])[0]  # width 2e-10
    assert (sigma * k**2).max() == pytest.approx(4 * math.pi * 13, rel=0.01)


def test_what_is_not_drawn_is_said():
    assert "gap > 0" in figures.loss_rates({0: well(4, 4, -1, 1)}).get_supxlabel()
    assert "begins at" in figures.loss_rates({0: well(4, 4, -1e4, 1)}).get_supxlabel()
    assert "no pole" in figures.phase_shifts({0: {"depth": 0}}).get_supxlabel()
    assert "32 levels" in figures.square_potentials(**well(1e4, 4, 3, 1)).get_supxlabel()


def test_trajectories_consist_of_zeros_and_part_on_the_axis():
    plane, against = figures.pole_trajectories(1, depth=9, depth_range=(6, 14)).axes
    paths = [x + 1j * y for x, y in curves(plane)]
    for k, (depths, _) in zip(paths, curves(against)[::2], strict=True):
        assert abs(jostle.jost(1, k, depth=depths)).max() < 1e-9
    assert paths[0][-1].imag > 0 > paths[2][-1].imag
    assert paths[0][-1].real == paths[2][-1].real == 0


@pytest.mark.parametrize(("l", "depth"), [(0, 21.19072855642663), (1, math.pi**2)])
def test_trajectories_from_a_double_zero_do_not_jump(l, depth):
    plane, _ = figures.pole_trajectories(l, depth=depth, depth_range=(depth - 2, depth + 2)).axes
    for x, y in curves(plane):
        steps = abs(np.diff(x + 1j * y))
        assert steps.max() < steps.sum() / 10


def test_a_zero_at_threshold_does_not_push_the_curve_out_of_the_frame():
    axes = figures.cross_sections({0: {"depth": math.pi**2 / 4}}).axes[0]
    assert axes.get_ylim()[0] < jostle.cross_section(0, 1, depth=math.pi**2 / 4)


def test_right_digits():
    (k, kernel), (_, printed) = curves(figures.right_digits({2: PAPER_WELLS[2]}).axes[0])
    assert kernel.min() > 12
    assert printed[k < 1e-5].max() < 1 < 12 < printed[k > 1].min()


def test_table_iii():
    total, *halves = curves(figures.table_iii().axes[0])
    assert np.interp(1, *total) == pytest.approx(1.903e-11, rel=1e-3, abs=0)
    assert sum(y for _, y in halves) == pytest.approx(total[1], rel=1e-12, abs=0)


def test_files_are_the_same_in_another_process_which_loads_no_pyplot(tmp_path):
    script = (
        "import sys, jostle; assert 'matplotlib' not in sys.modules\n"
        "import matplotlib; matplotlib.rcParams['text.usetex'] = True\n"
        "jostle.figures.save(jostle.figures.jost_contours(0, depth=4), sys.argv[1])\n"
        "assert 'matplotlib.pyplot' not in sys.modules\n"
        "assert matplotlib.rcParams['text.usetex'] and matplotlib.rcParams['font.size'] == 10"
    )
    subprocess.run([sys.executable, "-c", script, tmp_path / "there"], check=True)
    figure = figures.jost_contours(0, depth=4)
    for name in ("new/a_<&%>.5", "again.png"):
        for path in figures.save(figure, tmp_path / name):
            assert path.read_bytes() == (tmp_path / f"there{path.suffix}").read_bytes()
    assert (tmp_path / "new/a_<&%>.5.pdf").exists()
    assert b"/Type3" not in (tmp_path / "again.pdf").read_bytes()


def test_a_figure_shows_itself_in_a_notebook():
    with matplotlib.rc_context({"text.usetex": True, "text.latex.preamble": r"\broken"}):
        png = figures.square_potentials(**PAPER_WELLS[0])._repr_png_()
    assert imread(io.BytesIO(png)).std() > 0.05


def test_saving_over_a_folder_loses_nothing(tmp_path):
    (tmp_path / "a.png").mkdir()
    figure = figures.square_potentials(**PAPER_WELLS[0])
    for name, words in (("a", "is a folder"), ("..", "not a file name")):
        with pytest.raises(InputError, match=words):
            figures.save(figure, tmp_path / name)
    assert [path.name for path in tmp_path.iterdir()] == ["a.png"]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: figures.gallery({}), "from 1 to 6"),
        (lambda: figures.gallery(PAPER_WELLS[0]), "map each l"),
        (lambda: figures.gallery({51: PAPER_WELLS[0]}), "l must be"),
        (lambda: figures.gallery({0: {"depth": 4}}), "needs depth2, gap, coupling"),
        (lambda: figures.phase_shifts({0: {"dept": 4}}), "'dept'"),
        (lambda: figures.phase_shifts({0: {"depth": math.nan}}), "depth of l = 0"),
        (lambda: figures.phase_shifts({0: {"depth": -1e6}}), "higher barrier"),
        (lambda: figures.loss_rates(k_max=0), "k_max"),
        (lambda: figures.loss_rates(order=-1), "order"),
        (lambda: figures.jost_contours(0, depth="4"), "depth"),
        (lambda: figures.jost_contours(0, depth=4, gap=3), "both depth2 and gap"),
        (lambda: figures.jost_contours(0, depth=4, re=(1, 1)), "rising"),
        (lambda: figures.jost_contours(0, depth=4, im=(0, 1e3)), "at most 100"),
        (lambda: figures.pole_trajectories(0, depth=0), "no pole"),
        (lambda: figures.pole_trajectories(0, depth=4, depth_range=(-1, 9)), "not hold 0"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(InputError, match=words):
        call()
