#include "report/answer/render.h"
#include "report/format/json_value.h"

#include <math.h>

/* Past this, a double no longer holds every whole number. */
#define LARGEST_WHOLE 9e15

static json_t *json_of_names(const char *const *names) {
    json_t *array = json_array();
    for (; *names != NULL; names++) {
        json_push(&array, json_of_text(*names));
    }
    return array;
}

static json_t *json_of_cell(const AnswerColumn *column, guint row) {
    const Datum *datum = answer_cell(column, row);
    if (column->heading.purpose == IS_INTERVAL) {
        return json_of_interval(datum->number, datum->high);
    }
    switch (column->heading.form) {
    case FORM_COUNT:
        return datum->number < LARGEST_WHOLE ? json_integer(llround(datum->number))
                                             : json_of_number(datum->number);
    case FORM_FLAG:
        return json_boolean(datum->number != 0);
    case FORM_TEXT:
        return json_of_text(datum->text);
    case FORM_NAMES:
        return json_of_names(datum->names);
    default:
        return json_of_number(datum->number);
    }
}

static json_t *json_of_row(const AnswerTable *table, guint row) {
    json_t *object = json_object();
    for (guint i = 0; i < table->columns->len; i++) {
        const AnswerColumn *column = answer_column(table, i);
        if (column->heading.key != NULL) {
            json_put(&object, column->heading.key, json_of_cell(column, row));
        }
    }
    return object;
}

static json_t *json_of_column(const AnswerColumn *column) {
    json_t *array = json_array();
    for (guint row = 0; row < column->cells->len; row++) {
        json_push(&array, json_of_cell(column, row));
    }
    return array;
}

static json_t *json_of_keyed_rows(const AnswerTable *table) {
    json_t *object = json_object();
    for (guint row = 0; row < table->rows; row++) {
        json_put(&object, answer_cell(answer_column(table, 0), row)->text, json_of_row(table, row));
    }
    return object;
}

static json_t *json_of_table(const AnswerTable *table) {
    if (table->is_keyed) {
        return json_of_keyed_rows(table);
    }
    const AnswerColumn *keyed = NULL;
    guint count = 0;
    for (guint i = 0; i < table->columns->len; i++) {
        if (answer_column(table, i)->heading.key != NULL) {
            keyed = answer_column(table, i);
            count++;
        }
    }
    if (count == 1) {
        return json_of_column(keyed);
    }
    json_t *array = json_array();
    for (guint row = 0; row < table->rows; row++) {
        json_push(&array, json_of_row(table, row));
    }
    return array;
}

static json_t *json_of_notices(const Notices *notices) {
    json_t *array = json_array();
    for (guint i = 0; i < notices->len; i++) {
        const Notice *notice = notices_at(notices, i);
        json_push(&array, json_pack("{s:o,s:o}", "code", json_of_text(notice->code), "message",
                                    json_of_text(notice->message)));
    }
    return array;
}

static json_t *json_of_point(const ModelAnswer *answer) {
    json_t *object = json_of_row(answer->figures, 0);
    for (guint i = 0; answer->curves != NULL && i < answer->curves->columns->len; i++) {
        const AnswerColumn *curve = answer_column(answer->curves, i);
        json_put(&object, curve->heading.key, json_of_column(curve));
    }
    for (guint i = 0; i < answer->tables->len; i++) {
        const AnswerTable *table = g_ptr_array_index(answer->tables, i);
        if (table->key != NULL) {
            json_put(&object, table->key, json_of_table(table));
        } else {
            json_merge(&object, json_of_table(table));
        }
    }
    if (answer->conclusion != NULL) {
        json_put(&object, "conclusion", json_of_text(answer->conclusion));
    }
    return object;
}

json_t *answer_json(const ModelAnswer *answer) {
    json_t *object = json_pack("{s:s}", "model", answer->model);
    if (answer->values != NULL) {
        json_put(&object, "values", json_of_row(answer->values, 0));
    }
    if (answer->points != NULL) {
        json_t *points = json_array();
        for (guint i = 0; i < answer->points->len; i++) {
            json_push(&points, answer_json(g_ptr_array_index(answer->points, i)));
        }
        json_put(&object, "sweep", points);
    } else {
        json_merge(&object, json_of_point(answer));
    }
    json_put(&object, "warnings", json_of_notices(answer->notices));
    return object;
}
