/* One row of a table, and what its cells may say. */
#pragma once

#include "core/error.h"

#include <stdint.h>

/* Valid until the next row is read. Cells are trimmed. */
typedef struct {
    int64_t line;
    size_t count;
    char *const *cells;
    const char *raw; /* as it stands in the file; does not end in a zero byte */
    size_t raw_length;
} Row;

typedef enum { READ_ROW, READ_END, READ_FAILED } ReadResult;

static inline const char *row_cell(const Row *row, size_t column) {
    return column < row->count ? row->cells[column] : "";
}

size_t row_filled_count(const Row *row);

static inline bool is_plain_edge(char character) {
    return character > '\'' && character != '=' && character < 0x7f;
}

/* Whether cell_tidy plainly has nothing to do. */
static inline bool cell_is_tidy(const char *text, size_t length) {
    return length == 0 || (is_plain_edge(text[0]) && is_plain_edge(text[length - 1]));
}

/* Trims in place, and takes off what only keeps a spreadsheet from changing the text. */
char *cell_tidy(char *text, size_t length);

/* Whether the cell is one of the spellings of "no value", such as NULL, N/A or -. */
bool cell_is_empty(const char *text);

/* What a workbook's formula reads as if it was never worked out. */
#define CELL_UNWORKED "(formula with no saved result)"

/* Whether the cell holds that, or a spreadsheet's error such as #REF!. It had a value, which is
 * lost: so it is not empty, and an end that is broken does not leave a ticket open. */
bool cell_is_broken(const char *text);

/* Whether it is broken, or empty; but among names, NA and None may be real. */
bool cell_is_nameless(const char *text);

/* The same for times, for which systems write 0, or the first or last day that they know. */
bool cell_is_no_time(const char *text);

typedef enum { ANSWER_NONE, ANSWER_YES, ANSWER_NO } Answer;

Answer cell_answer(const char *text);
