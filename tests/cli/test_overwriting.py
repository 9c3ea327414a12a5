"""Traffic files that give other values for the same samples."""

from harness import Case, warnings


class Overwriting(Case):
    def day(self, name: str, value: int) -> None:
        self.write(name, "time,site,gb", *(f"2025-01-01 {hour:02}:00,A,{value}" for hour in range(24)))

    def test_another_file_is_warned_of_but_a_correction_in_place_is_not(self) -> None:
        for value in (9, 10):
            self.day("in/lte.csv", value)
            self.assertNotIn("samples_overwritten", warnings(self.score("--traffic", "in")))
        self.day("in/nr.csv", 1)
        warning = warnings(self.score("--traffic", "in"))["samples_overwritten"]
        self.assertIn("24 of its samples replace other values from lte.csv", warning["message"])

    def test_so_is_one_that_gives_way(self) -> None:
        self.write("in/lte.csv", "time,site,gb", *(f"2025-01-01 {hour:02}:00,A,9" for hour in range(24)),
                   "2025-01-02 00:00,A,9")
        self.call("ingest", "--traffic", "in")
        self.day("in/nr.csv", 1)
        found = warnings(self.score("--traffic", "in"))
        self.assertIn("24 of its samples give way to", found["samples_overwritten"]["message"])
        self.assertIn("lte.csv", found["older_export"]["message"])
        self.call("undo", "in/lte.csv")
        self.assertEqual([row["gb"] for row in self.export("traffic")], ["1"] * 24)

    def test_under_two_names_of_a_site_the_newer_export_counts(self) -> None:
        self.write("in/1.csv", "time,site,gb", "2025-01-01 23:00,B,5", "2025-01-02 00:00,B,5")
        self.day("in/2.csv", 1)
        self.call("ingest", "--traffic", "in", "--sites", self.write("s.csv", "site,alias", "A,B"))
        self.assertEqual([row["gb"] for row in self.export("traffic")][22:], ["1", "5", "5"])
