"""`ttgap report`: the command, and its page as Chromium draws it."""

import base64
import hashlib
import json
import shutil
import unittest

from browser import CHROMIUM, Browser
from networks import rc_message, two_planes
from support import CHECKER, TTGAP, CliTest, small_problem, small_schedule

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
    def report(self, problem, schedule, original=None, output="page.html", expect=0, options=()):
        files = [
            self.write("problem.json", problem),
            self.write("schedule.json", schedule),
        ]
        if original:
            files += ["--original", self.write("original.json", original)]
        return self.ttgap("report", *files, "-o", output, *options, expect=expect)

    def certify(self, problem, *options):
        """The optimal schedule, whose certificate is left in proof.cert."""
        arguments = ["-o", "solved.json", "--certificate", "proof.cert", "--threads=1", *options]
        self.ttgap("solve", self.write("problem.json", problem), *arguments)
        return self.read("solved.json")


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

    def test_without_a_verdict_there_is_no_page(self):
        options = ["--certificate", "missing.cert"]
        done = self.report(small_problem(), small_schedule(), expect=2, options=options)
        self.assertRegex(done.stderr, "(?s)missing.cert.*gave no verdict")
        self.assertFalse((self.folder / "page.html").exists())

    def test_a_verdict_counts_only_for_the_same_bytes(self):
        self.write("schedule.json", self.certify(small_problem()))
        self.write("original.json", small_schedule() | {"messages": []})
        files = ["problem.json", "proof.cert", "--json"]
        program = shutil.copy(TTGAP, self.folder)
        command = ["report", "problem.json", "schedule.json", "--certificate=proof.cert", "-o", "x"]
        done = self.run_program(program, *command, expect=4, env={"PATH": "/nowhere"})
        self.assertIn("cannot run ttgap-check", done.stderr)
        self.run_program(program, *command, env={"PATH": str(CHECKER.parent)})
        (self.folder / "x").unlink()
        self.write("ttgap-check", "#!/bin/sh\ncat verdict\n").chmod(0o755)
        self.write("other.json", small_schedule())
        for complaint, options in {
            "same schedule": [],
            "see the same schedule": ["--schedule", "other.json"],
            "same original": ["--schedule", "schedule.json", "--original", "original.json"],
        }.items():
            self.write("verdict", self.check(*files, *options, expect=None).stdout)
            self.assertIn(complaint, self.run_program(program, *command, expect=2).stderr)
        self.write("verdict", '{"accepted": true}')
        self.assertIn("is not what", self.run_program(program, *command, expect=2).stderr)
        self.assertFalse((self.folder / "x").exists())


