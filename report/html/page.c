#include "report/html/sections.h"
#include "report/renderers.h"

/* The build embeds page.css and page.js. */
extern const char EMBEDDED_PAGE_CSS[];
extern const char EMBEDDED_PAGE_JS[];

static void add_head(GString *out, const Result *result) {
    html_raw(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                  "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                  "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                  "img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
                  "<link rel=\"icon\" href=\"data:,\">\n<title>");
    html_text(out, result->settings->title);
    g_string_append_printf(out, "</title>\n<style>\n%s</style>\n</head>\n<body>\n<header><h1>",
                           EMBEDDED_PAGE_CSS);
    html_text(out, result->settings->title);
    g_autofree char *window = phrase_window(result->zone, result->summary.window);
    html_add(out, "</h1><p>%s \u00b7 %s \u00b7 %s</p></header>\n", window,
             phrase_period(span_length(result->summary.window)).text, result->summary.timezone);
    html_raw(out, "<nav><a href=\"#summary\">Summary</a>");
    html_raw(out, result_is_scored(result)
                      ? "<a href=\"#contract\">Contract</a><a href=\"#incidents\">Incidents</a>"
                      : "");
    html_raw(out, "<a href=\"#loss\">Loss</a><a href=\"#outlook\">Outlook</a>"
                  "<span>For engineers:</span><a href=\"#sites\">Sites</a>");
    html_raw(out, result->service != NULL ? "<a href=\"#topology\">Network</a>" : "");
    html_raw(out, result->witness != NULL ? "<a href=\"#witness\">Traffic check</a>" : "");
    html_raw(out, "<a href=\"#trust\">Model checks</a>");
    section_scenarios_links(out, result);
    html_raw(out, "<a href=\"#data\">Data</a></nav>\n<main>\n");
}

bool render_html(const Result *result, Output *output, GError **error) {
    g_autoptr(GString) out = g_string_new(NULL);
    add_head(out, result);
    section_summary(out, result);
    if (result_is_scored(result)) {
        section_contract(out, result);
        section_incidents(out, result);
    }
    section_loss(out, result);
    section_outlook(out, result);
    if (!section_sites(out, result, error)) {
        return false;
    }
    section_service(out, result);
    section_witness(out, result);
    section_checks(out, result);
    section_scenarios(out, result);
    section_data(out, result);
    g_string_append_printf(out, "</main>\n<script>\n%s</script>\n</body>\n</html>\n",
                           EMBEDDED_PAGE_JS);
    output_write(output, out->str, out->len);
    return true;
}
