#include "ingest/source/container.h"

#include "core/notice.h"
#include "ingest/limits.h"
#include "ingest/source/folder.h"
#include "ingest/source/unpack.h"

#include <string.h>

typedef enum { PACKING_GZIP, PACKING_STREAM, PACKING_ARCHIVE, PACKING_FOREIGN } Packing;

typedef struct {
    size_t offset;
    const char *magic;
    size_t length;
    Packing packing;
    const char *name;
} Signature;

static const Signature SIGNATURES[] = {
    {0, "\x1f\x8b", 2, PACKING_GZIP, "gzip"},
    {0, "\3757zXZ", 5, PACKING_STREAM, "xz"},
    {0, "\x28\xb5\x2f\xfd", 4, PACKING_STREAM, "zstd"},
    {0, "\x50\x2a\x4d\x18", 4, PACKING_STREAM, "zstd"},
    {4, "1AY&SY", 6, PACKING_STREAM, "bzip2"},
    {0, "PK\3\4", 4, PACKING_ARCHIVE, "zip"},
    {0, "PK\5\6", 4, PACKING_ARCHIVE, "zip"},
    {257, "ustar\0", 6, PACKING_ARCHIVE, "tar"},
    {257, "ustar  \0", 8, PACKING_ARCHIVE, "tar"},
    {0, "\xd0\xcf\x11\xe0", 4, PACKING_FOREIGN, "an old .xls workbook, or one with a password"},
    {0, "7z\xbc\xaf", 4, PACKING_FOREIGN, "a 7z archive"},
    {0, "Rar!\x1a", 5, PACKING_FOREIGN, "a RAR archive"},
    {0, "%PDF-", 5, PACKING_FOREIGN, "a PDF"},
    {0, "<?xml", 5, PACKING_FOREIGN, "XML"},
    {0, "<!DOCTYPE", 9, PACKING_FOREIGN, "a web page, perhaps one that asks to log in"},
    {0, "<html", 5, PACKING_FOREIGN, "a web page, perhaps one that asks to log in"},
};

static bool identify(Bytes *bytes, const Signature **found, GError **error) {
    char head[512];
    size_t length = 0;
    if (!bytes_read(bytes, 0, head, sizeof head, &length, error)) {
        return false;
    }
    *found = NULL;
    for (size_t i = 0; *found == NULL && i < G_N_ELEMENTS(SIGNATURES); i++) {
        const Signature *signature = &SIGNATURES[i];
        if (length >= signature->offset + signature->length &&
            memcmp(head + signature->offset, signature->magic, signature->length) == 0) {
            *found = signature;
        }
    }
    return true;
}

static bool refuse_foreign(const char *what, GError **error) {
    return error_set(error, ERROR_INPUT, "it is %s; save the table as CSV or xlsx", what);
}

static bool holds(GPtrArray *names, const char *name) {
    return g_ptr_array_find_with_equal_func(names, name, g_str_equal, NULL);
}

static bool find_only_export(const GPtrArray *names, guint *index, GError **error) {
    Tally exports = {0};
    for (guint i = 0; i < names->len; i++) {
        g_autofree char *name = g_path_get_basename(g_ptr_array_index(names, i));
        if (!ingest_passes_over(name)) {
            tally_add(&exports, name);
            *index = i;
        }
    }
    if (exports.count == 0) {
        return error_set(error, ERROR_INPUT, "the archive holds no export");
    }
    g_autofree char *files = tally_describe(&exports, "file", "files");
    return exports.count == 1 ||
           error_set(error, ERROR_INPUT,
                     "the archive holds %s; unpack it into a folder, and name that", files);
}

/* Leaves `inner` NULL where the archive is a workbook. */
static bool open_archive(Container *container, Bytes **inner, GError **error) {
    g_autoptr(GPtrArray) names = unpack_list(container->bytes, error);
    guint index = 0;
    if (names == NULL) {
        return false;
    }
    if (holds(names, "xl/workbook.bin") || holds(names, "content.xml")) {
        return refuse_foreign("an xlsb or OpenDocument workbook", error);
    }
    container->is_workbook = holds(names, "xl/workbook.xml");
    return container->is_workbook ||
           (find_only_export(names, &index, error) &&
            (*inner = unpack_member(container->bytes, index, error)) != NULL);
}

static bool peel(Container *container, const Signature *signature, GError **error) {
    Bytes *inner = NULL;
    bool ok = false;
    if (signature->packing == PACKING_FOREIGN) {
        ok = refuse_foreign(signature->name, error);
    } else if (signature->packing == PACKING_ARCHIVE) {
        ok = open_archive(container, &inner, error);
    } else {
        inner = signature->packing == PACKING_GZIP ? unpack_gzip(container->bytes, error)
                                                   : unpack_stream(container->bytes, error);
        ok = inner != NULL;
    }
    if (inner != NULL) {
        bytes_free(container->unpacked);
        container->bytes = container->unpacked = inner;
        g_string_append_printf(container->packings, "%s, ", signature->name);
    }
    return ok;
}

bool container_open(Bytes *file, Container *container, GError **error) {
    *container = (Container){.bytes = file, .packings = g_string_new(NULL)};
    for (int depth = 0; !container->is_workbook; depth++) {
        const Signature *signature = NULL;
        if (!identify(container->bytes, &signature, error)) {
            return false;
        }
        if (signature == NULL) {
            break;
        }
        if (depth == DEEPEST_PACKING) {
            return error_set(error, ERROR_INPUT,
                             "it is packed over the limit of %d times; unpack it first", depth);
        }
        if (!peel(container, signature, error)) {
            return false;
        }
    }
    return true;
}

void container_clear(Container *container) {
    g_clear_pointer(&container->unpacked, bytes_free);
    if (container->packings != NULL) {
        g_string_free(g_steal_pointer(&container->packings), TRUE);
    }
}
