#include "simulate/simulate.h"

#include "simulate/backhaul.h"
#include "simulate/events.h"
#include "simulate/exports.h"
#include "simulate/notes.h"
#include "simulate/truth.h"

/* The label goes first, so that an interrupted run leaves a folder that the next may write over. */
static const struct {
    const char *name;
    void (*write)(const World *world, CsvWriter *csv);
} FILES[] = {
    {"README.md", notes_write_readme},
    {"tickets.csv", exports_write_tickets},
    {"traffic.csv", exports_write_traffic},
    {"sites.csv", exports_write_sites},
    {"maintenance.csv", exports_write_maintenance},
    {"links.csv", exports_write_links},
    {"truth.csv", truth_write_sites},
    {"truth-causes.csv", truth_write_causes},
    {"truth-events.csv", truth_write_events},
    {"truth-losses.csv", truth_write_losses},
    {"outscore.ini", notes_write_config},
};

static bool check_folder(const char *folder, GError **error) {
    g_autofree char *readme_path = g_build_filename(folder, FILES[0].name, NULL);
    g_autofree char *readme = NULL;
    if (g_file_get_contents(readme_path, &readme, NULL, NULL) &&
        g_str_has_prefix(readme, NOTES_LABEL)) {
        return true;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(FILES); i++) {
        g_autofree char *path = g_build_filename(folder, FILES[i].name, NULL);
        if (g_file_test(path, G_FILE_TEST_EXISTS)) {
            return error_set(error, ERROR_OUTPUT,
                             "%s exists and is not labelled synthetic, so nothing was written; "
                             "choose another folder with --out",
                             path);
        }
    }
    return output_make_folder(folder, error);
}

bool simulate_run(const SimulateSettings *settings, const char *folder, GError **error) {
    g_auto(World) world = {0};
    if (!check_folder(folder, error) || !world_create(settings, &world, error)) {
        return false;
    }
    if (!settings->is_plain) {
        backhaul_connect(&world);
    }
    world_calibrate(&world);
    events_run(&world);
    backhaul_spread_failures(&world);
    for (size_t i = 0; i < G_N_ELEMENTS(FILES); i++) {
        g_autoptr(Output) output = output_to_file(folder, FILES[i].name, error);
        if (output == NULL) {
            return false;
        }
        FILES[i].write(&world, &(CsvWriter){.output = output});
        if (!output_finish(output, error)) {
            return false;
        }
    }
    return true;
}
