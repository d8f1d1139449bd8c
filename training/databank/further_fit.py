"""Fits one further compound: its critical point, α and liquid volume, from sources that agree.

A compound is left out unless its vapor pressures span enough temperatures, a second source confirms them, most sources
agree with the fit, and an estimated critical point gives an ordinary ω, translation and latent heat.
"""

from typing import NamedTuple

import numpy as np

from training.databank import alpha_fit, critical_points, liquid_volumes, reference, vapor_pressures
from training.databank.constants import melting_point
from training.databank.critical_points import CriticalPoint
from training.databank.cubic import EQUATIONS
from training.databank.identities import Identity
from training.databank.liquid_volumes import TR_MATCHED, VolumeIncrements
from training.databank.measured import Measured
from training.databank.saturation import SaturatedCubic
from training.databank.series import Series, provenance
from training.databank.twu import Twu
from training.tables import Row, rounded

_LEAST_AGREEING_SHARE = 0.6  # of the sources' trust
_LEAST_SPAN = 25.0  # K
_SURELY_LIQUID = 5e3  # Pa; few solids reach it
_LARGEST_DEVIATION = 0.05
_GOOD_DEVIATION = 0.025  # beyond it, a better estimate of the critical point is sought
_AS_GOOD = 0.01  # a more trusted critical point wins unless its deviation is so much larger
# About the ranges of the published compounds.
_OMEGA_RANGE = (0.0, 2.0)
_SHIFT_RANGE = (-0.25, 0.55)  # of c over the liquid's volume
_LARGEST_VOLUME_GAP = 0.2  # from the sum over atoms: beyond it a density is another compound's
_LARGEST_SHAPE_GAP = 0.2  # of the enthalpy of vaporization, from the generalized α through the same pressures
# HF, NO2 and N2O4 react with themselves, so no consistent α follows a whole curve. They are fitted where they are used.
_ASSOCIATING = {"7664-39-3": (260.0, 350.0), "10102-44-0": (260.0, 330.0), "10544-72-6": (260.0, 330.0)}
_MISPRINTED = {"10544-72-6": ("poling", "landolt")}  # their one Antoine curve boils 8 K above N2O4's boiling point


class Rejected(Exception):
    """The compound is left out, for this reason."""


class _Fit(NamedTuple):
    critical: CriticalPoint
    twu: Twu
    series: list[Series]
    deviation: float
    volume: tuple[float, str]


