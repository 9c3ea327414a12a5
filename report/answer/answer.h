/* What a model says, in no particular format: figures, tables, curves and a chart.
 * Keys, labels and titles of parts are static or interned text. Text in cells is copied. */
#pragma once

#include "core/notice.h"

typedef enum {
    FORM_NUMBER,
    FORM_COUNT,
    FORM_HOURS,
    FORM_PERCENT,     /* a share that people read as a percentage */
    FORM_PROBABILITY, /* one that may be tiny */
    FORM_RATIO,       /* a rough one */
    FORM_FLAG,
    FORM_TEXT,
    FORM_NAMES,
} Form;

/* A result KEY may have two companions in its table: KEY_ci and KEY_today. */
typedef enum {
    IS_DETAIL,
    IS_RESULT,
    IS_MINOR_RESULT, /* a table for people has no room for its companions */
    IS_INTERVAL,
    IS_TODAY,
} Purpose;

typedef struct {
    const char *key;   /* in JSON and CSV; NULL to leave it out of them */
    const char *label; /* for people; NULL to leave it out of what they read */
    Form form;
    Purpose purpose;
} Heading;

/* A number that is not known is NaN. */
typedef struct {
    double number; /* also a flag, and the low end of an interval */
    double high;
    const char *text;
    const char *const *names; /* ends with NULL */
} Datum;

typedef struct {
    Heading heading;
    GArray *cells; /* of Datum */
} AnswerColumn;

typedef struct {
    const char *key;
    const char *title;  /* NULL to leave it out of what people read */
    GPtrArray *columns; /* of AnswerColumn */
    guint rows;
    guint next_column; /* for the next cell that is put */
    bool is_keyed; /* JSON has each row under its first cell: in the answer itself, if no `key` */
    GPtrArray *owned; /* the text that the cells point to */
} AnswerTable;

typedef enum { CHART_NONE, CHART_LINE, CHART_LINES, CHART_BARS } ChartKind;

/* The table's second column against its first, which for bars is text. For CHART_LINES, each run
 * of rows with one value in the third column is a line. */
typedef struct {
    ChartKind kind;
    AnswerTable *table;
} AnswerChart;

typedef struct {
    const char *model;
    char *title;
    char *conclusion;     /* in sentences, or NULL */
    AnswerTable *figures; /* one row */
    AnswerTable *curves;  /* times first, then a column for each curve; NULL if it has none */
    GPtrArray *tables;    /* of AnswerTable; the first is the main one */
    const char *lead;     /* the key of the figure or curve that a sweep shows */
    AnswerChart chart;
    Notices *notices;
    GPtrArray *points;   /* of ModelAnswer, if this is a sweep: all else then sums them up */
    AnswerTable *values; /* one row, if this is a point of a sweep: what was swept */
} ModelAnswer;

ModelAnswer *answer_new(const char *model);
void answer_free(ModelAnswer *answer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ModelAnswer, answer_free)

void answer_set_title(ModelAnswer *answer, const char *format, ...) G_GNUC_PRINTF(2, 3);
void answer_add_detail(ModelAnswer *answer, const char *key, const char *label, Form form,
                       double value);
void answer_add_result(ModelAnswer *answer, const char *key, const char *label, Form form,
                       double value);
/* For JSON and CSV only. The text is interned. */
void answer_add_word(ModelAnswer *answer, const char *key, const char *text);

/* The answer owns what these four return. */
AnswerTable *answer_add_table(ModelAnswer *answer, const char *key, const char *title,
                              const Heading *columns, guint count);
AnswerTable *answer_set_curves(ModelAnswer *answer, const Heading *columns, guint count);
AnswerTable *answer_set_chart(ModelAnswer *answer, ChartKind kind, const Heading *columns,
                              guint count);
AnswerTable *answer_set_values(ModelAnswer *answer, const Heading *columns, guint count);

/* Cells fill the rows from left to right. */
void answer_put_number(AnswerTable *table, double value);
void answer_put_interval(AnswerTable *table, double low, double high);
void answer_put_text(AnswerTable *table, const char *text);
void answer_put_names(AnswerTable *table, const char *const *names, guint count);

/* Its cells are unknown. Returns its number. */
guint answer_add_row(AnswerTable *table);

/* These return NULL if there is none, or no table. */
AnswerColumn *answer_find(const AnswerTable *table, const char *key);
AnswerColumn *answer_find_companion(const AnswerTable *table, const AnswerColumn *result,
                                    Purpose purpose);

/* These append a column of unknown cells, unless the table has one with that key. */
AnswerColumn *answer_need(AnswerTable *table, Heading heading);
AnswerColumn *answer_need_companion(AnswerTable *table, const AnswerColumn *result,
                                    Purpose purpose);

static inline guint answer_rows(const AnswerTable *table) {
    return table != NULL ? table->rows : 0;
}

static inline AnswerColumn *answer_column(const AnswerTable *table, guint column) {
    return g_ptr_array_index(table->columns, column);
}

static inline Datum *answer_cell(const AnswerColumn *column, guint row) {
    return &g_array_index(column->cells, Datum, row);
}

static inline bool answer_is_result(const AnswerColumn *column) {
    return column->heading.purpose == IS_RESULT || column->heading.purpose == IS_MINOR_RESULT;
}

/* For people, with its unit. Users' text in it is not yet escaped for any medium. */
char *answer_phrase(const AnswerColumn *column, guint row);
