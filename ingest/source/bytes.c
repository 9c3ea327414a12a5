#include "ingest/source/bytes.h"

#include "ingest/limits.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <stdint.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHUNK_SIZE = 64 * 1024, MOST_IN_MEMORY = 1024 * 1024 };

struct Bytes {
    int descriptor;
    const char *memory;
    size_t size;     /* as it was on opening, so that every pass sees the same bytes */
    GString *held;   /* appended bytes, until there are enough for a temporary file */
    Bytes *whole;    /* of which these are a slice */
    size_t start;    /* there */
    GError *failure; /* of an append, after which no other may leave a gap */
    bool has_line_zero;
};

static bool fail(const char *action, GError **error) {
    return error_set(error, ERROR_INPUT, "can't %s: %s", action, g_strerror(errno));
}

static bool write_all(int descriptor, const char *data, size_t count, GError **error) {
    for (size_t done = 0; done < count;) {
        const ssize_t written = write(descriptor, data + done, count - done);
        if (written < 0) {
            return fail("copy it to the temporary folder, which TMPDIR sets", error);
        }
        done += (size_t)written;
    }
    return true;
}

static bool move_to_file(Bytes *bytes, GError **error) {
    g_autofree char *name = g_build_filename(g_get_tmp_dir(), "outscore-XXXXXX", NULL);
    bytes->descriptor = g_mkstemp(name);
    if (bytes->descriptor < 0 || g_unlink(name) != 0) {
        return fail("make a file in the temporary folder, which TMPDIR sets", error);
    }
    if (!write_all(bytes->descriptor, bytes->held->str, bytes->held->len, error)) {
        return false;
    }
    g_string_free(g_steal_pointer(&bytes->held), TRUE);
    bytes->memory = NULL;
    return true;
}

static bool store(Bytes *bytes, const char *data, size_t count, GError **error) {
    if (bytes->descriptor >= 0) {
        return write_all(bytes->descriptor, data, count, error);
    }
    bytes->held = bytes->held != NULL ? bytes->held : g_string_new(NULL);
    bytes->memory = g_string_append_len(bytes->held, data, (gssize)count)->str;
    return bytes->held->len <= MOST_IN_MEMORY || move_to_file(bytes, error);
}

bool bytes_append(Bytes *bytes, const char *data, size_t count, GError **error) {
    if ((uint64_t)bytes->size + count > (uint64_t)MOST_UNPACKED_GIB << 30) {
        return error_set(error, ERROR_INPUT,
                         "it is over the limit of %d GiB for packed or piped input; split it",
                         MOST_UNPACKED_GIB);
    }
    if (bytes->failure == NULL && store(bytes, data, count, &bytes->failure)) {
        bytes->size += count;
        return true;
    }
    g_propagate_error(error, g_error_copy(bytes->failure));
    return false;
}

static bool spool(int from, Bytes *bytes, GError **error) {
    char buffer[CHUNK_SIZE];
    for (ssize_t count = 0; (count = read(from, buffer, sizeof buffer)) != 0;) {
        if (count < 0) {
            return fail("read it", error);
        }
        if (!bytes_append(bytes, buffer, (size_t)count, error)) {
            return false;
        }
    }
    return true;
}

static bool open_file(const char *path, Bytes *bytes, GError **error) {
    struct stat status;
    bytes->descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (bytes->descriptor < 0 || fstat(bytes->descriptor, &status) != 0) {
        return fail("open it", error);
    }
    if (S_ISREG(status.st_mode)) {
        bytes->size = (size_t)status.st_size;
        return true;
    }
    const int pipe = bytes->descriptor;
    bytes->descriptor = -1;
    const bool ok = spool(pipe, bytes, error);
    (void)close(pipe);
    return ok;
}

Bytes *bytes_from_memory(const char *data, size_t size) {
    Bytes *bytes = g_new(Bytes, 1);
    *bytes = (Bytes){.descriptor = -1, .memory = data, .size = size};
    return bytes;
}

Bytes *bytes_slice(Bytes *whole, size_t start, size_t size) {
    Bytes *bytes = bytes_from_memory(NULL, size);
    bytes->whole = whole;
    bytes->start = start;
    return bytes;
}

Bytes *bytes_new(void) {
    return bytes_from_memory(NULL, 0);
}

size_t bytes_size(const Bytes *bytes) {
    return bytes->size;
}

void bytes_number_lines_from_zero(Bytes *bytes) {
    bytes->has_line_zero = true;
}

int bytes_first_line(const Bytes *bytes) {
    return bytes->has_line_zero ? 0 : 1;
}

Bytes *bytes_open(const char *path, GError **error) {
    g_autoptr(Bytes) bytes = bytes_new();
    const bool ok =
        strcmp(path, "-") == 0 ? spool(STDIN_FILENO, bytes, error) : open_file(path, bytes, error);
    return ok ? g_steal_pointer(&bytes) : NULL;
}

void bytes_free(Bytes *bytes) {
    if (bytes == NULL) {
        return;
    }
    if (bytes->descriptor >= 0) {
        (void)close(bytes->descriptor);
    }
    if (bytes->held != NULL) {
        g_string_free(bytes->held, TRUE);
    }
    g_clear_error(&bytes->failure);
    g_free(bytes);
}

bool bytes_read(Bytes *bytes, size_t offset, char *buffer, size_t size, size_t *count,
                GError **error) {
    *count = offset < bytes->size ? MIN(size, bytes->size - offset) : 0;
    if (bytes->whole != NULL) {
        return bytes_read(bytes->whole, bytes->start + offset, buffer, *count, count, error);
    }
    if (bytes->memory != NULL && *count > 0) {
        memcpy(buffer, bytes->memory + offset, *count);
        return true;
    }
    for (size_t done = 0; done < *count;) {
        const ssize_t got =
            pread(bytes->descriptor, buffer + done, *count - done, (off_t)(offset + done));
        if (got < 0) {
            return fail("read it", error);
        }
        if (got == 0) {
            return error_set(error, ERROR_INPUT, "it shrank while it was being read");
        }
        done += (size_t)got;
    }
    return true;
}

char *bytes_fingerprint(Bytes *bytes, size_t size, GError **error) {
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    const size_t offsets[] = {0, size - MIN(size, CHUNK_SIZE)};
    for (size_t i = 0; i < G_N_ELEMENTS(offsets); i++) {
        char buffer[CHUNK_SIZE];
        size_t count = 0;
        if (!bytes_read(bytes, offsets[i], buffer, MIN(size, sizeof buffer), &count, error)) {
            return NULL;
        }
        g_checksum_update(checksum, (const guchar *)buffer, (gssize)count);
    }
    return g_strdup_printf("%zu-%.32s", size, g_checksum_get_string(checksum));
}

const char *bytes_source_name(const char *path) {
    return strcmp(path, "-") == 0 ? "standard input" : path;
}
