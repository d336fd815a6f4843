"""Whole certificates: false claims, other spellings, damaged files, and the checker's size."""

import copy
import json
import re
import resource
import struct
import unittest

from proofs import SCOPES, ProofTest, pack, pinning, problem_digest, triangle, unpack
from support import CHECKER, ROOT, is_sanitized

V1 = ROOT / "corpus/formats/v1"
OPTIMUM = 50  # of triangle(): 20 ns to reach TC, and three frames on it


def claiming(certificate, bounds, **changes):
    """A copy in which the certificate and its schedule both claim these bounds."""
    forged = copy.deepcopy(certificate | changes)
    bounds = dict(zip(SCOPES, bounds, strict=True))
    met = [scope for scope in SCOPES if bounds[scope] == forged["schedule"]["makespan_ns"]]
    for holder in forged, forged["schedule"]:
        holder.update(lower_bound_ns=bounds, proved=[*met, "none"][0])
    return forged


def schedule_of(**messages):
    """Each message is its cycle and its offsets by link."""
    entries = [pinning(name, c, **hops)["messages"][0] for name, (c, hops) in messages.items()]
    makespan = max(hop["offset_ns"] for entry in entries for hop in entry["hops"]) + 10
    return pinning("x") | {"messages": entries, "makespan_ns": makespan}


PLAIN = {
    "x": (0, {"AS": 0, "ST": 10, "TC": 20}),
    "y": (0, {"BS": 10, "ST": 20, "TC": 30}),
    "z": (0, {"BS": 20, "ST": 30, "TC": 40, "TD": 40}),
}
LATE = PLAIN | {"z": (0, PLAIN["z"][1] | {"TC": 41})}


