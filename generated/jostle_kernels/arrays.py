# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""Array operations that NumPy lacks."""

import math

import numpy as np


def piecewise(condition, then, otherwise, l, *arguments):
    """then(l, *arguments) where the condition holds, else the other. Each sees only its points."""
    count = np.count_nonzero(condition)
    if count == 0:
        return otherwise(l, *arguments)
    if count == np.size(condition):
        return then(l, *arguments)
    shape = np.broadcast_shapes(*map(np.shape, arguments))
    condition = np.broadcast_to(condition, shape)
    places = np.nonzero(condition), np.nonzero(~condition)
    first, second = (
        function(l, *(np.broadcast_to(x, shape)[place] if np.ndim(x) else x for x in arguments))
        for function, place in zip((then, otherwise), places)
    )

    def merged(a, b):
        result = np.empty(shape + np.shape(a)[1:], np.result_type(a, b))
        result[places[0]], result[places[1]] = a, b
        return result

    return tuple(map(merged, first, second)) if isinstance(first, tuple) else merged(first, second)


def root(x):
    """The square root, with +i times the root of -x for negative x."""
    return np.sqrt(x) if np.iscomplexobj(x) or not np.any(x < 0) else np.sqrt(x + 0j)


def abs2(x):
    """The squared modulus."""
    return x.real**2 + x.imag**2


def ratio(top, bottom):
    """top/bottom, and 0 wherever top is."""
    return top / np.where(top == 0, 1, bottom)


def double_factorial(n):
    """n!! for odd n >= -1."""
    return float(math.prod(range(n, 1, -2)))


def matrix(rows):
    """An array whose last two axes are these rows and columns."""
    elements = np.broadcast_arrays(*(element for row in rows for element in row))
    return np.stack(elements, axis=-1).reshape(elements[0].shape + (len(rows), -1))
