#include "ingest/settings/roles.h"

#include "core/duration.h"
#include "core/text.h"

#include <string.h>

typedef enum {
    IN_SITES = 1 << KIND_SITES,
    IN_LINKS = 1 << KIND_LINKS,
    IN_MAINTENANCE = 1 << KIND_MAINTENANCE,
    IN_TICKETS = 1 << KIND_TICKETS,
    IN_TRAFFIC = 1 << KIND_TRAFFIC,
} KindSet;

typedef struct {
    const char *name;
    KindSet kinds;
    bool is_time;
    /* Best first, in lower case without spaces or signs. A time's header may go on with any of
     * TIME_WORDS, so "open" also stands for "Open Date" and "opened" for "opened_at". */
    const char *headers;
} RoleInfo;

static const char TIME_WORDS[] = "at|on|time|date|datetime|timestamp|ts|dt";
static const char ZONE_WORDS[] = "utc|gmt|local";

static const RoleInfo ROLES[ROLE_COUNT] = {
    [ROLE_SITE] =
        {"site", IN_SITES | IN_MAINTENANCE | IN_TICKETS | IN_TRAFFIC, false,
         "sitename|siteid|sitecode|basestation|station|stationid|bts|enodebname|enodeb|"
         "gnodebname|gnodeb|wbtsname|tower|node|nodename|nodeid|networkelement|nename|"
         "ne|host|hostname|devicehostname|device|devicename|cmdbci|configurationitem|"
         "alarmsource|location|asset|equipment|element|lnbtsname|btsname|bcfname|mrbtsname|"
         "nodebname|ci|ciname|affectedci|affectedsite|affectedsites|sites|hosts|series|"
         "enodebid|enb|enbid|gnb|gnbid|erbs"},
    [ROLE_START] =
        {"start", IN_MAINTENANCE | IN_TICKETS, true,
         "outagestart|actualstart|started|begin|began|down|downsince|wentdown|failed|failure|"
         "outofservice|occurred|faultstart|faultoccur|incidentstart|from|windowstart|"
         "raised|detected|opened|open|reported|created"},
    [ROLE_END] = {"end", IN_MAINTENANCE | IN_TICKETS, true,
                  "outageend|restored|restore|restoration|servicerestored|actualend|ended|recovery|"
                  "recovered|cleared|clear|faultend|faultclear|incidentend|up|fixed|"
                  "repaired|finish|finished|stop|to|until|windowend|resolved|lastresolved|"
                  "resolutiontime|resolutiondate"},
    [ROLE_DURATION] = {"duration", IN_MAINTENANCE | IN_TICKETS, false,
                       "outageduration|downtime|timetorepair|repairtime|ttr"},
    [ROLE_ID] = {"id", IN_TICKETS, false,
                 "ticketid|ticket|ticketnumber|ticketno|incidentid|incident|incidentnumber|"
                 "outageid|issuekey|number|eventid|caseid|reference|ref"},
    [ROLE_CLOSED] = {"closed", IN_TICKETS, true, "close|closure"},
    [ROLE_STATUS] = {"status", IN_TICKETS, false, "ticketstatus|incidentstate|state"},
    [ROLE_UPDATED] = {"updated", IN_TICKETS, true,
                      "sysupdated|lastupdated|lastupdate|lastmodified|modified"},
    [ROLE_TYPE] = {"type", IN_TICKETS, false, "outagetype|tickettype|issuetype|eventtype|kind"},
    [ROLE_CAUSE] = {"cause", IN_TICKETS, false,
                    "rootcause|causecode|reason|outagereason|faulttype|category"},
    [ROLE_SEVERITY] = {"severity", IN_TICKETS, false, "priority|impact"},
    [ROLE_PLANNED] = {"planned", IN_TICKETS, false,
                      "isplanned|plannedunplanned|plannedorunplanned|unplannedplanned"},
    [ROLE_DEPTH] = {"depth", IN_TICKETS, false, ""},
    [ROLE_SOURCE] = {"outscore_source", IN_TICKETS, false, ""},
    [ROLE_TIME] = {"time", IN_TICKETS | IN_TRAFFIC, true,
                   "timestamp|datetime|periodstart|intervalstart|start|date|ts|eventtime|period|"
                   "day|hour|hourending|hourid|hourofday|periodend|intervalend|end|dateid"},
    [ROLE_STATE] = {"state", IN_TICKETS, false, "status|newstate|event|transition|action"},
    [ROLE_CELL] =
        {"cell", IN_TICKETS | IN_TRAFFIC, false,
         "cellname|cellid|wcelname|lncelname|sector|sectorid|interface|port|eutrancellfdd|"
         "eutrancelltdd|utrancell|nrcelldu"},
    [ROLE_VALUE] = {"value", IN_TRAFFIC, false, ""},
    [ROLE_FROM] = {"from", IN_SITES, true,
                   "inservicefrom|inservice|servicestart|commissioned|onair|golive|start"},
    [ROLE_UNTIL] = {"until", IN_SITES, true,
                    "inserviceuntil|serviceend|decommissioned|retired|end|to"},
    [ROLE_REPEAT] = {"repeat", IN_MAINTENANCE, false, "repeats"},
    [ROLE_REPEAT_UNTIL] = {"until", IN_MAINTENANCE, true, "repeatuntil"},
    [ROLE_USERS] = {"users", IN_SITES, false, "subscribers|customers|usercount"},
    [ROLE_GATEWAY] = {"gateway", IN_SITES, false, "isgateway"},
    [ROLE_ALIAS] = {"alias", IN_SITES, false, "aliases|aka|alsoknownas|othernames|formername"},
    [ROLE_LINK_FROM] = {"from", IN_LINKS, false, "fromsite|sitea|aend|a|source|parent|upstream"},
    [ROLE_LINK_TO] = {"to", IN_LINKS, false, "tosite|siteb|bend|zend|b|target|child|downstream"},
    [ROLE_MTBF] = {"mtbf", IN_LINKS, false, "mtbfhours|mttf"},
    [ROLE_MTTR] = {"mttr", IN_LINKS, false, "mttrhours"},
};

