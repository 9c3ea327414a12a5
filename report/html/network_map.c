/* The network drawn from its gateways, coloured by blame. */
#include "core/text.h"
#include "report/html/network_outline.h"
#include "report/html/parts.h"
#include "report/html/shades.h"
#include "report/wording/wording.h"

/* Across, places are percentages of the width, so that the text keeps its size. Down, pixels. */
enum { LINE_HEIGHT = 19, LEFT_EDGE = 3, WIDEST_STEP = 8, TREE_WIDTH = 38 };
enum { LONGEST_LABEL = 22, MOST_OTHER_LINKS = 60 };

/* A link with less blame keeps the label short by not being named in it. */
#define LEAST_LINK_BLAME 0.01

typedef struct {
    GString *out;
    const Outline *outline;
    double largest; /* of the blames that are coloured */
    Shades shades;
    double step;
} Drawing;

static double x_of(const Drawing *drawing, const OutlineNode *node) {
    return LEFT_EDGE + drawing->step * node->depth;
}

static guint y_of(const OutlineNode *node) {
    return node->line * LINE_HEIGHT + LINE_HEIGHT / 2;
}

static Drawing drawing_new(GString *out, const Outline *outline) {
    double largest = 0;
    guint deepest = 1;
    for (guint i = 0; i < outline->nodes->len; i++) {
        const OutlineNode *node = outline_node(outline, i);
        largest = fmax(largest, fmax(node->blame / node->sites, node->link_blame));
        deepest = MAX(deepest, node->depth);
    }
    return (Drawing){out, outline, largest, shades_up_to(largest),
                     fmin(WIDEST_STEP, (double)TREE_WIDTH / deepest)};
}

static void add_links(const Drawing *drawing) {
    const Outline *outline = drawing->outline;
    html_add(drawing->out, "<svg viewBox=\"0 0 100 %u\" preserveAspectRatio=\"none\">",
             outline->nodes->len * LINE_HEIGHT);
    for (guint i = 0; i < MIN(outline->other_links->len, MOST_OTHER_LINKS); i++) {
        const Edge pair = g_array_index(outline->other_links, Edge, i);
        const OutlineNode *a = outline_node(outline, pair.from);
        const OutlineNode *b = outline_node(outline, pair.to);
        /* It bows, so as not to hide behind the tree or pass through the nodes in between. */
        html_add(drawing->out, "<path class=\"other\" d=\"M%.1f %uQ%.1f %u %.1f %u\"/>",
                 x_of(drawing, a), y_of(a), fmax(x_of(drawing, a), x_of(drawing, b)) + WIDEST_STEP,
                 (y_of(a) + y_of(b)) / 2, x_of(drawing, b), y_of(b));
    }
    for (guint i = 0; i < outline->nodes->len; i++) {
        const OutlineNode *node = outline_node(outline, i);
        if (node->parent == NO_NODE) {
            continue;
        }
        const OutlineNode *parent = outline_node(outline, node->parent);
        html_add(drawing->out, "<path class=\"branch\" d=\"M%.1f %uV%uH%.1f\"/>",
                 x_of(drawing, parent), y_of(parent), y_of(node), x_of(drawing, node));
        if (node->link_blame >= LEAST_LINK_BLAME) {
            html_add(drawing->out, "<path class=\"weak s%d\" d=\"M%.1f %uH%.1f\"/>",
                     shade_of(&drawing->shades, node->link_blame), x_of(drawing, parent),
                     y_of(node), x_of(drawing, node));
        }
    }
    html_raw(drawing->out, "</svg>\n");
}

static char *describe_fold(const OutlineNode *node) {
    const NumberText count = number_count(node->sites);
    if (node->kind == NODE_ALONE) {
        return g_strdup_printf("%s %s with no known way to a gateway", count.text,
                               text_plural(node->sites, "site", "sites"));
    }
    if (node->gateways > 0) {
        return g_strdup_printf("%s sites of %s more %s", count.text,
                               number_count(node->gateways).text,
                               text_plural(node->gateways, "gateway", "gateways"));
    }
    return g_strdup_printf(node->kind == NODE_REST ? "%s more sites" : "%s sites on the way",
                           count.text);
}

