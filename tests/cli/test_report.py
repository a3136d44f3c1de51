import json
import operator
import re
from html.parser import HTMLParser

import pytest

from jostle.errors import VerificationError
from jostle.report import job

TITLE = "<script>alert(1)</script> R&D_1 100%"


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.addresses, self.text = set(), [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


@pytest.mark.external
def test_the_main_job(cli, tmp_path):
    out = tmp_path / "a <b> & 5%_c"
    (out / "figures").mkdir(parents=True)
    (out / "figures" / "mine.png").write_text("kept")
    (out / "figures" / "jost_contours_7.png").write_text("from an earlier report")
    run = cli("report", "--out", out, "--title", TITLE, "--json")
    result = json.loads(run.out)
    assert run.status == 0
    assert "Validating" in run.err
    assert all(kernel["passed"] for kernel in result["kernels"])
    table_1 = [[0, 0.638], [0.539, -0.100], [0.628, -0.009]]
    for wave, printed in zip(result["waves"], table_1, strict=True):
        assert wave["pole"] == pytest.approx(printed, abs=5e-4)

    assert {958, 1276, 1300} <= {f["line"] for f in result["audit"] if f["outcome"] == "wrong"}

    page = Page(out / "index.html")
    assert TITLE in page.text
    assert "0.539-0.100i" in page.text
    assert not page.tags & {"script", "link", "iframe"}
    assert all(address.startswith(("data:", "#")) for address in page.addresses)
    sheet = (out / "formulas.tex").read_text(encoding="utf-8")
    assert r"q \cot q - i k" in sheet
    assert r"R\&D\_1 100\%" in sheet
    assert "$0.628-0.009i$" in (out / "tables.tex").read_text(encoding="utf-8")
    assert (out / "generated" / "jostle_kernels" / "dwba.py").exists()
    figures = {path.name for path in (out / "figures").iterdir()}
    assert {"loss_rates.pdf", "loss_rates.png", "mine.png"} <= figures
    assert "jost_contours_7.png" not in figures


@pytest.mark.external
def test_a_users_own_well_with_a_closed_channel_fits_on_one_screen(cli, tmp_path):
    run = cli("report", "--out", tmp_path, "-l", 0, "-l", 3, "--depth", 5, "--gap", -1)
    assert run.status == 0
    assert re.search(r"^0 +5 +0\.965i +-0\.931 +bound +5 +-1 +0\.1$", run.out, re.MULTILINE)
    assert "No pole expansion" in run.out
    assert len(run.out.splitlines()) <= 24


def test_a_failed_run_leaves_the_earlier_report_whole(cli, tmp_path, monkeypatch):
    def fail(*arguments):
        raise VerificationError("planted")

    monkeypatch.setattr(job.tree, "generated_files", fail)
    monkeypatch.setattr(job, "draw", operator.is_)  # quick stand-ins for the second process
    monkeypatch.setattr(job, "audit", dict)
    (tmp_path / "index.html").write_text("earlier")
    run = cli("report", "--out", tmp_path, "-l", 0, "--depth", 0)
    assert (run.status, run.err.splitlines()[-1]) == (1, "jostle: planted")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [
        ("index.html", "earlier")
    ]


@pytest.mark.parametrize("below", ["", "folder"])
def test_an_unwritable_folder_is_refused_before_the_work(cli, tmp_path, below):
    (tmp_path / "file").touch()
    run = cli("report", "--out", tmp_path / "file" / below)
    assert run.refused("cannot write", "file")
    assert "Deriving" not in run.err


@pytest.mark.parametrize(
    ("flags", "word"),
    [("-l 3", "--depth"), ("-l -1", "l must be"), ("--depth nan", "depth"), ("--gap 1e9", "gap")],
)
def test_an_unusable_well_is_refused(cli, tmp_path, flags, word):
    assert cli("report", "--out", tmp_path / "new", *flags.split()).refused(word)
    assert not (tmp_path / "new").exists()
