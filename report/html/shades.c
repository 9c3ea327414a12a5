#include "report/html/shades.h"

#include "report/html/markup.h"

enum { BOUNDS = DARKEST_SHADE - 1 };

static const double LADDER[] = {0.3,  0.1,  0.03, 0.01, 3e-3, 1e-3,
                                3e-4, 1e-4, 3e-5, 1e-5, 3e-6, 1e-6};

/* A sum that should equal a bound may fall short of it by rounding. */
static bool reaches(double share, double bound) {
    return share >= bound * (1 - 1e-9);
}

Shades shades_up_to(double largest) {
    size_t top = 0;
    while (largest > 0 && top + BOUNDS < G_N_ELEMENTS(LADDER) && !reaches(largest, LADDER[top])) {
        top++;
    }
    Shades shades = {0};
    for (size_t i = 0; i < BOUNDS; i++) {
        shades.bounds[i] = LADDER[top + BOUNDS - 1 - i];
    }
    return shades;
}

int shade_of(const Shades *shades, double share) {
    int shade = share > 0;
    for (int i = 0; i < BOUNDS; i++) {
        shade += reaches(share, shades->bounds[i]);
    }
    return shade;
}

void shades_add_legend(GString *out, const Shades *shades, const char *title) {
    html_add(out, "<div class=\"key\">%s: <span><i class=\"s0\"></i>none</span> ", title);
    html_add(out, "<span><i class=\"s1\"></i>under %s</span>",
             phrase_target(shades->bounds[0]).text);
    for (int i = 0; i < BOUNDS; i++) {
        const bool is_last = i + 1 == BOUNDS;
        html_add(out, " <span><i class=\"s%d\"></i>%s %s%s</span>", i + 2,
                 phrase_target(shades->bounds[i]).text, is_last ? "or more" : "to ",
                 is_last ? "" : phrase_target(shades->bounds[i + 1]).text);
    }
    html_raw(out, "</div>\n");
}
