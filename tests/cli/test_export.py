"""ttgap export."""

import csv
import json
import re
import unittest

from networks import CLUSTER, CYCLE, rc_message, tree, two_planes
from replaying import (
    Simulation,
    directed_links,
    read_taprio,
    read_yang,
    replay_gates,
    scheduled_sends,
)
from support import CliTest, small_problem, small_schedule


def two_messages(period=1_000_000):
    """The small problem with its message in cycle 1, and a second one behind it."""
    problem, schedule = small_problem(), small_schedule()
    problem["messages"].append(problem["messages"][0] | {"name": "other", "period_ns": period})
    hops = [hop | {"offset_ns": hop["offset_ns"] + 9000} for hop in schedule["messages"][0]["hops"]]
    schedule["messages"][0]["cycle"] = 1
    schedule["messages"].append({"name": "other", "cycle": 0, "hops": hops})
    return problem, schedule


def renamed(documents, **names):
    text = json.dumps(documents)
    for old, new in names.items():
        text = text.replace(json.dumps(old), json.dumps(new))
    return json.loads(text)


def convoy(offsets, waits=()):
    """Messages m0, m1, ... that leave A at these offsets, and wait so long in SW1."""
    problem, schedule = small_problem() | {"version": 2}, small_schedule()
    model, hops = problem["messages"].pop(), schedule["messages"].pop()["hops"]
    del model["payload_bytes"]
    for m, offset in enumerate(offsets):
        problem["messages"].append(model | {"name": f"m{m}", "period_ns": CYCLE, "wire_bytes": 102})
        shifts = [offset, offset + (waits[m] if m < len(waits) else 0)]
        moved = [
            hop | {"offset_ns": hop["offset_ns"] + shift}
            for hop, shift in zip(hops, shifts, strict=True)
        ]
        schedule["messages"].append({"name": f"m{m}", "cycle": 0, "hops": moved})
    return problem, schedule


def move_to_new_source(problem, schedule, m):
    """Has the convoy's message m come from C, on a link of its own."""
    problem["nodes"].append({"name": "C", "type": "endpoint"})
    problem["links"].append({"from": "C", "to": "SW1", "speed_mbps": 100})
    problem["messages"][m]["source"] = schedule["messages"][m]["hops"][0]["from"] = "C"


HOSTILE = "x'; touch a #\n$(touch b)`touch c`\"</name>&]]>*/ ${y} ../\\"
READERS = {"yang": (read_yang, "xml"), "taprio": (read_taprio, "sh")}


class ExportTest(CliTest):
    def export(self, documents, form, output, *options, expect=0):
        files = [self.write(name, text) for name, text in zip("ps", documents, strict=True)]
        return self.ttgap("export", *files, "--to", form, "-o", output, *options, expect=expect)

    def refusal(self, documents, form, *options, expect):
        done = self.export(documents, form, "refused", *options, expect=expect)
        self.assertFalse((self.folder / "refused").exists())
        return done.stderr

    def lines(self, name):
        return (self.folder / name).read_text().splitlines()