/* A site's circle grows with its blame, so that the worst stand out within the darkest shade. */
static void add_shape(const Drawing *drawing, const OutlineNode *node) {
    const int shade = shade_of(&drawing->shades, node->blame / node->sites);
    if (node->kind != NODE_SITE) {
        html_add(drawing->out, "<path class=\"s%d\" d=\"M-6-6H6V6H-6z\"/>", shade);
    } else if (node->gateways > 0) {
        html_add(drawing->out, "<path class=\"s%d\" d=\"M-9 0 0-9 9 0 0 9z\"/>", shade);
    } else {
        html_add(drawing->out, "<circle class=\"s%d\" r=\"%.1f\"/>", shade,
                 4 + (node->blame > 0 ? 4.5 * node->blame / drawing->largest : 0));
    }
}

static void add_node(const Drawing *drawing, const OutlineNode *node, const char *name) {
    GString *out = drawing->out;
    const bool is_site = node->kind == NODE_SITE;
    html_add(out, "<svg class=\"node\" x=\"%.1f%%\" y=\"%u\">", x_of(drawing, node), y_of(node));
    add_shape(drawing, node);
    html_raw(out, "<text x=\"12\" y=\"4\">");
    /* The figure comes first, so that a narrow screen cuts a long name and not a number. */
    if (node->blame > 0) {
        g_autofree char *blame = phrase_rough_percent(node->blame);
        html_add(out, "<tspan class=\"blame\">%s</tspan> \u00b7 ", blame);
    }
    g_autofree char *label = is_site ? wording_shorten(name, LONGEST_LABEL) : describe_fold(node);
    html_add(out, "<tspan class=\"%s\">%s</tspan>", is_site ? "site" : "fold", label);
    if (node->link_blame >= LEAST_LINK_BLAME) {
        g_autofree char *blame = phrase_rough_percent(node->link_blame);
        html_add(out, " <tspan class=\"link\">(link %s)</tspan>", blame);
    }
    html_raw(out, "</text></svg>\n");
}

static void add_note(GString *out, const Outline *outline) {
    bool has_folds = false;
    bool has_weak_links = false;
    bool has_other_gateways = false;
    for (guint i = 0; i < outline->nodes->len; i++) {
        const OutlineNode *node = outline_node(outline, i);
        has_folds |= node->kind != NODE_SITE;
        has_other_gateways |= node->kind == NODE_REST && node->gateways > 0;
        has_weak_links |= node->link_blame >= LEAST_LINK_BLAME;
    }
    html_raw(out, "<p class=\"note\">Each site hangs from its shortest way to a gateway "
                  "(\u25c7), with its share of the blame.");
    html_raw(out, has_folds ? " A square stands for several sites: its figure is their sum, and "
                              "its colour their average."
                            : "");
    html_raw(out,
             has_weak_links ? " A thick link has no way round, and 1% of the blame or more." : "");
    if (outline->other_links->len > MOST_OTHER_LINKS) {
        html_add(out, " Dashes show %d of the %u other connections.", MOST_OTHER_LINKS,
                 outline->other_links->len);
    } else if (outline->other_links->len > 0) {
        html_raw(out, " Dashed links close rings and meshes.");
    }
    html_raw(out, has_other_gateways ? " Links to the other gateways' sites are left out." : "");
    html_raw(out, "</p>");
}

void part_network_map(GString *out, const Result *result) {
    g_auto(Outline) outline = outline_new(result);
    const Drawing drawing = drawing_new(out, &outline);
    html_raw(out,
             "<div class=\"card\" id=\"network-map\"><h3>The network from its gateways</h3>\n");
    shades_add_legend(out, &drawing.shades, "Share of the blame");
    html_add(out,
             "<svg class=\"network\" height=\"%u\" role=\"img\" "
             "aria-label=\"The network from its gateways, coloured by blame\">",
             outline.nodes->len * LINE_HEIGHT);
    add_links(&drawing);
    for (guint i = 0; i < outline.nodes->len; i++) {
        const OutlineNode *node = outline_node(&outline, i);
        add_node(&drawing, node, backhaul_name(result->backhaul, node->vertex));
    }
    html_raw(out, "</svg>\n");
    add_note(out, &outline);
    html_raw(out, "</div>\n");
}
