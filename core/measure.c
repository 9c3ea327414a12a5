#include "core/measure.h"

#include "core/text.h"

#include <string.h>

/* Patterns are matched against two lines: the header's words as its signs part them, and as its
 * capitals and digits do too. A pattern that begins or ends without \b also finds words that were
 * run together, as in PMPDCPVOLDLDRB. */
typedef struct {
    const char *pattern;
    Measure measure;
    MetricKind kind;
    const char *unit;
} Rule;

#define BYTES(prefix, name)                                                                        \
    "\\b" prefix "b\\b|(\\b|total|[du]l)(" prefix " ?|" name                                       \
    ")bytes?\\b|(trafic|volume).* " prefix "o$"
#define UNIT(pattern, kind, unit)                                                                  \
    { pattern, MEASURE_UNKNOWN, kind, unit }
#define LEVEL(pattern, measure)                                                                    \
    { pattern, measure, METRIC_LEVEL, "" }
#define VOLUME(pattern, measure)                                                                   \
    { pattern, measure, METRIC_VOLUME, "" }

#define SHARE "\\bpct\\b|perc(ent|\\b)|porcent|pourcent|prozent|persen\\b|persentase"
#define RATIO SHARE "|ratios?\\b|rate\\b|\\b(taux|tasa|taxa|rasio|tingkat)\\b"
#define DOWNTIME                                                                                   \
    "down ?time|unavail|indisponib|nicht ?verfue?gbar|ausfall(zeit|dauer)|ketidaktersediaan|"      \
    "outage ?(dur|time|sec|min)|out of service|fuera de servicio|fora de servico|hors service"
#define FAILURE                                                                                    \
    "succ|fail|drop|discard|error|abnorm|reject|retrans|congest|\\bblock|exito|sucesso|erfolg|"    \
    "sukses|falha|fehler|gagal|echec|coupure|abbr[ua]e?ch|"                                        \
    "\\b(loss|lost|err|rej|fall[ao]s?|caidas?|quedas?|perd(id)?as?|pertes?|erreurs?)\\b"
#define SPEED                                                                                      \
    "throughput|throughtput|thr?put|thp|\\bspeed|velocidad|vazao|durchsatz|geschwindigkeit|"       \
    "kecepatan|\\b(thr|thrp|tput|debit|vitesse|caudal)\\b"
#define ONE_USER "user|\\bue\\b|pmue|usuario|utilisateur|nutzer"

/* In both tables the first rule that fits decides. So rates stand before amounts. */
static const Rule UNITS[] = {
    UNIT("gbps\\b", METRIC_LEVEL, "Gbit/s"),
    UNIT("mbps\\b", METRIC_LEVEL, "Mbit/s"),
    UNIT("kbps\\b", METRIC_LEVEL, "kbit/s"),
    UNIT("\\bbps\\b", METRIC_LEVEL, "bit/s"),
    UNIT(BYTES("t", "tera"), METRIC_VOLUME, "TB"),
    UNIT(BYTES("g", "giga"), METRIC_VOLUME, "GB"),
    UNIT(BYTES("m", "mega"), METRIC_VOLUME, "MB"),
    UNIT(BYTES("k", "kilo"), METRIC_VOLUME, "kB"),
    UNIT("\\bgi ?b\\b", METRIC_VOLUME, "GiB"),
    UNIT("\\bmi ?b\\b", METRIC_VOLUME, "MiB"),
    UNIT("\\bki ?b\\b", METRIC_VOLUME, "KiB"),
    UNIT("\\bg ?bits?\\b", METRIC_VOLUME, "Gbit"),
    UNIT("\\bm ?bits?\\b", METRIC_VOLUME, "Mbit"),
    UNIT("\\bk ?bits?\\b", METRIC_VOLUME, "kbit"),
    UNIT("\\bbits?\\b(?! ?rate)", METRIC_VOLUME, "bit"),
    UNIT("bytes?\\b|octets\\b|\\bbytes|字节", METRIC_VOLUME, "bytes"),
    UNIT("\\berl\\b|erlang", METRIC_LEVEL, "erlang"),
};

