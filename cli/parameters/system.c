#include "cli/parameters/system.h"

#include "cli/parameters/given.h"

bool system_read(const Options *options, BlockSystem *system, GError **error) {
    if (!options_exclude(options, "system", "paths", error)) {
        return false;
    }
    const Option *paths = options_find(options, "paths");
    system->option = paths != NULL ? paths : options_find(options, "system");
    system->structure = paths != NULL
                            ? structure_parse_paths(paths->text, error)
                            : structure_parse(options_text(options, "system", "device"), error);
    system->diagram = system->structure != NULL ? diagram_new(system->structure, error) : NULL;
    return system->diagram != NULL || option_blame(system->option, error);
}

void system_clear(BlockSystem *system) {
    g_clear_pointer(&system->structure, structure_free);
    g_clear_pointer(&system->diagram, diagram_free);
}

bool system_blame(const BlockSystem *system, guint part, GError **error) {
    if (system->option != NULL) {
        g_prefix_error(error, "%s: character %ld: ", system->option->origin,
                       structure_part(system->structure, part)->position);
    }
    return false;
}

void system_mention(const BlockSystem *system, Parameters *parameters) {
    for (guint i = 0; system->option != NULL && i < system->structure->parts->len; i++) {
        parameters_mention(parameters, structure_part(system->structure, i)->name);
    }
}
