#include "ingest/source/unpack.h"

#include "ingest/limits.h"

#include <archive.h>
#include <archive_entry.h>
#include <stdio.h>
#include <zlib.h>

enum { CHUNK_SIZE = 64 * 1024, GZIP_ONLY = 16 };

static bool fail_damaged(const char *detail, GError **error) {
    return error_set(error, ERROR_INPUT,
                     "can't unpack it (%s), so it is damaged or cut short; fetch it again",
                     detail != NULL ? detail : "bad data");
}

bool unpack_check_growth(size_t packed_size, const Bytes *plain, GError **error) {
    return bytes_size(plain) / MOST_INFLATION <=
               packed_size + ((size_t)FREE_INFLATION_MIB << 20) / MOST_INFLATION ||
           error_set(error, ERROR_INPUT,
                     "it unpacks to over %d times its size, which is the limit; if it is a real "
                     "export, unpack it first or save it as CSV",
                     MOST_INFLATION);
}

typedef struct {
    z_stream stream;
    char in[CHUNK_SIZE];
    char out[CHUNK_SIZE];
} Inflater;

/* Files that were joined hold several gzip members, one after the other. */
static bool inflate_all(Inflater *inflater, Bytes *packed, Bytes *plain, GError **error) {
    z_stream *stream = &inflater->stream;
    int status = Z_OK;
    for (size_t offset = 0; status != Z_STREAM_END || offset < bytes_size(packed);) {
        size_t count = 0;
        if (!bytes_read(packed, offset, inflater->in, CHUNK_SIZE, &count, error)) {
            return false;
        }
        status = status == Z_STREAM_END ? inflateReset(stream) : status;
        stream->next_in = (Bytef *)inflater->in;
        stream->avail_in = (uInt)count;
        do {
            stream->next_out = (Bytef *)inflater->out;
            stream->avail_out = CHUNK_SIZE;
            status = status == Z_OK ? inflate(stream, Z_NO_FLUSH) : status;
            if (status != Z_OK && status != Z_STREAM_END) {
                return fail_damaged(status == Z_BUF_ERROR ? "it ends early" : stream->msg, error);
            }
            if (!bytes_append(plain, inflater->out, CHUNK_SIZE - stream->avail_out, error) ||
                !unpack_check_growth(offset + count, plain, error)) {
                return false;
            }
        } while (status == Z_OK && stream->avail_in > 0);
        offset += count - stream->avail_in;
    }
    return true;
}

Bytes *unpack_gzip(Bytes *packed, GError **error) {
    g_autoptr(Bytes) plain = bytes_new();
    g_autofree Inflater *inflater = g_new0(Inflater, 1);
    const bool ok = inflateInit2(&inflater->stream, MAX_WBITS + GZIP_ONLY) == Z_OK
                        ? inflate_all(inflater, packed, plain, error)
                        : error_set(error, ERROR_INPUT, "can't start zlib");
    (void)inflateEnd(&inflater->stream);
    return ok ? g_steal_pointer(&plain) : NULL;
}

typedef struct {
    struct archive *archive;
    Bytes *packed;
    size_t offset;
    size_t consumed;
    char buffer[CHUNK_SIZE];
} Reader;

static void reader_free(Reader *reader) {
    (void)archive_read_free(reader->archive);
    g_free(reader);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Reader, reader_free)

static la_ssize_t supply(struct archive *archive, void *data, const void **buffer) {
    Reader *reader = data;
    g_autoptr(GError) error = NULL;
    size_t count = 0;
    if (!bytes_read(reader->packed, reader->offset, reader->buffer, CHUNK_SIZE, &count, &error)) {
        archive_set_error(archive, -1, "%s", error->message);
        return ARCHIVE_FATAL;
    }
    reader->offset += count;
    reader->consumed += count;
    *buffer = reader->buffer;
    return (la_ssize_t)count;
}

static la_int64_t seek(G_GNUC_UNUSED struct archive *archive, void *data, la_int64_t offset,
                       int whence) {
    Reader *reader = data;
    const la_int64_t size = (la_int64_t)bytes_size(reader->packed);
    const la_int64_t base = whence == SEEK_SET   ? 0
                            : whence == SEEK_END ? size
                                                 : (la_int64_t)reader->offset;
    reader->offset = (size_t)(base + CLAMP(offset, -base, size - base));
    return (la_int64_t)reader->offset;
}

