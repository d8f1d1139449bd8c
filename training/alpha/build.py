"""The α of the model `auto`: Peng-Robinson's Twu parameters, refitted where data show that the databank's are poor.

A fluid with a reference equation is fitted to its vapor pressure, latent heat and liquid c_p. The others are fitted to
handbook curves and measured vapor pressures, together with the published α's own curve. The fit minimizes absolute
errors, so a stray source hardly moves it. Tc, Pc and ω stay as they are.
"""

import numpy as np

from thermo_pkg import Compound
from thermo_pkg.basics.arrays import Array
from thermo_pkg_plugins.alpha import refits
from training.alpha import gas_states, light_gases
from training.databank import alpha_fit, reference, stored, vapor_pressures
from training.databank.constants import melting_point
from training.databank.identities import Identity
from training.databank.measured import Measured
from training.databank.parameter_sets import DEUTERIUM, QUANTUM_FLUIDS, SPIN_ISOMERS
from training.databank.saturation import SaturatedCubic
from training.databank.series import Series, provenance
from training.databank.twu import Twu
from training.options import Options
from training.tables import Row, write_table

COLUMNS = "cas Tc Pc replaces_L replaces_M replaces_N L M N T_min T_max data"

_LEAST_TRUST = 1.0  # one paper with a whole curve, or several smaller sources
_PUBLISHED_TRUST = 0.5  # the published α stands for the data behind it, which are not public
_LEAST_GAIN = 0.002  # in the mean deviation of the pressure
_LEAST_SHARE_GAINED = 0.15
_WORTHWHILE = 0.97  # of the published set's loss, against a reference equation
_LONE_DISSENT = np.log(1.6)  # one source that alone is so far off has the wrong unit or compound


def build(options: Options) -> None:
    measured = Measured(options.measured)
    rows = (refit_row(compound, identity, measured) for compound, identity in stored.compounds(measured))
    write_table(refits.TABLE, filter(None, rows), COLUMNS)


def refit_row(compound: Compound, identity: Identity, measured: Measured) -> Row | None:
    """None where the databank's parameters stay."""
    cas, cubic = identity.cas, SaturatedCubic("PR", compound.Tc, compound.Pc)
    published, mixtures = Twu(**compound.fits[0].parameters), measured.mixture_temperatures.get(cas)
    if cas in (*QUANTUM_FLUIDS, DEUTERIUM, *SPIN_ISOMERS):
        return None  # they are fitted to their supercritical states already, and no other bell does better
    if data := reference.saturated(cas):
        targets, series = alpha_fit.reference_targets(data, cubic.Tc, mixtures), [Series(data.source, data.T, data.P)]
        if cubic.Tc < light_gases.HIGHEST_TC and (states := gas_states.states(cas)):
            twu, series = (
                light_gases.fit(cubic, targets, states, published),
                [*series, Series("coolprop", states.T, states.P)],
            )
        else:
            twu = targets.fit(cubic, published)
            if targets.loss(cubic, twu) > _WORTHWHILE * targets.loss(cubic, published):
                return None
    elif not stored.is_published(cas):
        return None  # the further compounds are fitted to these very data
    else:
        papers = measured.vapor_pressures.get(cas, [])
        series = vapor_pressures.gather(cas, identity.inchi_key, papers, melting_point(cas))
        refit = refit_to_sources(alpha_fit.subcritical(series, cubic.Tc), cubic, published, mixtures)
        if refit is None:
            return None
        twu, series = refit
    cells = {"cas": cas, "Tc": compound.Tc, "Pc": compound.Pc, **twu.mended()._asdict()}
    cells |= {f"replaces_{symbol}": value for symbol, value in published._asdict().items()}
    return cells | provenance(series)


def refit_to_sources(
    series: list[Series], cubic: SaturatedCubic, published: Twu, mixtures: Array | None
) -> tuple[Twu, list[Series]] | None:
    """The better α and the sources that agree with it, if there is one."""

    def fitted(series: list[Series]) -> Twu:
        T = np.linspace(min(each.T.min() for each in series), max(each.T.max() for each in series), 12)
        own = Series("published", T, np.exp(cubic.ln_P(published, T)), _PUBLISHED_TRUST)
        return alpha_fit.pooled_targets([*series, own], cubic, published, mixtures).fit(cubic, published)

    def is_enough(series: list[Series]) -> bool:
        if len(series) == 1 and alpha_fit.mean_deviation(series, cubic, published) > _LONE_DISSENT:
            return False
        return sum(each.trust for each in series) >= _LEAST_TRUST

    if not is_enough(series):
        return None
    twu = fitted(series)
    agreeing = [each for each in series if alpha_fit.agrees(each, cubic, twu)]
    if not is_enough(agreeing):
        return None
    if len(agreeing) < len(series):
        twu = fitted(agreeing)
    before, after = (alpha_fit.mean_deviation(agreeing, cubic, each, mixtures) for each in (published, twu))
    return (twu, agreeing) if before - after > max(_LEAST_GAIN, _LEAST_SHARE_GAINED * before) else None
