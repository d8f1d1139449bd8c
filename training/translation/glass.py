"""Makes supercooled water and CO2 glasses, with nearly the heat capacity of their solids.

The cubic's liquid has ever more c_p as it cools, so that water would be more stable than ice below 110 K. As a glass it
stays 1.3 kJ/mol above. Amorphous ice is 1.1 above (Speedy et al., J. Chem. Phys. 105 (1996) 240).
"""

import numpy as np
from scipy.optimize import nnls

from thermo_pkg import Components
from thermo_pkg.basics.arrays import Array
from thermo_pkg.native.taylor import differentiate
from thermo_pkg.phases.phase import DENSE
from thermo_pkg.phases.pure_states import pure_states
from thermo_pkg_plugins.solids.sublimation import on_its_liquid
from thermo_pkg_plugins.translation.corrected import bend_temperatures, bends

_COLDER_BENDS = 12  # which reach down to 0.045 Tc
_SPARE_CP = 0.6  # in R, over the solid's, which keeps c_v positive


def glassy_energies(alone: Components, energies: Array) -> Array:
    """This compound's `energies`, with colder bends before them. The glass starts where it has its solid's entropy."""
    energies, solid = np.pad(energies, (_COLDER_BENDS, 0)), on_its_liquid(alone, 0)
    temperatures = np.array(bend_temperatures(alone.compounds[0].Tc, len(energies)))
    T = np.geomspace(1.05 * temperatures[0], solid.T_melting, 400)
    liquid = pure_states(alone, T, np.ones(len(T)), DENSE)
    ln_f, ln_f_t, ln_f_tt = differentiate(lambda t: solid.ln_fugacity(np.exp(t)), np.log(T), 2, "A solid")
    T_glass = T[np.argmax(T * (liquid.ln_phi - ln_f))]
    used = temperatures[temperatures < T_glass]
    _, slopes, curvatures = differentiate(lambda t: bends(np.exp(t), used).T, np.log(T), 2, "A bend")
    excess_cp = (liquid.Cp + ln_f_t + ln_f_tt - _SPARE_CP) * (T_glass > T)
    energies[: len(used)] += nnls((slopes + curvatures).T, excess_cp)[0]
    return energies.round(5)
