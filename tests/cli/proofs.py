"""Reading, writing and forging certificates, from docs/certificate.md alone."""

import hashlib
import json
import struct

from support import CliTest

SCOPES = ["global", "fixed_routes", "fixed_routes_and_cycles"]


def pack(value):
    """MessagePack, always in its widest forms."""
    if value is None or isinstance(value, bool):
        return {None: b"\xc0", False: b"\xc2", True: b"\xc3"}[value]
    if isinstance(value, bytes):  # packed already
        return value
    if isinstance(value, int):
        return struct.pack(">Bq", 0xD3, value)
    if isinstance(value, float):
        return struct.pack(">Bd", 0xCB, value)
    if isinstance(value, str):
        return struct.pack(">BI", 0xDB, len(value.encode())) + value.encode()
    if isinstance(value, dict):
        pairs = (pack(key) + pack(item) for key, item in value.items())
        return struct.pack(">BI", 0xDF, len(value)) + b"".join(pairs)
    return struct.pack(">BI", 0xDD, len(value)) + b"".join(map(pack, value))


def unpack(stream):
    """The next value of a binary stream, of the types that ttgap writes."""
    tag = stream.read(1)[0]
    if tag < 0x80 or tag >= 0xE0:
        return tag if tag < 0x80 else tag - 256
    if tag in (0xC0, 0xC2, 0xC3):
        return None if tag == 0xC0 else tag == 0xC3
    if 0xCC <= tag <= 0xD3:
        return int.from_bytes(stream.read(1 << tag % 4), "big", signed=tag >= 0xD0)
    if tag < 0xC0:
        size = tag % (16 if tag < 0xA0 else 32)
    else:
        size = int.from_bytes(stream.read((1, 2, 4, 2, 4, 2, 4)[tag - 0xD9]), "big")
    if tag < 0x90 or tag >= 0xDE:
        return dict((unpack(stream), unpack(stream)) for _ in range(size))
    if tag < 0xA0 or tag >= 0xDC:
        return [unpack(stream) for _ in range(size)]
    return stream.read(size).decode()


def digest(*values):
    """A tuple is a run of values, and a list is sorted and has its length first."""

    def encode(value):
        if isinstance(value, int):
            return struct.pack(">q", value)
        if isinstance(value, str):
            return encode(len(value.encode())) + value.encode()
        if isinstance(value, list):
            return encode((len(value), *sorted(value)))
        return b"".join(map(encode, value))

    return hashlib.sha256(encode(values)).hexdigest()


def problem_digest(problem):
    """Of a problem in ns and wire bytes that states its cycle and has only two-way links."""
    nodes, links, messages = [], [], []
    for node in problem["nodes"]:
        is_switch = node["type"] == "switch"
        delay = node.get("delay_ns", problem.get("switch_delay_ns", 0))
        nodes.append((node["name"], is_switch, delay if is_switch else 0))
    for link in problem["links"]:
        wire = (link["speed_mbps"], link.get("delay_ns", 0))
        links += [(link["from"], link["to"], *wire), (link["to"], link["from"], *wire)]
    for m in problem["messages"]:
        head = (m["name"], m["source"], m["destinations"], m["period_ns"], m["wire_bytes"])
        window = (m.get("release_ns", 0), m.get("deadline_ns", m["period_ns"]))
        route = [tuple(link) for link in m.get("route", [])]
        messages.append((*head, *window, m.get("max_latency_ns", -1), route))
    settings = (problem.get("sync_window_ns", 0), problem.get("precision_ns", 0))
    settings = (problem["integration_cycle_ns"], *settings, problem.get("tick_ns", 1))
    return digest("ttgap-problem", *settings, nodes, links, messages, *version_2_values(problem))


def copies_of(message):
    return message.get("copies", len(message.get("planes", "1")))


def version_2_values(problem):
    """What follows in the digest of a problem that has a rule of version 2."""
    keys, nodes, messages = ("cut_through_bytes", "send_together", "in_order"), [], []
    for n in problem["nodes"]:
        plane = [n["plane"]] if "plane" in n else []
        nodes.append((n["name"], plane, *(n.get(key, 0) for key in keys)))
    for m in problem["messages"]:
        planes, skew = m.get("planes", []), m.get("max_skew_ns", -1) if copies_of(m) > 1 else -1
        messages.append((m["name"], copies_of(m), len(planes), *planes, skew))
    is_new = any(any(n[2:]) for n in nodes) or any(m[1:3] != (1, 0) for m in messages)
    return ("version-2", nodes, messages) if is_new else ()


