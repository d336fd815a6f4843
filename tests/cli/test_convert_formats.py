"""ttgap convert on other tools' formats, and on ttgap's own."""

import json
import re
import unittest

from converting import SAMPLES, ConvertTest, directed_links, switches
from support import small_problem, small_schedule

TSNKIT = [SAMPLES / "tsnkit_task.csv", SAMPLES / "tsnkit_topo.csv"]
TSNBENCH = [SAMPLES / "tsnbench.pat", SAMPLES / "tsnbench.top"]
AFDX, THALES = SAMPLES / "afdx.xml", SAMPLES / "thales.txt"
WOPANET, TSNCONF = SAMPLES / "wopanet.xml", SAMPLES / "tsnconf.xml"
TSNSCHED = SAMPLES / "tsnsched.json"


def columns(problem, *keys):
    return [[message.get(key) for key in keys] for message in problem["messages"]]


class Formats(ConvertTest):
    def edited(self, sample, old, new):
        text = sample.read_text()
        self.assertIn(old, text)
        return self.write(sample.name, text.replace(old, new, 1))

    def test_tsnkit(self):
        problem = self.convert(*TSNKIT)
        self.assertEqual(switches(problem), {"0": 2000, "1": 2000})
        self.assertEqual(len(directed_links(problem)), 8)
        self.assertEqual(directed_links(problem)["4", "1"], (100, 50))
        self.assertEqual(
            columns(
                problem,
                "name",
                "destinations",
                "period_ns",
                "wire_bytes",
                "max_latency_ns",
            ),
            [
                ["0", ["3"], 250_000, 150, 90_000],
                ["1", ["2", "4"], 500_000, 250, 500_000],
            ],
        )
        self.assertRegex(self.notes, "(?s)ignored columns: q_num.*ignored columns: jitter")
        self.refuse([TSNKIT[0], self.edited(TSNKIT[1], "(0, 2)", "(0)")], "row 3", "a pair")

    def test_tsnkit_nodes_saved_as_floats(self):
        tasks = self.edited(TSNKIT[0], "0,2,[3],150", "0,2.0,[3.0],150.0")
        self.assertEqual(self.convert(tasks, TSNKIT[1]), self.convert(*TSNKIT))

    def test_tsnbench(self):
        problem = self.convert(*TSNBENCH)
        self.assertEqual(switches(problem), {"hub": 3000})
        links = {
            ("arm", "hub"): (1000, 200),
            ("hub", "arm"): (1000, 200),
            ("hub", "plc"): (100, 0),
        }
        self.assertEqual(directed_links(problem), links)
        self.assertEqual(
            columns(problem, "name", "wire_bytes", "max_latency_ns", "deadline_ns", "route"),
            [["angle", 220, 60_000, None, None], ["torque", 84, None, 400_000, None]],
        )
        for part in (
            "store and forward",
            "queues_per_port",
            "_imd_ctrl",
            "--keep-routes",
        ):
            self.assertIn(part, self.notes)
        kept = self.convert(*TSNBENCH, "--keep-routes")
        self.assertEqual(kept["messages"][0]["route"], [["arm", "hub"], ["hub", "plc"]])

    def test_tsnbench_errors(self):
        for old, new, *parts in (
            ('["arm"]', '["arm", "plc"]', "sources", "one source"),
            ('["plc"]', '["plx"]', "destinations", '"plx"'),
            ("250000", "null", "cycle_time_ns", "missing"),
            ("200", "[]", "frame_size_b", "number"),
        ):
            with self.subTest(new):
                streams = self.edited(TSNBENCH[0], old, new)
                self.refuse([streams, TSNBENCH[1]], "tsnbench.pat, stream 1", *parts)

    def test_afdx(self):
        problem = self.convert(AFDX, "--keep-routes")
        self.assertEqual(switches(problem), {"S": 16_000})
        speeds = {
            to: speed for (at, to), (speed, _) in directed_links(problem).items() if at == "S"
        }
        self.assertEqual(speeds, {"Pedal unit": 1000, "Left": 10, "Right": 100})
        self.assertEqual(
            columns(problem, "destinations", "period_ns", "deadline_ns", "wire_bytes"),
            [
                [["Left", "Right"], 2_000_000, 1_500_000, 187],
                [["Pedal unit"], 8_000_000, None, 84],
            ],
        )
        route = [["Pedal unit", "S"], ["S", "Left"], ["S", "Right"]]
        self.assertEqual(problem["messages"][0]["route"], route)
        for part in (
            "cut to the period",
            "store and forward",
            "<station>: x, y",
            "jitter",
        ):
            self.assertIn(part, self.notes)

    def test_afdx_errors(self):
        for old, new, *parts in (
            ('to="Left"', 'to="Lift"', "line 9, to", '"Lift"'),
            ('period="8"', "", "line 15, period"),
            ('max-payload="4"', 'max-payload="4000"', "line 15", "4067 bytes"),
            ("</flow>", "</flaw>", "line 14", "not well-formed"),
            ('"Right"/>', '"Left"/>', "line 6", "already"),
        ):
            with self.subTest(new):
                self.refuse([self.edited(AFDX, old, new)], "afdx.xml", *parts)
        self.refuse([self.write("page.xml", "<html><p/></html>")], "no format")

    def test_xml_reads_no_other_file(self):
        secret = self.write("secret.txt", "hidden").as_uri()
        for entity in (f'e SYSTEM "{secret}"', f'% e SYSTEM "{secret}"', 'e "text"'):
            with self.subTest(entity):
                doctype = f"<!DOCTYPE elements [<!ENTITY {entity}>]><elements>"
                self.refuse([self.edited(AFDX, "<elements>", doctype)], "line 2", "entities")
        dtd = self.write("outer.dtd", '<!ATTLIST link transmission-capacity CDATA "5Mbps">')
        doctype = f'<!DOCTYPE elements SYSTEM "{dtd.as_uri()}"><elements>'
        self.assertEqual(self.convert(self.edited(AFDX, "<elements>", doctype)), self.convert(AFDX))

    def test_xml_in_a_declared_code_page(self):
        text = AFDX.read_text().replace("UTF-8", "windows-1251").replace("wear", "\u0438\u0437")
        problem = self.convert(self.write("a.xml", text.encode("cp1251")))
        self.assertEqual(problem["messages"][1]["name"], "\u0438\u0437")

    def test_thales(self):
        problem = self.convert(THALES)
        self.assertEqual(set(switches(problem)), {"fore", "aft"})
        self.assertEqual(list(directed_links(problem).values()), [(100, 0)] * 8)
        self.assertEqual(
            columns(problem, "destinations", "period_ns", "wire_bytes", "max_latency_ns"),
            [[["tail"], 1_000_000, 320, 250_000], [["nose"], 4_000_000, 920, None]],
        )
        some = self.convert(THALES, "--class", "TC1, TC2", "--keep-routes")
        route = [["wing", "fore"], ["fore", "nose"]]
        self.assertEqual(columns(some, "name", "route"), [["log", route]])
        self.assertEqual((some["nodes"], some["links"]), (problem["nodes"], problem["links"]))

    def test_thales_errors(self):
        for old, new, *parts in (
            ("log.period = 4000000\n", "", "line 16", "no period"),
            ("= 900", "= many", "line 19", '"many"'),
            ("log.source", "lag.source", "line 17", "log.key"),
            ("radar.minFrameSize", "radar.period", "line 11", "line 10"),
            ("25% of its period", "half", "line 4", '"half"'),
        ):
            with self.subTest(new):
                self.refuse([self.edited(THALES, old, new)], "thales.txt", *parts)
        self.refuse([THALES, "--class", "TC"], "no message is of class TC")

    def test_tsnbench_keeps_redundancy_and_cut_through(self):
        files = [self.edited(TSNBENCH[0], '"redundancy": 1', '"redundancy": 2'), TSNBENCH[1]]
        problem = self.convert(*files)
        self.assertEqual(problem["nodes"][0]["cut_through_bytes"], 24)
        self.assertEqual(problem["messages"][0]["copies"], 2)
        self.assertEqual(self.convert(*files, "--store-and-forward", "--copies", "1")["version"], 1)

    def test_thales_classes_that_are_not_chosen_are_rc(self):
        (log,) = self.convert(THALES, "--class", "TC7")["rc_messages"]
        figures = [log[key] for key in ("bag_ns", "wire_bytes", "priority", "max_latency_ns")]
        self.assertEqual(figures, [4_000_000, 920, 2, 8_000_000])
        self.assertEqual(self.convert(THALES, "--class", "TC7", "--rc", "none")["version"], 1)

    def test_wopanet_defaults_planes_and_rc_flows(self):
        problem = self.convert(WOPANET, "--rc", "Low")
        self.assertEqual(switches(problem), {"S": 8000, "T": 2000})
        self.assertEqual(problem["links"][0]["to_port"], "1")
        self.assertEqual(
            columns(problem, "vl_id", "period_ns", "wire_bytes", "planes", "max_skew_ns"),
            [[16, 4_000_000, 100, ["A", "B"], 20_000]],
        )
        keys = ("bag_ns", "jitter_ns", "wire_bytes", "max_latency_ns")
        self.assertEqual(
            [[flow.get(key) for key in keys] for flow in problem["rc_messages"]],
            [[8_000_000, 500_000, 200, 16_000_000], [10_000_000, 20_000_000, 500, None]],
        )
        self.assertEqual(self.convert(WOPANET, "--rc", "all")["rc_messages"][0]["priority"], 1)
        odd = self.edited(WOPANET, 'name="lamp"', 'name="lamp" timeout="3"')
        self.refuse([odd], "--column 'timeout=ignore'")
        self.assertEqual(self.convert(odd, "--column", "timeout=ignore"), self.convert(WOPANET))

    def test_tsnconf(self):
        problem = self.convert(TSNCONF, "--keep-routes")
        self.assertEqual([s for s, _ in directed_links(problem).values()], [100, 1000, 100, 100])
        self.assertEqual(
            columns(problem, "destinations", "period_ns", "wire_bytes", "copies", "route"),
            [
                [["brake"], 2_000_000, 238, 2, None],
                [["brake"], 500_000, 122, None, [["radar", "left"], ["left", "brake"]]],
            ],
        )
        self.refuse([self.edited(TSNCONF, 'name="act" node="brake"', 'name="act"')], '"act"')

    def test_tsnsched(self):
        problem = self.convert(TSNSCHED)
        bare_keys = re.sub(r'"(\w+)":', r"\1:", TSNSCHED.read_text())
        self.assertEqual(self.convert(self.write("bare.json", bare_keys)), problem)
        self.assertEqual(directed_links(problem)["hub", "screen"], (100, 500))
        self.assertEqual(directed_links(problem)["camera", "hub"], (1000, 500))
        self.assertEqual(
            columns(problem, "period_ns", "wire_bytes", "max_latency_ns", "release_ns"),
            [[4_000_000, 900, 800_000, 10_000]],
        )

    def test_own_files_of_version_2(self):
        problem = self.convert(WOPANET)
        text = json.dumps(problem).replace('"max_skew_ns": 20000', '"max_skew_us": 20')
        self.ttgap("convert", self.write("in.json", text), "-o", "out.msgpack")
        self.assertEqual(self.convert("out.msgpack"), problem)
        flags = ["--in-order", "--cut-through", "32", "--copies", "2"]
        problem = small_problem() | {"version": 2}
        problem["nodes"][0] |= {"in_order": True, "cut_through_bytes": 32}
        problem["messages"][0]["copies"] = 2
        self.assertEqual(self.convert(self.write("in.json", small_problem()), *flags), problem)

    def test_encodings_and_line_ends_change_nothing(self):
        own = self.write("own.json", json.dumps(small_problem(), indent=1))
        for files in (TSNKIT, TSNBENCH, [AFDX], [THALES], [TSNCONF], [TSNSCHED], [own]):
            expected = self.convert(*files)
            for encoding in ("utf-8-sig", "utf-16", "cp1252"):
                with self.subTest(file=files[0].name, encoding=encoding):
                    saved = [
                        self.write(
                            str(i),
                            file.read_text().replace("\n", "\r\n").encode(encoding),
                        )
                        for i, file in enumerate(reversed(files))
                    ]
                    self.assertEqual(self.convert(*saved), expected)

    def test_own_files_lose_nothing(self):
        problem = small_problem() | {"comment": "kept"}
        problem["messages"][0]["comment"] = "kept too"
        schedule = small_schedule() | {"other_tool": {"score": 0.25, "tags": [None, True]}}
        for document in (problem, schedule):
            self.ttgap("convert", self.write("in.json", document), "-o", "out.msgpack")
            self.assertEqual((self.folder / "out.msgpack").read_bytes()[0] >> 4, 8)
            self.assertEqual(self.convert("out.msgpack"), document)

    def test_own_problems_are_written_in_nanoseconds(self):
        text = json.dumps(small_problem()).replace('"period_ns": 2000000', '"period_ms": 2')
        text = text.replace('"switch_delay_ns": 2400', '"switch_delay_us": 2.4')
        self.assertEqual(self.convert(self.write("in.json", text)), small_problem())

    def test_own_problems_take_settings(self):
        problem = small_problem() | {"comment": "kept"}
        flags = ["--round-periods", "300us", "--switch-delay", "1us", "--tick", "10"]
        found = self.convert(self.write("in.json", problem), *flags)
        problem |= {
            "integration_cycle_ns": 300_000,
            "switch_delay_ns": 1000,
            "tick_ns": 10,
        }
        problem["messages"][0]["period_ns"] = 1_800_000
        self.assertEqual(found, problem)

    def test_own_files_are_checked(self):
        self.refuse([self.write("p.json", small_problem() | {"tik_ns": 1})], "p.json", "tik_ns")
        self.refuse(
            [self.write("s.json", small_schedule() | {"version": 9})],
            "s.json",
            "version",
        )
        self.refuse([self.write("s.json", small_schedule()), "--tick", "5"], "a schedule")
        self.refuse([self.write("p.json", small_problem()), AFDX], "alone")


if __name__ == "__main__":
    unittest.main()
