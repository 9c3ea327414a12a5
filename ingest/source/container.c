#include "ingest/source/container.h"

#include "core/text.h"
#include "ingest/limits.h"
#include "ingest/source/folder.h"
#include "ingest/source/unpack.h"

#include <string.h>

enum { PEEK_SIZE = 64 * 1024 };

typedef enum {
    PACKING_GZIP,
    PACKING_STREAM,
    PACKING_ARCHIVE,
    PACKING_XLS,
    PACKING_FOREIGN
} Packing;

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
    {0, "\xd0\xcf\x11\xe0", 4, PACKING_XLS, "xls"},
    {0, "\x09\x08", 2, PACKING_XLS, "xls"},
    {0, "\x09\x04\x06\0", 4, PACKING_FOREIGN, "a workbook of Excel 4"},
    {0, "\x09\x02\x06\0", 4, PACKING_FOREIGN, "a workbook of Excel 3"},
    {0, "\x09\0\x04\0", 4, PACKING_FOREIGN, "a workbook of Excel 2"},
    {0, "7z\xbc\xaf", 4, PACKING_FOREIGN, "a 7z archive"},
    {0, "Rar!\x1a", 5, PACKING_FOREIGN, "a RAR archive"},
    {0, "%PDF-", 5, PACKING_FOREIGN, "a PDF"},
    {0, "<?xml", 5, PACKING_FOREIGN, "XML"},
    {0, "<!DOCTYPE", 9, PACKING_FOREIGN, "a web page, perhaps one that asks to log in"},
    {0, "<table", 6, PACKING_FOREIGN, "a web page"},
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

/* A path that stays below the archive's own, and that `taken` does not hold yet. */
static char *name_export(const char *member, GHashTable *taken) {
    g_autofree char *printable = text_printable(member);
    g_autofree char *rooted = g_strconcat("./", printable, NULL);
    g_autofree char *path = g_canonicalize_filename(rooted, "/");
    char *name = g_strdup(path + 1);
    for (guint copy = g_hash_table_size(taken); g_hash_table_contains(taken, name); copy++) {
        g_free(name);
        name = g_strdup_printf("%u%s", copy, path);
    }
    g_hash_table_add(taken, name);
    return name;
}

static bool is_in_hidden_folder(const char *name) {
    return name[0] == '.' || strstr(name, "/.") != NULL;
}

/* Returns their count, and sets `last` to the place of one. */
static guint find_exports(const GPtrArray *members, bool takes_hidden, GPtrArray *exports,
                          guint *last) {
    g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
    g_ptr_array_set_size(exports, 0);
    for (guint i = 0; i < members->len; i++) {
        const char *member = g_ptr_array_index(members, i);
        g_autofree char *base = g_path_get_basename(member);
        char *name = ingest_passes_over(base) || base[0] == '/' ? NULL : name_export(member, taken);
        if (name != NULL && !takes_hidden && is_in_hidden_folder(name)) {
            g_hash_table_remove(taken, name);
            g_clear_pointer(&name, g_free);
        }
        *last = name != NULL ? i : *last;
        g_ptr_array_add(exports, name);
    }
    return g_hash_table_size(taken);
}

/* Sets the container's form, or else `index` to the place of the one export. */
static bool look_into_archive(Container *container, guint *index, GError **error) {
    g_autoptr(GPtrArray) members = unpack_list(container->bytes, error);
    if (members == NULL) {
        return false;
    }
    if (holds(members, "xl/workbook.bin") || holds(members, "content.xml")) {
        return refuse_foreign("an xlsb or OpenDocument workbook", error);
    }
    if (holds(members, "xl/workbook.xml") || holds(members, "_rels/.rels")) {
        container->form = FORM_XLSX;
        return true;
    }
    g_autoptr(GPtrArray) exports = g_ptr_array_new_with_free_func(g_free);
    guint count = find_exports(members, false, exports, index);
    count = count > 0 ? count : find_exports(members, true, exports, index);
    if (count > 1) {
        container->form = FORM_ARCHIVE;
        container->exports = g_steal_pointer(&exports);
    }
    return count > 0 || error_set(error, ERROR_INPUT, "the archive holds no export");
}

static Bytes *unpack(Bytes *packed, Packing packing, guint index, size_t enough, GError **error) {
    if (packing == PACKING_ARCHIVE) {
        return unpack_member(packed, index, enough, error);
    }
    return packing == PACKING_GZIP ? unpack_gzip(packed, enough, error)
                                   : unpack_stream(packed, enough, error);
}

static bool peel(Container *container, const Signature *signature, size_t enough, GError **error) {
    guint index = 0;
    if (signature->packing == PACKING_FOREIGN) {
        return refuse_foreign(signature->name, error);
    }
    if (signature->packing == PACKING_ARCHIVE && !look_into_archive(container, &index, error)) {
        return false;
    }
    if (container->form != FORM_TEXT) {
        return true;
    }
    g_autoptr(Bytes) inner = unpack(container->bytes, signature->packing, index, enough, error);
    const Signature *next = NULL;
    if (inner == NULL || !identify(inner, &next, error)) {
        return false;
    }
    if (next != NULL && bytes_size(inner) >= enough) {
        return peel(container, signature, UNPACK_WHOLE, error);
    }
    bytes_free(container->unpacked);
    container->bytes = container->unpacked = g_steal_pointer(&inner);
    g_string_append_printf(container->packings, "%s, ", signature->name);
    return true;
}

static bool open_with(Bytes *file, size_t enough, Container *container, GError **error) {
    *container = (Container){.bytes = file, .packings = g_string_new(NULL)};
    for (int depth = 0; container->form == FORM_TEXT; depth++) {
        const Signature *signature = NULL;
        if (!identify(container->bytes, &signature, error)) {
            return false;
        }
        if (signature == NULL) {
            break;
        }
        if (signature->packing == PACKING_XLS) {
            container->form = FORM_XLS;
            break;
        }
        if (depth == DEEPEST_PACKING) {
            return error_set(error, ERROR_INPUT,
                             "it is packed over the limit of %d times; unpack it first", depth);
        }
        if (!peel(container, signature, enough, error)) {
            return false;
        }
    }
    return true;
}

bool container_open(Bytes *file, Container *container, GError **error) {
    return open_with(file, UNPACK_WHOLE, container, error) &&
           (container->form != FORM_ARCHIVE ||
            error_set(error, ERROR_INPUT,
                      "it lies beyond the limit of %d archives within each other; unpack it first",
                      DEEPEST_ARCHIVE));
}

bool container_peek(Bytes *file, Container *container, GError **error) {
    return open_with(file, PEEK_SIZE, container, error);
}

void container_clear(Container *container) {
    g_clear_pointer(&container->unpacked, bytes_free);
    g_clear_pointer(&container->exports, g_ptr_array_unref);
    if (container->packings != NULL) {
        g_string_free(g_steal_pointer(&container->packings), TRUE);
    }
}
