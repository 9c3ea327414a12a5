#include "ingest/table/xls/record.h"

#include "ingest/table/xls/compound.h"

enum { HEAD_SIZE = 4 };
enum { HAS_WIDE_CHARACTERS = 1, HAS_PHONETICS = 4, HAS_FONTS = 8 };

Record record_before(const GByteArray *stream, size_t offset, const char *encoding) {
    return (Record){stream, encoding, .at = offset, .end = offset};
}

bool record_next(Record *record) {
    const size_t left = record->stream->len - MIN(record->end, record->stream->len);
    if (left < HEAD_SIZE) {
        return false;
    }
    const guint8 *head = record->stream->data + record->end;
    const size_t size = little_endian(head + 2, 2);
    if (size > left - HEAD_SIZE) {
        return false;
    }
    record->type = little_endian(head, 2);
    record->at = record->end + HEAD_SIZE;
    record->end = record->at + size;
    return true;
}

static bool has_more(Record *record) {
    while (record->at == record->end && !record->is_cut) {
        Record next = *record;
        if (record_next(&next) && next.type == RECORD_CONTINUE) {
            record->at = next.at;
            record->end = next.end;
        } else {
            record->is_cut = true;
        }
    }
    return !record->is_cut;
}

guint32 record_take(Record *record, size_t size) {
    guint32 value = 0;
    for (size_t i = 0; i < size && has_more(record); i++) {
        value |= (guint32)record->stream->data[record->at++] << (8 * i);
    }
    return value;
}

void record_skip(Record *record, size_t size) {
    while (size > 0 && has_more(record)) {
        const size_t step = MIN(size, record->end - record->at);
        record->at += step;
        size -= step;
    }
}

/* A record that continues a text begins by saying again how wide its characters are. */
static void take_unicode(Record *record, size_t length, GString *text) {
    guint32 flags = record_take(record, 1);
    const size_t fonts = flags & HAS_FONTS ? record_take(record, 2) : 0;
    const size_t phonetics = flags & HAS_PHONETICS ? record_take(record, 4) : 0;
    gunichar high = 0;
    for (size_t i = 0; i < length && !record->is_cut; i++) {
        flags = record->at == record->end ? record_take(record, 1) : flags;
        const gunichar unit = record_take(record, flags & HAS_WIDE_CHARACTERS ? 2 : 1);
        if (unit >> 10 == 0xdc00 >> 10 && high != 0) {
            g_string_append_unichar(text, 0x10000 + ((high & 0x3ff) << 10 | (unit & 0x3ff)));
        } else if (unit != 0 && g_unichar_validate(unit)) {
            g_string_append_unichar(text, unit);
        }
        high = unit >> 10 == 0xd800 >> 10 ? unit : 0;
    }
    record_skip(record, 4 * fonts + phonetics);
}

/* Scripts that write these records by hand put UTF-8 into them, and name no code page. */
static void take_encoded(Record *record, size_t length, GString *text) {
    for (size_t i = 0; i < length && has_more(record); i++) {
        const char byte = (char)record_take(record, 1);
        g_string_append_len(text, &byte, byte != '\0');
    }
    const bool is_named = record->encoding[0] != '\0';
    if (is_named ? !g_str_is_ascii(text->str) : !g_utf8_validate(text->str, -1, NULL)) {
        g_autofree char *converted = g_convert(
            text->str, -1, "UTF-8", is_named ? record->encoding : "CP1252", NULL, NULL, NULL);
        converted = converted != NULL
                        ? converted
                        : g_convert(text->str, -1, "UTF-8", "ISO-8859-1", NULL, NULL, NULL);
        record->is_cut |= converted == NULL;
        g_string_assign(text, converted != NULL ? converted : "");
    }
}

const char *record_take_text(Record *record, size_t length_size, GString *text) {
    const size_t length = record_take(record, length_size);
    g_string_truncate(text, 0);
    if (record->encoding != NULL) {
        take_encoded(record, length, text);
    } else if (length > 0 || record->at < record->end) {
        take_unicode(record, length, text);
    }
    return text->str;
}
