#include "model/blocks/structure.h"
#include "tests/fuzz/fuzz.h"

/* Whatever is accepted must be safe to build a diagram from. */
static void check(const Structure *structure) {
    g_assert(structure->parts->len > 0 && structure->parts->len <= STRUCTURE_MOST_COMPONENTS);
    g_assert(structure->gates->len > 0);
    for (guint i = 0; i < structure->gates->len; i++) {
        const Gate *gate = &g_array_index(structure->gates, Gate, i);
        if (gate->inputs == NULL) {
            g_assert(gate->part < structure->parts->len);
            continue;
        }
        g_assert(gate->need >= 1 && gate->need <= gate->inputs->len);
        for (guint k = 0; k < gate->inputs->len; k++) {
            g_assert(g_array_index(gate->inputs, guint, k) < i);
        }
    }
}

static void try_parser(Structure *(*parse)(const char *, GError **), const char *text) {
    g_autoptr(GError) error = NULL;
    g_autoptr(Structure) structure = parse(text, &error);
    g_assert((structure == NULL) == (error != NULL));
    if (structure != NULL) {
        check(structure);
    } else {
        g_assert(g_utf8_validate(error->message, -1, NULL));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_autofree char *text = fuzz_text(data, size);
    try_parser(structure_parse, text);
    try_parser(structure_parse_paths, text);
    return 0;
}
