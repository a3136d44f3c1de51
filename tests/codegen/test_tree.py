import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import jostle
from jostle.codegen import tree

ROOT = Path(__file__).parents[2]


def test_the_committed_files_are_what_the_derivations_give():
    found = tree.differences(ROOT / "generated", tree.generated_files())
    details = "".join(f"{state}: {path}\n{diff}" for path, (state, diff) in found.items())
    assert not found, f"{details}\nRun `jostle generate`."


@pytest.mark.external
def test_check_names_stale_missing_and_stray_files_and_generate_mends_them(
    cli, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    assert cli("generate").status == 0
    Path("generated/latex/jost_0.tex").write_text("wrong\n")
    Path("generated/jostle_kernels/dwba.py").unlink()
    Path("generated/latex/old.tex").touch()
    run = cli("generate", "--check", "--json")
    assert run.status == 1
    assert {d["path"]: d["state"] for d in json.loads(run.out)["differences"]} == {
        "latex/jost_0.tex": "stale",
        "jostle_kernels/dwba.py": "missing",
        "latex/old.tex": "stray",
    }
    Path("generated/mine.txt").write_text("kept")
    assert cli("generate").out == f"stray: {Path('generated/mine.txt')}\n"
    assert Path("generated/mine.txt").read_text() == "kept"


def test_the_kernels_stand_alone(tmp_path):
    shutil.copytree(ROOT / "generated" / "jostle_kernels", tmp_path / "copied")
    code = "import sys, copied; print(copied.jost(0, 2j, 4.0).real, *sys.modules)"
    value, *loaded = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path).split()
    assert float(value) == pytest.approx(0.406005849709838, rel=1e-14)
    assert not {b"sympy", b"jostle", b"jostle_kernels"} & set(loaded)


@pytest.mark.external
def test_the_text_does_not_depend_on_hashes_or_ground_types():
    environment = os.environ | {"PYTHONHASHSEED": "7", "SYMPY_GROUND_TYPES": "python"}
    command = [sys.executable, "-m", "jostle", "generate", "--check"]
    run = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout


REGENERATE = """
from pathlib import Path
from jostle.codegen.kernels import kernel_sources
from jostle.codegen.tree import write_files
from jostle.theory import ENTRIES
for name, entry in ENTRIES.items():  # those two would only take time
    entry.general &= entry.topic != "coupled_waves"
write_files(Path("jostle_kernels"), kernel_sources())
"""
VALIDATE = """
import jostle_kernels
from jostle.numerics.dispatch import evaluate
from jostle.validation.kernels import validate_kernels
names = {names!r}
chosen = {{name: jostle_kernels.SIGNATURES[name] for name in names}}
for result in validate_kernels(evaluate, points=6, signatures=chosen):
    print(result.name, result.passed, result.independent)
"""


@pytest.fixture
def edited(tmp_path):
    """Edit a copy of one file of the theory, regenerate, and run code with the result."""
    shutil.copytree(Path(jostle.__file__).parent, tmp_path / "jostle")
    shutil.copytree(ROOT / "generated" / "jostle_kernels", tmp_path / "jostle_kernels")

    def run(topic, edit, then):
        path = tmp_path / "jostle" / "theory" / f"{topic}.py"
        text = path.read_text(encoding="utf-8")
        assert edit(text) != text
        path.write_text(edit(text), encoding="utf-8")
        for code in (REGENERATE, then):
            command = [sys.executable, "-B", "-c", code]
            done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
            if done.returncode:
                break
        return done.stdout + done.stderr

    return run


def test_a_planted_sign_error_fails_its_proof(edited):
    def plant(text):
        return text.replace("(f * incoming - f.xreplace", "(f * incoming + f.xreplace")

    assert "this step could not be proved: The values match" in edited("single_channel", plant, "")


@pytest.mark.external
def test_a_planted_sign_error_that_passes_every_proof_is_caught_by_the_solver(edited):
    def plant(text):
        return text.replace("return alpha.definition", "return -alpha.definition")

    output = edited("coupled", plant, VALIDATE.format(names=["mixing_angle", "overlap"]))
    assert output.splitlines() == ["mixing_angle False True", "overlap True True"]


@pytest.mark.external
def test_one_new_function_gives_code_latex_and_validation(edited):
    manual = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    example = manual.split("```py\n")[1].split("```")[0]
    new = f"\n\nfrom jostle.algebra.special_functions import Im\n\n{example}"
    then = VALIDATE.format(names=["t_matrix"])
    then += "import jostle; print(jostle.formula('t_matrix', 0).latex())"
    output = edited("single_channel", lambda text: text + new, then)
    assert output.startswith("t_matrix True False\n")
    assert "T_0(k)" in output
