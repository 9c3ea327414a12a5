#include "ingest/words/header_words.h"

#include "core/text.h"
#include "ingest/words/lexicon.h"

#include <string.h>

/* Marks an end only among words of times: "Up Time", but not "Follow-up" or "Sent to Vendor". */
#define MAY_END (UINT64_C(1) << 32)
/* The work begins after the outage does, but its end may be the only one that is told. */
#define OF_WORK (UINT64_C(1) << 33)

// NOLINTBEGIN(bugprone-suspicious-missing-comma): long lists of words wrap.
/* A word of five letters or more is also found within longer ones, so stems will do. */
static const LexiconEntry WORDS[] = {
    {MAY_END, {"to up back", "", "", "", "wieder", "sampai"}},
    {OF_WORK, {"work"}},
    {CUE_START,
     {"start begin began begun onset since from occur raise trigger detect down fail failed "
      "failure lost went dark trip tripped",
      "inicio inicial inicia comienzo desde caida ini ocurrencia", "comeco queda ocorrencia",
      "debut depuis apparition survenue", "beginn anfang von seit eintritt auftreten",
      "mulai awal dari terjadi kejadian padam"}},
    {CUE_OPENED,
     {"open opened opening creat report logged submit received notified posted published declared",
      "apertura creacion creado reporte registro", "abertura criacao criado",
      "ouverture signal declaration", "erstell eroffn gemeldet meldung erfasst",
      "dibuat buka lapor laporan"}},
    {CUE_END,
     {"end ended ending finish stop stopped until till restor resol resolv recover clear cleared "
      "fixed fix repaired return resume complet mitigat energi normal solved rectif reconnect",
      "fin final termino hasta restablec reposicion solucion recupera subida",
      "fim ate restabelec retorno volta conclusao", "retabli retour reprise remise",
      "ende bis behoben behebung entstor wiederherst", "selesai akhir pulih nyala"}},
    {CUE_CLOSED,
     {"close closed closing closure archiv", "cierre cerrado", "encerr fechamento fechado",
      "cloture fermeture", "geschlossen abschluss", "tutup ditutup"}},
    {CUE_UPDATED,
     {"update modif changed edited", "actualiz", "atualiz alteracao", "maj",
      "geandert aktualis anderung", "diubah diperbarui"}},
    {CUE_FORESEEN,
     {"due deadline estim est eta etr etor ert expect target sla plan planned schedul forecast "
      "predict projected promis anticip expir",
      "previst prevision limite vencimiento programad compromiso", "prazo previsao",
      "prevu prevue echeance planifi", "geplant frist fallig voraussichtlich soll",
      "perkiraan batas rencana jadwal"}},
    {CUE_ASIDE,
     {"ack acked acknowledg assign dispatch arriv respon escalat export extract generat snapshot "
      "scrape scraped fetch ingest insert retriev sync download install commission decom "
      "identified monitoring review next previous prev old busy peak bh action approval claim "
      "restart travel",
      "asignacion llegada despacho carga respuesta anterior espera",
      "geracao chegada acionamento atribu extracao resposta",
      "arrivee intervention ancien precedent", "quittier zugewiesen ankunft stand alt vorher",
      "tiba"}},
    {CUE_OUTAGE,
     {"outage delay fault down downtime interrup disrupt unavail offline blackout impact breakdown",
      "falla averia corte afectacion indispon", "falha interrupcao", "panne coupure",
      "storung ausfall unterbrechung", "gangguan"}},
    {CUE_DATE,
     {"date dt dat datetime timestamp ts at on when epoch period", "fecha", "data", "horodat",
      "datum zeitpunkt", "tanggal tgl"}},
    {CUE_CLOCK,
     {"time clock hour hr hh tm", "hora", "horario", "heure", "zeit uhrzeit stunde",
      "waktu jam pukul"}},
    {CUE_YEAR, {"year yr yyyy", "ano anio", "", "annee", "jahr", "tahun"}},
    {CUE_MONTH, {"month mon", "mes", "", "mois", "monat", "bulan"}},
    {CUE_DAY, {"day dd", "dia", "", "jour", "tag", "hari tanggal"}},
    {CUE_MINUTE, {"minute min", "minuto", "", "", "", "menit"}},
    {CUE_LENGTH,
     {"duration dur downtime length elapsed lasted ttr mttr", "duracion tiempo", "duracao tempo",
      "duree", "dauer ausfallzeit", "durasi lama"}},
    {CUE_UNIT,
     {"ms sec secs seconds min mins minutes hrs hours days", "segundos minutos horas dias", "",
      "secondes heures jours", "sekunden minuten stunden tage", "detik menit"}},
    {CUE_SITE,
     {"site sites station node nodes host hosts tower mast bts enb gnb enodeb gnodeb nodeb ne "
      "device router switch olt dslam pop element equip asset server monitor probe component "
      "circuit feeder turbine elevator machine plant facility antenna ap gateway substation",
      "sitio estacion nodo torre equipo dispositivo emplazamiento radiobase alimentador",
      "estacao erb circuito", "poste antenne noeud appareil", "standort knoten gerat anlage",
      "situs menara perangkat penyulang gardu"}},
    {CUE_PLACE,
     {"location place room area region zone district city town county country state province "
      "suburb cluster branch office building line lines route link service services system unit "
      "network application app target object entity resource instance endpoint url domain ip "
      "operator provider company utility",
      "ubicacion lugar zona ciudad municipio comuna localidad provincia linea servicio sistema "
      "sede empresa",
      "local cidade regiao bairro linha servico unidade conjunto",
      "lieu commune ville ligne departement", "ort stadt gebiet bezirk strecke dienst",
      "lokasi wilayah kota daerah cabang layanan"}},
    {CUE_CELL,
     {"cell cells cellname sector interface port", "celda", "celula setor", "cellule secteur",
      "zelle sektor", "sel"}},
    {CUE_NAME, {"name names", "nombre", "nome nom", "", "bezeichnung", "nama"}},
    {CUE_ID,
     {"id ids no nr num number code key ref reference uuid", "numero codigo cod folio clave", "ide",
      "", "nummer", "nomor kode"}},
    {CUE_TICKET,
     {"ticket task incident case issue event tt", "incidencia evento caso", "chamado protocolo",
      "evenement dossier", "vorgang", "tiket insiden"}},
    {CUE_ALARM, {"alarm alert trigger problem trap sensor", "alarma", "alarme"}},
    {CUE_STATUS,
     {"status state condition", "estado estatus", "situacao", "statut etat", "zustand", "kondisi"}},
    {CUE_TYPE,
     {"type kind class category cat nature", "tipo clase categoria", "", "categorie",
      "typ art kategorie", "jenis tipe kategori"}},
    {CUE_CAUSE,
     {"cause reason rfo rca", "causa motivo razon", "gerador", "raison motif origine",
      "ursache grund", "penyebab sebab alasan"}},
    {CUE_SEVERITY,
     {"severity priority urgency critical level sev", "severidad prioridad gravedad nivel",
      "severidade prioridade", "gravite priorite", "prioritat schweregrad", "prioritas tingkat"}},
    {CUE_PERSON,
     {"engineer technician tech assignee owner reporter author caller contact team crew group user "
      "by agent person staff manager department shift queue responsib",
      "tecnico responsable usuario cuadrilla grupo", "responsavel equipe", "technicien intervenant",
      "techniker bearbeiter mitarbeiter abteilung", "teknisi petugas pic regu"}},
    {CUE_DETAIL,
     {"labels tags description desc summary title subject comment note notes remark message text "
      "detail count customer subscriber affected qty amount cost lat latitude lon lng longitude "
      "vendor model version technology band voltage capacity metric kpi counter parameter variable "
      "measure direction weekday week quarter timezone tz flag is has percent rate",
      "descripcion comentario observacion cantidad clientes",
      "descricao observacao quantidade qtd consumidor", "commentaire",
      "beschreibung bemerkung kommentar anzahl kunden", "keterangan deskripsi jumlah pelanggan"}},
    {CUE_FILLER,
     {"total air of the it in and utc gmt local actual real last custom field u sys",
      "de del la el", "da do dsc", "du des le", "der"}},
};
// NOLINTEND(bugprone-suspicious-missing-comma)

