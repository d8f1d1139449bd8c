/* What the files of the library share. building.py writes contents.h from the Python. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "contents.h"
#include "thermo_pkg.h"

enum { MESSAGE_BYTES = 1024, UNKNOWN = -2 };

struct thermo_model {
    struct Exported *exported; /* NULL if it failed to open */
    struct routines call;
    void *memory;
    bool has_state, is_flashed;
    /* What has been computed of the state, so that reading several properties costs little more than one. */
    bool has_totals;
    double totals[TOTALS + COLUMNS];
    int columns_of, compounds_of; /* phases' numbers, or UNKNOWN */
    double columns[COLUMNS];
    double *compounds;
    int jacobian_by[2];
    double *jacobian;
    double *scratch; /* for the amounts of the compounds, or the saturations of the solids */
    char message[MESSAGE_BYTES], warning[MESSAGE_BYTES];
};

/* Python finds its routines through these two. */
THERMO_API void *thermo_routine(const char *symbol);
THERMO_API const char *thermo_stamp(void);

thermo_status fail(thermo_model *model, thermo_status status, const char *format, ...);
thermo_status check_phase(thermo_model *model, int phase, const void *values);
thermo_status require(thermo_model *model, int need, const double *x); /* a NULL x has every compound */
thermo_status require_for(thermo_model *model, int property, const double *x);
thermo_status check_rule(thermo_model *model, thermo_status status);
thermo_status describe(thermo_model *model, int phase);
thermo_status get_number(thermo_model *model, int phase, int property, double *value);

static inline double *record_of(const thermo_model *model) { return model->exported->work->result; }

static inline double *part_of(const thermo_model *model, int phase) {
    int64_t n = model->exported->n;
    return record_of(model) + HEAD + n + phase * (PHASE_HEAD + n);
}

static inline double *x_of(const thermo_model *model, int phase) {
    return phase == THERMO_OVERALL ? record_of(model) + HEAD : part_of(model, phase) + PHASE_HEAD;
}

static inline int64_t jacobian_width(int64_t n) { return (n + 2 + LANES - 1) / LANES * LANES; }

static inline double dot(const double *a, const double *b, int64_t n) {
    double sum = 0;
    for (int64_t i = 0; i < n; i++) sum += a[i] * b[i];
    return sum;
}

/* The solvers compute NaN in unused lanes. That would kill a host that traps on it, as Fortran and Delphi often do,
 * and a host's rounding or flushing to zero would change the digits. */
#define IN_DEFAULT_ARITHMETIC(statement)             \
    do {                                             \
        arithmetic hosts = set_default_arithmetic(); \
        statement;                                   \
        restore_arithmetic(hosts);                   \
    } while (0)

#ifdef __x86_64__ /* MinGW's fesetenv leaves the traps of SSE on */
typedef struct {
    uint32_t sse;
    uint16_t x87;
} arithmetic;

static inline void restore_arithmetic(arithmetic to) {
    __asm__ volatile("ldmxcsr %0; fnclex; fldcw %1" : : "m"(to.sse), "m"(to.x87) : "memory");
}

static inline arithmetic set_default_arithmetic(void) {
    arithmetic was;
    __asm__ volatile("stmxcsr %0; fnstcw %1" : "=m"(was.sse), "=m"(was.x87));
#ifdef _WIN32
    restore_arithmetic((arithmetic){0x1F80, 0x27F});
#else
    restore_arithmetic((arithmetic){0x1F80, 0x37F});
#endif
    return was;
}
#else
#include <fenv.h>
typedef fenv_t arithmetic;

static inline void restore_arithmetic(arithmetic to) { fesetenv(&to); }

static inline arithmetic set_default_arithmetic(void) {
    arithmetic was;
    fegetenv(&was);
    fesetenv(FE_DFL_ENV);
    return was;
}
#endif
