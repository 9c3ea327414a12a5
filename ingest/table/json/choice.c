#include "ingest/table/json/choice.h"

#include "core/number.h"
#include "core/text.h"

#include <string.h>

enum { MOST_LISTS = 200, RECORDS_LOOKED_AT = 50 };

static const char *const NAMES[KIND_COUNT] = {
    [KIND_SITES] = "sites|nodes|hosts|devices|components",
    [KIND_LINKS] = "links|edges",
    [KIND_MAINTENANCE] = "maintenance|maintenances|scheduled_maintenances|maintenance_windows",
    [KIND_TICKETS] = "tickets|incidents|outages|downtimes|disruptions|faults|problems",
    [KIND_TRAFFIC] = "traffic",
};
static const char ANSWER_NAMES[] = "data|result|results|items|records|rows|value|values|entries";

typedef enum {
    RANK_NONE,
    RANK_LONE_OBJECT, /* with a time, which a wrapper may have too */
    RANK_EMPTY_ANSWER,
    RANK_TIMED_BY_HOLDER,
    RANK_FITS,
    RANK_ANSWER,
    RANK_NAMED,
} Rank;

typedef struct {
    bool has_time;
    bool has_number;
    bool has_id;
} Content;

/* All lists at one path. */
typedef struct {
    char *path;
    int depth; /* the count of lists around it */
    size_t records;
    Content content;
    bool holder_has_time;
    Rank rank;
} List;

/* A count of bytes can look like a time. */
static bool names_an_amount(const char *key) {
    g_autofree char *slug = text_slug(key);
    return text_slug_has(slug, "value|bytes|octets|bits|bps|count|size|total");
}

static void look_at(json_t *object, Content *content) {
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(object, key, value) {
        value = shape_unwrap(value);
        double number = 0;
        const bool is_id = text_is_one_of(key, "id|key|number");
        const bool is_number = json_is_number(value) ||
                               (json_is_string(value) &&
                                number_parse(json_string_value(value), DECIMAL_POINT, &number));
        const bool is_time = !is_id && shape_is_time(value) && !(is_number && names_an_amount(key));
        content->has_id |= is_id;
        content->has_number |= is_number && !is_id && !is_time;
        content->has_time |= is_time;
        look_at(value, content);
    }
}

static List *find_list(GArray *lists, const char *path) {
    for (guint i = 0; i < lists->len; i++) {
        if (strcmp(g_array_index(lists, List, i).path, path) == 0) {
            return &g_array_index(lists, List, i);
        }
    }
    return NULL;
}

static bool see_list(void *data, const char *path, json_t *records, const Holder *holder,
                     G_GNUC_UNUSED GError **error) {
    GArray *lists = data;
    List *list = find_list(lists, path);
    if (list == NULL && lists->len < MOST_LISTS) {
        List found = {.path = g_strdup(path)};
        for (; holder != NULL; holder = holder->outer) {
            Content content = {0};
            look_at(holder->name != NULL ? holder->object : NULL, &content);
            found.depth += holder->name != NULL;
            found.holder_has_time |= content.has_time;
        }
        list = &g_array_index(g_array_append_val(lists, found), List, lists->len - 1);
    }
    for (size_t i = 0; list != NULL && i < json_array_size(records); i++) {
        if (list->records++ < RECORDS_LOOKED_AT || !list->content.has_time) {
            look_at(json_array_get(records, i), &list->content);
        }
    }
    return true;
}

/* `top` is the list at ".", which may be of documents that only wrap their records. */
static Rank rank(const List *list, const List *top, bool is_lone_object, RecordKind kind) {
    const char *name = strrchr(list->path, '.') + 1;
    const bool needs_time = kind != KIND_SITES && kind != KIND_LINKS;
    const bool has_value = kind != KIND_TRAFFIC || list->content.has_number;
    const bool fits = needs_time ? list->content.has_time && has_value : list->records > 0;
    if (list == top && is_lone_object) {
        const bool is_record = needs_time && list->content.has_id && kind != KIND_TRAFFIC;
        return !fits ? RANK_NONE : is_record ? RANK_FITS : RANK_LONE_OBJECT;
    }
    /* An empty list within a record is one of its fields. */
    const bool is_field =
        list->holder_has_time || (list->depth == 0 && list != top && top->content.has_time &&
                                  (top->content.has_id || !is_lone_object));
    const bool is_empty = list->records == 0 && !is_field;
    if (text_is_one_of(name, NAMES[kind]) && (fits || is_empty)) {
        return RANK_NAMED;
    }
    const bool is_answer = list->depth == 0 && (list == top || text_is_one_of(name, ANSWER_NAMES));
    if (fits) {
        return is_answer && list != top && kind != KIND_TRAFFIC ? RANK_ANSWER : RANK_FITS;
    }
    if (kind == KIND_TRAFFIC && has_value && list->holder_has_time) {
        return RANK_TIMED_BY_HOLDER;
    }
    return is_empty && is_answer ? RANK_EMPTY_ANSWER : RANK_NONE;
}