class ClaimTest(ProofTest):
    def setUp(self):
        super().setUp()
        self.true = self.certify(triangle())

    def rejected(self, reason, *arguments):
        self.assertIn(reason, self.judge(*arguments)["reason"])

    def test_the_true_claim_and_its_origin(self):
        verdict = self.judge(self.true, triangle(), expect=0)
        self.assertEqual((verdict["proved"], verdict["makespan_ns"]), ("global", OPTIMUM))
        self.assertEqual(self.true["problem_sha256"], problem_digest(triangle()))
        producer = self.true["producer"]
        for program in "ttgap", "z3", "lp_solve":
            self.assertRegex(producer[program], r"^\d+(\.\d+)+$")
        options = "--method auto --scope global --seed 0 --threads 1 --work-limit 5"
        self.assertEqual(producer["options"], options)

    def test_a_raised_bound(self):
        late = schedule_of(**LATE)
        honest = claiming(self.true, [OPTIMUM] * 3, schedule=late)
        self.assertEqual(self.judge(honest, triangle(), expect=0)["proved"], "none")
        self.assertIn("not proved shortest", self.check("problem.json", "forged").stdout)
        self.rejected("proved must be", honest | {"proved": "global"}, triangle())
        inside = honest["schedule"] | {"proved": "global"}
        self.rejected("proved must be", honest | {"schedule": inside}, triangle())
        raised = claiming(honest, [OPTIMUM + 1] * 3)
        self.rejected("the bound shown", raised, triangle())
        raised["refutations"][0]["bound_ns"] += 1
        self.rejected("does not follow", raised, triangle())

    def test_a_refutation_inherits_nothing(self):
        first = self.true["refutations"][0]
        first["steps"].append([0, [], []])  # so that it surely has a case
        for steps, reason in ([], "without a contradiction"), ([[[0], 1, 0]], "no such case"):
            second = first | {"bound_ns": OPTIMUM + 1, "steps": steps}
            forged = claiming(
                self.true,
                [OPTIMUM + 1] * 3,
                schedule=schedule_of(**LATE),
                refutations=[first, second],
            )
            self.assertRegex(
                self.judge(forged, triangle())["reason"], rf"refutations\[1\].*{reason}"
            )

    def test_a_widened_scope(self):
        detour = {"AS": 0, "SU": 10, "UT": 20, "TC": 30}
        tree = {"BS": 0, "SU": 20, "UT": 30, "TC": 40, "TD": 40}
        slow = schedule_of(
            x=(0, detour), z=(0, tree), y=(0, {"BS": 10, "SU": 30, "UT": 40, "TC": 50})
        )
        routed = {
            m["name"]: {"route": [[h["from"], h["to"]] for h in m["hops"]]}
            for m in slow["messages"]
        }
        in_cycle_0 = {name: {"deadline_ns": 100} for name in "xyz"}
        for scope, narrow, problem, schedule in (
            (1, triangle(**routed), triangle(), slow),
            (
                2,
                triangle(period_ns=200, **in_cycle_0),
                triangle(period_ns=200),
                schedule_of(**PLAIN),
            ),
        ):
            bound, proof = schedule["makespan_ns"], self.certify(narrow)
            proof["refutations"][0]["scope"] = SCOPES[scope]
            honest = claiming(proof, [0] * scope + [bound] * (3 - scope), schedule=schedule)
            self.assertEqual(self.judge(honest, problem, expect=0)["proved"], SCOPES[scope])
            widened = claiming(honest, [0] * (scope - 1) + [bound] * (4 - scope))
            self.rejected("the bound shown", widened, problem)
            widened["refutations"][0]["scope"] = SCOPES[scope - 1]
            self.rejected("steps[", widened, problem)
        honest["refutations"][0]["symmetry"] = [[2, [0]]]
        self.rejected("symmetry must be a list of 0 to 0", honest, triangle(period_ns=200))

    def test_a_missing_case(self):
        problem = json.loads((V1 / "certificates/optimal.json").read_text())
        whole = self.certify(problem)
        steps = whole["refutations"][0]["steps"]
        cases = [i for i, step in enumerate(steps) if step[0] == 0]
        self.assertGreater(len(cases), 3)
        for i in cases[0], cases[len(cases) // 2], cases[-1]:
            whole["refutations"][0]["steps"] = steps[:i] + steps[i + 1 :]
            done = self.check("problem.json", self.write("forged", pack(whole)), expect=1)
            self.assertIn("steps[", done.stdout)
        self.rejected("the bound shown", self.true | {"refutations": []}, triangle())

    def test_a_proof_moved_to_an_easier_problem(self):
        with_slack = claiming(self.true, [OPTIMUM] * 3, schedule=schedule_of(**PLAIN))
        self.judge(with_slack, triangle(), expect=0)
        for easier in triangle(x={"wire_bytes": 9}), triangle(period_ns=200):
            self.write("easier.json", easier)
            self.assertIn("another problem", self.check("easier.json", "made", expect=1).stdout)
            self.assertRegex(self.judge(with_slack, easier)["reason"], "does not follow|not fit")

    def test_a_proof_moved_away_from_its_pins(self):
        pins = pinning("x", TC=70)
        pinned = self.certify(triangle(), pins)
        self.assertEqual(self.judge(pinned, triangle(), pins, expect=0)["makespan_ns"], 80)
        self.assertIn("with --original", self.check("problem.json", "made", expect=1).stdout)
        other = ["--original", self.write("other.json", pinning("x"))]
        done = self.check("problem.json", "made", *other, expect=1)
        self.assertIn("another original", done.stdout)
        self.rejected("steps[", pinned, triangle())
        self.rejected("steps[", pinned, triangle(), pinning("x"))

    def test_a_false_infeasibility(self):
        full = triangle(sync_window_ns=50)  # its optimum leaves no gap
        none = self.certify(full) | {"feasible": False, "schedule": None, "lower_bound_ns": None}
        self.rejected("no refutation covers", none, full)
        tight = self.certify(triangle(sync_window_ns=51))
        self.assertFalse(self.judge(tight, triangle(sync_window_ns=51), expect=0)["feasible"])
        self.rejected("does not follow", tight, full)
        tight["refutations"][0]["scope"] = "fixed_routes"
        self.rejected("its scope", tight, triangle(sync_window_ns=51))

    def test_an_invalid_schedule(self):
        def moved(name, cycle=0, **hops):
            return PLAIN | {name: (cycle, PLAIN[name][1] | hops)}

        detour = {"route": [["A", "U"], ["U", "T"], ["T", "C"]]}
        far = [link | {"delay_ns": int(link["to"] == "D")} for link in triangle()["links"]]
        forked = PLAIN | {"x": (0, {"AS": 30, "SB": 40, "AU": 0, "UT": 10, "TC": 20})}
        # z runs into x, though y, in the other cycle, starts and ends in between.
        nested = moved("y", 1, TC=41) | {
            "x": moved("x", ST=15, TC=40)["x"],
            "z": moved("z", TC=52)["z"],
        }
        for rule, messages, changes in (
            ("completeness", {"x": PLAIN["x"]}, {}),
            ("completeness", moved("x", 1), {}),
            ("route", moved("x", AU=0), {}),
            ("route", moved("x", TD=20), {}),
            ("route", PLAIN, {"x": detour}),
            ("precedence", moved("x", TC=19), {}),
            ("compactness", moved("z", TD=91), {}),
            ("compactness", PLAIN, {"sync_window_ns": 1}),
            ("compactness", moved("z", TD=90), {"links": far}),
            ("tick", PLAIN, {"tick_ns": 4}),
            ("release", PLAIN, {"y": {"release_ns": 11}}),
            ("deadline", PLAIN, {"y": {"deadline_ns": 39}}),
            ("latency", PLAIN, {"y": {"max_latency_ns": 29}}),
            ("latency", forked, {"x": {"max_latency_ns": 29, "destinations": ["B", "C"]}}),
            (
                "contention",
                nested,
                {"period_ns": 200, "x": {"wire_bytes": 15}, "z": {"period_ns": 100}},
            ),
            ("contention", moved("x", TC=21), {}),
            ("contention", moved("x", 1, TC=21), {"x": {"period_ns": 200}}),
        ):
            forged = claiming(self.true, [0] * 3, schedule=schedule_of(**messages), refutations=[])
            self.rejected(f"rule {rule}", forged, triangle(**changes))
        valid = claiming(self.true, [0] * 3, schedule=schedule_of(**PLAIN), refutations=[])
        exact = {"release_ns": 10, "deadline_ns": 40, "max_latency_ns": 30}
        self.judge(valid, triangle(y=exact), pinning("x", ST=10), expect=0)
        self.rejected("rule compatibility", valid, triangle(), pinning("x", ST=11))
        self.rejected("rule compatibility", valid, triangle(period_ns=200), pinning("x", 1))
        for key, value in ("makespan_ns", 49), ("gap_ns", 51), ("integration_cycle_ns", 50):
            untrue = valid | {"schedule": valid["schedule"] | {key: value}}
            self.rejected("rule claim", untrue, triangle())

    def test_unknown_and_repeated_items(self):
        self.rejected("unknown key", self.true | {"trusted": True}, triangle())
        self.rejected("each link once", self.true | {"links": [["A", "S"]] * 16}, triangle())
        repeated = self.true["messages"][:1] * 3
        self.rejected("each message once", self.true | {"messages": repeated}, triangle())
        self.rejected("given twice", self.true | {pack("proved"): "none"}, triangle())
        newer = self.judge(self.true | {"version": 3}, triangle(), expect=2)
        self.assertIn("newer", newer["reason"])

    def test_the_delivered_schedule_is_the_one_certified(self):
        self.ttgap("solve", "problem.json", "-o", "s.json", "--certificate", "c")
        self.check("problem.json", "c", "--schedule", "s.json")
        other = self.read("s.json")
        other["messages"][2]["hops"][-1]["offset_ns"] += 1
        done = self.check("problem.json", "c", "--schedule", self.write("s.json", other), expect=1)
        self.assertIn("does not hold this schedule", done.stdout)
        self.check("problem.json", "c", "--schedule", "missing.json", expect=2)


class SpellingTest(ProofTest):
    def test_every_spelling_has_one_digest(self):
        text = (V1 / "problem.json").read_text("utf-8")
        problem = json.loads(text)
        reordered = {k: v[::-1] if isinstance(v, list) else v for k, v in reversed(problem.items())}
        one_way = {"speed_mbps": 100, "bidirectional": False}
        halves = [one_way | {"from": a, "to": b} for a, b in (("A", "SW1"), ("SW1", "A"))]
        spellings = [
            (V1 / "problem.msgpack").read_bytes(),
            pack(problem),
            pack(problem | {"comment": b"\xc4\1\xff", "precision_ns": b"\xca\x43\xfa\0\0"}),
            pack(problem | {"switch_delay_us": b"\xca" + struct.pack(">f", 2.4)}),
            reordered,
            problem | {"links": halves + problem["links"][1:]},
            {key: value for key, value in problem.items() if key != "integration_cycle_ms"},
            text.replace('"period_ms": 2.5', '"period_ns": 25e5, "deadline_us": 2500.000'),
            text.replace('"payload_bytes": 64', '"frame_bytes": 82, "release_ms": 0'),
            text.replace('"tick_ns": 80', '"tick_ms": 0.00008000000000000000000'),
            text.replace("\n", "\r\n"),
            *(text.encode(name) for name in ("utf-8-sig", "utf-16-le", "utf-16-be", "cp1252")),
            *(f"\ufeff{text}".encode(f"utf-{n}-{end}") for n in (16, 32) for end in ("le", "be")),
        ]
        digests = {self.certify(text)["problem_sha256"]}
        (self.folder / "made").rename(self.folder / "first")
        for i, spelling in enumerate(spellings):
            with self.subTest(i):
                digests.add(self.certify(spelling)["problem_sha256"])
                self.check("problem.json", "first")
        self.assertEqual(len(digests), 1)
        for fault in '"tick_us": 0.0800000000000000001', '"tick_ns": 80, "tick_ns": 80':
            self.write("problem.json", text.replace('"tick_ns": 80', fault))
            self.check("problem.json", "first", expect=2)

    def test_an_original_too(self):
        self.certify(triangle(), pinning("x", AS=5, ST=20))
        other = json.dumps(pinning("x", ST=20, AS=5) | {"gap_ns": 1, "remark": []})
        for spelling in pack(json.loads(other)), other.replace('_ns": 20', '_us": 0.02'):
            self.check(*self.inputs(triangle(), spelling), "made")


def within_1_gib():
    if not is_sanitized():
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


class DamageTest(ProofTest):
    def refused(self, certificate, reason, expect=2):
        done = self.check("problem.json", certificate, expect=expect, preexec_fn=within_1_gib)
        self.assertIn(reason, done.stderr)
        self.assertEqual(done.stdout, "")

    def test_truncated_and_nested(self):
        true = self.certify(triangle())
        for content, reason in (
            (b"", "empty"),
            (pack(true)[:-1], "truncated"),
            (pack(true) + b"\0", "bytes follow"),
            (json.dumps(true), "its format is not"),
            (b"\xdf\xff\xff\xff\xff", "truncated"),
            (pack(true | {"refutations": b"\xdd\xff\xff\xff\xff"}), "truncated"),
            (pack(true | {"proved": b"\xdb\xff\xff\xff\xff"}), "truncated"),
            (pack(true | {"proved": b"\xc1"}), "damaged"),
            (pack(true | {"refutations": b"\x91" * 5_000_000 + b"\0"}), "nested"),
            (pack(true | {"producer": b"\x81\xa1k" * 1_000_000 + b"\0"}), "nested"),
        ):
            self.refused(self.write("damaged", content), reason)

    def test_oversized(self):
        self.write("problem.json", triangle())
        with (self.folder / "huge").open("wb") as sparse:
            sparse.truncate(4 << 30)
        self.refused("huge", "over 256 MiB")

    @unittest.skipIf(is_sanitized(), "the sanitizers multiply its memory")
    def test_too_many_facts(self):
        """Each step is [[6, 0, c], 0] for another cycle c that message 0 cannot take."""
        true, count = self.certify(triangle()), 129 << 16
        block = bytearray(
            b"".join(b"\x92\x93\x06\0\xce\1\0%c%c\0" % divmod(c, 256) for c in range(1 << 16))
        )
        steps = [struct.pack(">BI", 0xDD, count)]
        for high in range(count >> 16):
            block[6::10] = bytes([high]) * (1 << 16)
            steps.append(bytes(block))
        true["refutations"][0]["steps"] = b"".join(steps)
        self.refused(self.write("heavy", pack(true)), "facts would be held", expect=3)


class CheckerTest(ProofTest):
    def test_certificates_of_version_1_stay_accepted(self):
        folder = V1 / "certificates"
        for name, pins, makespan in (
            ("optimal", [], 77847),
            ("incremental", ["--original", folder / "original.json"], 15112),
            ("infeasible", [], None),
        ):
            done = self.check(folder / f"{name}.json", folder / f"{name}.cert", *pins, "--json")
            verdict = json.loads(done.stdout)
            self.assertEqual((verdict["proved"], verdict["makespan_ns"]), ("global", makespan))
            with (folder / f"{name}.cert").open("rb") as stream:
                self.assertEqual(unpack(stream)["version"], 1)

    def test_it_is_small_and_stands_alone(self):
        sources = {p.name: p.read_text() for p in (ROOT / "src/checker").rglob("*.[ch]")}
        lines = "".join(sources.values()).splitlines()
        self.assertLess(len(lines), 3000)
        self.assertLessEqual(max(map(len, lines)), 100)
        includes = "\n".join(line for line in lines if "#include" in line)
        self.assertLessEqual(set(re.findall(r'"(.*)"', includes)), set(sources))
        self.assertNotRegex(includes, r"(?<!<sys)/|z3|ttgap")
        program = CHECKER.read_bytes()
        self.assertIn(b"chk_check", program)  # so its symbols are there to be seen
        self.assertIsNone(re.search(rb"\0(ttg_|Z3_|libz3|liblpsolve|libttgap)", program))


if __name__ == "__main__":
    unittest.main()
