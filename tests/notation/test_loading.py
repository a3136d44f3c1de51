from pathlib import Path

import pytest

import jostle
from jostle.notation.loading import load_notation
from jostle.theory import ENTRIES

VERSION_1 = Path(__file__).parents[1] / "data" / "notation-v1.toml"


@pytest.mark.parametrize(
    ("tex", "verdict"),
    [
        (r"S_l(p) = \mathcal{J}_l(-p) / \mathcal{J}_l(p)", "proved"),
        (r"\mathcal{J}_{l,c}(-p_c) = \mathcal{J}_{l,c}(\epsilon)^*", "proved"),
        (r"a = 1 - \tan\sqrt{V_0} / \gamma", "proved"),
        (r"S_0(2p) = 1 + 2i T_0(2p)", "proved"),
        (r"\eta^{\mathrm{lin}}_0(p) = (1/\mathcal{K} - a) p", "proved"),
        (r"\psi_0(\theta) = \sin\theta", "proved"),
        (r"|1 - t| = 1 - t", "agrees"),
        (r"e^t \approx 1 + t", "agrees"),
        (r"(-1)^{2N} = 1", "proved"),
        (r"b_1 b_1^* = |b_1|^2", "proved"),
        (r"b_1 - b_2 = 0", "refuted"),
        (r"V_0 \equiv 2\gamma^2", "refuted"),
        (r"M_0(-p) = M_0(p)", "unchecked"),
        (r"\sum_{N=1}^2 b_N = 2 b_1", "unchecked"),
        (r"H = H", "unchecked"),
    ],
)
def test_version_1_is_still_read(tex, verdict):
    assert jostle.check(tex, notation=VERSION_1)[0].verdict == verdict


def test_every_catalogue_entry_has_a_default_symbol():
    assert set(ENTRIES) - set(load_notation("default").functions) == {
        *("riccati_j", "riccati_n", "riccati_h_plus")  # these are jhat, nhat and hplus
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "version = 1"),
        ("version = 2", "upgrade"),
        ("version = ", "not valid TOML"),
        ('version = 1\n[variables]\n"\\kappa" = "real"', "single quotes"),
        ("version = 1\n[varaibles]", "did you mean 'variables'"),
        ("version = 1\nvariables = 3", "must be a table"),
        ("version = 1\nextends = 'other.toml'", "notation to extend"),
        ("version = 1\n[indices]\ni = 2", "list of digits"),
        ("version = 1\n[variables]\nx = 'rael'", r"\[variables\] 'x': .*did you mean 'real'"),
        ("version = 1\n[variables]\nx = [2, 1]", "smaller first"),
        ("version = 1\n[variables]\n'x + y' = 'real'", "one symbol"),
        ("version = 1\n[variables]\n\"__import__('os')\" = 'real'", "unexpected"),
        ("version = 1\n[quantities]\n'f_#' = 'jots'", "did you mean 'jost'"),
        ("version = 1\n[quantities]\nf = 'jost'", "needs a #"),
        ("version = 1\n[quantities]\n'f_#' = {means = 'jost', gap = 1}", "unknown key 'gap'"),
        ("version = 1\n[quantities]\n'f_#' = {means = 'background_phase', order = 0}", "order"),
        ("version = 1\n[abbreviations]\nA = 'B'", r"\[abbreviations\] 'A': unknown symbol B"),
        ("version = 1\n[abbreviations]\nA = 'B'\nB = 'A'", "defined by itself"),
        ("version = 1\n[abbreviations]\nA = '10^{10^{10}}'", "too large"),
        ("version = 1\n[abbreviations]\nA = 0.5", "LaTeX in quotes"),
    ],
)
def test_a_mistake_is_named_with_its_place(tmp_path, text, message):
    (path := tmp_path / "mine.toml").write_text(text)
    with pytest.raises(jostle.InputError, match=message) as refusal:
        jostle.check("1 = 1", notation=path)
    assert "mine.toml" in str(refusal.value)
