#include "report/result/backhaul.h"

void backhaul_free(Backhaul *backhaul) {
    if (backhaul != NULL) {
        topology_free(backhaul->topology);
        g_free(backhaul->scores);
        g_free(backhaul->routes);
        graph_free(backhaul->graph);
        g_free(backhaul->is_root);
        g_ptr_array_unref(backhaul->cut_off);
        g_free(backhaul);
    }
}

const char *backhaul_name(const Backhaul *backhaul, guint vertex) {
    return backhaul->scores[vertex] != NULL ? backhaul->scores[vertex]->fit->name
                                            : g_ptr_array_index(backhaul->topology->names, vertex);
}
