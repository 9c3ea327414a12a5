#include "core/figures.h"

const char *const VERDICT_NAMES[VERDICT_COUNT] = {"too_few", "consistent", "rejected"};
const char *const PERIODICITY_NAMES[VERDICT_COUNT] = {"too_short", "not_periodic", "periodic"};
const char *const LAW_NAMES[LAW_COUNT] = {"", "exponential", "lognormal", "weibull"};
const char *const SCOPE_NAMES[SCOPE_COUNT] = {"cause", "severity", "tickets",
                                              "group", "site",     "network"};
const char *const PLOT_NAMES[PLOT_COUNT] = {"gaps", "repairs", "spectrum"};

double law_survival(RepairLaw law, LawFit fit, double hours) {
    return law == LAW_LOGNORMAL ? erfc(log(hours / fit.scale) / fit.shape / G_SQRT2) / 2
                                : exp(-pow(hours / fit.scale, fit.shape));
}

void figures_init(Figures *figures, guint metric_count) {
    figures->mtbf_clustered = figures->mttr = INTERVAL_UNKNOWN;
    figures->outlook = (Outlook){NAN, NAN, NAN, NAN};
    figures->forecast_failures = figures->forecast_downtime = PREDICTION_UNKNOWN;
    figures->repeats = (Repeats){test_too_few(0), 0, NAN, NAN};
    figures->freak = NO_FREAK;
    figures->metrics = g_new(MetricFigures, metric_count);
    for (guint i = 0; i < metric_count; i++) {
        figures->metrics[i] =
            (MetricFigures){INTERVAL_UNKNOWN, PERIODICITY_UNKNOWN, NAN, PREDICTION_UNKNOWN, NAN};
    }
    figures->points = g_array_new(FALSE, FALSE, sizeof(PlotPoint));
}

void figures_clear(Figures *figures) {
    g_clear_pointer(&figures->metrics, g_free);
    g_clear_pointer(&figures->points, g_array_unref);
}

static void clear_element(gpointer figures) {
    figures_clear(figures);
}

GArray *figures_array_new(void) {
    GArray *array = g_array_new(FALSE, TRUE, sizeof(Figures));
    g_array_set_clear_func(array, clear_element);
    return array;
}
