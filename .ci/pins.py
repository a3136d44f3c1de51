"""Print constraints for pip from pyproject.toml.

lowest  the lower bound of every dependency, those of the fast extra included
tested  the versions to which the test extra holds those dependencies
"""

import sys
import tomllib
from pathlib import Path

from packaging.requirements import Requirement

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
extras = project["optional-dependencies"]
needed = [Requirement(text) for text in project["dependencies"] + extras["fast"]]


def lowest(requirement: Requirement) -> str:
    bounds = [bound.version for bound in requirement.specifier if bound.operator == ">="]
    if len(bounds) != 1:
        sys.exit(f"pyproject.toml: {requirement} needs one lower bound")
    return f"{requirement.name}=={bounds[0]}"


if sys.argv[1:] == ["lowest"]:
    print(*map(lowest, needed), sep="\n")
elif sys.argv[1:] == ["tested"]:
    names = {requirement.name for requirement in needed}
    print(*(text for text in extras["test"] if Requirement(text).name in names), sep="\n")
else:
    sys.exit(__doc__)
