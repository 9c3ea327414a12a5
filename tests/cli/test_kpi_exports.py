"""Which columns of an export are traffic, which leads, and what is kept as evidence."""

import gzip
import sqlite3
from contextlib import closing
from datetime import datetime, timedelta
from typing import Callable, Iterable

from harness import ROOT, Json
from reading import Reading

MONDAY = datetime(2025, 3, 3)


def export(header: str, cells: Callable[[int], Iterable[str]], hours: int = 72, first: int = 0) -> str:
    """`cells` gives an hour's rows, less their time."""
    return f"Time,{header}\n" + "".join(f"{MONDAY + timedelta(hours=hour)},{row}\n"
                                        for hour in range(first, first + hours) for row in cells(hour))


class Kpis(Reading):
    def fitted(self) -> Json:
        self.call("fit")
        self.call("report")
        return self.report()

    def network(self, *texts: str, options: Iterable[str] = ()) -> Json:
        """Loads the files night by night."""
        (self.folder / "outscore.db").unlink(missing_ok=True)
        for night, text in enumerate(texts):
            self.call("ingest", "--traffic", self.write(f"{night}.csv", text), *options)
            self.said = self.stderr
        report = self.fitted()
        self.assertEqual(report["data"]["rejected_rows"], 0)
        network: Json = report["network"]
        return network

    def means(self, *texts: str, options: Iterable[str] = ()) -> dict[str, float]:
        metrics = self.network(*texts, options=options)["metrics"]
        return {name: round(score["mean"], 6) for name, score in metrics.items()}


