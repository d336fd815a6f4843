"""ttgap repair and ttgap diff"""

import json
import unittest

from support import CliTest


def wire(**sizes):
    """Messages of these sizes over one link, on which a byte takes a nanosecond."""
    ends = {"source": "A", "destinations": ["B"], "period_ns": 1000}
    return {
        "format": "ttgap-problem",
        "version": 1,
        "nodes": [{"name": name, "type": "endpoint"} for name in "AB"],
        "links": [{"from": "A", "to": "B", "speed_mbps": 8000}],
        "messages": [{"name": name, "wire_bytes": size} | ends for name, size in sizes.items()],
    }


def at(**offsets):
    messages = [
        {"name": name, "cycle": 0, "hops": [{"from": "A", "to": "B", "offset_ns": offset}]}
        for name, offset in offsets.items()
    ]
    head = {"format": "ttgap-schedule", "version": 1, "integration_cycle_ns": 1000}
    return head | {"messages": messages}


class Repair(CliTest):
    def repair(self, problem, original, *flags, expect=0):
        files = self.write("p.json", problem), "--original", self.write("old.json", original)
        return self.ttgap("repair", *files, "-o", "new.json", *flags, expect=expect)

    def outcome(self):
        self.ttgap("verify", "p.json", "new.json")
        new = self.read("new.json")
        return new["moved"], new["moved_lower_bound"], new["makespan_ns"]

    def test_nothing_moves_without_need(self):
        done = self.repair(wire(a=100, b=100, new=50), at(a=0, b=200, gone=700))
        self.assertIn('"gone": dropped its pins', done.stdout)
        self.assertEqual(self.outcome(), ([], 0, 300))

    def test_a_grown_frame_moves_rather_than_its_two_neighbours(self):
        done = self.repair(wire(a=250, b=100, c=100), at(a=0, b=100, c=200))
        self.assertEqual(self.outcome(), (["a"], 1, 550))
        self.assertIn("1 of 3 messages moved, proved the fewest", done.stdout)

    def test_one_move_joins_two_holes_for_a_new_frame(self):
        self.repair(wire(a=100, b=100, c=100, new=650), at(a=0, b=400, c=900))
        self.assertEqual(self.outcome(), (["b"], 1, 1000))

    def test_a_makespan_takes_any_unit(self):
        for limit, moved in (("500", []), ("0.4us", ["c"]), ("0.0003 ms", ["b", "c"])):
            self.repair(wire(a=100, b=100, c=100), at(a=0, b=150, c=400), "--max-makespan", limit)
            self.assertEqual(self.outcome()[:2], (moved, len(moved)))
        for limit in ("soon", "-1", "0.5ns"):
            done = self.repair(wire(a=100), at(a=0), f"--max-makespan={limit}", expect=2)
            self.assertIn("750us", done.stderr)

    def test_a_pin_on_a_link_that_is_gone_must_move(self):
        original = at(a=0, b=100)
        original["messages"][1]["hops"][0]["from"] = "gone"
        self.repair(wire(a=100, b=100), original)
        self.assertEqual(self.outcome(), (["b"], 1, 200))

    def test_freeing_all_may_not_be_enough(self):
        done = self.repair(wire(a=100, b=100), at(a=0, b=100), "--max-makespan", 199, expect=1)
        self.assertIn("no schedule is shorter than 200 ns", done.stderr)
        self.repair(wire(a=600, b=600), at(a=0, b=100), expect=1)
        self.assertFalse((self.folder / "new.json").exists())

    def test_no_work_is_no_answer(self):
        self.repair(wire(a=100), at(a=0), "--work-limit", 0, expect=3)

    def test_few_of_many_messages_move(self):
        self.ttgap("generate", "--messages", 120, "--increments", 4, "-o", "step.json")
        limits = "--work-limit", 0.05, "--threads", 1
        for step in range(1, 5):
            pins = ("--original", "old.json") if step > 1 else ()
            self.ttgap("solve", f"step-0{step}.json", "-o", "old.json", *pins, *limits)
        old = self.read("old.json")
        target = old["makespan_ns"] - 1
        flags = "--max-makespan", target, "--work-limit", 0.6
        self.repair(self.read("step-04.json"), old, *flags)
        moved, least, makespan = self.outcome()
        self.assertTrue(1 <= least <= len(moved) <= 18 and makespan <= target, self.outcome())
        changes = json.loads(self.ttgap("diff", "old.json", "new.json", "--json", expect=1).stdout)
        self.assertCountEqual(changes["moved"], moved)


class Diff(CliTest):
    def diff(self, old, new, *flags, expect):
        files = self.write("old.json", old), self.write("new.json", new)
        return self.ttgap("diff", *files, *flags, expect=expect)

    def test_order_and_unstated_figures_are_no_change(self):
        new = at(b=100, a=0)
        new["messages"][0]["period_ns"] = 1000
        self.assertEqual(self.diff(at(a=0, b=100), new, expect=0).stdout, "no change\n")

    def test_added_removed_and_moved(self):
        old, new = at(a=0, b=100, c=200), at(a=0, c=300, d=400)
        found = json.loads(self.diff(old, new, "--json", expect=1).stdout)
        kinds = [found[kind] for kind in ("added", "removed", "moved", "unchanged", "devices")]
        self.assertEqual(kinds, [["d"], ["b"], ["c"], 1, ["A", "B"]])
        self.assertIn("moved c: offsets\n", self.diff(old, new, expect=1).stdout)

    def test_only_the_ends_of_a_changed_hop_have_new_tables(self):
        old, new = at(a=0), at(a=0)
        old["messages"][0]["hops"].append({"from": "B", "to": "C", "offset_ns": 200})
        new["messages"][0]["hops"].insert(0, {"from": "B", "to": "C", "offset_ns": 300})
        tables = json.loads(self.diff(old, new, "--json", expect=1).stdout)["tables"]
        counts = [(table["name"], table["sends"], table["receives"]) for table in tables]
        self.assertEqual(counts, [("B", 1, 0), ("C", 0, 1)])

    def test_a_cycle_moves_every_hop(self):
        new = at(a=0)
        new["messages"][0]["cycle"] = 1
        self.assertIn("moved a: cycle\ndevice A", self.diff(at(a=0), new, expect=1).stdout)
        self.diff(at(a=0), at(a=0) | {"integration_cycle_ns": 500}, expect=1)

    def test_a_repeated_name_is_bad_input(self):
        twice = at(a=0)
        twice["messages"] *= 2
        self.assertIn("the new schedule", self.diff(at(a=0), twice, expect=2).stderr)


if __name__ == "__main__":
    unittest.main()
