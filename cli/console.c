#include "cli/console.h"

#include "core/output.h"
#include "core/text.h"

#include <sys/stat.h>
#include <unistd.h>

enum { LINE_WIDTH = 100 };

void console_tell(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *printable = text_printable(message);
    /* There is nowhere left to report a failure of standard error. */
    (void)fprintf(stderr, "%s\n", printable);
}

void console_tell_notices(const Notices *notices) {
    for (guint i = 0; i < notices->len; i++) {
        const Notice *notice = notices_at(notices, i);
        console_tell("%s: %s", notice->severity == SEVERITY_NOTE ? "note" : "warning",
                     notice->message);
    }
}

bool console_is_shared(void) {
    struct stat out;
    struct stat err;
    return fstat(STDOUT_FILENO, &out) == 0 && fstat(STDERR_FILENO, &err) == 0 &&
           out.st_dev == err.st_dev && out.st_ino == err.st_ino;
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
    output_text(output, text);
    return output_finish(output, error);
}
