"""JSON and JSON lines, in the shapes that programs write. All records are synthetic."""

import gzip
import json
from typing import Any

from reading import Reading

START, END = "2025-01-15T10:00:00Z", "2025-01-15T11:30:00Z"
TEN = 1736935200  # START in Unix seconds
RECORDS = [{"site": site, "start": START, "end": END} for site in "AB"]
OUTAGES = [f"{site} 01-15T10:00 01-15T11:30" for site in "AB"]
TIMES = [{"start": START, "end": END}]


def lines(*documents: Any) -> str:
    return "".join(json.dumps(document) + "\n" for document in documents)


def mapped(**roles: str) -> list[str]:
    return [f"--map=tickets.{role}={column}" for role, column in roles.items()]


class Records(Reading):
    def test_they_are_found_wherever_they_lie(self) -> None:
        rows = [list(record.values()) for record in RECORDS]
        shapes: list[Any] = [
            RECORDS, {"errors": [], "made": END, "id": 4, "data": RECORDS, "links": [{}, {}, {}]},
            {"a": {"b": {"c": RECORDS}}}, {"edges": [{"node": record} for record in RECORDS]},
            {"features": [{"geometry": {"coordinates": [[1.5, 2.5]]}, "properties": r} for r in RECORDS]},
            {"T1": RECORDS[0], "T2": RECORDS[1]},
            [{"id": 1, "site": site, "seen": END, "outages": TIMES} for site in "AB"],
            [{**record, "updates": [{"at": START}] * 3, "problems": []} for record in RECORDS],
            [list(RECORDS[0]), *rows], {"columns": list(RECORDS[0]), "index": [0, 1], "data": rows},
            {key: [record[key] for record in RECORDS] for key in RECORDS[0]},
            {key: {str(n): record[key] for n, record in enumerate(RECORDS)} for key in RECORDS[0]}]
        for shape in shapes:
            with self.subTest(shape):
                self.assertEqual(self.tickets(json.dumps(shape, indent=1)), OUTAGES)
        by_site = json.dumps({"A": TIMES, "B": TIMES, "C": []})
        self.assertEqual(self.tickets(by_site, *mapped(site="parent.name")), OUTAGES)

    def test_lines_pages_and_encodings(self) -> None:
        pages = [{"made": END, "result": [record]} for record in RECORDS]
        for text in (lines(*RECORDS), lines(*pages), "".join(json.dumps([r], indent=2) for r in RECORDS)):
            self.assertEqual(self.tickets(text), OUTAGES)
        self.assertEqual(self.tickets(gzip.compress(lines(*RECORDS).encode("utf-16"))), OUTAGES)
        self.assertEqual(self.tickets(lines({"id": 1, **RECORDS[0], "log": [{"at": END}] * 2})), OUTAGES[:1])
        self.assertEqual(self.tickets(lines({"result": RECORDS[:1]}, {"error": "try later"})), OUTAGES[:1])
        self.assertEqual(self.warned(), ["sheet_guessed"])

    def test_what_holds_the_records_is_neither_their_site_nor_their_id(self) -> None:
        records = [{"host": site, **TIMES[0]} for site in "AB"]
        self.assertEqual(self.tickets(json.dumps({"major": records[:1], "minor": records[1:]})), OUTAGES)
        twice = [*TIMES, {"start": "2025-01-16T10:00:00Z", "end": "2025-01-16T11:00:00Z"}]
        self.assertEqual(len(self.tickets(json.dumps([{"id": 7, "site": "A", "outages": twice}]))), 2)

    def test_a_key_may_first_come_late(self) -> None:
        early = [{"site": f"S{n}", "start": START} for n in range(2000)]
        self.assertIn(OUTAGES[0], self.tickets(lines(*early, RECORDS[0])))

    def test_a_csv_header_may_begin_with_a_bracket(self) -> None:
        self.assertEqual(self.tickets(f"[site],[start],[end]\nA,{START},{END}\n", *mapped(
            site="#1", start="#2", end="#3")), OUTAGES[:1])

    def test_a_rival_list_is_named_and_can_be_chosen(self) -> None:
        text = json.dumps({"planned": RECORDS[:1], "other": {"list": RECORDS}})
        self.assertEqual((self.tickets(text), self.warned()), (OUTAGES, ["sheet_guessed"]))
        self.assertEqual((self.tickets(text, "--sheet=planned"), self.warned()), (OUTAGES[:1], []))
        self.assertIn("sheet = .other.list", self.call("inspect", "--tickets", "f.csv"))
        self.refused("tickets", text, "'.planned', '.other.list'", "--sheet=Hourly")

    def test_a_night_with_no_outage_loads_nothing_else(self) -> None:
        quiet: list[Any] = [[], {"start": START, "end": END, "data": []},
                            {"components": RECORDS, "incidents": []}]
        for shape in quiet:
            self.assertEqual(self.tickets(json.dumps(shape), *mapped(site="a.b"), "--only=c=d"), [])
        self.refused("sites", "[]", "no records")


