/* Every instruction set's kernels against libm and plain sums. */
#include "irregular/kernels/kernels.h"
#include "support.h"

#include <math.h>

enum { LENGTH = 56, STRIDE = 64 }; /* 56 leaves a remainder after the tiles of every width */

static double exact_covariance(rsrc_shape shape, double x)
{
    const long double angle = M_PIl * x;
    if (shape == RSRC_SHAPE_SINC) {
        return x == 0 ? 1 : (double)(sinl(angle) / angle);
    }
    return exp(-x) * (1 + (shape > RSRC_SHAPE_MATERN1 ? x : 0) +
                      (shape > RSRC_SHAPE_MATERN3 ? x * x / 3 : 0));
}

Test(irregular_kernels, covariances_are_right_to_rounding)
{
    uint64_t seed = 1;
    double times[LENGTH] = {0, 1e-300, 0.5, -1, 1e9, 1e300};
    for (size_t i = 6; i < LENGTH; i++) {
        times[i] = random_uniform(&seed) * (double)i;
    }
    for (rsrc_cpu cpu = RSRC_CPU_SCALAR; cpu <= RSRC_CPU_AVX512; cpu++) {
        for (rsrc_shape shape = RSRC_SHAPE_SINC; shape <= RSRC_SHAPE_MATERN5; shape++) {
            double out[LENGTH];
            rsrc_choose_irregular_kernels(cpu)->covariances(out, times, LENGTH, 0, shape, 1);
            for (size_t i = 0; i < LENGTH; i++) {
                const double exact = exact_covariance(shape, fmin(fabs(times[i]), 1e18));
                cr_assert(fabs(out[i] - exact) < 5e-16, "cpu %d, shape %d, at %g", cpu, shape,
                          times[i]);
            }
        }
    }
}

static double entry(size_t row, size_t column)
{
    return 1 / (1 + fabs((double)row - (double)column)) + (row == column);
}

Test(irregular_kernels, the_factor_solves_its_system)
{
    for (rsrc_cpu cpu = RSRC_CPU_SCALAR; cpu <= RSRC_CPU_AVX512; cpu++) {
        const rsrc_irregular_kernels *kernels = rsrc_choose_irregular_kernels(cpu);
        for (size_t count = RSRC_WIDEST; count <= LENGTH; count += RSRC_WIDEST) {
            double columns[LENGTH * STRIDE];
            double diagonal[LENGTH];
            double vector[LENGTH] = {0};
            for (size_t i = 0; i < count * count; i++) {
                const size_t column = i / count;
                columns[column * STRIDE + i % count] = entry(i % count, column);
                vector[i % count] += entry(i % count, column) * sin((double)column);
            }
            const rsrc_triangle matrix = {columns, diagonal, count, STRIDE};
            cr_assert(kernels->factor(&matrix));
            kernels->solve_lower(&matrix, vector);
            kernels->solve_transposed(&matrix, vector);
            for (size_t i = 0; i < count; i++) {
                cr_assert(fabs(vector[i] - sin((double)i)) < 1e-14);
            }
            cr_assert_not(kernels->factor(&matrix)); /* its diagonal is now zero */
        }
    }
}

Test(irregular_kernels, the_tapered_product_takes_any_count)
{
    static const double taper[] = {0, 0.5, 0.25};
    double roots[LENGTH];
    for (rsrc_cpu cpu = RSRC_CPU_SCALAR; cpu <= RSRC_CPU_AVX512; cpu++) {
        double exact = 0;
        for (size_t count = 1; count <= LENGTH; count++) {
            roots[count - 1] = (double)count;
            const double v = fmin(1, fabs((double)count - 20) / 30);
            exact += log(v > 0 ? v : 1.0 / 30) + 0.5 * (1 - v * v) + 0.25 * pow(1 - v * v, 2);
            const double sum = rsrc_choose_irregular_kernels(cpu)->log_tapered_product(
                roots, count, 20, 1.0 / 30, taper, COUNT(taper));
            cr_assert(fabs(sum - exact) < 1e-12);
        }
    }
}