class Tables(ExportTest):
    def test_send_table(self):
        self.assertEqual(
            self.export(two_messages(), "csv", "-").stdout.splitlines(),
            [
                (
                    "device,port,message,received_from,integration_cycle_ns,period_ns,cycle,"
                    "offset_ns,duration_ns,start_ns,wire_bytes"
                ),
                "A,SW1,other,,1000000,1000000,0,9000,8160,9000,102",
                "A,SW1,airspeed,,1000000,2000000,1,0,8160,1000000,102",
                "SW1,B,other,A,1000000,1000000,0,19560,8160,19560,102",
                "SW1,B,airspeed,A,1000000,2000000,1,10560,8160,1010560,102",
            ],
        )

    def test_names_are_no_formulas(self):
        for name, cell in (
            ("=1+1", "'=1+1"),
            ("+x", "'+x"),
            ("-x", "'-x"),
            (" @x", "' @x"),
            ("\t=x", "'\t'=x"),
            ("a;=1", "a;'=1"),
            ('a, "b"-c', 'a, "b"-c'),
        ):
            with self.subTest(name):
                documents = renamed([small_problem(), small_schedule()], airspeed=name, A=name)
                rows = list(csv.DictReader(self.export(documents, "csv", "-").stdout.splitlines()))
                self.assertEqual({row["message"] for row in rows}, {cell})
                self.assertEqual({row["device"] for row in rows}, {cell, "SW1"})

    def test_tsnkit_tables(self):
        names = {"A": "7", "B": "8", "SW1": "3", "airspeed": "0", "other": "1"}
        self.export(renamed(two_messages(), **names), "tsnkit", "out/x")
        self.assertEqual(
            self.lines("out/x-GCL.csv"),
            [
                "link,queue,start,end,cycle",
                '"(7, 3)",0,1000000,1008160,2000000',
                '"(3, 8)",0,1010560,1018720,2000000',
                '"(7, 3)",1,9000,17160,2000000',
                '"(7, 3)",1,1009000,1017160,2000000',
                '"(3, 8)",1,19560,27720,2000000',
                '"(3, 8)",1,1019560,1027720,2000000',
            ],
        )
        offsets = ["stream,frame,offset", "0,0,1000000", "1,0,9000"]
        self.assertEqual(self.lines("out/x-OFFSET.csv"), offsets)
        self.assertEqual(self.lines("out/x-ROUTE.csv")[:2], ["stream,link", '0,"(7, 3)"'])
        self.assertEqual(
            self.lines("out/x-QUEUE.csv")[::4],
            ["stream,frame,link,queue", '1,0,"(3, 8)",1'],
        )
        self.assertFalse((self.folder / "out/x-NAMES.csv").exists())

    def test_tsnkit_numbers_other_names_and_says_what_it_cannot_replay(self):
        done = self.export(two_messages(), "tsnkit", "out/")
        self.assertEqual(self.lines("out/schedule-TASK.csv")[1], "0,1,[2],102,2000000,2000000,0")
        self.assertEqual(
            self.lines("out/schedule-NAMES.csv")[2:4], ["stream,1,other", "node,0,SW1"]
        )
        self.assertIn("--tick 100ns", done.stdout)
        self.assertIn("1 Gbit/s", done.stdout)
        self.assertNotIn("--switch-delay", done.stdout)

    def test_only_tsnkit_unrolls_and_within_a_limit(self):
        documents = two_messages(period=999_999_937 * 10**6)
        self.assertIn("limit of 1000000", self.export(documents, "tsnkit", "o/x", expect=2).stderr)
        self.assertFalse((self.folder / "o").exists())
        self.assertEqual(len(self.export(documents, "csv", "-").stdout.splitlines()), 5)

    def test_an_invalid_schedule_is_not_exported(self):
        problem, schedule = two_messages()
        schedule["messages"][0]["hops"][1]["offset_ns"] -= 1
        self.assertIn("precedence", self.export([problem, schedule], "csv", "x", expect=1).stderr)
        self.assertFalse((self.folder / "x").exists())

    def test_an_input_is_never_replaced(self):
        self.export(two_messages(), "csv", "s", expect=2)
        self.assertEqual(self.read("s"), two_messages()[1])

    def test_the_send_table_of_version_2_adds_columns(self):
        problem, schedule = two_planes(1)
        released = self.export(two_messages(), "csv", "-").stdout.splitlines()[0]
        lines = self.export([problem, schedule], "csv", "-").stdout.splitlines()
        self.assertEqual(
            lines[0], released + ",copy,plane,vl_id,from_port,to_port,received_on_port"
        )
        rows = list(csv.DictReader(lines))
        sends = [
            (time, row["message"], row["device"], row["port"])
            for row in rows
            for time in range(int(row["start_ns"]), CLUSTER, int(row["period_ns"]))
        ]
        self.assertEqual(sorted(sends), scheduled_sends(problem, schedule, CLUSTER))
        for row in rows:
            self.assertEqual(row["plane"], "AB"[int(row["copy"])])
            self.assertIn(row["plane"], row["device"] + row["port"])
            self.assertEqual(int(row["vl_id"]), 100 + int(row["message"][1:]))
            self.assertEqual(row["from_port"], "to" + row["port"])
            self.assertEqual(row["to_port"], "to" + row["device"])
            self.assertEqual(row["received_on_port"][2:], row["received_from"])

    def test_each_copy_is_a_stream_of_tsnkit(self):
        problem, schedule = two_planes(2)
        self.export([problem, schedule], "tsnkit", "o/x")
        tables = {
            name: list(csv.DictReader(self.lines(f"o/x-{name}.csv")))
            for name in ("NAMES", "QUEUE", "GCL", "TASK")
        }
        names = {(row["kind"], row["number"]): row for row in tables["NAMES"]}
        streams = {(row["link"], row["queue"]): row["stream"] for row in tables["QUEUE"]}
        sends = []
        for row in tables["GCL"]:
            stream = names["stream", streams[row["link"], row["queue"]]]
            ends = [names["node", end]["name"] for end in row["link"][1:-1].split(", ")]
            self.assertIn(stream["plane"], "".join(ends))
            sends.append((int(row["start"]), stream["name"], *ends))
        self.assertEqual(sorted(sends), scheduled_sends(problem, schedule, CLUSTER))
        self.assertEqual(len(tables["TASK"]), 2 * len(problem["messages"]))
        self.assertIn("port,0,toA1,,,,6", self.lines("o/x-NAMES.csv"))

    def test_no_simulator_gets_a_frame_that_is_cut_through(self):
        for form in ("tsnkit", "core4inet"):
            message = self.refusal(two_planes(1, cut_through=64), form, expect=2)
            self.assertIn("without cut_through_bytes", message)

    def test_a_table_of_sends_must_fit_its_device(self):
        problem, schedule = two_messages()
        problem["version"] = 2
        for form in ("csv", "tsnkit", "core4inet"):
            problem["nodes"][0]["table_entries"] = 3
            self.export([problem, schedule], form, form)
            problem["nodes"][0]["table_entries"] = 2
            message = self.refusal([problem, schedule], form, expect=1)
            self.assertIn("SW1 -> B: SW1 needs 3 table entries", message)

    def test_the_frames_must_fit_the_buffer(self):
        problem, schedule = convoy([0, 9000])
        for form in ("csv", "yang"):
            problem["nodes"][0]["buffer_bytes"] = 204
            self.export([problem, schedule], form, form)
            problem["nodes"][0]["buffer_bytes"] = 203
            self.assertIn("SW1 holds 204 bytes", self.refusal([problem, schedule], form, expect=1))

    def test_misplaced_options(self):
        self.assertIn("-o FOLDER", self.export(convoy([0]), "yang", "-", expect=2).stderr)
        self.assertIn(
            "table_entries", self.refusal(convoy([0]), "csv", "--max-entries=9", expect=2)
        )


