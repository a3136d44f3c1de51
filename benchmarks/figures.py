"""The CPU time to draw and save every figure, beside as many plain Matplotlib figures.

python benchmarks/figures.py
"""

import tempfile
import time
from pathlib import Path

import jostle


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        start, count = time.process_time(), 0
        for plate in jostle.figures.gallery():
            jostle.figures.save(plate.figure, Path(folder) / plate.name)
            count += 1
        ours = time.process_time() - start

        from matplotlib.figure import Figure

        start = time.process_time()
        for index in range(count):
            figure = Figure(figsize=(3.4, 3), layout="constrained")
            axes = figure.subplots(subplot_kw={"xlabel": "$k$", "ylabel": r"$\beta$"})
            axes.plot([0, 1], [0, index])
            for ending in ("pdf", "png"):
                figure.savefig(Path(folder) / f"plain.{ending}", dpi=250)
        plain = time.process_time() - start
    print(f"{count} figures, with imports: {ours:.1f} s; plain: {plain:.1f} s; {ours / plain:.1f}x")


if __name__ == "__main__":
    main()
