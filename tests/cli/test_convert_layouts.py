"""A property of ttgap convert: a random problem, written in any layout, reads back the same."""

import csv
import io
import os
import random
import unittest
import zipfile

from converting import ConvertTest
from workbooks import LEFT, UP, ods, xlsx

ROUNDS = int(os.environ.get("TTGAP_LAYOUT_ROUNDS", "80"))


def random_problem(rng):
    planes = rng.choice([[None], ["A", "B"], ["A", "B", "C"]])
    ends = [f"{name}{rng.randint(1, 9)}" for name in ("ADC", "FCC", "DU", "IRS", "REC")]
    switches = {f"SW{i}": plane for i, plane in enumerate(planes)}
    links = [
        {"from": end, "from_port": f"J{j}", "to": switch, "to_port": str(port), "speed_mbps": 100}
        for j, switch in enumerate(switches)
        for port, end in enumerate(ends)
    ]
    lists = {"messages": [], "rc_messages": []}
    for i in range(rng.randint(2, 7)):
        rc = i > 0 and rng.random() < 0.3
        source = rng.choice(ends[:2])
        message = {"name": f"msg_{i}", "vl_id": 700 + i, "source": source}
        message["destinations"] = rng.sample([e for e in ends if e != source], rng.randint(1, 3))
        message["bag_ns" if rc else "period_ns"] = rng.choice([290, 1125, 2000]) * 1000
        message["wire_bytes"] = rng.choice([120, 1100])
        if rng.random() < 0.5:
            message["max_latency_ns"] = rng.randint(100, 900) * 1000
        if planes[0]:
            message["planes"] = sorted(rng.sample(planes, rng.randint(1, len(planes))))
        lists["rc_messages" if rc else "messages"].append(message)
    return switches, links, lists


def network_rows(rng, switches, links):
    keys = ("from", "from_port", "to", "to_port")
    cells = [[*(link[key] for key in keys), "100 Mbit/s", switches[link["to"]]] for link in links]
    if rng.random() < 0.3:
        devices = [["SW", name, 8] for name in switches]
        devices += [["ES", name, 3] for name in dict.fromkeys(link["from"] for link in links)]
        return devices + [["LINK", f"L{i}", *row] for i, row in enumerate(cells)]
    titles = rng.choice(
        [
            ["From", "From port", "To", "To port"],
            ["End System", "Port", "Switch", "Port"],
            ["Node A", "Port A", "Node B", "Port B"],
        ]
    )
    return [[*titles, "Speed", rng.choice(["Network", "Plane"])], *cells]


def message_rows(rng, lists):
    size, less = rng.choice([("Payload", 38), ("UDP payload", 66), ("Frame size", 20)])
    limit = rng.choice(["Max latency", "Transport delay", "Max age", "E2E"])
    layout = rng.choice(["list", "columns", "repeated", "apart", "blank", "merged"])
    titles = ["VL ID", "Name", "Source", "Period (ms)", f"{size} (bytes)", "Type", "Network"]
    titles += [f"{limit} (us)", "Destinations", *([LEFT, LEFT] if layout == "columns" else [])]
    rows, later, number = [], [], rng.choice([int, hex])
    for key, messages in lists.items():
        for m in messages:
            source = None if rows and rows[-1][2] == m["source"] else m["source"]
            row = [number(m["vl_id"]), m["name"], source if layout == "list" else m["source"]]
            row += [m.get("period_ns", m.get("bag_ns")) / 1e6, m["wire_bytes"] - less]
            row += ["TT" if key == "messages" else "RC", "+".join(m.get("planes", []))]
            latency = m.get("max_latency_ns", 0) // 1000
            row.append(latency and rng.choice([latency, f"\u2264{latency}"]) or None)
            first, *others = m["destinations"]
            if layout in ("list", "columns"):
                names = m["destinations"]
                rows.append(row + (names if layout == "columns" else [", ".join(names)]))
            else:
                rows.append([*row, first])
                rest = {"blank": [None] * 8, "merged": [UP] * 8}.get(layout)
                rest = rest or [*row[:7], latency + 50 if latency else None]
                (later if layout == "apart" else rows).extend([*rest, name] for name in others)
        if rng.random() < 0.3:
            rows.append([f"Subtotal {key}", None, None, None, 999])
    title = [["Interface control document"], []] if rng.random() < 0.5 else []
    return [*title, titles, *rows, *later, [], ["Note 1:", "sizes are maxima"]]


def as_csv(rng, rows):
    text, delimiter = io.StringIO(), rng.choice(",;\t")
    width = max(map(len, rows))
    cells = [["" if cell in (None, UP, LEFT) else cell for cell in row] for row in rows]
    if delimiter == ";":
        cells = [
            [str(c).replace(".", ",") if isinstance(c, float) else c for c in r] for r in cells
        ]
    csv.writer(text, delimiter=delimiter).writerows(r + [""] * (width - len(r)) for r in cells)
    return text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))


class Layouts(ConvertTest):
    def test_every_layout_reads_back_the_same(self):
        for seed in range(ROUNDS):
            rng = random.Random(seed)
            switches, links, lists = random_problem(rng)
            sheets = {"Wiring": network_rows(rng, switches, links), "VLs": message_rows(rng, lists)}
            write = rng.choice([xlsx, ods, None])
            if write:
                files = [self.write("icd", write(sheets, zipfile.ZIP_DEFLATED))]
            else:
                files = [self.write(name, as_csv(rng, rows)) for name, rows in sheets.items()]
            with self.subTest(seed=seed):
                problem = self.convert(*files)
                found = {
                    n["name"]: n.get("plane") for n in problem["nodes"] if n["type"] == "switch"
                }
                self.assertEqual((found, problem["links"]), (switches, links))
                self.assertEqual({key: problem.get(key, []) for key in lists}, lists)


if __name__ == "__main__":
    unittest.main()
