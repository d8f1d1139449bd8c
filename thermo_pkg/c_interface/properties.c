/* Reads the phases of the handle's state, and their properties. */
#include "handle.h"

int thermo_phase_count(const thermo_model *model) {
    return model && model->has_state ? (int)record_of(model)[AT_COUNT] : 0;
}

int thermo_phase_kind(const thermo_model *model, int phase) {
    if (phase < 0 || phase >= thermo_phase_count(model)) return THERMO_ANY;
    const double *part = part_of(model, phase);
    return part[AT_ROOT] >= SOLID ? THERMO_SOLID : part[AT_IS_VAPOR] ? THERMO_VAPOR : THERMO_LIQUID;
}

const char *thermo_phase_label(const thermo_model *model, int phase) {
    int kind = thermo_phase_kind(model, phase);
    if (kind == THERMO_ANY) return NULL;
    const struct Exported *exported = model->exported;
    if (kind == THERMO_SOLID) return (const char *)exported->solid_labels[(int)part_of(model, phase)[AT_ROOT] - SOLID];
    const double *x = x_of(model, phase);
    volatile bool is_aqueous;
    IN_DEFAULT_ARITHMETIC(is_aqueous = dot(x, exported->aqueous_masses, exported->n) > 0
                                       && dot(x, exported->aqueous_hosts, exported->n) > 0);
    return kind == THERMO_VAPOR ? "vapor" : is_aqueous ? "aqueous" : "liquid";
}

static thermo_status check_volume(thermo_model *model, uint8_t is_valid) {
    const double *record = record_of(model);
    return check_rule(model, is_valid & 1
                                 ? THERMO_OK
                                 : fail(model, THERMO_NO_SOLUTION,
                                        "The model gives no finite, positive volume at T = %g K and P = %g Pa.",
                                        record[AT_T], record[AT_P]));
}

/* Fill the handle's `totals` for the whole state, or its `columns` for a phase. */
thermo_status describe(thermo_model *model, int phase) {
    struct Workspace *work = model->exported->work;
    double *record = record_of(model), T = record[AT_T], P = record[AT_P];
    thermo_status status = THERMO_OK;
    if (phase == THERMO_OVERALL && !model->has_totals) {
        status = check_volume(model, model->call.describe_state(work, record, model->totals));
        model->has_totals = status == THERMO_OK;
    } else if (phase != THERMO_OVERALL && model->columns_of != phase) {
        int64_t root = (int64_t)part_of(model, phase)[AT_ROOT];
        double *ln_f = x_of(model, (int)record[AT_COUNT]); /* the part after the phases, if there are solids */
        status = check_volume(
            model, root >= SOLID ? model->call.describe_solid(work, T, P, ln_f, root, model->columns)
                                 : model->call.describe_phase(work, T, P, x_of(model, phase), root, model->columns));
        model->columns_of = status ? UNKNOWN : phase;
    }
    return status;
}

static thermo_status get_computed(thermo_model *model, int phase, int property, double *value) {
    bool is_overall = phase == THERMO_OVERALL;
    if (is_overall && property >= THERMO_CV)
        return fail(model, THERMO_BAD_INPUT, "The property %d is of a phase. thermo_derivatives has the state's.",
                    property);
    thermo_status status = describe(model, phase);
    if (status) return status;
    const double *totals = model->totals, *columns = model->columns;
    double T = record_of(model)[AT_T], P = record_of(model)[AT_P];
    double V = is_overall ? totals[TOTAL_V] : columns[COLUMN_V],
           Cp = is_overall ? totals[TOTAL_CP] : columns[COLUMN_Cp];
    double H = is_overall ? totals[TOTAL_H] : columns[COLUMN_H], S = is_overall ? totals[TOTAL_S] : columns[COLUMN_S];
    double dV_dT = columns[COLUMN_V_t] / T, dV_dP = columns[COLUMN_V_p] / P, dH_dP = columns[COLUMN_H_p] / P;
    double M = dot(x_of(model, phase), model->exported->molar_masses, model->exported->n);
    double Cv = Cp + T * dV_dT * (dV_dT / dV_dP), square = -V * (V / dV_dP) * Cp / (Cv * M);
    if (property == THERMO_SPEED_OF_SOUND && !(square >= 0))
        return fail(model, THERMO_NO_SOLUTION,
                    "The model gives no speed of sound here, since its heat capacity is negative.");
    const double values[] = {
        [THERMO_V] = V,
        [THERMO_H] = H,
        [THERMO_S] = S,
        [THERMO_U] = H - P * V,
        [THERMO_G] = H - T * S,
        [THERMO_DENSITY] = M / V,
        [THERMO_CP] = Cp,
        [THERMO_CV] = Cv,
        [THERMO_Z] = P * V / (R * T),
        [THERMO_SPEED_OF_SOUND] = sqrt(fabs(square)),
        [THERMO_JOULE_THOMSON] = -dH_dP / Cp,
        [THERMO_DV_DT] = dV_dT,
        [THERMO_DV_DP] = dV_dP,
        [THERMO_DH_DP] = dH_dP,
    };
    *value = values[property];
    return THERMO_OK;
}

