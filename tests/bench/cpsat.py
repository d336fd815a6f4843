"""The problem as a CP-SAT model, written to win.

Each hop has one start, and an optional interval for each cycle that its message may take. Each
link has a no-overlap and redundant load constraints in each cycle. Times are divided by their
gcd, domains are cut by heads and tails, sure hops are constants, the symmetry of cycles is
broken, and a greedy schedule gives the horizon and a complete hint.
"""

import math
from collections import defaultdict
from dataclasses import dataclass

from network import cheapest
from ortools.sat.python import cp_model
from programs import Outcome

THRESHOLDS = 3  # of heads, and of tails, in a lane's load constraints
MAX_THRESHOLD_FRAMES = 100  # in a longer lane, further ones add size and little strength
MAX_PROBED_VARIABLES = 4000  # on more, probing alone outlasts a limit of seconds


@dataclass
class Hop:
    """Its times are in the model's unit. A literal is a variable, or True."""

    duration: int
    head: int
    tail: int
    start: cp_model.IntVar
    used: object


def time_unit(network, choices):
    """Pushed left, every offset is a sum of these times, rounded up to the tick."""
    times = [network.sync_window]
    for message, links in choices.items():
        times += [message.release % network.cycle, message.latency or 0, message.skew or 0]
        for link in links:
            times += [
                time(message, link) for time in (network.duration, network.flight, network.lag)
            ]
    unit = math.gcd(*times)
    return unit if unit % network.tick == 0 else math.gcd(unit, network.tick)


