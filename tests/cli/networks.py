"""Problems of version 2 with valid schedules, made without the solver."""

import math
import random

from replaying import directed_links, wire_time

CYCLE = 1_000_000
CLUSTER = 4 * CYCLE


def two_planes(seed, count=8, tick=1, precision=0, sync=0, cut_through=None):
    """On each of the planes A and B, E0 to E2 hang on switch 1, and E3 to E5 on switch 2. Every
    message has a copy on each plane, and the frames keep first-in, first-out order."""
    rng = random.Random(seed)
    problem = {
        "format": "ttgap-problem",
        "version": 2,
        "integration_cycle_ns": CYCLE,
        "switch_delay_ns": 2400,
        "tick_ns": tick,
        "precision_ns": precision,
        "sync_window_ns": sync,
        "nodes": [{"name": f"E{e}", "type": "endpoint"} for e in range(6)],
        "links": [],
        "messages": [],
    }
    for plane in "AB":
        switch = {"type": "switch", "plane": plane, "in_order": True}
        switch |= {"cut_through_bytes": cut_through} if cut_through else {}
        problem["nodes"] += [switch | {"name": f"{plane}{s}"} for s in (1, 2)]
        cables = [(f"E{e}", f"{plane}{1 + e // 3}", 100) for e in range(6)]
        for a, b, speed in [*cables, (f"{plane}1", f"{plane}2", 1000)]:
            ends = {"from": a, "to": b, "from_port": f"to{b}", "to_port": f"to{a}"}
            problem["links"].append(ends | {"speed_mbps": speed, "delay_ns": rng.randrange(200)})
    for m in range(count):
        source, *destinations = (f"E{e}" for e in rng.sample(range(6), rng.randint(2, 4)))
        problem["messages"].append(
            {
                "name": f"m{m}",
                "source": source,
                "destinations": destinations,
                "period_ns": CYCLE * rng.choice([1, 2, 4]),
                "wire_bytes": rng.randint(84, 400),
                "planes": ["A", "B"],
                "vl_id": 100 + m,
            }
        )
    return problem, place(problem, rng)


def tree(message, plane):
    """Its links on that plane, each after the one that it continues."""

    def switch(endpoint):
        return f"{plane}{1 + int(endpoint[1:]) // 3}"

    first = switch(message["source"])
    pairs = [(message["source"], first)]
    for destination in message["destinations"]:
        pairs += [(first, switch(destination)), (switch(destination), destination)]
    return [pair for pair in dict.fromkeys(pairs) if pair[0] != pair[1]]


def place(problem, rng):
    """Each frame goes behind all earlier ones on its links, now and then after a short pause. It is
    held at its source until it is also the last to be ready in each switch."""
    links, tick, precision = directed_links(problem), problem["tick_ns"], problem["precision_ns"]
    header = problem["nodes"][-1].get("cut_through_bytes", math.inf)
    free = dict.fromkeys(links, problem["sync_window_ns"])
    last_ready, entries = {}, []

    def attempt(message, plane, start):
        size, offsets, ready, entering = message["wire_bytes"], {}, {}, {}
        for pair in tree(message, plane):
            earliest = start
            if parent := entering.get(pair[0]):
                arrival = offsets[parent] + links[parent]["delay_ns"]
                ready[pair] = arrival + wire_time(links[parent], min(size, header))
                last_bit = arrival + wire_time(links[parent], size) - wire_time(links[pair], size)
                earliest = max(ready[pair], last_bit) + problem["switch_delay_ns"] + precision
            pause = rng.choice([0, 0, 300, 9000])
            offsets[pair] = -(-max(earliest, free[pair] + pause) // tick) * tick
            entering[pair[1]] = pair
        return offsets, ready

    for message in problem["messages"]:
        hops = []
        for copy, plane in enumerate(message["planes"]):
            for start in range(0, CYCLE, 4000):
                offsets, ready = attempt(message, plane, start)
                if all(at > last_ready.get(pair, -CYCLE) + precision for pair, at in ready.items()):
                    break
            last_ready |= ready
            for pair, offset in offsets.items():
                free[pair] = offset + wire_time(links[pair], message["wire_bytes"])
                hops.append({"from": pair[0], "to": pair[1], "offset_ns": offset, "copy": copy})
        cycle = rng.randrange(message["period_ns"] // CYCLE)
        entries.append({"name": message["name"], "cycle": cycle, "hops": hops})
    header = {"format": "ttgap-schedule", "version": 2, "integration_cycle_ns": CYCLE}
    return header | {"messages": entries}


def rc_message(name, source, destinations, **keys):
    ends = {"name": name, "source": source, "destinations": destinations}
    return ends | {"bag_ns": CYCLE, "wire_bytes": 500, "planes": ["A", "B"]} | keys
