#include "core/output.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

struct Output {
    FILE *stream;
    char *name;
    char *draft; /* the temporary file; NULL for a stream, and once it is in place */
    int failure; /* an errno, or 0 */
    bool is_terminal;
};

static bool fail_to_write(const char *name, int cause, GError **error) {
    return error_set(error, ERROR_OUTPUT, "%s: can't write: %s", name, g_strerror(cause));
}

static void check(Output *output, bool has_succeeded) {
    if (!has_succeeded && output->failure == 0) {
        output->failure = errno != 0 ? errno : EIO;
    }
}

bool output_make_folder(const char *folder, GError **error) {
    if (g_mkdir_with_parents(folder, 0777) != 0) {
        return error_set(error, ERROR_OUTPUT,
                         "%s: can't make the folder: %s; choose another with --out", folder,
                         g_strerror(errno));
    }
    return true;
}

Output *output_to_stream(FILE *stream, const char *name) {
    Output *output = g_new0(Output, 1);
    output->stream = stream;
    output->name = g_strdup(name);
    output->is_terminal = isatty(fileno(stream));
    return output;
}

Output *output_to_file(const char *folder, const char *name, GError **error) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autofree char *draft = g_strdup_printf("%s/.outscore-draft.%s", folder, name);
    /* One of that name is ours, left by a run that was killed. */
    (void)g_unlink(draft);
    const int descriptor = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, "w");
    if (stream == NULL) {
        (void)fail_to_write(path, errno, error);
        if (descriptor >= 0) {
            (void)close(descriptor);
            (void)g_unlink(draft);
        }
        return NULL;
    }
    Output *output = output_to_stream(stream, path);
    output->draft = g_steal_pointer(&draft);
    return output;
}

const char *output_draft_path(const Output *output) {
    return output->draft;
}

void output_write(Output *output, const char *bytes, size_t length) {
    check(output, fwrite(bytes, 1, length, output->stream) == length);
}

void output_text(Output *output, const char *text) {
    output_write(output, text, strlen(text));
}

bool output_has_failed(const Output *output) {
    return output->failure != 0;
}

bool output_is_unread(const Output *output) {
    return output->failure == EPIPE;
}

bool output_is_terminal(const Output *output) {
    return output->is_terminal;
}

static bool report_failure(const Output *output, GError **error) {
    return output->failure == 0 || fail_to_write(output->name, output->failure, error);
}

bool output_flush(Output *output, GError **error) {
    check(output, fflush(output->stream) == 0);
    check(output, output->draft == NULL || fsync(fileno(output->stream)) == 0);
    return report_failure(output, error);
}

bool output_finish(Output *output, GError **error) {
    if (!output_flush(output, error)) {
        return false;
    }
    if (output->draft != NULL) {
        check(output, fclose(g_steal_pointer(&output->stream)) == 0 &&
                          g_rename(output->draft, output->name) == 0);
    }
    if (output->failure == 0) {
        g_clear_pointer(&output->draft, g_free);
    }
    return report_failure(output, error);
}

void output_free(Output *output) {
    if (output == NULL) {
        return;
    }
    if (output->draft != NULL) {
        if (output->stream != NULL) {
            (void)fclose(output->stream);
        }
        (void)g_unlink(output->draft);
    }
    g_free(output->draft);
    g_free(output->name);
    g_free(output);
}
