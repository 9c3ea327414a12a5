#include "ingest/source/source_file.h"

#include "ingest/source/container.h"
#include "ingest/source/unpack.h"

#include <string.h>

struct SourceFile {
    char *path;
    char *name;
    SourceFile *archive; /* NULL unless it is a member */
    Bytes *bytes;
    GError *failure; /* of opening it, which can't be tried again on a pipe */

    /* Of an archive of several. */
    Container container;
    GHashTable *members; /* of UnpackedMember, by name */
    Bytes *unpacked;
};

SourceFile *source_file_new(const char *path) {
    const bool is_descriptor = strcmp(path, "/dev/stdin") == 0 ||
                               g_str_has_prefix(path, "/dev/fd/") ||
                               g_str_has_prefix(path, "/proc/self/fd/");
    SourceFile *file = g_new(SourceFile, 1);
    *file = (SourceFile){.path = g_strdup(is_descriptor ? "-" : path), .name = g_strdup(path)};
    return file;
}

SourceFile *source_file_member(SourceFile *archive, const char *name) {
    SourceFile *file = g_new(SourceFile, 1);
    *file = (SourceFile){.path = g_strjoin("/", archive->path, name, NULL),
                         .name = g_strjoin("/", source_file_name(archive), name, NULL),
                         .archive = archive};
    return file;
}

void source_file_free(SourceFile *file) {
    g_clear_pointer(&file->members, g_hash_table_unref);
    bytes_free(file->unpacked);
    container_clear(&file->container);
    bytes_free(file->bytes);
    g_clear_error(&file->failure);
    g_free(file->path);
    g_free(file->name);
    g_free(file);
}

const char *source_file_path(const SourceFile *file) {
    return file->path;
}

const char *source_file_name(const SourceFile *file) {
    return bytes_source_name(file->name);
}

bool source_file_is_member(const SourceFile *file) {
    return file->archive != NULL;
}

static bool open_container(SourceFile *file, GError **error) {
    if (file->container.exports != NULL) {
        return true;
    }
    container_clear(&file->container);
    Bytes *bytes = source_file_bytes(file, error);
    return bytes != NULL && container_peek(bytes, &file->container, error);
}

static int compare_names(gconstpointer left, gconstpointer right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

void source_file_list(SourceFile *file, GPtrArray *names) {
    /* Whatever is wrong with it shows when it is loaded. */
    const GPtrArray *exports = open_container(file, NULL) ? file->container.exports : NULL;
    for (guint i = 0; exports != NULL && i < exports->len; i++) {
        if (g_ptr_array_index(exports, i) != NULL) {
            g_ptr_array_add(names, g_strdup(g_ptr_array_index(exports, i)));
        }
    }
    g_ptr_array_sort(names, compare_names);
    if (exports == NULL) {
        container_clear(&file->container);
    }
}

static Bytes *open_member(SourceFile *archive, const char *name, GError **error) {
    if (!open_container(archive, error)) {
        return NULL;
    }
    if (archive->members == NULL && archive->container.exports != NULL) {
        archive->unpacked = bytes_new();
        archive->members =
            unpack_members(archive->container.bytes, archive->container.exports, archive->unpacked);
    }
    const UnpackedMember *member =
        archive->members != NULL ? g_hash_table_lookup(archive->members, name) : NULL;
    if (member == NULL || member->failure != NULL) {
        g_set_error_literal(error, OUTSCORE_ERROR, ERROR_INPUT,
                            member != NULL ? member->failure->message
                                           : "its archive changed while it was being read");
        return NULL;
    }
    return bytes_slice(archive->unpacked, member->offset, member->size);
}

Bytes *source_file_bytes(SourceFile *file, GError **error) {
    if (file->bytes == NULL && file->failure == NULL) {
        file->bytes = file->archive == NULL
                          ? bytes_open(file->name, &file->failure)
                          : open_member(file->archive, file->path + strlen(file->archive->path) + 1,
                                        &file->failure);
    }
    if (file->failure != NULL) {
        g_propagate_error(error, g_error_copy(file->failure));
    }
    return file->bytes;
}
