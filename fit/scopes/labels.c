#include "fit/scopes/labels.h"

#include <string.h>

/* A column of free text would give a label for each ticket. */
enum { MOST_LABELS = 50 };

static void clear_label(gpointer label) {
    g_array_unref(((Label *)label)->parts);
}

/* Only counts the parts of a label that has no array yet. */
static void file_parts(GArray *labels, GHashTable *places, const OutagePart *parts, guint count,
                       ScopeKind kind) {
    for (guint i = 0; i < count; i++) {
        const OutagePart *part = &parts[i];
        if (part->is_mixed[kind]) {
            continue;
        }
        const guint *place = g_hash_table_lookup(places, part->labels[kind]);
        const guint at = place != NULL ? *place : labels->len;
        if (place == NULL) {
            const Label label = {.name = part->labels[kind]};
            g_array_append_val(labels, label);
            g_hash_table_insert(places, (gpointer)label.name, g_memdup2(&at, sizeof at));
        }
        Label *label = &g_array_index(labels, Label, at);
        if (label->parts == NULL) {
            label->room++;
            label->hours += part_downtime_hours(part);
        } else {
            g_array_append_vals(label->parts, part, 1);
        }
    }
}

static void file_sites(GArray *labels, GHashTable *places, const SiteRecord *records, size_t count,
                       OutageParts pool, ScopeKind kind, guint detail) {
    const bool is_detail = kind == SCOPE_DETAIL;
    for (const SiteRecord *record = records; record < records + count; record++) {
        if (!is_detail) {
            file_parts(labels, places, pool.items + record->first_outage, record->outage_count,
                       kind);
        }
        const GArray *split =
            is_detail ? g_ptr_array_index(record->detail_parts, detail) : record->label_parts[kind];
        file_parts(labels, places, (const OutagePart *)split->data, split->len,
                   is_detail ? SCOPE_CAUSE : kind);
    }
}

static int compare_labels(gconstpointer left, gconstpointer right) {
    const Label *a = left;
    const Label *b = right;
    return a->hours != b->hours ? (a->hours < b->hours) - (a->hours > b->hours)
                                : strcmp(a->name, b->name);
}

static bool has_labels(OutageParts parts, ScopeKind kind) {
    bool has = false;
    for (size_t i = 0; i < parts.count && !has; i++) {
        has = parts.items[i].is_mixed[kind] || parts.items[i].labels[kind][0] != '\0';
    }
    return has;
}

GArray *labels_gather(const SiteRecord *records, size_t count, OutageParts pool, ScopeKind kind,
                      guint detail) {
    GArray *labels = g_array_new(FALSE, FALSE, sizeof(Label));
    g_array_set_clear_func(labels, clear_label);
    if (kind != SCOPE_DETAIL && !has_labels(pool, kind)) {
        return labels;
    }
    g_autoptr(GHashTable) places = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    /* Twice, because arrays that grow side by side leave holes as large as themselves. */
    file_sites(labels, places, records, count, pool, kind, detail);
    for (guint i = 0; i < labels->len; i++) {
        Label *label = &g_array_index(labels, Label, i);
        label->parts = g_array_sized_new(FALSE, FALSE, sizeof(OutagePart), label->room);
    }
    file_sites(labels, places, records, count, pool, kind, detail);
    g_array_sort(labels, compare_labels);
    for (guint i = MOST_LABELS; i < labels->len; i++) {
        Label *other = &g_array_index(labels, Label, MOST_LABELS - 1);
        const GArray *parts = g_array_index(labels, Label, i).parts;
        other->name = OTHER_LABELS;
        g_array_append_vals(other->parts, parts->data, parts->len);
    }
    const bool is_unlabelled = labels->len == 1 && g_array_index(labels, Label, 0).name[0] == '\0';
    return g_array_set_size(labels, is_unlabelled ? 0 : MIN(labels->len, MOST_LABELS));
}
