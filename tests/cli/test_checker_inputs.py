"""ttgap-check reads what ttgap reads, says what it took as given, and keeps within its limits."""

import hashlib
import itertools
import json
import math
import os
import random
import struct
import unittest

from proofs import SCOPES, ProofTest, copies_of, pack, pinning, triangle, twofold

HEADER = {"format": "ttgap-certificate", "version": 2, "producer": {}, "refutations": []}
NO_BOUNDS = {"lower_bound_ns": dict.fromkeys(SCOPES, 0), "proved": "none"}


def bare_certificate(problem, entries):
    """It claims only that the schedule is valid."""
    links = [
        [link[a], link[b]] for link in problem["links"] for a, b in (("from", "to"), ("to", "from"))
    ]
    copies = [[m["name"], copy] for m in problem["messages"] for copy in range(copies_of(m))]
    schedule = pinning("x") | NO_BOUNDS | {"version": 2, "messages": entries}
    schedule["integration_cycle_ns"] = problem["integration_cycle_ns"]
    parts = {"feasible": True, "schedule": schedule, "links": links, "messages": copies}
    return HEADER | NO_BOUNDS | parts


class Agreement(ProofTest):
    def both(self, good, problem, original=None):
        """The checker gets as far as the certificate just where ttgap gets as far as solving."""
        inputs = self.inputs(problem, original)
        done = self.ttgap("solve", *inputs, "--work-limit", 0.001, "--threads", 1, expect=None)
        self.assertEqual(done.returncode != 2, good, done.stderr)
        self.check(*inputs, self.write("blank", pack(HEADER)), expect=1 if good else 2)

    def test_encodings(self):
        text = json.dumps(pinning("höhe") | {"comment": "?"}, ensure_ascii=False)
        self.both(True, triangle(), text.encode("cp1252"))
        for damaged in (
            text.encode().replace(b"?", b"\xf6"),
            b"\xef\xbb\xbf" + text.encode("cp1252"),
            text.encode("cp1252").replace(b"?", b"\x81"),
            text.encode("utf-32-le"),
            text.encode("utf-16")[:-1],
            text.replace("?", "\\u0000").encode(),
            pack(pinning("höhe")).replace("ö".encode(), b"\xf6\xf6"),
            pack(pinning("h\0he")),
        ):
            self.both(False, triangle(), damaged)

    def test_numbers(self):
        text = json.dumps(pinning("x", AS=777))
        for number, good in (
            ("9223372036854775807", True),
            ("-9223372036854775807", True),
            ("9223372036854775808", False),
            ("1234567890123456789.000", True),
            ("0.00000000000000000000001e23", True),
            ("1.0000000000000000001", False),
            ("0e-999", True),
            ("1e-999", False),
        ):
            self.both(good, triangle(), text.replace("777", number))
        for value, good in (2.0**62, True), (2.0**64, False), (0.5, False), (math.nan, False):
            self.both(good, triangle(), pack(pinning("x", AS=value)))
            self.both(good, triangle(), pack(pinning("x", AS=b"\xca" + struct.pack(">f", value))))
        self.both(False, triangle(), pinning("x") | {"gap_ns": "wide"})

    def test_comments(self):
        twice = triangle(comment=1) | {pack("comment"): 2}
        self.both(True, pack(twice))
        self.both(False, json.dumps(triangle(comment=1)).replace("{", '{"comment": 2, ', 1))
        self.both(False, pack(triangle(comment=b"\xd4\1\0")))
        for depth in 29, 30:
            nested = triangle(comment=json.loads("[" * depth + "]" * depth))
            self.both(depth < 30, nested)
            self.both(depth < 30, pack(nested))

    def test_keys_of_version_2(self):
        def route(*links):
            return {"route": [list(link) for link in links]}

        planes = {"S": {"plane": "a"}, "T": {"plane": "a"}, "U": {"plane": "b"}}
        apart = route("AS", "ST", "TC", "AU", "UC")
        rc = {"name": "r", "source": "A", "destinations": ["B"], "bag_ns": 9, "wire_bytes": 9}
        self.both(True, twofold(x=apart | {"planes": ["b", "a"]}, rc_messages=[rc], **planes))
        for changes in (
            {"version": 1},
            {"A": {"in_order": True}},
            {"x": {"planes": ["a", "c"]}} | planes,
            {"x": {"planes": ["a"]}} | planes,
            {"x": apart | {"planes": ["a", "b"]}} | planes | {"T": {"plane": "b"}},
            {"x": route("AU", "UT", "TC", "UC")},
            {"x": route("AU", "UC")},
            {"rc_messages": [rc | {"name": "y"}]},
            {"rc_messages": [rc | {"vl_id": 1}], "y": {"vl_id": 1}},
            {"rc_messages": [rc | {"priority": 8}]},
        ):
            self.both(False, twofold(**changes))

    def test_too_many_values(self):
        self.write("blank", pack(HEADER))
        for problem in (
            json.dumps(triangle(x={"comment": [0] * 1_000_000})),
            pack(triangle(comment=struct.pack(">BI", 0xDD, 16_000_000) + bytes(16_000_000))),
        ):
            done = self.check(self.write("problem", problem), "blank", expect=2)
            self.assertIn("values", done.stderr)
        os.truncate(self.folder / "problem", (128 << 20) + 1)
        self.assertIn("over 128 MiB", self.check("problem", "blank", expect=2).stderr)


