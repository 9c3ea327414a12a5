"""Columns that are worked out from the cells. All rows are synthetic."""

from typing import Sequence

from harness import warnings
from reading import Reading

DAYS = ("2025-03-13", "2025-03-14", "2025-03-18")
SITES = ("KX-1", "KX-2", "KX-1")
RIGHT = ["KX-1 03-13T08:00 03-13T09:30", "KX-2 03-14T23:00 03-15T01:00", "KX-1 03-18T12:00 03-18T12:30"]
STARTS = ("2025-03-13 08:00", "2025-03-14 23:00", "2025-03-18 12:00")
ENDS = ("2025-03-13 09:30", "2025-03-15 01:00", "2025-03-18 12:30")
CLOSINGS = ("2025-03-15 16:07", "2025-03-17 09:11", "2025-03-19 08:43")


def table(header: str, *columns: Sequence[object]) -> str:
    rows = (",".join(map(str, cells)) for cells in zip(*columns))
    return "".join(line + "\n" for line in ([header] if header else []) + list(rows))


class Times(Reading):
    def test_header_words_in_six_languages_and_any_spelling(self) -> None:
        for header in ("Mast,Went dark,Ticket closed,Back on air",
                       "Estación,FechaInicio,Fecha de cierre,fecha_restablecimiento",
                       "Estação,Data de início,Data de encerramento,Data de normalização",
                       "Antenne,Début,Clôture,Rétablissement",
                       "Standort,Störungsbeginn,Geschlossen am,Entstörung",
                       "Menara,waktumulai,Waktu ditutup,Waktu pulih"):
            self.assertEqual(self.tickets(table(header, SITES, STARTS, CLOSINGS, ENDS)), RIGHT, header)
            self.assertEqual(self.warned(), [], header)

    def test_a_length_confirms_the_pair_and_shows_its_unit(self) -> None:
        text = table("site,a,b,c,downtime", (*SITES, "KX-3"), (*CLOSINGS, ""), (*ENDS, ""),
                     (*STARTS, "2025-03-19 10:00"), (5400, 7200, 1800, 600))
        self.assertEqual(self.tickets(text), [*RIGHT, "KX-3 03-19T10:00 03-19T10:10"])

    def test_a_copy_of_a_length_gives_its_unit(self) -> None:
        self.assertEqual(self.tickets(table("site,start,DURATION,Hours", SITES, STARTS,
                                            (90, 120, 30), (1.5, 2, 0.5))), RIGHT)

    def test_a_deadline_an_estimate_or_a_stamp_is_no_end(self) -> None:
        for other in ("Due", "ETR", "Exported at", "Acknowledged", "Last update"):
            self.assertEqual(self.tickets(table(f"site,start,{other},x", SITES, STARTS, CLOSINGS, ENDS)), RIGHT)
            self.assertEqual(self.warned(), ["column_guessed"])
            self.refused("tickets", table(f"site,start,{other}", SITES, STARTS, CLOSINGS), "tickets.end=")

    def test_a_planning_date_does_not_beat_the_time_of_the_fault(self) -> None:
        text = table("site,Start date,Created,Resolved", SITES, ("2025-03-10", "", ""), STARTS, ENDS)
        self.assertEqual(self.tickets(text), RIGHT)

    def test_dates_are_joined_to_their_times_of_day(self) -> None:
        end_days = [end[:10] for end in ENDS]
        for header, columns in (
                ("site,p,q,r,s", (DAYS, ("8:00 AM", "11 PM", "noon"), end_days, ("9:30 AM", "1:00 AM", "12:30 PM"))),
                ("site,p,q,r,s", (DAYS, end_days, ("8h", "23h00", "12h00"), ("9h30", "1h", "12h30"))),
                ("site,Date,Down Time,Up Time", (DAYS, ("08:00", "23:00", "12:00"), ("09:30", "01:00", "12:30"))),
                ("site,Date,Start time,End time", (DAYS, (800, 2300, 1200), (930, 100, 1230))),
                ("site,start,Bis", (STARTS, ("09:30", "01:00", "12:30"))),
                ("site,year,month,day,hour,minute,Duration (min)",
                 ((2025,) * 3, (3,) * 3, (13, 14, 18), (8, 23, 12), (0,) * 3, (90, 120, 30))),
                ("site,start,minutes", ((2025031308, 2025031423, 2025031812), (90, 120, 30)))):
            self.assertEqual(self.tickets(table(header, SITES, *columns)), RIGHT, header)

    def test_midnight_ends_the_day_on_which_the_outage_began(self) -> None:
        self.assertEqual(self.tickets("site,Start Date,Start Time,End Date,End Time\n"
                                      "A,2025-03-13,22:00,2025-03-13,midnight\n"), ["A 03-13T22:00 03-14T00:00"])

    def test_times_as_people_and_programs_spell_them(self) -> None:
        for text in ("13 de marzo de 2025 8:05 a. m.", "13 mars 2025 à 8h05", "13. März 2025 08:05 Uhr",
                     "Thu Mar 13 08:05:00 UTC 2025", "08:05 13/03/2025", "2025年3月13日 08:05",
                     "2025-03-13 08:05:00 +0000 UTC", "1741853100000000"):
            self.assertEqual(self.tickets(f"site,start,end\nA,{text},\n"), ["A 03-13T08:05"], text)

    def test_a_first_row_that_is_typed_like_the_rest_is_data(self) -> None:
        for title in ("", "Outages\n"):
            self.assertEqual(self.tickets(title + table("", SITES, STARTS, ENDS)), RIGHT)
        self.assertEqual(self.tickets(table("", SITES, STARTS, ENDS), "--map=tickets.site=#1",
                                      "--map=tickets.start=#2", "--map=tickets.end=#3"), RIGHT)

    def test_one_message_asks_for_all_that_is_missing(self) -> None:
        days = [tuple(f"0{n}/02/2025 {hour}" for n in (1, 2, 3)) for hour in ("00:00", "02:10", "09:20")]
        self.write("t.csv", table("k1,k2,t1,t2,t3", ("A", "B", "A"), ("P", "Q", "Q"), *days))
        self.call("run", "--tickets", "t.csv", code=1)
        self.assert_told("--map tickets.site=k2", "--map tickets.start=t1", "--map tickets.end=t3", "--date-order")
        self.assertEqual(self.stderr.count("error:"), 1)

    def test_a_header_may_say_what_1_means(self) -> None:
        for header, states in (("connected", (0, 1)), ("isDown", ("true", "false"))):
            self.assertEqual(self.tickets(table(f"site,when,{header}", SITES[::2], (STARTS[0], ENDS[0]), states)),
                             RIGHT[:1])

    def test_a_resolution_in_words_is_no_end(self) -> None:
        text = table("site,start,Resolution,Fin", SITES, STARTS, ("Power / Fuel",) * 3, ENDS)
        self.assertEqual(self.tickets(text), RIGHT)

    def test_the_parts_of_a_period_are_no_traffic(self) -> None:
        header = ",".join(f"{side}_{part}" for side in ("start", "end") for part in ("year", "month", "day", "hour"))
        text = f"{header},mbps\n2025,3,1,0,2025,3,1,2,7\n2025,3,1,2,2025,3,1,4,8\n"
        self.assertEqual(self.traffic(text, "mbps"), ["f 03-01T00:00 7", "f 03-01T02:00 8"])

    def test_a_small_word_among_others_names_no_end(self) -> None:
        for other in ("Sent to Vendor", "Follow Up Date", "Shift End"):
            self.assertEqual(self.tickets(table(f"site,opened,{other},closed", SITES, STARTS, CLOSINGS, ENDS)), RIGHT)

    def test_lengths_that_look_like_times_of_day(self) -> None:
        for header, lengths in (("Time to Restore", ("1:30", "2:00", "0:30")), ("Recovery Time", ("1:30", "2:00", "0:30")),
                                ("Total Down Time", ("1:30", "2:00", "0:30")), ("Durée", ("1h30", "2h00", "0h30")),
                                ("Duration (dd:hh:mm)", ("00:01:30", "00:02:00", "00:00:30"))):
            self.assertEqual(self.tickets(table(f"site,start,{header}", SITES, STARTS, lengths)), RIGHT, header)

    def test_a_length_of_days_beats_a_bare_time_of_day(self) -> None:
        self.assertEqual(self.tickets("site,Date,From,To,Duration (h)\nA,2025-03-13,08:00,12:00,52\n"),
                         ["A 03-13T08:00 03-15T12:00"])

    def test_a_log_goes_by_the_new_state(self) -> None:
        columns = (SITES[::2], (STARTS[0], ENDS[0]), ("up", "down"), ("down", "up"))
        for header in ("Old Value,New Value", "From,To"):
            self.assertEqual(self.tickets(table(f"site,time,{header}", *columns)), RIGHT[:1])
        self.refused("tickets", table("site,time,p,q", *columns), "tickets.state=p or --map tickets.state=q")

    def test_a_code_with_a_colon_is_no_length(self) -> None:
        self.refused("tickets", table("site,start,q", SITES, STARTS, ("60:11", "0:00", "62:30")), "tickets.end=")

    def test_a_time_with_states_is_a_log(self) -> None:
        times = tuple(time for pair in zip(STARTS, ENDS) for time in pair)
        sites = tuple(site for site in SITES for _ in range(2))
        for states in (("Caído", "Operativo"), ("mati", "hidup"), ("abierto", "cerrado")):
            self.assertEqual(self.tickets(table("q,Torre,z", times, sites, states * 3)), RIGHT, states)


