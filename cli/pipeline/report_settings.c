#include "cli/pipeline/report_settings.h"

#include "cli/options/values.h"
#include "core/number.h"
#include "core/service_hours.h"
#include "core/stamp.h"
#include "core/text.h"

#include <string.h>

static void clear_price(gpointer price) {
    g_free(((Price *)price)->metric);
}

static bool read_price(const Option *option, GArray *prices, GError **error) {
    const char *equals = strrchr(option->text, '=');
    g_autofree char *amount = g_strstrip(g_strdup(equals != NULL ? equals + 1 : ""));
    Price price = {0};
    if (equals == NULL || !number_parse(amount, DECIMAL_UNKNOWN, &price.amount) ||
        price.amount < 0) {
        return value_refuse(option, "METRIC=AMOUNT, as in traffic_gb=0.45", error);
    }
    g_autofree char *name = g_strndup(option->text, (size_t)(equals - option->text));
    price.metric = text_slug(name);
    g_array_append_val(prices, price);
    return true;
}

static bool read_service_hours(const Option *option, ContractTerms *terms, GError **error) {
    g_autoptr(SpanSet) week = span_set_new();
    if (!service_hours_parse(option->text, week)) {
        return value_refuse(option, SERVICE_HOURS_FORM, error);
    }
    g_autofree char *earlier = terms->service_hours;
    g_autofree char *text = g_strstrip(text_plain_spaces(option->text));
    terms->service_hours =
        earlier == NULL
            ? g_steal_pointer(&text)
            : g_strconcat(earlier, g_str_has_suffix(earlier, ";") ? " " : "; ", text, NULL);
    return true;
}

static bool read_holiday(const Option *option, GArray *holidays, GError **error) {
    Stamp stamp;
    if (stamp_parse(option->text, DATE_ORDER_UNKNOWN, &stamp) != STAMP_OK || stamp.needs_order ||
        stamp.has_clock) {
        return value_refuse(option, "a date such as 2025-12-25", error);
    }
    g_array_append_val(holidays, stamp.wall);
    return true;
}

static bool read_terms(const Options *options, ContractTerms *terms, GError **error) {
    terms->holidays = g_array_new(FALSE, FALSE, sizeof(WallTime));
    double seconds = 0;
    bool ok = value_duration(options, "min-outage", &seconds, error);
    terms->min_outage = llround(fmin(seconds, 1000 * YEAR));
    for (guint i = 0; ok && i < options->len; i++) {
        const Option *option = options_at(options, i);
        ok = (!option_is(option, "service-hours") || read_service_hours(option, terms, error)) &&
             (!option_is(option, "holiday") || read_holiday(option, terms->holidays, error));
    }
    return ok;
}

bool report_settings_read(const Options *options, ReportSettings *settings, GError **error) {
    *settings = (ReportSettings){.title = options_text(options, "title", "Service loss report"),
                                 .target = NAN,
                                 .prices = g_array_new(FALSE, FALSE, sizeof(Price)),
                                 .currency = options_text(options, "currency", "")};
    g_array_set_clear_func(settings->prices, clear_price);
    int64_t threads = 0;
    bool is_strict = false;
    bool ok = value_percent(options, "target", &settings->target, error) &&
              value_count(options, "threads", 1, 64, &threads, error) &&
              value_flag(options, "fail-below-target", &is_strict, error) &&
              read_terms(options, &settings->terms, error);
    settings->threads = (guint)threads;
    /* 0.999 is surely meant as 99.9%, and as written it would always be met. */
    if (ok && settings->target > 0 && settings->target <= 0.01) {
        return value_refuse(options_find(options, "target"), "a percentage such as 99.9", error);
    }
    for (guint i = 0; ok && i < options->len; i++) {
        ok = !option_is(options_at(options, i), "price") ||
             read_price(options_at(options, i), settings->prices, error);
    }
    return ok;
}

void report_settings_clear(ReportSettings *settings) {
    g_clear_pointer(&settings->prices, g_array_unref);
    g_clear_pointer(&settings->terms.holidays, g_array_unref);
    g_clear_pointer(&settings->terms.service_hours, g_free);
}
