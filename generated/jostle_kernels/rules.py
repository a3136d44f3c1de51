# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""The rules that u, w, P and Q obey, for any kind of number."""


def u_seeds(x, cosine, sine):
    return cosine, sine/x


def u_raised(n, z, below, here):
    return (-below + here*(2*n + 1))/z


def u_lowered(n, z, here, above):
    return -above*z + here*(2*n + 1)


def u_slope(above):
    return -above/2


def w_seeds(cosine, sinc):
    return -sinc, cosine


def w_raised(n, z, below, here):
    return -below*z + here*(2*n + 1)


def hankel_seeds(k, i):
    return i*k, 1


def hankel_raised(n, z, Q, P):
    return P*z, P*(2*n + 1) - Q


def differences(distance, a_below, a_here, b_below, b_here):
    return (a_below - b_below)/distance, (a_here - b_here)/distance


def overlap(distance, a_below, a_here, b_below, b_here):
    return (-a_below*b_here + a_here*b_below)/distance


def overlap_from_differences(a_below, a_here, D_below, D):
    return D*a_below - D_below*a_here
