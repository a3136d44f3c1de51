"""The elements of a layered S-matrix that a symmetry makes exactly 0.

S is symmetric, and is built by sums, products and inverses from functions of the shells' matrices
and of the thresholds. So it is a combination of W + Wᵀ, where W runs over the products of those
matrices. An element that vanishes in all of them vanishes in S, which no enclosure could show.
"""

from collections import deque
from collections.abc import Sequence
from itertools import product

from flint import fmpz_mat, nmod_mat

from jostle.balls.matrices import Matrix, diagonal

Place = tuple[int, int]

_PRIME = 2**61 - 31


def forbidden(places: Sequence[Place], matrices: Sequence[Matrix]) -> set[Place]:
    """Those of ``places`` at which every W + Wᵀ is 0, for symmetric ``fmpq_mat``."""
    size = matrices[0].nrows()
    factors = [matrix.numer_denom()[0] for matrix in matrices]
    unreached = set(product(range(size), range(size)))

    def reached_by(word: Matrix) -> set[Place]:
        return {(i, j) for i, j in unreached if word[i, j] + word[j, i]}

    basis: list[list[int]] = []
    others: list[list[int]] = []
    pending = deque([diagonal([1] * size, fmpz_mat)])
    while pending:
        word = pending.popleft()
        entries, reached = word.entries(), reached_by(word)
        unreached -= reached
        if unreached.isdisjoint(places):
            return set()
        # A product that reaches a new place is independent. For the rest, a prime is quick to ask.
        if reached or nmod_mat([*basis, entries], _PRIME).rank() > len(basis):
            basis.append(entries)
            for longer in (word * factor for factor in factors):
                (pending.appendleft if reached_by(longer) else pending.append)(longer)
        else:
            others.append(entries)
    is_complete = fmpz_mat(basis + others).rank() == len(basis)  # the prime could have misled
    return unreached.intersection(places) if is_complete else set()
