"""The files of version 2, and each of its rules at its limit as `verify` sees it."""

import json
import unittest

from support import ROOT, CliTest, small_problem, small_schedule

V2 = ROOT / "corpus/formats/v2"
PLAIN = [["A", "S"], ["S", "B"], ["A", "T"], ["T", "B"]]


def network(switch=None, **message):
    """A reaches B and C through S on plane 1, or T on plane 2. A byte takes a nanosecond."""
    switches = [{"name": "S", "plane": "1"} | (switch or {}), {"name": "T", "plane": "2"}]
    sent = {"name": "m", "source": "A", "destinations": ["B"], "period_ns": 1000, "wire_bytes": 100}
    return {
        "format": "ttgap-problem",
        "version": 2,
        "nodes": [node | {"type": "switch"} for node in switches]
        + [{"name": name, "type": "endpoint"} for name in "ABC"],
        "links": [{"from": a, "to": b, "speed_mbps": 8000} for a in "ABC" for b in "ST"],
        "messages": [sent | message],
    }


def schedule(**messages):
    """Each hop as (from and to, offset) or with its copy as well."""

    def hop(ends, offset, copy=0):
        return {"from": ends[0], "to": ends[1], "offset_ns": offset, "copy": copy}

    entries = [
        {"name": name, "cycle": 0, "hops": [hop(*each) for each in hops]}
        for name, hops in messages.items()
    ]
    head = {"format": "ttgap-schedule", "version": 2, "integration_cycle_ns": 1000}
    return head | {"messages": entries}


BOTH = [("AS", 0), ("SB", 100), ("AT", 0, 1), ("TB", 100, 1)]


class RulesTest(CliTest):
    def broken(self, problem, **messages):
        files = self.write("p.json", problem), self.write("s.json", schedule(**messages))
        verdict = json.loads(self.ttgap("verify", *files, "--json", expect=None).stdout)
        return {violation["rule"] for violation in verdict["violations"]}

    def test_redundancy(self):
        shared = [("AS", 0), ("SB", 100), ("AS", 100, 1), ("SB", 200, 1)]
        self.assertEqual(self.broken(network(planes=["1", "2"]), m=BOTH), set())
        self.assertEqual(self.broken(network(planes=["2", "1"]), m=BOTH), {"redundancy"})
        self.assertEqual(self.broken(network(copies=2), m=BOTH[:2]), {"redundancy"})
        self.assertEqual(self.broken(network(copies=2), m=shared), {"redundancy"})
        self.assertEqual(self.broken(network(), m=BOTH), {"redundancy"})

    def test_skew(self):
        problem = network(copies=2, max_skew_ns=7)
        self.assertEqual(self.broken(problem, m=[*BOTH[:3], ("TB", 107, 1)]), set())
        self.assertEqual(self.broken(problem, m=[*BOTH[:3], ("TB", 108, 1)]), {"skew"})

    def test_cut_through(self):
        problem = network({"cut_through_bytes": 20})
        for speed, least in ((8000, 20), (16000, 50)):  # the faster link must wait for the end
            problem["links"][2]["speed_mbps"] = speed
            self.assertEqual(self.broken(problem, m=[("AS", 0), ("SB", least)]), set())
            self.assertEqual(self.broken(problem, m=[("AS", 0), ("SB", least - 1)]), {"precedence"})

    def test_together(self):
        problem = network({"send_together": True}, destinations=["B", "C"])
        self.assertEqual(self.broken(problem, m=[*BOTH[:2], ("SC", 100)]), set())
        self.assertEqual(self.broken(problem, m=[*BOTH[:2], ("SC", 101)]), {"together"})

    def test_order(self):
        problem = network({"in_order": True}) | {"precision_ns": 5}
        problem["messages"].append(problem["messages"][0] | {"name": "n", "source": "C"})
        for sent, rules in ((15, set()), (14, {"order"}), (0, {"order"})):
            hops = {"m": [("AS", 10), ("SB", 200)], "n": [("CS", sent), ("SB", 300)]}
            self.assertEqual(self.broken(problem, **hops), rules)

    def test_single_failures_are_listed_where_there_are_copies(self):
        problem = ROOT / "corpus/examples/dual-plane.json"
        self.ttgap("solve", problem, "-o", "s.json")
        text = self.ttgap("verify", problem, "s.json").stdout
        self.assertRegex(text, r"(?s)SW-A.*health.*\nvalid: .*\n$")
        self.assertNotIn("pitch", text)
        files = self.write("p.json", small_problem()), self.write("s.json", small_schedule())
        self.assertEqual(len(self.ttgap("verify", *files).stdout.splitlines()), 1)
        verdict = json.loads(self.ttgap("verify", *files, "--failures", "--json").stdout)
        self.assertEqual(len(verdict["single_failures"]), 3)


class FilesTest(CliTest):
    def test_bad_problems_name_the_remedy(self):
        off_plane = network(planes=["2"], route=PLAIN[:2])
        twice = network(vl_id=7)
        twice["messages"].append(twice["messages"][0] | {"name": "n"})
        for problem, remedy in (
            (network() | {"version": 1}, 'state "version": 2'),
            (network(planes=["3"]), 'no switch has the plane "3"'),
            (network(planes=["1", "1"]), "appears twice"),
            (network(planes=["1"], copies=2), "leave copies out"),
            (network(copies=5), "from 1 to 4"),
            (network(copies=2, route=PLAIN[:2]), "once for each of the 2 copies"),
            (off_plane, "one tree for each of its planes"),
            (twice, "has the vl_id 7 too"),
        ):
            with self.subTest(remedy):
                done = self.ttgap("solve", self.write("p.json", problem), expect=2)
                self.assertIn(remedy, done.stderr)

    def test_only_copies_make_a_schedule_version_2(self):
        for problem, version in ((network(planes=["2"]), 1), (network(copies=2, route=PLAIN), 2)):
            done = self.ttgap("solve", self.write("p.json", problem), "-o", "-")
            self.assertEqual(json.loads(done.stdout)["version"], version)

    def test_mirrored_planes_are_certified_with_and_without_a_given_route(self):
        for route in ({}, {"route": PLAIN}):
            self.write("p.json", network(planes=["2", "1"], **route))
            self.ttgap("solve", "p.json", "--certificate", "c", "--require-proof")
            self.assertIn("It is optimal", self.check("p.json", "c").stdout)

    def test_a_schedule_of_version_1_knows_no_copy(self):
        old = schedule(m=[("AS", 0, 3), ("SB", 100, 3)]) | {"version": 1}
        self.ttgap("verify", self.write("p.json", network()), self.write("s.json", old))

    def test_the_pins_of_a_lost_copy_are_dropped(self):
        files = self.write("p.json", network()), self.write("o.json", schedule(m=BOTH))
        done = self.ttgap("solve", files[0], "--original", files[1])
        self.assertEqual(done.stdout.count("no longer has copy 1"), 2)

    def test_stored_files_open(self):
        for problem in ("problem.json", "problem.msgpack"):
            for stored in ("schedule.json", "schedule.msgpack"):
                self.ttgap("analyze", V2 / problem, V2 / stored)
            done = self.check(V2 / problem, V2 / "optimal.cert", "--schedule", V2 / "schedule.json")
            self.assertIn("It is optimal", done.stdout)


if __name__ == "__main__":
    unittest.main()
