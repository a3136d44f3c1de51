"""The quantities that a table may hold, and the names of those that every subject derives."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from jostle.arguments import MAX_L

EVERY_WAVE = range(MAX_L + 1)
LEVEL = "the level"
"""The argument through which a table's own energy tells which bound state is meant."""


@dataclass(frozen=True)
class Role:
    """What a header names: a parameter, or a result with its element or its partial wave."""

    name: str
    element: tuple[int, ...] = ()
    l: int | None = None
    waves: range | None = None
    """Those over which it is summed."""
    is_cut: bool = False
    """Whether the sum ends at each row's own l."""

    def summed(self, l: int) -> range:
        waves = self.waves or range(0)
        return range(waves.start, l + 1, waves.step) if self.is_cut else waves

    @property
    def is_whole_sum(self) -> bool:
        return self.waves is not None and self.waves.stop == EVERY_WAVE.stop and not self.is_cut

    @property
    def term(self) -> "Role":
        return Role(self.name, self.element)

    @property
    def label(self) -> str:
        between = "_" * (max(self.element, default=0) >= 9)
        channels = between.join(str(index + 1) for index in self.element)
        return f"{self.name}_{channels or ('' if self.l is None else self.l)}".rstrip("_")


@dataclass(frozen=True)
class Result:
    """A quantity that a table may hold. Its unit is a power of length, per time for a rate."""

    arguments: tuple[str, ...]
    complex_k: bool = False
    is_real: bool = False
    lengths: int = 0
    lengths_per_l: int = 0
    is_rate: bool = False
    note: str = ""
    """What a reader of the verdict has to know about its definition."""

    @property
    def is_energy(self) -> bool:
        return LEVEL in self.arguments

    @property
    def is_area(self) -> bool:
        return (self.lengths, self.lengths_per_l) == (2, 0)

    def length_power(self, l: Any) -> Any:
        return self.lengths + self.lengths_per_l * l if self.lengths_per_l else self.lengths


K_NOTE = "K = i (1 - S)/(1 + S) over the open channels, which for one channel is tan(delta)."
T_NOTE = "T = (S - 1)/(2i), which for one channel is exp(i delta) sin(delta)."
_POWERS = ("to2lplus1", 3, 5, 7, 9)
SYNONYMS = {
    **{
        f"{function}{angle}": name
        for angle in ("delta", "del", "d", "eta", "phase", "")
        for function, name in (
            ("tan", "tan_delta"),
            ("cot", "cot_delta"),
            *((f"{k}cot", "k_cot_delta") for k in "kpq"),
            *((f"{k}{n}cot", "effective_range_function") for k in "kp" for n in _POWERS),
        )
    },
    **dict.fromkeys(("kmat", "reactance"), "k_matrix"),
    "tmat": "t_matrix",
    "smat": "s_matrix",
    **dict.fromkeys(("ak", "aofk"), "scattering_length_at_k"),
    **dict.fromkeys(("sigmael", "sigmaelastic", "elasticcrosssection"), "cross_section"),
    **{
        f"sigma{kind}": "reaction_cross_section"
        for kind in ("reaction", "reac", "r", "abs", "absorption", "inel", "inelastic", "loss")
    },
    **dict.fromkeys(
        ("ebound", "boundstate", "boundenergy", "eigenvalue", "eigenenergy"), "bound_state_energy"
    ),
    "ebind": "binding_energy",
    "xsec": "cross_section",
    "psi": "wave_function",
}


def with_derived(results: Mapping[str, Result]) -> dict[str, Result]:
    """With what ``derived.solve`` forms from them."""
    found = dict(results)
    if phase := results.get("phase_shift"):
        plain = Result(phase.arguments, is_real=phase.is_real)
        found |= {
            "tan_delta": plain,
            "cot_delta": plain,
            "k_cot_delta": replace(plain, lengths=-1),
            "effective_range_function": replace(
                plain,
                lengths=-1,
                lengths_per_l=-2,
                note="The effective-range function is k^(2l+1) cot(delta).",
            ),
            "scattering_length_at_k": replace(
                plain,
                lengths=1,
                lengths_per_l=2,
                note="The scattering length at k is a(k) = -tan(delta)/k^(2l+1).",
            ),
            "k_matrix": replace(plain, note=K_NOTE),
            "t_matrix": Result(phase.arguments, note=T_NOTE),
        }
        if not phase.is_real:
            area = results["cross_section"]
            found["reaction_cross_section"] = area
            found["total_cross_section"] = replace(
                area, note="The total cross section is elastic plus reaction."
            )
        elif jost := results.get("jost"):
            level = Result((LEVEL, *jost.arguments[1:]), is_real=True)
            found["bound_state_energy"] = level
            found["binding_energy"] = replace(level, note="A binding energy is -E.")
    if wave := results.get("wave_function"):
        found["radial_function"] = replace(wave, note="The radial function is psi/r.")
    return found