/* The seekable zip reader insists on the directory at the end, which a cut file lacks. */
static bool support(struct archive *archive, bool is_archive) {
    if (is_archive) {
        return archive_read_support_format_zip_seekable(archive) == ARCHIVE_OK &&
               archive_read_support_format_tar(archive) == ARCHIVE_OK &&
               archive_read_set_seek_callback(archive, seek) == ARCHIVE_OK;
    }
    return archive_read_support_filter_xz(archive) == ARCHIVE_OK &&
           archive_read_support_filter_zstd(archive) == ARCHIVE_OK &&
           archive_read_support_filter_bzip2(archive) == ARCHIVE_OK &&
           archive_read_support_format_raw(archive) == ARCHIVE_OK;
}

static Reader *reader_new(Bytes *packed, bool is_archive, GError **error) {
    g_autoptr(Reader) reader = g_new0(Reader, 1);
    reader->archive = archive_read_new();
    reader->packed = packed;
    const bool ok =
        (support(reader->archive, is_archive) &&
         archive_read_open(reader->archive, reader, NULL, supply, NULL) == ARCHIVE_OK) ||
        fail_damaged(archive_error_string(reader->archive), error);
    /* A stream that is too short to be recognised would be handed on as it is. */
    if (ok && !is_archive && archive_filter_code(reader->archive, 0) == ARCHIVE_FILTER_NONE) {
        (void)fail_damaged("it ends early", error);
        return NULL;
    }
    return ok ? g_steal_pointer(&reader) : NULL;
}

/* Sets `entry` to NULL at the end. A header's warning is of a name that the locale can't spell. */
static bool next_file(Reader *reader, struct archive_entry **entry, GError **error) {
    int status = ARCHIVE_OK;
    do {
        status = archive_read_next_header(reader->archive, entry);
    } while ((status == ARCHIVE_OK || status == ARCHIVE_WARN) &&
             archive_entry_filetype(*entry) != AE_IFREG);
    *entry = status == ARCHIVE_EOF ? NULL : *entry;
    return status == ARCHIVE_OK || status == ARCHIVE_WARN || status == ARCHIVE_EOF ||
           fail_damaged(archive_error_string(reader->archive), error);
}

static bool copy_file(Reader *reader, guint index, Bytes *plain, GError **error) {
    struct archive_entry *entry = NULL;
    for (guint i = 0; i <= index; i++) {
        if (!next_file(reader, &entry, error)) {
            return false;
        }
        if (entry == NULL) {
            return fail_damaged("it ends early", error);
        }
    }
    if (archive_entry_is_encrypted(entry)) {
        return error_set(error, ERROR_INPUT, "it needs a password; unpack it first");
    }
    char out[CHUNK_SIZE];
    /* A bad checksum is a mere warning to libarchive, but it too comes as a negative count. */
    for (la_ssize_t count = 0;
         (count = archive_read_data(reader->archive, out, sizeof out)) != 0;) {
        if (count < 0) {
            return fail_damaged(archive_error_string(reader->archive), error);
        }
        if (!bytes_append(plain, out, (size_t)count, error) ||
            !unpack_check_growth(MIN(reader->consumed, bytes_size(reader->packed)), plain, error)) {
            return false;
        }
    }
    return true;
}

static Bytes *extract(Bytes *packed, bool is_archive, guint index, GError **error) {
    g_autoptr(Reader) reader = reader_new(packed, is_archive, error);
    g_autoptr(Bytes) plain = bytes_new();
    return reader != NULL && copy_file(reader, index, plain, error) ? g_steal_pointer(&plain)
                                                                    : NULL;
}

Bytes *unpack_stream(Bytes *packed, GError **error) {
    return extract(packed, false, 0, error);
}

Bytes *unpack_member(Bytes *archive, guint index, GError **error) {
    return extract(archive, true, index, error);
}

GPtrArray *unpack_list(Bytes *archive, GError **error) {
    g_autoptr(Reader) reader = reader_new(archive, true, error);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (struct archive_entry *entry = NULL; reader != NULL && next_file(reader, &entry, error);) {
        if (entry == NULL) {
            return g_steal_pointer(&names);
        }
        if (names->len == MOST_MEMBERS) {
            g_set_error(error, OUTSCORE_ERROR, ERROR_INPUT,
                        "it holds over the limit of %d files; unpack it into a folder",
                        MOST_MEMBERS);
            break;
        }
        const char *name = archive_entry_pathname(entry);
        g_ptr_array_add(names, g_strndup(name != NULL ? name : "unnamed", 256));
    }
    return NULL;
}
