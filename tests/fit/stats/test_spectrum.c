#include "fit/stats/spectrum.h"
#include "tests/check.h"

static void assert_term(Spectrum spectrum, const double *series, size_t k) {
    double real = 0;
    double imaginary = 0;
    for (size_t i = 0; i < spectrum.length; i++) {
        const double angle = 2 * G_PI * (double)(k * i) / (double)spectrum.length;
        real += series[i] * cos(angle);
        imaginary -= series[i] * sin(angle);
    }
    assert_within(spectrum.terms[2 * k - 1], real - 1e-9, real + 1e-9);
    if (2 * k < spectrum.length) {
        assert_within(spectrum.terms[2 * k], imaginary - 1e-9, imaginary + 1e-9);
    }
}

TEST(the_transform_agrees_with_its_definition) {
    static const size_t LENGTHS[] = {2, 12, 14, 21, 21, 168, 91, 336};
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(Fourier) fourier = fourier_new();
    for (size_t i = 0; i < G_N_ELEMENTS(LENGTHS); i++) {
        const size_t length = LENGTHS[i];
        g_autofree double *series = g_new0(double, length);
        for (size_t k = 0; k < length; k++) {
            series[k] = g_rand_double(random);
        }
        g_autofree double *terms = g_memdup2(series, length * sizeof *series);
        Spectrum spectrum;
        assert_true(spectrum_of(fourier, terms, length, &spectrum, NULL));
        for (size_t k = 1; 2 * k <= length; k++) {
            assert_term(spectrum, series, k);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_transform_agrees_with_its_definition),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