def original_digest(original):
    copied = any(hop.get("copy") for m in original["messages"] for hop in m["hops"])
    entries = []
    for m in original["messages"]:
        hops = sorted((h.get("copy", 0), h["from"], h["to"], h["offset_ns"]) for h in m["hops"])
        hops = [(*hop, copy) if copied else tuple(hop) for copy, *hop in hops]
        entries.append((m["name"], m["cycle"], len(hops), *hops))
    name = "ttgap-schedule-2" if copied else "ttgap-schedule"
    return digest(name, original["integration_cycle_ns"], entries)


# Nodes are single letters, and a link is written as its two ends. A byte takes 1 ns.
#
#   A ---- U              x goes from A to C
#    \    / \             y from B to C
#     \  /   \            z from B to C and D
#   B - S --- T - C, D
CABLES = ["AS", "AU", "BS", "ST", "SU", "UT", "TC", "TD"]
ENDS = {"x": ("A", ["C"]), "y": ("B", ["C"]), "z": ("B", ["C", "D"])}


def triangle(link_delay_ns=0, period_ns=100, **changes):
    """The problem above. A change is a key of the top level, or a message's name with its keys."""
    messages = [
        {"name": name, "source": source, "destinations": destinations}
        | {"period_ns": period_ns, "wire_bytes": 10}
        | changes.pop(name, {})
        for name, (source, destinations) in ENDS.items()
    ]
    wire = {"speed_mbps": 8000, "delay_ns": link_delay_ns}
    return {
        "format": "ttgap-problem",
        "version": 1,
        "integration_cycle_ns": 100,
        "nodes": [{"name": n, "type": "switch" if n in "STU" else "endpoint"} for n in "ABCDSTU"],
        "links": [{"from": a, "to": b} | wire for a, b in CABLES],
        "messages": messages,
    } | changes


def twofold(link_delay_ns=0, slow=(), **changes):
    """triangle() in version 2, with a cable from U to C, and two copies of x unless that is
    changed. A change may also be a node's name with its keys. The `slow` cables take twice as long.
    """
    nodes = [node | changes.pop(node["name"], {}) for node in triangle()["nodes"]]
    changes["x"] = {"copies": 2} | changes.get("x", {})
    links = [
        {"from": a, "to": b, "delay_ns": link_delay_ns, "speed_mbps": 8000 >> (a + b in slow)}
        for a, b in [*CABLES, "UC"]
    ]
    return triangle(**({"version": 2, "nodes": nodes, "links": links} | changes))


def pinning(name, cycle=0, **offsets):
    """An original for triangle() that pins one message, with an offset for each link named.
    A digit after a link is a copy."""
    hops = [
        {"from": a, "to": b, "offset_ns": offset} | ({"copy": int(*copy)} if copy else {})
        for (a, b, *copy), offset in offsets.items()
    ]
    version = 1 + any("copy" in hop for hop in hops)
    header = {"format": "ttgap-schedule", "version": version, "integration_cycle_ns": 100}
    return header | {"messages": [{"name": name, "cycle": cycle, "hops": hops}]}


class ProofTest(CliTest):
    def inputs(self, problem, original):
        pins = ["--original", self.write("original.json", original)] if original else []
        return [self.write("problem.json", problem), *pins]

    def certify(self, problem, original=None, *options):
        """The certificate that ttgap writes."""
        outputs = ["--certificate", "made", "--threads", 1, "--work-limit", 5]
        self.ttgap("solve", *self.inputs(problem, original), *outputs, *options, expect=None)
        with (self.folder / "made").open("rb") as stream:
            return unpack(stream)

    def judge(self, certificate, problem, original=None, expect=1):
        """The checker's verdict, once the digests are made right."""
        digests = {"problem_sha256": problem_digest(problem)}
        digests["original_sha256"] = original and original_digest(original)
        self.write("forged", pack(certificate | digests))
        done = self.check(*self.inputs(problem, original), "forged", "--json", expect=expect)
        return json.loads(done.stdout)
