#include "report/folder.h"

#include "core/work_queue.h"
#include "report/renderers.h"

/* The slowest are begun first. */
static const struct {
    const char *name;
    bool (*render)(const Result *result, Output *output, GError **error);
} FILES[] = {
    {"index.html", render_html},
    {"report.xlsx", render_workbook},
    {"report.json", render_json},
    {"sites.csv", render_sites_csv},
    {"parameters.csv", render_parameters_csv},
    {"months.csv", render_months_csv},
    {"excused.csv", render_excused_csv},
};

enum { FILE_COUNT = G_N_ELEMENTS(FILES) };

typedef struct {
    Task task;
    const Result *result;
    const char *folder;
    size_t file;
    Output *output;
    GError *error;
} FileTask;

static void write_draft(Task *base) {
    FileTask *task = (FileTask *)base;
    task->output = output_to_file(task->folder, FILES[task->file].name, &task->error);
    /* A failure is left in the task's error. */
    (void)(task->output != NULL &&
           FILES[task->file].render(task->result, task->output, &task->error) &&
           output_flush(task->output, &task->error));
}

bool report_folder_write(const Result *result, const char *folder, GError **error) {
    if (!output_make_folder(folder, error)) {
        return false;
    }
    g_autoptr(WorkQueue) queue = work_queue_new(result->settings->threads);
    FileTask tasks[FILE_COUNT];
    for (size_t i = 0; i < FILE_COUNT; i++) {
        tasks[i] = (FileTask){{.run = write_draft}, result, folder, i, NULL, NULL};
        work_queue_give(queue, &tasks[i].task);
    }
    bool ok = true;
    for (FileTask *task = NULL; (task = (FileTask *)work_queue_take(queue)) != NULL;) {
        if (ok && task->error != NULL) {
            g_propagate_error(error, g_steal_pointer(&task->error));
            ok = false;
        }
        g_clear_error(&task->error);
    }
    for (size_t i = 0; i < FILE_COUNT; i++) {
        ok = ok && output_finish(tasks[i].output, error);
        output_free(tasks[i].output);
    }
    return ok;
}

char *report_folder_names(void) {
    GString *names = g_string_new(NULL);
    for (size_t i = 0; i < FILE_COUNT; i++) {
        g_string_append_printf(names, "%s%s", i > 0 ? ", " : "", FILES[i].name);
    }
    return g_string_free(names, FALSE);
}
