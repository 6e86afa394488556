/* The reference kernels: the steps of thesis 3.5.2 in plain C, one number at a time. */
#include "recursive/kernels/kernels.h"

/* Input steps 1 and 2: find the sign of Delta, then update the coefficients. */
static void step_weights(double *weights, size_t width, const double *turns, const uint64_t *part,
                         uint64_t wrapped, size_t count)
{
    for (size_t n = 0; n < count; n++) {
        const double *A = part[n] < wrapped ? turns + 4 * width : turns;
        const double *B = A + width;
        const double *C = B + width;
        const double *D = C + width;
        double *c = weights + 2 * width * n;
        double *d = c + width;
        const double *old_c = c - 2 * width * RSRC_WEIGHT_LAG;
        const double *old_d = old_c + width;
        for (size_t i = 0; i < width; i++) {
            c[i] = A[i] * old_c[i] + B[i] * old_d[i]; /* 3.30 */
            d[i] = C[i] * old_c[i] + D[i] * old_d[i]; /* 3.31 */
        }
    }
}

static void fit_weights(double *weights, size_t width, const double *terms, unsigned degree,
                        const double *u, size_t count)
{
    for (size_t n = 0; n < count; n++) {
        for (size_t i = 0; i < 2 * width; i++) {
            double sum = 0;
            for (size_t power = degree + 1; power-- > 0;) {
                sum = sum * u[n] + terms[2 * width * power + i];
            }
            weights[2 * width * n + i] = sum;
        }
    }
}

/* Input step 3: multiply by the input, and add to w (3.27). */
static void scatter(double *rows, const double *in, size_t width, const double *weights,
                    const rsrc_schedule *schedule)
{
    for (size_t m = 0; m < schedule->count; m++) {
        const double *c = weights + 2 * width * m;
        const double *d = c + width;
        double *w = rows + width * schedule->row[m];
        double *next_w = w + width;
        for (size_t i = 0; i < width; i++) {
            w[i] += c[i] * in[m];
            next_w[i] += d[i] * in[m];
        }
    }
}

/* Output step 1: the difference equation (3.36). Section i reads in[i * section_step]. */
static void recur(const rsrc_bank *bank, const rsrc_run *run, size_t section_step)
{
    double *before_last = run->state;
    double *last = run->state + bank->width;
    for (ptrdiff_t n = 0; n < (ptrdiff_t)run->count; n++) {
        const double *in = run->in + n * run->in_step;
        double *out = run->out + n * run->out_step;
        for (size_t i = 0; i < bank->width; i++) {
            out[i] = in[i * section_step] + bank->a1[i] * last[i] + bank->a2[i] * before_last[i];
            before_last[i] = last[i];
            last[i] = out[i];
        }
    }
}

static void recur_on_rows(const rsrc_bank *bank, const rsrc_run *run)
{
    recur(bank, run, 1);
}

/* Output step 2: sum over the branches. */
static void sum_rows(double *out, const double *rows, size_t width, size_t count)
{
    for (size_t n = 0; n < count; n++) {
        out[n] = 0;
        for (size_t i = 0; i < width; i++) {
            out[n] += rows[width * n + i];
        }
    }
}

/* The other arrangement (end of 3.7): the difference equation first, the coefficients after. */
static void recur_on_samples(const rsrc_bank *bank, const rsrc_run *run)
{
    recur(bank, run, 0);
}

static void gather(double *out, const double *rows, size_t width, const double *weights,
                   const rsrc_schedule *schedule)
{
    for (size_t n = 0; n < schedule->count; n++) {
        const double *c = weights + 2 * width * n;
        const double *d = c + width;
        const double *w = rows + width * schedule->row[n];
        const double *previous_w = w - width;
        out[n] = 0;
        for (size_t i = 0; i < width; i++) {
            out[n] += c[i] * w[i] + d[i] * previous_w[i];
        }
    }
}

const rsrc_kernels rsrc_kernels_scalar = {
    .lanes = 1,
    .step_weights = step_weights,
    .fit_weights = fit_weights,
    .recur_on_samples = recur_on_samples,
    .recur_on_rows = recur_on_rows,
    .gather = gather,
    .scatter = scatter,
    .sum_rows = sum_rows,
};