class Verdicts(ProofTest):
    def test_every_dropped_pin_is_reported(self):
        original = pinning("x", AS=0, SB=10, SU=10, UD=20, AU1=0)
        original["messages"] += pinning("gone\x1b", AS=0)["messages"]
        self.certify(triangle(), original)
        inputs = [*self.inputs(triangle(), original), "made"]
        hops = [("AS", 0), ("SB", 0), ("SU", 0), ("UD", 0), ("AU", 1)]
        pins = [{"message": "x", "from": a, "to": b, "copy": copy} for (a, b), copy in hops]
        verdict = json.loads(self.check(*inputs, "--json").stdout)
        self.assertEqual(verdict["dropped_pins"], [{"message": "gone\x1b"}, *pins])
        words = self.check(*inputs).stdout
        self.assertEqual(words.count("\nDropped "), 6)
        self.assertIn('all pins of "gone?"', words)

    def test_each_claim_of_a_delivered_schedule(self):
        true = self.certify(triangle())["schedule"]
        entry = true["messages"][0]
        hops = [entry["hops"][0] | {"duration_ns": 9}, *entry["hops"][1:]]

        def deliver(changes, expect, certificate="made"):
            file = self.write("delivered.json", true | changes)
            return self.check("problem.json", certificate, "--schedule", file, expect=expect).stdout

        for modest in {}, {"proved": "none"}, {"lower_bound_ns": {"global": 49}}:
            deliver(modest, 0)
        for key, changes in (
            ("makespan_ns", {"makespan_ns": 49}),
            ("gap_ns", {"gap_ns": 51}),
            ("proved", {"proved": "thoroughly"}),
            ("lower_bound_ns", {"lower_bound_ns": {"fixed_routes": 51}}),
            ("unknown key", {"lower_bound_ns": {"universal": 50}}),
            ("period_ns", {"messages": [entry | {"period_ns": 200}, *true["messages"][1:]]}),
            ("rule claim", {"messages": [entry | {"hops": hops}, *true["messages"][1:]]}),
        ):
            self.assertIn(key, deliver(changes, 1))
        # These are true, but this certificate does not show them.
        self.judge(bare_certificate(triangle(), true["messages"]), triangle(), expect=0)
        deliver(NO_BOUNDS, 0, "forged")
        deliver(NO_BOUNDS | {"proved": "fixed_routes_and_cycles"}, 1, "forged")
        deliver(NO_BOUNDS | {"lower_bound_ns": {"global": 1}}, 1, "forged")

    def test_digests_are_those_of_sha256sum(self):
        self.write("s.json", self.certify(triangle(), pinning("x"))["schedule"])
        names = {"problem": "problem.json", "certificate": "made"}
        names |= {"original": "original.json", "schedule": "s.json"}
        sums = {
            k: hashlib.sha256((self.folder / n).read_bytes()).hexdigest() for k, n in names.items()
        }
        inputs = ["problem.json", "made", "--original", "original.json", "--schedule", "s.json"]
        self.assertEqual(json.loads(self.check(*inputs, "--json").stdout)["sha256"], sums)
        words = self.check(*inputs).stdout
        for role, digest in sums.items():
            self.assertRegex(words, f"{role} +{digest}")

    def test_the_time_limit(self):
        self.certify(triangle())
        self.check("problem.json", "made", "--time-limit", 1e9)
        for bad in "0", "-1", "soon", "1s", "nan":
            self.check("problem.json", "made", "--time-limit", bad, expect=2)
        os.mkfifo(self.folder / "endless")
        stalled = ["problem.json", "endless", "--time-limit", 0.01]
        self.assertIn("time limit", self.check(*stalled, expect=3).stderr)
        self.assertFalse(json.loads(self.check(*stalled, "--json", expect=3).stdout)["accepted"])


