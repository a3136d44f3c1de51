import json
import subprocess
import sys

import pytest

import jostle
from jostle.models.standalone import write_module

SCRIPT = """
import json, sys
sys.modules.update(dict.fromkeys(["jostle", "jostle_kernels", "sympy", "mpmath", "scipy"]))
import potential
l, given = json.loads(sys.argv[1])
for name in potential.__all__:
    arguments = [0] if name == "effective_range" else [l] if "length" in name else [l, [0.5, 7]]
    print(repr(complex(getattr(potential, name)(*arguments, **given).sum())))
"""


@pytest.mark.parametrize(
    ("potential", "l", "given"),
    [
        (
            r"\begin{cases} \infty & r < \mathrm{np} \\ -\mathrm{ball} - ik & \mathrm{np} < r < 1"
            r" \\ 0 & r > 1 \end{cases} + \lambda \delta(r - 1)",
            2,
            {"np": 0.25, "ball": 30, "k_": 1, "lambda_": 2},
        ),
        (r"-\frac{\mathrm{Formulas}}{1 + e^{r - \nu}}", 0, {"Formulas": 3, "nu": 1.5}),
    ],
    ids=["steps", "smooth"],
)
def test_the_module_stands_alone_whatever_its_parameters_are_called(potential, l, given, tmp_path):
    model = jostle.model(potential)
    assert write_module(model, tmp_path).name == "potential.py"
    command = [sys.executable, "-B", "-c", SCRIPT, json.dumps([l, given])]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.stderr == ""
    of_k = ("jost", "s_matrix", "phase_shift", "cross_section", "loss_rate")
    expected = [getattr(model, name)(l, [0.5, 7], **given).sum() for name in of_k]
    expected += [model.scattering_length(l, **given), model.effective_range(0, **given)]
    assert list(map(complex, done.stdout.split())) == expected


def test_only_a_file_that_jostle_wrote_is_replaced(tmp_path):
    model = jostle.model("hard_sphere")
    path = write_module(model, tmp_path)
    assert write_module(model, tmp_path) == path
    path.write_text("mine")
    with pytest.raises(ValueError, match="was not written by jostle"):
        write_module(model, tmp_path)
    assert path.read_text() == "mine"