@unittest.skipUnless(CHROMIUM, "needs Chromium")
class Page(ReportTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def open(self, *files, options=()):
        self.report(*files, options=options)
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
        self.assertEqual(self.rows("#bytes")[1], ["Schedule", "schedule.json", digest])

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
        self.assertEqual(self.browser.texts("#pins .value"), ["2", "1", "1", "1"])
        changes = self.rows("#pins")
        self.assertEqual(changes[:2], [["m0", "extended", "2", "1"], ["m3", "new", "0", "2"]])
        self.assertIn("retired", changes[2][0])
        original["messages"][1]["hops"][1]["offset_ns"] += 1
        self.open(problem, schedule, original)
        self.assertIn(["m1", "pins broken", "1", "1"], self.rows("#changes"))

    def test_a_checked_certificate_and_its_digests(self):
        problem = convoy([1, 2])[0]
        schedule = self.certify(problem)
        options = ["--certificate", "proof.cert"]
        self.open(problem, schedule, options=options)
        self.assertEqual(self.text("#claim"), "Proved optimal")
        self.assertEqual(self.text("#checked"), "✓ Certificate accepted")
        verdict = json.loads(self.check("problem.json", "proof.cert", "--json").stdout)
        self.assertEqual(self.rows("#meanings")[0][2], verdict["problem_sha256"])
        digest = hashlib.sha256((self.folder / "proof.cert").read_bytes()).hexdigest()
        self.assertEqual(self.rows("#bytes")[2], ["Certificate", "proof.cert", digest])
        problem["messages"][0]["deadline_ns"] = 999_999
        self.assertIn("is rejected", self.report(problem, schedule, options=options).stderr)
        self.open(problem, schedule, options=options)
        self.assertEqual(self.text("#claim"), "The certificate is rejected")
        self.assertNotIn("optimal", self.text("header, main"))

    def test_a_proof_under_pins_says_so_and_is_nothing_without_them(self):
        problem = convoy([2, 2])[0]
        original = convoy([2, 2])[1]
        schedule = self.certify(problem, "--original", self.write("original.json", original))
        self.open(problem, schedule, original, options=["--certificate", "proof.cert"])
        self.assertRegex(self.text(".claim"), "Proved optimal.*keep the original's pins")
        self.open(problem, schedule, options=["--certificate", "proof.cert"])
        self.assertEqual(self.text("#claim"), "The certificate is rejected")

    def test_each_limit_stands_beside_its_slack(self):
        problem, schedule = convoy([2], [1])
        problem["version"] = 2
        problem["nodes"][0] |= {"table_entries": 4, "buffer_bytes": 100}
        problem["messages"][0] |= {"release_ns": 900_000, "max_latency_ns": 18_720}
        self.open(problem, schedule)
        self.assertEqual(
            [" | ".join(row).replace("\xa0", " ") for row in self.rows("#limits")],
            [
                "SW1 | buffer | 100 bytes | 102 bytes | ✕ -2 bytes",
                "m0 | latency | 18.72 µs | 18.72 µs | 0 ns",
                "m0 | release | 900 µs | 1 ms | 100 µs",
                "SW1 | table entries | 4 | 1 | 3",
                "m0 | deadline | 2 ms | 1.01872 ms | 981.28 µs",
            ],
        )
        self.assertEqual(self.text("#overfull"), "✕ 1 device over capacity")
        self.assertIn("Switch delay 2.4 µs", self.text("#settings td"))

    def test_copies_planes_and_devices(self):
        problem, schedule = two_planes(1, count=2, cut_through=64)
        problem["messages"][0]["max_skew_ns"] = 50_000
        self.open(problem, schedule)
        self.assertEqual([row[:3] for row in self.rows("#messages")][1], ["m1", "101", "A, B"])
        self.assertIn("No single failure", self.text("#failures"))
        self.assertEqual(len(self.browser.texts("#network .chart .switch")), 2)
        self.assertEqual(self.browser.texts("#trace .bad"), [])
        hops = schedule["messages"][0]["hops"]
        arrivals = self.arrivals(problem, problem["messages"][0], hops)
        skew = max(abs(a - b) for a, b in arrivals.values())
        limit = next(row for row in self.rows("#limits") if row[1] == "skew")
        self.assertEqual(limit[4], f"{(50_000 - skew) / 1000:g}\xa0µs")
        self.browser.focus("#devices td button", "B1")
        self.browser.press("Enter")
        self.assertCountEqual(
            [[row[0], row[2], row[4], row[7]] for row in self.rows("#device")],
            [
                [
                    entry["name"],
                    "B",
                    f"to{hop['to']} → {hop['to']}",
                    f"{hop['offset_ns'] / 1e3:.3f}",
                ]
                for entry in schedule["messages"]
                for hop in entry["hops"]
                if hop["from"] == "B1"
            ],
        )
        outcomes = {row[0]: row[2] for row in self.rows("#rules")}
        self.assertEqual([outcomes["skew"], outcomes["together"]], ["✓ holds", "does not apply"])
        schedule["messages"][0]["hops"] = [hop for hop in hops if hop["copy"] == 0]
        self.open(problem, schedule)
        self.assertIn(["redundancy", "✕"], [[row[0], row[2][0]] for row in self.rows("#rules")])

    @staticmethod
    def arrivals(problem, message, hops):
        """At each destination, by copy, but for the duration that all share."""
        delays = {(link["to"], link["from"]): link["delay_ns"] for link in problem["links"]}
        return {
            node: [
                hop["offset_ns"] + delays[hop["from"], node] for hop in hops if hop["to"] == node
            ]
            for node in message["destinations"]
        }

    def test_rc_bounds_and_single_failures_are_those_of_the_analysis(self):
        problem, schedule = two_planes(1, count=2)
        problem["rc_messages"] = [
            rc_message("late", "E0", ["E4"], max_latency_ns=1000, planes=["B"]),
            rc_message("flood", "E1", ["E2"], bag_ns=1000, planes=["A"]),
        ]
        self.open(problem, schedule)
        done = self.ttgap("analyze", "problem.json", "schedule.json", "--json", expect=1)
        bound = json.loads(done.stdout)["rc_messages"][0]["latency_ns"]
        flood, late = self.rows("#traffic")
        self.assertEqual(flood[:3], ["flood", "E1 → A1 → E2", "no bound"])
        self.assertEqual(late[1:4], ["E0 → B1 → B2 → E4", f"{bound / 1000:.3f}", "1.000"])
        self.assertIn(late[5], ["E0 → B1", "B2 → E4"])
        self.assertEqual(self.text("#in-time")[0], "✕")
        self.assertIn(["switch B2", "late", "E4"], self.rows("#failures"))
        self.assertEqual(self.browser.texts("#failures .value"), ["8", "2", "2"])

    def test_the_impact_of_a_change(self):
        problem, schedule = convoy([1] * 3)
        previous = convoy([1] * 3)[1]
        previous["messages"][1]["name"] = "retired"
        previous["messages"][2]["hops"][1]["offset_ns"] += 1
        self.open(problem, schedule, options=["--previous", self.write("old.json", previous)])
        self.assertEqual(self.text("#verdict"), "✓ Valid schedule")
        self.assertEqual(self.browser.texts("#impact .value"), ["1", "1", "1", "1", "3"])
        self.assertIn(["m2", "moved", "offsets"], self.rows("#impact"))
        self.assertIn(["SW1", "3", "2"], self.rows("#impact"))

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
        problem["version"] = 2
        problem["nodes"][0]["plane"] = problem["links"][0]["to_port"] = names[0]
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
        self.assertLess(self.browser.evaluate("document.querySelectorAll('*').length"), 7000)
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