class Sites(Reading):
    def test_not_prose_a_count_a_severity_or_a_person(self) -> None:
        text = table("a,b,c,Technician,e,start,end", ("the fuel ran out once more at night",) * 2 + ("x y z w v u",),
                     (7, 7, 12), ("Major", "Minor", "Major"), ("Ash", "Elm", "Ash"), SITES, STARTS, ENDS)
        self.assertEqual(self.tickets(text), RIGHT)
        self.assertEqual(self.warned(), ["column_guessed"])

    def test_a_name_beats_its_number_unless_the_other_files_use_that(self) -> None:
        text = table("eNodeBId,ENBFunction Name,start,end", (71, 72, 71), SITES, STARTS, ENDS)
        self.assertEqual(self.tickets(text), RIGHT)
        self.write("s.csv", "site", "71", "72")
        self.assertEqual(self.tickets(text, "--sites=s.csv")[0][:2], "71")

    def test_a_list_in_json_is_several_sites_by_their_names(self) -> None:
        parts = '"components": [{"id": "c1", "name": "Edge"}, {"id": "c2", "name": "Old Mill"}]'
        self.tickets(f'[{{"start": "{STARTS[0]}", "end": "{ENDS[0]}", {parts}}}]')
        self.assertEqual(self.stored("tickets", "site"), ["Edge", "Old Mill"])

    def test_the_site_list_settles_what_the_file_leaves_open(self) -> None:
        text = table("a,b,start,end", ("P-1", "Q-1", "Q-1"), SITES, STARTS, ENDS)
        self.refused("tickets", text, "--map tickets.site=a or --map tickets.site=b")
        self.write("s.csv", "site", "KX-1", "KX-2")
        self.assertEqual(self.tickets(text, "--sites=s.csv"), RIGHT)

    def test_with_no_candidate_the_file_is_one_site(self) -> None:
        found = self.tickets(table("Title,start,end", ("Errors", "Errors", "Slow"), STARTS, ENDS))
        self.assertEqual({row.split()[0] for row in found}, {"f"})
        self.assertIn("no_site_column", self.warned())

    def test_a_file_that_is_sorted_by_site(self) -> None:
        rows = (f"S{n // 5000},{1740960000 + n % 5000 * 3600},{n % 7}.5" for n in range(15000))
        self.ingest("traffic", "\n".join(["q,r,gb", *rows]))
        self.assertEqual(self.query("SELECT name FROM sites ORDER BY name"), ["S0", "S1", "S2"])

    def test_cells_are_told_from_sites(self) -> None:
        rows = (f"2025-03-13 0{h}:00,{site},{site}{cell},1" for h in range(4) for site in "AB" for cell in (1, 2))
        self.ingest("traffic", "\n".join(["index,Estación,Celda,gb", *rows]))
        self.assertEqual(sorted(set(self.stored("traffic", "site", "cell"))), ["A A1", "A A2", "B B1", "B B2"])

    def test_a_kind_of_equipment_does_not_beat_the_place_unasked(self) -> None:
        text = table("Lokasi,Perangkat,start,end", ("J1", "J2", "J3", "J1"), ("RRU", "BBU", "RRU", "BBU"),
                     (*STARTS, STARTS[1]), (*ENDS, ENDS[1]))
        self.ingest("tickets", text.replace("J2", "J1", 1).replace("J3", "J2") + f"J3,RRU,{STARTS[0]},{ENDS[0]}\n", code=1)
        self.assert_told("tickets.site=Lokasi")

    def test_a_busy_hour_is_not_the_time_of_its_day(self) -> None:
        self.assertEqual(self.traffic("Date,Busy Hour,site,gb\n2025-03-13,20:00,A,1\n", "gb"), ["A 03-13T00:00 1"])

    def test_of_nested_places_the_finest_is_the_site(self) -> None:
        rows = (f"2025-03-13 0{h}:00,R{n // 2},D{n},1" for h in range(4) for n in range(4))
        self.ingest("traffic", "\n".join(["time,Province,q,gb", *rows]))
        self.assertEqual(len(self.query("SELECT name FROM sites")), 4)

    def test_a_small_file_keeps_the_reading_of_its_source(self) -> None:
        self.tickets(table("a,b,c,d,e", SITES, STARTS, ENDS, CLOSINGS, (90, 120, 30)))
        night = "a,b,c,d,e\nKX-9,2025-03-20 10:00,2025-03-20 10:01,2025-03-20 11:00,60\n"
        report = self.score("--tickets", self.write("night.csv", night))
        self.assertEqual(self.outages()[-1], "KX-9 03-20T10:00 03-20T10:01")
        self.assertIn("night.csv", warnings(report)["column_guessed"]["message"])

    def test_inspect_and_the_page_say_what_was_chosen_and_why(self) -> None:
        self.write("t.csv", table("Mast,b,<c>,e", SITES, STARTS, ENDS, (90, 120, 30)))
        self.assertRegex(self.call("inspect", "--tickets=t.csv"), "end +<c>, by a column of lengths")
        self.call("run", "--tickets=t.csv", "--skip=Mast=KX-2")
        page = (self.folder / "outscore-report/index.html").read_text()
        self.assertRegex(page, "&lt;c&gt;.*a column of lengths")
        self.assertRegex(page, "left out.*1 row")

    def test_unreadable_headers_ask_for_the_encoding(self) -> None:
        self.refused("traffic", "时间,小区,下行流量\n2025/3/3 0:00,A,5\n".encode("gbk"), "--encoding")