class Systems(Reading):
    def test_statuspage(self) -> None:
        parts = [{"name": name, "created_at": "2020-01-01T00:00:00Z"} for name in "ABC"]
        incident = {"id": "x1", "started_at": "2025-01-15T11:00:00.123+01:00", "resolved_at": END,
                    "incident_updates": [{"body": "a\nb", "created_at": START}] * 4, "components": parts[:2]}
        page = {"page": {"name": "Synthetic", "updated_at": END}, "components": parts, "incidents": [incident]}
        self.assertEqual(self.tickets(json.dumps(page), *mapped(
            site="components.name", start="started_at", end="resolved_at")), OUTAGES)

    def test_pagerduty_and_its_pages(self) -> None:
        pages = [{"more": site == "A", "incidents": [{
            "created_at": START, "resolved_at": END,
            "service": {"id": "P1", "type": "service_reference", "summary": site}}]} for site in "AB"]
        for count, codes in ((1, ["export_cut"]), (2, [])):
            found = self.tickets(lines(*pages[:count]), *mapped(site="service"))
            self.assertEqual((found, self.warned()), (OUTAGES[:count], codes))

    def test_servicenow_gives_times_in_utc_and_names_as_shown(self) -> None:
        record = {"cmdb_ci": {"display_value": "A", "link": "x", "value": "9d38"},
                  "begin": {"display_value": "01/15/2025 02:00:00 AM", "value": "2025-01-15 10:00:00"},
                  "length": {"display_value": "1 Hour 30 Minutes", "value": "1970-01-01 01:30:00"}}
        self.assertEqual(self.tickets(json.dumps({"result": [record]}), "--tz=Asia/Tokyo", *mapped(
            site="cmdb_ci", start="begin", duration="length")), OUTAGES[:1])

    def test_zabbix_and_others_that_have_no_null_for_a_time(self) -> None:
        for start, ended, still in ((str(TEN), str(TEN + 5400), "0"),
                                    (f"/Date({TEN}000+0100)/", {"$date": END}, "0001-01-01T00:00:00Z")):
            events = [{"hosts": [{"host": site}], "clock": start, "r_clock": end}
                      for site, end in (("A", ended), ("B", still))]
            self.assertEqual(self.tickets(json.dumps({"jsonrpc": "2.0", "result": events, "id": 1}), *mapped(
                site="hosts.host", start="clock", end="r_clock")), [OUTAGES[0], "B 01-15T10:00"])

    def test_series(self) -> None:
        pairs = [(TEN, 1.234), (TEN + 3600, 2e9)]
        prometheus = [{"metric": {"instance": "A"}, "values": [[t + 0.5, str(v)] for t, v in pairs]}]
        shapes: list[tuple[Any, str]] = [
            ({"status": "success", "data": {"result": prometheus}}, "instance"),
            ([{"target": "A", "datapoints": [[v, t] for t, v in pairs]}], "target"),
            ({"site": "A", "limit": 25, "time": [t for t, _ in pairs], "value": [v for _, v in pairs]}, "site"),
            ({"A": {"site": "A", "gb": {str(t): v for t, v in pairs}}}, "site"),
            ([{"time": t, "sites": [{"site": "A", "value": v}]} for t, v in pairs], "site")]
        for shape, site in shapes:
            with self.subTest(shape):
                self.assertEqual(self.traffic(json.dumps(shape), "value", f"--map=traffic.site={site}"),
                                 ["A 01-15T10:00 1.234", "A 01-15T11:00 2000000000"])


class Values(Reading):
    def test_numbers_keep_their_digits(self) -> None:
        names = ["101.205", "123456789012345678901234", "9007199254740993"]
        text = ",".join(f'{{"site": {name}, "start": {TEN}, "end": NaN}}' for name in names)
        self.assertEqual(self.tickets(f"[{text}]"), [f"{name} 01-15T10:00" for name in names])
        samples = lines({"site": "A", "time": TEN, "gb": 1.234}, {"site": "B", "time": TEN, "gb": "2,5"})
        self.assertEqual(self.traffic(samples, "gb", "--decimal=comma"),
                         ["A 01-15T10:00 1.234", "B 01-15T10:00 2.5"])

    def test_a_null_object_is_no_column_and_a_line_break_no_list(self) -> None:
        records: list[Any] = [{"site": None, "start": START, "end": END}, {"site": {"name": 'A\n"1"'}, **TIMES[0]}]
        self.ingest("tickets", json.dumps(records))
        self.assertEqual(self.stored("tickets", "site"), ['A "1"'])

    def test_faults_name_their_record(self) -> None:
        bad = {**RECORDS[0], "start": "soon"}
        self.ingest("tickets", json.dumps([*RECORDS, bad], indent=1))
        self.assert_told("record 3, column 'start'")
        self.assertEqual(self.stored("rejects", "line"), ["3"])
        self.refused("tickets", json.dumps([*RECORDS, *RECORDS, bad, bad]), "record 5, column")

    def test_broken_json_is_refused_whole(self) -> None:
        for text, cause in ((lines(*RECORDS)[:-9], "its line 2: it is cut short"),
                            (json.dumps(RECORDS, indent=1).replace('"B"', "B"), "its line 8"),
                            (lines(*RECORDS) + "Killed\n", "its line 3"),
                            ('{"a": {}, "a": {}}', "duplicate"), ('["a"]', "no records")):
            self.refused("tickets", text, cause)

    def test_a_malformed_line_among_json_lines_is_a_bad_row(self) -> None:
        for bad in (lines(RECORDS[0])[:-9] + "\n", "connection reset\n", '{"site": A}\n'):
            self.ingest("tickets", lines(RECORDS[0]) + bad + lines(RECORDS[1]))
            self.assertEqual(len(self.outages()), 2)
            self.assertEqual(self.stored("rejects", "line"), ["2"])
        page = lines({"incidents": RECORDS})
        self.refused("tickets", page + page[:-9] + "\n" + page, "its line 2")

    def test_limits(self) -> None:
        self.refused("tickets", "[" * 65, "limit of 64 levels")
        self.refused("tickets", "[[" + "0," * 4000000, "4000000 values")
        self.refused("tickets", lines(*({f"key{n}": "x", **RECORDS[0]} for n in range(20001))), "20000 keys")
