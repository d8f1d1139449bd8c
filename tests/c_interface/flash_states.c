/* Flashes the states in a file, and writes what it reads of each. Usage: flash_states MODEL STATES HALF HALF
 *
 * A state is its two specifications with their values, its options, and the feed, all as doubles.
 * It acts as a strict host does: two threads share the states, and each traps invalid arithmetic.
 */
#define _GNU_SOURCE
#include <fenv.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#ifdef _WIN32
#include <float.h>
#define feenableexcept(traps) _controlfp(_EM_INEXACT | _EM_UNDERFLOW | _EM_DENORMAL, _MCW_EM)
#endif

#include "thermo_pkg.h"

enum { THREADS = 2, MOST = 16 };

struct job {
    char **arguments;
    int number;
};

static void put(FILE *out, double value) { fwrite(&value, sizeof value, 1, out); }

static void put_property(FILE *out, thermo_model *model, int phase, int property, int count) {
    double values[MOST];
    if (thermo_get(model, phase, property, values)) {
        fprintf(stderr, "%s\n", thermo_message(model));
        exit(1);
    }
    fwrite(values, sizeof *values, count, out);
}

static void put_state(FILE *out, thermo_model *model, int n) {
    const int of_both[] = {THERMO_T, THERMO_P, THERMO_V, THERMO_H, THERMO_S, THERMO_U, THERMO_G, THERMO_CP};
    put(out, thermo_phase_count(model));
    for (int phase = THERMO_OVERALL; phase < thermo_phase_count(model); phase++) {
        for (size_t k = 0; k < sizeof of_both / sizeof *of_both; k++) put_property(out, model, phase, of_both[k], 1);
        put_property(out, model, phase, phase == THERMO_OVERALL ? THERMO_VAPOR_FRACTION : THERMO_FRACTION, 1);
        put_property(out, model, phase, THERMO_X, n);
        int kind = thermo_phase_kind(model, phase);
        put(out, kind);
        if (kind == THERMO_VAPOR || kind == THERMO_LIQUID) put_property(out, model, phase, THERMO_LN_PHI, n);
    }
    double slopes[MOST + 2];
    if (!thermo_derivatives(model, THERMO_OVERALL, THERMO_T, THERMO_P, THERMO_H, slopes))
        fwrite(slopes, sizeof *slopes, n + 2, out);
}

static void *run(void *argument) {
    struct job *job = argument;
    thermo_model *model;
    if (thermo_open(job->arguments[1], &model)) {
        fprintf(stderr, "%s\n", thermo_message(model));
        exit(1);
    }
    int n = thermo_compound_count(model);
    FILE *in = fopen(job->arguments[2], "rb"), *out = fopen(job->arguments[3 + job->number], "wb");
    fseek(in, 0, SEEK_END);
    long width = (5 + n) * sizeof(double), count = ftell(in) / width;
    fseek(in, count * job->number / THREADS * width, SEEK_SET);
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    for (long k = count * job->number / THREADS; k < count * (job->number + 1) / THREADS; k++) {
        double s[5 + MOST];
        if (fread(s, width, 1, in) != 1) exit(1);
        thermo_status status = thermo_flash(model, s + 5, (int)s[0], s[1], (int)s[2], s[3], (int)s[4]);
        put(out, status);
        if (status == THERMO_OK) put_state(out, model, n);
    }
    fclose(in);
    fclose(out);
    thermo_close(model);
    return NULL;
}

int main(int count, char **arguments) {
    if (count != 3 + THREADS) return 2;
    pthread_t threads[THREADS];
    struct job jobs[THREADS];
    for (int t = 0; t < THREADS; t++) {
        jobs[t] = (struct job){arguments, t};
        pthread_create(&threads[t], NULL, run, &jobs[t]);
    }
    for (int t = 0; t < THREADS; t++) pthread_join(threads[t], NULL);
    return 0;
}
