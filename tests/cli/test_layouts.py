"""The exports of docs/layouts.md, each read with no options."""

from reading import Reading
from workbook import zipped

OUTAGE = ["A 01-15T10:00 01-15T11:30"]


class Tickets(Reading):
    def test_servicenow_outages(self) -> None:
        for header in ("number,cmdb_ci,type,begin,end,duration",
                       "Number,Configuration Item,Type,Begin,End,Duration"):
            text = (f"{header}\nOUT1,Zürich,Outage,2025-01-15 10:00:00,2025-01-15 11:30:00,5400\n"
                    "OUT2,B,Planned Outage,2025-01-16 10:00:00,,\n")
            self.tickets(text.encode("cp1252"))
            self.assertEqual(self.stored("tickets", "id", "site", "planned", "end"),
                             ["OUT1 Zürich no 01-15T11:30", "OUT2 B yes"])
            self.assertEqual(self.warned(), [])
        self.tickets(text.replace("Planned Outage", "Degradation"))
        self.assertEqual(self.warned(), ["doubtful_outages"])

    def test_servicenow_cuts_at_ten_thousand_rows(self) -> None:
        for count, codes in ((9999, []), (10000, ["export_cut"])):
            self.ingest("tickets", "number,cmdb_ci,type,begin,end\n" + "".join(
                f"{n},A,outage,2025-01-15 10:00,\n" for n in range(count)))
            self.assertEqual(self.warned(), codes)

    def test_servicenow_incidents(self) -> None:
        self.assertEqual(self.tickets(
            "number,incident_state,opened_at,resolved_at,closed_at,sys_updated_at,location,cmdb_ci\n"
            "INC1,New,15/1/2025 10:00,?,?,15/1/2025 10:01,B,?\n"
            "INC1,Closed,15/1/2025 10:00,15/1/2025 11:30,20/1/2025 12:00,20/1/2025 12:00,A,?\n"
            "INC1,Active,15/1/2025 10:00,?,?,15/1/2025 10:20,A,router 7\n"), OUTAGE)
        self.assertIn("'location' as site, not 'cmdb_ci'", self.said)

    def test_fault_times_from_a_database(self) -> None:
        self.assertEqual(self.tickets("SITE_ID,FAULT_OCCUR_TIME,FAULT_CLEAR_TIME\n"
                                      "A,15-JAN-25 10.00.00.000000 AM,15-JAN-25 11.30.00.000000 AM\n"),
                         OUTAGE)

    def test_jira(self) -> None:
        text = ("Summary,Issue key,Issue id,Issue Type,Status,Created,Updated,Resolved,Labels,Labels,"
                "Description,Custom field (Site)\nLink down,NOC-1,10001,Incident,Done,"
                '15/Jan/25 10:00 AM,16/Jan/25 2:15 PM,15/Jan/25 11:30 AM,x,y,"One,\n""two""\n",A\n')
        self.assertEqual(self.tickets(text), OUTAGE)
        self.assertEqual((self.stored("tickets", "id"), self.warned()), (["NOC-1"], []))
        self.tickets(text.replace("(Site)", "(Team)"))
        self.assertEqual(self.query("SELECT severity || code FROM import_warnings"),
                         ["seriousno_site_column"])

    def test_remedy(self) -> None:
        self.assertEqual(self.tickets(
            "Incident report\nRun on,1/16/2025 8:00:00 AM\n\n"
            "Incident ID*+,Site+,Status*,Reported Date+,Last Resolved Date\n"
            "INC01,A,Closed,1/15/2025 10:00:00 AM,1/15/2025 11:30:00 AM\n\n"
            "Number of records: 1\nFor internal use only\nGenerated,1/16/2025 8:00:00 AM\n"), OUTAGE)
        self.assertEqual((self.stored("tickets", "id"), self.warned()), (["INC01"], []))

    def test_zabbix(self) -> None:
        self.assertEqual(self.tickets(
            '"Severity","Time","Recovery time","Status","Host","Problem","Duration"\n'
            '"High","2025-01-21 08:04:17 PM","","PROBLEM","B","No ping","1M 2d 3h"\n'
            '"High","2025-01-15 10:00:00 AM","2025-01-15 11:30:00 AM","RESOLVED","A","No ping",'
            '"1h 30m"\n'), [*OUTAGE, "B 01-21T20:04:17"])
        self.assertEqual((self.stored("tickets", "cause")[0], self.warned()), ("No ping", []))

    def test_librenms(self) -> None:
        self.assertEqual(self.tickets(
            "Device Hostname,Start,End,Duration\nA,2025-01-15 10:00:00,2025-01-15 11:30:00,1h 30m\n"
            "B,2025-01-16 10:00:00,-,2d 3h\n"), [*OUTAGE, "B 01-16T10:00"])

    def test_huawei_alarms(self) -> None:
        text = ("Alarm Log\nSave Time,2025-10-27 08:00:00\nUser Name,noc\nTotal,2\n\nFilter,All\n\n"
                "Severity,Alarm ID,Name,Occurred On (NT),Cleared On (NT),Alarm Source\n"
                "Major,301,NE Is Disconnected,2025-10-26 02:10:00 DST,2025-10-26 02:40:00,A\n"
                "Major,301,NE Is Disconnected,2025-10-26 02:20:00,2025-10-26 02:50:00,A\n")
        self.assertEqual(self.tickets(text, "--tz", "Europe/Berlin"),
                         ["A 10-26T00:10 10-26T01:40", "A 10-26T01:20 10-26T01:50"])
        self.assertEqual((self.stored("tickets", "id"), self.warned()), (["", ""], []))
        self.assertEqual(len(self.tickets(text)), 2)
        self.assertEqual(self.warned(), ["zone_missing"])


