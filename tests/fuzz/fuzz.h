/* What the fuzz targets share. Each fuzz_NAME.c starts from the inputs in seeds/NAME/. */
#pragma once

#include <glib.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The parsers of cells and of the config file are only ever given UTF-8. */
static inline char *fuzz_text(const uint8_t *data, size_t size) {
    return g_utf8_make_valid(size > 0 ? (const char *)data : "", (gssize)size);
}
