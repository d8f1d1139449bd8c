/* Sets the handle's state. */
#include "handle.h"

_Static_assert(THERMO_T == TEMPERATURE && THERMO_P == PRESSURE && THERMO_V == VOLUME && THERMO_H == ENTHALPY
                   && THERMO_S == ENTROPY && THERMO_U == ENERGY && THERMO_VAPOR_FRACTION == FRACTION,
               "The header numbers the specifications as the solvers do.");

enum { ALL_OPTIONS = THERMO_FROM_LAST | THERMO_RETROGRADE | THERMO_WITH_SOLIDS | THERMO_WITHOUT_SOLIDS };
static const char *const names[] = {"T", "P", "V", "H", "S", "U", "vapor_fraction"};
static const char *const units[] = {" K", " Pa", " m3/mol", " J/mol", " J/(mol K)", " J/mol", ""};

static void forget_state(thermo_model *model) {
    model->has_state = model->is_flashed = model->has_totals = false;
    model->columns_of = model->compounds_of = model->jacobian_by[0] = UNKNOWN;
}

static thermo_status check_amounts(thermo_model *model, const double *z, double *total) {
    if (!z) return fail(model, THERMO_BAD_INPUT, "The amounts are NULL.");
    *total = 0;
    for (int i = 0; i < model->exported->n; i++) {
        if (!(z[i] >= 0 && isfinite(z[i])))
            return fail(model, THERMO_BAD_INPUT, "The amount of %s must be zero or more, and not %g.",
                        thermo_compound_name(model, i), z[i]);
        *total += z[i];
    }
    return *total > 0 && isfinite(*total) ? THERMO_OK
                                          : fail(model, THERMO_BAD_INPUT, "The amounts add up to %g.", *total);
}

static thermo_status check_value(thermo_model *model, int kind, double value) {
    const struct Fluid *fluid = model->exported->work->fluid;
    if (!isfinite(value) || (kind == VOLUME && value <= 0))
        return fail(model, THERMO_BAD_INPUT, "%s cannot be %g.", names[kind], value);
    double low = kind == TEMPERATURE ? fluid->T_min : kind == PRESSURE ? P_MIN : kind == FRACTION ? 0 : -INFINITY;
    double high = kind == TEMPERATURE ? fluid->T_max : kind == PRESSURE ? P_MAX : kind == FRACTION ? 1 : INFINITY;
    if (low <= value && value <= high) return THERMO_OK;
    return fail(model, THERMO_BAD_INPUT, "%s must be from %g to %g%s, and not %g.", names[kind], low, high, units[kind],
                value);
}

/* The first is the lower. */
static thermo_status check_problem(thermo_model *model, int first, int second, int options) {
    if (first < 0 || second > FRACTION || first == second)
        return fail(model, THERMO_BAD_INPUT,
                    "A flash takes two different ones of T, P, V, H, S, U and the vapor fraction.");
    if (first > PRESSURE && !(first == VOLUME && second != FRACTION) && !(first == ENTHALPY && second == ENTROPY))
        return fail(model, THERMO_BAD_INPUT,
                    "There is no flash at given %s and %s. "
                    "Give T or P with any other, V with U, H or S, or H with S.",
                    names[first], names[second]);
    if (options & ~ALL_OPTIONS || (options & THERMO_WITH_SOLIDS && options & THERMO_WITHOUT_SOLIDS))
        return fail(model, THERMO_BAD_INPUT, "The options %d are unknown, or contradict each other.", options);
    if (options & THERMO_RETROGRADE && second != FRACTION)
        return fail(model, THERMO_BAD_INPUT, "THERMO_RETROGRADE goes only with a vapor fraction.");
    return THERMO_OK;
}

/* With these, the stable state is the only answer, so a guess cannot change it. */
static bool is_unique(int first, int second) {
    if (first == TEMPERATURE) return second == PRESSURE || second == VOLUME;
    return second == ENTROPY || (first == PRESSURE && second == ENTHALPY) || (first == VOLUME && second == ENERGY);
}

