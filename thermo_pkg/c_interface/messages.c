/* Errors, and the warnings of a state. */
#include <stdarg.h>

#include "handle.h"

thermo_status fail(thermo_model *model, thermo_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(model->message, MESSAGE_BYTES, format, arguments);
    va_end(arguments);
    return status;
}

const char *thermo_message(const thermo_model *model) { return model ? model->message : "The handle is NULL."; }

thermo_status check_phase(thermo_model *model, int phase, const void *values) {
    if (!model || !model->exported) return THERMO_BAD_INPUT; /* the message of its opening stands */
    if (!model->has_state)
        return fail(model, THERMO_BAD_INPUT, "There is no state: no flash has run, or the last failed.");
    if (phase != THERMO_OVERALL && thermo_phase_kind(model, phase) == THERMO_ANY)
        return fail(model, THERMO_BAD_INPUT, "There is no phase %d: the state has %d, numbered from 0.", phase,
                    thermo_phase_count(model));
    return values ? THERMO_OK : fail(model, THERMO_BAD_INPUT, "The place for the results is NULL.");
}

thermo_status require(thermo_model *model, int need, const double *x) {
    for (int64_t k = 0; k < model->exported->lack_count; k++) {
        const struct Lack *lack = model->exported->lacks[k];
        if (lack->need == need && (!x || x[lack->compound] > 0))
            return fail(model, THERMO_MISSING_DATA, "%s", (const char *)lack->message);
    }
    return THERMO_OK;
}

thermo_status require_for(thermo_model *model, int property, const double *x) {
    thermo_status status;
    switch (property) {
    case THERMO_H:
    case THERMO_U:
    case THERMO_PARTIAL_H: return require(model, NEED_H, x);
    case THERMO_S:
    case THERMO_PARTIAL_S: return require(model, NEED_S, x);
    case THERMO_G: return (status = require(model, NEED_H, x)) ? status : require(model, NEED_S, x);
    case THERMO_DENSITY:
    case THERMO_MOLAR_MASS: return require(model, NEED_mass, x);
    case THERMO_CP:
    case THERMO_CV:
    case THERMO_JOULE_THOMSON: return require(model, NEED_Cp, x);
    case THERMO_SPEED_OF_SOUND: return (status = require(model, NEED_Cp, x)) ? status : require(model, NEED_mass, x);
    default: return THERMO_OK;
    }
}

/* After any routine. A stability test that met a NaN may have missed a phase, so no result of it can stand. */
thermo_status check_rule(thermo_model *model, thermo_status status) {
    struct Mix *mix = model->exported->work->fluid->mix;
    if (!mix->has_failed) return status;
    mix->has_failed = false;
    return fail(model, THERMO_NOT_CONVERGED, "The mixing rule gave a value that is not finite.");
}

static bool is_beyond(const struct Limit *limit, const double *record) {
    for (int64_t k = 0; k < limit->count; k++)
        if (!(record[HEAD + limit->compounds[k]] > 0)) return false;
    return record[AT_T] < limit->T_low || record[AT_T] > limit->T_high || record[AT_P] > limit->P_high;
}

static void find_warning(thermo_model *model) {
    const struct Exported *exported = model->exported;
    double *record = record_of(model), T = record[AT_T], P = record[AT_P];
    for (int64_t k = 0; k < exported->limit_count; k++)
        if (is_beyond(exported->limits[k], record)) {
            snprintf(model->warning, MESSAGE_BYTES, "The state at %.6g K and %.6g Pa is beyond the range where %s.", T,
                     P, (const char *)exported->limits[k]->what);
            return;
        }
    if (model->is_flashed && exported->warns_of_solids) {
        model->call.measure_records(exported->work, 1, record, 0, exported->solid_limits, model->scratch);
        for (int64_t k = 0; k < exported->work->solids->count; k++)
            if (model->scratch[k] > SUPERSATURATED) {
                snprintf(model->warning, MESSAGE_BYTES,
                         "This state would hold %s, so the result is a supercooled fluid.",
                         (const char *)exported->solid_labels[k]);
                return;
            }
    }
    bool has_heat_capacity = true;
    for (int64_t k = 0; k < exported->lack_count; k++)
        has_heat_capacity &= exported->lacks[k]->need != NEED_Cp || record[HEAD + exported->lacks[k]->compound] == 0;
    if (has_heat_capacity && describe(model, THERMO_OVERALL) == THERMO_OK && model->totals[LEAST_CP] < 0)
        snprintf(model->warning, MESSAGE_BYTES,
                 "The model gives a negative heat capacity here, and so is not physical.");
}

const char *thermo_warning(thermo_model *model) {
    if (!model || !model->has_state) return "";
    model->warning[0] = 0;
    IN_DEFAULT_ARITHMETIC(find_warning(model));
    return model->warning;
}
