"""A validator for files of version 1, and the test of it against the cases of `ttgap audit`.

Run it with pytest. To test a validator of your own, replace is_valid.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations
from typing import Any

import pytest
import ttgap

Item = dict[str, Any]
Link = tuple[str, str]


def in_ns(item: Any) -> Any:
    """The same document, with every time in nanoseconds."""
    if isinstance(item, list):
        return [in_ns(value) for value in item]
    if not isinstance(item, dict):
        return item
    converted = {}
    for key, value in item.items():
        if unit := {"_us": 1000, "_ms": 1_000_000}.get(key[-3:]):
            key, value = key[:-3] + "_ns", int(Fraction(str(value)) * unit)
        converted[key] = in_ns(value)
    return converted


def offsets_of(entry: Item) -> dict[Link, int]:
    return {(hop["from"], hop["to"]): hop["offset_ns"] for hop in entry.get("hops", [])}


class Network:
    def __init__(self, problem: Item, cycle: int) -> None:
        self.problem, self.cycle, self.links = problem, cycle, {}
        for link in problem["links"]:
            self.links[link["from"], link["to"]] = link
            if link.get("bidirectional", True):
                self.links[link["to"], link["from"]] = link
        self.switch_delays = {
            node["name"]: node.get("delay_ns", problem.get("switch_delay_ns", 0))
            for node in problem["nodes"]
            if node["type"] == "switch"
        }

    def duration(self, message: Item, link: Link) -> int:
        frame = message.get("frame_bytes", message.get("payload_bytes", 0) + 18)
        wire = message.get("wire_bytes", max(64, frame) + 20)
        return int(-(-wire * 8000 // self.links[link]["speed_mbps"]))

    def paths(self, message: Item, hops: dict[Link, int]) -> list[list[Link]] | None:
        """From the source to each destination; None unless the hops are just that tree."""
        into, paths = {link[1]: link for link in hops}, []
        for node in message["destinations"]:
            path: list[Link] = []
            while node != message["source"]:
                if (
                    node not in into
                    or into[node] in path
                    or (path and node not in self.switch_delays)
                ):
                    return None
                path.insert(0, into[node])
                node = into[node][0]
            paths.append(path)
        used = {link for path in paths for link in path}
        given = {(a, b) for a, b in message.get("route", used)}
        return paths if used == set(hops) == given and used <= set(self.links) else None

    def timing(self, message: Item, entry: Item, path: list[Link]) -> Iterator[bool]:
        hops, start = offsets_of(entry), entry["cycle"] * self.cycle
        earliest = max(self.problem.get("sync_window_ns", 0), message.get("release_ns", 0) - start)
        for link in path:
            arrival = (
                hops[link] + self.duration(message, link) + self.links[link].get("delay_ns", 0)
            )
            yield hops[link] >= earliest and arrival <= self.cycle
            yield hops[link] % self.problem.get("tick_ns", 1) == 0
            earliest = (
                arrival + self.switch_delays.get(link[1], 0) + self.problem.get("precision_ns", 0)
            )
        yield start + arrival <= message.get("deadline_ns", message["period_ns"])
        yield arrival - hops[path[0]] <= message.get("max_latency_ns", math.inf)

    def binds(self, message: Item, pins: dict[Link, int], link: Link) -> bool:
        """Whether a pinned hop still serves a switch or a destination."""
        if onward := [other for other in pins if other[0] == link[1]]:
            return any(self.binds(message, pins, other) for other in onward)
        return link[1] in self.switch_delays or link[1] in message["destinations"]


def rules(problem: Item, schedule: Item, original: Item) -> Iterator[bool]:
    """Whether each rule holds, in turn. Later ones rely on the earlier."""
    cycle = schedule["integration_cycle_ns"]
    yield cycle == (original | problem).get("integration_cycle_ns", cycle)
    network, frames = Network(problem, cycle), []
    messages = {message["name"]: message for message in problem["messages"]}
    pinned = {entry["name"]: entry for entry in original.get("messages", [])}
    yield sorted(messages) == sorted(entry["name"] for entry in schedule["messages"])
    for entry in schedule["messages"]:
        message, hops = messages[entry["name"]], offsets_of(entry)
        period, rest = divmod(message["period_ns"], cycle)
        yield rest == 0 and 0 <= entry["cycle"] < period
        yield entry.get("period_ns", period * cycle) == period * cycle
        paths = network.paths(message, hops)
        yield paths is not None and len(hops) == len(entry["hops"])
        for path in paths or []:
            yield from network.timing(message, entry, path)
        for link, hop in zip(hops, entry["hops"], strict=True):
            duration = network.duration(message, link)
            yield hop.get("duration_ns", duration) == duration
            frames.append((link, period, entry["cycle"], hops[link], hops[link] + duration))
        pins = offsets_of(pinned.get(entry["name"], {}))
        yield entry["cycle"] == pinned.get(entry["name"], entry)["cycle"]
        yield all(hops.get(k) == pins[k] for k in pins if network.binds(message, pins, k))
    for (k, p, c, start, end), (j, q, d, other_start, other_end) in combinations(frames, 2):
        yield k != j or (c - d) % math.gcd(p, q) != 0 or end <= other_start or other_end <= start
    makespan = max((frame[-1] for frame in frames), default=0)
    yield schedule.get("makespan_ns", makespan) == makespan
    yield schedule.get("gap_ns", cycle - makespan) == cycle - makespan


def is_valid(problem: Item, schedule: Item, original: Item | None) -> bool:
    return all(rules(in_ns(problem), in_ns(schedule), in_ns(original or {})))


@pytest.mark.parametrize("case", ttgap.mutate(), ids=lambda case: case.name)
def test_the_validator(case: ttgap.Case) -> None:
    assert is_valid(case.problem, case.schedule, case.original) == case.valid, case.description
