/* The XML parts of a workbook, by expat, as a stream of elements without their prefixes. */
#pragma once

#include "ingest/source/bytes.h"

typedef struct {
    bool (*open)(void *data, const char *name, const char **attributes, GError **error);
    /* `text` is what stood since the last tag. May be NULL. */
    bool (*close)(void *data, const char *name, GString *text, GError **error);
    void *data;
} XmlHandler;

MUST_CHECK bool xml_parse(Bytes *archive, guint member, XmlHandler handler, GError **error);

/* In place. A workbook writes _xHHHH_ for a character that XML can't hold. */
const char *xml_undo_escapes(GString *text);

/* Empty if the element has no such attribute. */
const char *xml_attribute(const char **attributes, const char *name);

/* A whole number from 0 to `most`, or else -1. */
gint64 xml_count(const char *text, gint64 most);
