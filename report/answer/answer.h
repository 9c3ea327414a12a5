/* What a model says, in no particular format: figures, tables, curves and a chart.
 * Keys, labels and titles of parts are the program's own static text. Users' text is copied. */
#pragma once

#include "core/notice.h"

typedef enum {
    FORM_NUMBER,
    FORM_COUNT,
    FORM_HOURS,
    FORM_PERCENT,     /* a share that people read as a percentage */
    FORM_PROBABILITY, /* one that may be tiny */
    FORM_INTERVAL,    /* of a probability */
    FORM_FLAG,
    FORM_TEXT,
    FORM_NAMES,
} Form;

typedef struct {
    const char *key;   /* in JSON and CSV; NULL to leave it out of them */
    const char *label; /* for people; NULL to leave it out of what they read */
    Form form;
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
    Datum datum;
} Figure;

typedef struct {
    const char *key;
    const char *title;
    GArray *columns; /* of Heading */
    GArray *cells;   /* of Datum, row by row */
} AnswerTable;

typedef enum { CHART_NONE, CHART_LINE, CHART_BARS } ChartKind;

/* The table's second column against its first, which for bars is text. */
typedef struct {
    ChartKind kind;
    AnswerTable *table;
} AnswerChart;

typedef struct {
    const char *model;
    char *title;
    GArray *figures;
    AnswerTable *curves; /* times first, then a column for each curve; NULL if it has none */
    GPtrArray *tables;   /* of AnswerTable; the first is the main one */
    AnswerChart chart;
    Notices *notices;
    GPtrArray *owned; /* the text that the data point to */
} ModelAnswer;

ModelAnswer *answer_new(const char *model);
void answer_free(ModelAnswer *answer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ModelAnswer, answer_free)

void answer_set_title(ModelAnswer *answer, const char *format, ...) G_GNUC_PRINTF(2, 3);
void answer_add_figure(ModelAnswer *answer, const char *key, const char *label, Form form,
                       double value);

/* The answer owns what these three return. */
AnswerTable *answer_add_table(ModelAnswer *answer, const char *key, const char *title,
                              const Heading *columns, guint count);
AnswerTable *answer_set_curves(ModelAnswer *answer, const Heading *columns, guint count);
AnswerTable *answer_set_chart(ModelAnswer *answer, ChartKind kind, const Heading *columns,
                              guint count);

/* Cells fill the rows from left to right. */
void answer_put_number(AnswerTable *table, double value);
void answer_put_interval(AnswerTable *table, double low, double high);
void answer_put_text(ModelAnswer *answer, AnswerTable *table, const char *text);
void answer_put_names(ModelAnswer *answer, AnswerTable *table, const char *const *names,
                      guint count);

static inline guint answer_rows(const AnswerTable *table) {
    return table->columns->len > 0 ? table->cells->len / table->columns->len : 0;
}

static inline const Heading *answer_column(const AnswerTable *table, guint column) {
    return &g_array_index(table->columns, Heading, column);
}

static inline const Datum *answer_cell(const AnswerTable *table, guint row, guint column) {
    return &g_array_index(table->cells, Datum, row * table->columns->len + column);
}

/* For people, with its unit. Users' text in it is not yet escaped for any medium. */
char *answer_phrase(Form form, const Datum *datum);
