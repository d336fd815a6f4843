"""ttgap verify."""

import json
import unittest

from support import CliTest, small_problem, small_schedule


class VerifyTest(CliTest):
    def verify(self, schedule, *options, expect):
        files = self.write("p.json", small_problem()), self.write("s.json", schedule)
        return self.ttgap("verify", *files, *options, expect=expect).stdout

    def test_a_valid_schedule(self):
        self.assertRegex(self.verify(small_schedule(), expect=0), "^valid")
        verdict = json.loads(self.verify(small_schedule(), "--json", expect=0))
        self.assertEqual(verdict, {"valid": True, "violations": [], "notes": []})

    def test_every_violation_is_listed(self):
        schedule = small_schedule() | {"gap_ns": 1}
        schedule["messages"][0]["hops"][1]["offset_ns"] -= 1
        text = self.verify(schedule, expect=1)
        self.assertIn('precedence: message "airspeed" on SW1 -> B: it starts at 10.559 us', text)
        self.assertIn("invalid: 2 violations", text)
        late, claim = json.loads(self.verify(schedule, "--json", expect=1))["violations"]
        del late["text"]
        times = {"actual_ns": 10559, "limit_ns": 10560}
        where = {"messages": ["airspeed"], "link": ["SW1", "B"]}
        self.assertEqual(late, {"rule": "precedence", **where, **times})
        self.assertEqual((claim["rule"], claim["messages"]), ("claim", []))

    def test_pins_and_drops(self):
        original = small_schedule()
        original["messages"] = [{"name": "airspeed", "cycle": 1}, {"name": "old", "cycle": 0}]
        self.write("o.json", original)
        text = self.verify(small_schedule(), "--original", "o.json", expect=1)
        self.assertIn('compatibility: message "airspeed"', text)
        self.assertIn('note: message "old": dropped', text)
        self.write("o.json", original | {"integration_cycle_ns": 500_000})
        self.verify(small_schedule(), "--original", "o.json", expect=2)

    def test_names_stay_text(self):
        name = 'x"\\\nvalid\x1b[2J'
        schedule = small_schedule()
        schedule["messages"][0]["name"] = name
        self.assertNotRegex(self.verify(schedule, expect=1), "\nvalid|\x1b")
        verdict = json.loads(self.verify(schedule, "--json", expect=1))
        self.assertEqual(verdict["violations"][0]["messages"], [name])


if __name__ == "__main__":
    unittest.main()
