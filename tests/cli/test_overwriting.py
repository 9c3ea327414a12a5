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
