/* Headers in the styles of vendors and monitoring systems, model-labelled. */
#include "core/measure.h"
#include "core/metric.h"
#include "tests/check.h"

static void expect(Measure measure, const char *headers) {
    g_auto(GStrv) each = g_strsplit(headers, "|", 0);
    int wrong = 0;
    for (guint i = 0; each[i] != NULL; i++) {
        const Measure found = meaning_of(each[i], NULL).measure;
        if (found != measure) {
            print_error("'%s' is measure %d, not %d\n", each[i], found, measure);
            wrong++;
        }
    }
    assert_int_equal(wrong, 0);
}

TEST(traffic_in_any_spelling) {
    expect(MEASURE_DATA,
           "PDCP SDU Volume, DL|Total_DataVol_GB|PMPDCPVOLDLDRB|pmPdcpVolUlDrb|In_TotalBytes|"
           "ifHCInOctets|L.Thrp.bits.DL(bit)|Payload (MByte)|Tráfico de datos|Tráfego|Datenvolumen|"
           "Trafik Data|Volume de données|data usage|Busy Hour Traffic|User data volume|下行流量|"
           "traffic_fr_gb|Data utilization (GB)|Traffic_Prepaid (TB)|Band 3 traffic|traffic "
           "load|DL Traffic Volume(GB)|HSDPA data (MB)");
    expect(MEASURE_USERS,
           "Avg Users|L.Traffic.User.Avg|Avg act UEs DL|Ave RRC Connected Ue|"
           "meanUE_DL|Usuarios activos|Usuários|Utilisateurs|Aktive Nutzer|"
           "Jumlah Pengguna|Mean Number of RRC Connection User|activeusers|RRC_Conn");
    expect(MEASURE_DATA_RATE, "dl|Inbound|dl_mbps|inbound_rate|Bandwidth Utilization (Mbps)|Bit "
                              "rate|bytes_per_sec|BytesPerSecond|Inbound (Mb/s)");
    expect(MEASURE_THROUGHPUT, "Avg PDCP cell thp DL|Throughput (Mbps)|Traffic In (Speed)|Débit");
    expect(MEASURE_CALLS, "TCH Traffic (Erl)|VoLTE total traffic|calls|Llamadas|ifInUcastPkts");
    expect(MEASURE_EVENTS, "Radio Bearer Attempts|RRC stp att tot|CSFB att UE conn mode|"
                           "L.E-RAB.AbnormRel|dropped calls|L.Thrp.Time.DL(s)|bytes lost");
    expect(MEASURE_UNKNOWN, "value|load|kpi001|revenue|Madrid|Stratford|Voltaire|Sector 1");
}

TEST(what_is_no_traffic) {
    expect(MEASURE_LOAD, "Avg PRB usage per TTI DL|PRBUsageUL|LTE_PrbUtil_DL_pct|CPU load|"
                         "DL User throughput (Mbps)|Utilización|Auslastung|Taux d'occupation|"
                         "4G_DL_average_per_user_throughput_LTE|L.ChMeas.PRB.DL.Used.Avg");
    expect(
        MEASURE_QUALITY,
        "Drop Rate(%)|RRC stp SR|ho_success_ratio|RACH Stp Comp Succ R|rBLER DL|Average CQI|"
        "Avg RSSI for PUSCH|L.UL.Interference.Avg(dBm)|E-UTRAN E-RAB DR, RAN View|packet loss rate|"
        "Tasa de caídas|Taxa de sucesso|Taux de coupure|Abbruchrate|Persentase|latency_ms|"
        "Traffic share|VoLTE Traffic (%)|L.ChMeas.PRB.DL.Avail|Available memory|上行PRB干扰率|"
        "average ta(m)|DENOM_CELL_AVAIL|capacity_mbps|rrcsuccessrate|uptime");
    expect(MEASURE_AVAILABILITY, "Cell Avail|Cell Availability(%)|LTE_Availability(%)@AB|Uptime %|"
                                 "L.Cell.Avail.Dur(s)|Disponibilité|Disponibilidad|Verfügbarkeit|"
                                 "Ketersediaan|cellavailability");
    expect(MEASURE_DOWNTIME, "pmCellDowntimeAuto|PMCELLDOWNTIMEMAN|L.Cell.Unavail.Dur.Sys(s)|"
                             "Radio Network Unavailability Rate|Indisponibilidade|Ausfallzeit");
    expect(MEASURE_LABEL, "eNodeBId|cellId|ENODEBID|cellIdentity|LocalCell Id|tac|PCI|DL EARFCN|"
                          "Band Indication|Unnamed: 0||Weekday|day_of_week|Período|Period (min)|"
                          "PERIOD_DURATION|Granularity Period|Año|Latitude|Overload_Flag");
}

static void expect_reading(const char *header, const char *reading) {
    g_auto(Metric) metric = metric_guess(header, NULL, false);
    g_autofree char *found = g_strjoin(":", metric_kind_name(metric.kind), metric.unit, NULL);
    assert_string_equal(found, reading);
}

TEST(kinds_and_units) {
    expect_reading("In_TotalBytes", "volume:bytes");
    expect_reading("outbytes", "volume:bytes");
    expect_reading("TrafficVolumeDL_GBytes", "volume:GB");
    expect_reading("totalgbytes", "volume:GB");
    expect_reading("trafficGB", "volume:GB");
    expect_reading("Trafic DL (Go)", "volume:GB");
    expect_reading("QoS traffic GiB", "volume:GiB");
    expect_reading("bits_per_s", "level:bit/s");
    expect_reading("dlMbps", "level:Mbit/s");
    expect_reading("Download (MB/s)", "level:MB/s");
    expect_reading("Avg PRB usage per TTI DL", "level:");
    expect_reading("Avg usage", "level:");
    expect_reading("Avg act UEs", "level:users");
    expect_reading("Cell Avail", "availability:%");
    expect_reading("L.Cell.Avail.Dur(s)", "availability:s");
    expect_reading("pmCellDowntimeAuto", "downtime:s");
    expect_reading("Downtime (min)", "downtime:min");
    expect_reading("Unavailability Rate", "downtime:%");
}

/* Each header leads all that follow it, wherever it stands among them. */
TEST(the_order_of_leading) {
    static const char *const HEADERS[] = {"Total data volume, DL + UL",
                                          "Payload (GB)",
                                          "pmPdcpVolDlDrb",
                                          "UL Volume",
                                          "VoLTE data (GB)",
                                          "Avg Users",
                                          "Max Users",
                                          "Cell Throughput (Mbps)",
                                          "Voice Traffic (Erl)",
                                          "kpi7",
                                          "RRC Attempts"};
    g_autoptr(Metrics) metrics = metrics_new();
    assert_int_equal(metrics_find_lead(metrics, NULL), -1);
    for (size_t i = G_N_ELEMENTS(HEADERS); i-- > 0;) {
        g_auto(Metric) metric = metric_guess(HEADERS[i], NULL, false);
        metrics_add(metrics, metric.name, metric.kind, metric.unit);
        assert_string_equal(metrics_at(metrics, (guint)metrics_find_lead(metrics, NULL))->name,
                            metric.name);
    }
    assert_string_equal(metrics_at(metrics, (guint)metrics_find_lead(metrics, "users"))->name,
                        "avg_users");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(traffic_in_any_spelling), cmocka_unit_test(what_is_no_traffic),
        cmocka_unit_test(kinds_and_units), cmocka_unit_test(the_order_of_leading)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
