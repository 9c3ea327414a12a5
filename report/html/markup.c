#include "report/html/markup.h"

#include "core/text.h"

#include <string.h>

enum { LONGEST_TEXT = 200 };

void html_add(GString *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *markup = g_markup_vprintf_escaped(format, arguments);
    va_end(arguments);
    g_string_append(out, markup);
}

void html_raw(GString *out, const char *markup) {
    g_string_append(out, markup);
}

void html_text(GString *out, const char *text) {
    g_autofree char *cut = text_shorten(text, LONGEST_TEXT);
    g_autofree char *printable = text_printable(cut);
    g_autofree char *escaped = g_markup_escape_text(printable, -1);
    g_string_append(out, escaped);
}

void html_prose(GString *out, const char *text) {
    g_autoptr(GString) bound = g_string_new(NULL);
    for (const char *at = text; *at != '\0'; at++) {
        const bool is_before_unit = *at == ' ' && at > text && g_ascii_isdigit(at[-1]);
        g_string_append_len(bound, is_before_unit ? "\u00a0" : at, is_before_unit ? 2 : 1);
    }
    html_text(out, bound->str);
}

void html_table_begin(GString *out, const char *attributes, const char *headers) {
    g_string_append_printf(out, "<div class=\"scroll\"><table %s><thead><tr>", attributes);
    g_auto(GStrv) columns = g_strsplit(headers, "|", 0);
    for (guint i = 0; columns[i] != NULL; i++) {
        const bool is_number = columns[i][0] == '#';
        html_raw(out, is_number ? "<th class=\"n\">" : "<th>");
        html_text(out, columns[i] + (is_number ? 1 : 0));
        html_raw(out, "</th>");
    }
    html_raw(out, "</tr></thead><tbody>\n");
}

void html_table_end(GString *out) {
    html_raw(out, "</tbody></table></div>\n");
}

void html_card_begin(GString *out, const char *title) {
    html_raw(out, "<div class=\"card\"><h3>");
    html_text(out, title);
    html_raw(out, "</h3>\n");
}

void html_paragraph(GString *out, const char *class, const char *text) {
    g_autofree char *printable = text_printable(text);
    html_add(out, "<p class=\"%s\">%s</p>\n", class, printable);
}

void html_fold(GString *out, const char *title, const GString *content) {
    if (strstr(content->str, "<table") != NULL || strstr(content->str, "<svg") != NULL) {
        html_add(out, "<details><summary>%s</summary>\n", title);
        html_raw(out, content->str);
        html_raw(out, "</details>\n");
    }
}

void html_noted_cell(GString *out, const char *text, const char *note) {
    html_raw(out, "<td class=\"name\">");
    html_text(out, text);
    if (note != NULL) {
        html_raw(out, " <small>");
        html_text(out, note);
        html_raw(out, "</small>");
    }
    html_raw(out, "</td>");
}

void html_name_cell(GString *out, const char *text) {
    html_noted_cell(out, text, NULL);
}

void html_row_begin(GString *out, const char *name) {
    html_raw(out, "<tr>");
    html_name_cell(out, name);
}

void html_number_cell(GString *out, const char *text) {
    html_raw(out, "<td class=\"n\">");
    html_text(out, text);
    html_raw(out, "</td>");
}

void html_owned_cell(GString *out, char *text) {
    html_number_cell(out, text);
    g_free(text);
}

void html_share_cell(GString *out, double share, double largest) {
    if (isnan(share)) {
        html_number_cell(out, "-");
        return;
    }
    g_autofree char *text = phrase_rough_percent(share);
    html_add(out, "<td class=\"share\"><span>%s</span><i style=\"--w:%.3f\"></i></td>", text,
             largest > 0 ? fmin(1, share / largest) : 0);
}
