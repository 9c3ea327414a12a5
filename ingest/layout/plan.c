#include "ingest/layout/plan.h"

#include "core/duration.h"
#include "core/text.h"
#include "db/imports.h"
#include "ingest/layout/mapping.h"
#include "ingest/layout/metric_columns.h"

#include <string.h>

double unit_in_header(const char *header) {
    g_autofree char *slug = text_slug(header);
    g_auto(GStrv) words = g_strsplit(slug, "_", 0);
    double unit = strstr(slug, "mm_ss") != NULL && !text_slug_has(slug, "h|hh") ? MINUTE : 0;
    for (guint i = 0; words[i] != NULL && unit == 0; i++) {
        unit = duration_unit(words[i]);
    }
    return unit;
}

/* Some programs drop a row's empty last cells. That can't be told from a row that was cut short
 * if the missing cell is an end time or a value, so only descriptive cells may be missing. */
static size_t find_least_width(const Columns *columns) {
    static const Role VITAL[] = {ROLE_SITE, ROLE_START, ROLE_END, ROLE_TIME, ROLE_STATE, ROLE_CELL};
    size_t width = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(VITAL); i++) {
        const Role role =
            VITAL[i] == ROLE_END && !columns_have(columns, ROLE_END) ? ROLE_DURATION : VITAL[i];
        for (size_t part = 0; part < columns->roles[role].count; part++) {
            width = MAX(width, columns->roles[role].parts[part] + 1);
        }
    }
    for (guint i = 0; i < columns->values->len; i++) {
        width = MAX(width, columns_value(columns, i)->index + 1);
    }
    return width;
}

static char *site_from_file_name(const char *path) {
    g_autofree char *name = g_filename_display_basename(path);
    g_autoptr(GRegex) extras =
        g_regex_new("(\\.[a-z][a-z0-9]{0,3})+$|[-_ .]*(?<![0-9])(19|20)\\d\\d[-_.]?(0[1-9]|1[0-2])"
                    "([-_.]?[0-3]\\d([-_T ]?\\d\\d([-_:.]?\\d\\d){1,2})?)?(?![0-9])",
                    G_REGEX_CASELESS, 0, NULL);
    g_autofree char *rest = g_regex_replace_literal(extras, name, -1, 0, "", 0, NULL);
    return g_strdup(rest + strspn(rest, "-_ ."));
}

static bool name_only_site(FilePlan *plan, const char *path, Notices *notices, GError **error) {
    if (columns_have(&plan->columns, ROLE_SITE)) {
        return true;
    }
    const bool is_named = plan->settings->site_name != NULL;
    plan->only_site = is_named ? g_strdup(plan->settings->site_name) : site_from_file_name(path);
    if (plan->only_site[0] == '\0') {
        return error_set(error, ERROR_INPUT,
                         "it has no site column; say --map %s.site=COLUMN or --site-name NAME",
                         record_kind_name(plan->kind));
    }
    if (!is_named) {
        /* A ticket system's export is seldom of one site. */
        const Severity doubt = plan->columns.layout != NULL ? SEVERITY_SERIOUS : SEVERITY_WARNING;
        notices_add(notices, plan->kind == KIND_TICKETS ? doubt : SEVERITY_NOTE, "no_site_column",
                    "found no site column, so all rows count as one site, '%s'; "
                    "--map %s.site=COLUMN or --site-name NAME settles it.",
                    plan->only_site, record_kind_name(plan->kind));
    }
    return true;
}

/* A column that plays no role may hold the site, and pooling sites would merge their outages. */
static bool may_be_of_one_site(const FilePlan *plan, const Row *first) {
    const Columns *columns = &plan->columns;
    bool are_all_used = true;
    for (size_t i = 0; i < columns->header->count; i++) {
        const bool is_blank = columns->header->cells[i][0] == '\0' && row_cell(first, i)[0] == '\0';
        are_all_used &= is_blank || columns_use(columns, i);
    }
    return are_all_used || plan->settings->site_name != NULL ||
           (columns->layout != NULL && columns->layout->may_lack_site);
}