class Outages(Reading):
    def figures(self, header: str, labels: tuple[str, ...], *options: str) -> tuple[float, float]:
        self.write("t.csv", table(f"site,start,end,{header}", SITES, STARTS, ENDS, labels))
        network = self.score_afresh("--tickets=t.csv", *options)["network"]
        return network["downtime_hours"], network["planned_hours"]

    def warning(self, code: str) -> str:
        found = warnings(self.report()).get(code)
        return f"{found['severity']}: {found['message']}" if found else ""

    def test_planned_work_in_any_column_and_language(self) -> None:
        for header, label in (("impact", "maintenance"), ("x", "Mantenimiento programado"),
                              ("Art", "Geplante Wartung"), ("DscTipo", "Programada"),
                              ("Geplant", "ja"), ("Nature", "Travaux programmés")):
            self.assertEqual(self.figures(header, ("major", label, "minor")), (2, 2), label)
        for header, label in (("Team", "Maintenance"), ("cause", "Maintenance error"),
                              ("Tipo", "Não Programada"), ("status", "Scheduled"),
                              ("Assigned To", "Maintenance"), ("RCA", "Scheduled")):
            self.assertEqual(self.figures(header, ("x", label, "y")), (4, 0), label)

    def test_rows_that_call_themselves_no_outage_are_counted_and_named(self) -> None:
        for header, labels in (("category", ("fault", "OK", "fault")), ("status", ("Closed", "Cancelled", "Closed")),
                               ("Resultado", ("x", "Duplicado", "x")),
                               ("status", ("Closed", "Cancelled by customer", "Closed")),
                               ("Service Affecting", ("Yes", "No", "Yes"))):
            self.assertEqual(self.figures(header, labels), (2, 0), labels)
            self.assertIn(f"1 row counts as no outage, since '{header}' says '{labels[1]}'",
                          self.warning("rows_left_out"))
        self.assertEqual(self.figures("status", ("Closed", "Cancelled", "Closed"), "--only=status=c*"), (4, 0))

    def test_ok_may_only_say_that_a_ticket_is_over_or_tell_of_something_else(self) -> None:
        self.assertEqual(self.figures("status", ("OK",) * 3), (4, 0))
        self.assertIn("serious", self.warning("doubtful_outages"))
        self.assertEqual(self.figures("Genset status", ("OK", "failed", "OK")), (4, 0))

    def test_a_table_of_periods(self) -> None:
        times = [f"2025-03-13 {hour:02}:00" for hour in (0, 5, 6, 20, 22)]
        for up, down, hours in (("ok", "down", 3), ("HOST UP (HARD)", "HOST DOWN (HARD)", 3), ("A", "I", 22)):
            self.write("t.csv", table("start,end,state", tuple(times), tuple(times[1:]), (up, down) * 2))
            self.assert_figures(self.score_afresh("--tickets=t.csv")["network"], downtime_hours=hours)
            self.assertEqual("serious" in self.warning("doubtful_outages"), hours == 22)

    def test_what_else_was_cancelled_or_up_voids_no_outage(self) -> None:
        for header, labels in (("status,Work Order", ("Closed,Done", "Closed,Cancelled", "Closed,Done")),
                               ("Link Status", ("Up", "Down", "Up"))):
            self.assertEqual(self.figures(header, labels), (4, 0), header)

    def test_alarms_of_many_kinds_stand_in_doubt_until_the_user_says(self) -> None:
        alarms = ("Site down", "Fan speed", "Site down")
        self.assertEqual(self.figures("Alarm name", alarms), (4, 0))
        self.assertRegex(self.warning("doubtful_outages"), "serious.*'Fan speed' .2.00 h.*--only 'Alarm name=Site down'")
        for option, hours in (("--only=Alarm name=Site down", 2), ("--only=Alarm name=*", 4)):
            self.assertEqual(self.figures("Alarm name", alarms, option), (hours, 0))
            self.assertEqual(self.warning("doubtful_outages"), "")
        self.figures("cause", ("Power", "Fan", "High temperature shutdown"))
        self.assertEqual(self.warning("doubtful_outages"), "")

    def test_a_hint_of_planned_work_stands_in_doubt_until_the_user_says(self) -> None:
        labels = ("Storm", "Line maintenance", "Planned outage of a feeder")
        self.assertEqual(self.figures("Reason", labels), (4, 0))
        self.assertRegex(self.warning("doubtful_outages"), "serious.*2.50 h.*--planned 'Line maintenance'")
        self.assertEqual(self.figures("Reason", labels, "--planned=Line maintenance"), (2, 2))
        self.assertEqual(self.warning("doubtful_outages"), "")
        for header, label in (("cause", "Maintenance error"), ("cause", "Emergency line maintenance"),
                              ("status", "Visit scheduled"), ("Type,cause", "Unplanned,Poor maintenance")):
            self.figures(header, (label,) * 3)
            self.assertEqual(self.warning("doubtful_outages"), "", label)

    def test_one_doubt_does_not_hide_another(self) -> None:
        self.figures("Reason", ("Storm", "Line maintenance", "High latency"))
        self.assertRegex(self.warning("doubtful_outages"), "serious.*--planned .* Also, .*--only")

    def test_a_later_files_milder_warning_hides_no_serious_one(self) -> None:
        self.write("a.csv", *table("site,start,end,Reason", SITES, STARTS, ENDS, ("Storm", "Line maintenance", "Storm")).splitlines())
        self.write("b.csv", "site,start,end,status,updated", *(
            f"Z,2025-03-{day} 08:00,2025-03-{day} 12:00,{'open' if day == 29 else 'closed'},2025-03-{day} {'09' if day == 29 else 12}:00"
            for day in range(15, 30)))
        self.call("ingest", "--tickets=a.csv")
        told = self.score("--tickets=b.csv")["data"]["warnings"]
        self.assertEqual(sorted(one["severity"] for one in told if one["code"] == "doubtful_outages"), ["serious", "warning"])

    def test_titles_that_tell_of_degradations_stand_in_doubt_however_many(self) -> None:
        starts = [f"2025-03-{10 + i // 4} {i % 4 * 4:02}:00" for i in range(60)]
        for title, is_doubted in (("Elevated latency", True), ("Mast down", False)):
            self.tickets(table("site,start,minutes,Title", SITES * 20, starts, (5,) * 60,
                               [f"{title} no. {i}" for i in range(60)]))
            self.assertEqual(self.warned(), ["doubtful_outages"] * is_doubted)

    def test_a_filter_keeps_the_sites_that_it_did_not_name(self) -> None:
        for header, option, sites in (("cause", "--only=cause=a", 2), ("region", "--only=region=a", 1),
                                      ("cause", "--skip=site=KX-2", 1)):
            self.figures(header, ("a", "b", "a"), option)
            self.assertEqual(self.report()["network"]["site_count"], sites, option)

    def test_words_in_place_of_an_end(self) -> None:
        rows = "".join(f"{site},2025-03-{day} 10:00,{end}\n" for site, day, end in (
            ("A", "01", "NA"), ("B", "02", "Ongoing"), ("C", "03", "---"), ("D", "04", "en curso"), ("E", "20", "NA")))
        self.assertEqual(self.tickets("site,start,end\n" + rows), [
            "A 03-01T10:00 03-01T10:00", "B 03-02T10:00", "C 03-03T10:00", "D 03-04T10:00", "E 03-20T10:00"])
        self.assertEqual(self.warned(), ["length_unknown"])

    def test_a_bad_row_is_no_footer_for_a_word(self) -> None:
        self.ingest("tickets", f"summary,site,start,end\nx,A,{STARTS[0]},{ENDS[0]}\nTotal loss of power,B,,\n")
        self.assertEqual(len(self.export("rejects")), 1)

    def test_ten_thousand_rows_look_cut_in_any_layout(self) -> None:
        self.ingest("tickets", "site,start,end\n" + "".join(f"S,{1740960000 + n},\n" for n in range(10000)))
        self.assertEqual(self.warned(), ["export_cut"])

    def test_a_log_watches_the_sites_that_were_only_up(self) -> None:
        self.write("t.csv", table("time,site,state", (STARTS[0], STARTS[0], ENDS[0]), ("A", "B", "B"), ("up", "down", "up")))
        self.assert_figures(self.score("--tickets=t.csv")["network"], exposure_hours=48, downtime_hours=1.5)

    def test_depths_by_cell_and_by_rule(self) -> None:
        text = table("site,start,end,depth,type", SITES, STARTS, ENDS, ("30%", "", "1.5"), ("a", "a", "a"))
        self.ingest("tickets", text, "--depth=type=A:0.5", "--depth=type=b:0")
        self.assertEqual(self.query("SELECT depth FROM tickets ORDER BY start_time"), [0.3, 0.5])
        self.assertIn("not a share", self.export("rejects")[0]["reason"])
        self.call("report", "--period=2025-03")
        self.assertRegex(self.warning("rule_unused"), "matches --depth type=b:0, so")
        self.ingest("tickets", text, "--depth=type=a:2", code=2)