class Choice(Kpis):
    def test_a_volume_of_busy_hours_alone_is_doubted_and_brings_no_counters_along(self) -> None:
        text = export("Site,BH Volume (GB),BH Drop Rate(%),BH CQI,BH BLER,BH Paging", lambda _: ["Oak,5,1,9,2,70"])
        self.assertEqual(self.means(text), {"bh_volume_gb": 5})
        self.assertIn("'BH Volume (GB)' is of a busy hour", self.said)
        self.means(text, options=["--map=traffic.value=BH Volume (GB)"])
        self.assertNotIn("busy hour", self.said)
        self.means(export("Site,BH Volume (GB),Volume (GB)", lambda _: ["Oak,5,50"]))
        self.assertNotIn("busy hour", self.said)

    def test_ratios_signal_levels_and_ids_are_passed_over_and_cost_no_row(self) -> None:
        text = export("Site,Cell,cellId,tac,Vendor,RSSI (dBm),Drop Rate(%),ho_success_ratio,Volume (GB)",
                      lambda hour: [f"Oak,{n},{n},620,Acme,-104.5,{'bad' if hour == 3 else 0.2},inf,{n}"
                                    for n in (1, 2)])
        self.assertEqual(self.means(text), {"volume_gb": 3})
        self.assertEqual(self.said.count("passed over"), 1)
        self.assertIn("6 columns (cellId, tac, Vendor, ...)", self.said)

    def test_doubtful_columns_count_except_in_a_kpi_export(self) -> None:
        self.assertEqual(self.means(export("Site,gb,Attempts,Max users,foo,Drop rate",
                                           lambda _: ["Oak,1,2,3,4,0.1"])),
                         {"gb": 1, "attempts": 2, "max_users": 3, "foo": 4})
        self.assertEqual(self.means(export("Site,gb,Attempts,Max users,foo,Drop rate,CQI,RSRP",
                                           lambda _: ["Oak,1,2,3,4,0.1,9,-90"])), {"gb": 1})

    def test_the_whole_volume_leads_a_busy_hour_a_bandwidth_and_an_old_technology(self) -> None:
        for other in ("BH Total Traffic (GB)", "Busy Hour Traffic (GB)", "Bandwidth (MB)", "2G Total Traffic", "3G Data (GB)"):
            network = self.network(export(f"Site,{other},DL Volume (GB)", lambda _: ["Oak,1,2"]))
            self.assertEqual(network["lead_metric"], "dl_volume_gb", other)

    def test_cells_with_no_site_are_warned_of_unless_other_files_name_them_as_sites(self) -> None:
        text = export("Cell,gb", lambda _: ["KX-1,1", "KX-2,2"])
        self.network(text)
        self.assertEqual(self.warned(), ["no_site_column"])
        self.ingest("sites", "site\nKX-1\nKX-2\n")
        self.call("ingest", "--traffic", self.write("0.csv", text))
        self.assertEqual(set(self.stored("traffic", "site")), {"KX-1", "KX-2"})

    def test_a_sum_of_samples_is_no_count_of_users(self) -> None:
        self.assertEqual(self.means(export("Site,pmRrcConnLevSum,pmRrcConnLevSamp,pmActiveUeDlSum,gb",
                                           lambda _: ["Oak,7200,720,90000,2"])), {"gb": 2})

    def test_a_total_among_sites_or_cells_never_doubles_traffic_in_silence(self) -> None:
        for header, site in (("Site", ""), ("Site,Cell", "Oak,")):
            text = export(f"{header},gb", lambda _: [f"{site}A,1", f"{site}B,2", f"{site}Total,3"])
            rule = f"traffic.{header[-4:]}=Total"
            self.network(text)
            self.assertIn(f"--skip '{rule}'", self.said)
            self.assertEqual(self.query("SELECT severity FROM import_warnings"), ["serious"])
            self.assertEqual(self.means(text, options=["--skip", rule]), {"gb": 3})
        self.network(export("Site,Cell,gb", lambda _: ["Oak,All,1", "Elm,All,2"]))
        self.assertEqual(self.warned(), [])
        self.assertEqual(self.means(export("KX-1,KX-2,Total", lambda _: ["1,2,3"]), options=["--wide=gb"]), {"gb": 3})

    def test_mapped_or_declared_columns_count(self) -> None:
        text = export("Site,gb,Avg PRB usage,tac", lambda _: ["Oak,1,40,7"])
        self.assertEqual(self.means(text, options=["--map=traffic.value=Avg PRB usage"]),
                         {"avg_prb_usage": 40})
        self.assertEqual(self.means(text, options=["--metric=tac=volume", "--metric=gb=unused"]),
                         {"tac": 7})

    def test_only_ratios_are_refused_but_a_lone_utilisation_is_the_load(self) -> None:
        self.refused("traffic", export("Site,Drop Rate(%),PRB Util", lambda _: ["Oak,1,40"]),
                     "--map traffic.value=")
        self.assertEqual(self.means(export("Site,Utilisation", lambda _: ["Oak,40"])),
                         {"utilisation": 40})

    def test_sites_of_a_wide_file_may_be_called_anything(self) -> None:
        self.assertEqual(self.means(export("Signal Hill,Oak,Elm,Ash,Yew", lambda _: ["1,1,1,1,1"])),
                         {"value": 5})
        self.assertEqual(self.means(export("DE,FR,DB-1", lambda _: ["1,1,1"])), {"value": 3})

    def test_metrics_in_any_spelling_are_not_sites(self) -> None:
        for header in ("InBytes,OutBytes", "Tráfico,Usuarios", "kpi001,kpi002"):
            self.assertEqual(len(self.means(export(header, lambda _: ["1,1"]))), 2)

    def test_a_bad_throughput_costs_only_itself_and_a_bad_volume_its_row(self) -> None:
        text = export("Site,gb,Throughput", lambda hour: [f"Oak,2,{'inf' if hour == 5 else 9}"])
        self.assertEqual(self.means(text), {"gb": 2, "throughput": 9})
        self.assertIn("line 7, column 'Throughput'", self.said)
        self.ingest("traffic", export("Site,Throughput,gb", lambda hour: [f"Oak,9,{-(hour == 5)}"]))
        self.assertIn("1 rejected", self.said)

    def test_cells_tell_where_headers_do_not_and_a_small_file_changes_nothing(self) -> None:
        def rows(hour: int) -> list[str]:
            return [f"{name},{hour % 2 * 4},{code},{-90 - hour % 7},{100 - hour % 3 / 2},{hour % 2},80%"
                    for name, code in (("Oak", 4100), ("Elm", 4200))]
        header = "Site,k1,k2,k3,k4,k5,k6"
        self.assertEqual(self.means(export(header, rows)), {"k1": 4})
        self.assertEqual(self.means(export(header, rows), export(header, rows, 2, 72)), {"k1": 4})

    def test_a_quiet_night_does_not_cost_a_source_its_metric(self) -> None:
        busy = export("Site,gb,k1", lambda hour: [f"Oak,{hour % 5},{hour % 7 + 1}"])
        quiet = export("Site,gb,k1", lambda hour: [f"Oak,{hour % 5},{hour % 2}"], first=72)
        self.network(busy, quiet)
        self.assertEqual(self.export("traffic")[-1]["k1"], "1")