thermo_status get_number(thermo_model *model, int phase, int property, double *value) {
    const double *first = part_of(model, 0);
    thermo_status status = require_for(model, property, x_of(model, phase));
    if (status) return status;
    switch (property) {
    case THERMO_T: *value = record_of(model)[AT_T]; break;
    case THERMO_P: *value = record_of(model)[AT_P]; break;
    case THERMO_VAPOR_FRACTION:
        *value = phase == THERMO_OVERALL ? first[AT_FRACTION] * first[AT_IS_VAPOR] : part_of(model, phase)[AT_IS_VAPOR];
        break;
    case THERMO_FRACTION: *value = phase == THERMO_OVERALL ? 1 : part_of(model, phase)[AT_FRACTION]; break;
    case THERMO_MOLAR_MASS: *value = dot(x_of(model, phase), model->exported->molar_masses, model->exported->n); break;
    default: return get_computed(model, phase, property, value);
    }
    return THERMO_OK;
}

static thermo_status get_of_compounds(thermo_model *model, int phase, int property, double *values) {
    int kind = thermo_phase_kind(model, phase);
    if (kind != THERMO_VAPOR && kind != THERMO_LIQUID)
        return fail(model, THERMO_BAD_INPUT, "The property %d is of a fluid phase only.", property);
    thermo_status status = require_for(model, property, NULL);
    if (!status && model->compounds_of != phase) {
        const double *record = record_of(model);
        status = check_volume(
            model, model->call.describe_compounds(model->exported->work, record[AT_T], record[AT_P], x_of(model, phase),
                                                  (int64_t)part_of(model, phase)[AT_ROOT], model->compounds));
        model->compounds_of = status ? UNKNOWN : phase;
    }
    static const int rows[] = {
        [THERMO_LN_PHI] = LN_PHI,       [THERMO_DLN_PHI_DT] = DLN_PHI_DT, [THERMO_DLN_PHI_DP] = DLN_PHI_DP,
        [THERMO_PARTIAL_H] = PARTIAL_H, [THERMO_PARTIAL_S] = PARTIAL_S,   [THERMO_DLN_PHI_DN] = DLN_PHI_DN,
    };
    int64_t n = model->exported->n, count = property == THERMO_DLN_PHI_DN ? n * n : n;
    if (!status) memcpy(values, model->compounds + rows[property] * n, count * sizeof *values);
    return status;
}

static thermo_status get(thermo_model *model, int phase, int property, double *values) {
    if (property >= 0 && property <= THERMO_DH_DP) return get_number(model, phase, property, values);
    if (property > THERMO_X && property <= THERMO_DLN_PHI_DN) return get_of_compounds(model, phase, property, values);
    if (property != THERMO_X) return fail(model, THERMO_BAD_INPUT, "There is no property %d.", property);
    memcpy(values, x_of(model, phase), model->exported->n * sizeof *values);
    return THERMO_OK;
}

thermo_status thermo_get(thermo_model *model, int phase, int property, double *values) {
    thermo_status status = check_phase(model, phase, values);
    if (!status) IN_DEFAULT_ARITHMETIC(status = get(model, phase, property, values));
    return status;
}
