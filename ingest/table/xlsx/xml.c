#include "ingest/table/xlsx/xml.h"

#include "ingest/source/unpack.h"
#include "ingest/table/workbook.h"

#include <expat.h>
#include <string.h>

/* expat holds a whole tag, and all open elements, in memory. */
enum { CHUNK_SIZE = 64 * 1024, LONGEST_TOKEN = 1024 * 1024, DEEPEST_ELEMENT = 64 };

typedef struct {
    XML_Parser parser;
    XmlHandler handler;
    GString *text;
    GError *error;
    int depth;
    size_t since_tag;
} Walk;

static const char *local_name(const char *name) {
    const char *colon = strrchr(name, ':');
    return colon != NULL ? colon + 1 : name;
}

static void refuse(Walk *walk, const char *detail) {
    if (walk->error == NULL) {
        (void)workbook_fail_damaged(detail, &walk->error);
    }
}

static void after_tag(Walk *walk, bool ok) {
    g_string_truncate(walk->text, 0);
    walk->since_tag = 0;
    if (!ok) {
        (void)XML_StopParser(walk->parser, XML_FALSE);
    }
}

static void on_open(void *data, const char *name, const char **attributes) {
    Walk *walk = data;
    if (++walk->depth > DEEPEST_ELEMENT) {
        refuse(walk, "its XML is nested too deep");
    }
    after_tag(walk, walk->error == NULL && walk->handler.open(walk->handler.data, local_name(name),
                                                              attributes, &walk->error));
}

static void on_close(void *data, const char *name) {
    Walk *walk = data;
    walk->depth--;
    after_tag(walk,
              walk->error == NULL && (walk->handler.close == NULL ||
                                      walk->handler.close(walk->handler.data, local_name(name),
                                                          walk->text, &walk->error)));
}

static void on_text(void *data, const char *text, int length) {
    g_string_append_len(((Walk *)data)->text, text, length);
}

/* No workbook has one, and its entities could swell without end. */
static void on_doctype(void *data, G_GNUC_UNUSED const char *name, G_GNUC_UNUSED const char *system,
                       G_GNUC_UNUSED const char *public, G_GNUC_UNUSED int has_subset) {
    refuse(data, "its XML has a DOCTYPE");
    after_tag(data, false);
}

static void feed(Walk *walk, Bytes *bytes) {
    char buffer[CHUNK_SIZE];
    size_t count = sizeof buffer;
    for (size_t offset = 0; walk->error == NULL && count == sizeof buffer; offset += count) {
        if (!bytes_read(bytes, offset, buffer, sizeof buffer, &count, &walk->error)) {
            return;
        }
        walk->since_tag += count;
        if (XML_Parse(walk->parser, buffer, (int)count, count < sizeof buffer) != XML_STATUS_OK) {
            refuse(walk, XML_ErrorString(XML_GetErrorCode(walk->parser)));
        } else if (walk->since_tag > LONGEST_TOKEN) {
            refuse(walk, "a cell or tag is longer than the limit of 1 MiB");
        }
    }
}

bool xml_parse(Bytes *archive, guint member, XmlHandler handler, GError **error) {
    g_autoptr(Bytes) bytes = unpack_member(archive, member, UNPACK_WHOLE, error);
    if (bytes == NULL) {
        return false;
    }
    g_autoptr(GString) text = g_string_new(NULL);
    Walk walk = {.parser = XML_ParserCreate(NULL), .handler = handler, .text = text};
    if (walk.parser == NULL) {
        return error_set(error, ERROR_INPUT, "can't start the XML parser");
    }
    XML_SetUserData(walk.parser, &walk);
    XML_SetElementHandler(walk.parser, on_open, on_close);
    XML_SetCharacterDataHandler(walk.parser, on_text);
    XML_SetStartDoctypeDeclHandler(walk.parser, on_doctype);
    feed(&walk, bytes);
    XML_ParserFree(walk.parser);
    if (walk.error != NULL) {
        g_propagate_error(error, walk.error);
    }
    return walk.error == NULL;
}

enum { ESCAPE_LENGTH = sizeof "_x000D_" - 1 };

/* The unit of UTF-16 that an escape at `at` stands for, or -1. */
static gint32 escaped_unit(const char *at) {
    return at[0] == '_' && at[1] == 'x' && strspn(at + 2, "0123456789abcdefABCDEF") == 4 &&
                   at[ESCAPE_LENGTH - 1] == '_'
               ? (gint32)g_ascii_strtoll(at + 2, NULL, 16)
               : -1;
}

const char *xml_undo_escapes(GString *text) {
    char *out = strstr(text->str, "_x");
    if (out == NULL) {
        return text->str;
    }
    for (const char *at = out; *at != '\0';) {
        gint32 character = escaped_unit(at);
        if (character < 0) {
            *out++ = *at++;
            continue;
        }
        at += ESCAPE_LENGTH;
        const gint32 low = escaped_unit(at);
        if (character >> 10 == 0xd800 >> 10 && low >= 0xdc00 && low < 0xe000) {
            character = 0x10000 + ((character & 0x3ff) << 10 | (low & 0x3ff));
            at += ESCAPE_LENGTH;
        }
        if (character != 0 && character != '\r' && g_unichar_validate((gunichar)character)) {
            out += g_unichar_to_utf8((gunichar)character, out);
        }
    }
    return g_string_truncate(text, (gsize)(out - text->str))->str;
}

const char *xml_attribute(const char **attributes, const char *name) {
    for (; attributes[0] != NULL; attributes += 2) {
        if (strcmp(local_name(attributes[0]), name) == 0) {
            return attributes[1];
        }
    }
    return "";
}

gint64 xml_count(const char *text, gint64 most) {
    gint64 count = 0;
    return g_ascii_string_to_signed(text, 10, 0, most, &count, NULL) ? count : -1;
}