class Gates(ExportTest):
    def lists(self, documents, form, device, *options):
        read, extension = READERS[form]
        self.export(documents, form, form, *options)
        return read(self.folder / form / f"{device}.{extension}")

    def replay(self, problem, schedule, form):
        """The sends behind the exported gates, and the command's output."""
        read, extension = READERS[form]
        said = self.export([problem, schedule], form, form, "--max-entries=999").stdout
        files = {path.stem: read(path) for path in (self.folder / form).glob(f"*.{extension}")}
        links = directed_links(problem).items()
        lists = {pair: files[pair[0]][link["from_port"]] for pair, link in links}
        if form == "taprio":
            for pair, link in links:
                least = min(interval for _, interval in lists[pair])
                self.assertGreaterEqual(least * link["speed_mbps"], 60 * 8000)
        return replay_gates(problem, schedule, lists, 2 * CLUSTER), said

    def test_every_frame_leaves_when_scheduled(self):
        for seed, keys in enumerate(
            [{}, {"tick": 80}, {"precision": 500}, {"sync": 6720}, {"cut_through": 64}] * 3
        ):
            with self.subTest(seed=seed):
                problem, schedule = two_planes(seed, **keys)
                sends, _ = self.replay(problem, schedule, "yang")
                self.assertEqual(sends, scheduled_sends(problem, schedule, 2 * CLUSTER))

    def test_with_taprio_no_frame_is_late_or_earlier_than_the_note_says(self):
        noted = 0
        for seed, keys in enumerate([{}, {"tick": 80, "precision": 500, "sync": 6720}] * 2):
            problem, schedule = two_planes(seed, **keys)
            sends, said = self.replay(problem, schedule, "taprio")
            pairs = zip(
                sorted(scheduled_sends(problem, schedule, 2 * CLUSTER), key=lambda send: send[2:]),
                sorted(sends, key=lambda send: send[2:]),
                strict=True,
            )
            advances = []
            for scheduled, sent in pairs:
                self.assertEqual(scheduled[1:], sent[1:])
                advances.append(scheduled[0] - sent[0])
            note = re.search(r"up to ([\d.]+) (ns|us) early", said)
            most = round(float(note[1]) * {"ns": 1, "us": 1000}[note[2]]) if note else 0
            self.assertEqual(min(advances), 0)
            self.assertLessEqual(max(advances), most)
            noted += max(advances) > 0
        self.assertGreater(noted, 0)

    def test_windows_are_merged_unless_a_frame_waits_or_an_rc_frame_fits(self):
        problem, schedule = convoy([0, 8160, 30_000, 50_000], [0, 0, 0, 1])
        tail = [(False, 11_841), (True, 8160), (False, 931_279)]
        for form in READERS:
            entries = self.lists([problem, schedule], form, "SW1")["eth1"]
            self.assertEqual(entries, [(False, 10_560), (True, 38_160), *tail])
        for size, count in ((171, 7), (172, 5)):  # 171 bytes take the pause of 13,680 ns
            rc = {"name": "rc", "source": "A", "destinations": ["B"], "bag_ns": CYCLE}
            problem["rc_messages"] = [rc | {"wire_bytes": size}]
            self.assertEqual(len(self.lists([problem, schedule], "yang", "SW1")["eth1"]), count)

    def test_each_port_has_the_cycle_of_its_own_traffic(self):
        lists = self.lists(two_messages(period=3 * CYCLE), "yang", "SW1")
        self.assertEqual(lists["eth0"], [(False, CYCLE)])
        self.assertEqual(sum(interval for _, interval in lists["eth1"]), 6 * CYCLE)

    def test_overtaking_and_a_tie_are_refused(self):
        for offsets, waits in (([0, 8160], [20_000]), ([0, 0], [0, 8160])):
            problem, schedule = convoy(offsets, waits)
            move_to_new_source(problem, schedule, 1)
            for form in READERS:
                message = self.refusal([problem, schedule], form, expect=1)
                self.assertRegex(message, 'SW1 -> B: .*"in_order": true')

    def test_an_early_frame_that_could_overtake_is_refused(self):
        problem, schedule = convoy([0, 8160, 18_620], [0, 100, 0])
        move_to_new_source(problem, schedule, 2)
        problem["nodes"].append({"name": "SW2", "type": "switch"})
        problem["links"][1:] = [
            {"from": a, "to": "SW2", "speed_mbps": 100} for a in ("SW1", "B", "C")
        ]
        # m1 would be ready in SW2 100 ns after m2, were it not 100 ns early.
        schedule["messages"][2]["hops"] = [{"from": "C", "to": "SW2", "offset_ns": 18_720}]
        for entry, offset in zip(schedule["messages"], (21_120, 37_440, 29_280), strict=True):
            entry["hops"][-1]["to"] = "SW2"
            entry["hops"].append({"from": "SW2", "to": "B", "offset_ns": offset})
        self.export([problem, schedule], "yang", "yang")
        message = self.refusal([problem, schedule], "taprio", expect=1)
        self.assertRegex(message, 'SW2 -> B: "m2" leaves before "m1".*--to yang')

    def test_limits_on_entries(self):
        documents = convoy(range(0, 16 * 20_000, 20_000), [1] * 16)
        message = self.refusal(documents, "taprio", expect=1)
        self.assertIn("SW1 -> B: its gate list needs 33 entries, and the limit is 31", message)
        self.assertEqual(
            len(self.lists(documents, "taprio", "SW1", "--max-entries=33")["eth1"]), 33
        )
        self.assertIn("limit is 32", self.refusal(documents, "yang", "--max-entries=32", expect=1))
        documents[0]["nodes"][0]["table_entries"] = 33
        self.export(documents, "yang", "yang")
        documents[0]["nodes"][0]["table_entries"] = 32
        self.assertIn("SW1 -> B: SW1 needs 33", self.refusal(documents, "yang", expect=1))

    def test_long_cycles(self):
        documents = two_messages(period=10_000 * CYCLE)
        documents[0]["messages"][0]["period_ns"] = 10_000 * CYCLE
        intervals = [interval for _, interval in self.lists(documents, "yang", "A")["eth0"]]
        self.assertEqual((sum(intervals), max(intervals) < 2**32), (10**10, True))
        self.assertIn("repeats after 10 s", self.refusal(documents, "taprio", expect=2))
        documents = two_messages(period=999_999_937 * CYCLE)
        self.assertIn("limit of 1000000", self.refusal(documents, "yang", expect=2))

    def test_a_window_too_short_for_the_kernel(self):
        problem, schedule = convoy([0])
        problem["messages"][0]["wire_bytes"] = 59
        self.assertIn("60 bytes", self.refusal([problem, schedule], "taprio", expect=2))

    def test_names_stay_text(self):
        problem, schedule = renamed(convoy([0]), SW1=HOSTILE, m0=HOSTILE, B="\x01\uffff")
        problem["links"][1]["to_port"] = HOSTILE
        for form, (read, extension) in READERS.items():
            self.export([problem, schedule], form, form)
            files = sorted(path.name for path in (self.folder / form).iterdir())
            self.assertRegex(" ".join(files), rf"^0_x\w+\.{extension} 2_+\.\w+ A\.\w+$")
            self.assertEqual(list(read(self.folder / form / files[0])), ["eth0", HOSTILE])

    def test_two_ports_of_one_name_are_refused(self):
        problem, schedule = convoy([0])
        problem["links"][1]["to_port"] = "eth0"
        self.assertIn('two ports named "eth0"', self.refusal([problem, schedule], "yang", expect=2))