static const Rule MEASURES[] = {
    /* Ids and codes, and parts of the date. */
    LEVEL(
        "^$|^unnamed|\\b(id|index|lat|latitude?|lon|lng|longitude?|granularity)\\b|"
        "\\b(identity|identifier|indication|indicator|flag)$|^(codigo|kode)\\b|arfcn|azimuth|"
        "(cell|node|nb|nodeb|site|bts|rnc|bsc|sector|plmn|local|object|item)(id|identity|index)\\b|"
        "(area|zip|postal|site|cell|error|status|region) ?code",
        MEASURE_LABEL),
    LEVEL("^(row|no|nr|num|samples|code|tac|lac|rac|sac|ci|eci|ecgi|cgi|nci|pci|psc|bsic|bcch|mcc|"
          "mnc|plmn|"
          "rnc|bsc|enb|gnb|e ?node ?b|band|freq|frequency|carrier|sector|cell|port|vlan|ifindex|"
          "layer|zip|tilt|height|version|status|rat|region|cluster)( ?(no|nr|num|number|band))?$",
          MEASURE_LABEL),
    LEVEL("^(is )?(year|quarter|month|week|day|hour|minute|date|time|date ?time|time ?stamp|ts|"
          "epoch|start|begin|end|period[eo]?|interval|week ?day|week ?end ?\\d?|holiday|dow|ano|"
          "mes|dia|hora|semana|annee|mois|jour|heure|semaine|jahr|monat|tag|stunde|woche|tahun|"
          "bulan|hari|jam|minggu|(mon|tues|wednes|thurs|fri|satur|sun)day)( ?(of (day|week|month|"
          "year)|no|num|number|start|end|ending|time|date|duration|utc|local|min|s|sec|raw|"
          "year|month|day|hour|minute|second))*$",
          MEASURE_LABEL),

    /* Available memory and counts of samples say nothing of a cell's service. */
    LEVEL("(avail|" DOWNTIME ").*(prb|mem|disk|\\b(num|number|count|times|denom|target)\\b)",
          MEASURE_QUALITY),
    LEVEL("(prb|mem|disk|bandwidth|denom|samples|number|count\\b|target).*(avail|" DOWNTIME ")",
          MEASURE_QUALITY),
    LEVEL(DOWNTIME, MEASURE_DOWNTIME),
    /* Ericsson gives a mean as a sum of samples and their number; neither is the mean. */
    LEVEL("^pm(?!.*vol)( ?(sum|samp)|.*(sum|samp)$)|lev ?(sum|samp)", MEASURE_QUALITY),
    LEVEL("availab[il]*ty|avail(\\b|dur|time|rate)|(cell|site|node).*available|disponibili|"
          "verfue?gbarkeit|ketersediaan|\\b(ava|dispo)\\b|uptime.*(" SHARE ")",
          MEASURE_AVAILABILITY),

    /* Traffic in a unit of its own is traffic, though it be traffic_fr_gb or that of a db. */
    VOLUME("^(?!.*(" RATIO "|" FAILURE "|\\bper (user|ue|sub)|capacity|available))"
           "(?=.*(traf|volum|payload|data|\\b[du]l\\b)).*\\b([kmgt]i?b|[kmgt]?bytes?)\\b(?! s)",
           MEASURE_DATA),
    LEVEL("^(?!.*(" SHARE ")).*(utili|usage|traf).*\\b([kmg]?bps|[kmg]?b(its?)? s)\\b",
          MEASURE_DATA_RATE),

    LEVEL("(" FAILURE "|\\bho\\b|handover|set ?up|access).*(" RATIO ")", MEASURE_QUALITY),
    LEVEL("(" RATIO ").*(" FAILURE ")", MEASURE_QUALITY),
    LEVEL("bler|cssr|hosr|(access|retain)[ai]bility|\\b(sr|dr|fr|dcr|cdr|ber|fer|succ r|rel r)\\b",
          MEASURE_QUALITY),
    LEVEL("utili[sz]a(t[io]o?n|cion|cao)|utilisasi|\\butil\\b|auslastung|o[ck]upa[cnt]|occupa|"
          "(prb|\\b(cce|ram|disk|rb|tch|sdcch|pdcch|power|code)\\b).*(usage|used|load)|"
          "\\bprbs?\\b|\\bcpu|\\bmem(ory)?\\b|利用率|(load|usage).*(" SHARE ")",
          MEASURE_LOAD),
    LEVEL("(" ONE_USER ").*(" SPEED ")|\\bper (user|ue|sub)", MEASURE_LOAD),
    LEVEL("(" SPEED ").*(" ONE_USER ")", MEASURE_LOAD),
    LEVEL("ratios?\\b|(?<!速)率|rs[rs][pqi]|rscp|rtwp|sinr|cqi|interferen|noise|path ?loss|"
          "laten[csz]|delay|jitter|temperatur|voltage|humidity|efficiency|capacity|distance|"
          "^if ?(high ?)?speed|\\b(dbm|db|snr|mcs|mos|rtt|ms|ta|tp ue|ecno|rxlev|rxqual|share|"
          "temp|uptime|available|signal|senal|sinal|sinyal|quality|score|integrity|coverage|"
          "rasio|quote|ping)\\b|" SHARE,
          MEASURE_QUALITY),

    VOLUME("attempt|tentativ|intentos|versuche|percobaan|\\batt\\b|estab ?att|请求",
           MEASURE_EVENTS),
    LEVEL("handover|paging|csfb|estab|completions|release|alarms|次数|(thr?p|session|lat) ?time|"
          "\\b(ho|hho|rach|preps?|setups?)\\b|" FAILURE,
          MEASURE_EVENTS),

    LEVEL("\\berl\\b|erlang", MEASURE_CALLS),
    LEVEL("(data|bit|byte|traffic|transfer|load|link|bound|receive|transmit|flow|"
          "\\b(in|out|[rt]x|[du]l)) ?rate\\b|^rate$|速率|ta[sx]a de (da[dt]os|transferencia)",
          MEASURE_DATA_RATE),
    LEVEL("(packet|request|call|arrival|message|sms) ?rate\\b|\\b[pr]ps\\b|sessions|connections|"
          "conexiones|conexoes|connexions",
          MEASURE_CALLS),
    LEVEL(SPEED, MEASURE_THROUGHPUT),
    LEVEL(RATIO, MEASURE_QUALITY),
    VOLUME("volum|vol(\\b|[du]l|[gm]b)|payload|流量", MEASURE_DATA),
    {"users?\\b|user ?(avg|max|num|count)|subscriber|usuario|utilisateur|abonnes|nutzer|"
     "teilnehmer|pengguna|pelanggan|assinante|abonado|用户|连接.*数|rrc ?conn(ected|lev|max)|"
     "rrc ?(cu|conn?(ection)?s?)( avg| max)?$|active ?ue|\\b(subs|ues?|cliente?s|customers)\\b",
     MEASURE_USERS, METRIC_LEVEL, "users"},
    VOLUME("packets|pkts|requests|llamadas|chamadas|paquetes|pacotes|paquets|panggilan|"
           "(voice|volte|voz|voix|tch|\\bcs\\b|speech).*traf|traf.*(voice|volte|voz|voix|\\bcs\\b)|"
           "\\b(calls|sms|appels|anrufe|pakete)\\b",
           MEASURE_CALLS),
    LEVEL("^((down|up)(link|load|stream)?|(in|out)(bound)?|[du]l|[rt]x)$", MEASURE_DATA_RATE),
    /* Of a radio cell it is a setting, and of a link its traffic. */
    LEVEL("bandwidth|bandbreite|ancho de banda|largura de banda|bande passante", MEASURE_UNKNOWN),
    LEVEL("\\b(avg|average|mean)\\b.*usage|usage.*\\b(avg|average|mean)\\b", MEASURE_DATA_RATE),
    VOLUME("traff?i[ck]|trafego|verkehr|datenmenge|lalu ?lintas|трафик|\\busage\\b", MEASURE_DATA),
};

