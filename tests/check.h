/* cmocka, with the headers that it needs before it, and a few checks of our own. */
#pragma once

// clang-format off
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <cmocka.h>
// clang-format on

#include <glib.h>
#include <math.h>
#include <string.h>

#define TEST(name) static void name(G_GNUC_UNUSED void **state)

/* Says which case of a table failed. */
#define assert_case(condition, name)                                                               \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fail_msg("%s fails for '%s'", #condition, name);                                       \
        }                                                                                          \
    } while (0)

#define assert_within(actual, low, high)                                                           \
    do {                                                                                           \
        const double checked = (actual);                                                           \
        if (!(checked >= (low) && checked <= (high))) {                                            \
            fail_msg("%s is %.15g, outside %.15g to %.15g", #actual, checked, (double)(low),       \
                     (double)(high));                                                              \
        }                                                                                          \
    } while (0)

#define assert_close(actual, expected, tolerance)                                                  \
    assert_within(actual, (expected) - (tolerance)*fabs((double)(expected)),                       \
                  (expected) + (tolerance)*fabs((double)(expected)))