class Candidate:
    """A compound with all that is known of it. Any step may raise `Rejected`."""

    def __init__(self, identity: Identity, measured: Measured, increments: VolumeIncrements) -> None:
        cas, T_melting = identity.cas, melting_point(identity.cas)
        self.identity, self.increments, self.reference = identity, increments, reference.saturated(cas)
        self.mixtures = measured.mixture_temperatures.get(cas)
        self.is_in_mixtures, self.has_densities = cas in measured.pair_counts, cas in measured.densities
        self.is_measured = self.is_in_mixtures or cas in measured.vapor_pressures
        if self.reference:
            series = [Series(self.reference.source, self.reference.T, self.reference.P)]
        else:
            series = vapor_pressures.gather(cas, identity.inchi_key, measured.vapor_pressures.get(cas, []), T_melting)
        series = [each for each in series if each.source not in _MISPRINTED.get(cas, ())]
        low, high = _ASSOCIATING.get(cas, (0.0, np.inf))
        inside = (each.where((low <= each.T) & (each.T <= high)) for each in series)
        self.pressures = [each for each in inside if len(each.T)]
        self.trust = sum(each.trust for each in self.pressures)
        self._check_evidence(self.pressures)
        self.volumes = liquid_volumes.gather(identity, measured.densities.get(cas, []), T_melting)

    def parameter_row(self) -> Row:
        fit = self._best_fit()
        (Tc, Pc, _, _), (volume, volume_source) = fit.critical, fit.volume
        row = {"cas": self.identity.cas, "source": "own-fit", **fit.critical._asdict()}
        row |= fit_cells(fit.series, fit.deviation)
        row |= {"omega": round(_omega(SaturatedCubic("PR", Tc, Pc), fit.twu), 4), "omega_source": "psat"}
        row |= {"liquid_volume": rounded(volume, 6), "liquid_volume_source": volume_source}
        for eos in EQUATIONS:
            cubic = SaturatedCubic(eos, Tc, Pc)
            twu = (fit.twu if eos == "PR" else self._fit_alpha(fit.series, cubic)).mended()
            c = rounded(_shift(cubic, twu, row["liquid_volume"]), 8)
            row |= twu.cells(eos, c)
        return row

    def _best_fit(self) -> _Fit:
        """A source of the wrong compound can spoil even the estimate of Tc, so each minor one is left out in turn."""
        minor = [each for each in self.pressures if each.trust <= (1 - _LEAST_AGREEING_SHARE) * self.trust]
        reasons = []
        for left_out in (None, *minor):
            try:
                return self._with_best_critical_point([each for each in self.pressures if each is not left_out])
            except Rejected as rejection:
                reasons.append(rejection)
        raise reasons[0]

    def _with_best_critical_point(self, series: list[Series]) -> _Fit:
        fits, reasons = [], []
        for critical in critical_points.candidates(self.identity, series, may_estimate=self.is_measured):
            try:
                fits.append(self._fit_with(critical, series))
            except Rejected as rejection:
                reasons.append(rejection)
                continue
            if critical_points.is_established(critical):
                return fits[-1]
            if fits[-1].deviation < _GOOD_DEVIATION:
                break
        if not fits:
            raise reasons[0] if reasons else Rejected("no critical point")
        least = min(fit.deviation for fit in fits)
        return next(fit for fit in fits if fit.deviation < least + _AS_GOOD)

    def _fit_with(self, critical: CriticalPoint, series: list[Series]) -> _Fit:
        cubic, series = SaturatedCubic("PR", critical.Tc, critical.Pc), alpha_fit.subcritical(series, critical.Tc)
        self._check_evidence(series)
        twu = self._fit_alpha(series, cubic)
        agreeing = [each for each in series if alpha_fit.agrees(each, cubic, twu)]
        if sum(each.trust for each in agreeing) < _LEAST_AGREEING_SHARE * self.trust:
            raise Rejected("its sources contradict each other")
        if len(agreeing) < len(series):
            self._check_evidence(agreeing)
            twu = self._fit_alpha(agreeing, cubic)
        deviation = alpha_fit.mean_deviation(agreeing, cubic, twu)
        if deviation > _LARGEST_DEVIATION * (2 if self.is_in_mixtures else 1):
            raise Rejected("its sources scatter")

        volume = self._volume(critical)
        if not critical_points.is_established(critical):
            _check_plausible(cubic, twu, agreeing, volume[0])
        return _Fit(critical, twu, agreeing, deviation, volume)

    def _check_evidence(self, series: list[Series]) -> None:
        """A curve needs a second source, unless it is a reference equation or is known to be a liquid's."""
        is_indirect = all(each.source in ("bell", "boiling") for each in series) and not self.is_in_mixtures
        if is_indirect or not any(np.ptp(each.T) >= _LEAST_SPAN for each in series):
            raise Rejected("no vapor-pressure curve")
        is_liquid = self.has_densities or series[0].values.max() > _SURELY_LIQUID
        if len(series) < 2 and not (self.reference or self.is_in_mixtures or (series[0].is_paper and is_liquid)):
            raise Rejected("only one source")

    def _fit_alpha(self, series: list[Series], cubic: SaturatedCubic) -> Twu:
        prior = alpha_fit.generalized(series, cubic)
        if self.reference:
            return alpha_fit.reference_targets(self.reference, cubic.Tc, self.mixtures).fit(cubic, prior)
        return alpha_fit.pooled_targets(series, cubic, prior, self.mixtures).fit(cubic, prior)

    def _volume(self, critical: CriticalPoint) -> tuple[float, str]:
        matched = liquid_volumes.matched_volume(self.volumes, critical.Tc, critical.Pc)
        summed = self.increments.volume(self.identity)
        if matched and (not summed or matched[1] != "rackett" or abs(matched[0] / summed - 1) < _LARGEST_VOLUME_GAP):
            return matched
        if summed is None:
            raise Rejected("no liquid density")
        return summed, "atom-volumes"


def fit_cells(series: list[Series], deviation: float) -> Row:
    return provenance(series) | {"deviation": round(100 * deviation, 1)}


def _check_plausible(cubic: SaturatedCubic, twu: Twu, series: list[Series], volume: float) -> None:
    """An estimated critical point must suit the pressures and the volume as a real one would."""
    T = np.array([0.55, 0.7, 0.85]) * cubic.Tc
    gaps = cubic.caloric(twu, T)[0] / cubic.caloric(alpha_fit.generalized(series, cubic), T)[0] - 1
    if not (
        _OMEGA_RANGE[0] < _omega(cubic, twu) < _OMEGA_RANGE[1]
        and _SHIFT_RANGE[0] < _shift(cubic, twu, volume) / volume < _SHIFT_RANGE[1]
        and np.abs(gaps).max() < _LARGEST_SHAPE_GAP
    ):
        raise Rejected("no plausible critical point")


def _omega(cubic: SaturatedCubic, twu: Twu) -> float:
    return float(-1 - (cubic.ln_P(twu, np.array(0.7 * cubic.Tc)) - np.log(cubic.Pc)) / np.log(10))


def _shift(cubic: SaturatedCubic, twu: Twu, volume: float) -> float:
    return float(cubic.liquid_volume(twu, np.array(TR_MATCHED * cubic.Tc))) - volume
