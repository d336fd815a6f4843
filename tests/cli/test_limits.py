"""The limits in docs/formats.md, at and past each boundary, within 1 GiB of address space."""

import json
import os
import resource
import unittest

from support import CliTest, hard_problem, is_sanitized, small_problem, small_schedule

CYCLE, PERIOD = 4 * 10**12, 10**15
SANITIZED = is_sanitized()


def cap():
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


class Many:
    """A list of one item many times over, which is quick to encode."""

    def __init__(self, item, count):
        self.item, self.count = item, count


def to_json(value):
    if isinstance(value, Many):
        return b"[" + b",".join([to_json(value.item)] * value.count) + b"]"
    if isinstance(value, list):
        return b"[" + b",".join(map(to_json, value)) + b"]"
    if isinstance(value, dict):
        return b"{" + b",".join(to_json(k) + b":" + to_json(v) for k, v in value.items()) + b"}"
    return json.dumps(value).encode()


def to_msgpack(value):
    def head(kind, count):
        return bytes([kind]) + count.to_bytes(4, "big")

    if isinstance(value, Many):
        return head(0xDD, value.count) + to_msgpack(value.item) * value.count
    if isinstance(value, list):
        return head(0xDD, len(value)) + b"".join(map(to_msgpack, value))
    if isinstance(value, dict):
        return head(0xDF, len(value)) + b"".join(to_msgpack(x) for kv in value.items() for x in kv)
    if isinstance(value, str):
        return head(0xDB, len(value)) + value.encode()
    return bytes([value]) if value < 128 else b"\xcf" + value.to_bytes(8, "big")


def nested(depth):
    return [nested(depth - 1)] if depth else 0


def with_item(document, key, **changes):
    """Changes the first item of one of the document's lists."""
    return document | {key: [document[key][0] | changes, *document[key][1:]]}


def problem_at(limit, key, past):
    """A problem whose `key` is `past` beyond the limit, and which breaks nothing else."""
    problem, value = small_problem(), limit + past
    problem["messages"][0] = {"name": "m", "source": "A", "destinations": ["B"]}
    problem["messages"][0] |= {"period_ns": PERIOD, "wire_bytes": 100}
    problem["max_wire_bytes"] = 500_000_000
    where, _, key = key.rpartition(".")
    return with_item(problem, where, **{key: value}) if where else problem | {key: value}