class Lead(Kpis):
    def test_data_leads_and_a_total_before_its_parts(self) -> None:
        for header, lead in (("Bearer Attempts,Users,Volume DL", "volume_dl"),
                             ("Success_Rate,Calls,Avg Users", "avg_users"),
                             ("Prepaid (TB),Postpaid (TB),Total(TB)", "total_tb"),
                             ("pmCellDowntimeAuto,pmPdcpVolUlDrb,pmPdcpVolDlDrb", "pmpdcpvoldldrb"),
                             ("Usuarios,Tráfico de voz,Tráfico de datos", "tráfico_de_datos")):
            network = self.network(export("Site," + header, lambda _: ["Oak,1,3,4"]))
            self.assertEqual(network["lead_metric"], lead)

    def test_exact_bytes_lead_their_rounded_twin(self) -> None:
        network = self.network(export("Site,Traffic (Volume),Traffic (Volume)(RAW),Traffic (Speed),"
                                      "Traffic (Speed)(RAW)",
                                      lambda _: ["Oak,100 MB,104857600,0.23 Mbit/s,29127"]))
        self.assertEqual(network["lead_metric"], "traffic_volume_raw")
        self.assertEqual([score["unit"] for score in network["metrics"].values()],
                         ["MB", "bytes", "Mbit/s", "B/s"])

    def test_the_order_of_files_decides_nothing(self) -> None:
        files = [export(f"Site,{names}", lambda _: ["Oak,1,2"]) for names in ("users,b_gb", "calls,a_gb")]
        one, other = self.network(*files), self.network(*files[::-1])
        self.assertEqual((one["lead_metric"], list(one["metrics"])),
                         (other["lead_metric"], list(other["metrics"])))


class Evidence(Kpis):
    TEXT = export("Site,Cell,Cell Availability(%),pmCellDowntimeAuto,ok,gb",
                  lambda hour: [f"Oak,{n},{'oops' if hour == 9 else 100},0,1,2" for n in range(3)])

    def kinds(self) -> list[str]:
        return self.query("SELECT name || ' ' || kind || ' ' || unit FROM metrics ORDER BY id")

    def test_it_is_stored_and_in_no_report(self) -> None:
        self.assertEqual(self.means(self.TEXT, options=["--metric=ok=availability"]), {"gb": 6})
        self.assertEqual(self.kinds(), ["cell_availability availability %",
                                        "pmcelldowntimeauto downtime s", "ok availability %",
                                        "gb volume GB"])
        for path in (self.folder / "outscore-report").glob("*.csv"):
            self.assertNotIn("cell_availability", path.read_text())

    def test_it_is_found_beside_mapped_values(self) -> None:
        self.assertEqual(self.means(self.TEXT, options=["--map=traffic.value=gb"]), {"gb": 6})
        self.assertIn("cell_availability availability %", self.kinds())

    def test_an_export_reads_back_the_same(self) -> None:
        self.network(self.TEXT, options=["--metric=ok=availability"])
        kinds, exported = self.kinds(), self.call("export", "traffic")
        self.assertEqual(self.means(exported), {"gb": 6})
        self.assertEqual((self.kinds(), self.call("export", "traffic")), (kinds, exported))

    def test_its_unit_is_a_share_or_a_time(self) -> None:
        self.ingest("traffic", self.TEXT, "--metric=ok=downtime:GB", code=2)
        self.assert_told("unit of time")

    def test_ratios_that_format_1_took_leave_the_report_with_the_next_file(self) -> None:
        self.write_bytes("outscore.db", gzip.decompress((ROOT / "tests/data/format-1.db.gz").read_bytes()))
        with closing(sqlite3.connect(self.folder / "outscore.db")) as database, database:
            database.execute("UPDATE metrics SET name = 'drop_rate', kind = 'level', unit = '%',"
                             " declared_by = NULL WHERE name = 'traffic_gb'")
        self.assertIn("drop_rate", self.fitted()["network"]["metrics"])
        samples = len(self.export("traffic"))
        self.write("k.csv", export("Site,Drop Rate(%),gb", lambda _: ["Oak,0.1,1"], 1))
        self.assertNotIn("drop_rate", self.score("--traffic=k.csv")["network"]["metrics"])
        self.assertEqual(sum(row["drop_rate [unused:%]"] != "" for row in self.export("traffic")), samples)
