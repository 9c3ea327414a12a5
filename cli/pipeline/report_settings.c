#include "cli/pipeline/report_settings.h"

#include "cli/options/values.h"
#include "core/number.h"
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
              value_flag(options, "fail-below-target", &is_strict, error);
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
}
