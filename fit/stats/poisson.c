#include "fit/stats/poisson.h"

#include "core/numerics.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_sf_gamma.h>
#include <math.h>

enum { MOST_STEPS = 50 };

/* From here on the Wilson-Hilferty cube is right to 1e-9, and GSL's series start to fail. */
#define LARGE_SHAPE 5e4
#define TOLERANCE 1e-11

/* GSL's own inverse fails or is silently wrong for many shapes, so this runs Newton's method on
 * the distribution function, from the Wilson-Hilferty value. */
static bool gamma_quantile(double probability, double shape, double *quantile, GError **error) {
    const double spread = 1 / (9 * shape);
    double x = shape * pow(1 - spread + gsl_cdf_ugaussian_Pinv(probability) * sqrt(spread), 3);
    bool has_converged = shape >= LARGE_SHAPE;
    gsl_sf_result below;
    for (int step = 0; !has_converged && step < MOST_STEPS &&
                       gsl_sf_gamma_inc_P_e(shape, x, &below) == GSL_SUCCESS;
         step++) {
        const double change = (below.val - probability) / gsl_ran_gamma_pdf(x, shape, 1);
        x = fmax(x - change, x / 2);
        has_converged = fabs(change) <= TOLERANCE * x;
    }
    *quantile = x;
    return has_converged ||
           error_set(error, ERROR_NUMERIC, "no %g quantile was found for a gamma shape of %g",
                     probability, shape);
}

bool poisson_bounds(int64_t count, double *low, double *high, GError **error) {
    numerics_init();
    *low = 0;
    return (count == 0 || gamma_quantile(0.025, (double)count, low, error)) &&
           gamma_quantile(0.975, (double)count + 1, high, error);
}
