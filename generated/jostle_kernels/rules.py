# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""The rules that u, w, P, Q and L obey, for any kind of number."""

from typing import Any


def u_seeds(x: Any, cosine: Any, sine: Any) -> tuple[Any, Any]:
    return cosine, sine/x


def u_raised(n: Any, z: Any, below: Any, here: Any) -> Any:
    return (-below + here*(2*n + 1))/z


def u_step(n: Any, below: Any, here: Any, z: Any) -> tuple[Any, Any]:
    return here, (-below + here*(2*n + 1))/z


def u_step_by_inverse(n: Any, below: Any, here: Any, inverse: Any) -> tuple[Any, Any]:
    return here, inverse*(-below + here*(2*n + 1))


def u_lowered(n: Any, z: Any, here: Any, above: Any) -> Any:
    return -above*z + here*(2*n + 1)


def scaled_u_factor(n: Any) -> Any:
    return -1/((2*n + 1)*(2*n + 3))


def scaled_u_step_down(factor: Any, here: Any, above: Any, z: Any) -> tuple[Any, Any]:
    return above*factor*z + here, here


def u_series_ratio(l: Any, n: Any) -> Any:
    return -1/((2*n + 2)*(2*l + 2*n + 3))


def u_slope(above: Any) -> Any:
    return -above/2


def w_seeds(cosine: Any, sinc: Any) -> tuple[Any, Any]:
    return -sinc, cosine


def w_raised(n: Any, z: Any, below: Any, here: Any) -> Any:
    return -below*z + here*(2*n + 1)


def w_step(n: Any, below: Any, here: Any, z: Any) -> tuple[Any, Any]:
    return here, -below*z + here*(2*n + 1)


def hankel_seeds(k: Any, i: Any) -> tuple[Any, Any]:
    return i*k, 1


def hankel_raised(n: Any, z: Any, Q: Any, P: Any) -> tuple[Any, Any]:
    return P*z, P*(2*n + 1) - Q


def hankel_step(n: Any, Q: Any, P: Any, z: Any) -> tuple[Any, Any]:
    return P*z, P*(2*n + 1) - Q


def differences(distance: Any, a_below: Any, a_here: Any, b_below: Any, b_here: Any) -> tuple[Any, Any]:
    return (a_below - b_below)/distance, (a_here - b_here)/distance


def overlap(distance: Any, a_below: Any, a_here: Any, b_below: Any, b_here: Any) -> Any:
    return (-a_below*b_here + a_here*b_below)/distance


def overlap_from_differences(a_below: Any, a_here: Any, D_below: Any, D: Any) -> Any:
    return D*a_below - D_below*a_here


def overlap_lowered(b: Any, a_above: Any, b_here: Any, above: Any) -> Any:
    return a_above*b_here + above*b


def overlap_raised(b: Any, a_above: Any, b_here: Any, here: Any) -> Any:
    return (-a_above*b_here + here)/b
