"""One of a package's compounds alone: its liquid and its saturation."""

import math

from thermo_pkg.constants import R
from thermo_pkg.interfaces.alpha import AlphaFunction
from thermo_pkg.interfaces.compiled_rule import THERMAL
from thermo_pkg.interfaces.eos import EoS
from thermo_pkg.native.compiler.decorators import kernel, routine
from thermo_pkg.native.compiler.table import look_up_one
from thermo_pkg.phases.corrections import correct
from thermo_pkg.phases.cubic import Cubic, attraction_integral, free_volumes, new_cubic, residual_gibbs
from thermo_pkg.phases.fluid import Fluid, set_conditions
from thermo_pkg.phases.phase import DENSE, STABLE

_LEAST_P = 1e-120  # Pa, below every package's range
_ALIKE = 3e-4  # in Z. So near the critical point, a correction to the saturation is mostly rounding.


@kernel
def _energy(fluid: Fluid, i: int, y: float, q: float, q_t: float, B: float, wanted: int) -> tuple[float, float, float]:
    """g and Z at a root, and with THERMAL the slope of g in ln T."""
    I, added = attraction_integral(fluid.cubic, y), fluid.corrections.added
    if fluid.corrections.has_any:
        for j in range(fluid.pure.n):
            fluid.all_x[j] = i == j
        correct(fluid.corrections, fluid.cubic, fluid.all_x, y, q, B, I, wanted)
    Z = B * (1 + y + added.B)
    return residual_gibbs(q, B, y, I) + added.value, Z, (added.q - I) * q_t + 1 - Z + added.t


@routine
def _corrected_saturation(fluid: Fluid, i: int, T: float, P: float, is_T_free: bool) -> float:
    """T or P, by Newton's method from the cubic's own. At the critical point the corrections leave them alone."""
    b, step = fluid.pure.b[i], 0.0
    for _ in range(40 if fluid.corrections.has_any and T > 0 and P > _LEAST_P else 0):
        set_conditions(fluid, min(max(T, fluid.T_min), fluid.T_max), P, THERMAL)
        sqrt_a, sqrt_a_t = fluid.pure.sqrt_a[0][i], fluid.pure.sqrt_a[1][i]
        q, B = sqrt_a * sqrt_a / (b * fluid.RT), b * P / fluid.RT
        liquid, vapor = free_volumes(fluid.cubic, q, B, STABLE)
        if liquid and vapor:
            if B * abs(vapor - liquid) < _ALIKE:
                break
            q_t = q * (2 * sqrt_a_t / sqrt_a - 1)
            first, second = _energy(fluid, i, liquid, q, q_t, B, THERMAL), _energy(fluid, i, vapor, q, q_t, B, THERMAL)
            change = step = (first[0] - second[0]) / (second[2] - first[2] if is_T_free else second[1] - first[1])
        else:  # the last step passed a spinodal
            step *= 0.5
            change = -step
        T, P = (T * math.exp(change), P) if is_T_free else (T, P * math.exp(change))
        if not abs(step) > 3e-9 * min(B * abs(vapor - liquid), 1.0):
            break
    return T if is_T_free else P


@routine
def saturation_pressure(fluid: Fluid, compound: int, T: float) -> float:
    """NaN above the critical point. `compound` is a position in the package."""
    b = float(fluid.pure.b[compound])
    q = look_up_one(fluid.sqrt_a_table, math.log(T), compound)[0] ** 2 / (b * R * T)
    return _corrected_saturation(fluid, compound, T, math.exp(_saturate(fluid.cubic, q)[0]) * R * T / b, False)


@routine
def saturation_temperature(fluid: Fluid, compound: int, P: float) -> float:
    """NaN where there is none. Newton's method in 1/T, inside a bracket."""
    constants, b = fluid.all_constants, fluid.pure.b[compound]
    Tc = constants.Tc[compound]
    T = Tc / (1 + max(constants.ln_Pc[compound] - math.log(P), 0.0) / constants.wilson_slope[compound])
    low, high = fluid.T_min, fluid.T_max
    for _ in range(100):
        if not low < T < high:
            T = math.sqrt(low * high)
        ln_T = math.log(T)
        sqrt_a, sqrt_a_t = look_up_one(fluid.sqrt_a_table, ln_T, compound)
        q, B = sqrt_a * sqrt_a / (b * R * T), b * P / (R * T)
        error, by_ln_q, Z_gap = _newton_step(fluid.cubic, q, B)
        if Z_gap < 1e-3:  # one of the roots is missing at this pressure, or they are too alike
            ln_B, by_ln_q = _saturate(fluid.cubic, q)
            error = ln_B - math.log(B)
        low, high = (T, high) if error < 0 else (low, T)
        T /= 1 + error / (1 + by_ln_q * (2 * sqrt_a_t / sqrt_a - 1))
        if abs(error) < 3e-8 * max(Z_gap, 0.03):
            is_supercritical = T > Tc * (1 + 1e-11) and abs(high / Tc - 1) < 1e-8
            return math.nan if is_supercritical else _corrected_saturation(fluid, compound, T, P, True)
    return math.nan


def saturated_liquid_volume(eos: EoS, alpha: AlphaFunction, Tr: float) -> float:
    """v/b of the untranslated saturated liquid, or NaN above the critical point."""
    cubic = new_cubic(eos)
    return _liquid_volume(cubic, cubic.q_critical * float(alpha.derivatives(Tr, 0)[0]) / Tr)


@routine
def _liquid_volume(cubic: Cubic, q: float) -> float:
    B = math.exp(max(_saturate(cubic, q)[0], -200.0))
    return 1 + free_volumes(cubic, q, B, DENSE)[0] if q > cubic.q_critical else math.nan


@kernel
def _saturate(cubic: Cubic, q: float) -> tuple[float, float]:
    """ln B at saturation, and its slope in ln q."""
    s, p, y = cubic.s, cubic.p, cubic.y_critical
    if not q > cubic.q_critical * (1 - 1e-11):
        return math.nan, math.nan
    denominator = y * y + s * y + p
    if 2 * q < denominator / y + s + 2 * math.sqrt(p):
        B = 1 / y - q / denominator  # on the critical isochore, to which the curve is tangent
        ln_B, slope = math.log(B), -q / (denominator * B)
        if q < cubic.q_critical * (1 + 1e-8):
            return ln_B, slope
    else:
        y = 2 * p / (q - s + math.sqrt((q - s) ** 2 - 4 * p))  # the liquid at zero pressure
        slope = -q * attraction_integral(cubic, y)
        ln_B = slope - 1 - math.log(y)
    for _ in range(30):
        if ln_B < -45:
            break
        step, new_slope, Z_gap = _newton_step(cubic, q, math.exp(ln_B))
        if Z_gap == 0:
            break
        ln_B, slope = ln_B + step, new_slope
        if abs(step) < 3e-8 * Z_gap:
            break
    return ln_B, slope


@kernel
def _newton_step(cubic: Cubic, q: float, B: float) -> tuple[float, float, float]:
    """The change of ln B toward equal fugacities, its slope in ln q, and ΔZ. All are zero without two roots."""
    liquid, vapor = free_volumes(cubic, q, B, STABLE)
    if liquid == 0 or vapor == 0:
        return 0.0, 0.0, 0.0
    Z_gap = B * (vapor - liquid)
    of_liquid, of_vapor = attraction_integral(cubic, liquid), attraction_integral(cubic, vapor)
    gap = residual_gibbs(q, B, liquid, of_liquid) - residual_gibbs(q, B, vapor, of_vapor)
    return gap / Z_gap, q * (of_vapor - of_liquid) / Z_gap, Z_gap
