# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""The rules that u, w, P, Q and L obey, ordered for float64."""

from typing import Any


def u_seeds(x: Any, cosine: Any, sine: Any) -> tuple[Any, Any]:
    return cosine, sine/x


def u_raised(n: Any, z: Any, below: Any, here: Any) -> Any:
    return ((2*n + 1)*here - below)/z


def u_step(n: Any, below: Any, here: Any, z: Any) -> tuple[Any, Any]:
    return here, ((2*n + 1)*here - below)/z


def u_step_by_inverse(n: Any, below: Any, here: Any, inverse: Any) -> tuple[Any, Any]:
    return here, inverse*((2*n + 1)*here - below)


def u_lowered(n: Any, z: Any, here: Any, above: Any) -> Any:
    return (2*n + 1)*here - above*z


def scaled_u_factor(n: Any) -> Any:
    return -1/((2*n + 1)*(2*n + 3))


def scaled_u_step_down(factor: Any, here: Any, above: Any, z: Any) -> tuple[Any, Any]:
    return above*factor*z + here, here


def u_series_ratio(l: Any, n: Any) -> Any:
    return -1/((2*n + 2)*(2*l + 2*n + 3))


def u_slope(above: Any) -> Any:
    return -0.5*above


def w_seeds(cosine: Any, sinc: Any) -> tuple[Any, Any]:
    return -sinc, cosine


def w_raised(n: Any, z: Any, below: Any, here: Any) -> Any:
    return (2*n + 1)*here - below*z


def w_step(n: Any, below: Any, here: Any, z: Any) -> tuple[Any, Any]:
    return here, (2*n + 1)*here - below*z


def hankel_seeds(k: Any, i: Any) -> tuple[Any, Any]:
    return i*k, 1


def hankel_raised(n: Any, z: Any, Q: Any, P: Any) -> tuple[Any, Any]:
    return P*z, (2*n + 1)*P - Q


def hankel_step(n: Any, Q: Any, P: Any, z: Any) -> tuple[Any, Any]:
    return P*z, (2*n + 1)*P - Q


def differences(distance: Any, a_below: Any, a_here: Any, b_below: Any, b_here: Any) -> tuple[Any, Any]:
    return (a_below - b_below)/distance, (a_here - b_here)/distance


def overlap(distance: Any, a_below: Any, a_here: Any, b_below: Any, b_here: Any) -> Any:
    return (a_here*b_below - a_below*b_here)/distance


def overlap_from_differences(a_below: Any, a_here: Any, D_below: Any, D: Any) -> Any:
    return D*a_below - D_below*a_here


def overlap_lowered(b: Any, a_above: Any, b_here: Any, above: Any) -> Any:
    return a_above*b_here + above*b


def overlap_raised(b: Any, a_above: Any, b_here: Any, here: Any) -> Any:
    return (here - a_above*b_here)/b


def hankel_written_out(l: Any, k: Any, z: Any) -> Any:
    if l == 0: return 1j*k, 1
    if l == 1: return z, 1 - 1j*k
    if l == 2: return z - 1j*k*z, 3 - 3j*k - z
    return None


def hankel_parts_written_out(l: Any, k: Any, z: Any) -> Any:
    if l == 0: return 0, k, 1, 0
    if l == 1: return z, 0, 1, -k
    if l == 2: return z, -k*z, 3 - z, -3*k
    return None