typedef enum {
    PEAK,
    TOTAL,
    DOWNWARD,
    UPWARD,
    SUBSET,
    OLDEST,
    EXACT,
    PER_SECOND,
    TRAIT_COUNT
} Trait;

static const Rule TRAITS[TRAIT_COUNT] = {
    [PEAK] = {.pattern = "\\b(max|peak|pico|minimum)|value min|min value|max\\b|最大|"
                         "\\bb?bh\\b|busy ?hour|hora cargada|heure chargee|jam sibuk|忙时"},
    [TOTAL] = {.pattern = "total|gesamt|jumlah|总|\\b(tot|all|sum|overall|combined)\\b"},
    [DOWNWARD] = {.pattern = "down(link|load|stream)|hsdpa|voldl|下行|(in|out)(bound|octets|bytes)|"
                             "descend|bajada|entra|sali|saida|sortant|"
                             "\\b(dl|down|in|out|rx|tx|sent|received)\\b"},
    [UPWARD] = {.pattern = "up(link|load|stream)|hsupa|volul|上行|ascend|montant|subida|"
                           "\\b(ul|up|eul)\\b"},
    [SUBSET] = {.pattern = "volte|voice|video|qci|srb|last ?tti|(pre|post)pa[ig]|roaming|"
                           "(multi|broad|uni)cast|bandwidth|\\b(3 ?g|umts|wcdma)\\b"},
    [OLDEST] = {.pattern = "\\b(2 ?g|gsm|e?gprs)\\b"},
    [EXACT] = {.pattern = " raw$"},
    /* A lone s counts only in the first line, since capitals part QoS too. */
    [PER_SECOND] = {.pattern = "\\A.*\\bs\\b|\\bsec(ond)?\\b"},
};

