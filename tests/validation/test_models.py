"""The solver has only the potential, so it notices an error that every proof lets through."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import jostle
from jostle.models.named import NAMED
from jostle.validation.models import validate_model

VALIDATE = """
import sys, jostle
from jostle.validation.models import validate_model
results = validate_model(jostle.model(sys.argv[1]), {}, points=1, names=["s_matrix"])
print({path: result.passed for path, result in results.by_path["s_matrix"].items()})
"""
ALL_FAIL = "{'float64': False, 'precise': False, 'formula': False}"


@pytest.mark.external
@pytest.mark.parametrize(
    ("file", "right", "wrong", "potential", "outcome"),
    [
        (
            "layers",
            "Wave(cos(x), -q * sin(x))",
            "Wave(cos(x), q * sin(x))",
            "cored_well",
            "could not be proved",
        ),
        ("matching", "**2 - layer.value", "**2 + layer.value", "cored_well", "'formula': False"),
        (
            "layers",
            "wave.slope + strength",
            "wave.slope - strength",
            r"-V \theta(1 - r) + g \delta(r - 1)",
            ALL_FAIL,
        ),
        ("term_ratio", "scale = -above", "scale = above", "exponential", "could not be proved"),
        ("term_ratio", "+ 2 * I * k *", "- 2 * I * k *", "exponential", ALL_FAIL),
    ],
    ids=["a solution", "the energy", "the jump", "the ratio", "the equation"],
)
def test_a_planted_sign_error_is_caught(file, right, wrong, potential, outcome, tmp_path):
    shutil.copytree(Path(jostle.__file__).parent, tmp_path / "jostle")
    path = tmp_path / "jostle" / "theory" / "potentials" / f"{file}.py"
    text = path.read_text(encoding="utf-8")
    assert right in text
    path.write_text(text.replace(right, wrong), encoding="utf-8")
    command = [sys.executable, "-B", "-c", VALIDATE, potential]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert outcome in done.stdout + done.stderr


@pytest.mark.external
@pytest.mark.parametrize("name", NAMED)
def test_every_quantity_of_a_named_model(name):
    results = validate_model(jostle.model(name), {}, points=4)
    assert not results.unchecked
    assert all(result.passed for result in results.worst)
