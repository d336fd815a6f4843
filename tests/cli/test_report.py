"""`ttgap report`: the command, and its page as Chromium draws it."""

import base64
import hashlib
import json
import unittest

from browser import CHROMIUM, Browser
from support import CliTest, small_problem, small_schedule

DURATION = 8160  # of the small problem's frame on either link
LAG = DURATION + 2400


def convoy(periods, cycles=None):
    """Messages m0, m1, ... that go from A to B back to back, with these periods in cycles."""
    problem, schedule = small_problem(), small_schedule()
    cycle = 1_000_000 * (1 + len(periods) // 100)
    problem["integration_cycle_ns"] = schedule["integration_cycle_ns"] = cycle
    model = problem["messages"].pop()
    schedule["messages"] = []
    for m, period in enumerate(periods):
        problem["messages"].append(model | {"name": f"m{m}", "period_ns": period * cycle})
        hops = [
            {"from": "A", "to": "SW1", "offset_ns": m * DURATION},
            {"from": "SW1", "to": "B", "offset_ns": m * DURATION + LAG},
        ]
        schedule["messages"].append(
            {"name": f"m{m}", "cycle": cycles[m] if cycles else 0, "hops": hops}
        )
    return problem, schedule


def add_endpoint(problem, name):
    problem["nodes"].append({"name": name, "type": "endpoint"})
    problem["links"].append({"from": name, "to": "SW1", "speed_mbps": 100})


class ReportTest(CliTest):
    def report(self, problem, schedule, original=None, output="page.html", expect=0):
        files = [
            self.write("problem.json", problem),
            self.write("schedule.json", schedule),
        ]
        if original:
            files += ["--original", self.write("original.json", original)]
        return self.ttgap("report", *files, "-o", output, expect=expect)


class Command(ReportTest):
    def test_the_same_files_give_the_same_page_which_names_no_folder(self):
        self.report(small_problem(), small_schedule())
        page = self.report(small_problem(), small_schedule(), output="-").stdout
        self.assertEqual(page, (self.folder / "page.html").read_text("utf-8"))
        self.assertNotIn(self.folder.name, page)

    def test_an_invalid_schedule_gets_its_page_and_a_warning(self):
        done = self.report(small_problem(), small_schedule() | {"messages": []})
        self.assertIn("the schedule is invalid; the page lists 1 violation", done.stderr)
        self.assertTrue((self.folder / "page.html").exists())

    def test_bad_input_is_named_and_leaves_the_old_page(self):
        page = self.write("page.html", "old")
        other_cycle = small_schedule() | {"integration_cycle_ns": 2_000_000}
        for culprit, files in {
            "problem.json": ("{", small_schedule()),
            "schedule.json": (small_problem(), small_problem()),
            "original.json": (small_problem(), small_schedule(), other_cycle),
        }.items():
            self.assertIn(culprit, self.report(*files, expect=2).stderr)
            self.assertEqual(page.read_text(), "old")


@unittest.skipUnless(CHROMIUM, "needs Chromium")
class Page(ReportTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def open(self, *files):
        self.report(*files)
        self.browser.open(self.folder / "page.html")
        self.assert_sound()

    def assert_sound(self):
        self.assertEqual(self.browser.faults(), [])
        self.assertNotRegex(self.browser.each("main", "e.innerHTML")[0], "NaN|undefined|Infinity")

    def tearDown(self):
        self.assert_sound()

    def text(self, selector):
        return " ".join(self.browser.texts(selector))

    def rows(self, selector):
        return self.browser.each(f"{selector} tbody tr", "[...e.cells].map((c) => c.textContent)")

    def lanes(self):
        return self.browser.texts("#timeline .lane > text:first-of-type")

    def axis(self):
        return self.browser.texts("#timeline .chart > text.quiet")

    def test_figures(self):
        problem, schedule = convoy([1, 2, 2], [0, 0, 1])
        problem["messages"][2] |= {"max_latency_ns": 20_000, "deadline_ns": 1_040_000}
        schedule["messages"][2]["hops"][1]["offset_ns"] += 1
        self.open(problem, schedule)
        self.assertEqual(self.text("#verdict"), "✓ Valid schedule")
        figures = self.browser.texts("#summary .value")
        self.assertEqual(figures, ["964.959 µs", "35.041 µs", "1 ms", "3"])
        self.assertEqual(self.rows("#network")[0][2:5], ["3", "24.480", "1.6%"])
        self.assertEqual(self.rows("#messages")[2][5:], ["1", "18.721", "1.279", "4.959"])
        self.assertEqual(self.lanes(), ["any cycle", "cycle 0", "cycle 1"])
        self.assertEqual(len(self.browser.texts("#timeline .chart .gap")), 1)
        self.assertEqual(len(self.browser.texts("#network .chart :is(.switch, .endpoint)")), 3)
        digest = hashlib.sha256((self.folder / "schedule.json").read_bytes()).hexdigest()
        self.assertEqual(self.rows("#inputs")[1], ["Schedule", "schedule.json", digest])

    def test_the_bottleneck_adds_up(self):
        self.open(*convoy([1, 1]))
        parts = self.browser.texts("#bottleneck .value")
        self.assertEqual(sorted(parts), ["0 ns", "0 ns", "10.56 µs", "16.32 µs"])
        self.assertIn("makespan below 26.88 µs, which this one meets", self.text("#count"))

    def test_only_a_consistent_global_claim_of_a_valid_schedule_is_called_optimal(self):
        scopes = ["global", "fixed_routes", "fixed_routes_and_cycles"]
        for proved, shortfalls, changes, heading in [
            ("global", [0, 0, 0], {}, "Stated to be optimal"),
            ("fixed_routes", [1, 0, 0], {}, "Stated to be the best for its routes"),
            (
                scopes[2],
                [1, 1, 0],
                {},
                "Stated to be the best for its routes and cycles",
            ),
            ("none", [1, 1, 1], {}, "No proof is claimed"),
            ("global", [1, 0, 0], {}, "The file's claim is unsupported"),
            ("global", [], {}, "The file's claim is unsupported"),
            ("global", [0, 0, -1], {}, "The file's claim is false"),
            ("global", [0, 0, 0], {"gap_ns": 1}, "Nothing is proved"),
        ]:
            with self.subTest(heading):
                bounds = {scopes[s]: 18_720 - short for s, short in enumerate(shortfalls)}
                claim = {"proved": proved, "lower_bound_ns": bounds}
                self.open(small_problem(), small_schedule() | claim | changes)
                self.assertEqual(self.text("#claim"), heading)
                self.assertEqual("optimal" in self.text("header, main"), "optimal" in heading)

    def test_every_violation_of_a_wrecked_schedule_is_listed(self):
        problem, schedule = convoy([2] * 9)
        del problem["integration_cycle_ns"]
        schedule["integration_cycle_ns"] = 7
        entries = schedule["messages"]
        entries[1]["hops"] = entries[0]["hops"]
        entries[2]["hops"][1]["to"] = "nowhere"
        entries[3]["hops"][0]["offset_ns"] = 2**63 - 1
        entries[4]["hops"][0]["offset_ns"] = -5
        entries[5]["cycle"] = 2**62
        entries[6]["hops"].append({"from": "SW1", "to": "A", "offset_ns": 90_000})
        entries[7]["name"] = "stranger"
        entries[8]["hops"].pop(0)
        self.open(problem, schedule)
        verdict = self.ttgap("verify", "problem.json", "schedule.json", "--json", expect=1)
        expected = [[v["rule"], v["text"]] for v in json.loads(verdict.stdout)["violations"]]
        self.assertEqual(self.text("#verdict"), f"✕ Invalid: {len(expected)} violations")
        self.browser.evaluate("dispatchEvent(new Event('beforeprint'))")
        self.assertEqual([row[:2] for row in self.rows("#violations")], expected)
        self.assertIn("leave out 6 hops", self.text("#violations"))
        self.assertEqual(self.browser.texts("#summary .value")[0], "not assured")
        self.assertEqual(self.browser.texts(".chart .gap, #bottleneck"), [])
        self.browser.focus("#trace button", "Next message")
        traced = set()
        for _ in entries:
            self.browser.press("Enter")
            traced.add(self.text("#trace strong"))
            self.assert_sound()
        self.assertEqual(len(traced), len(entries))

    def test_changes_against_an_original(self):
        problem, schedule = convoy([1] * 4)
        original = convoy([1] * 4)[1]
        original["messages"][3]["name"] = "retired"
        add_endpoint(problem, "C")
        problem["messages"][0]["destinations"] = ["B", "C"]
        schedule["messages"][0]["hops"].append({"from": "SW1", "to": "C", "offset_ns": LAG})
        self.open(problem, schedule, original)
        self.assertEqual(self.browser.texts("#changes .value"), ["2", "1", "1", "1"])
        changes = self.rows("#changes")
        self.assertEqual(changes[:2], [["m0", "extended", "2", "1"], ["m3", "new", "0", "2"]])
        self.assertIn("retired", changes[2][0])
        original["messages"][1]["hops"][1]["offset_ns"] += 1
        self.open(problem, schedule, original)
        self.assertIn(["m1", "pins broken", "1", "1"], self.rows("#changes"))

    def test_names_stay_text(self):
        names = [
            "</script><b>x</b>",
            "<!--<script>",
            "\"\\&amp;'",
            "__proto__",
            "@DATA@",
            "高度 🛩",
        ]
        problem, schedule = convoy([1] * (len(names) + 1))
        for m, name in enumerate([*names, "a\n\u202eb"]):
            problem["messages"][m]["name"] = schedule["messages"][m]["name"] = name
        self.open(*(json.dumps(file).replace("SW1", "<i>S</i>") for file in (problem, schedule)))
        self.assertEqual([row[0] for row in self.rows("#messages")], [*names, "a\\u000a\\u202eb"])
        self.assertIn("<i>S</i>", self.text("#network .chart"))
        self.assertEqual(self.browser.texts("b, i"), [])

    def test_a_long_cluster_cycle_is_paged_by_keyboard(self):
        self.open(*convoy([999_983, 1_000_003], [5, 700_000]))
        self.assertIn("999,985,999,949 cycles", self.text("#summary"))
        first = self.lanes()
        self.assertEqual(first[:4], ["any cycle", "cycle 5", "cycle 700,000", "cycle 999,988"])
        self.browser.focus("#timeline .zoomable")
        self.browser.press("PageDown")
        self.assertEqual(self.lanes()[1], "cycle 5,999,903")
        self.browser.press("PageUp")
        self.assertEqual(self.lanes(), first)

    def test_a_rare_clash_is_shown_in_its_cycle(self):
        problem, schedule = convoy([701, 709], [3, 5])
        schedule["messages"][1]["hops"] = schedule["messages"][0]["hops"]
        self.open(problem, schedule)
        cycle = next(c for c in range(3, 701 * 709, 701) if c % 709 == 5)
        self.assertEqual(self.lanes()[1], f"cycle {cycle:,}")
        self.assertEqual(len(self.browser.texts("#timeline .lane:nth-of-type(2) .faulty")), 2)

    def test_a_cluster_cycle_too_long_to_count(self):
        self.open(*convoy([999_983, 1_000_003, 1_000_033, 1_000_037]))
        self.assertIn("10¹⁵ cycles or more", self.text("#summary"))

    def test_zooming_panning_and_choosing(self):
        self.open(*convoy([1, 1, 1]))
        home = self.axis()
        self.browser.focus("#timeline .zoomable")
        views = [home]
        for key in ("+", "ArrowRight"):
            self.browser.press(key)
            self.assertNotIn(self.axis(), views)
            views.append(self.axis())
        self.browser.drag("#timeline .chart", by=300)
        self.assertNotEqual(self.axis(), views[-1])
        self.assertEqual(self.text("#trace strong"), "m2")
        self.browser.press("0")
        self.assertEqual(self.axis(), home)
        self.browser.drag("#timeline [data-message='1']")
        self.assertEqual(self.text("#trace strong"), "m1")
        self.browser.focus("#network td button", "B → SW1")
        self.browser.press("Enter")
        self.assertEqual(self.text("#timeline strong"), "B → SW1")
        self.assertEqual(self.browser.evaluate("document.activeElement.id"), "timeline")

    def test_two_thousand_messages_make_a_small_document(self):
        self.open(*convoy([1, 2, 4, 8] * 500))
        self.assertLess(self.browser.evaluate("document.querySelectorAll('*').length"), 5000)
        self.browser.focus("#messages th button", "Deadline slack")
        self.browser.press("Enter")
        self.assertEqual(self.rows("#messages")[0][0], "m1996")
        self.browser.focus("#messages input")
        for key in "M77":
            self.browser.press(key)
        self.assertEqual(len(self.rows("#messages")), 11)

    def test_a_print_holds_every_row(self):
        self.open(*convoy([1] * 40))
        count = "document.querySelectorAll('#messages tbody tr').length"
        self.browser.evaluate(f"addEventListener('beforeprint', () => (window.printed = {count}))")
        pdf = base64.b64decode(self.browser.call("Page.printToPDF")["data"])
        self.assertTrue(pdf.startswith(b"%PDF"))
        self.assertEqual(self.browser.evaluate(f"[printed, {count}]"), [40, 12])

    def test_networks_that_are_empty_apart_or_huge(self):
        problem, schedule = convoy([])
        self.open(problem, schedule)
        self.assertEqual(self.browser.texts("#summary .value")[0], "1 ms")
        problem, schedule = convoy([1])
        problem["nodes"].append({"name": "island", "type": "switch"})
        problem["links"][0]["bidirectional"] = False
        self.open(problem, schedule)
        for n in range(400):
            add_endpoint(problem, f"E{n}")
        self.open(problem, schedule)
        self.assertIn("too many endpoints", self.text("#network"))


if __name__ == "__main__":
    unittest.main()