class Rules(ProofTest):
    def holds(self, problem, entries, broken=None, original=None):
        verdict = self.judge(
            bare_certificate(problem, entries), problem, original, int(bool(broken))
        )
        self.assertIn(f"rule {broken}" if broken else "", verdict.get("reason", ""))

    def test_each_rule_of_version_2_at_its_limit(self):
        def plan(**changes):
            offsets = {"x": {"AS": 0, "ST": 10, "TC": 20, "AU1": 0, "UC1": 15}}
            offsets["y"] = {"BS": 1, "ST": 20, "TC": 30}
            offsets["z"] = {"BS": 20, "ST": 30, "TC": 40, "TD": 40}
            merged = {name: hops | changes.get(name, {}) for name, hops in offsets.items()}
            kept = {
                name: {k: t for k, t in hops.items() if t is not None}
                for name, hops in merged.items()
            }
            return [pinning(name, **hops)["messages"][0] for name, hops in kept.items()]

        planes = {"S": {"plane": "a"}, "T": {"plane": "a"}, "U": {"plane": "b"}}
        cut, queue = {"U": {"cut_through_bytes": 4}}, {"S": {"in_order": True}}
        for rule, settings, good, bad in (
            ("skew", {"x": {"max_skew_ns": 5}}, {}, {"x": {"UC1": 14}}),
            ("skew", {"x": {"max_skew_ns": 5}}, {"x": {"UC1": 25}}, {"x": {"UC1": 26}}),
            ("precedence", cut, {"x": {"UC1": 4}}, {"x": {"UC1": 3}}),
            ("precedence", cut | {"slow": ["AU"]}, {"x": {"UC1": 10}}, {"x": {"UC1": 9}}),
            ("together", {"T": {"send_together": True}}, {}, {"z": {"TD": 41}}),
            ("together", {"A": {"send_together": True}}, {"x": {"AU1": 1}}, None),
            ("order", queue, {}, {"y": {"BS": 0}}),
            ("redundancy", {}, {}, {"x": {"AU1": None, "UC1": None}}),
            ("redundancy", {}, {}, {"x": {"UC1": None, "UT1": 10, "TC1": 60}}),
            ("completeness", {}, {}, {"x": {"AS2": 50}}),
        ):
            self.holds(twofold(**settings), plan(**good))
            if bad:
                self.holds(twofold(**settings), plan(**bad), rule)
        self.holds(twofold(x={"planes": ["a", "b"]}, **planes), plan())
        self.holds(twofold(x={"planes": ["b", "a"]}, **planes), plan(), "redundancy")
        self.holds(twofold(), plan(), None, pinning("x", AU1=0))
        self.holds(twofold(), plan(), "compatibility", pinning("x", AU=0))

    def test_the_sweep_agrees_with_comparing_all_pairs(self):
        """Each message comes in over a link of its own, and all leave one queue."""
        rng, seen = random.Random(1), set()
        for _ in range(120):
            factor, precision = rng.choice([1, 2, 6, 35]), rng.choice([0, 3])
            frames = []
            for period in rng.choices([factor * p for p in (1, 2, 4, 6, 10, 15)], k=5):
                ready = rng.randrange(4, 40)
                frames.append((period, rng.randrange(period), ready, ready + rng.randrange(3, 20)))
            meeting = [
                (a, b)
                for a, b in itertools.combinations(sorted(frames, key=lambda f: f[3]), 2)
                if (a[1] - b[1]) % math.gcd(a[0], b[0]) == 0
            ]
            broken = "order" if any(b[2] < a[2] + max(1, precision) for a, b in meeting) else None
            broken = "contention" if any(b[3] < a[3] + 4 for a, b in meeting) else broken
            seen.add(broken)
            self.holds(*star(frames, precision), broken)
        self.assertEqual(len(seen), 3)


def star(frames, precision):
    """A problem and its schedule. A frame is its period, cycle, ready time and offset out of S."""
    names = "ABCDE"[: len(frames)]
    nodes = [{"name": name, "type": "endpoint"} for name in names + "Z"]
    links = [{"from": node["name"], "to": "S", "speed_mbps": 8000} for node in nodes]
    nodes.append({"name": "S", "type": "switch", "in_order": True})
    messages, entries = [], []
    for name, (period, cycle, ready, offset) in zip(names, frames, strict=True):
        ends = {"name": name, "source": name, "destinations": ["Z"]}
        messages.append(ends | {"period_ns": 100 * period, "wire_bytes": 4})
        entries += pinning(name, cycle, **{name + "S": ready - 4, "SZ": offset})["messages"]
    parts = {"nodes": nodes, "links": links, "messages": messages}
    return triangle(version=2, precision_ns=precision, **parts), entries


if __name__ == "__main__":
    unittest.main()
