#include "cli/parameters/workload.h"

#include "cli/parameters/parameter_file.h"
#include "core/number.h"
#include "core/text.h"

#include <gsl/gsl_sort_double.h>

/* Enough for thirds typed to seven digits. */
#define SUM_TOLERANCE 1e-6
/* Of a lognormal's deviation to its mean; below it, the time is as good as fixed. */
#define LEAST_SPREAD 1e-6
#define MOST_SPREAD 1e3
/* A second, which keeps the number of a step within 64 bits for a million years. */
#define SHORTEST_PERIOD (1.0 / 3600)

static bool read_step(const ParameterFile *file, guint row, double period, RateStep *steps,
                      GError **error) {
    const Given time = parameter_file_cell(file, row, 0);
    RateStep *step = &steps[row];
    if (!given_hours(time, FROM_ZERO, &step->from_hours, error) ||
        !given_number(parameter_file_cell(file, row, 1), FROM_ZERO, &step->per_hour, error)) {
        return false;
    }
    if (row == 0 ? step->from_hours != 0 : step->from_hours <= steps[row - 1].from_hours) {
        return given_refuse(time, row == 0 ? "0, where the rates start" : "after the row before",
                            error);
    }
    return period == 0 || step->from_hours < period ||
           given_refuse(time, "before the end of --rate-period", error);
}

static Rate *read_rate_file(const char *path, double period, GError **error) {
    static const char *const COLUMNS[] = {"time", "rate", NULL};
    if (period > 0 && period < SHORTEST_PERIOD) {
        (void)error_set(error, ERROR_USAGE, "--rate-period: below the limit of 1s");
        return NULL;
    }
    g_autoptr(ParameterFile) file = parameter_file_read(path, COLUMNS, 2, error);
    if (file == NULL) {
        return NULL;
    }
    g_autofree RateStep *steps = g_new0(RateStep, parameter_file_rows(file));
    for (guint row = 0; row < parameter_file_rows(file); row++) {
        if (!read_step(file, row, period, steps, error)) {
            return NULL;
        }
    }
    return rate_new(steps, parameter_file_rows(file), period);
}

Rate *workload_rate(Given given, double period, GError **error) {
    double per_hour = 0;
    if (number_parse(given.text, DECIMAL_POINT, &per_hour)) {
        return given_number(given, FROM_ZERO, &per_hour, error) ? rate_constant(per_hour) : NULL;
    }
    g_autofree char *path = given_path(given);
    if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
        (void)given_refuse(given, "a rate per hour, nor a file that exists", error);
        return NULL;
    }
    return read_rate_file(path, period, error);
}

static bool read_samples(Given given, GArray *samples, GError **error) {
    static const char *const COLUMNS[] = {"service", NULL};
    g_autofree char *path = given_path(given);
    g_autoptr(ParameterFile) file = parameter_file_read(path, COLUMNS, 1, error);
    if (file == NULL) {
        return false;
    }
    const guint count = parameter_file_rows(file);
    if (count > JOB_MOST_SAMPLES) {
        return error_set(error, ERROR_INPUT, "%s: past the limit of %d service times", path,
                         JOB_MOST_SAMPLES);
    }
    double *hours = &g_array_index(g_array_set_size(samples, count), double, 0);
    for (guint row = 0; row < count; row++) {
        if (!given_hours(parameter_file_cell(file, row, 0), FROM_ZERO, &hours[row], error)) {
            return false;
        }
    }
    gsl_sort(hours, 1, count);
    return hours[count - 1] > 0 ||
           error_set(error, ERROR_INPUT, "%s: every service time is 0", path);
}

static bool read_lognormal(Given given, ServiceTime *service, GError **error) {
    g_auto(GStrv) pieces = g_strsplit_set(given.text, ",:", 0);
    if (g_strv_length(pieces) != 2) {
        return given_refuse(given, "a lognormal's MEAN,SD, such as 2h,30min", error);
    }
    if (!given_hours(given_piece(given, g_strstrip(pieces[0])), ABOVE_ZERO, &service->mean,
                     error) ||
        !given_hours(given_piece(given, g_strstrip(pieces[1])), ABOVE_ZERO, &service->deviation,
                     error)) {
        return false;
    }
    const double spread = service->deviation / service->mean;
    return (spread >= LEAST_SPREAD && spread <= MOST_SPREAD) ||
           given_refuse(given, "within the limits of 1e-6 and 1,000 for SD / MEAN", error);
}

static bool read_service(Given given, ServiceTime *service, GError **error) {
    g_auto(GStrv) pieces = g_strsplit(given.text, ":", 2);
    const char *law = g_strv_length(pieces) == 2 ? pieces[0] : "";
    const Given rest = given_piece(given, law[0] != '\0' ? g_strstrip(pieces[1]) : "");
    if (text_is_one_of(law, "exp")) {
        service->law = SERVICE_EXPONENTIAL;
        return given_hours(rest, ABOVE_ZERO, &service->mean, error);
    }
    if (text_is_one_of(law, "lognormal")) {
        service->law = SERVICE_LOGNORMAL;
        return read_lognormal(rest, service, error);
    }
    service->law = SERVICE_SAMPLED;
    if (text_is_one_of(law, "fixed")) {
        g_array_set_size(service->samples, 1);
        return given_hours(rest, ABOVE_ZERO, &g_array_index(service->samples, double, 0), error);
    }
    return text_is_one_of(law, "sample")
               ? read_samples(rest, service->samples, error)
               : given_refuse(given, "exp:MEAN, fixed:DURATION, lognormal:MEAN,SD or sample:FILE",
                              error);
}

/* A hazard alone is certain. */
static bool read_stress(Given given, Stress *stress, GError **error) {
    g_auto(GStrv) pieces = g_strsplit(given.text, ":", 2);
    if (pieces[0] == NULL) {
        return given_refuse(given, "HAZARD:PROBABILITY", error);
    }
    return given_number(given_piece(given, g_strstrip(pieces[0])), FROM_ZERO, &stress->hazard,
                        error) &&
           given_number(given_piece(given, pieces[1] != NULL ? g_strstrip(pieces[1]) : "1"),
                        FROM_ZERO, &stress->probability, error);
}

static bool read_stresses(Given given, Stress *stresses, guint *count, GError **error) {
    g_auto(GStrv) items = g_strsplit_set(given.text, ",;", 0);
    *count = g_strv_length(items);
    if (*count > JOB_MOST_STRESSES) {
        return given_refuse(given, "within the limit of 100 stresses", error);
    }
    double total = 0;
    for (guint i = 0; i < *count; i++) {
        if (!read_stress(given_piece(given, items[i]), &stresses[i], error)) {
            return false;
        }
        total += stresses[i].probability;
    }
    if (fabs(total - 1) > SUM_TOLERANCE) {
        return error_set(error, (gint)given.code, "%s: the probabilities sum to %s, not to 1",
                         given.origin, number_exact(round(total * 1e9) / 1e9).text);
    }
    for (guint i = 0; i < *count; i++) {
        stresses[i].probability /= total;
    }
    return true;
}

RunningIntegral *workload_harm(Given service, Given stress, GError **error) {
    g_autoptr(GArray) samples = g_array_new(FALSE, TRUE, sizeof(double));
    ServiceTime time = {.samples = samples};
    Stress stresses[JOB_MOST_STRESSES] = {0};
    guint count = 0;
    return read_service(service, &time, error) && read_stresses(stress, stresses, &count, error)
               ? job_harm(&time, stresses, count, error)
               : NULL;
}
