#include "core/notice.h"

#include "core/number.h"
#include "core/text.h"

enum { TALLY_EXAMPLES = 3, LONGEST_EXAMPLE = 48 };

static const char *const SEVERITY_NAMES[] = {"note", "warning", "serious"};

static void notice_free(gpointer data) {
    Notice *notice = data;
    g_free(notice->code);
    g_free(notice->message);
    g_free(notice);
}

Notices *notices_new(void) {
    return g_ptr_array_new_with_free_func(notice_free);
}

void notices_add(Notices *notices, Severity severity, const char *code, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    Notice *notice = g_new(Notice, 1);
    *notice = (Notice){severity, g_strdup(code), g_utf8_make_valid(message, -1)};
    g_ptr_array_add(notices, notice);
}

const char *severity_name(Severity severity) {
    return SEVERITY_NAMES[severity];
}

Severity severity_from_name(const char *name) {
    Severity severity = SEVERITY_NOTE;
    while (severity < SEVERITY_SERIOUS && g_strcmp0(name, SEVERITY_NAMES[severity]) != 0) {
        severity++;
    }
    return severity;
}

void tally_add(Tally *tally, const char *name) {
    if (++tally->count > TALLY_EXAMPLES + 1) {
        return;
    }
    g_autofree char *example =
        text_shorten(tally->count > TALLY_EXAMPLES ? "..." : name, LONGEST_EXAMPLE);
    g_strlcat(tally->examples, tally->count > 1 ? ", " : "", sizeof tally->examples);
    g_strlcat(tally->examples, example, sizeof tally->examples);
}

char *tally_describe(const Tally *tally, const char *one, const char *many) {
    return g_strdup_printf("%s %s (%s)", number_count(tally->count).text,
                           text_plural(tally->count, one, many), tally->examples);
}