class Model:
    def __init__(self, network, choices, hint):
        """`choices` maps each message to its links, and those to whether they are sure."""
        self.network, self.hint, self.model = network, hint, cp_model.CpModel()
        self.unit = time_unit(network, choices)
        self.horizon = (network.makespan(hint) if hint else network.cycle) // self.unit
        self.makespan = self.integer(0, self.horizon, self.horizon)
        self.floor = 0  # of the makespan
        self.hops, self.cycles = {}, {}
        self.frames = defaultdict(list)  # by link
        for message, links in choices.items():
            self.add_message(message, links)
        for message in choices:
            for other in message.copies[: message.copy]:
                self.tie_copies(message, other)
        for frames in self.frames.values():
            self.add_link(frames)
        self.break_symmetry()
        self.model.minimize(self.makespan)

    def integer(self, low, high, hinted):
        variable = self.model.new_int_var(low, high, "")
        if self.hint:
            self.model.add_hint(variable, hinted)
        return variable

    def literal(self, hinted):
        return self.integer(0, 1, int(hinted))

    def require(self, constraint, *conditions):
        self.model.add(constraint).only_enforce_if([c for c in conditions if c is not True])

    def heads_and_tails(self, message, links):
        network, forward, backward = self.network, defaultdict(list), defaultdict(list)
        for a, b in links:
            forward[a].append((b, network.lag(message, (a, b))))
            last = b in message.destinations
            backward[b].append((a, (network.duration if last else network.lag)(message, (a, b))))
        first = network.sync_window
        if len(network.cycles(message)) == 1:
            first = max(first, message.release % network.cycle)
        ready, _ = cheapest({message.source: first}, forward.__getitem__)
        rest, _ = cheapest(dict.fromkeys(message.destinations, 0), backward.__getitem__)
        for a, b in links:
            if a not in ready or b not in rest:
                continue
            wait = network.delay[a, b] + network.switch_lag[b] if b in network.switch_lag else 0
            yield (a, b), ready[a] // self.unit, (wait + rest[b]) // self.unit

    def add_message(self, message, links):
        cycle, offsets = self.hint[message] if self.hint else (None, {})
        allowed = self.network.cycles(message)
        cycles = {c: len(allowed) == 1 or self.literal(c == cycle) for c in allowed}
        self.model.add_exactly_one(cycles.values())
        hops = {}
        for link, head, tail in self.heads_and_tails(message, links):
            duration = self.network.duration(message, link) // self.unit
            used = links[link] or self.literal(link in offsets)
            offset = offsets[link] // self.unit if link in offsets else None
            hop = hops[link] = self.add_hop(duration, head, tail, used, offset)
            self.add_window(message, link, hop, cycles)
            present = {
                c: self.both(used, chosen, link in offsets and c == cycle)
                for c, chosen in cycles.items()
            }
            if used is not True and len(cycles) > 1:
                self.model.add(sum(present.values()) == used)
            self.frames[link].append((message.period, hop, present))
        self.hops[message], self.cycles[message] = hops, cycles
        self.add_tree(message, hops)
        if message.latency is not None:
            self.add_latency(message, hops, offsets)

    def add_hop(self, duration, head, tail, used, hinted):
        step = max(1, self.network.tick // self.unit)
        first = -(-head // step)
        last = max(first, (self.horizon - tail - duration) // step)
        start = step * self.integer(first, last, first if hinted is None else hinted // step)
        self.require(start + duration + tail <= self.makespan, used)
        if used is True:
            self.floor = max(self.floor, head + duration + tail)
        else:
            self.require(start == first * step, ~used)
        return Hop(duration, head, tail, start, used)

    def both(self, used, chosen, hinted):
        """With the sum over the cycles, one implication is enough."""
        if used is True or chosen is True:
            return chosen if used is True else used
        present = self.literal(hinted)
        self.model.add_implication(present, chosen)
        return present

    def add_window(self, message, link, hop, cycles):
        network = self.network
        for cycle, chosen in cycles.items():
            release, deadline = (
                t - cycle * network.cycle for t in (message.release, message.deadline)
            )
            if link[0] == message.source and release > 0:
                self.require(hop.start >= release // self.unit, hop.used, chosen)
            last = (min(deadline, network.cycle) - network.flight(message, link)) // self.unit
            if link[1] in message.destinations and last + hop.duration < self.horizon:
                self.require(hop.start <= last, hop.used, chosen)

    def add_tree(self, message, hops):
        """Precedence also rules out loops."""
        into, out_of = defaultdict(dict), defaultdict(dict)
        for (a, b), hop in hops.items():
            into[b][a] = out_of[a][b] = hop
        for node in message.destinations:
            self.model.add_exactly_one(hop.used for hop in into[node].values())
        for node in sorted((into.keys() | out_of.keys()) & self.network.switch_lag.keys()):
            entered = sum(hop.used for hop in into[node].values())
            left = sum(hop.used for hop in out_of[node].values())
            self.model.add(entered <= 1)
            self.model.add(entered == left if len(message.destinations) == 1 else entered <= left)
            for to, child in out_of[node].items():
                parents = {a: hop for a, hop in into[node].items() if a != to}
                self.model.add(child.used <= sum(hop.used for hop in parents.values()))
                if to in into[node]:
                    self.model.add(child.used + into[node][to].used <= 1)
                for a, parent in parents.items():
                    lag = self.network.lag(message, (a, node)) // self.unit
                    self.require(child.start >= parent.start + lag, parent.used, child.used)

    def add_latency(self, message, hops, offsets):
        """`sent` is when the frame that reaches a node left the source."""
        firsts = [hop for (a, _), hop in hops.items() if a == message.source]
        if len(firsts) == 1:
            sent = defaultdict(lambda: firsts[0].start)
        else:
            hinted = {}
            for (a, b), offset in offsets.items():
                hinted[b] = hinted.get(a, offset // self.unit)
            nodes = sorted({node for link in hops for node in link} - {message.source})
            sent = {node: self.integer(0, self.horizon, hinted.get(node, 0)) for node in nodes}
            for (a, b), hop in hops.items():
                self.require(sent[b] == sent.get(a, hop.start), hop.used)
        for link, hop in hops.items():
            if link[1] in message.destinations:
                slack = (message.latency - self.network.flight(message, link)) // self.unit
                self.require(hop.start - sent[link[1]] <= slack, hop.used)

    def tie_copies(self, message, other):
        """They take one cycle, share no switch or link, and arrive within the skew limit."""
        network, ours, theirs = self.network, self.hops[message], self.hops[other]
        for cycle, chosen in self.cycles[message].items():
            if chosen is not True:
                self.model.add(chosen == self.cycles[other][cycle])
        for link, hop in ours.items():
            for rival_link, rival in theirs.items():
                if link[1] != rival_link[1]:
                    continue
                if link == rival_link or link[1] in network.switch_lag:
                    self.model.add(hop.used + rival.used <= 1)
                elif message.skew is not None:
                    lead = network.flight(message, link) - network.flight(other, rival_link)
                    apart = hop.start - rival.start + lead // self.unit
                    for side in (apart, -apart):
                        self.require(side <= message.skew // self.unit, hop.used, rival.used)

    def add_link(self, frames):
        model, span = self.model, math.lcm(*(period for period, _, _ in frames))
        lanes = defaultdict(list)
        for period, hop, present in frames:
            for first, literal in present.items():
                interval = model.new_optional_fixed_size_interval_var(
                    hop.start, hop.duration, literal, ""
                )
                for cycle in range(first, span, period):
                    lanes[cycle].append((hop, literal, interval))
        # With this in every no-overlap, the solver's own reasoning reaches the makespan.
        tail = min(self.floor, *(hop.tail for _, hop, _ in frames))
        gap = model.new_fixed_size_interval_var(self.makespan - tail, self.horizon + 1, "")
        for lane in lanes.values():
            model.add_no_overlap([gap, *(interval for _, _, interval in lane)])
            self.add_loads([(hop, literal) for hop, literal, _ in lane])

    def add_loads(self, lane):
        """The frames with at least some head and tail fit between the two. There may be none, so
        the idle time counts only as far as the makespan is known to reach."""
        count = THRESHOLDS if len(lane) <= MAX_THRESHOLD_FRAMES else 1
        for head in sorted({hop.head for hop, _ in lane})[:count]:
            for tail in sorted({hop.tail for hop, _ in lane})[:count]:
                inside = [
                    (hop, used) for hop, used in lane if hop.head >= head and hop.tail >= tail
                ]
                load = cp_model.LinearExpr.weighted_sum(
                    [used for _, used in inside], [hop.duration for hop, _ in inside]
                )
                self.model.add(load + min(head + tail, self.floor) <= self.makespan)

    def break_symmetry(self):
        """All cycles can be shifted together by a multiple of the periods that have windows, which
        puts messages of coprime periods in any cycles that one likes."""
        network = self.network
        taken = math.lcm(
            *(
                m.period
                for m in network.messages
                if m.release or m.deadline < m.period * network.cycle
            )
        )
        for message in sorted(network.messages, key=lambda m: -m.size * len(self.hops[m])):
            if message.period > 1 and math.gcd(taken, message.period) == 1:
                taken *= message.period
                self.require(self.cycles[message][self.hint[message][0] if self.hint else 0] == 1)

    def placements(self, solver):
        return {
            message: (
                next(
                    c for c, chosen in self.cycles[message].items() if solver.boolean_value(chosen)
                ),
                {
                    link: solver.value(hop.start) * self.unit
                    for link, hop in hops.items()
                    if solver.boolean_value(hop.used)
                },
            )
            for message, hops in self.hops.items()
        }


class Progress(cp_model.CpSolverSolutionCallback):
    def __init__(self, unit):
        super().__init__()
        self.unit, self.found = unit, []

    def on_solution_callback(self):
        self.found.append((self.wall_time, round(self.objective_value) * self.unit))


def tune(parameters, model, cores):
    """On two workers CP-SAT has one complete search, whose LP makes small proofs tens of times
    slower. So it gets one without LP for proofs, one with it for bounds, and a third worker for
    its neighbourhoods, all on the same cores. Eight workers have those anyway."""
    parameters.num_workers = max(3, cores)
    if cores < 8:
        parameters.subsolvers.extend(["no_lp", "default_lp"])
        parameters.num_full_subsolvers = 2
    if len(model.proto.variables) > MAX_PROBED_VARIABLES:
        parameters.cp_model_probing_level = 0
        parameters.symmetry_level = 0


def solve(network, choices, hint, limit, cores):
    """The outcome for these choices, and its placements. Building the model is not timed."""
    model = Model(network, choices, hint)
    solver, progress = cp_model.CpSolver(), Progress(model.unit)
    solver.parameters.max_time_in_seconds = limit
    tune(solver.parameters, model.model, cores)
    status = solver.solve(model.model, progress)
    if status == cp_model.MODEL_INVALID or (hint and status == cp_model.INFEASIBLE):
        raise RuntimeError(f"the CP-SAT model is wrong: {model.model.validate()}")
    placements = model.placements(solver) if progress.found else hint
    return Outcome(
        solver.wall_time,
        network.makespan(placements) if placements else None,
        None if status == cp_model.INFEASIBLE else round(solver.best_objective_bound) * model.unit,
        status in (cp_model.OPTIMAL, cp_model.INFEASIBLE),
        tuple(progress.found),
    ), placements