class LimitTest(CliTest):
    def setUp(self):
        super().setUp()
        self.write("p.json", small_problem())
        self.write("s.json", small_schedule())

    def capped(self, *arguments, expect=0):
        return self.ttgap(*arguments, expect=expect, preexec_fn=cap)

    def assert_refused(self, content, limit, as_problem=True, as_schedule=True):
        if content is not None:
            self.write("big", content)
        commands = [("solve", "big")] * as_problem
        commands += [("verify", "p.json", "big"), ("solve", "p.json", "--original", "big")] * (
            as_schedule
        )
        for command in commands:
            self.assertRegex(self.capped(*command, expect=2).stderr, rf"big: .*limit of {limit}\b")

    def test_size(self):
        for start in (b"{", b"\x81"):
            os.truncate(self.write("big", start), (128 << 20) + 1)
            self.assert_refused(None, "128 MiB")
        self.assertIn("limit of 128 MiB", self.capped("solve", "/dev/zero", expect=2).stderr)

    def test_nesting(self):
        for encode in (to_json, to_msgpack):
            self.write("deep", encode(small_problem() | {"comment": nested(29)}))
            self.capped("verify", "deep", "s.json")
            self.assert_refused(encode(small_problem() | {"comment": nested(30)}), 30)
        self.assert_refused('{"a":' + "[" * 1_000_000, 30)
        self.assert_refused(b"\x81\xa1a" + b"\x91" * 1_000_000, 30)

    def test_values(self):
        self.assert_refused(b'{"a":[' + b"0," * 16_000_000 + b"0]}", 16_000_000, as_schedule=False)
        self.assert_refused(to_msgpack({"a": Many(0, 16_000_000)}), 16_000_000)
        self.assert_refused(to_json({"a": [Many(0, 1_000_001)]}), 1_000_000)

    def test_tables(self):
        header = b"name,source,destinations,period_ms,payload_bytes\n"
        for rows in (b"m\n" * 1_000_000, b"m" + b"," * 8_000_000):
            done = self.capped("convert", self.write("t.csv", header + rows), "-o", "-", expect=2)
            self.assertIn("limit of 1000000 rows or of 8000000 cells", done.stderr)

    def test_a_length_is_not_believed(self):
        self.write("big", b"\x81\xa1a\xdd\xff\xff\xff\xff")
        self.assertIn("cut short", self.capped("solve", "big", expect=2).stderr)

    def test_counts(self):
        problem, schedule = small_problem(), small_schedule()
        for encode in (to_json, to_msgpack):
            for key, limit in (("nodes", 10_000), ("links", 100_000), ("messages", 250_000)):
                content = encode(problem | {key: Many(0, limit + 1)})
                self.assert_refused(content, limit, as_schedule=False)
            for changed, limit in (
                (schedule | {"messages": Many(0, 250_001)}, 250_000),
                (with_item(schedule, "messages", hops=Many(0, 100_001)), 100_000),
            ):
                self.assert_refused(encode(changed), limit, as_problem=False)
        both_ways = problem | {"links": Many(problem["links"][0], 50_001)}
        self.assert_refused(to_msgpack(both_ways), 100_000, as_schedule=False)

    def test_times_and_sizes(self):
        for key, limit in {
            "integration_cycle_ns": CYCLE,
            "sync_window_ns": CYCLE,
            "switch_delay_ns": CYCLE,
            "precision_ns": CYCLE,
            "tick_ns": CYCLE,
            "max_wire_bytes": 500_000_000,
            "nodes.delay_ns": CYCLE,
            "links.delay_ns": CYCLE,
            "links.speed_mbps": 10**15,
            "messages.wire_bytes": 500_000_000,
            "messages.period_ns": PERIOD,
            "messages.release_ns": PERIOD,
            "messages.deadline_ns": PERIOD,
            "messages.max_latency_ns": PERIOD,
        }.items():
            with self.subTest(key):
                self.write("edge", problem_at(limit, key, 0))
                done = self.capped("solve", "edge", "--work-limit", 1, expect=None)
                self.assertIn(done.returncode, (0, 1), done.stderr)
                for encode in (to_json, to_msgpack):
                    self.assert_refused(encode(problem_at(limit, key, 1)), limit, as_schedule=False)
        never = problem_at((1 << 61) - 1, "messages.max_latency_ns", 0)  # ttgap's own "no limit"
        self.assert_refused(never, PERIOD, as_schedule=False)
        for encode in (to_json, to_msgpack):
            late = with_item(small_schedule(), "messages", cycle=1 << 63)
            self.assert_refused(encode(late), "64 bits", as_problem=False)

    def test_100000_messages_are_verified(self):
        """Most pairs overlap in time but never share a cycle: 5 billion, if each were looked at."""
        count = 100_000
        problem, schedule = small_problem(), small_schedule()
        message = problem["messages"][0] | {"name": "#", "period_ns": count * 1_000_000}
        entry = schedule["messages"][0] | {"name": "#", "cycle": "*"}

        def fill(document, item):
            text = json.dumps(item).replace("#", "%(i)d").replace('"*"', "%(cycle)d")
            items = (text % {"i": i, "cycle": i % (count - 1)} for i in range(count))
            return json.dumps(document | {"messages": "*"}).replace('"*"', f"[{','.join(items)}]")

        self.write("p.json", fill(problem, message))
        self.write("s.json", fill(schedule, entry))
        verdict = json.loads(self.capped("verify", "p.json", "s.json", "--json", expect=1).stdout)
        clashes = [violation["messages"] for violation in verdict["violations"]]
        self.assertEqual(clashes, [["0", "99999"]] * 2)

    def test_solving_needs_little_address_space(self):
        self.write("p.json", hard_problem())
        options = ("solve", "p.json", "-o", "-", "--threads", 64, "--work-limit", 0.005)
        capped = self.capped(*options)
        self.assertNotIn("memory", capped.stderr)
        self.assertEqual(capped.stdout, self.ttgap(*options).stdout)


if __name__ == "__main__":
    unittest.main()
