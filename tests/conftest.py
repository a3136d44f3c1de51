import csv
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings

from jostle.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")

DATA = Path(__file__).parent / "data"


@dataclass
class Run:
    status: int
    out: str
    err: str

    def refused(self, *words):
        """Whether this was one clear error that holds all of ``words``."""
        lines = self.err.strip().splitlines()
        return self.status == 2 and not self.out and all(word in lines[-1] for word in words)


@pytest.fixture
def cli(capsys):
    """Run a command in this process."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main([str(argument) for argument in arguments])
        return Run(stopped.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def reference_rows():
    """The rows of values.csv as (quantity, l, arguments, real text, imaginary text, condition)."""
    rows = []
    with (DATA / "values.csv").open() as file:
        for row in csv.DictReader(file):
            k = complex(float(row["re_k"]), float(row["im_k"]))
            arguments = {"k": k if k.imag else k.real}
            arguments |= {
                a: float(row[a]) for a in ("depth", "depth2", "gap", "coupling") if row[a]
            }
            value = row["re_value"], row["im_value"]
            rows.append(
                (row["quantity"], int(row["l"]), arguments, *value, float(row["condition"]))
            )
    return rows