static bool require_times(const Columns *columns, GError **error) {
    const bool can_end = columns_have(columns, ROLE_DURATION) || columns_have(columns, ROLE_CLOSED);
    g_autoptr(GError) cause = NULL;
    if (columns_require(columns, KIND_TICKETS, ROLE_START, &cause) &&
        (can_end || columns_require(columns, KIND_TICKETS, ROLE_END, &cause))) {
        return true;
    }
    return error_set(error, ERROR_INPUT, "%s%s", cause->message,
                     columns_have(columns, ROLE_END)
                         ? ""
                         : ", or map tickets.time and tickets.state if it is a down/up log");
}

static bool require_columns(const FilePlan *plan, GError **error) {
    const Columns *columns = &plan->columns;
    const RecordKind kind = plan->kind;
    switch (kind) {
    case KIND_SITES:
        return columns_require(columns, kind, ROLE_SITE, error);
    case KIND_LINKS:
        return columns_require(columns, kind, ROLE_LINK_FROM, error) &&
               columns_require(columns, kind, ROLE_LINK_TO, error);
    case KIND_MAINTENANCE:
        return columns_require(columns, kind, ROLE_START, error) &&
               (columns_have(columns, ROLE_DURATION) ||
                columns_require(columns, kind, ROLE_END, error));
    case KIND_TRAFFIC:
        return columns_require(columns, kind, ROLE_TIME, error);
    default:
        return plan_is_log(plan) ? columns_require(columns, kind, ROLE_TIME, error) &&
                                       columns_require(columns, kind, ROLE_STATE, error)
                                 : require_times(columns, error);
    }
}

static bool settle_sites(FilePlan *plan, const char *path, const Row *first, Notices *notices,
                         GError **error) {
    if (plan->kind == KIND_TICKETS) {
        return (may_be_of_one_site(plan, first) ||
                columns_require(&plan->columns, KIND_TICKETS, ROLE_SITE, error)) &&
               name_only_site(plan, path, notices, error);
    }
    return plan->kind != KIND_TRAFFIC || plan->columns.values->len == 0 ||
           plan->wide_metric != NULL || name_only_site(plan, path, notices, error);
}

static double find_duration_unit(const FilePlan *plan) {
    const size_t column = plan->columns.roles[ROLE_DURATION].parts[0];
    double unit = plan->settings->duration_unit;
    unit = unit > 0 ? unit : unit_in_header(columns_header(&plan->columns, ROLE_DURATION));
    return unit > 0 ? unit : unit_in_header(row_cell(plan->units, column));
}

bool plan_make(PlanRequest request, Table *table, Db *db, FilePlan *plan, Notices *notices,
               GError **error) {
    const RecordKind kind = request.kind;
    const IngestSettings *settings = request.settings;
    const Row *first = table_first(table);
    *plan = (FilePlan){kind, settings, .units = table_units(table),
                       .title_unit = table_title_unit(table), .unused_metrics = metrics_new()};
    DateOrder earlier_order = DATE_ORDER_UNKNOWN;
    if (!columns_resolve(table_header(table), first, kind, settings, &plan->columns, notices,
                         error) ||
        !row_filter_new(table_header(table), kind, settings, &plan->filter, error) ||
        !db_import_known_date_order(db, settings->source, kind, &earlier_order, error) ||
        !survey_table(table, kind, settings, earlier_order, request.surveys_all, &plan->columns,
                      &plan->conventions, notices, error)) {
        return false;
    }
    plan->duration_unit = find_duration_unit(plan);
    const ChoiceInput choice = {db, settings, table, &plan->conventions, notices};
    const bool ok =
        require_columns(plan, error) &&
        (kind != KIND_TRAFFIC || metric_columns_choose(choice, &plan->columns, &plan->wide_metric,
                                                       plan->unused_metrics, error));
    plan->least_width = find_least_width(&plan->columns);
    return ok && settle_sites(plan, request.path, first, notices, error);
}

void plan_clear(FilePlan *plan) {
    columns_clear(&plan->columns);
    g_clear_pointer(&plan->filter, row_filter_free);
    g_clear_pointer(&plan->only_site, g_free);
    g_clear_pointer(&plan->unused_metrics, g_array_unref);
}
