"""Each rule of docs/certificate.md passes a step at its limit, and rejects one that claims more."""

import unittest

from proofs import CABLES, ENDS, ProofTest, copies_of, pinning, triangle, twofold

FALSE, USED, UNUSED, FROM, UNTIL, IN_CYCLE, OFF_CYCLE, MEET, APART, PRECEDES, ENDS_AFTER = range(11)
MEAN, SUMS, SEARCH, BLEND = range(4)
RULES = ["state", "case", "window", "parent", "child", "forward", "merge", "reach", "latency"]
RULES += ["transit", "cycles", "order", "contention", "loop", "load", "dual", "symmetry"]
RULES += ["separate", "skew", "together", "queue"]
LINKS = [*CABLES, *(cable[::-1] for cable in CABLES), "UC", "CU"]  # the last two in twofold()
COPIES = [*ENDS, "X"]  # X is the second copy of x
NUMBERS = {name: i for names in (RULES, LINKS, COPIES) for i, name in enumerate(names)}
LAG_13 = {"switch_delay_ns": 2, "precision_ns": 1}
PASSED = "the steps end without a contradiction"  # for no one step refutes a feasible problem


def numbered(value):
    return NUMBERS.get(value, value) if isinstance(value, (str, int)) else [*map(numbered, value)]


def used(link, names="x"):
    return [(USED, name, link) for name in names]


def until(link, time, names):
    return [(UNTIL, name, link, time) for name in names]


class StepTest(ProofTest):
    version = 1

    def replay(self, steps, reason, bound=101, symmetry=(), original=None, grid=None, **changes):
        refutation = {"scope": "global", "bound_ns": bound} | ({"grid_ns": grid} if grid else {})
        refutation |= {"symmetry": numbered(symmetry), "steps": numbered(steps)}
        certificate = {"format": "ttgap-certificate", "version": self.version, "producer": {}}
        certificate |= {"feasible": False, "proved": "global"}
        certificate |= {"schedule": None, "lower_bound_ns": None, "refutations": [refutation]}
        problem = (triangle if self.version == 1 else twofold)(**changes)
        copies = [[name, 0] for name in ENDS] + [["x", 1]] * (copies_of(problem["messages"][0]) - 1)
        certificate["links"] = [list(link) for link in LINKS[: 2 * len(problem["links"])]]
        certificate["messages"] = list(ENDS) if self.version == 1 else copies
        self.assertIn(reason, self.judge(certificate, problem, original)["reason"])

    def forged(self, facts, fact, *rule, why="does not follow", earlier=(), **settings):
        """The fact is inferred in a case that supposes the facts, and which then stays open."""
        self.replay([*earlier, (0, facts, [(fact, *rule)])], why, **settings)

    def sound(self, facts, fact, *rule, **settings):
        why = PASSED if fact == [FALSE] else "the case ends without a contradiction"
        self.forged(facts, fact, *rule, why=why, **settings)

    def tight(self, facts, fact, *rule, **settings):
        """The bound follows, and one that is stronger by 1 ns does not."""
        self.sound(facts, fact, *rule, **settings)
        stronger = (*fact[:3], fact[3] + (1 if fact[0] == FROM else -1))
        self.forged(facts, stronger, *rule, **settings)

    def needs_all(self, facts, fact, *rule, **settings):
        """The fact follows, but not with any one premise left out."""
        self.sound(facts, fact, *rule, **settings)
        for i in range(len(facts)):
            self.forged(facts[:i] + facts[i + 1 :], fact, *rule, **settings)