/* Each table's patterns are compiled once, and kept. */
typedef struct {
    const Rule *rules;
    size_t count;
    GRegex **compiled;
} Matcher;

static bool fits(Matcher *matcher, size_t rule, const char *words) {
    if (g_once_init_enter(&matcher->compiled)) {
        GRegex **compiled = g_new(GRegex *, matcher->count);
        for (size_t i = 0; i < matcher->count; i++) {
            compiled[i] = g_regex_new(matcher->rules[i].pattern, G_REGEX_MULTILINE, 0, NULL);
        }
        g_once_init_leave(&matcher->compiled, compiled);
    }
    return g_regex_match(matcher->compiled[rule], words, 0, NULL);
}

static const Rule *first_fit(Matcher *matcher, const char *words) {
    for (size_t i = 0; i < matcher->count; i++) {
        if (fits(matcher, i, words)) {
            return &matcher->rules[i];
        }
    }
    return NULL;
}

static bool has_trait(Trait trait, const char *words) {
    static Matcher traits = {TRAITS, TRAIT_COUNT, NULL};
    return fits(&traits, trait, words);
}

static char *spell_out(const char *header) {
    /* Some patterns take time with the square of the length. */
    enum { LONGEST_HEADER = 200 };
    g_autofree char *head = text_shorten(header, LONGEST_HEADER);
    g_autoptr(GString) text = g_string_new(head);
    g_string_replace(text, "%", " pct ", 0);
    g_autofree char *slug = text_slug(text->str);
    g_autofree char *words = text_words(text->str);
    return g_strdelimit(g_strjoin("\n", slug, words, NULL), "_", ' ');
}

static int find_narrowness(const char *words) {
    const bool is_up = has_trait(UPWARD, words);
    const int direction = is_up == has_trait(DOWNWARD, words) ? 0 : (is_up ? 2 : 1);
    return 24 * has_trait(OLDEST, words) + 12 * has_trait(SUBSET, words) + 4 * direction +
           2 * !has_trait(TOTAL, words) + !has_trait(EXACT, words);
}

/* A unit says more than a word of traffic, but lost bytes are no traffic, nor is a user's speed. */
static Measure measure_in_unit(Measure measure, Dimension dimension) {
    if (measure > MEASURE_UNKNOWN && (measure != MEASURE_EVENTS || dimension != DIMENSION_SHARE)) {
        return measure;
    }
    switch (dimension) {
    case DIMENSION_DATA:
        return MEASURE_DATA;
    case DIMENSION_DATA_RATE:
        return measure == MEASURE_THROUGHPUT ? measure : MEASURE_DATA_RATE;
    case DIMENSION_SHARE:
        return measure == MEASURE_EVENTS ? MEASURE_QUALITY : MEASURE_LOAD;
    default:
        return MEASURE_USERS;
    }
}

/* A header that says nothing is taken as a level, whose mean is the plain mean of the cells. */
Meaning meaning_of(const char *header, const Unit *shown) {
    static Matcher units = {UNITS, G_N_ELEMENTS(UNITS), NULL};
    static Matcher measures = {MEASURES, G_N_ELEMENTS(MEASURES), NULL};
    static const Rule NO_RULE = LEVEL(NULL, MEASURE_UNKNOWN);
    g_autofree char *words = spell_out(header);
    const Rule *rule = first_fit(&measures, words);
    rule = rule != NULL ? rule : &NO_RULE;
    const Rule *named = first_fit(&units, words);
    named = named != NULL ? named : rule;
    Meaning meaning = {rule->measure, named->kind, named->unit, has_trait(PEAK, words),
                       find_narrowness(words)};
    /* Only its case tells Mb/s from MB/s, and the words have lost that. */
    const Unit *stated = unit_in_brackets(header);
    stated = stated != NULL || meaning.unit[0] != '\0' ? stated : shown;
    const Unit *unit = stated != NULL ? stated : unit_find(meaning.unit);
    meaning.measure =
        unit != NULL ? measure_in_unit(meaning.measure, unit->dimension) : meaning.measure;
    if (stated != NULL) {
        meaning.kind = unit_kind(stated);
        meaning.unit = stated->name;
    } else if (meaning.kind == METRIC_VOLUME && has_trait(PER_SECOND, words)) {
        g_autofree char *rate = g_strconcat(meaning.unit, unit != NULL ? "/s" : "", NULL);
        meaning.measure = meaning.measure == MEASURE_DATA ? MEASURE_DATA_RATE : meaning.measure;
        meaning.kind = METRIC_LEVEL;
        meaning.unit = g_intern_string(rate);
    }
    return meaning;
}
