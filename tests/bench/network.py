"""A JSON problem file, with defaults applied, and the links that each message may take."""

import heapq
import json
import math
from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal
from functools import cache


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
        self.messages = list(map(self.read_message, top["messages"], periods))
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

    def reachable(self, start, without):
        """From the start, through switches, without one node or link."""
        seen, stack = {start}, [start]
        while stack:
            node = stack.pop()
            for to in self.neighbours[node]:
                if to not in seen and without not in (to, (node, to)):
                    seen.add(to)
                    if to in self.switch_lag:
                        stack.append(to)
        return seen

    def path_links(self, source, destination):
        """The links that a path may take, and those that it must."""
        possible = {
            (a, b)
            for a, b in self.speed
            if (a == source or a in self.switch_lag)
            and (b == destination or b in self.switch_lag)
            and a in self.reachable(source, b)
            and (b == destination or destination in self.reachable(b, a))
        }
        sure = {link for link in possible if destination not in self.reachable(source, link)}
        return possible, sure

    def choices(self, message):
        """Maps each link that its route may take to whether it must."""
        if message.route:
            return dict.fromkeys(message.route, True)
        paths = [self.path_links(message.source, to) for to in message.destinations]
        possible, sure = (set().union(*sets) for sets in zip(*paths, strict=True))
        return {link: link in sure for link in sorted(possible)}

    def write_schedule(self, path, placements):
        """`placements` maps each message to its cycle and its offsets by link."""
        messages = [
            {
                "name": message.name,
                "cycle": cycle,
                "hops": [{"from": a, "to": b, "offset_ns": t} for (a, b), t in offsets.items()],
            }
            for message, (cycle, offsets) in placements.items()
        ]
        head = {
            "format": "ttgap-schedule",
            "version": 1,
            "integration_cycle_ns": self.cycle,
        }
        path.write_text(json.dumps(head | {"messages": messages}))

    def makespan(self, placements):
        return max(
            offset + self.duration(message, link)
            for message, (_, offsets) in placements.items()
            for link, offset in offsets.items()
        )