class RuleTest(StepTest):
    def test_every_rule_has_a_test(self):
        tests = dir(RuleTest) + dir(Version2Test)
        self.assertEqual([rule for rule in RULES if f"test_{rule}" not in tests], [])
        self.forged([], [FALSE], "together", "x", "AS", "AU", why="a rule must be")
        self.replay([(1, [[FALSE]], [])], "mark must be")
        self.replay([], "belongs to version 2", grid=10)
        self.forged([], [ENDS_AFTER + 1], "state", why="kind must be")
        self.forged([], [FALSE], "window", "x", why="too few or too many")
        self.forged([], [FALSE], "window", 3, "AS", why="a message must be")
        self.forged([], [FALSE], "window", "x", len(LINKS), why="a link must be")
        self.forged([], (APART, "x", "x"), "cycles", "x", "y", why="must differ")
        self.forged([], (FROM, "x", "AS", 2**62 + 1), "state", why="a number must be")

    def test_state(self):
        self.forged([], [FALSE], "state")
        self.tight([], (FROM, "x", "AS", 0), "state")
        self.tight([], (UNTIL, "x", "AS", 100), "state")
        self.tight([(FROM, "x", "AS", 5)], (FROM, "x", "AS", 8), "state", tick_ns=4)
        self.tight([(UNTIL, "x", "AS", 7)], (UNTIL, "x", "AS", 4), "state", tick_ns=4)
        empty = [(FROM, "x", "AS", 6), (UNTIL, "x", "AS", 5)]
        self.needs_all(empty, (UNUSED, "x", "AS"), "state")
        self.needs_all(empty + used("AS"), [FALSE], "state")
        for fact in (MEET, "x", "y"), (APART, "x", "y"):
            self.sound([fact], (fact[0], "y", "x"), "state")
            self.forged([fact], (fact[0], "x", "z"), "state")
        for kind in PRECEDES, ENDS_AFTER:
            self.sound([(kind, "x", "y", "TC")], (kind, "x", "y", "TC"), "state")
            self.forged([(kind, "x", "y", "TC")], (kind, "y", "x", "TC"), "state")
            self.forged([(kind, "x", "y", "TC")], (kind, "x", "y", "ST"), "state")
        self.sound([(ENDS_AFTER, "x", "y", "ST")], (USED, "y", "ST"), "state")
        self.forged([(PRECEDES, "x", "y", "ST")], (USED, "y", "ST"), "state")

    def test_state_of_routes(self):
        route = {"route": [["A", "S"], ["S", "T"], ["T", "C"]]}
        for fact in (USED, "x", "ST"), (UNUSED, "x", "UT"):
            self.sound([], fact, "state", x=route)
            self.forged([], fact, "state", y={"route": [["B", "S"], *route["route"][1:]]})
        for link in "TD", "BS":
            self.sound([], (UNUSED, "x", link), "state")
            self.forged([], (UNUSED, "z", link), "state")

    def test_state_of_cycles(self):
        self.sound([], (IN_CYCLE, "x", 1), "state", period_ns=200, x={"release_ns": 100})
        self.forged([], (IN_CYCLE, "x", 1), "state", period_ns=200, x={"release_ns": 99})
        self.sound([], (IN_CYCLE, "x", 0), "state", period_ns=200, x={"deadline_ns": 100})
        self.forged([], (IN_CYCLE, "x", 0), "state", period_ns=200, x={"deadline_ns": 101})
        others = [(OFF_CYCLE, "x", 0), (OFF_CYCLE, "x", 2)]
        self.needs_all(others, (IN_CYCLE, "x", 1), "state", period_ns=300)
        self.needs_all([(IN_CYCLE, "x", 1)], (OFF_CYCLE, "x", 2), "state", period_ns=300)

    def test_state_of_pins(self):
        pins = {"original": pinning("x", 1, AS=7), "period_ns": 200}
        self.tight([], (FROM, "x", "AS", 7), "state", **pins)
        self.tight([], (UNTIL, "x", "AS", 7), "state", **pins)
        self.sound([], (IN_CYCLE, "x", 1), "state", **pins)
        self.forged([], (IN_CYCLE, "y", 1), "state", **pins)
        self.forged([], (UNUSED, "x", "AU"), "state", **pins)
        self.sound([], (USED, "z", "ST"), "state", original=pinning("z", ST=10, TD=20))
        self.forged([], (USED, "y", "ST"), "state", original=pinning("y", ST=10, TD=20))
        self.forged([], [FALSE], "state", original=pinning("y", ST=10, TQ=20))
        self.forged([], [FALSE], "state", original=pinning("retired", BT=0))

    def test_case(self):
        early = [*used("AS"), (UNTIL, "x", "AS", 4)]
        closing = [([FALSE], "window", "x", "AS")]
        settings = {"sync_window_ns": 5, "period_ns": 200}
        late = (FROM, "x", "AS", 5)
        self.tight([], late, "case", 0, earlier=[(0, early, closing)], **settings)
        self.forged([], late, "case", 0, why="no such case", **settings)
        self.forged([], late, "case", -1, why="no such case", **settings)
        self.replay([(0, early, [])], "the case ends without a contradiction", **settings)
        self.replay([(0, early, closing), ([FALSE], "state")], "does not follow", **settings)
        self.replay([(0, early, [(0, [], [])])], "a fact must be", **settings)
        premises = [(USED, "y", "ST"), (UNUSED, "y", "SU"), (FROM, "y", "BS", 1)]
        premises += [(UNTIL, "y", "BS", 99), (IN_CYCLE, "y", 0), (OFF_CYCLE, "z", 0)]
        premises += [(MEET, "x", "y"), (APART, "x", "z")]
        premises += [(PRECEDES, "x", "y", "TC"), (ENDS_AFTER, "x", "z", "TC")]
        earlier = [(0, premises + early, closing)]
        self.needs_all(premises, late, "case", 0, earlier=earlier, **settings)

    def test_window(self):
        first, last = ("window", "x", "AS"), ("window", "x", "TC")
        self.tight([], (FROM, "x", "AS", 5), *first, sync_window_ns=5)
        self.tight([], (FROM, "x", "AS", 8), *first, sync_window_ns=5, tick_ns=4)
        self.tight([], (UNTIL, "x", "TC", 40), *last, bound=51, link_delay_ns=3)
        self.tight([], (UNTIL, "x", "TC", 87), *last, link_delay_ns=3)
        self.tight([], (FROM, "x", "AS", 30), *first, period_ns=200, x={"release_ns": 130})
        self.tight([], (FROM, "x", "AS", 0), *first, period_ns=200, x={"release_ns": 30})
        self.tight([], (UNTIL, "x", "TC", 37), *last, link_delay_ns=3, x={"deadline_ns": 50})
        self.tight([], (UNTIL, "x", "TC", 90), *last, period_ns=200, x={"deadline_ns": 150})
        self.needs_all([*used("AS"), (UNTIL, "x", "AS", 4)], [FALSE], *first, sync_window_ns=5)

    def test_parent(self):
        facts, rule = [(FROM, "x", "ST", 20), (FROM, "x", "UT", 30)], ("parent", "x", "TC")
        self.tight(facts, (FROM, "x", "TC", 34), *rule, link_delay_ns=1, **LAG_13)
        self.needs_all([*facts, *used("TC"), (UNTIL, "x", "TC", 29)], [FALSE], *rule)
        facts = [(FROM, "x", "AS", 20), (UNUSED, "x", "US")]
        self.needs_all(facts, (FROM, "x", "ST", 30), "parent", "x", "ST")
        self.forged(used("AS"), [FALSE], "parent", "x", "AS")

    def test_child(self):
        facts, rule = [(UNTIL, "x", "TC", 50), (UNTIL, "x", "TU", 40)], ("child", "x", "ST")
        self.tight(facts, (UNTIL, "x", "ST", 37), *rule, **LAG_13)
        self.needs_all([*facts, *used("ST"), (FROM, "x", "ST", 41)], [FALSE], *rule)
        self.forged(used("TC"), [FALSE], "child", "x", "TC")

    def test_forward(self):
        facts, rule = [*used("ST"), (FROM, "x", "ST", 20)], ("forward", "x", "ST", "TC")
        self.tight(facts, (FROM, "x", "TC", 33), *rule, **LAG_13)
        facts, rule = [*facts, *used("TU"), (UNTIL, "x", "TU", 29)], ("forward", "x", "ST", "TU")
        self.needs_all(facts, [FALSE], *rule)
        self.forged(used("ST"), (FROM, "x", "AS", 1), "forward", "x", "ST", "AS")

    def test_merge(self):
        self.needs_all(used("ST") + used("UT"), [FALSE], "merge", "x", "ST", "UT")
        self.forged(used("ST"), [FALSE], "merge", "x", "ST", "ST")
        self.forged(used("TC", "z") + used("TD", "z"), [FALSE], "merge", "z", "TC", "TD")

    def test_reach(self):
        self.needs_all([(UNUSED, "x", "ST")], (USED, "x", "UT"), "reach", "x", -1)
        self.forged([(UNUSED, "x", "ST")], (USED, "x", "SU"), "reach", "x", -1)
        self.sound([], (USED, "z", "TD"), "reach", "z", -1)
        dead_end = [(UNUSED, "x", "UT"), (UNUSED, "x", "US"), *used("AU")]
        self.needs_all(dead_end, [FALSE], "reach", "x", "AU")
        cut_off = [(UNUSED, "y", "SU"), (UNUSED, "y", "TU"), *used("UT", "y")]
        self.needs_all(cut_off, [FALSE], "reach", "y", "UT")

    def test_latency(self):
        facts, rule = [*used("BS", "y"), (UNTIL, "y", "BS", 5)], ("latency", "y", "BS", "TC")
        self.tight(facts, (UNTIL, "y", "TC", 42), *rule, link_delay_ns=3, y={"max_latency_ns": 50})
        self.forged(facts, (UNTIL, "y", "TC", 89), *rule)
        # x may serve B over AS, and C much later over AU.
        both = {"max_latency_ns": 50, "destinations": ["B", "C"]}
        facts = [*used("AS"), (UNTIL, "x", "AS", 5), (UNUSED, "x", "AU")]
        facts += [*used("TC"), (FROM, "x", "TC", 46)]
        self.needs_all(facts, [FALSE], "latency", "x", "AS", "TC", x=both)

    def test_transit(self):
        detour = ([], (UNUSED, "x", "SU"), "transit", "x", "SU")
        for settings, time in ({}, 40), ({"tick_ns": 4}, 46), ({"link_delay_ns": 1} | LAG_13, 53):
            self.sound(*detour, x={"max_latency_ns": time - 1}, **settings)
            self.forged(*detour, x={"max_latency_ns": time}, **settings)
        self.forged(*detour)
        self.needs_all(used("SU"), [FALSE], "transit", "x", "SU", x={"max_latency_ns": 39})
        # Only the way to the nearer destination counts.
        both = {"max_latency_ns": 20, "destinations": ["B", "D"]}
        self.forged(used("AS"), [FALSE], "transit", "x", "AS", x=both)

    def test_cycles(self):
        periods, rule = {"x": {"period_ns": 400}, "y": {"period_ns": 600}}, ("cycles", "x", "y")
        odd = [(IN_CYCLE, "x", 1), *((OFF_CYCLE, "y", c) for c in (0, 2, 4))]
        even = [(IN_CYCLE, "x", 3), *((OFF_CYCLE, "y", c) for c in (1, 3, 5))]
        self.needs_all([*odd, (APART, "x", "y")], [FALSE], *rule, **periods)
        self.needs_all([*even, (MEET, "x", "y")], [FALSE], *rule, **periods)
        self.forged(odd, (APART, "x", "y"), *rule, **periods)
        self.forged(even, (MEET, "x", "y"), *rule, **periods)
        self.forged([(IN_CYCLE, "y", 0)], (MEET, "x", "y"), *rule, **periods)
        for cycle in range(4):
            self.forged([(IN_CYCLE, "y", cycle)], (APART, "x", "y"), *rule, period_ns=400)

    def test_order(self):
        facts, rule = [*used("ST", "xy"), (PRECEDES, "x", "y", "ST")], ("order", "x", "y", "ST")
        early = (FROM, "x", "ST", 20)
        self.tight([*facts, early], (FROM, "y", "ST", 30), *rule, y={"wire_bytes": 15})
        self.needs_all([*facts, early, (UNTIL, "y", "ST", 29)], [FALSE], *rule)
        self.needs_all([*facts, (PRECEDES, "y", "x", "ST")], [FALSE], *rule)

    def test_contention(self):
        facts = [*used("ST", "xy"), (FROM, "x", "ST", 20), (UNTIL, "x", "ST", 25)]
        rule, after = ("contention", "x", "y", "ST"), (FROM, "y", "ST", 30)
        self.forged([*facts, (FROM, "y", "ST", 15)], after, *rule)
        facts.append((FROM, "y", "ST", 16))
        self.tight(facts, after, *rule, x={"period_ns": 200}, y={"period_ns": 300})
        facts += [(UNTIL, "y", "ST", 29), (MEET, "x", "y")]
        self.needs_all(facts, [FALSE], *rule, period_ns=200)
        overlap = [(ENDS_AFTER, "x", "y", "ST"), (ENDS_AFTER, "y", "x", "ST")]
        self.needs_all(overlap, [FALSE], *rule)

    def test_loop(self):
        path = used("BS", "y") + used("ST", "y") + used("TC", "y")
        loop = ("loop", ["y", "BS", "y", "ST", "y", "TC"])
        for settings, time in ({}, 30), ({"tick_ns": 4}, 34), (LAG_13, 36):
            self.sound(path, [FALSE], *loop, y={"max_latency_ns": time - 1}, **settings)
            self.forged(path, [FALSE], *loop, y={"max_latency_ns": time}, **settings)
        self.forged(path, [FALSE], *loop)
        self.forged(path, [FALSE], "loop", ["y", "BS", "y", "ST"])
        facts = [*path, *used("ST", "z"), *used("TC", "z")]
        facts += [(PRECEDES, "y", "z", "ST"), (PRECEDES, "z", "y", "TC")]
        loop = ("loop", ["y", "BS", "y", "ST", "z", "ST", "z", "TC", "y", "TC"])
        self.needs_all(facts, [FALSE], *loop, y={"max_latency_ns": 49})
        self.forged(facts, [FALSE], *loop, y={"max_latency_ns": 50})
        links = [
            link | {"speed_mbps": 4000} if link["to"] == "C" else link
            for link in triangle()["links"]
        ]
        mixed = {"links": links, "z": {"wire_bytes": 15}}
        self.sound(facts, [FALSE], *loop, y={"max_latency_ns": 84}, **mixed)
        self.forged(facts, [FALSE], *loop, y={"max_latency_ns": 85}, **mixed)
        across = ("loop", ["y", "BS", "y", "ST", "z", "TC", "y", "TC"])
        self.forged(facts, [FALSE], *across, y={"max_latency_ns": 39})

    def test_loop_needs_the_first_hop_of_the_path(self):
        facts = [*used("AS", "xy"), *used("ST", "y"), *used("TC", "xy"), (UNUSED, "x", "AU")]
        facts += [(PRECEDES, "x", "y", "AS"), (PRECEDES, "y", "x", "TC")]
        loop = ("loop", ["x", "AS", "y", "AS", "y", "ST", "y", "TC", "x", "TC"])
        both = {"max_latency_ns": 49, "destinations": ["B", "C"]}
        self.needs_all(facts, [FALSE], *loop, x=both, y={"source": "A"})

    def load(self, judge, end, groups, names="xyz", facts=(), start=0, to=None, **settings):
        """The frames named are on TC, and start by 10 ns before `end`."""
        facts = [*used("TC", names), *until("TC", end - 10, names), *facts]
        judge(facts, [FALSE], "load", "TC", start, end if to is None else to, groups, **settings)

    def test_load(self):
        frames = ["x", 10, "y", 10, "z", 10]
        self.load(self.needs_all, 29, [(MEAN, 30, 1, 0, frames)])
        self.load(self.forged, 30, [(MEAN, 30, 1, 0, frames)])
        self.load(self.forged, 30, [(MEAN, 31, 1, 0, frames)])
        self.load(self.forged, 30, [(MEAN, 31, 1, 0, ["x", 11, *frames[2:]])])
        self.load(self.forged, 30, [(MEAN, 30, 1, 0, frames)], start=1)
        self.load(self.forged, 30, [(MEAN, 30, 1, 0, frames)], to=29)
        self.load(self.forged, 20, [(MEAN, 30, 1, 0, ["x", 10, "y", 10, "x", 10])], "xy")
        self.load(self.forged, 10, [(MEAN, 10, 1, 0, ["x", 10])] * 2, "x")
        self.load(self.forged, 30, [], start=5, to=4)
        inside = [(MEAN, 6, 1, 0, ["x", 6])], "x", [(FROM, "x", "TC", 10)]
        self.load(self.forged, 20, *inside, start=12, to=17)
        padded = ["x", 12, "y", 12, "z", 12]
        self.load(self.sound, 33, [(MEAN, 36, 1, 0, padded)], tick_ns=4)
        self.load(self.forged, 34, [(MEAN, 36, 1, 0, padded)], tick_ns=4)
        longer = [(MEAN, 39, 1, 0, ["x", 13, "y", 13, "z", 13])]
        self.load(self.forged, 34, longer, to=37, tick_ns=4)

    def test_load_over_cycles(self):
        frames = ["x", 10, "y", 10, "z", 10]
        for method, peak in (MEAN, 15), (SUMS, 20), (SEARCH, 20):
            self.load(self.sound, peak - 1, [(method, peak, 1, 0, frames)], period_ns=200)
            self.load(self.forged, peak, [(method, peak + 1, 1, 0, frames)], period_ns=200)
        self.load(self.forged, 10, [(SUMS, 11, 1, 0, frames[:4])], "xy", period_ns=200)
        sizes = {
            "x": 33,
            "y": 34,
            "z": 35,
        }  # the least sum above their mean is past one word of bits
        long = {name: {"wire_bytes": size} for name, size in sizes.items()}
        for judge, end in (self.sound, 66), (self.forged, 67):
            group = (SUMS, end + 1, 1, 0, [term for pair in sizes.items() for term in pair])
            facts = [(UNTIL, name, "TC", end - size) for name, size in sizes.items()]
            self.load(judge, end, [group], facts=facts, period_ns=200, **long)
        together = [(IN_CYCLE, "x", 1), (IN_CYCLE, "y", 1)]
        for group in (MEAN, 20, 2, 1, frames[:4]), (SEARCH, 20, 1, 0, frames[:4]):
            self.load(self.needs_all, 19, [group], "xy", together, period_ns=200)
        for method in SUMS, SEARCH:
            group = (method, 20, 2, 1, frames[:4])
            self.load(self.forged, 19, [group], period_ns=200, why="a modulus must be")
        groups = [(SUMS, 10, 1, 0, ["x", 10]), (SUMS, 10, 1, 0, ["y", 10])]
        self.load(self.sound, 19, groups, "xy", period_ns=200, y={"period_ns": 300})
        for period in 200, 400:
            self.load(self.forged, 19, groups, "xy", period_ns=200, y={"period_ns": period})
        self.load(
            self.forged, 19, [(MEAN, 20, 2**62 - 1, 0, ["x", 10])], period_ns=400, why="overfl"
        )

    def dual(self, judge, end, cuts, multipliers=None, **settings):
        """All three messages enter T over ST or UT, and start there by 10 ns before `end`."""
        facts = until("ST", end - 10, "xyz") + until("UT", end - 10, "xyz")
        multipliers = multipliers or [("ST", 1, 0, end), ("UT", 1, 0, end)]
        judge(facts, [FALSE], "dual", multipliers, cuts, **settings)

    def test_dual(self):
        cuts = x, y, z = [(name, 10, ["ST", "UT"]) for name in "xyz"]
        self.dual(self.needs_all, 14, cuts)
        self.dual(self.forged, 15, cuts)
        self.dual(self.forged, 15, [x, y, ("z", 11, ["ST", "UT"])])
        self.dual(self.forged, 15, [x, y, z, ("z", 1, ["ST", "UT"])])
        self.dual(self.forged, 15, [x, y, z, x], why="a cut's message must be")
        self.dual(self.forged, 14, cuts, z={"period_ns": 200})
        one = [("ST", 1, 0, 20)]
        self.dual(self.forged, 20, cuts, one)
        self.dual(self.forged, 20, [(name, 10, ["ST"]) for name in "xyz"], one)
        self.dual(self.forged, 20, [("x", 1, [])], [("ST", 1, 0, 0)])
        self.dual(self.forged, 20, [], [("ST", -1, 0, 20)], why="a price must be")
        self.dual(self.forged, 20, [], [("ST", 1, 20, 0)], why="a multiplier's end must be")
        self.dual(self.forged, 20, cuts, one * 2, why="two multipliers")
        huge = [(link, 2**62, -(2**62), 2**62) for link in CABLES]
        self.dual(self.forged, 20, [], huge, why="overflow")
        facts = used("ST", "xyz") + until("ST", 10, "xyz")
        self.needs_all(facts, [FALSE], "dual", one, [(name, 10, ["ST"]) for name in "xyz"])

    def test_symmetry(self):
        lists = {"symmetry": [(3, ["x", "y"])], "period_ns": 600}
        first = ([], (OFF_CYCLE, "x", 4), "symmetry", 0, 0, 1)
        self.sound(*first, **lists)
        self.forged([], (OFF_CYCLE, "x", 3), "symmetry", 0, 0, 1, **lists)
        self.forged([], [FALSE], *first[2:], **lists)
        for residue in 0, 3:
            self.forged([], (OFF_CYCLE, "x", 0), "symmetry", 0, 0, residue, **lists)
        zero = [(IN_CYCLE, "x", 3)]
        self.needs_all(zero, (OFF_CYCLE, "y", 2), "symmetry", 0, 1, 2, **lists)
        self.forged(zero, (OFF_CYCLE, "y", 1), "symmetry", 0, 1, 1, **lists)
        for place in (1, 0), (0, 2), (-1, 0), (0, -1):
            self.forged(*first[:3], *place, 1, **lists)
        pins = {"original": pinning("z")}
        for change in pins, {"z": {"release_ns": 1}}, {"z": {"deadline_ns": 599}}:
            self.forged(*first, why="tells the cycles apart", **lists, **change)
        self.sound(*first, z={"period_ns": 200}, **lists, **pins)
        for symmetry, why in (
            ([(6, ["x"])], "not a prime"),
            ([(5, ["x"])], "must divide"),
            ([(3, ["x"]), (3, ["y"])], "prime is there twice"),
            ([(3, ["x", "x"])], "message is there twice"),
        ):
            self.forged(*first, why=why, symmetry=symmetry, period_ns=600)


