#include "fit/stats/spectrum.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_fft_complex.h>
#include <string.h>

enum { NEIGHBOURS_A_SIDE = 8, SLOWEST_SEARCHED = 2 };
/* A peak this many times its surroundings is beyond chance among thousands of frequencies. */
#define PROMINENCE 15.0
/* A smaller offset from a whole frequency is noise. */
#define LEAST_OFFSET 0.1

struct Fourier {
    size_t length;
    gsl_fft_complex_wavetable *table;
    gsl_fft_complex_workspace *workspace;
    double *terms; /* complex, as GSL packs them */
    double *turns; /* the same: exp(-2 pi i k / length) */
};

Fourier *fourier_new(void) {
    return g_new0(Fourier, 1);
}

static void drop_tables(Fourier *fourier) {
    g_clear_pointer(&fourier->table, gsl_fft_complex_wavetable_free);
    g_clear_pointer(&fourier->workspace, gsl_fft_complex_workspace_free);
    g_clear_pointer(&fourier->terms, g_free);
    g_clear_pointer(&fourier->turns, g_free);
}

void fourier_free(Fourier *fourier) {
    if (fourier != NULL) {
        drop_tables(fourier);
        g_free(fourier);
    }
}

static bool make_tables(Fourier *fourier, size_t length, size_t count) {
    if (fourier->length != length) {
        drop_tables(fourier);
        *fourier = (Fourier){length, gsl_fft_complex_wavetable_alloc(count),
                             gsl_fft_complex_workspace_alloc(count), g_new(double, 2 * count),
                             g_new(double, length + 2)};
        for (size_t k = 0; 2 * k <= length; k++) {
            fourier->turns[2 * k] = cos(2 * G_PI * (double)k / (double)length);
            fourier->turns[2 * k + 1] = -sin(2 * G_PI * (double)k / (double)length);
        }
    }
    return fourier->table != NULL && fourier->workspace != NULL;
}

/* Term k of the whole, from the transform of even values as real and odd ones as imaginary. */
static void join_halves(const Fourier *fourier, size_t k, double term[2]) {
    const size_t half = fourier->length / 2;
    const double *own = &fourier->terms[k < half ? 2 * k : 0];
    const double *mirror = &fourier->terms[2 * (half - k)];
    const double *turn = &fourier->turns[2 * k];
    const double odd[] = {own[1] + mirror[1], mirror[0] - own[0]};
    term[0] = (own[0] + mirror[0] + turn[0] * odd[0] - turn[1] * odd[1]) / 2;
    term[1] = (own[1] - mirror[1] + turn[0] * odd[1] + turn[1] * odd[0]) / 2;
}

/* Every week has the factor 7, for which only GSL's complex transform is quick. */
static bool transform(Fourier *fourier, double *series, size_t length) {
    const bool is_even = length % 2 == 0;
    const size_t count = is_even ? length / 2 : length;
    if (!make_tables(fourier, length, count)) {
        return false;
    }
    double *terms = fourier->terms;
    for (size_t i = 0; i < count; i++) {
        terms[2 * i] = series[is_even ? 2 * i : i];
        terms[2 * i + 1] = is_even ? series[2 * i + 1] : 0;
    }
    if (gsl_fft_complex_forward(terms, 1, count, fourier->table, fourier->workspace) !=
        GSL_SUCCESS) {
        return false;
    }
    series[0] = terms[0] + terms[1];
    for (size_t k = 1; 2 * k <= length; k++) {
        double term[2];
        if (is_even) {
            join_halves(fourier, k, term);
        } else {
            memcpy(term, &terms[2 * k], sizeof term);
        }
        series[2 * k - 1] = term[0];
        if (2 * k < length) {
            series[2 * k] = term[1];
        }
    }
    return true;
}

bool spectrum_of(Fourier *fourier, double *series, size_t length, Spectrum *spectrum,
                 GError **error) {
    double sum = 0;
    double count = 0;
    for (size_t i = 0; i < length; i++) {
        sum += isnan(series[i]) ? 0 : series[i];
        count += !isnan(series[i]);
    }
    const double mean = sum / count;
    for (size_t i = 0; i < length; i++) {
        series[i] = isnan(series[i]) ? 0 : series[i] - mean;
    }
    *spectrum = (Spectrum){series, length};
    return transform(fourier, series, length) ||
           error_set(error, ERROR_NUMERIC, "the Fourier transform of %zu values failed", length);
}

static double real_part(Spectrum spectrum, size_t k) {
    return spectrum.terms[2 * k - 1];
}

