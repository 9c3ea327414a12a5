"""Wide traffic, stamps at the end of intervals, time ranges and counters."""

from datetime import datetime, timedelta
from typing import Iterable

from reading import Reading

DAY = "2025-01-15 "


def hourly(values: Iterable[object], first: int = 0) -> str:
    return "time,site,octets\n" + "".join(
        f"{datetime(2025, 1, 12, 20) + timedelta(hours=hour)},A,{value}\n"
        for hour, value in enumerate(values, first))


class Wide(Reading):
    def test_known_sites_settle_it(self) -> None:
        self.write("s.csv", "site", "Rate Hill")
        self.assertEqual(self.traffic(f"time,Rate Hill (GB)\n{DAY}10:00,2\n", "value", "--sites=s.csv"),
                         ["Rate Hill 01-15T10:00 2"])
        self.assertEqual(self.query("SELECT kind || unit FROM metrics") + self.warned(), ["volumeGB"])

    def test_options_settle_it(self) -> None:
        text = f"time,Tower,ID-2,007\n{DAY}10:00,1,,3\n{DAY}11:00,1,2,\n"
        self.assertEqual(self.traffic(text, "gb", "--wide=gb"),
                         ["007 01-15T10:00 3", "ID-2 01-15T11:00 2", "Tower 01-15T10:00 1",
                          "Tower 01-15T11:00 1"])
        text = f"time,foo,bar\n{DAY}10:00,1,2\n"
        self.assertEqual(self.traffic(text, "bar", "--site-name=A"), ["A 01-15T10:00 2"])
        self.assertEqual(self.traffic(text, "dl", "--metric=dl=volume:GB")[0], "bar 01-15T10:00 2")

    def test_metrics_of_one_site_are_not_sites(self) -> None:
        self.assertEqual(self.traffic(f"time,dl_gb,users\n{DAY}10:00,1,2\n", "users",
                                      name="A_2025-01-15.csv"), ["A 01-15T10:00 2"])

    def test_columns_in_two_units_are_refused(self) -> None:
        self.refused("traffic", f"time,A (GB),B (MB)\n{DAY}10:00,1,2\n", "'B (MB)' is in MB", "--wide=dl")


