"""ttgap convert on spreadsheets, as people write and save them."""

import csv
import io
import unittest

from converting import SAMPLES, TEMPLATES, ConvertTest, directed_links, switches

LINKS = "From,To,Speed (Mbit/s)\nA,SW,100\nB,SW,100\nC,SW,100\n"
HEADER = "Name,Source,Destinations,Period (ms),Payload (bytes)"
MESSAGES = f"{HEADER}\nm,A,B,2,64\n"
PLAIN = {"name": "m", "source": "A", "destinations": ["B"], "period_ns": 2_000_000}
PLAIN |= {"wire_bytes": 102}


def table(rows, delimiter=",", **options):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n", **options).writerows(rows)
    return text.getvalue()


class Tables(ConvertTest):
    def files(self, messages=MESSAGES, links=LINKS):
        return [self.write("m.csv", messages).name, self.write("l.csv", links).name]

    def message(self, messages, *flags):
        (message,) = self.convert(*self.files(messages), *flags)["messages"]
        return message

    def test_templates_convert_in_either_order(self):
        files = [TEMPLATES / "messages.csv", TEMPLATES / "links.csv"]
        problem = self.convert(*files)
        self.assertEqual(problem, self.convert(*reversed(files)))
        self.assertEqual(set(switches(problem)), {"SW1", "SW2", "SW3"})
        self.assertEqual(len(problem["messages"]), 9)
        self.assertNotIn("ignored", self.notes)

    def test_templates_are_solved_and_proved(self):
        files = [TEMPLATES / "messages.csv", TEMPLATES / "links.csv"]
        self.ttgap("convert", *files, "--switch-delay", "2.4us", "-o", "p.json")
        self.ttgap("solve", "p.json", "-o", "s.json", "--require-proof", "--time-limit", "500")
        self.assertEqual(self.read("s.json")["proved"], "global")
        sends = self.ttgap("export", "p.json", "s.json", "--to", "csv", "-o", "-").stdout
        hops = sum(len(message["hops"]) for message in self.read("s.json")["messages"])
        self.assertEqual(len(sends.splitlines()), 1 + hops)

    def test_every_way_of_saving_gives_the_same_problem(self):
        rows = [
            ["Name", "Source", "Destinations", "Period (µs)", "Payload (bytes)"],
            ["Höhe", "A", "B, C", "312.5", "64"],
            ["n", "B", "A", "625", "1200"],
        ]
        clean = table(rows)
        german = table([[cell.replace(".", ",") for cell in row] for row in rows], ";")
        forms = {
            "mark": clean.encode("utf-8-sig"),
            "UTF-16 and tabs": table(rows, "\t").encode("utf-16"),
            "UTF-16 without a mark": clean.encode("utf-16-be"),
            "Windows-1252": clean.encode("cp1252"),
            "CRLF": clean.replace("\n", "\r\n"),
            "CR": clean.replace("\n", "\r"),
            "decimal commas": german,
            "sep=": "sep=;\r\n" + german,
            "bars": table(rows, "|"),
            "all quoted": table(rows, quoting=csv.QUOTE_ALL),
            "spaces": table([[f" {cell}\u00a0" for cell in row] for row in rows]),
            "capitals": table([[cell.upper() for cell in rows[0]], *rows[1:]]),
            "nodes in lower case": clean.replace("B, C", "b, c"),
            "empty rows": clean.replace("\n", "\n,,,,\n\n"),
            "title": 'Cabin "B" network; draft 3,,\nSource: ICD\n\n' + clean,
            "other order": table([row[::-1] for row in rows]),
            "empty margins": table([["", *row, ""] for row in rows]),
            "captions and totals": table([*rows[:2], ["Aft"], rows[2], ["Total", "", "", "", "9"]]),
            "a rule under the header": table([rows[0], ["-", "-", "", "===", "-"], *rows[1:]]),
            "Markdown": table([["", *row, ""] for row in (rows[0], [":--"] * 5, *rows[1:])], "|"),
            "repeated header": table([*rows[:2], rows[0], rows[2]]),
            "full-width brackets": clean.replace("(", "\uff08").replace(")", "\uff09"),
            "no last line end": clean.rstrip(),
        }
        expected = self.convert(*self.files(clean))
        self.assertEqual(expected["messages"][0]["period_ns"], 312_500)
        for name, content in forms.items():
            with self.subTest(name):
                self.assertEqual(self.convert(*self.files(content)), expected)

    def test_synonyms_and_units(self):
        for text in (
            "name,source,destinations,period_ns,payload_bytes\nm,A,B,2000000,64",
            "Stream ID,Talker,Listeners,Cycle time [us],Data length\nm,A,B,2e3,64",
            "VL,Source ES,Destination node(s),BAG in ms,Lmax\nm,A,B,2,82",
            "MsgName,Src,Dst,PeriodMs,WireBytes\nm,A,B,2.0,102",
            "Message,From,To,Frequency (Hz),Size (bits)\nm,A,B,500,512",
            "Flow,Sender,Receiver,Rate,Length\nm,A,B,0.5 kHz,64 B",
            "Name,Source (IP),Source,To,Period,Size\nm,10.0.0.1,A,B,2ms,64",
            "ID,Name,Tx,Rx,Period / s,Max. frame size\n7,m,A,B,0.002,82",
            "Name,Source,Dest,Period (ms),Payload\nm,A,B,2000 \u03bcs,64 bytes",
            "Name,Source,Dest,Period,Payload\n,,,[ms],bytes\nm,A,B,2,64",
            "Name,Source,Dest,Period (nominal) [ms],Payload,Rate (kbit/s)\nm,A,B,2,64,256",
        ):
            with self.subTest(text):
                self.assertEqual(self.message(text), PLAIN)

    def test_optional_times(self):
        text = f"{HEADER},Release (us),Deadline,Max latency (us)\nm,A,B,2,64,"
        limits = {"release_ns": 290, "deadline_ns": 1_500_000, "max_latency_ns": 80_000}
        self.assertEqual(self.message(text + "0.29,1.5 ms,80"), PLAIN | limits)
        self.assertEqual(self.message(text + "0,-,n/a"), PLAIN)

    def test_several_destinations(self):
        for cell in (
            '"B, C"',
            "B;C",
            "B C",
            "B/C",
            "B + C",
            "B and C",
            '"B\nC"',
            "all",
            "*",
        ):
            with self.subTest(cell):
                message = self.message(f"{HEADER}\nm,A,{cell},2,64")
                self.assertEqual(message["destinations"], ["B", "C"])
        columns = "Name,Source,Receiver 1,Receiver 2,Receiver 3,Period,Size\nm,A,B,C,,2ms,64"
        self.assertEqual(self.message(columns)["destinations"], ["B", "C"])
        self.assertEqual(self.message(MESSAGES + "m,A,C,2,64")["destinations"], ["B", "C"])

    def test_a_name_with_separators_stays_whole(self):
        links = LINKS + '"IO/2, aft",SW,100\nleft door,SW,100\n'
        messages = f'{HEADER}\nm,A,"IO/2, aft",2,64\nn,A,left door; B,2,64'
        found = self.convert(*self.files(messages, links))["messages"]
        self.assertEqual([m["destinations"] for m in found], [["IO/2, aft"], ["left door", "B"]])

    def test_a_bare_size_is_the_payload_unless_told(self):
        text = "Name,Source,Destinations,Period,Size\nm,A,B,2 ms,100"
        self.assertEqual(self.message(text)["wire_bytes"], 138)
        self.assertIn("--size-is", self.notes)
        self.assertEqual(self.message(text, "--size-is", "frame")["wire_bytes"], 120)
        self.assertEqual(self.message(text, "--size-is", "wire")["wire_bytes"], 100)

    def periods(self, delimiter, *cells):
        rows = [["Name", "Source", "Destinations", "Period (us)", "Payload"]]
        rows += [[f"m{i}", "A", "B", cell, "64"] for i, cell in enumerate(cells)]
        return self.files(table(rows, delimiter))

    def test_separators_that_something_settles(self):
        for delimiter, cells, flags, period in (
            (",", ["1,000,000"], [], 10**9),
            (",", ["1,500.5"], [], 1_500_500),
            (";", ["1.500,5"], [], 1_500_500),
            (";", ["1\u202f500"], [], 1_500_000),
            (";", ["1'500"], [], 1_500_000),
            (";", ["0,125"], [], 125),
            (";", ["3,125"], [], 3125),
            (",", ["3.125"], [], 3125),
            (";", ["1,5E+03"], [], 1_500_000),
            (",", ["1,500", "2.5"], [], 1_500_000),
            (";", ["1.500", "2,5"], [], 1_500_000),
            (",", ["1,500"], ["--decimal-mark", "comma"], 1500),
            (";", ["1,500"], ["--decimal-mark", "point"], 1_500_000),
        ):
            with self.subTest(delimiter=delimiter, cells=cells):
                problem = self.convert(*self.periods(delimiter, *cells), *flags)
                self.assertEqual(problem["messages"][0]["period_ns"], period)
        self.assertEqual(self.message(f'{HEADER}\nm,A,B,2,"1,200"')["wire_bytes"], 1238)

    def test_ambiguous_separators(self):
        for delimiter, *cells in (
            (",", "1,500"),
            (";", "1.500"),
            (";", "1,500"),
            ("\t", "1.000"),
            (";", "3,125", "2.5", "2,5"),
        ):
            with self.subTest(delimiter=delimiter, cells=cells):
                place = 'm.csv, row 2, column D "Period (us)"'
                self.refuse(
                    self.periods(delimiter, *cells),
                    place,
                    "ambiguous",
                    "--decimal-mark",
                )

    def test_errors_name_the_row_and_the_cause(self):
        for row, *parts in (
            ("n,A,X,2,64", "column C", '"X"'),
            ("n,A,B,soon,64", "column D", '"soon"'),
            ("n,A,B,-2,64", "column D", '"-2"'),
            ("n,A,B,1 50,64", "column D", '"1 50"'),
            ("n,A,B,2 Mbps,64", "column D", "a period such as"),
            ("n,A,B,0.0000001,64", "column D", "whole number of nanoseconds"),
            ("n,A,B,1e300,64", "column D", "too large"),
            ("n,A,B,60 Hz,64", "column D", "--round-periods"),
            ("n,A,B,,64", "column D", "no period"),
            (",A,B,2,64", "column A", "empty"),
            ("n,A,B,2,", "no size"),
            ("n,A,B,2,5,64", "6 cells", "quotation marks"),
            ("n;A;B;2;64", "one cell"),
            ('"n,A,B,2,64\no,A,B,2,64', "quotation mark"),
            ("n,A,B,0,64", "period"),
            ("n,A,B,2,2000", "2038 bytes"),
            ("n,A,A,2,64", "also the source"),
            ("n,A,,2,64", "no destination"),
            ("m,A,B,4,64", '"m"'),
        ):
            with self.subTest(row):
                text = f"Title\r\n\r\n{HEADER}\r\nm,A,B,2,64\r\n{row}\r\nlast,B,A,2,64\r\n"
                self.refuse(self.files(text), "m.csv, row 5", *parts)

    def test_a_mistyped_node_gets_the_nearest_name(self):
        links = f"{LINKS}display,SW,100\n"
        self.refuse(self.files(f"{HEADER}\nm,A,dispaly,2,64", links), 'nearest is "display"')
        self.refuse(self.files(f"{HEADER}\nm,A,pump,2,64", links), 'no node "pump"; correct')

    def test_a_deadline_beyond_the_period_may_be_a_latency(self):
        header = f'{HEADER},"Deadline\n(ms)"'
        self.assertEqual(self.message(f"{header}\nm,A,B,2,64,2"), PLAIN)
        late = self.files(f"{header}\nm,A,B,2,64,2.000001")
        self.refuse(late, 'column F "Deadline (ms)"', "Max latency")

    def test_a_shift_into_an_empty_column_is_caught(self):
        text = f"{HEADER},Deadline (us)\nm,A,B,2,64,\nn,A,B,2,5,64,\n"
        self.refuse(self.files(text), "row 3", "7 cells")

    def test_header_errors(self):
        for text, *parts in (
            ("Name,Source,Destinations,Period,Size\nm,A,B,2,64", "row 2", "no unit"),
            ("Name,Source,Destinations,Payload\nm,A,B,64", "row 1", "the period"),
            ("Name,Source,Destinations,Period (ms)\nm,A,B,2", "row 1", "the size"),
            (
                "Name,Source,Dest,Period (ms),Size (words)\nm,A,B,2,64",
                "column E",
                "(words) is unknown",
            ),
            (f"{HEADER},Dealdine (us)\nm,A,B,2,64,9", "column F", "deadline"),
            (
                f"{HEADER},Period (us)\nm,A,B,2,64,9",
                "column F",
                "also gives the period",
            ),
            ("colour,shape\nred,round", "no format"),
            (b"PK\3\4\0\0", "save each of its sheets as CSV"),
            ("", "empty"),
        ):
            with self.subTest(text):
                self.refuse(self.files(text), "m.csv", *parts)

    def test_all_that_is_ignored_is_printed(self):
        self.message(f"{HEADER},Owner,#Deadline,,Route\nm,A,B,2,64,x,1,y,A>SW>B\n# n,A,B,2,64")
        for part in (
            "Owner, #Deadline, column H",
            "row 3",
            "--keep-routes",
            "--switch-delay",
        ):
            self.assertIn(part, self.notes)
        self.assertRegex(self.notes, "as switches.*: SW\n.*as endpoints.*: C\n")

    def test_routes(self):
        for cell in (
            "A > SW > B",
            "A->SW->B",
            "A \u2192 SW \u2192 B",
            "A SW B",
            "A-SW-B",
            "SW",
        ):
            with self.subTest(cell):
                message = self.message(f"{HEADER},Route\nm,A,B,2,64,{cell}", "--keep-routes")
                self.assertEqual(message["route"], [["A", "SW"], ["SW", "B"]])
        files = self.files(f"{HEADER},Route\nm,A,B,2,64,A > B")
        self.refuse([*files, "--keep-routes"], "m.csv, row 2", "no link")

    def test_link_directions_and_speeds(self):
        links = (
            "From,To,Speed,Delay,Bidirectional\n"
            "A,SW,100BASE-TX,50 ns,\nSW,A,1G,,\nSW,B,2.5 Gbit/s,0.1 us,no\nC,SW,,0,yes"
        )
        problem = self.convert(*self.files(links=links), "--link-speed", "10")
        expected = {
            ("A", "SW"): (100, 50),
            ("SW", "A"): (1000, 0),
            ("SW", "B"): (2500, 100),
        }
        expected |= {("C", "SW"): (10, 0), ("SW", "C"): (10, 0)}
        self.assertEqual(directed_links(problem), expected)

    def test_link_errors(self):
        for row, part in (
            ("D,SW,", "--link-speed"),
            ("D,SW,100 MB/s", "a speed such as"),
            ("D,D,100", "two different nodes"),
            ("A,SW,100", "A -> SW"),
        ):
            with self.subTest(row):
                self.refuse(self.files(links=LINKS + row), "l.csv, row 5", part)

    def test_stated_types_beat_inference(self):
        links = LINKS + "SW,spare,100\nC,spare,100\n"
        self.refuse(self.files(links=links), "--switches", ": C, spare")
        nodes = self.write("n.csv", "Name,Type,Delay (us)\nC,End system,\nSW,Bridge,2.4")
        problem = self.convert(*self.files(links=links), nodes, "--switches", "spare")
        self.assertEqual(switches(problem), {"SW": 2400, "spare": 0})
        typed = "From,From type,To,To type,Speed\nA,ES,SW,switch,1G\nB,switch,SW,switch,1G"
        self.refuse(self.files(links=typed), "m.csv, row 2", "B is a switch")

    def test_three_tables_in_one_file(self):
        problem = self.convert(SAMPLES / "workbook.csv", "--class", "tt")
        self.assertEqual(switches(problem), {"core": 2400})
        self.assertEqual(directed_links(problem)["core", "panel"], (1000, 0))
        self.assertEqual(
            [(m["destinations"], m["period_ns"], m["wire_bytes"]) for m in problem["messages"]],
            [
                (["panel"], 20_000_000, 148),
                (["panel", "galley"], 4_000_000, 84),
                (["galley", "door left"], 12_500_000, 1220),
            ],
        )
        self.assertIn("ignored the messages of class: RC", self.notes)

    def test_half_of_a_network(self):
        messages, links = self.files()
        self.refuse([messages], "no links")
        self.refuse([links], "no messages")

    def test_an_input_is_never_replaced(self):
        self.ttgap("convert", *self.files(), "-o", "./m.csv", expect=2)
        self.assertEqual((self.folder / "m.csv").read_text(), MESSAGES)

    def test_settings(self):
        flags = "--switch-delay 2.4us --integration-cycle 1ms --sync-window 20us --precision 500"
        problem = self.convert(*self.files(), *flags.split(), "--tick", "8 ns")
        settings = {
            "switch_delay_ns": 2400,
            "integration_cycle_ns": 10**6,
            "tick_ns": 8,
        }
        settings |= {"sync_window_ns": 20_000, "precision_ns": 500}
        self.assertEqual({key: problem[key] for key in settings}, settings)
        self.refuse([*self.files(), "--tick", "0"], "--tick")
        self.refuse([*self.files(), "--precision", "good"], "--precision", '"good"')
        self.refuse([*self.files(), "--integration-cycle", "3ms"], "m.csv, row 2", "multiple")
        self.refuse([*self.files(), "--class", "TT"], "--class")

    def test_a_time_outside_the_tables_is_not_lost(self):
        table = f"{HEADER}\na,A,B,1,64\n"
        for row in ("Forwarding,2 us", "Forwarding (us),2", "Forwarding,2,us", "2,Switch delay"):
            with self.subTest(row):
                self.refuse(self.files(f"{row}\n{table}"), "row 1", "Switch delay", '"# "')
                self.assertNotIn("switch_delay_ns", self.convert(*self.files(f"# {row}\n{table}")))
        problem = self.convert(*self.files(f"Issue,4\nSwitch delay,2 us\n{table}"))
        self.assertEqual(problem["switch_delay_ns"], 2000)

    def test_an_awkward_period_is_named_and_rounded(self):
        text = f"{HEADER},Deadline (ms)\na,A,B,1,64,\nb,B,A,2,64,\nodd,A,C,2.505,64,2.4\n"
        self.convert(*self.files(text))
        for part in (
            '2.505 ms (message "odd")',
            "from 1 ms to 5 us",
            "--round-periods '1 ms'",
        ):
            self.assertIn(part, self.notes)
        problem = self.convert(*self.files(text + "hz,A,B,60 Hz,64,"), "--round-periods", "1 ms")
        self.assertEqual([m["period_ns"] // 10**6 for m in problem["messages"]], [1, 2, 2, 16])
        self.assertEqual(problem["integration_cycle_ns"], 10**6)
        self.assertIn("from 2.505 ms to 2 ms, and the deadline with it", self.notes)
        self.assertEqual(self.notes.count("is shortened"), 2)
        self.refuse([*self.files(text), "--round-periods", "2ms"], "row 2", "shorter than")


if __name__ == "__main__":
    unittest.main()
