"""Sums over partial waves of velocity times cross section, at given energies or temperatures.

Units are those of beta6. A temperature is given by its wave number, k_T**2 = k_B T.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from jostle.arguments import MAX_L
from jostle.fitting.van_der_waals.panels import TOLERANCE, WEIGHTS, Panels, edges, panels_of
from jostle.models.van_der_waals.barrier import Array, Barrier, barrier, constant
from jostle.models.van_der_waals.scattering import Scattering, ShortRange
from jostle_kernels import van_der_waals as rules

WAVES = np.arange(MAX_L + 1)
MAX_TEMPERATURE, MAX_TOTAL_K = 2500, 185
"""Up to these, the waves above l = 50 have less than 1e-9 of the universal loss."""
MIN_TEMPERATURE = 1e-40
LEAST_Y = 1e-8
"""With less loss than this, a thermal average has resonances that float64 does not resolve."""

AT_REST = 1e-200  # the k that stands for 0
# Shares of a sum that are left out. A resonance can raise that of the loss by a factor 1/y**2.
_OF_LOSS, _OF_ELASTIC, _IN_A_SEARCH = 1e-20, 1e-13, 1e-7
_NARROWEST = 1e-13


@cache
def _log_laws(l: int) -> tuple[float, float]:
    """The factors of k**(2l + 1) in the universal loss, and of k**8 in the tail's abs(1 - S)**2."""
    distant = 2 * math.log(2 * abs(constant(rules.distant_phase, l, 1)))
    return math.log(4 * constant(rules.threshold_coefficient, l)), distant


def _log_size(l: int, log_k: Array, elastic: bool) -> Array:
    """Roughly the universal rate of a wave, to tell where it matters."""
    loss, distant = _log_laws(l)
    size = loss + (2 * l + 1) * log_k
    if elastic:
        size = np.maximum(2 * size, distant + 8 * log_k)
        size = np.maximum(size, loss + (2 * l + 1) * log_k + 2 * np.minimum(log_k, 0))
    return np.asarray(math.log(2 * l + 1) + np.minimum(size, 0) - log_k)


def inner_of(theta: Any, y: Any) -> ShortRange:
    """For each wave, along the last axis."""
    phase, y = np.broadcast_arrays(2 * theta - np.pi / 2 * (WAVES % 4), y)
    return ShortRange(phase, (1 - y) / (1 + y), 2 * y / (1 + y))


class Sum(ABC):
    """Over the waves in ``weights``, of the loss or else of the ``elastic`` scattering."""

    def __init__(self, weights: Mapping[int, float], elastic: bool) -> None:
        self._elastic, self._weights = elastic, np.zeros(len(WAVES))
        self._weights[list(weights)] = list(weights.values())

    @abstractmethod
    def __call__(self, inner: ShortRange) -> Array:
        """One value for each k. Leading axes of ``inner`` stay, and must not change its phase."""

    def _rates(self, l: Any, log_k: Array, outer: Barrier, inner: ShortRange) -> Array:
        phase = inner.phase.reshape(-1, len(WAVES))[0]
        wave = Scattering(outer, ShortRange(phase[l], inner.zeta[..., l], inner.absorbed[..., l]))
        factor = 2 * np.pi * (2 * l + 1) * self._weights[l]
        with np.errstate(all="ignore"):
            if self._elastic:
                return np.asarray(factor * (abs(wave.scattered) * np.exp(-log_k / 2)) ** 2)
            rates = factor * np.exp(outer.log_transmission - log_k) * wave.enhancement
        return np.where(wave.inner.absorbed > 0, rates, 0)


class AtEnergies(Sum):
    def __init__(
        self, weights: Mapping[int, float], k: Array, elastic: bool, negligible: float
    ) -> None:
        super().__init__(weights, elastic)
        k = np.maximum(k, AT_REST)
        sizes = np.array([_log_size(l, np.log(k), elastic) for l in weights])
        waves, places = np.nonzero(sizes >= sizes.max(axis=0) + math.log(negligible))
        self.l, self._log_k = np.array(list(weights))[waves], np.log(k[places])
        parts = [barrier(l, k[places[self.l == l]], TOLERANCE) for l in weights]
        self.outer = Barrier(*np.concatenate(parts, axis=1))
        count = len(places)
        self._gather = csr_array((np.ones(count), (np.arange(count), places)), (count, len(k)))

    def __call__(self, inner: ShortRange) -> Array:
        return np.asarray(self._rates(self.l, self._log_k, self.outer, inner) @ self._gather)


