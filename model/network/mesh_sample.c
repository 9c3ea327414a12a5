#include "model/network/mesh_sample.h"

#define NORMAL_975 1.959963984540054

typedef struct {
    const Graph *mesh;
    const Chance *vertices;
    const Chance *edges;
    GRand *random;
    guint *reached_in; /* the last sample that came to each vertex */
    guint *times_reached;
    guint *queue;
} Sampler;

static bool draw_up(const Sampler *sampler, Chance chance) {
    return chance.down == 0 || g_rand_double(sampler->random) >= chance.down;
}

/* Parts are drawn as the search meets them. It meets none twice, as one end is then reached. */
static void draw_sample(const Sampler *sampler, guint sample) {
    const Graph *mesh = sampler->mesh;
    guint length = 0;
    sampler->queue[length++] = 0;
    sampler->reached_in[0] = sample;
    sampler->times_reached[0]++;
    for (guint head = 0; head < length; head++) {
        const guint vertex = sampler->queue[head];
        for (guint i = mesh->first[vertex]; i < mesh->first[vertex + 1]; i++) {
            const Neighbour next = mesh->neighbours[i];
            if (sampler->reached_in[next.vertex] == sample ||
                !draw_up(sampler, sampler->edges[next.edge])) {
                continue;
            }
            sampler->reached_in[next.vertex] = sample;
            sampler->times_reached[next.vertex]++;
            if (draw_up(sampler, sampler->vertices[next.vertex])) {
                sampler->queue[length++] = next.vertex;
            }
        }
    }
}

static double wilson_low(double count, double samples) {
    const double z = NORMAL_975;
    const double corrected = count - 0.5;
    return count == 0 ? 0
                      : (corrected + z * z / 2 -
                         z * sqrt(corrected * (1 - corrected / samples) + z * z / 4)) /
                            (samples + z * z);
}

void mesh_sample(const Graph *mesh, const Chance *vertices, const Chance *edges, guint samples,
                 GRand *random, Estimate *has_path) {
    g_autofree guint *reached_in = g_new0(guint, mesh->vertex_count);
    g_autofree guint *times_reached = g_new0(guint, mesh->vertex_count);
    g_autofree guint *queue = g_new(guint, mesh->vertex_count);
    const Sampler sampler = {mesh, vertices, edges, random, reached_in, times_reached, queue};
    for (guint sample = 1; sample <= samples; sample++) {
        draw_sample(&sampler, sample);
    }
    for (guint vertex = 0; vertex < mesh->vertex_count; vertex++) {
        const double reached = times_reached[vertex];
        const double least_down = wilson_low(samples - reached, samples);
        const double least_up = wilson_low(reached, samples);
        has_path[vertex] = (Estimate){{reached / samples, (samples - reached) / samples},
                                      {1 - least_down, least_down},
                                      {least_up, 1 - least_up}};
    }
}
