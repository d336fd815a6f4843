"""ttgap export."""

import csv
import json
import unittest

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


class Export(CliTest):
    def export(self, documents, form, output, expect=0):
        files = [self.write(name, text) for name, text in zip("ps", documents, strict=True)]
        return self.ttgap("export", *files, "--to", form, "-o", output, expect=expect)

    def lines(self, name):
        return (self.folder / name).read_text().splitlines()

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


if __name__ == "__main__":
    unittest.main()
