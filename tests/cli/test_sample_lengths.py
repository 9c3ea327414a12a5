"""How long a row of traffic lasts, and what a cell's missing rows mean."""

from datetime import timedelta
from random import Random
from typing import Callable, Optional

from test_kpi_exports import MONDAY, Kpis, export


def at(hours: float) -> str:
    return str(MONDAY + timedelta(hours=hours))


def table(header: str, *rows: str) -> str:
    return "".join(line + "\n" for line in (header, *rows))


class Lengths(Kpis):
    def by_site(self, *texts: str, options: tuple[str, ...] = ()) -> dict[str, float]:
        self.network(*texts, options=options)
        return {site["site"]: round(site["metrics"]["gb"]["mean"], 6) for site in self.report()["sites"]}

    def test_rows_last_from_their_begin_to_their_end(self) -> None:
        spans = [("Oak", day * 24, 24) for day in range(8)] + [
            ("Elm", 0, 24), ("Elm", 168, 24), ("Ash", 168, 24), ("Yew", 24, 6), ("Yew", 30, 6), ("Yew", 48, 12)]
        rows = [f"{at(start)},{at(start + hours)},{name},{10 * hours}" for name, start, hours in spans]
        for options in ((), ("--map=traffic.time=Begin Time",), ("--map=traffic.time=End Time",)):
            self.assertEqual(self.by_site(table("Begin Time,End Time,Site,gb", *rows), options=options),
                             dict.fromkeys(("Oak", "Elm", "Ash", "Yew"), 10))
            self.assertEqual(self.stored("traffic", "site", "time")[-1], "Yew 03-05T00:00")

    def test_every_way_to_state_a_quarter_of_an_hour(self) -> None:
        for header, cells in (("Start,End", "2025-03-03 10:00,2025-03-03 10:14:59"),
                              ("Start,End", "2025-03-03 23:45,00:00"),
                              ("Time", "2025-03-03 10:00 - 10:15"),
                              ("Time,Granularity", "2025-03-03 10:00,15 Minutes"),
                              ("End Time,Granularity", "2025-03-03 10:00,15 min"),
                              ("Time,Period (min)", "2025-03-03 10:00,15")):
            self.assertEqual(self.by_site(table(f"{header},Site,gb", f"{cells},Oak,2")), {"Oak": 8}, cells)

    def test_odd_rows_are_found_among_plain_lines(self) -> None:
        minutes = [15 if 700 <= n < 900 or n == 1500 else 60 for n in range(2000)]
        ends = [at(n + length / 60) for n, length in enumerate(minutes)]
        for header, cells in (("End", ends), ("Period (min)", list(map(str, minutes)))):
            rows = [f"{at(n)},{cells[n]},Oak,{minutes[n] / 6}" for n in range(2000)]
            self.assertEqual(self.by_site(table(f"Start,{header},Site,gb", *rows)), {"Oak": 10})

    def test_the_end_of_the_whole_export_is_not_a_rows(self) -> None:
        self.assertEqual(self.by_site(export("Report End,Site,gb", lambda _: [f"{at(72)},Oak,3"])), {"Oak": 3})

    def test_interval_overrules_a_granularity(self) -> None:
        text = export("Granularity,Site,gb", lambda _: ["15 min,Oak,3"])
        self.assertEqual(self.by_site(text), {"Oak": 12})
        self.assertEqual(self.by_site(text, options=("--interval=1h",)), {"Oak": 3})

    def test_the_hour_in_which_clocks_go_forward_is_one_hour(self) -> None:
        rows = [f"2025-03-30 0{start}:00,2025-03-30 0{end}:00,Oak,5"
                for start, end in ((0, 1), (1, 3), (3, 4), (4, 5))]
        self.assertEqual(self.by_site(table("Start,End,Site,gb", *rows), options=("--tz=Europe/Berlin",)),
                         {"Oak": 5})

    def test_a_bare_date_is_a_day_unless_the_dates_are_weeks(self) -> None:
        def dates(name: str, amount: int, *days: int) -> list[str]:
            return [f"{at(24 * day)[:10]},{name},{amount}" for day in days]
        header = "Date,Site,gb"
        self.assertEqual(self.by_site(table(header, *dates("Oak", 240, 0))), {"Oak": 10})
        self.assertEqual(self.by_site(table(header, *dates("Oak", 240, *range(8)), *dates("Elm", 240, 0, 7))),
                         {"Oak": 10, "Elm": 10})
        weeks = dates("Oak", 1680, 0, 7, 14)
        self.assertEqual(self.by_site(table(header, *weeks)), {"Oak": 10})
        self.assertEqual(self.by_site(*(table(header, week) for week in weeks)), {"Oak": 10})

    def test_a_length_comes_back_with_its_sample(self) -> None:
        files = [table("Time,Granularity,Site,gb", f"{at(0)},{cells}") for cells in ("1 day,Oak,240", "1 hour,Oak,7")]
        self.assertEqual(self.by_site(*files), {"Oak": 7})
        self.call("undo", "2")
        self.assertEqual(self.fitted()["network"]["metrics"]["gb"]["mean"], 10)


class Sleep(Kpis):
    def mean(self, header: str, rows: Callable[[int], list[str]]) -> float:
        return self.means(export(header, rows, 336))["gb"]

    def test_a_cell_that_is_off_every_night_has_no_traffic_then(self) -> None:
        nights: list[Optional[str]] = ["Oak,2,", None]
        for night in nights:
            def rows(hour: int, night: Optional[str] = night) -> list[str]:
                return [row for row in ("Oak,1,1", night if hour % 24 < 6 else "Oak,2,4") if row]
            self.assertEqual(self.mean("Site,Cell,gb", rows), 1 + 4 * 18 / 24)

    def test_alone_it_needs_its_own_counter_to_say_so(self) -> None:
        for header, on, off, mean in (("Cell Avail", 100, 0, 3), ("Availability (%)", 1, 0, 3),
                                      ("pmCellDowntimeMan", 0, 3600, 3), ("Cell Avail", 100, 100, 4),
                                      ("Availability (%)", 1, 1, 4), ("Remark", "on", "off", 4)):
            def rows(hour: int, on: object = on, off: object = off) -> list[str]:
                return [f"Oak,{off}," if hour % 24 < 6 else f"Oak,{on},4"]
            self.assertEqual(self.mean(f"Site,{header},gb", rows), mean, header)

    def test_other_missing_samples_are_not_zeros(self) -> None:
        random = Random(1)
        gaps: list[Callable[[int], bool]] = [lambda _: random.random() < 0.1, lambda _: random.random() < 0.5,
                                             lambda hour: 48 <= hour < 260,
                                             lambda hour: hour < 100 and hour % 24 < 6]
        for is_missing in gaps:
            def rows(hour: int, is_missing: Callable[[int], bool] = is_missing) -> list[str]:
                return ["Oak,1,1,1 hour", f"Oak,2,{'' if is_missing(hour) else 4},1 hour"]
            self.assertEqual(self.mean("Site,Cell,gb,Granularity", rows), 5)

    def test_a_gap_in_all_cells_is_the_collectors(self) -> None:
        self.assertEqual(self.mean("Site,Cell,gb", lambda hour: ["Oak,1,1", "Oak,2,4"] * (hour % 24 != 3)), 5)

    def test_a_mapped_percentage_is_averaged_over_cells(self) -> None:
        text = export("Site,Cell,PRB (%)", lambda _: ["Oak,1,30", "Oak,2,50"])
        self.assertEqual(self.means(text, options=["--map=traffic.value=PRB (%)"]), {"prb": 40})
