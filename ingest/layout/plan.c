#include "ingest/layout/plan.h"

#include "db/imports.h"
#include "db/sites.h"
#include "ingest/layout/choices.h"

#include "ingest/layout/mapping.h"
#include "ingest/layout/metric_columns.h"

#include <string.h>

/* Some programs drop a row's empty last cells. That can't be told from a row that was cut short
 * if the missing cell is an end time or a value, so only descriptive cells may be missing. */
static size_t find_least_width(const Columns *columns) {
    static const Role VITAL[] = {ROLE_SITE, ROLE_START, ROLE_END, ROLE_TIME, ROLE_STATE, ROLE_CELL};
    size_t width = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(VITAL); i++) {
        const Role role =
            VITAL[i] == ROLE_END && !columns_have(columns, ROLE_END) ? ROLE_DURATION : VITAL[i];
        const bool is_vital = role != ROLE_CELL || columns->kind == KIND_TRAFFIC;
        for (size_t part = 0; is_vital && part < columns->roles[role].count; part++) {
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
        const Severity doubt = plan->columns.layout != NULL || plan->columns.may_hide_site
                                   ? SEVERITY_SERIOUS
                                   : SEVERITY_WARNING;
        const Severity of_traffic =
            columns_have(&plan->columns, ROLE_CELL) ? SEVERITY_WARNING : SEVERITY_NOTE;
        notices_add(notices, plan->kind == KIND_TICKETS ? doubt : of_traffic, "no_site_column",
                    "found no site column, so all rows count as one site, '%s'; "
                    "--map %s.site=COLUMN or --site-name NAME settles it.",
                    plan->only_site, record_kind_name(plan->kind));
    }
    return true;
}

static bool lacks_unit(const Columns *columns, const Profile *profile) {
    const ColumnProfile *length = &profile->columns[columns->roles[ROLE_DURATION].parts[0]];
    return columns->roles[ROLE_DURATION].count == 1 && !columns_have(columns, ROLE_END) &&
           columns->duration_unit == 0 && length->shape == SHAPE_NUMBER && length->most > 0;
}

/* One message asks for everything, so that the next try loads. `doubt` is the survey's, or NULL. */
static bool ask_for_the_rest(const Table *table, const Columns *columns, const Profile *profile,
                             const GError *doubt, GError **error) {
    g_autofree char *questions = columns_questions(columns);
    g_autoptr(GString) text = g_string_new(questions);
    if ((text->len > 0 || columns->rests_on_cells) &&
        decoder_guess(table_decoder(table)) == GUESS_DOUBTFUL) {
        return error_set(error, ERROR_INPUT,
                         "its headers can't be read, and it is neither UTF-8 nor like "
                         "Windows-1252; say --encoding, such as CP1251, GBK or SHIFT_JIS");
    }
    if (lacks_unit(columns, profile)) {
        g_string_append_printf(text,
                               "%sFrom line %" G_GINT64_FORMAT
                               " on, the column '%s' holds bare numbers; give their unit with "
                               "--duration-unit, such as s, min or h.",
                               text->len > 0 ? " " : "", table_first(table)->line,
                               columns_header(columns, ROLE_DURATION));
    }
    if (doubt != NULL) {
        g_string_append_printf(text, "%s%s", text->len > 0 ? " Also, " : "", doubt->message);
    } else if (profile->is_order_open &&
               (columns_lack(columns, ROLE_START) || columns_lack(columns, ROLE_TIME))) {
        g_string_append(text, " Its dates may be day first or month first; say --date-order dmy or "
                              "--date-order mdy too.");
    }
    return text->len == 0 || error_set(error, ERROR_INPUT, "%s", text->str);
}

static bool find_columns(PlanRequest request, Table *table, Db *db, FilePlan *plan,
                         Notices *notices, GError **error) {
    const IngestSettings *settings = request.settings;
    g_autofree char *name = site_from_file_name(request.path);
    g_auto(Profile) profile = {0};
    SiteStanding standing = SITE_UNKNOWN;
    DateOrder earlier_order = DATE_ORDER_UNKNOWN;
    if (!db_site_standing(db, name, &standing, error) ||
        !columns_resolve(table, request.kind, settings, db, standing != SITE_UNKNOWN, &profile,
                         &plan->columns, notices, error) ||
        !row_filter_new(&plan->columns, &profile, settings, &plan->filter, error) ||
        !db_import_known_date_order(db, settings->source, request.kind, &earlier_order, error)) {
        return false;
    }
    g_autoptr(GError) doubt = NULL;
    const bool is_surveyed =
        survey_table(table, request.kind, settings, earlier_order, request.surveys_all,
                     &plan->columns, &plan->conventions, notices, &doubt);
    return ask_for_the_rest(table, &plan->columns, &profile, is_surveyed ? NULL : doubt, error);
}

bool plan_make(PlanRequest request, Table *table, Db *db, FilePlan *plan, Notices *notices,
               GError **error) {
    const RecordKind kind = request.kind;
    *plan = (FilePlan){kind,
                       request.settings,
                       .has_lists = request.has_lists,
                       .units = table_units(table),
                       .title_unit = table_title_unit(table),
                       .unused_metrics = metrics_new()};
    const ChoiceInput choice = {db, request.settings, table, &plan->conventions, notices};
    if (!find_columns(request, table, db, plan, notices, error) ||
        (kind == KIND_TRAFFIC && !metric_columns_choose(choice, &plan->columns, &plan->wide_metric,
                                                        plan->unused_metrics, error))) {
        return false;
    }
    plan->least_width = find_least_width(&plan->columns);
    const bool needs_site =
        kind == KIND_TICKETS ||
        (kind == KIND_TRAFFIC && plan->columns.values->len > 0 && plan->wide_metric == NULL);
    return !needs_site || name_only_site(plan, request.path, notices, error);
}

void plan_clear(FilePlan *plan) {
    columns_clear(&plan->columns);
    g_clear_pointer(&plan->filter, row_filter_free);
    g_clear_pointer(&plan->only_site, g_free);
    g_clear_pointer(&plan->unused_metrics, g_array_unref);
}
