"""Functions of a real symmetric matrix, however close its eigenvalues lie.

Eigenvectors cannot be enclosed where eigenvalues meet, but a function of the matrix can. Let the
columns of Q be any approximate eigenvectors of K, and R = KQ − QΛ. For a true eigenvector u of
length 1, with the eigenvalue d,

    (d − λⱼ) u·qⱼ = u·rⱼ    and    u·(f(K) qⱼ − f(λⱼ) qⱼ) = (f(d) − f(λⱼ)) u·qⱼ.

By the first, d lies within ‖R‖ ‖Q⁻¹‖ of some λ, and u·qⱼ is small unless d is close to λⱼ. So one
of the two factors on the right of the second is always small.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations_with_replacement, product
from typing import Any, TypeAlias

from flint import acb_mat, arb, arb_mat

from jostle.balls.arithmetic import Ball, Number
from jostle.balls.refinement import Undecided

Matrix: TypeAlias = Any
"""A matrix of python-flint."""
Functions: TypeAlias = Callable[[Number], Sequence[Ball]]


def diagonal(entries: Sequence[Any], kind: Any = acb_mat) -> Matrix:
    result = kind(len(entries), len(entries))
    for i, entry in enumerate(entries):
        result[i, i] = entry
    return result


def submatrix(matrix: Matrix, indices: Sequence[int]) -> Matrix:
    return type(matrix)([[matrix[i, j] for j in indices] for i in indices])


def blocks(matrices: Sequence[Matrix]) -> Iterator[list[int]]:
    """The sets of indices that some chain of elements joins, in exact symmetric matrices."""
    remaining = set(range(matrices[0].nrows()))
    while remaining:
        block = [remaining.pop()]
        for i in block:
            joined = {j for j in remaining if any(matrix[i, j] for matrix in matrices)}
            remaining -= joined
            block.extend(joined)
        yield sorted(block)


def functions_of(matrix: Matrix, functions: Functions) -> list[Matrix]:
    """f(matrix) for each real f among ``functions(x)``, of a symmetric ``fmpq_mat``.

    Elements between its blocks are exactly 0, so that one block's error does not bury another's
    far smaller values.
    """
    size = matrix.nrows()
    results: list[Matrix] = []
    for block in blocks([matrix]):
        parts = _of_block(submatrix(matrix, block), functions)
        results = results or [arb_mat(size, size) for _ in parts]
        for result, part in zip(results, parts, strict=True):
            for place, element in zip(product(block, block), part.entries(), strict=True):
                result[place] = element
    return results


def _of_block(matrix: Matrix, functions: Functions) -> list[Matrix]:
    size = matrix.nrows()
    if size == 1:
        return [arb_mat([[value]]) for value in functions(matrix[0, 0])]
    matrix = acb_mat(arb_mat(matrix))
    estimates, vectors = _approximate_modes(matrix)
    inverse = vectors.solve(diagonal([1] * size), nonstop=True)
    residual = _norm(matrix * vectors - vectors * diagonal(estimates))
    spread = residual * _norm(inverse)
    if not spread.is_finite():
        raise Undecided
    eigenvalues = [x + arb(0, spread) for x in estimates]
    length = _norm(vectors)
    overlaps = {}
    for i, j in combinations_with_replacement(range(size), 2):
        distance = (eigenvalues[i] - eigenvalues[j]).abs_lower()
        overlaps[i, j] = length.min(residual / distance) if distance > 0 else length

    results = []
    for values in zip(*map(functions, eigenvalues), strict=True):
        if not all(value.is_finite() for value in values):
            raise Undecided
        worst = max((x * (values[i] - values[j])).abs_upper() for (i, j), x in overlaps.items())
        error = arb_mat(size, size, [arb(0, size * worst)] * size**2)
        columns = vectors * diagonal(values) + acb_mat(error) * (1 + 1j)
        results.append((columns * inverse).real)
    return results


def _approximate_modes(matrix: Matrix) -> tuple[list[Ball], Matrix]:
    """Exact numbers near the eigenvalues and eigenvectors. Nothing rests on how near they are."""
    # For a repeated eigenvalue far below the norm, FLINT would give almost parallel vectors.
    shift = 2 * _norm(matrix)
    shifted = matrix + diagonal([shift] * matrix.nrows())
    values, vectors = shifted.mid().eig(right=True, algorithm="approx")
    return [(value.real - shift).mid() for value in values], vectors.mid()


def _norm(matrix: Matrix) -> Ball:
    """An upper bound on the Frobenius norm."""
    return sum((x.abs_upper() ** 2 for x in matrix.entries()), arb(0)).sqrt().upper()
