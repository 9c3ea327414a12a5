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

static json_t *json_of_datum(Form form, const Datum *datum) {
    switch (form) {
    case FORM_COUNT:
        return datum->number < LARGEST_WHOLE ? json_integer(llround(datum->number))
                                             : json_of_number(datum->number);
    case FORM_INTERVAL:
        return json_of_interval(datum->number, datum->high);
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

static void put_datum(json_t **object, const Heading *heading, const Datum *datum) {
    if (heading->key != NULL) {
        json_put(object, heading->key, json_of_datum(heading->form, datum));
    }
}

static json_t *json_of_column(const AnswerTable *table, guint column) {
    json_t *array = json_array();
    for (guint row = 0; row < answer_rows(table); row++) {
        json_push(&array, json_of_datum(answer_column(table, column)->form,
                                        answer_cell(table, row, column)));
    }
    return array;
}

static json_t *json_of_rows(const AnswerTable *table) {
    json_t *array = json_array();
    for (guint row = 0; row < answer_rows(table); row++) {
        json_t *object = json_object();
        for (guint column = 0; column < table->columns->len; column++) {
            put_datum(&object, answer_column(table, column), answer_cell(table, row, column));
        }
        json_push(&array, object);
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

json_t *answer_json(const ModelAnswer *answer) {
    json_t *object = json_pack("{s:s}", "model", answer->model);
    for (guint i = 0; i < answer->figures->len; i++) {
        const Figure *figure = &g_array_index(answer->figures, Figure, i);
        put_datum(&object, &figure->heading, &figure->datum);
    }
    for (guint i = 0; answer->curves != NULL && i < answer->curves->columns->len; i++) {
        json_put(&object, answer_column(answer->curves, i)->key, json_of_column(answer->curves, i));
    }
    for (guint i = 0; i < answer->tables->len; i++) {
        const AnswerTable *table = g_ptr_array_index(answer->tables, i);
        json_put(&object, table->key,
                 table->columns->len == 1 ? json_of_column(table, 0) : json_of_rows(table));
    }
    json_put(&object, "warnings", json_of_notices(answer->notices));
    return object;
}
