"""index.html, used in a real browser."""

import base64
import re
import unittest

from browser import DRIVER, Browser
from harness import ROOT, Case

NAMES = "#site-table tr[data-site]:not([hidden]) b"


@unittest.skipUnless(DRIVER, "chromedriver is not installed")
class Page(Case):
    browser: Browser

    @classmethod
    def setUpClass(cls) -> None:
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def open(self, width: int = 1440) -> None:
        self.page = self.folder / "outscore-report" / "index.html"
        self.browser.open(self.page, width)

    def assert_quiet(self) -> None:
        self.assertEqual(self.browser.console(), [])
        self.assertEqual(self.browser.requests(), [self.page.as_uri()])

    def test_sorting_searching_and_opening_a_site(self) -> None:
        sites = self.score(ROOT / "sample-data")["sites"]
        self.open()
        self.assertEqual(self.browser.texts(NAMES), [site["site"] for site in sites])
        downtime: dict[str, float] = {site["site"]: site["downtime_hours"] for site in sites}
        by_downtime = sorted(downtime, key=lambda name: -downtime[name])
        column = self.browser.texts("#site-table th").index("Downtime") + 1
        self.browser.click(f"#site-table th:nth-child({column}) button")
        self.assertEqual(self.browser.texts(NAMES), by_downtime)
        self.browser.click(f"#site-table th:nth-child({column}) button")
        self.assertEqual(self.browser.texts(NAMES)[-1], by_downtime[0])
        self.browser.type("#search", "north RURAL")
        self.assertCountEqual(self.browser.texts(NAMES), [
            site["site"] for site in sites
            if (site["groups"]["region"], site["groups"]["area"]) == ("North", "rural")])
        self.browser.click(NAMES + " button")
        self.assertEqual(len(self.browser.texts(".detail figure")), 3)
        self.assertGreater(len(self.browser.texts(".detail rect")), 168)
        self.assertIn("weekly pattern", self.browser.texts(".detail ul")[0])
        self.assert_quiet()

    def test_hostile_and_long_names_stay_text_and_fit_a_phone(self) -> None:
        names = ["</script><script>console.error(1)</script>", "<img src=//example.invalid/x>",
                 "&amp;'", "W" * 150]
        self.write("t.csv", "id,site,start,end,cause", *(
            f"{name},{name},2025-01-15 10:00,2025-01-15 1{8 - i}:00,{name}"
            for i, name in enumerate(names)))
        self.write("s.csv", "site,<i>zone", *(f"{name},{name}" for name in names))
        self.write("k.csv", "time,site,gb", *(f"2025-01-15 0{hour}:00,{name},1"
                                              for hour in range(9) for name in names))
        self.score("--tickets", "t.csv", "--sites", "s.csv", "--traffic", "k.csv", "--title",
                   names[0], "--metric", f"gb=volume:{names[0]}", "--price", "gb=1",
                   "--currency", names[1])
        self.open(390)
        self.assertEqual(self.browser.texts(NAMES), names)
        self.assertEqual(self.browser.texts("h1"), names[:1])
        self.browser.click(NAMES + " button")
        self.assertIn(names[0], self.browser.texts(".detail")[0])
        self.assertEqual(self.browser.texts("img"), [])
        self.assertEqual(len(self.browser.texts("script")), 2)
        self.assertLessEqual(self.browser.evaluate("document.documentElement.scrollWidth"), 390)
        self.assert_quiet()

    def test_the_first_screen_holds_the_summary_and_a_manager_s_pages_come_first(self) -> None:
        self.score(ROOT / "sample-data")
        self.open()
        self.assertLess(self.browser.evaluate(
            "document.getElementById('summary').getBoundingClientRect().bottom"), 900)
        self.assertEqual(self.browser.evaluate("[...document.querySelectorAll('section')].map((s) => s.id)")[:6],
                         ["summary", "contract", "incidents", "loss", "outlook", "sites"])
        self.open(390)
        self.browser.evaluate("document.querySelectorAll('details').forEach((fold) => fold.open = true)")
        self.assertLessEqual(self.browser.evaluate("document.documentElement.scrollWidth"), 390)

    def test_the_summary_prints_on_one_page(self) -> None:
        self.write("bad.csv", "nonsense")
        self.score(ROOT / "sample-data", "--maintenance", "bad.csv", "--from", "2025-10-13",
                   "--to", "2026-01-01", "--target", "99", "--price", "users=0.1", code=1)
        self.open()
        self.assertGreaterEqual(len(self.browser.texts("#summary .alert li")), 2)
        self.browser.evaluate("document.querySelectorAll('section:not(#summary)')"
                              ".forEach((section) => section.remove())")
        pdf = base64.b64decode(self.browser.devtools("Page.printToPDF",
                                                     preferCSSPageSize=True)["data"])
        self.assertEqual(len(re.findall(rb"/Type /Page\b", pdf)), 1)
