#include "ingest/source/unpack.h"

#include "ingest/limits.h"

#include <archive.h>
#include <archive_entry.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>
#include <zlib.h>

enum { CHUNK_SIZE = 64 * 1024, GZIP_ONLY = 16, LONGEST_NAME = 1024 };

static bool fail_damaged(const char *detail, GError **error) {
    /* As libarchive tells of Deflate64, and of zstd's --long. */
    if (detail != NULL &&
        (strstr(detail, "compression method") != NULL || strstr(detail, "much memory") != NULL)) {
        return error_set(error, ERROR_INPUT,
                         "can't unpack it (%s); unpack it first with the program that packed it",
                         detail);
    }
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

static bool are_zeros(const char *bytes, size_t count) {
    return count > 0 && bytes[0] == 0 && memcmp(bytes, bytes + 1, count - 1) == 0;
}

/* Files that were joined hold several gzip members, and a transfer in blocks may add zeros. */
static bool inflate_all(Inflater *inflater, Bytes *packed, size_t enough, Bytes *plain,
                        GError **error) {
    z_stream *stream = &inflater->stream;
    int status = Z_OK;
    for (size_t offset = 0; status != Z_STREAM_END || offset < bytes_size(packed);) {
        size_t count = 0;
        if (!bytes_read(packed, offset, inflater->in, CHUNK_SIZE, &count, error)) {
            return false;
        }
        if (status == Z_STREAM_END && are_zeros(inflater->in, count)) {
            offset += count;
            continue;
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
            if (bytes_size(plain) >= enough) {
                return true;
            }
        } while (status == Z_OK && stream->avail_in > 0);
        offset += count - stream->avail_in;
    }
    return true;
}

Bytes *unpack_gzip(Bytes *packed, size_t enough, GError **error) {
    g_autoptr(Bytes) plain = bytes_new();
    g_autofree Inflater *inflater = g_new0(Inflater, 1);
    const bool ok = inflateInit2(&inflater->stream, MAX_WBITS + GZIP_ONLY) == Z_OK
                        ? inflate_all(inflater, packed, enough, plain, error)
                        : error_set(error, ERROR_INPUT, "can't start zlib");
    (void)inflateEnd(&inflater->stream);
    return ok ? g_steal_pointer(&plain) : NULL;
}

typedef struct {
    struct archive *archive;
    Bytes *packed;
    size_t offset;
    size_t consumed;
    guint files;   /* whose headers were read */
    locale_t utf8; /* in the C locale, libarchive gives no name that has an accent */
    char buffer[CHUNK_SIZE];
} Reader;

static void reader_free(Reader *reader) {
    (void)archive_read_free(reader->archive);
    if (reader->utf8 != (locale_t)0) {
        freelocale(reader->utf8);
    }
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
    reader->utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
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

/* Sets `entry` to NULL at the end. A header's warning is of a name that is not valid text. */
static bool next_file(Reader *reader, struct archive_entry **entry, GError **error) {
    const locale_t before = uselocale(reader->utf8);
    int status = ARCHIVE_OK;
    do {
        status = archive_read_next_header(reader->archive, entry);
    } while ((status == ARCHIVE_OK || status == ARCHIVE_WARN) &&
             archive_entry_filetype(*entry) != AE_IFREG);
    (void)uselocale(before);
    reader->files++;
    *entry = status == ARCHIVE_EOF ? NULL : *entry;
    return status == ARCHIVE_OK || status == ARCHIVE_WARN || status == ARCHIVE_EOF ||
           fail_damaged(archive_error_string(reader->archive), error);
}

/* The reader must not have reached that file yet. */
static bool copy_file(Reader *reader, guint index, size_t enough, Bytes *plain, GError **error) {
    struct archive_entry *entry = NULL;
    do {
        if (!next_file(reader, &entry, error)) {
            return false;
        }
        if (entry == NULL) {
            return fail_damaged("it ends early", error);
        }
    } while (reader->files <= index);
    if (archive_entry_is_encrypted(entry)) {
        return error_set(error, ERROR_INPUT, "it needs a password; unpack it first");
    }
    char out[CHUNK_SIZE];
    /* A bad checksum is a mere warning to libarchive, but it too comes as a negative count. */
    for (la_ssize_t count = 0;
         bytes_size(plain) < enough &&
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

static Bytes *extract(Bytes *packed, bool is_archive, guint index, size_t enough, GError **error) {
    g_autoptr(Reader) reader = reader_new(packed, is_archive, error);
    g_autoptr(Bytes) plain = bytes_new();
    return reader != NULL && copy_file(reader, index, enough, plain, error)
               ? g_steal_pointer(&plain)
               : NULL;
}

Bytes *unpack_stream(Bytes *packed, size_t enough, GError **error) {
    return extract(packed, false, 0, enough, error);
}

Bytes *unpack_member(Bytes *archive, guint index, size_t enough, GError **error) {
    return extract(archive, true, index, enough, error);
}

static void member_free(gpointer member) {
    g_clear_error(&((UnpackedMember *)member)->failure);
    g_free(member);
}

GHashTable *unpack_members(Bytes *archive, const GPtrArray *names, Bytes *plain) {
    GHashTable *members = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, member_free);
    g_autoptr(Reader) reader = NULL;
    for (guint i = 0; i < names->len; i++) {
        if (g_ptr_array_index(names, i) == NULL) {
            continue;
        }
        UnpackedMember *member = g_new(UnpackedMember, 1);
        *member = (UnpackedMember){.offset = bytes_size(plain)};
        g_hash_table_insert(members, g_ptr_array_index(names, i), member);
        GError **error = &member->failure;
        if (reader == NULL && unpack_check_growth(bytes_size(archive), plain, error) &&
            (reader = reader_new(archive, true, error)) != NULL) {
            /* What was unpacked before counts against all of the archive. */
            reader->consumed = member->offset > 0 ? bytes_size(archive) : 0;
        }
        /* After a failure, libarchive may read no further. */
        if (reader != NULL && !copy_file(reader, i, UNPACK_WHOLE, plain, error)) {
            g_clear_pointer(&reader, reader_free);
        }
        member->size = bytes_size(plain) - member->offset;
    }
    return members;
}

/* A zip that does not mark its names as UTF-8 has them in the code page of DOS. */
static char *name_of(struct archive_entry *entry) {
    const char *raw = archive_entry_pathname(entry);
    raw = raw != NULL ? raw : "unnamed";
    g_autofree char *name = g_strndup(raw, MIN(strlen(raw), LONGEST_NAME));
    char *converted = g_utf8_validate(name, -1, NULL)
                          ? NULL
                          : g_convert(name, -1, "UTF-8", "CP850", NULL, NULL, NULL);
    return converted != NULL ? converted : g_utf8_make_valid(name, -1);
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
        g_ptr_array_add(names, name_of(entry));
    }
    return NULL;
}
