"""Flashes at T and H or S where that property turns back along the isotherm, so that it only just has its value."""

import itertools

import numpy as np

from reference import campaign
from thermo_pkg import ThermoError

ISOTHERMS = 8
PRESSURES = np.geomspace(1.0, 2e8, 200)


def check_isotherms(seed):
    """The findings on one mixture, from 0.25 to 1.4 of its mean Tc. Every second one is on `auto`, with solids."""
    package, z = campaign.random_mixture(seed, 16, on_auto=seed % 2 == 1, solids=seed % 2 == 1)
    Tc, rng = z @ [compound.Tc for compound in package.compounds], np.random.default_rng([seed, 7])
    temperatures = np.clip(Tc * 0.25 * 5.6 ** rng.random(ISOTHERMS), 60, 900).tolist()
    return [
        check_lowest(package, z, T, P, name)
        for T, name in itertools.product(temperatures, "HS")
        if not campaign.is_unreasonable(package, T)
        for P in _turning_points(package, z, T, name)
    ]


def check_lowest(package, z, T, P, name):
    given = {"T": T, name: getattr(package.si.flash(z, T=T, P=P), name)}
    try:
        fault = "another pressure" if package.si.flash(z, **given).P > 1.0001 * P + 1.0 else None
    except ThermoError as error:
        fault = type(error).__name__
    return campaign.Finding(campaign.label(given), fault, campaign.call_text(package, z, given))


def _turning_points(package, z, T, name):
    def scan(P):
        return np.asarray(getattr(package.si.flash_many(z, T=T, P=P, errors="mask", threads=1), name))

    steps = np.diff(scan(PRESSURES))
    for k in np.flatnonzero(steps[:-1] * steps[1:] < 0):
        closer = np.geomspace(PRESSURES[k], PRESSURES[k + 2], 60)
        yield closer[np.nanargmax(scan(closer) * steps[k])]