class Traffic(Reading):
    def metrics(self) -> list[str]:
        return self.query("SELECT name || ' ' || kind || ' ' || unit FROM metrics ORDER BY id")

    def test_huawei_kpis(self) -> None:
        self.ingest("traffic", "KPI query\n\nStart Time,Period (min),eNodeB Name,Cell Name,"
                    "LocalCell Id,Integrity,DL Traffic (GB),Speed (Mb/s)\n"
                    "01/15/2025 10:00:00,60,A,A-1,1,100%,2,/0\n01/15/2025 10:00:00,60,A,A-2,2,100%,3,8\n"
                    "01/15/2025 11:00:00,60,A,A-1,1,100%,NIL,NIL\nTotal 3 Records\n")
        self.assertEqual(self.metrics(), ["dl_traffic_gb volume GB", "speed_mb_s level Mbit/s"])
        self.assertEqual(self.warned() + self.stored("rejects", "row"), [])
        metrics = self.score("--traffic", "f.csv")["network"]["metrics"]
        self.assert_figures(metrics["dl_traffic_gb"], mean=5)
        self.assert_figures(metrics["speed_mb_s"], mean=8)

    def test_nokia_kpis(self) -> None:
        text = ("PERIOD_START_TIME;RNC name;WBTS name;WBTS ID;WCEL name;WCEL ID;HSDPA data (MB)\n"
                ";;;;;;RNC_608a\n01.15.2025 10:00:00;R1;A;7;A1;71;2,5\n")
        self.assertEqual(self.traffic(zipped({"report.csv": text.encode()}), "hsdpa_data_mb"),
                         ["A 01-15T10:00 2.5"])
        self.assertEqual((self.metrics(), self.warned()), (["hsdpa_data_mb volume MB"], []))
        self.assertEqual(self.stored("traffic", "cell"), ["A1"])

    def test_grafana_with_a_column_a_site(self) -> None:
        text = ('\ufeffsep=,\r\n"Time","north","south"\r\n2025-01-15 10:00:00,1.5 Mb/s,800 kb/s\r\n'
                "2025-01-15 10:05:00,,2 Mb/s\r\n")
        self.assertEqual(self.traffic(text, "value"),
                         ["north 01-15T10:00 1.5", "south 01-15T10:00 0.8", "south 01-15T10:05 2"])
        self.assertEqual((self.metrics(), self.warned()), (["value level Mbit/s"], ["wide_guessed"]))

    def test_grafana_series(self) -> None:
        text = ("\ufeffSeries;Time;Value\nA, roof, east;2025-01-15T10:00:00+01:00;1.25\n"
                "A, roof, east;2025-01-15T10:07:00+01:00;null\nA, roof, east;2025-01-15T10:09:00+01:00;3\n")
        self.assertEqual(self.traffic(text, "value"),
                         ["A, roof, east 01-15T09:00 1.25", "A, roof, east 01-15T09:09 3"])

    def test_cacti(self) -> None:
        keys = ('"Title","A - Traffic"\n"Vertical Label","bits per second"\n'
                '"Start Date","2025-01-15 10:00:00"\n"End Date","2025-01-15 10:05:00"\n"Step","300"\n""\n')
        for series, cells in ((',"Outbound"', ',"2"'), ("", "")):
            text = (f'{keys}"Date","Inbound"{series}\n"2025-01-15 10:00:00","1.5e+03"{cells}\n'
                    f'"2025-01-15 10:05:00","NaN"{cells}\n')
            found = self.traffic(text, "inbound", name="A.csv")
            self.assertEqual(found, ["A 01-15T10:00 1500", "A 01-15T10:05"][:2 if series else 1])
        self.ingest("traffic", f'"Host","A"\n{keys}"Date","traffic_in"\n"2025-01-15 10:00:00","1"\n')
        self.assertEqual(self.metrics(), ["traffic_in level bit/s"])

    def test_prtg(self) -> None:
        text = ('"Date Time","Date Time(RAW)","Total (Volume)","Total (Volume)(RAW)","Coverage"\n'
                '"1/15/2025 10:00:00 PM - 11:00:00 PM","45672.66","1,112 MB","1166016512.5","100 %"\n'
                '"1/15/2025 11:00:00 PM - 12:00:00 AM","45672.70","9.14 MB","9583243.11","100 %"\n'
                '"1/16/2025 12:00:00 AM - 1:00:00 AM","45672.75","","","0 %"\n'
                '"Sums (of 2 values)",,"1,121 MB",,""\n"Averages (of 2 values)",,"561 MB",,"99 %"')
        self.assertEqual(self.traffic(text, "total_volume", name="A.csv"),
                         ["A 01-15T22:00 1112", "A 01-15T23:00 9.14"])
        self.assertEqual(self.metrics(), ["total_volume volume MB", "total_volume_raw volume bytes"])
        self.assertEqual(self.warned(), [])
