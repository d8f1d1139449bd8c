/* Reads the derivatives of the handle's state from its Jacobian, whose rows solvers/jacobian.py describes. */
#include "handle.h"

static thermo_status differentiate(thermo_model *model, int first, int second) {
    if (first < 0 || second < 0 || first > FRACTION || second > FRACTION || first == second)
        return fail(model, THERMO_BAD_INPUT,
                    "A derivative needs two different ones of T, P, V, H, S, U and the vapor fraction.");
    if (model->jacobian_by[0] == first && model->jacobian_by[1] == second) return THERMO_OK;
    model->jacobian_by[0] = UNKNOWN;
    int64_t n = model->exported->n, count = thermo_phase_count(model), present = 0;
    for (int i = 0; i < n; i++) present += x_of(model, THERMO_OVERALL)[i] > 0;
    if (first <= PRESSURE && second <= PRESSURE && count > present)
        return fail(model, THERMO_NO_SOLUTION,
                    "T and P are not independent with so many phases. Hold H, S, U or V instead of one.");
    thermo_status status = describe(model, THERMO_OVERALL);
    if (status) return status;
    memset(model->jacobian, 0, (STATE_ROWS + count * (PHASE_ROWS + n)) * jacobian_width(n) * sizeof(double));
    bool has_solids = thermo_phase_kind(model, (int)count - 1) == THERMO_SOLID;
    int64_t found = (has_solids ? model->call.differentiate_with_solids : model->call.differentiate_state)(
        model->exported->work, record_of(model), first, second, model->jacobian);
    status =
        check_rule(model, found != SINGULAR
                              ? THERMO_OK
                              : fail(model, THERMO_NO_SOLUTION,
                                     "These two specifications do not fix this state, so it has no such derivative."));
    if (!status) model->jacobian_by[0] = first, model->jacobian_by[1] = second;
    return status;
}

/* The first row of a property, or UNKNOWN. */
static int64_t row_of(const thermo_model *model, int phase, int property) {
    static const int of_state[] = {
        STATE_ROW_T, STATE_ROW_P, STATE_ROW_V, STATE_ROW_H, STATE_ROW_S, STATE_ROW_U, STATE_ROW_vapor_fraction,
        STATE_ROW_G,
    };
    static const int of_phase[] = {
        [THERMO_V] = PHASE_ROW_phase_V, [THERMO_H] = PHASE_ROW_phase_H, [THERMO_S] = PHASE_ROW_phase_S,
        [THERMO_U] = PHASE_ROW_phase_U, [THERMO_G] = PHASE_ROW_phase_G, [THERMO_FRACTION] = PHASE_ROW_fractions,
    };
    int64_t count = thermo_phase_count(model);
    if (property < 0) return UNKNOWN;
    if (phase == THERMO_OVERALL || property <= THERMO_P) return property <= THERMO_G ? of_state[property] : UNKNOWN;
    if (property == THERMO_X) return STATE_ROWS + count * PHASE_ROWS + phase * model->exported->n;
    bool has_row = property <= THERMO_FRACTION && property != THERMO_VAPOR_FRACTION;
    return has_row ? STATE_ROWS + of_phase[property] * count + phase : UNKNOWN;
}

/* From the derivatives of V, which are in `values`. */
static void change_to_density(thermo_model *model, int phase, double M, double V, double *values) {
    int64_t n = model->exported->n, width = jacobian_width(n);
    const double *masses = model->exported->molar_masses;
    for (int64_t column = 0; column < n + 2; column++) {
        double of_M = phase == THERMO_OVERALL && column >= 2 ? masses[column - 2] - M : 0;
        for (int64_t i = 0; phase != THERMO_OVERALL && i < n; i++)
            of_M += masses[i] * model->jacobian[(row_of(model, phase, THERMO_X) + i) * width + column];
        values[column] = (of_M - M / V * values[column]) / V;
    }
}

static thermo_status derivatives(thermo_model *model, int phase, int property, int first, int second, double *values) {
    int64_t n = model->exported->n, row = row_of(model, phase, property == THERMO_DENSITY ? THERMO_V : property);
    if (row == UNKNOWN)
        return fail(model, THERMO_BAD_INPUT, "There are no derivatives of the property %d of %s.", property,
                    phase == THERMO_OVERALL ? "the whole state" : "a phase");
    double M = 0, V = 0;
    thermo_status status;
    if ((status = require_for(model, property, NULL)) || (status = require_for(model, first, NULL))
        || (status = require_for(model, second, NULL)) || (status = differentiate(model, first, second)))
        return status;
    if (property == THERMO_DENSITY
        && ((status = get_number(model, phase, THERMO_MOLAR_MASS, &M))
            || (status = get_number(model, phase, THERMO_V, &V))))
        return status;
    for (int64_t i = 0; i < (property == THERMO_X ? n : 1); i++)
        memcpy(values + i * (n + 2), model->jacobian + (row + i) * jacobian_width(n), (n + 2) * sizeof *values);
    if (property == THERMO_DENSITY) change_to_density(model, phase, M, V, values);
    return THERMO_OK;
}

thermo_status thermo_derivatives(thermo_model *model, int phase, int property, int first, int second, double *values) {
    thermo_status status = check_phase(model, phase, values);
    if (!status) IN_DEFAULT_ARITHMETIC(status = derivatives(model, phase, property, first, second, values));
    return status;
}
