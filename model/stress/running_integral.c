#include "model/stress/running_integral.h"

#include "core/numerics.h"

#include <gsl/gsl_chebyshev.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_interp.h>
#include <gsl/gsl_sort_double.h>

enum { ORDER = 16 };

G_DEFINE_AUTOPTR_CLEANUP_FUNC(gsl_cheb_series, gsl_cheb_free)

struct RunningIntegral {
    GArray *edges;
    double *totals; /* up to each edge */
    GPtrArray *panels;
};

void running_integral_tidy_edges(GArray *edges) {
    double *values = &g_array_index(edges, double, 0);
    gsl_sort(values, 1, edges->len);
    guint kept = 0;
    for (guint i = 0; i < edges->len; i++) {
        if (kept == 0 || values[i] > values[kept - 1]) {
            values[kept++] = values[i];
        }
    }
    g_array_set_size(edges, kept);
}

static void free_panel(gpointer panel) {
    gsl_cheb_free(panel);
}

RunningIntegral *running_integral_new(const gsl_function *function, GArray *edges, GError **error) {
    numerics_init();
    g_autoptr(RunningIntegral) integral = g_new(RunningIntegral, 1);
    *integral = (RunningIntegral){g_array_ref(edges), g_new0(double, edges->len),
                                  g_ptr_array_new_with_free_func(free_panel)};
    g_autoptr(gsl_cheb_series) fit = gsl_cheb_alloc(ORDER);
    for (guint i = 1; i < edges->len; i++) {
        const double end = g_array_index(edges, double, i);
        g_autoptr(gsl_cheb_series) panel = gsl_cheb_alloc(ORDER);
        if (fit == NULL || panel == NULL ||
            gsl_cheb_init(fit, function, g_array_index(edges, double, i - 1), end) != GSL_SUCCESS ||
            gsl_cheb_calc_integ(panel, fit) != GSL_SUCCESS) {
            (void)error_set(error, ERROR_NUMERIC, "can't integrate over the service time");
            return NULL;
        }
        integral->totals[i] = integral->totals[i - 1] + fmax(0, gsl_cheb_eval(panel, end));
        g_ptr_array_add(integral->panels, g_steal_pointer(&panel));
    }
    return g_steal_pointer(&integral);
}

void running_integral_free(RunningIntegral *integral) {
    if (integral != NULL) {
        g_array_unref(integral->edges);
        g_free(integral->totals);
        g_ptr_array_unref(integral->panels);
        g_free(integral);
    }
}

const GArray *running_integral_edges(const RunningIntegral *integral) {
    return integral->edges;
}

double running_integral_end(const RunningIntegral *integral) {
    return g_array_index(integral->edges, double, integral->edges->len - 1);
}

double running_integral_at(const RunningIntegral *integral, double x) {
    const guint last = integral->edges->len - 1;
    if (x <= 0 || x >= running_integral_end(integral)) {
        return integral->totals[x <= 0 ? 0 : last];
    }
    const size_t i = gsl_interp_bsearch(&g_array_index(integral->edges, double, 0), x, 0, last);
    return integral->totals[i] + fmax(0, gsl_cheb_eval(g_ptr_array_index(integral->panels, i), x));
}