/* A ticket holds its updates, but a site holds its samples. */
static bool is_better(const List *a, const List *b, RecordKind kind) {
    if (a->rank != b->rank) {
        return a->rank > b->rank;
    }
    const bool is_within = walk_path_is_within(a->path, b->path);
    if (kind != KIND_TRAFFIC && a->rank > RANK_NONE && (is_within || a->depth != b->depth)) {
        return !is_within && a->depth < b->depth;
    }
    return a->records > b->records || (a->records == b->records && is_within);
}

static void tell_choice(const GArray *lists, const List *chosen, RecordKind kind,
                        Notices *notices) {
    Tally rivals = {0};
    for (guint i = 0; i < lists->len; i++) {
        const List *list = &g_array_index(lists, List, i);
        const bool is_settled =
            walk_path_is_within(list->path, chosen->path) ||
            (kind == KIND_TRAFFIC && walk_path_is_within(chosen->path, list->path));
        if (list->rank >= RANK_FITS && list->records > 0 && !is_settled) {
            tally_add(&rivals, list->path);
        }
    }
    if (rivals.count > 0) {
        g_autofree char *names = tally_describe(&rivals, "other list", "other lists");
        const bool is_sure =
            chosen->rank == RANK_NAMED && chosen->depth == 0 && chosen->records > 0;
        notices_add(notices, is_sure ? SEVERITY_NOTE : SEVERITY_WARNING, "sheet_guessed",
                    "read only the records at '%s', and passed over %s; --sheet PATH settles it.",
                    chosen->path, names);
    }
}

static const List *find_wanted(GArray *lists, const char *wanted, GError **error) {
    g_autofree char *path = g_strconcat(wanted[0] == '.' ? "" : ".", wanted, NULL);
    const List *list = find_list(lists, path);
    if (list != NULL) {
        return list;
    }
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; i < lists->len; i++) {
        g_string_append_printf(names, "%s'%s'", i > 0 ? ", " : "",
                               g_array_index(lists, List, i).path);
    }
    g_set_error(error, OUTSCORE_ERROR, ERROR_INPUT,
                "its JSON has no list '%s' for --sheet; there are %s", wanted, names->str);
    return NULL;
}

static const List *find_best(GArray *lists, bool is_lone_object, RecordKind kind,
                             Notices *notices) {
    const List *top = &g_array_index(lists, List, 0);
    const List *best = top;
    for (guint i = 0; i < lists->len; i++) {
        List *list = &g_array_index(lists, List, i);
        list->rank = rank(list, top, is_lone_object, kind);
        best = is_better(list, best, kind) ? list : best;
    }
    tell_choice(lists, best, kind, notices);
    return best;
}

static void clear_list(gpointer list) {
    g_free(((List *)list)->path);
}

bool choice_of_records(json_t *documents, RecordKind kind, const char *wanted, Choice *choice,
                       Notices *notices, GError **error) {
    g_autoptr(GArray) lists = g_array_new(FALSE, FALSE, sizeof(List));
    g_array_set_clear_func(lists, clear_list);
    for (size_t i = 0; i < json_array_size(documents); i++) {
        if (!walk_document(json_array_get(documents, i), &(Walker){see_list, lists, NULL}, error)) {
            return false;
        }
    }
    if (lists->len == 0) {
        return error_set(error, ERROR_INPUT, "its JSON holds no records");
    }
    const bool is_lone_object =
        json_array_size(documents) == 1 && json_is_object(json_array_get(documents, 0));
    const List *list = wanted != NULL ? find_wanted(lists, wanted, error)
                                      : find_best(lists, is_lone_object, kind, notices);
    if (list != NULL) {
        *choice = (Choice){g_strdup(list->path), list->content.has_time};
    }
    return list != NULL;
}
