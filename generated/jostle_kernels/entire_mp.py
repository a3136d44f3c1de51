# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""The entire functions of ``entire.py`` for an mpmath context ``mp``, at its precision."""

import math


def double_factorial(mp, n):
    """n!!, continued to negative odd n by n!! = (n + 2)!!/(n + 2)."""
    return mp.mpf(math.prod(range(n, 1, -2))) / math.prod(range(n + 2, 1, 2))


def ratio(mp, top, bottom):
    """top/bottom, and 0 if top is."""
    return top / bottom if top else mp.zero


def _bits_above(mp, large, small):
    return max(0, mp.mag(large) - mp.mag(small))


def u_pair(mp, l, z):
    """u_(l-1)(z) and u_l(z), with guard bits for what the recurrence cancels."""
    if not z:
        return 1 / double_factorial(mp, 2 * l - 1), 1 / double_factorial(mp, 2 * l + 1)
    with mp.extraprec(20 + l * (2 + _bits_above(mp, (2 * l + 1) ** 2, z))):
        if z.imag or z.real > 0:
            x = mp.sqrt(z)
            below, here = mp.cos(x), mp.sin(x)/x
        else:
            x = mp.sqrt(-z.real)
            below, here = mp.cosh(x), mp.sinh(x)/x
        for n in range(l):
            below, here = here, (-below + here*(2*n + 1))/z
    return below, here


def w_pair(mp, l, z):
    """w_(l-1)(z) and w_l(z)."""
    cosine, sinc = u_pair(mp, 0, z)
    below, here = -sinc, cosine
    for n in range(l):
        below, here = here, -below*z + here*(2*n + 1)
    return below, here


def hankel_polynomials(mp, l, k):
    """Q_l(k) = k**2 P_(l-1)(k) and P_l(k)."""
    z = k * k
    Q, P = mp.j*k, 1
    for n in range(l):
        Q, P = P*z, P*(2*n + 1) - Q
    return Q, P


def differences(mp, l, a, b, a_below, a_here, b_below, b_here):
    """(u(a) - u(b))/(a - b) for the orders l - 1 and l, given u_pair at a and at b."""
    if a == b:
        return tuple(value * (mp.mpf(-1)/2) for value in u_pair(mp, l + 1, a))
    lost = _bits_above(mp, abs(a) + 1, a - b)
    if lost < 16:
        return (a_below - b_below)/(a - b), (a_here - b_here)/(a - b)
    with mp.extraprec(lost):
        (a_below, a_here), (b_below, b_here) = u_pair(mp, l, a), u_pair(mp, l, b)
        return (a_below - b_below)/(a - b), (a_here - b_here)/(a - b)


def overlap_integral(mp, l, a, b, a_below, a_here, b_below, b_here):
    """The integral of r**(2l + 2) u_l(a r**2) u_l(b r**2) over 0 < r < 1, given u_pair at both."""
    if abs(a - b) > 1:
        return (-a_below*b_here + a_here*b_below)/(a - b)
    D_below, D = differences(mp, l, a, b, a_below, a_here, b_below, b_here)
    return D*a_below - D_below*a_here