static thermo_status explain(thermo_model *model, int64_t status, int first, double a, int second, double b) {
    const char *start = status == FAILED ? "The flash did not converge at" : "No state has";
    const char *cause = status == FAILED ? "Python's flash of the same package may tell why"
                        : second == FRACTION
                            ? "The fluid is beyond its critical region there, or holds a gas that never dissolves"
                            : "It would lie beyond the package's limits of T and P";
    if (status == BELOW_RANGE && second == FRACTION) cause = "It would lie below the package's limits of T and P";
    return fail(model, status == FAILED ? THERMO_NOT_CONVERGED : THERMO_NO_SOLUTION,
                "%s %s = %.7g%s and %s = %.7g%s. %s.", start, names[first], a, units[first], names[second], b,
                units[second], cause);
}

static thermo_status flash(thermo_model *model, const double *z, int first, double a, int second, double b,
                           int options) {
    if (first > second) return flash(model, z, second, b, first, a, options);
    struct Workspace *work = model->exported->work;
    bool is_flashed = model->is_flashed;
    double total;
    thermo_status status;
    forget_state(model);
    if ((status = check_problem(model, first, second, options)) || (status = check_amounts(model, z, &total))
        || (status = check_value(model, first, a)) || (status = check_value(model, second, b))
        || (status = require_for(model, first, z)) || (status = require_for(model, second, z)))
        return status;
    bool has_guess = options & THERMO_FROM_LAST && is_flashed && is_unique(first, second);
    bool with_solids =
        options & THERMO_WITH_SOLIDS || (model->exported->forms_solids && !(options & THERMO_WITHOUT_SOLIDS));
    memcpy(work->feed, z, model->exported->n * sizeof *z);
    work->is_retrograde = options & THERMO_RETROGRADE;
    int64_t parts = model->call.flash(work, first, a, second, b, has_guess, with_solids);
    status = check_rule(model, parts > 0 ? THERMO_OK : explain(model, -parts, first, a, second, b));
    model->has_state = model->is_flashed = status == THERMO_OK;
    return status;
}

thermo_status thermo_flash(thermo_model *model, const double *z, int first, double a, int second, double b,
                           int options) {
    thermo_status status = THERMO_BAD_INPUT;
    if (model && model->exported) IN_DEFAULT_ARITHMETIC(status = flash(model, z, first, a, second, b, options));
    return status;
}

static thermo_status set_phase(thermo_model *model, const double *x, double T, double P, int kind) {
    double total, *record = record_of(model), *part = part_of(model, 0);
    thermo_status status;
    forget_state(model);
    if ((status = check_amounts(model, x, &total)) || (status = check_value(model, TEMPERATURE, T))
        || (status = check_value(model, PRESSURE, P)))
        return status;
    if (kind != THERMO_ANY && kind != THERMO_VAPOR && kind != THERMO_LIQUID)
        return fail(model, THERMO_BAD_INPUT, "The kind must be THERMO_ANY, THERMO_VAPOR or THERMO_LIQUID.");
    record[AT_T] = T, record[AT_P] = P, record[AT_COUNT] = 1, record[AT_STATUS] = 0;
    part[AT_FRACTION] = 1, part[AT_ROOT] = kind == THERMO_VAPOR ? LIGHT : kind == THERMO_LIQUID ? DENSE : STABLE;
    for (int i = 0; i < model->exported->n; i++) record[HEAD + i] = part[PHASE_HEAD + i] = x[i] / total;
    status = describe(model, 0);
    part[AT_IS_VAPOR] = !model->columns[COLUMN_is_liquid];
    model->has_state = status == THERMO_OK;
    return status;
}

thermo_status thermo_set_phase(thermo_model *model, const double *x, double T, double P, int kind) {
    thermo_status status = THERMO_BAD_INPUT;
    if (model && model->exported) IN_DEFAULT_ARITHMETIC(status = set_phase(model, x, T, P, kind));
    return status;
}