class AtTemperatures(Sum):
    """Maxwell-Boltzmann averages, on panels that are halved until each resonance is resolved."""

    def __init__(
        self, weights: Mapping[int, float], k: Array, elastic: bool, negligible: float
    ) -> None:
        super().__init__(weights, elastic)
        self._k = k
        some = np.geomspace(k.min(), k.max(), 2 + int(4 * math.log(k.max() / k.min())))[:, None]
        shares, largest = {}, np.full(some.shape, -np.inf)
        for l in weights:
            size = _log_size(l, edges(l), elastic) + 3 * edges(l)
            cooled = -((np.exp(edges(l)) / some) ** 2)
            shares[l] = size[1:] + cooled[:, :-1]  # the most in each panel
            largest = np.maximum(largest, (size + cooled).max(axis=1, keepdims=True))
        least = largest + math.log(negligible)
        self._panels = Panels.joined(
            [panels_of(l, (x > least).any(axis=0)) for l, x in shares.items()]
        )
        self._boltzmann = self._boltzmann_at(self._panels)

    def _boltzmann_at(self, panels: Panels) -> Array:
        """By node and temperature. It is clipped, since arithmetic is slow where it underflows."""
        exponents = np.outer(np.exp(2 * panels.log_k), -(self._k**-2.0))
        return np.exp(np.maximum(exponents, -300, out=exponents), out=exponents)

    def _weighted(self, panels: Panels, inner: ShortRange) -> Array:
        weights = panels.half_width * WEIGHTS * np.exp(3 * panels.log_k)
        return np.asarray(weights * self._rates(panels.l, panels.log_k, panels.outer, inner))

    def __call__(self, inner: ShortRange) -> Array:
        # The wave that is reflected most has the narrowest resonances.
        rows = [x.reshape(-1, len(WAVES)) for x in inner]
        sharpest = ShortRange(rows[0][0], rows[1].max(axis=0), rows[2].min(axis=0))
        panels, finer = self._panels, []
        coarse = _is_coarse(panels, sharpest)
        rates = self._weighted(panels, inner)
        rates[..., coarse, :] = 0
        total = _flat(rates) @ self._boltzmann
        while coarse.any():
            panels = panels.taken(coarse).halved()
            coarse = _is_coarse(panels, sharpest)
            finer.append(panels.taken(~coarse))
        if finer:
            panels = Panels.joined(finer)
            total += _flat(self._weighted(panels, inner)) @ self._boltzmann_at(panels)
        return np.asarray(4 / math.sqrt(math.pi) * total / self._k**3)


def _flat(rates: Array) -> Array:
    return rates.reshape(*rates.shape[:-2], -1)


def _is_coarse(panels: Panels, inner: ShortRange) -> Any:
    """Where a pole of S lies nearer to a panel than about half its width."""
    wave = Scattering(panels.outer, ShortRange(*(x[panels.l] for x in inner)))
    m, delay = wave.outer.reflection, wave.outer.delay
    path = wave.inner.zeta * (abs(np.diff(m)) + m[:, 1:] * abs(np.diff(delay)))
    nearest = np.maximum(np.sqrt(wave.distance_squared.min(axis=1)), _NARROWEST)
    return path.sum(axis=1) > 2.5 * nearest


def sum_of(
    weights: Mapping[int, float],
    k: Array,
    thermal: bool,
    elastic: bool = False,
    rough: bool = False,
) -> Sum:
    negligible = _IN_A_SEARCH if rough else _OF_ELASTIC if elastic else _OF_LOSS
    return (AtTemperatures if thermal else AtEnergies)(weights, k, elastic, negligible)
