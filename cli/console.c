#include "cli/console.h"

#include "core/output.h"
#include "core/text.h"

#include <sys/stat.h>
#include <unistd.h>

enum { LINE_WIDTH = 100, PROGRESS_MICROSECONDS = 200000, LONGEST_PROGRESS = 60 };

static struct {
    bool is_quiet;
    bool shows_progress;
    gint64 next_progress; /* 0 until some work reports */
} console;

/* There is nowhere left to report a failure of standard error, so its results go unchecked. */
static void clear_progress(void) {
    if (console.shows_progress) {
        (void)fputs("\r\033[K", stderr);
    }
    console.shows_progress = false;
}

void console_be_quiet(void) {
    console.is_quiet = true;
}

void console_progress(const char *what, double share) {
    const gint64 now = g_get_monotonic_time();
    if (now < console.next_progress) {
        return;
    }
    if (console.next_progress != 0 && !console.is_quiet && isatty(STDERR_FILENO)) {
        g_autofree char *printable = text_printable(what);
        g_autofree char *shown = text_shorten(printable, LONGEST_PROGRESS);
        (void)fprintf(stderr, "\r\033[K%s: %.0f%%", shown, 100 * share);
        console.shows_progress = true;
    }
    console.next_progress = now + PROGRESS_MICROSECONDS;
}

static void tell(const char *format, va_list arguments) G_GNUC_PRINTF(1, 0);

static void tell(const char *format, va_list arguments) {
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    g_autofree char *printable = text_printable(message);
    clear_progress();
    (void)fprintf(stderr, "%s\n", printable);
}

void console_tell(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    tell(format, arguments);
    va_end(arguments);
}

void console_inform(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (!console.is_quiet) {
        tell(format, arguments);
    }
    va_end(arguments);
}

void console_tell_notices(const Notices *notices) {
    for (guint i = 0; i < notices->len; i++) {
        const Notice *notice = notices_at(notices, i);
        if (notice->severity == SEVERITY_NOTE) {
            console_inform("note: %s", notice->message);
        } else {
            console_tell("warning: %s", notice->message);
        }
    }
}

bool console_is_shared(void) {
    struct stat out;
    struct stat err;
    return !console.is_quiet && fstat(STDOUT_FILENO, &out) == 0 &&
           fstat(STDERR_FILENO, &err) == 0 && out.st_dev == err.st_dev && out.st_ino == err.st_ino;
}

void console_wrap(GString *out, const char *text, int first_column, int indent) {
    g_autofree char *printable = text_printable(text);
    g_auto(GStrv) words = g_strsplit(printable, " ", 0);
    int column = first_column;
    for (guint i = 0; words[i] != NULL; i++) {
        if (i > 0 && column + 1 + text_width(words[i]) > LINE_WIDTH) {
            g_string_append_printf(out, "\n%*s", indent, "");
            column = indent;
        } else if (i > 0) {
            g_string_append_c(out, ' ');
            column++;
        }
        g_string_append(out, words[i]);
        column += text_width(words[i]);
    }
    g_string_append_c(out, '\n');
}

bool console_print(const char *text, GError **error) {
    g_autoptr(Output) output = output_to_stream(stdout, "standard output");
    clear_progress();
    output_text(output, console.is_quiet ? "" : text);
    /* Whoever closed the pipe has read all that they want. */
    return (!output_flush(output, NULL) && output_is_unread(output)) ||
           output_finish(output, error);
}