static Lexicon lexicon = {WORDS, G_N_ELEMENTS(WORDS), NULL};

Cues header_cues(const char *header) {
    g_autofree char *words = text_words(header);
    uint64_t cues = 0;
    for (const char *at = words; *at != '\0'; at += *at == '_') {
        const size_t length = strcspn(at, "_");
        const uint64_t known = lexicon_find_within(&lexicon, at, length);
        cues |= known != 0 || length == 1 || g_ascii_isdigit(*at) ? known : CUE_STRANGE;
        at += length;
    }
    const bool is_time_to = strstr(words, "time_to_") != NULL;
    if ((cues & MAY_END) && !is_time_to &&
        !(cues & (CUE_STRANGE | CUE_OPENED | CUE_PERSON | CUE_DETAIL))) {
        cues |= CUE_END;
    }
    if (cues & OF_WORK) {
        cues |= cues & CUE_END ? CUE_CLOSED : CUE_ASIDE;
    }
    return (Cues)cues | (!is_time_to                     ? 0
                         : cues & (CUE_END | CUE_CLOSED) ? CUE_LENGTH
                                                         : CUE_LENGTH | CUE_ASIDE);
}

bool header_is_title(const char *header) {
    g_autofree char *words = text_words(header);
    return text_slug_has(words, "title|summary|subject|titulo|asunto|assunto|titre|titel|judul");
}
