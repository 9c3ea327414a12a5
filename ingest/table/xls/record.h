/* The records of an xls workbook, after Microsoft's [MS-XLS]. Each is a type, a size and fields. */
#pragma once

#include "core/error.h"

typedef enum {
    RECORD_FORMULA = 0x06,
    RECORD_END = 0x0a,
    RECORD_DATE_SYSTEM = 0x22,
    RECORD_PASSWORD = 0x2f,
    RECORD_CONTINUE = 0x3c,
    RECORD_CODE_PAGE = 0x42,
    RECORD_SHEET = 0x85,
    RECORD_SHORT_NUMBERS = 0xbd,
    RECORD_RICH_TEXT = 0xd6,
    RECORD_STYLE = 0xe0,
    RECORD_MERGES = 0xe5,
    RECORD_SHARED_TEXTS = 0xfc,
    RECORD_SHARED_TEXT = 0xfd,
    RECORD_NUMBER = 0x203,
    RECORD_TEXT = 0x204,
    RECORD_FLAG_OR_ERROR = 0x205,
    RECORD_FORMULA_OF_EXCEL_3 = 0x206,
    RECORD_FORMULA_TEXT = 0x207,
    RECORD_SHORT_NUMBER = 0x27e,
    RECORD_FORMULA_OF_EXCEL_4 = 0x406,
    RECORD_FORMAT = 0x41e,
    RECORD_BEGIN = 0x809,
} RecordType;

/* Reading runs on into records that continue this one. Beyond them it gives zeros, and sets
 * `is_cut`. */
typedef struct {
    const GByteArray *stream;
    const char *encoding; /* NULL where texts are Unicode */
    guint32 type;
    size_t at;
    size_t end;
    bool is_cut;
} Record;

/* record_next moves to the record that begins at `offset`. */
Record record_before(const GByteArray *stream, size_t offset, const char *encoding);
/* False where the stream has no further whole record. */
bool record_next(Record *record);

/* Of 1 to 4 bytes. */
guint32 record_take(Record *record, size_t size);
void record_skip(Record *record, size_t size);
/* Sets `text` to UTF-8. The field begins with its length, in `length_size` bytes. */
const char *record_take_text(Record *record, size_t length_size, GString *text);
