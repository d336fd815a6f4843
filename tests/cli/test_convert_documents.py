"""ttgap convert on interface control documents: every cell is used, harmless, or an error."""

import json
import re
import unittest
import zipfile

import workbooks
from converting import SAMPLES, ConvertTest, switches
from workbooks import LEFT, UP, Raw, ods, xlsx

LINKS = "From,To,Speed (Mbit/s)\nA,SW,100\nB,SW,100\nC,SW,100\n"
DUAL = "From,To,Speed (Mbit/s),Network\n"
DUAL += "".join(f"{node},S{plane},100,{plane}\n" for plane in "XY" for node in "ABC")
HEADER = "Name,Source,Destinations,Period (ms),Payload (bytes)"
PLAIN = {"name": "m", "source": "A", "destinations": ["B"], "period_ns": 2_000_000}
PLAIN |= {"wire_bytes": 102}
BOTH = {"destinations": ["B", "C"]}


def rows(text):
    return [line.split(",") for line in text.splitlines()]


def unnamed(messages):
    return [{key: value for key, value in m.items() if key != "name"} for m in messages]


class Documents(ConvertTest):
    def files(self, messages, links=LINKS):
        return [self.write("m.csv", messages).name, self.write("l.csv", links).name]

    def test_stored_cases(self):
        for case in sorted((SAMPLES / "tables").iterdir()):
            expected = json.loads((case / "expected.json").read_text())
            files = [file for file in case.iterdir() if file.name != "expected.json"]
            with self.subTest(case.name):
                if "messages" not in expected or case.name == "idle-end-system":
                    errors = self.faults(*files)
                    for name in expected["refusal_names"]:
                        self.assertIn(name, "\n".join(errors))
                    continue
                problem = self.convert(*files)
                for key in ("messages", "rc_messages"):
                    self.assertEqual(unnamed(problem.get(key, [])), expected.get(key, []))
                self.assertFalse(set(switches(problem)) & set(expected.get("endpoints", [])))
                keys = ("from", "from_port", "to", "to_port")
                for ports in expected.get("ports", []):
                    self.assertIn(ports, [[link[k] for k in keys] for link in problem["links"]])

    def test_one_message_in_many_shapes(self):
        limit = {"max_latency_ns": 500_000}
        for text, more in (
            ("Name,Source,Period (ms),Payload,A,B,C\nm,A,2,64,,x,x", BOTH),
            ("Name,Period (ms),Payload,A,B,C\nm,2,64,Tx,Rx,Rx", BOTH),
            ("Name,Source,,Rx,,Period,Size\n,Node,Port,1,2,ms,bytes\nm,A,7,B,C,2,64", BOTH),
            (f"{HEADER},Latency (us)\nm,A,B; C,2,64,900 / max 500", BOTH | limit),
            (f"{HEADER},Latency (us)\nm,A,B,2,64,\n,,C,,,<= 500", BOTH | limit),
            (f"{HEADER}\nm,A,B,2,64\nditto,ditto,C,ditto,ditto", BOTH),
            (f"{HEADER}\n,A,,,\nm,,B,2,8-64\nA total,,,,64\n* sizes are maxima,see,annex", {}),
            (f"{HEADER},Status\nm,A,B,2,64,new\nold,A,B,2,64,deleted\n,,C,,,", {}),
            (f"{HEADER},Type,DAL,Comment,UDP port\nm,A,B,2,64,float,D,within 5 ms,80", {}),
            ("Name,Source,Dest,Period (ms),Payload (UDP)\nm,A,B,2,36", {}),
            (f"{HEADER},VL ID (hex)\nm,A,B,2,64,10", {"vl_id": 16}),
        ):
            with self.subTest(text):
                self.assertEqual(self.convert(*self.files(text))["messages"], [PLAIN | more])

    def test_an_unknown_column_that_may_matter_has_a_remedy_that_works(self):
        for title, cell, role, more in (
            ("Budget (us)", "500", "latency", {"max_latency_ns": 500_000}),
            ("Limit", "1 ms", "deadline", {"deadline_ns": 1_000_000}),
            ("Latency (min) [us]", "5", "release", {"release_ns": 5000}),
            ("Also", "C", "destinations", BOTH),
            ("", "C", "destinations", BOTH),
            ("Via bus", "X+Y", "planes", {"planes": ["X", "Y"]}),
            ("Sort", "TT", "class", {}),
            ("Header (bytes)", "200", "wire bytes", {"wire_bytes": 200}),
        ):
            with self.subTest(title):
                files = self.files(f"{HEADER},{title}\nm,A,B,2,64,{cell}", DUAL)
                (error,) = self.faults(*files)
                subject = re.search("--column '(.*?)=ignore'", error)[1]
                for chosen, message in (("ignore", PLAIN), (role, PLAIN | more)):
                    problem = self.convert(*files, "--column", f"{subject}={chosen}")
                    self.assertEqual(problem["messages"], [message])

    def test_columns_are_named_by_the_user(self):
        files = self.files("Who,Whom,Every,Load (words)\nA,B,2,32")
        roles = (
            "who=source",
            "Whom=to",
            "Every=period (ms)",
            "Load (words)=payload (16-bit words)",
        )
        flags = [f"--column={role}" for role in roles]
        self.assertEqual(self.convert(*files, *flags)["messages"], [PLAIN | {"name": "m1"}])
        self.refuse([*files, *flags, "--column", "Whose=name"], '"Whose"')

    def test_what_is_in_doubt_is_refused(self):
        for text, part in (
            (f"{HEADER},Network\nm,A,B,2,64,X\nm,A,C,2,64,Y", "different planes"),
            (f"{HEADER},Network\nm,A,B,2,64,X\nn,,C,2,64,", "--fill-down"),
            (f"{HEADER},Network\nm,A,B,2,64,Z", '"Z"'),
            (f"{HEADER},Type\nm,A,B,2,64,TT\nn,A,B,2,64,sporadic", "--rc"),
            (f"{HEADER},BAG (ms)\nm,A,B,2,64,1", "TT or RC"),
            (f"{HEADER},ID\nm,A,B,2,64,1\nm,A,C,2,64,2", "ID=VL"),
            (f"{HEADER},VL\nm,A,B,2,64,1\nn,A,C,2,64,1", "another name"),
            (f"{HEADER},VL\nm,A,B,2,64,70000", "65535"),
            (f"{HEADER}\nm,A,B,2,64\nSubtotal,,,,64\nn,,B,2,64", "empty"),
            (f"{HEADER}\nm,A,B,2,64\n,,D,,", '"D"'),
            (f"{HEADER}\nm,A,B,2,64\nall of A,,,,64", "may be a total"),
            (f"{HEADER}\n,,,,words\nm,A,B,2,64", "words is unknown"),
            (f"{HEADER}\nm,A,B,2,1 kB", 'unknown unit "kB"'),
            (f"{HEADER}\nm,A,B,2,1600", "--max-wire-bytes"),
            (f"x,A,C,4,100\n{HEADER}\nm,A,B,2,64", "name nodes"),
        ):
            with self.subTest(text):
                self.refuse(self.files(text, DUAL), part)

    def test_all_bad_rows_come_in_one_run(self):
        text = f"{HEADER}\na,A,A,2,64\nb,A,B,x,64\nok,A,B,2,64\nc,A,B,2,9000\nd,A,B,0,64"
        errors = self.faults(*self.files(text, LINKS + "D,SW,fast"))
        places = sorted(re.search(r"\w.csv, row \d", error)[0] for error in errors)
        self.assertEqual(places, ["l.csv, row 5", *(f"m.csv, row {r}" for r in (2, 3, 5, 6))])

    def test_planes_copies_and_skew(self):
        planes = {"planes": ["X", "Y"]}
        for text, flags, more in (
            (",Network\nm,A,B,2,64,both", [], planes),
            (",Channel,Skew (us)\nm,A,B,2,64,XY,3", [], planes | {"max_skew_ns": 3000}),
            (",Network\nm,A,B,2,64,X\nm,A,B,2,64,Net y", [], planes),
            (",X,Y\nm,A,B,2,64,,x", [], {"planes": ["Y"]}),
            (",Redundant\nm,A,B,2,64,1", [], planes),
            (",Copies\nm,A,B,2,64,2", [], {"copies": 2}),
            ("\nm,A,B,2,64", ["--planes", "all", "--max-skew", "9"], planes | {"max_skew_ns": 9}),
        ):
            with self.subTest(text):
                problem = self.convert(*self.files(HEADER + text, DUAL), *flags)
                self.assertEqual(problem["messages"], [PLAIN | more])

    def test_rc_and_best_effort_rows(self):
        text = f"{HEADER},Class,Jitter (us),Priority,Deadline (ms)\nm,A,B,2,64,TT,5,7,\n"
        problem = self.convert(*self.files(text + "r,A,B,2,64,RC,5,High,3\nb,A,B,,1550,BE,,,"))
        rc = {"name": "r", "source": "A", "destinations": ["B"], "bag_ns": 2_000_000}
        rc |= {"wire_bytes": 102, "jitter_ns": 5000, "priority": 1, "max_latency_ns": 3_000_000}
        self.assertEqual((problem["messages"], problem["rc_messages"]), ([PLAIN], [rc]))
        self.assertEqual(problem["best_effort_wire_bytes"], 1588)
        problem = self.convert(*self.files(f"{HEADER}\nm,A,B,2,64\nRC traffic\nr,A,B,2,64"))
        self.assertEqual([m["name"] for m in problem["rc_messages"]], ["r"])

    def test_idle_nodes(self):
        links = "From,To,Speed\nA,S1,1G\nB,S2,1G\nS1,S2,1G\n{0},S1,1G\n{0},S2,1G"
        for name, flags, forwards in (
            ("S3", [], True),
            ("core switch", [], True),
            ("DU", ["--endpoints", "DU"], False),
        ):
            with self.subTest(name):
                files = self.files(f"{HEADER}\nm,A,B,2,64", links.format(name))
                self.assertEqual(name in switches(self.convert(*files, *flags)), forwards)

    def test_a_port_within_a_switch_s_name_is_caught(self):
        links = "From,To,Speed\nA,SW:1,1G\nB,SW:2,1G"
        self.refuse(self.files(f"{HEADER}\nm,A,B,2,64", links), "l.csv, row 2", '"SW:1"')

    def test_typed_rows_and_their_bare_streams(self):
        flags = ["--link-speed", "100", "--column=Period=period (ms)", "--column=Latency=ignore"]
        streams = self.write("s.csv", "7,m,ST,A,B,64,2,9")
        problem = self.convert(SAMPLES / "typed-rows.csv", streams, *flags)
        self.assertEqual(problem["messages"], [PLAIN])
        self.assertEqual([link["to_port"] for link in problem["links"]], ["1", "2", "1"])

    def test_an_expansion_beyond_the_limits_is_refused(self):
        links = "From,To,Speed\n" + "".join(f"e{i},SW,1G\n" for i in range(9000))
        text = HEADER + "".join(f"\nm{i},e1,all,2,64" for i in range(2000))
        self.refuse(self.files(text, links), "fewer broadcasts")

    def book(self, write, *messages, **sheets):
        cover = [["Approvals"], ["Name", "Role"], ["first issue", "author"]]
        sheets |= {"Cover": cover, "Links": rows(LINKS), "VLs": [HEADER.split(","), *messages]}
        return self.write("icd", write(sheets)).name

    def test_workbooks(self):
        for write in (xlsx, ods, workbooks.ods_content):
            with self.subTest(write.__name__):
                merged = [["m", "A", "B", 0.29, 64], [UP, UP, "C", UP, UP]]
                book = self.book(write, ["Aft", LEFT, LEFT], *merged, ["n", "A", "B", 1.125, 64])
                expected = [PLAIN | BOTH | {"period_ns": 290_000}]
                expected += [PLAIN | {"name": "n", "period_ns": 1_125_000}]
                self.assertEqual(self.convert(book)["messages"], expected)
                self.refuse([self.book(write, ["m", "A", "B", "soon", 64])], '"VLs", cell D2')
                book = self.book(write, ["m", "A", "B", 2, 64], Extra=[["A", "C", 5]])
                self.refuse([book], "--ignore-sheet 'Extra'")
                self.assertEqual(self.convert(book, "--ignore-sheet", "Extra")["messages"], [PLAIN])

    def test_formulas_formats_and_struck_text(self):
        def book(write, cell):
            return self.book(write, ["m", "A", "B", Raw(cell), 64])

        formula = '<t:table-cell t:formula="of:=1+1" {}</t:table-cell>'
        comment = "<o:annotation><x:p>9</x:p></o:annotation>"
        for write, cell in (
            (xlsx, "<c><f>1+1</f><v>1.9999999999999998</v></c>"),
            (xlsx, '<c s="3"><v>2</v></c>'),
            (
                xlsx,
                '<c t="inlineStr"><is><r><t>2 </t></r><r><t>ms</t></r><rPh><t>x</t></rPh></is></c>',
            ),
            (ods, formula.format(f'o:value-type="float" o:value="2">{comment}<x:p>2.0</x:p>')),
        ):
            with self.subTest(cell):
                self.assertEqual(self.convert(book(write, cell))["messages"], [PLAIN])
        for write, cell, part in (
            (xlsx, "<c><f>1+1</f><v/></c>", "no saved value"),
            (xlsx, '<c t="e"><f>1/0</f><v>#DIV/0!</v></c>', "an error"),
            (xlsx, '<c s="2"><v>2</v></c>', "struck through"),
            (ods, formula.format(">"), "no saved value"),
        ):
            with self.subTest(cell):
                self.refuse([book(write, cell)], "cell D2", part)

    def test_workbooks_that_would_grow_beyond_the_limits(self):
        packed = bytearray(xlsx({"VLs": rows(HEADER)}, zipfile.ZIP_DEFLATED))
        entry = packed.rindex(b"xl/s0.xml") - 46  # in the central directory
        for size, part in ((2**31, "limit"), (10, "damaged")):
            packed[entry + 24 : entry + 28] = size.to_bytes(4, "little")
            self.refuse([self.write("icd", bytes(packed))], part)
        text = workbooks.ods_content({"VLs": [["x" * 100_000]]})
        text = text.replace("<t:table-row>", '<t:table-row t:number-rows-repeated="99999">')
        self.refuse([self.write("icd", text)], "limit")

    def test_the_shipped_workbooks_are_those_of_the_script(self):
        for path, make in workbooks.SHIPPED.items():
            self.assertEqual((workbooks.CORPUS / path).read_bytes(), xlsx(make()), path)
        problem = self.convert(workbooks.CORPUS / "templates/network.xlsx")
        tables = [workbooks.CORPUS / "templates" / name for name in ("links.csv", "messages.csv")]
        self.assertEqual(problem, self.convert(*tables, "--switch-delay", "2.4us"))
        problem = self.convert(workbooks.CORPUS / "examples/dual-plane.xlsx")
        switch = {"name": "SW1_A", "type": "switch", "plane": "A", "send_together": True}
        switch |= {"in_order": True, "table_entries": 1024, "buffer_bytes": 65536}
        self.assertIn(switch, problem["nodes"])
        self.assertEqual((problem["tick_ns"], len(problem["rc_messages"])), (80, 4))

    def test_unknown_files_are_named_for_what_they_are(self):
        for content, part in (
            ("version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n", "Git LFS"),
            ("// cabin\nnetwork Cabin {\n submodules:\n a: Host;\n}", "NED"),
            ('{"nodes": [{"id": 1}], "links": [{"source": 1}], "a": {"sources": []}}', "no format"),
            ("<site><link/></site>", "no format"),
            ("// flows\n{}", "no comments"),
            (workbooks.archive({"word/document.xml": "<d/>"}), "no .xlsx or .ods"),
        ):
            with self.subTest(part):
                self.refuse([self.write("input", content)], part)


if __name__ == "__main__":
    unittest.main()
