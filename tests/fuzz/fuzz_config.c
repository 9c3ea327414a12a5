#include "cli/pipeline/config.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_autofree char *text = fuzz_text(data, size);
    g_auto(Config) config = config_new();
    g_autoptr(GError) error = NULL;
    const bool ok = config_parse(text, "folder/outscore.ini", &config, &error);
    g_assert(ok ? error == NULL : error_is(error, ERROR_USAGE));
    return 0;
}