const char *role_name(Role role) {
    return ROLES[role].name;
}

bool role_belongs_to(Role role, RecordKind kind) {
    return (ROLES[role].kinds & (1U << kind)) != 0;
}

bool role_is_time(Role role) {
    return ROLES[role].is_time;
}

bool role_from_name(RecordKind kind, const char *name, Role *role, GError **error) {
    g_autoptr(GString) names = g_string_new(NULL);
    for (*role = 0; *role < ROLE_COUNT; (*role)++) {
        if (role_belongs_to(*role, kind)) {
            if (strcmp(name, role_name(*role)) == 0) {
                return true;
            }
            g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "", role_name(*role));
        }
    }
    return error_set(error, ERROR_USAGE, "'%s' is not a role in %s; they are %s", name,
                     record_kind_name(kind), names->str);
}

static bool spells(const char *word, const char *header, size_t length, bool is_time) {
    return strncmp(word, header, length) == 0 &&
           (word[length] == '\0' || (is_time && text_is_one_of(word + length, TIME_WORDS)));
}

/* The header's letters and digits, less a remark in brackets and a closing zone or unit. */
static char *squeeze(const char *header, Role role) {
    /* Jira and ServiceNow mark the fields that their customers added. */
    static const char JIRA_FIELD[] = "Custom field (";
    header += g_str_has_prefix(header, JIRA_FIELD) ? strlen(JIRA_FIELD) : 0;
    header += g_str_has_prefix(header, "u_") ? strlen("u_") : 0;
    g_autofree char *head = g_strndup(header, strcspn(header, "(["));
    char *slug = text_slug(head);
    char *last_break = strrchr(slug, '_');
    if (last_break != NULL &&
        (role == ROLE_DURATION || role == ROLE_MTBF || role == ROLE_MTTR
             ? duration_unit(last_break + 1) > 0
             : role_is_time(role) && text_is_one_of(last_break + 1, ZONE_WORDS))) {
        *last_break = '\0';
    }
    char *end = slug;
    for (const char *at = slug; *at != '\0'; at++) {
        *end = *at;
        end += *at != '_';
    }
    *end = '\0';
    return slug;
}

char *role_header_word(const char *header) {
    return squeeze(header, ROLE_SITE);
}

int role_match(Role role, const char *header) {
    const RoleInfo *info = &ROLES[role];
    if (g_ascii_strcasecmp(header, info->name) == 0) {
        return 0;
    }
    g_autofree char *word = squeeze(header, role);
    if (spells(word, info->name, strlen(info->name), info->is_time)) {
        return 1;
    }
    int rank = 2;
    for (const char *at = info->headers; *at != '\0'; rank++) {
        const size_t length = strcspn(at, "|");
        if (spells(word, at, length, info->is_time)) {
            return rank;
        }
        at += length + (at[length] == '|' ? 1 : 0);
    }
    return ROLE_NO_MATCH;
}
