#include "ingest/words/cell_words.h"

#include "core/text.h"
#include "ingest/words/lexicon.h"

#include <string.h>

// NOLINTBEGIN(bugprone-suspicious-missing-comma): long lists of words wrap.
/* No numbers: 1 is a problem to Zabbix, and up to SNMP. */
static const LexiconEntry PHRASES[] = {
    {SAYS_DOWN,
     {"down offline off off_line error timeout unreachable unavailable outage failed failure fail "
      "fault alarm raised raise firing linkdown link_down node_down site_down disconnected "
      "out_of_service lost",
      "caido caida inactivo desconectado fuera_de_servicio falla",
      "fora indisponivel inativo falha queda",
      "panne en_panne hors_service hors_ligne indisponible", "ausfall ausgefallen gestort storung",
      "mati padam putus gangguan"}},
    {SAYS_UP,
     {"up online on on_line reachable available ok normal clear recovered recovery linkup link_up "
      "node_up site_up connected in_service operational running healthy",
      "conectado disponible operativo en_servicio", "disponivel operacional normalizado",
      "en_service en_ligne retabli", "verfugbar in_betrieb erreichbar", "hidup nyala"}},
    {SAYS_PAUSED,
     {"paused pause suspended unmonitored not_monitored disabled", "pausado", "", "en_pause",
      "pausiert", "dijeda"}},
    {SAYS_VOID,
     {"cancel cancelled canceled rejected duplicate duplicated declined withdrawn void false_alarm "
      "false_positive no_outage not_an_outage closed_cancelled closed_duplicate",
      "cancelado cancelada anulado anulada rechazado rechazada duplicado duplicada falsa_alarma "
      "falso_positivo",
      "rejeitado rejeitada improcedente alarme_falso",
      "annule annulee rejete rejetee doublon fausse_alerte",
      "storniert abgelehnt duplikat fehlalarm", "batal dibatalkan ditolak"}},
    {SAYS_UNKNOWN,
     {"na n_a unknown unk not_known not_available tbd", "desconocido n_d", "desconhecido",
      "inconnu", "unbekannt k_a", "tidak_diketahui"}},
    {SAYS_GRADE,
     {"critical major minor warning high medium low average disaster info information none urgent "
      "moderate yes no true false y n p_1 p_2 p_3 p_4",
      "critica critico mayor menor alta media baja si", "baixa sim nao",
      "critique majeur mineur haute moyenne basse oui non", "kritisch hoch mittel niedrig ja nein",
      "tinggi sedang rendah ya tidak"}},
    {SAYS_OPEN,
     {"to_do", "en_curso en_proceso", "em_andamento", "en_cours", "in_arbeit in_bearbeitung"}},
};

/* These mark words, beside the sayings that a word gives its whole cell. */
enum { NEGATES = 1 << 16, KEEPS_NEGATION = 1 << 17, FILLS = 1 << 18, FRAMES = 1 << 19 };

static const LexiconEntry WORDS[] = {
    {SAYS_OPEN,
     {"open opened new active ongoing progress inprogress assigned unassigned pending hold onhold "
      "acknowledged investigating reopened unresolved uncleared problem down todo awaiting waiting "
      "escalated dispatched still continuing",
      "abierto abierta nuevo activo activa pendiente asignado", "aberto aberta novo ativo pendente",
      "ouvert ouverte nouveau attente", "offen neu aktiv laufend andauernd",
      "buka terbuka baru aktif proses berlangsung"}},
    {SAYS_CLOSED,
     {"closed autoclosed closure resolved done cleared fixed restored complete completed solved "
      "cancelled canceled rejected duplicate declined withdrawn void",
      "cerrado cerrada resuelto resuelta solucionado finalizado finalizada restablecido",
      "fechado fechada encerrado encerrada resolvido concluido concluida",
      "ferme fermee clos cloture resolu termine",
      "geschlossen erledigt behoben gelost abgeschlossen", "selesai tutup ditutup"}},
    /* As in "not yet resolved", "waiting to be fixed" and "no longer active". */
    {NEGATES,
     {"not no non un be partly partially", "sin", "nao", "pas", "nicht", "tidak belum tak"}},
    /* As in "HOST UP (HARD)". */
    {FRAMES, {"host service node site link device is hard soft"}},
    {KEEPS_NEGATION, {"yet longer fully"}},
    {SAYS_PLANNED,
     {"planned scheduled maintenance preventive preventative",
      "programado programada programados programadas planificado planificada mantenimiento "
      "preventivo",
      "planejado planejada manutencao preventiva",
      "planifie planifiee planifies programmes programme programmee",
      "geplant geplante wartung wartungsarbeiten planmassig", "terencana terjadwal pemeliharaan"}},
    {SAYS_UNPLANNED,
     {"unplanned unscheduled forced corrective emergency",
      "imprevisto fortuita correctivo emergencia", "corretiva emergencial", "imprevu",
      "ungeplant ungeplante"}},
    {FILLS,
     {"outage work works downtime interruption shutdown window activity power change y n "
      "is flag ind indicator",
      "corte trabajo trabajos interrupcion de ventana", "interrupcao desligamento parada janela",
      "coupure travaux arret", "arbeiten abschaltung unterbrechung", "pemadaman"}},
    {TELLS_OF_OUTAGE,
     {"down outage unavailable unreachable offline disconnected shutdown cut lost dead blackout "
      "failure failed fault interruption interrupted unresponsive timeout",
      "caida caido corte falla", "queda falha indisponivel", "panne coupure", "ausfall storung",
      "mati putus padam"}},
    {TELLS_OF_SYMPTOM,
     {"threshold utilization utilisation usage above exceeded exceeds warning degraded degradation "
      "slow slowness latency door info information informational test request performance "
      "intermittent partial elevated",
      "utilizacion degradacion degradado lentitud umbral advertencia puerta",
      "atencao degradacao lentidao acima utilizacao uso", "lenteur seuil avertissement",
      "warnung schwellwert", "lambat degradasi"}},
    {TELLS_OF_CAUSE,
     {"power fibre fiber hardware software weather storm transmission battery fuel vandalism theft "
      "lightning congestion configuration other unknown",
      "energia fibra clima otro", "", "energie", "strom", "listrik"}},
};
// NOLINTEND(bugprone-suspicious-missing-comma)