class Stamps(Reading):
    def test_at_the_end_by_header_or_option(self) -> None:
        rows = f"{DAY}23:30,A,1\n{DAY}23:45,A,2\n{DAY}24:00,A,3\n"
        starts = ["A 01-15T23:15 1", "A 01-15T23:30 2", "A 01-15T23:45 3"]
        self.assertEqual(self.traffic("End Time,site,gb\n" + rows, "gb"), starts)
        self.assertEqual(self.traffic("time,site,gb\n" + rows, "gb", "--stamps=end"), starts)
        self.assertEqual(self.traffic("End Time,site,gb\n" + rows, "gb", "--stamps=start")[0],
                         "A 01-15T23:30 1")
        self.assertEqual(self.traffic(f"End Time,Start Time,site,gb\n{DAY}11:00,{DAY}10:00,A,1\n", "gb"),
                         ["A 01-15T10:00 1"])

    def test_a_date_joins_a_whole_hour(self) -> None:
        rows = "".join(f"{DAY.strip()},{hour},A,{hour}\n" for hour in (9, 10, 11))
        self.assertEqual(self.traffic("Date,Hour,site,gb\n" + rows, "gb"),
                         ["A 01-15T09:00 9", "A 01-15T10:00 10", "A 01-15T11:00 11"])
        self.assertEqual(self.traffic("Date,Hour Ending,site,gb\n" + rows, "gb"),
                         ["A 01-15T08:00 9", "A 01-15T09:00 10", "A 01-15T10:00 11"])
        self.assertEqual(self.traffic("DATE_ID,HOUR_ID,ERBS,gb\n" + rows, "gb")[0],
                         "A 01-15T09:00 9")

    def test_an_end_with_no_one_step_needs_the_interval(self) -> None:
        text = f"Period End,site,gb\n{DAY}10:00,A,1\n"
        self.refused("traffic", text, "--interval")
        self.assertEqual(self.traffic(text, "gb", "--interval=5min"), ["A 01-15T09:55 1"])
        mixed = "".join(f"{DAY}1{n}:00,A,1\n{DAY}10:0{n},B,1\n" for n in range(9))
        self.refused("traffic", "Period End,site,gb\n" + mixed, "--interval")

    def test_a_day_that_ends_after_the_clocks_changed(self) -> None:
        self.assertEqual(self.traffic("end,site,gb\n2025-03-31,A,1\n", "gb", "--interval=1d",
                                      "--tz=Europe/Berlin"), ["A 03-29T23:00 1"])

    def test_the_repeated_hour_with_the_newest_row_first(self) -> None:
        rows = "".join(f"2025-10-26 0{hour}:00,A,{value}\n"
                       for hour, value in ((3, 4), (2, 3), (2, 2), (1, 1)))
        self.assertEqual(self.traffic("time,site,gb\n" + rows, "gb", "--tz=Europe/Berlin"),
                         ["A 10-25T23:00 1", "A 10-26T00:00 2", "A 10-26T01:00 3", "A 10-26T02:00 4"])

    def test_ranges_and_offsets_are_told_apart(self) -> None:
        for first, second in (("10:00 - 11:00", "11:00 - 12:00"), ("10:00-11:00", "11:00-12:00"),
                              (f"10:00 to {DAY}11:00", f"11:00 to {DAY}12:00"),
                              ("05:00-05:00", "06:00-05:00"), ("04:00-06:00", "05:00-06:00")):
            self.assertEqual(self.traffic(f"time,site,gb\n{DAY}{first},A,1\n{DAY}{second},A,2\n", "gb"),
                             ["A 01-15T10:00 1", "A 01-15T11:00 2"], first)
        self.traffic(f"time,site,gb\n{DAY}10:00-11:00,A,1\n", "gb")
        self.assertEqual(self.warned(), ["range_or_offset"])


class Counters(Reading):
    def mean(self, *files: str) -> float:
        names = [f"--traffic={self.write(f'{n}.csv', text)}" for n, text in enumerate(files)]
        report = self.score_afresh(*names, "--metric=octets=counter")
        return round(float(report["sites"][0]["metrics"]["octets"]["mean"]), 6)

    def test_a_32_bit_counter_wraps(self) -> None:
        self.assertEqual(self.mean(hourly([4294967000, 704])), 1000)

    def test_a_reset_is_missing_and_no_spike(self) -> None:
        self.assertEqual(self.mean(hourly([5e12 - 500, 5e12, 1000, 1500])), 500)
        self.assertEqual(self.mean(hourly([10**9, 10**9 + 500, 20, 520])), 500)

    def test_a_failed_poll_written_as_zero_is_no_spike(self) -> None:
        self.assertEqual(self.mean(hourly([5e12 - 500, 5e12, 0, 5e12 + 1000, 5e12 + 1500])), 500)

    def test_across_files_and_weeks_in_either_order(self) -> None:
        files = hourly([4294966000, 4294967000], 2), hourly([3704, 4704], 4)
        self.assertEqual((self.mean(*files), self.mean(*files[::-1])), (2000, 2000))

    def test_an_undeclared_running_total_is_warned_of(self) -> None:
        total = hourly((4294960000 + 1000 * hour) % 2**32 for hour in range(48))
        for text, options, codes in ((total, (), ["looks_cumulative"]),
                                     (total, ("--metric=octets=volume",), []),
                                     (hourly(abs(hour % 24 - 12) for hour in range(48)), (), []),
                                     (hourly([5] * 48), (), [])):
            self.ingest("traffic", text, *options)
            self.assertEqual(self.warned(), codes)