static double imaginary_part(Spectrum spectrum, size_t k) {
    return 2 * k < spectrum.length ? spectrum.terms[2 * k] : 0;
}

static double power(Spectrum spectrum, size_t k) {
    return real_part(spectrum, k) * real_part(spectrum, k) +
           imaginary_part(spectrum, k) * imaginary_part(spectrum, k);
}

double spectrum_peak_p(Spectrum spectrum, size_t k, size_t comb, double floor) {
    double sum = 0;
    double count = 0;
    /* In pairs, so that a sloping spectrum errs toward no peak. Above the top they mirror. */
    for (size_t away = 1; away < k && count < 2 * NEIGHBOURS_A_SIDE; away++) {
        const bool has_upper = 2 * (k + away) < spectrum.length;
        if (away % comb != 0) {
            sum += power(spectrum, k - away) + (has_upper ? power(spectrum, k + away) : 0);
            count += has_upper ? 2 : 1;
        }
    }
    /* The top frequency has one degree of freedom; at half its power it is safely within two. */
    const double peak = power(spectrum, k) / (2 * k == spectrum.length ? 2 : 1);
    return peak <= floor || count == 0 ? 1 : pow(1 + peak / fmax(sum, floor), -count);
}

static bool is_prominent(Spectrum spectrum, size_t k) {
    double sum = 0;
    double count = 0;
    /* The next frequencies share the power of a period that lies between two. */
    for (size_t other = k > NEIGHBOURS_A_SIDE ? k - NEIGHBOURS_A_SIDE : 1;
         other <= MIN(k + NEIGHBOURS_A_SIDE, spectrum.length / 2); other++) {
        if (other + 1 < k || other > k + 1) {
            sum += power(spectrum, other);
            count++;
        }
    }
    return power(spectrum, k) * count > PROMINENCE * sum &&
           power(spectrum, k) > power(spectrum, k - 1);
}

/* Jacobsen's estimate: the real part of (X[k-1] - X[k+1]) / (2 X[k] - X[k-1] - X[k+1]). */
static double offset_of_peak(Spectrum spectrum, size_t k) {
    if (2 * (k + 1) > spectrum.length) {
        return 0;
    }
    double top[2];
    double bottom[2];
    for (int i = 0; i < 2; i++) {
        double (*const part)(Spectrum, size_t) = i == 0 ? real_part : imaginary_part;
        top[i] = part(spectrum, k - 1) - part(spectrum, k + 1);
        bottom[i] = 2 * part(spectrum, k) - part(spectrum, k - 1) - part(spectrum, k + 1);
    }
    const double offset =
        (top[0] * bottom[0] + top[1] * bottom[1]) / (bottom[0] * bottom[0] + bottom[1] * bottom[1]);
    return fabs(offset) >= LEAST_OFFSET && fabs(offset) <= 1 ? offset : 0;
}

double spectrum_dominant(Spectrum spectrum) {
    size_t strongest = SLOWEST_SEARCHED;
    for (size_t k = SLOWEST_SEARCHED; k <= spectrum.length / 2; k++) {
        strongest = power(spectrum, k) > power(spectrum, strongest) ? k : strongest;
    }
    /* A far weaker peak is a ripple on the drift, and not the strongest period. */
    double least = power(spectrum, strongest) / PROMINENCE;
    size_t chosen = strongest;
    for (size_t k = SLOWEST_SEARCHED; k <= spectrum.length / 2; k++) {
        if (power(spectrum, k) > least && is_prominent(spectrum, k)) {
            least = power(spectrum, k);
            chosen = k;
        }
    }
    return (double)chosen + offset_of_peak(spectrum, chosen);
}

void spectrum_add_points(Spectrum spectrum, double step_hours, int metric, size_t count,
                         GArray *points) {
    const size_t top = spectrum.length / 2;
    double total = 0;
    for (size_t k = 1; count > 0 && k <= top; k++) {
        total += power(spectrum, k);
    }
    for (size_t band = 1, k = SLOWEST_SEARCHED; band <= count && k <= top; band++) {
        size_t best = k;
        const double edge = pow((double)top, (double)band / (double)count) + 0.5;
        for (; k <= top && (double)k <= edge; k++) {
            best = power(spectrum, k) > power(spectrum, best) ? k : best;
        }
        if (best < k) {
            const PlotPoint point = {PLOT_SPECTRUM, metric,
                                     (double)spectrum.length * step_hours / (double)best,
                                     power(spectrum, best) / total};
            g_array_append_val(points, point);
        }
    }
}
