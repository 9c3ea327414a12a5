#include "report/result/service.h"

const char *const ROUTE_NAMES[ROUTE_COUNT] = {"gateway", "linked", "no_path", "unlinked"};

void service_free(NetworkService *service) {
    if (service != NULL) {
        g_free(service->losses);
        g_array_unref(service->weak_sites);
        g_array_unref(service->weak_links);
        g_free(service);
    }
}
