#include "ingest/source/container.h"
#include "ingest/source/unpack.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_autoptr(Bytes) bytes = bytes_from_memory((const char *)data, size);
    g_auto(Container) container = {0};
    if (!container_peek(bytes, &container, NULL) || container.form != FORM_ARCHIVE) {
        return 0;
    }
    g_autoptr(Bytes) plain = bytes_new();
    g_autoptr(GHashTable) members = unpack_members(container.bytes, container.exports, plain);
    guint count = 0;
    for (guint i = 0; i < container.exports->len; i++) {
        const char *name = g_ptr_array_index(container.exports, i);
        count += name != NULL;
        /* Each has a path of its own below the archive's. */
        g_assert(name == NULL ||
                 (name[0] != '\0' && name[0] != '/' && strstr(name, "/../") == NULL &&
                  !g_str_has_prefix(name, "../") && g_utf8_validate(name, -1, NULL)));
    }
    g_assert(count == g_hash_table_size(members));
    return 0;
}
