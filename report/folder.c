#include "report/render.h"

static const struct {
    const char *name;
    bool (*render)(const Result *result, Output *output, GError **error);
} FILES[] = {
    {"report.json", render_json},
    {"sites.csv", render_sites_csv},
    {"parameters.csv", render_parameters_csv},
};

enum { FILE_COUNT = G_N_ELEMENTS(FILES) };

bool render_folder(const Result *result, const char *folder, GError **error) {
    Output *outputs[FILE_COUNT] = {NULL};
    bool ok = output_make_folder(folder, error);
    for (size_t i = 0; ok && i < FILE_COUNT; i++) {
        outputs[i] = output_to_file(folder, FILES[i].name, error);
        ok = outputs[i] != NULL && FILES[i].render(result, outputs[i], error) &&
             output_flush(outputs[i], error);
    }
    for (size_t i = 0; i < FILE_COUNT; i++) {
        ok = ok && output_finish(outputs[i], error);
        output_free(outputs[i]);
    }
    return ok;
}

char *render_file_names(void) {
    GString *names = g_string_new(NULL);
    for (size_t i = 0; i < FILE_COUNT; i++) {
        g_string_append_printf(names, "%s%s", i > 0 ? ", " : "", FILES[i].name);
    }
    return g_string_free(names, FALSE);
}
