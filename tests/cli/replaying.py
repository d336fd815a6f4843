"""Reads exports back as their targets would, and replays them frame by frame.

Nothing here looks at a schedule but to learn what should happen, and, for gate lists, when the end
systems hand their frames over and where the switches forward them.
"""

import heapq
import math
import os
import re
import subprocess
import tempfile
from collections import defaultdict
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

FAKE_TC = "#!/bin/sh\nprintf '%s\\0' \"$@\" tc-ends-here\n"


def directed_links(problem):
    links = {}
    for link in problem["links"]:
        links[link["from"], link["to"]] = link
        if link.get("bidirectional", True):
            ports = {"from_port": link.get("to_port"), "to_port": link.get("from_port")}
            links[link["to"], link["from"]] = link | ports
    return links


def wire_time(link, size):
    return -(-size * 8000 // link["speed_mbps"])


def scheduled_sends(problem, schedule, horizon):
    """Each (time, message, from, to) before the horizon."""
    periods = {message["name"]: message["period_ns"] for message in problem["messages"]}
    return sorted(
        (start + hop["offset_ns"], entry["name"], hop["from"], hop["to"])
        for entry in schedule["messages"]
        for start in range(
            entry["cycle"] * schedule["integration_cycle_ns"], horizon, periods[entry["name"]]
        )
        for hop in entry["hops"]
    )


def read_yang(path):
    """For each interface, its list as (the TT gate is open, interval)."""
    lists = {}
    for interface in ElementTree.parse(path).getroot():
        table = interface.find("{*}bridge-port/{*}gate-parameter-table")
        entries = [
            (
                {"128": True, "127": False}[entry.findtext("{*}gate-states-value")],
                int(entry.findtext("{*}time-interval-value")),
            )
            for entry in table.find("{*}admin-control-list")
        ]
        seconds = Fraction(*(int(part.text) for part in table.find("{*}admin-cycle-time")))
        assert seconds * 10**9 == sum(interval for _, interval in entries)
        assert [part.text for part in table.find("{*}admin-base-time")] == ["0", "0"]
        lists[interface.findtext("{*}name")] = entries
    return lists


def read_taprio(path):
    """The same, by running the script with a tc that only prints its arguments."""
    with tempfile.TemporaryDirectory() as folder:
        tc = Path(folder, "tc")
        tc.write_text(FAKE_TC)
        tc.chmod(0o755)
        environment = {"PATH": folder + os.pathsep + os.environ["PATH"]}
        done = subprocess.run(
            ["sh", path], env=environment, cwd=folder, capture_output=True, check=True
        )
        assert not done.stderr
        assert os.listdir(folder) == ["tc"]
    lists = {}
    for command in done.stdout.decode().split("tc-ends-here\0")[:-1]:
        words = command.split("\0")
        assert words[words.index("base-time") + 1] == "0"
        lists[words[3]] = [
            ({"02": True, "01": False}[words[at + 2]], int(words[at + 3]))
            for at, word in enumerate(words)
            if word == "sched-entry"
        ]
    return lists


def first_opening(entries, time, duration):
    """The first instant from `time` at which a frame fits before the TT gate shuts."""
    at = time - time % sum(interval for _, interval in entries)
    opened = None
    for is_open, interval in entries * 3:
        opened = (at if opened is None else opened) if is_open else None
        at += interval
        if is_open and max(opened, time) + duration <= at:
            return max(opened, time)
    raise AssertionError("the frame fits no window")


def replay_gates(problem, schedule, lists, horizon):
    """The sends of first-in, first-out queues behind these gate lists, which are by link."""
    links = directed_links(problem)
    nodes = {node["name"]: node for node in problem["nodes"]}
    messages = {message["name"]: message for message in problem["messages"]}
    onward = defaultdict(list)
    for entry in schedule["messages"]:
        for hop in entry["hops"]:
            onward[entry["name"], hop["from"]].append(hop["to"])
    # A frame that is cut through to a faster link joins the queue before it can start.
    queued = [
        (*send, 0)
        for send in scheduled_sends(problem, schedule, horizon)
        if send[2] == messages[send[1]]["source"]
    ]
    free, sends = defaultdict(int), []
    while queued:
        time, name, sender, receiver, earliest = heapq.heappop(queued)
        link, size = links[sender, receiver], messages[name]["wire_bytes"]
        duration = wire_time(link, size)
        earliest = max(time, earliest, free[sender, receiver])
        start = first_opening(lists[sender, receiver], earliest, duration)
        free[sender, receiver] = start + duration
        sends.append((start, name, sender, receiver))
        delay = link.get("delay_ns", 0) + problem.get("switch_delay_ns", 0)
        ready = start + wire_time(link, min(size, nodes[receiver].get("cut_through_bytes", size)))
        for following in onward[name, receiver]:
            last_bit = start + duration - wire_time(links[receiver, following], size)
            heapq.heappush(queued, (ready + delay, name, receiver, following, last_bit + delay))
    return sorted(sends)


class Simulation:
    """network.ned and omnetpp.ini, with the behaviour of CoRE4INET's modules."""

    def __init__(self, folder):
        ini = (folder / "omnetpp.ini").read_text()
        ned = re.sub(r"//.*", "", (folder / "network.ned").read_text("utf-8"))
        self.tick = int(re.search(r"scheduler\.tick = (\d+)ns", ini)[1])
        self.periods = [int(ticks) for ticks in re.findall(r"cycle_ticks = (\d+)tick", ini)]
        self.modules, self.lists, self.wires = {}, {}, {}
        for node, body in re.findall(r"^module Node_(\w+) .*?\n\{(.*?)^\}", ned, re.M | re.S):
            for name, kind, text in re.findall(r"(\w+): (\w+) \{(.*)\}", body):
                settings = dict(re.findall(r'(\w+) = "?(.*?)"?;', text))
                self.modules[node, name] = settings | {"kind": kind}
            for port, key, names in re.findall(r'phy\[(\d+)\]\.\w+\.(\w+) = "(.*)"', body):
                self.lists[node, int(port), key] = re.findall(r"\w+", names)
        gate = r"node_(\w+)\.ethg(\d*)\$[io](?:\[(\d+)\])?"
        for found in re.findall(rf"{gate} .*? (\d+)Mbps; delay = (\d+)ns.*? {gate}", ned):
            sender, receiver = ((node, int(a or b or 0)) for node, a, b in (found[:3], found[5:]))
            assert sender not in self.wires
            self.wires[sender] = receiver, int(found[3]), int(found[4])

    def period(self, module):
        return self.periods[int(re.search(r"\d+", module["period"])[0])] * self.tick

    def time(self, module, parameter):
        return int(module[parameter].removesuffix("tick")) * self.tick

    def next_send(self, buffer, time):
        return time + (self.time(buffer, "sendWindowStart") - time) % self.period(buffer)

    def follow(self, node, name, size, time):
        """Yields (time, ct_id, from, to) for each hop of a frame that enters this buffer, and
        with `to` None for each delivery. Only a TT frame has times."""
        buffer = self.modules[node, name]
        if is_tt := buffer["kind"] == "TTDoubleBuffer":
            time = self.next_send(buffer, time)
        for gate in buffer["destination_gates"].split(", "):
            if gate.startswith("sink."):
                yield None, int(buffer["ct_id"]), node, None
                continue
            port = int(re.search(r"\d+", gate)[0])
            assert (name in self.lists[node, port, "tt_buffers"]) == is_tt
            (receiver, entry), speed, delay = self.wires[node, port]
            yield time, int(buffer["ct_id"]), node, receiver
            arrival = is_tt and time + Fraction((size - 12) * 8000, speed) + delay
            for incoming in self.lists[receiver, entry, "ct_incomings"]:
                behind = incoming.removesuffix("_in")
                if self.modules[receiver, behind]["ct_id"] != buffer["ct_id"]:
                    continue
                if is_tt:
                    self.check_arrival(self.modules[receiver, incoming], arrival)
                yield from self.follow(
                    receiver, behind, size, math.ceil(arrival) if is_tt else None
                )

    def check_arrival(self, incoming, arrival):
        start, end = (self.time(incoming, f"receive_window_{edge}") for edge in ("start", "end"))
        assert start <= arrival % self.period(incoming) <= end

    def frames(self, horizon):
        """All that `follow` yields for the TT frames before the horizon, and for one RC frame."""
        for (node, _), source in self.modules.items():
            if not source["kind"].endswith("SourceApp"):
                continue
            size = int(source["payload"].removesuffix("Byte")) + 38
            if source["kind"].startswith("RC"):
                yield from self.follow(node, source["buffers"], size, None)
                continue
            period = self.period(source)
            first = int(float(source["action_time"].removesuffix("ns")) // self.tick) * self.tick
            for time in range(first - period, horizon, period):
                if 0 <= self.next_send(self.modules[node, source["buffers"]], time) < horizon:
                    yield from self.follow(node, source["buffers"], size, time)
