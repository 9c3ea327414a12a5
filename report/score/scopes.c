#include "report/score/scopes.h"

#include "core/text.h"
#include "db/details.h"

/* The breakdown by cause, by severity or by one --by column. */
typedef struct {
    ScopeKind kind;
    const char *column;
    GHashTable *known; /* labels have one address each, so the scope of one is looked up once */
} Family;

struct Scopes {
    Result *result;
    GHashTable *by_key;
    GArray *families; /* of Family */
    DetailReader *details;
    GPtrArray *of_site;
    GPtrArray *of_piece;
};

static char *scope_key(ScopeKind kind, const char *column, const char *name) {
    g_autofree char *key = kind >= SCOPE_DETAIL ? text_key(name) : g_strdup(name);
    return g_strdup_printf("%d %s\n%s", (int)kind, column, key);
}

static Score *find_scope(const Scopes *scopes, ScopeKind kind, const char *column,
                         const char *name) {
    g_autofree char *key = scope_key(kind, column, name);
    return g_hash_table_lookup(scopes->by_key, key);
}

static void clear_family(gpointer family) {
    g_hash_table_unref(((Family *)family)->known);
}

Scopes *scopes_new(Result *result) {
    GPtrArray *columns = g_ptr_array_new();
    Scopes *scopes = g_new(Scopes, 1);
    *scopes = (Scopes){result,
                       g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                       g_array_new(FALSE, FALSE, sizeof(Family)),
                       detail_reader_new(columns, result->texts),
                       g_ptr_array_new(),
                       g_ptr_array_new()};
    g_array_set_clear_func(scopes->families, clear_family);
    for (guint i = 0; i < result->breakdowns->len; i++) {
        Score *score = &g_array_index(result->breakdowns, Score, i);
        const Figures *fit = score->fit;
        g_hash_table_insert(scopes->by_key, scope_key(fit->kind, fit->column, fit->name), score);
        if (scope_is_of_tickets(fit->kind) &&
            (i == 0 || score_compare_families(score - 1, score) != 0)) {
            const Family family = {fit->kind, fit->column, g_hash_table_new(NULL, NULL)};
            g_array_append_val(scopes->families, family);
            if (fit->kind == SCOPE_DETAIL) {
                g_ptr_array_add(columns, (gpointer)fit->column);
            }
        }
    }
    return scopes;
}

void scopes_free(Scopes *scopes) {
    g_hash_table_unref(scopes->by_key);
    g_array_unref(scopes->families);
    detail_reader_free(scopes->details);
    g_ptr_array_unref(scopes->of_site);
    g_ptr_array_unref(scopes->of_piece);
    g_free(scopes);
}

static void add_found(GPtrArray *found, Score *scope) {
    if (scope != NULL) {
        g_ptr_array_add(found, scope);
    }
}

const GPtrArray *scopes_of_site(Scopes *scopes, const Score *site) {
    const GPtrArray *columns = scopes->result->group_names;
    g_ptr_array_set_size(scopes->of_site, 0);
    add_found(scopes->of_site, &scopes->result->network);
    for (guint i = 0; i < columns->len; i++) {
        if (site->groups[i] != NULL) {
            add_found(scopes->of_site, find_scope(scopes, SCOPE_GROUP,
                                                  g_ptr_array_index(columns, i), site->groups[i]));
        }
    }
    return scopes->of_site;
}

static Score *find_label(const Scopes *scopes, const Family *family, const char *label) {
    gpointer scope = NULL;
    if (!g_hash_table_lookup_extended(family->known, label, NULL, &scope)) {
        Score *own = find_scope(scopes, family->kind, family->column, label);
        scope = own != NULL ? own : find_scope(scopes, family->kind, family->column, OTHER_LABELS);
        g_hash_table_insert(family->known, (gpointer)label, scope);
    }
    return scope;
}

const GPtrArray *scopes_of_piece(Scopes *scopes, const Downtime *piece) {
    const char *const labels[LABEL_KINDS] = {piece->cause, piece->severity};
    const char *const *values = detail_reader_values(scopes->details, piece->details);
    g_ptr_array_set_size(scopes->of_piece, 0);
    for (guint i = 0; i < scopes->families->len; i++) {
        const Family *family = &g_array_index(scopes->families, Family, i);
        const char *label = family->kind < SCOPE_DETAIL ? labels[family->kind] : *values++;
        add_found(scopes->of_piece, find_label(scopes, family, label));
    }
    return scopes->of_piece;
}
