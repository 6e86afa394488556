/* The inner loops of the irregular resamplers. They stand once, in loops.h and cholesky.h, and each
 * instruction set's file compiles them at its own width. */
#ifndef RSRC_IRREGULAR_KERNELS_H
#define RSRC_IRREGULAR_KERNELS_H

#include "vector/cpu.h"

/* Every `count` below is a multiple of this, unless it says otherwise. */
enum { RSRC_WIDEST = 8 };

/* The covariance of two samples, as a function of x = rate |t - t'|. */
typedef enum rsrc_shape {
    RSRC_SHAPE_SINC,    /* sin(pi x) / (pi x): a flat spectrum up to rate/2 */
    RSRC_SHAPE_MATERN1, /* exp(-x) */
    RSRC_SHAPE_MATERN3, /* (1 + x) exp(-x) */
    RSRC_SHAPE_MATERN5, /* (1 + x + x^2/3) exp(-x) */
} rsrc_shape;

/* A symmetric matrix, or its Cholesky factor L, by columns. Of column j, only the rows from j
 * rounded down to a multiple of RSRC_WIDEST are used. */
typedef struct rsrc_triangle {
    double *columns; /* as a factor: zero on the diagonal and above */
    double *inverse_diagonal;
    size_t count;
    size_t stride;
} rsrc_triangle;

typedef struct rsrc_irregular_kernels {
    double (*dot)(const double *a, const double *b, size_t count);
    void (*add_scaled)(double *sum, double scale, const double *terms, size_t count);
    void (*exponential)(double *values, size_t count); /* in place; for -700 to 700 */
    /* In place; the coefficients start with the constant. */
    void (*polynomial)(double *values, size_t count, const double *coefficients, size_t terms);

    void (*covariances)(double *out, const double *times, size_t count, double at, rsrc_shape shape,
                        double rate);
    bool (*factor)(const rsrc_triangle *matrix); /* in place; false if not positive definite */
    void (*solve_lower)(const rsrc_triangle *factor, double *vector);      /* by L, in place */
    void (*solve_transposed)(const rsrc_triangle *factor, double *vector); /* by L' */

    /* products[i] *= scale (at[i] - root) for each root but at[i] itself. Any `root_count`. */
    void (*multiply_roots)(double *products, const double *at, size_t count, const double *roots,
                           size_t root_count, double scale);
    /* out[i] = weights[i] / (at - times[i]); returns their sum. */
    double (*cauchy)(double *out, const double *weights, const double *times, size_t count,
                     double at);
    /* The sum of log(v) + p(1 - v^2), where v = scale |at - roots[i]| is at most 1 and p has these
     * coefficients. For a root at `at` itself, log(scale) stands for log(v). Any `count`. */
    double (*log_tapered_product)(const double *roots, size_t count, double at, double scale,
                                  const double *coefficients, size_t terms);
} rsrc_irregular_kernels;

extern const rsrc_irregular_kernels rsrc_irregular_scalar;
extern const rsrc_irregular_kernels rsrc_irregular_portable;
extern const rsrc_irregular_kernels rsrc_irregular_avx2;
extern const rsrc_irregular_kernels rsrc_irregular_avx512;

/* The table for the instruction set that the converter would use. */
static inline const rsrc_irregular_kernels *rsrc_choose_irregular_kernels(rsrc_cpu cap)
{
    return RSRC_TABLE_FOR(cap, &rsrc_irregular_scalar, &rsrc_irregular_portable,
                          &rsrc_irregular_avx2, &rsrc_irregular_avx512);
}

#endif
