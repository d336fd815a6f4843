"""A JSON problem file, with defaults applied, and the links that each message may take.

Each copy is a message of its own."""

import heapq
import json
import math
from collections import defaultdict
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache

UNMODELLED = ("cut_through_bytes", "send_together", "in_order")


def nanoseconds(item, key, default=0):
    for unit, scale in (("ns", 1), ("us", 10**3), ("ms", 10**6)):
        if f"{key}_{unit}" in item:
            return int(item[f"{key}_{unit}"] * scale)
    return default


def wire_bytes(message):
    if "payload_bytes" in message:
        return max(46, int(message["payload_bytes"])) + 38
    if "frame_bytes" in message:
        return max(64, int(message["frame_bytes"])) + 20
    return int(message["wire_bytes"])


@dataclass(eq=False)
class Message:
    name: str
    source: str
    destinations: list
    size: int
    period: int  # in cycles
    release: int
    deadline: int
    latency: int | None
    route: list | None  # a link is a pair of names
    skew: int | None = None
    plane: str | None = None
    copy: int = 0
    copies: tuple = ()  # all of them, this one too


def cheapest(starts, steps):
    """Dijkstra's distances, and each node's predecessor. `steps` yields (neighbour, cost)."""
    distance, previous = {}, {}
    heap = sorted((cost, node, "") for node, cost in starts.items())
    while heap:
        cost, node, before = heapq.heappop(heap)
        if node not in distance:
            distance[node], previous[node] = cost, before
            for neighbour, step in steps(node):
                heapq.heappush(heap, (cost + step, neighbour, node))
    return distance, previous


class Network:
    def __init__(self, path):
        top = json.loads(path.read_bytes(), parse_float=Decimal)
        periods = [nanoseconds(message, "period") for message in top["messages"]]
        self.cycle = nanoseconds(top, "integration_cycle") or math.gcd(*periods)
        self.sync_window = nanoseconds(top, "sync_window")
        self.tick = nanoseconds(top, "tick", 1)
        self.switch_lag = {
            node["name"]: nanoseconds(node, "delay", nanoseconds(top, "switch_delay"))
            + nanoseconds(top, "precision")
            for node in top["nodes"]
            if node["type"] == "switch"
        }
        self.speed, self.delay, self.neighbours = {}, {}, defaultdict(list)
        for item in top["links"]:
            ends = (item["from"], item["to"])
            for link in (ends, ends[::-1]) if item.get("bidirectional", True) else (ends,):
                self.speed[link] = int(item["speed_mbps"])
                self.delay[link] = nanoseconds(item, "delay")
                self.neighbours[link[0]].append(link[1])
        self.plane = {node["name"]: node.get("plane") for node in top["nodes"]}
        self.messages = [
            copy for each in map(self.read_copies, top["messages"], periods) for copy in each
        ]
        self.is_modelled = not any(
            node.get(key) for node in top["nodes"] for key in UNMODELLED
        ) and not any(m.route and len(m.copies) > 1 for m in self.messages)
        self.reachable = cache(self.reachable)
        self.path_links = cache(self.path_links)

    def read_message(self, item, period):
        return Message(
            item["name"],
            item["source"],
            item["destinations"],
            wire_bytes(item),
            period // self.cycle,
            nanoseconds(item, "release"),
            nanoseconds(item, "deadline", period),
            nanoseconds(item, "max_latency", None),
            [tuple(link) for link in item["route"]] if "route" in item else None,
        )

    def read_copies(self, item, period):
        message, skew = self.read_message(item, period), nanoseconds(item, "max_skew", None)
        planes = enumerate(item.get("planes") or [None] * item.get("copies", 1))
        copies = tuple(replace(message, skew=skew, plane=plane, copy=i) for i, plane in planes)
        for copy in copies:
            copy.copies = copies
        return copies

    def duration(self, message, link):
        return -(-message.size * 8000 // self.speed[link])

    def flight(self, message, link):
        """From a hop's offset to its arrival."""
        return self.duration(message, link) + self.delay[link]

    def lag(self, message, link):
        """From a hop's offset to that of the next."""
        return self.flight(message, link) + self.switch_lag.get(link[1], 0)

    def cycles(self, message):
        return range(message.release // self.cycle, -(-message.deadline // self.cycle))

    def is_open(self, node, plane):
        return node in self.switch_lag and plane in (None, self.plane[node])

    def reachable(self, start, without, plane):
        """From the start, through switches of the plane, without one node or link."""
        seen, stack = {start}, [start]
        while stack:
            node = stack.pop()
            for to in self.neighbours[node]:
                if to not in seen and without not in (to, (node, to)):
                    seen.add(to)
                    if self.is_open(to, plane):
                        stack.append(to)
        return seen

    def path_links(self, source, destination, plane):
        """The links that a path may take, and those that it must."""
        possible = {
            (a, b)
            for a, b in self.speed
            if (a == source or self.is_open(a, plane))
            and (b == destination or self.is_open(b, plane))
            and a in self.reachable(source, b, plane)
            and (b == destination or destination in self.reachable(b, a, plane))
        }
        sure = {link for link in possible if destination not in self.reachable(source, link, plane)}
        return possible, sure

    def choices(self, message):
        """Maps each link that its route may take to whether it must."""
        if message.route:
            return dict.fromkeys(message.route, True)
        paths = [self.path_links(message.source, to, message.plane) for to in message.destinations]
        possible, sure = (set().union(*sets) for sets in zip(*paths, strict=True))
        return {link: link in sure for link in sorted(possible)}

    def write_schedule(self, path, placements):
        """`placements` maps each message to its cycle and its offsets by link."""
        entries = {}
        for message, (cycle, offsets) in placements.items():
            entry = entries.setdefault(
                message.name, {"name": message.name, "cycle": cycle, "hops": []}
            )
            entry["hops"] += [
                {"from": a, "to": b, "offset_ns": t, "copy": message.copy}
                for (a, b), t in offsets.items()
            ]
        head = {
            "format": "ttgap-schedule",
            "version": 2,
            "integration_cycle_ns": self.cycle,
        }
        path.write_text(json.dumps(head | {"messages": list(entries.values())}))

    def makespan(self, placements):
        return max(
            offset + self.duration(message, link)
            for message, (_, offsets) in placements.items()
            for link, offset in offsets.items()
        )
