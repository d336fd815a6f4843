"""ttgap generate."""

import hashlib
import json
import re
import unittest
from collections import Counter

from support import CliTest


def cables(problem):
    return {(link["from"], link["to"]) for link in problem["links"]}


def named(problem, kind):
    return [node["name"] for node in problem["nodes"] if node["type"] == kind]


class GenerateTest(CliTest):
    def generate(self, *options):
        return json.loads(self.ttgap("generate", "-o", "-", *options).stdout)

    def test_the_seed_decides_the_problem(self):
        self.assertEqual(self.generate("--seed", 5), self.generate("--seed", 5))
        self.assertNotEqual(self.generate("--seed", 5), self.generate("--seed", 6))

    def test_released_options_give_the_released_bytes(self):
        for options, digest in (
            ("--seed 3 --redundant-links 4 --windows 30", "393032e9fda1be77"),
            ("--shape avionics --messages 100", "35616244ff80730e"),
        ):
            text = self.ttgap("generate", "-o", "-", *options.split()).stdout
            self.assertEqual(hashlib.sha256(text.encode()).hexdigest()[:16], digest)

    def test_the_help_states_the_real_defaults(self):
        text = self.ttgap("generate", "--help").stdout
        defaults = re.findall(r"(--[a-z-]+) \S+\s+[^-(]*(?:NAME.*)?\(default: (\S+)\)", text)
        self.assertGreater(len(defaults), 15)
        self.assertEqual(self.generate(*(f"{o}={v}" for o, v in defaults)), self.generate())

    def test_planes_repeat_the_network_and_keep_the_traffic(self):
        def plane(problem, name):
            own = {pair for pair in cables(problem) if pair[1].endswith(name)}
            return {tuple(end.removesuffix(name) for end in pair) for pair in own}

        single = self.generate()
        equal = self.generate("--planes", 3)
        unlike = self.generate("--planes", 2, "--unlike-planes")
        for name in ("-A", "-B", "-C"):
            self.assertEqual(plane(equal, name), cables(single))
        self.assertEqual(plane(unlike, "-A"), cables(single))
        self.assertNotEqual(plane(unlike, "-B"), cables(single))
        on_all = [message | {"planes": ["A", "B", "C"]} for message in single["messages"]]
        self.assertEqual(equal["messages"], on_all)

    def test_copies_and_switches_follow_the_options(self):
        options = "--planes 3 --copies 2 --critical 50 --max-skew-ns 0 --trunk-speed-mbps 2500"
        switches = "--cut-through-bytes 64 --send-together --in-order"
        rc = "--rc-messages 40 --rc-priorities 2"
        problem = self.generate(*f"{options} {switches} {rc}".split())
        kinds = Counter((len(m["planes"]), m.get("max_skew_ns")) for m in problem["messages"])
        self.assertEqual(set(kinds), {(1, None), (2, 0)})
        self.assertAlmostEqual(kinds[2, 0], 100, delta=25)
        built = {"cut_through_bytes": 64, "send_together": True, "in_order": True}
        self.assertEqual(sum(node | built == node for node in problem["nodes"]), 24)
        speeds = Counter(link["speed_mbps"] for link in problem["links"])
        self.assertEqual(speeds, {2500: 21, 1000: 72})
        self.assertEqual(len(problem["rc_messages"]), 40)
        self.assertEqual({m.get("priority", 0) for m in problem["rc_messages"]}, {0, 1})

    def test_a_ring_has_a_separate_route_for_each_copy(self):
        problem = self.generate("--shape", "ring", "--copies", 3)
        self.assertEqual({message["copies"] for message in problem["messages"]}, {3})
        for endpoint in named(problem, "endpoint"):
            homes = [int(b[2:]) for a, b in cables(problem) if a == endpoint]
            self.assertEqual(sorted((home - 1) // 2 for home in homes), [0, 1, 2])
        self.assertEqual(len(cables(problem)), 6 + 3 * 12)

    def test_the_planted_optimum_is_the_optimum(self):
        for seed in range(3):
            options = f"--shape packing --messages 11 --periods 4 --speed-mbps 1000 --seed {seed}"
            said = self.ttgap("generate", *options.split(), "-o", "p.json").stdout
            self.ttgap("solve", "p.json", "-o", "s.json", "--require-proof", "--work-limit", 20)
            self.assertIn(f"least makespan is {self.read('s.json')['makespan_ns']} ns", said)
            sizes = {message["wire_bytes"] for message in self.read("p.json")["messages"]}
            self.assertTrue(len(sizes) > 8 and min(sizes) >= 300 and max(sizes) <= 800)

    def test_redundant_links_add_to_the_same_tree_and_traffic(self):
        tree, some, full = (self.generate("--redundant-links", n) for n in (0, 3, 21))
        self.assertEqual([len(cables(p)) for p in (tree, some, full)], [31, 34, 52])
        self.assertTrue(cables(tree) < cables(some) < cables(full))
        self.assertEqual(tree["messages"], full["messages"])

    def test_the_traffic_follows_the_options(self):
        options = "--messages 1000 --multicast 30 --broadcast 10 --max-destinations 3 --windows 50"
        sizes = "--min-payload 100 --max-payload 101 --periods 1:9,4 --cycle-ns 1000000"
        messages = self.generate(*options.split(), *sizes.split())["messages"]
        fan_outs = Counter(len(message["destinations"]) for message in messages)
        periods = Counter(message["period_ns"] for message in messages)
        self.assertEqual(set(fan_outs), {1, 2, 3, 23})
        self.assertEqual(set(periods), {1_000_000, 4_000_000})
        self.assertEqual({message["wire_bytes"] for message in messages}, {138, 139})
        windows = sum("deadline_ns" in message for message in messages)
        shares = [
            (fan_outs[1], 600),
            (fan_outs[23], 100),
            (periods[4_000_000], 100),
            (windows, 500),
        ]
        for count, expected in shares:
            self.assertAlmostEqual(count, expected, delta=50)

    def test_the_avionics_shape(self):
        problem = self.generate("--shape", "avionics")
        messages = problem["messages"]
        periods = {message["period_ns"] for message in messages}
        self.assertEqual((len(problem["nodes"]), len(messages)), (38, 1922))
        self.assertEqual((min(periods), max(periods)), (12_500_000, 1_000_000_000))
        self.assertAlmostEqual(sum(len(m["destinations"]) > 1 for m in messages), 1515, delta=60)

    def test_the_smallest_networks(self):
        for shape in ("tree", "avionics"):
            for switches in (1, 2, 3):
                sizes = ["--switches", switches, "--endpoints", 2, "--messages", 4]
                self.ttgap("generate", "--shape", shape, *sizes, "--redundant-links", 0, "-o", "p")
                self.ttgap("solve", "p", "--require-proof", "--work-limit", 5)

    def test_each_increment_extends_the_last_and_keeps_its_schedule(self):
        options = "--messages 30 --increments 3 --grow --redundant-links 3 --windows 20"
        self.ttgap("generate", *options.split(), "-o", "s.json")
        series = [self.read(f"s-0{number}.json") for number in (1, 2, 3)]
        self.assertEqual([len(problem["messages"]) for problem in series], [10, 20, 30])
        self.assertEqual([len(named(problem, "endpoint")) for problem in series], [8, 16, 24])
        for before, after in zip(series, series[1:], strict=False):
            self.assertLess(cables(before), cables(after))
            for old, new in zip(before["messages"], after["messages"], strict=False):
                self.assertLessEqual(set(old["destinations"]), set(new["destinations"]))
                self.assertEqual(old | {"destinations": 0}, new | {"destinations": 0})
        for number in (1, 2, 3):
            pins = ["--original", "out.json"] if number > 1 else []
            problem = f"s-0{number}.json"
            done = self.ttgap("solve", problem, *pins, "-o", "out.json", "--work-limit", 0.05)
            self.assertNotIn("drop", done.stdout)

    def test_options_that_clash_are_named(self):
        for options, cause in (
            ("--switches 3 --redundant-links 2", "3 switches have room for 1"),
            ("--multicast 90 --broadcast 11", "over 100 percent"),
            ("--min-payload 200 --max-payload 100", "--min-payload 200 is above"),
            ("--periods 1,,2", "--periods: cannot read"),
            ("--periods 0", "--periods: cannot read"),
            ("--periods 1000000000 --cycle-ns 1000000000", "over the limit"),
            ("--seed x", "--seed takes a whole number from 0 to"),
            ("--copies 2", "needs as many separate routes"),
            ("--planes 2 --copies 3", "give --planes 3"),
            ("--unlike-planes", "add --planes"),
            ("--max-skew-ns 5", "needs copies"),
            ("--shape ring --switches 2", "needs at least 3"),
            ("--shape ring --increments 2 --grow", "a ring cannot grow"),
            ("--shape packing --windows 5", "--windows does not apply"),
            ("--shape packing --periods 2,4", "takes one period"),
            ("--shape packing --speed-mbps 300", "must divide 8000"),
            ("--shape packing --messages 33 --max-payload 300", "cannot load all cycles alike"),
            ("--shape packing --cycle-ns 100", "give at least that"),
            ("--grow", "add --increments"),
            ("--messages 2 --increments 3", "each needs a new message"),
            ("--messages 250000 --endpoints 9000 --broadcast 50", "too many for one file"),
        ):
            done = self.ttgap("generate", *options.split(), "-o", "p.json", expect=2)
            self.assertIn(cause, done.stderr)
        done = self.ttgap("generate", "--increments", 2, "-o", "-", expect=2)
        self.assertIn("needs a file name", done.stderr)
        self.assertEqual(list(self.folder.iterdir()), [])


if __name__ == "__main__":
    unittest.main()