class Version2Test(StepTest):
    version = 2

    def test_unknown_terms(self):
        self.forged([], [FALSE], len(RULES), why="a rule must be")
        self.forged([], [FALSE], "window", len(COPIES), "AS", why="a message must be")
        self.replay([(2, [[FALSE]], [])], "mark must be")

    def test_state_of_copies(self):
        for fact in (IN_CYCLE, 1), (OFF_CYCLE, 1):
            known = [(fact[0], "x", fact[1])]
            self.needs_all(known, (fact[0], "X", fact[1]), "state", period_ns=300)
            self.forged(known, (fact[0], "y", fact[1]), "state", period_ns=300)
        self.needs_all([(APART, "X", "y")], (APART, "x", "y"), "state", period_ns=200)
        self.sound([], (MEET, "x", "X"), "state", period_ns=200)
        for fact in (USED, "AS"), (FROM, "AS", 1), (PRECEDES, "y", "ST"):
            self.forged([(fact[0], "x", *fact[1:])], (fact[0], "X", *fact[1:]), "state")
        self.forged([], (PRECEDES, "x", "X", "ST"), "state")

    def test_state_of_planes_and_routes(self):
        planes = {"S": {"plane": "a"}, "T": {"plane": "a"}, "U": {"plane": "b"}}
        planes["x"] = {"planes": ["a", "b"]}
        for off, on, link in ("x", "X", "AU"), ("x", "X", "UC"), ("X", "x", "ST"):
            self.sound([], (UNUSED, off, link), "state", **planes)
            self.forged([], (UNUSED, on, link), "state", **planes)
        self.forged([], (UNUSED, "y", "SU"), "state", **planes)
        route = {"route": [list(link) for link in ("AS", "ST", "TC", "AU", "UC")]}
        for name in "xX":
            self.sound([], (UNUSED, name, "UT"), "state", x=route)
            for fact in USED, UNUSED:
                self.forged([], (fact, name, "AU"), "state", x=route)

    def test_state_of_pinned_copies(self):
        self.tight([], (FROM, "X", "AU", 7), "state", original=pinning("x", AU1=7))
        self.forged([], (USED, "x", "AU"), "state", original=pinning("x", AU1=7))
        self.forged([], [FALSE], "state", original=pinning("x", AT2=7))
        self.sound([], (IN_CYCLE, "X", 1), "state", original=pinning("x", 1), period_ns=200)

    def test_cut_through(self):
        """T has a frame's head after 4 ns, or 8 over the slow cable, and its end after 10 or 20."""
        early = [*used("ST"), (FROM, "x", "ST", 20), (UNUSED, "x", "UT")]
        late = [*used("TC"), (UNTIL, "x", "TC", 50), (UNUSED, "x", "TU")]
        for head, slow, lag in (4, [], 7), (4, ["TC"], 7), (4, ["ST"], 13), (11, [], 13):
            cut = {"T": {"cut_through_bytes": head}, "slow": slow} | LAG_13
            self.tight(early, (FROM, "x", "TC", 20 + lag), "forward", "x", "ST", "TC", **cut)
            self.tight(early, (FROM, "x", "TC", 20 + lag), "parent", "x", "TC", **cut)
            self.tight(late, (UNTIL, "x", "ST", 50 - lag), "child", "x", "ST", **cut)
        path = used("BS", "y") + used("ST", "y") + used("TC", "y")
        cut = {"T": {"cut_through_bytes": 4}, "slow": ["ST"]}
        loop = ("loop", ["y", "BS", "y", "ST", "y", "TC"])
        for rule, time in (loop, 30), (("transit", "y", "ST"), 28):
            self.sound(path, [FALSE], *rule, y={"max_latency_ns": time - 1}, **cut)
            self.forged(path, [FALSE], *rule, y={"max_latency_ns": time}, **cut)

    def test_separate(self):
        for k, j in ("AS", "AS"), ("ST", "UT"), ("AS", "SU"), ("SU", "AS"), ("ST", "SU"):
            self.needs_all(used(k) + used(j, "X"), [FALSE], "separate", "x", k, "X", j)
        for k, j in ("AS", "AU"), ("TC", "UC"):
            self.forged(used(k) + used(j, "X"), [FALSE], "separate", "x", k, "X", j)
        self.forged(used("ST", "xy"), [FALSE], "separate", "x", "ST", "y", "ST")

    def test_skew(self):
        facts, rule = [*used("TC"), (FROM, "x", "TC", 40)], ("skew", "x", "TC", "X", "UC")
        limit = {"x": {"max_skew_ns": 5}, "link_delay_ns": 1}
        for slow, time in ([], 35), (["TC"], 45), (["UC"], 25):
            self.tight(facts, (FROM, "X", "UC", time), *rule, slow=slow, **limit)
        self.needs_all([*facts, *used("UC", "X"), (UNTIL, "X", "UC", 34)], [FALSE], *rule, **limit)
        self.forged(facts, (FROM, "X", "UC", 1), *rule)
        for name, link in ("y", "UC"), ("X", "AU"):
            self.forged(facts, (FROM, name, link, 1), *rule[:3], name, link, **limit)
        inner = [*used("ST"), (FROM, "x", "ST", 40)]
        self.forged(inner, (FROM, "X", "UT", 1), "skew", "x", "ST", "X", "UT", **limit)

    def test_together(self):
        facts, rule = [*used("TC", "z"), (FROM, "z", "TC", 40)], ("together", "z", "TC", "TD")
        node = {"T": {"send_together": True}}
        self.tight(facts, (FROM, "z", "TD", 40), *rule, slow=["TC"], **node)
        self.needs_all([*facts, *used("TD", "z"), (UNTIL, "z", "TD", 39)], [FALSE], *rule, **node)
        self.forged(facts, (FROM, "z", "TD", 1), *rule, S={"send_together": True})
        self.forged(facts, (FROM, "z", "ST", 1), *rule[:3], "ST", **node)

    def test_queue(self):
        facts = [*used("AS"), *used("ST", "xy"), (PRECEDES, "x", "y", "ST"), (FROM, "x", "AS", 20)]
        rule, node = ("queue", "x", "AS", "y", "BS", "ST"), {"in_order": True}
        for settings, time in (
            ({"S": node}, 21),
            ({"S": node, "precision_ns": 3}, 23),
            ({"S": node, "slow": ["AS"]}, 31),
            ({"S": node | {"cut_through_bytes": 4}, "slow": ["BS"]}, 17),
        ):
            self.tight(facts, (FROM, "y", "BS", time), *rule, **settings)
        whole = [*facts, *used("BS", "y"), (UNTIL, "y", "BS", 20), (MEET, "x", "y")]
        self.needs_all(whole, [FALSE], *rule, S=node, period_ns=200)
        self.forged(facts, (FROM, "y", "BS", 1), *rule, T=node)
        self.forged(facts, (FROM, "y", "UT", 1), *rule[:4], "UT", "ST", S=node)
        elsewhere = [*facts, *used("AU"), (FROM, "x", "AU", 20)]
        self.forged(elsewhere, (FROM, "y", "BS", 1), "queue", "x", "AU", *rule[3:], S=node)

    def test_loop_of_skew(self):
        """y goes between the copies of x, over UC and TC."""
        facts = [*used("UC", "Xy"), *used("UT", "y"), *used("TC", "xy")]
        facts += [(PRECEDES, "X", "y", "UC"), (PRECEDES, "y", "x", "TC")]
        loop = ("loop", ["X", "UC", "y", "UC", "y", "UT", "y", "TC", "x", "TC"])
        node = {"U": {"send_together": True}}
        self.needs_all(facts, [FALSE], *loop, x={"max_skew_ns": 29}, **node)
        self.forged(facts, [FALSE], *loop, x={"max_skew_ns": 30}, **node)
        self.forged(facts, [FALSE], *loop, x={"max_skew_ns": 0})
        self.forged(facts, [FALSE], *loop, **node)

    def test_loop_of_queues(self):
        """z follows y on BS, and so cannot leave S first."""
        facts = [*used("BS", "yz"), *used("ST", "yz")]
        facts += [(PRECEDES, "y", "z", "BS"), (PRECEDES, "z", "y", "ST")]
        loop, node = ("loop", ["y", "BS", "z", "BS"]), {"in_order": True}
        self.needs_all(facts, [FALSE], *loop, S=node)
        self.forged(facts, [FALSE], *loop, T=node)
        # From y to z on BS, the link's tie is 10 and the queue's is the margin. The larger counts.
        facts = [*used("BS", "yz"), *used("ST", "yz"), *used("TC", "yz")]
        facts += [
            (PRECEDES, "y", "z", "BS"),
            (PRECEDES, "y", "z", "ST"),
            (PRECEDES, "z", "y", "TC"),
        ]
        loop = ("loop", ["y", "BS", "z", "BS", "z", "ST", "z", "TC", "y", "TC"])
        for precision, time in (0, 50), (11, 73):
            queue = {"S": node, "precision_ns": precision}
            self.sound(facts, [FALSE], *loop, y={"max_latency_ns": time - 1}, **queue)
            self.forged(facts, [FALSE], *loop, y={"max_latency_ns": time}, **queue)

    def test_grid(self):
        facts, rounded = [(FROM, "x", "AS", 1)], (FROM, "x", "AS", 10)
        fits = {"sync_window_ns": 10, "precision_ns": 10, "link_delay_ns": 10, "tick_ns": 5}
        fits |= {"S": {"in_order": True}, "x": {"max_skew_ns": 10, "deadline_ns": 99}}
        self.tight(facts, rounded, "state", grid=10, original=pinning("y", TC=30, SA=1), **fits)
        for misfit in (
            {"tick_ns": 4},
            {"integration_cycle_ns": 25},
            {"sync_window_ns": 5},
            {"precision_ns": 5},
            {"link_delay_ns": 5},
            {"U": {"delay_ns": 5}},
            {"U": {"in_order": True}},
            {"U": {"cut_through_bytes": 5}},
            {"z": {"wire_bytes": 15}},
            {"z": {"max_latency_ns": 55}},
            {"x": {"max_skew_ns": 5}},
            {"original": pinning("z", TC=35)},
        ):
            self.forged(facts, rounded, "state", why="grid_ns does not fit", grid=10, **misfit)
        for settings, time in ({"grid": 10}, 30), ({"grid": 5, "tick_ns": 5}, 40):
            release = {"x": {"release_ns": 39}} | settings
            self.tight([], (FROM, "x", "AS", time), "window", "x", "AS", **release)

    def test_the_mean_load_rounds_up_to_the_weights(self):
        for judge, end in (self.sound, 19), (self.forged, 20):
            facts = [*used("TC", "xyz"), *until("TC", end - 10, "xyz")]
            group = (MEAN, end + 1, 1, 0, ["x", 10, "y", 10, "z", 10])
            judge(facts, [FALSE], "load", "TC", 0, end, [group], period_ns=200)

    def test_a_blend_of_residues(self):
        """Of the cycles 0, 1 and 2 in four, x is in one, y in at least one, and z in all three."""
        periods = {"x": {"period_ns": 400}, "y": {"period_ns": 200}}

        def load(judge, claim, modulus=4, mask=0b111, **why):
            facts = [*used("TC", "xyz"), *until("TC", claim - 11, "xyz"), (OFF_CYCLE, "x", 3)]
            group = (BLEND, claim, modulus, mask, ["x", 9, "y", 10, "z", 10])
            judge(facts, [FALSE], "load", "TC", 0, claim - 1, [group], **periods, **why)

        load(self.needs_all, 17)
        load(self.forged, 18)
        load(self.forged, 17, mask=0b101)
        for mask in 0, 16:
            load(self.forged, 17, mask=mask, why="a residue must be")
        load(self.forged, 17, modulus=63, why="a modulus must be")

    def test_symmetry_of_higher_digits(self):
        lists = {"symmetry": [(2, ["x", "y"])], "period_ns": 400}
        self.sound([], (OFF_CYCLE, "x", 2), "symmetry", 0, 0, 2, **lists)
        self.forged([], (OFF_CYCLE, "x", 0), "symmetry", 0, 0, 4, **lists)
        third = ((OFF_CYCLE, "y", 3), "symmetry", 0, 1, 3)
        self.needs_all([(OFF_CYCLE, "x", 1)], *third, **lists)
        self.sound([], *third, x={"period_ns": 200}, **lists)
        self.forged([(OFF_CYCLE, "x", 1)], *third, y={"period_ns": 600}, **lists)

    def test_lemma(self):
        early, late = [*used("AS"), (UNTIL, "x", "AS", 4)], (FROM, "x", "AS", 5)
        case = (0, early[1:], [([FALSE], "window", "x", "AS")])
        lemma, window = (1, early, [case, ([FALSE], "case", 0)]), {"sync_window_ns": 5}
        other = (0, [[FALSE]], [])
        self.tight([], late, "case", 0, earlier=[lemma], **window)
        self.tight([], late, "case", 1, earlier=[other, lemma], **window)
        self.forged([], late, "case", 1, earlier=[lemma], why="no such case", **window)
        # Neither the lemma's facts nor its own case, which rests on them, outlive it.
        self.forged([], (USED, "x", "AS"), "state", earlier=[lemma], **window)
        self.forged(early[1:], [FALSE], "case", 0, earlier=[lemma], **window)
        self.replay([(1, early, [case])], "the case ends without a contradiction", **window)
        self.replay([lemma, (1, early, [([FALSE], "case", 0)])], "no such case", **window)
        self.replay([(1, early, [lemma])], "mark must be", **window)


if __name__ == "__main__":
    unittest.main()
