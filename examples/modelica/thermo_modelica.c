/* The functions that Blowdown.mo declares as external. A failure becomes a Modelica error, so the solver can retry. */
#include "ModelicaUtilities.h"
#include "thermo_pkg.h"

void *openFluid(const char *path) {
    thermo_model *model;
    if (thermo_open(path, &model)) ModelicaFormatError("%s", thermo_message(model));
    return model;
}

void closeFluid(void *model) { thermo_close(model); }

/* In the order of the output of the Modelica function `flash`. */
static const int properties[] = {
    THERMO_T, THERMO_P, THERMO_V, THERMO_H, THERMO_S, THERMO_U, THERMO_VAPOR_FRACTION, THERMO_MOLAR_MASS,
};

void flashFluid(void *model, const double *z, size_t count, int first, double a, int second, double b, double *state) {
    if (count != (size_t)thermo_compound_count(model))
        ModelicaFormatError("z has %d amounts, and the model %d compounds.", (int)count, thermo_compound_count(model));
    if (thermo_flash(model, z, first, a, second, b, 0)) ModelicaFormatError("%s", thermo_message(model));
    for (size_t k = 0; k < sizeof properties / sizeof *properties; k++)
        if (thermo_get(model, THERMO_OVERALL, properties[k], state + k))
            ModelicaFormatError("%s", thermo_message(model));
}
