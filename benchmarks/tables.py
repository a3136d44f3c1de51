"""How reading and validating grow with a table's length: ``python benchmarks/tables.py``."""

import sys
import tempfile
import tracemalloc
from pathlib import Path

import numpy as np
from timing import timed

import jostle
from jostle.tables import read_tables
from jostle.validation.table import validate_table

ROWS = (2_000, 20_000, 200_000)
LIMIT = 13  # "about ten times", for ten times the rows


def read(path):
    return [column.numbers() for column in read_tables(path).tables[0].columns]


def validate(path):
    if not validate_table(path, {"l": "1", "depth": "9"}).passed:
        sys.exit(f"{path} should have passed")


def seconds(function, path):
    return timed(function, path, repeats=2)[0]


def megabytes(function, path):
    tracemalloc.start()
    function(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main():
    print("rows       read     x genfromtxt  validate  memory   growth of time, memory")
    met, before = True, None
    with tempfile.TemporaryDirectory() as folder:
        for rows in ROWS:
            path, k = Path(folder) / f"{rows}.csv", np.linspace(0.01, 30, rows)
            values = np.c_[k, jostle.cross_section(1, k, depth=9)]
            np.savetxt(path, values, fmt="%.16g", delimiter=",", header="k,cross_section")
            reading = seconds(read, path)
            peer = seconds(lambda path: np.genfromtxt(path, delimiter=","), path)
            cost = np.array([seconds(validate, path), megabytes(validate, path)])
            row = f"{rows:<9,}  {reading:5.2f} s  {reading / peer:<12.1f}  {cost[0]:6.2f} s"
            row += f"  {cost[1]:4.0f} MB"
            if before is not None:
                row += "  {:.1f}, {:.1f}".format(*cost / before)
                met &= (cost / before).max() < LIMIT
            before = cost
            print(row, flush=True)
    sys.exit(0 if met else "the cost grows faster than the table")


if __name__ == "__main__":
    main()
