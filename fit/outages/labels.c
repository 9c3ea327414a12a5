#include "fit/outages/labels.h"

#include <string.h>

/* A column of free text would give a label for each ticket. */
enum { MOST_LABELS = 50 };

static void clear_label(gpointer label) {
    g_array_unref(((Label *)label)->stints);
}

static void file_stints(GArray *labels, GHashTable *places, const GArray *stints, ScopeKind kind) {
    for (guint i = 0; i < stints->len; i++) {
        const Stint *stint = &g_array_index(stints, Stint, i);
        if (stint->is_mixed[kind]) {
            continue;
        }
        const guint *place = g_hash_table_lookup(places, stint->labels[kind]);
        const guint at = place != NULL ? *place : labels->len;
        if (place == NULL) {
            const Label label = {stint->labels[kind], g_array_new(FALSE, FALSE, sizeof(Stint)), 0};
            g_array_append_val(labels, label);
            g_hash_table_insert(places, (gpointer)label.name, g_memdup2(&at, sizeof at));
        }
        g_array_append_vals(g_array_index(labels, Label, at).stints, stint, 1);
        g_array_index(labels, Label, at).hours += stint->hours;
    }
}

static int compare_labels(gconstpointer left, gconstpointer right) {
    const Label *a = left;
    const Label *b = right;
    return a->hours != b->hours ? (a->hours < b->hours) - (a->hours > b->hours)
                                : strcmp(a->name, b->name);
}

GArray *labels_gather(const SiteRecord *records, size_t count, ScopeKind kind) {
    GArray *labels = g_array_new(FALSE, FALSE, sizeof(Label));
    g_array_set_clear_func(labels, clear_label);
    g_autoptr(GHashTable) places = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    for (size_t i = 0; i < count; i++) {
        file_stints(labels, places, records[i].stints, kind);
        file_stints(labels, places, records[i].parts[kind], kind);
    }
    g_array_sort(labels, compare_labels);
    for (guint i = MOST_LABELS; i < labels->len; i++) {
        Label *other = &g_array_index(labels, Label, MOST_LABELS - 1);
        const GArray *stints = g_array_index(labels, Label, i).stints;
        other->name = OTHER_LABELS;
        g_array_append_vals(other->stints, stints->data, stints->len);
    }
    const bool is_unlabelled = labels->len == 1 && g_array_index(labels, Label, 0).name[0] == '\0';
    return g_array_set_size(labels, is_unlabelled ? 0 : MIN(labels->len, MOST_LABELS));
}