static Lexicon phrases = {PHRASES, G_N_ELEMENTS(PHRASES), NULL};
static Lexicon lexicon = {WORDS, G_N_ELEMENTS(WORDS), NULL};

/* A closing word outweighs an opening one: "Resolved - Pending Confirmation" is over. Planned work
 * takes the whole cell, since "maintenance error" is none. */
Sayings cell_sayings(const char *text) {
    g_autofree char *words = text_words(text);
    Sayings sayings = (Sayings)lexicon_find(&phrases, words, strlen(words));
    Sayings planning = 0;
    Sayings state = 0; /* of the one word within a frame */
    guint unframed = 0;
    bool is_all_planning = true;
    bool is_negated = false;
    bool went_wrong = false;
    for (const char *at = words; *at != '\0'; at += *at == '_') {
        const size_t length = strcspn(at, "_");
        const Sayings word = (Sayings)lexicon_find(&lexicon, at, length);
        sayings |= word & (TELLS_OF_OUTAGE | TELLS_OF_SYMPTOM | TELLS_OF_CAUSE);
        const Sayings alone = (Sayings)lexicon_find(&phrases, at, length);
        state |= word & FRAMES ? 0 : alone & (SAYS_DOWN | SAYS_UP);
        went_wrong |= (alone & SAYS_DOWN) && !(word & FILLS);
        unframed += !(word & FRAMES);
        /* As in "cancelled by customer", but not "duplicate IP address". */
        sayings |= at == words && (g_str_has_prefix(at + length, "_by_") ||
                                   g_str_has_prefix(at + length, "_of_") ||
                                   g_str_has_prefix(at + length, "_ticket"))
                       ? alone & SAYS_VOID
                       : 0;
        if (is_negated) {
            sayings |= word & SAYS_CLOSED ? SAYS_OPEN : 0;
            planning |= word & SAYS_PLANNED ? SAYS_UNPLANNED : 0;
        } else {
            sayings |= word & (SAYS_OPEN | SAYS_CLOSED);
            planning |= word & (SAYS_PLANNED | SAYS_UNPLANNED);
        }
        is_all_planning &= (word & (SAYS_PLANNED | SAYS_UNPLANNED | FILLS | NEGATES)) != 0;
        is_negated = (word & NEGATES) || (is_negated && (word & KEEPS_NEGATION));
        at += length;
    }
    sayings |= unframed == 1 ? state : 0;
    if (is_all_planning) {
        sayings |= planning & SAYS_UNPLANNED ? SAYS_UNPLANNED : planning;
    } else if (planning == SAYS_PLANNED && !went_wrong) {
        sayings |= TELLS_OF_WORK;
    }
    return sayings & SAYS_CLOSED ? sayings & ~(Sayings)SAYS_OPEN : sayings;
}

bool name_is_total(const char *name) {
    return text_is_one_of(name,
                          "total|totals|grand total|subtotal|sum|all|all cells|all sites|overall|"
                          "total general|total geral|gesamt|summe|jumlah");
}

Sayings flag_sayings(const char *header, bool is_yes) {
    g_autofree char *words = text_words(header);
    const char *word = words + (g_str_has_prefix(words, "is_") ? strlen("is_") : 0);
    const Sayings state = text_is_one_of(word, "alive|success")
                              ? SAYS_UP
                              : cell_sayings(word) & (SAYS_DOWN | SAYS_UP);
    return state == 0 || is_yes ? state : state ^ (SAYS_DOWN | SAYS_UP);
}