class Core4inet(ExportTest):
    def simulation(self, documents):
        self.export(documents, "core4inet", "out")
        return Simulation(self.folder / "out")

    def test_every_frame_is_sent_when_scheduled_and_delivered_once_a_copy(self):
        for seed, keys in enumerate([{}, {"tick": 80}, {"tick": 200, "precision": 500}] * 3):
            problem, schedule = two_planes(seed, **keys)
            simulation = self.simulation([problem, schedule])
            self.assertEqual(simulation.tick, keys.get("tick", 1))
            frames = [(t, f"m{vl - 100}", a, b) for t, vl, a, b in simulation.frames(CLUSTER)]
            sends = scheduled_sends(problem, schedule, CLUSTER)
            self.assertEqual(sorted(frame for frame in frames if frame[3]), sends)
            self.assertCountEqual(
                [frame[1:3] for frame in frames if not frame[3]],
                [(name, receiver) for _, name, _, receiver in sends if receiver[0] == "E"],
            )

    def test_rc_messages_take_a_tree_on_each_plane_and_a_free_number(self):
        problem, schedule = two_planes(1)
        problem["messages"][0]["vl_id"] = 1
        problem["rc_messages"] = [rc := rc_message("video", "E0", ["E1", "E4"], priority=6)]
        simulation = self.simulation([problem, schedule])
        self.assertCountEqual(
            [(a, b) for _, vl, a, b in simulation.frames(CYCLE) if vl == 2],
            tree(rc, "A") + tree(rc, "B") + 2 * [("E1", None), ("E4", None)],
        )
        self.assertEqual(simulation.modules["A1", "vl_2_0"]["priority"], "1")
        self.assertEqual(simulation.modules["A1", "vl_2_0_in"]["hardware_delay"], "2400ns")
        self.assertEqual(simulation.modules["E0", "vl_2_1_source"]["interval"], "1000000.5ns")

    def test_a_one_way_link_becomes_a_cable(self):
        problem, schedule = convoy([0])
        problem["links"][0]["bidirectional"] = False
        simulation = self.simulation([problem, schedule])
        self.assertEqual((simulation.tick, len(simulation.wires)), (80, 4))

    def test_what_it_cannot_simulate_is_refused(self):
        back = {"from": "SW1", "to": "A", "speed_mbps": 1000, "bidirectional": False}
        for expected, change in {
            "no link of 200 Mbit/s": lambda p: p["links"][0].update(speed_mbps=200),
            "from 84 to 1538": lambda p: p["messages"][0].update(wire_bytes=83),
            "larger tick_ns": lambda p: p["messages"][0].update(period_ns=2148 * CYCLE),
            "both directions": lambda p: (
                p["links"][0].update(bidirectional=False),
                p["links"].append(back),
            ),
        }.items():
            problem, schedule = convoy([1])
            change(problem)
            self.assertIn(expected, self.refusal([problem, schedule], "core4inet", expect=2))

    def test_names_are_in_comments_only(self):
        problem, schedule = renamed(convoy([0]), SW1=HOSTILE, m0=HOSTILE)
        problem["nodes"][0]["plane"] = problem["links"][0]["from_port"] = HOSTILE
        self.assertEqual(len(list(self.simulation([problem, schedule]).frames(CYCLE))), 3)
        code = [line.split("//")[0] for line in self.lines("out/network.ned")]
        self.assertNotRegex("".join(code + self.lines("out/omnetpp.ini")), r"\btouch")


if __name__ == "__main__":
    unittest.main()
