#include "model/blocks/blocks.h"

#include "model/memo.h"

enum { MOST_PAIRS = 2000000 };

/* A difference below this share of its terms has lost too many digits. */
#define CANCELLED 1e-5

static Chance *node_chances(const Diagram *diagram, const Chance *parts) {
    Chance *chances = g_new0(Chance, diagram->count);
    chances[DIAGRAM_FAILED] = CHANCE_NEVER;
    chances[DIAGRAM_WORKS] = CHANCE_CERTAIN;
    for (guint i = DIAGRAM_FIRST_DECISION; i < diagram->count; i++) {
        const Decision *node = &diagram->nodes[i];
        const Chance part = parts[node->part];
        const Chance if_up = chances[node->if_up];
        const Chance if_down = chances[node->if_down];
        chances[i] = (Chance){part.up * if_up.up + part.down * if_down.up,
                              part.up * if_up.down + part.down * if_down.down};
    }
    return chances;
}

Chance blocks_chance(const Diagram *diagram, const Chance *parts) {
    g_autofree Chance *chances = node_chances(diagram, parts);
    return chance_normalised(chances[diagram->count - 1]);
}

typedef struct {
    const Diagram *diagram;
    const Chance *parts;
    const Chance *chances;
    Memo *known;
} Gaps;

static Decision split_on(const Diagram *diagram, guint node, guint part) {
    return diagram->nodes[node].part == part ? diagram->nodes[node] : (Decision){part, node, node};
}

/* The chance that `better` works and `worse`, which implies it, does not. */
static double gap(const Gaps *gaps, guint better, guint worse) {
    if (better == worse) {
        return 0;
    }
    const Chance high = gaps->chances[better];
    const Chance low = gaps->chances[worse];
    const double difference = chance_difference(high, low);
    if (difference >= CANCELLED * fmin(high.up, low.down)) {
        return difference;
    }
    const MemoEntry *known = memo_find(gaps->known, memo_pair(better, worse));
    if (known != NULL || g_hash_table_size(gaps->known) >= MOST_PAIRS) {
        return known != NULL ? known->value : NAN;
    }
    const guint part = MIN(gaps->diagram->nodes[better].part, gaps->diagram->nodes[worse].part);
    const Decision a = split_on(gaps->diagram, better, part);
    const Decision b = split_on(gaps->diagram, worse, part);
    return memo_keep(gaps->known, memo_pair(better, worse),
                     gaps->parts[part].up * gap(gaps, a.if_up, b.if_up) +
                         gaps->parts[part].down * gap(gaps, a.if_down, b.if_down));
}

void blocks_importance(const Diagram *diagram, const Chance *parts, double *importance) {
    g_autofree Chance *chances = node_chances(diagram, parts);
    g_autofree double *reached = g_new0(double, diagram->count);
    g_autoptr(Memo) known = memo_new();
    const Gaps gaps = {diagram, parts, chances, known};
    for (guint i = 0; i < diagram->part_count; i++) {
        importance[i] = 0;
    }
    reached[diagram->count - 1] = 1;
    for (guint i = diagram->count; i-- > DIAGRAM_FIRST_DECISION;) {
        const Decision *node = &diagram->nodes[i];
        reached[node->if_up] += reached[i] * parts[node->part].up;
        reached[node->if_down] += reached[i] * parts[node->part].down;
        if (reached[i] > 0) {
            importance[node->part] += reached[i] * gap(&gaps, node->if_up, node->if_down);
        }
    }
}
