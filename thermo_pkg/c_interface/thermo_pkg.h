/* thermo_pkg's C interface: flashes and properties of a model that `thermo-pkg export` wrote. It needs no Python.
 *
 * All numbers are in SI and per mole. A function that returns a thermo_status writes its results only with THERMO_OK,
 * and otherwise thermo_message has the reason. A handle holds one state, and serves one thread at a time: open the
 * model once for each thread.
 */
#ifndef THERMO_PKG_H
#define THERMO_PKG_H

#include <stddef.h>

#if !defined(THERMO_BUILDING)
#define THERMO_API
#elif defined(_WIN32)
#define THERMO_API __declspec(dllexport)
#else
#define THERMO_API __attribute__((visibility("default")))
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct thermo_model thermo_model;

typedef enum {
    THERMO_OK = 0,
    THERMO_BAD_INPUT = 1,
    THERMO_NO_SOLUTION = 2,   /* the model has no such state or property */
    THERMO_NOT_CONVERGED = 3,
    THERMO_MISSING_DATA = 4,  /* a compound lacks a constant, such as its ideal-gas heat capacity */
    THERMO_BAD_FILE = 5,      /* it is unreadable, damaged, no model, or of another release */
    THERMO_NO_MEMORY = 6,
    THERMO_OLD_PROCESSOR = 7  /* on x86-64, the library needs AVX2 and FMA */
} thermo_status;

/* Single numbers. Each is of a phase or of the whole state, unless it is marked. */
enum {
    THERMO_T = 0,                 /* K */
    THERMO_P = 1,                 /* Pa */
    THERMO_V = 2,                 /* m3/mol */
    THERMO_H = 3,                 /* J/mol */
    THERMO_S = 4,                 /* J/(mol K) */
    THERMO_U = 5,                 /* J/mol */
    THERMO_VAPOR_FRACTION = 6,    /* by moles: 0 at a bubble point and 1 at a dew point */
    THERMO_G = 7,                 /* J/mol */
    THERMO_FRACTION = 8,          /* a phase's share of the moles */
    THERMO_DENSITY = 9,           /* kg/m3 */
    THERMO_MOLAR_MASS = 10,       /* kg/mol */
    THERMO_CP = 11,               /* J/(mol K). The state's is the sum over its phases, with no phase change. */
    /* Of a phase only. Derivatives hold its composition, and the other of T and P. */
    THERMO_CV = 12,
    THERMO_Z = 13,
    THERMO_SPEED_OF_SOUND = 14,   /* m/s */
    THERMO_JOULE_THOMSON = 15,    /* K/Pa */
    THERMO_DV_DT = 16,
    THERMO_DV_DP = 17,
    THERMO_DH_DP = 18
};

/* One number for each compound. All but the first are of a fluid phase only. */
enum {
    THERMO_X = 32,           /* mole fractions. Those of the state are the feed's. */
    THERMO_LN_PHI = 33,      /* logarithms of the fugacity coefficients */
    THERMO_DLN_PHI_DT = 34,
    THERMO_DLN_PHI_DP = 35,
    THERMO_PARTIAL_H = 36,
    THERMO_PARTIAL_S = 37,
    THERMO_DLN_PHI_DN = 38   /* n by n, for one mole in all */
};

/* The options of a flash, to be joined by |. */
enum {
    THERMO_FROM_LAST = 1,      /* start from the handle's state, which is quicker if that is near */
    THERMO_RETROGRADE = 2,     /* at a vapor fraction, the state where vapor forms as P rises or T falls */
    THERMO_WITH_SOLIDS = 4,    /* these two replace the package's own choice */
    THERMO_WITHOUT_SOLIDS = 8
};

enum { THERMO_ANY = 0, THERMO_VAPOR = 1, THERMO_LIQUID = 2, THERMO_SOLID = 3 };
enum { THERMO_OVERALL = -1 }; /* in place of a phase's number: the whole state */

/* Even if these fail, *model is a handle that has the message and must be closed. It is NULL only without memory. */
THERMO_API thermo_status thermo_open(const char *path, thermo_model **model); /* on Windows, the path is UTF-8 */
THERMO_API thermo_status thermo_open_bytes(const void *content, size_t size, thermo_model **model);
THERMO_API void thermo_close(thermo_model *model);

/* Why the last call that failed did so, in UTF-8. */
THERMO_API const char *thermo_message(const thermo_model *model);
/* Why the state is not to be trusted, or "": it is beyond the model's range, or it leaves out a solid. */
THERMO_API const char *thermo_warning(thermo_model *model);

THERMO_API int thermo_compound_count(const thermo_model *model);
THERMO_API const char *thermo_compound_name(const thermo_model *model, int compound); /* NULL if there is none */

/* Find the stable state. z has an amount of each compound, in any unit of moles.
 * The two specifications may come in either order: T or P with any other of the first seven numbers above,
 * V with U, H or S, or H with S. After a failure the handle has no state. */
THERMO_API thermo_status thermo_flash(
    thermo_model *model, const double *z, int first, double first_value, int second, double second_value, int options);

/* Make the state one fluid phase, with no stability test. Where the fluid has two roots, kind picks one, and
 * THERMO_ANY takes that of the lower Gibbs energy. thermo_phase_kind then says what it is. */
THERMO_API thermo_status thermo_set_phase(thermo_model *model, const double *x, double T, double P, int kind);

/* Phases are numbered from 0: the vapor, then the liquids from light to heavy, and then the solids. */
THERMO_API int thermo_phase_count(const thermo_model *model);           /* 0 if there is no state */
THERMO_API int thermo_phase_kind(const thermo_model *model, int phase); /* THERMO_ANY if there is no such phase */
/* Like "vapor", "liquid", "aqueous", "ice" or "hydrate sII". NULL if there is no such phase. */
THERMO_API const char *thermo_phase_label(const thermo_model *model, int phase);

/* Write one number, n of them or n * n, where n is the count of compounds. */
THERMO_API thermo_status thermo_get(thermo_model *model, int phase, int property, double *values);

/* Exact derivatives, with the phases kept in equilibrium. It writes n + 2 numbers: those by `first` and by `second`,
 * which are any two of the seven specifications, and those by the amount of each compound that is added to one mole of
 * feed. Each holds the others fixed. `property` is one from THERMO_T to THERMO_DENSITY, or else THERMO_X of a phase,
 * which has such a row for each compound. */
THERMO_API thermo_status thermo_derivatives(
    thermo_model *model, int phase, int property, int first, int second, double *values);

#ifdef __cplusplus
}
#endif
#endif
