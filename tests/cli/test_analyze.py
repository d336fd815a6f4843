"""ttgap analyze"""

import json
import unittest

from support import CliTest, small_problem, small_schedule


def with_video(**keys):
    video = {"name": "video", "source": "A", "destinations": ["B"], "wire_bytes": 1000}
    return small_problem() | {"version": 2, "rc_messages": [video | {"bag_ms": 2} | keys]}


# At each of two ports: best effort, a guard and the TT frame, then the frame itself.
BOUND = 2 * (123_040 + 80_000 + 8_160 + 80_000) + 2_400


class Analyze(CliTest):
    def analyze(self, problem, *flags, schedule=None, expect=0):
        files = self.write("p.json", problem), self.write("s.json", schedule or small_schedule())
        return self.ttgap("analyze", *files, *flags, expect=expect)

    def document(self, problem, *flags, **options):
        return json.loads(self.analyze(problem, "--json", *flags, **options).stdout)

    def test_the_document_has_bounds_routes_gaps_and_devices(self):
        found = self.document(with_video())
        self.assertTrue(found["met"])
        (video,) = found["rc_messages"]
        self.assertEqual(video["latency_ns"], BOUND)
        self.assertEqual(video["route"], [["A", "SW1"], ["SW1", "B"]])
        self.assertEqual(video["destinations"][0]["latency_ns"], BOUND)
        link = {"from": "A", "to": "SW1", "gap_ns": 991_840, "rc_backlog_bytes": 1000}
        self.assertIn(link, found["links"])
        switch = found["nodes"][0]
        self.assertEqual((switch["table_entries"], switch["buffer_bytes"]), (1, 102))

    def test_a_limit_holds_to_the_nanosecond(self):
        self.assertIn("every limit met", self.analyze(with_video(max_latency_ns=BOUND)).stdout)
        late = self.analyze(with_video(max_latency_ns=BOUND - 1), expect=1).stdout
        self.assertIn("OVER its limit", late)

    def test_overload_has_no_bound(self):
        found = self.document(with_video(bag_ms=0.05, max_latency_ms=1000), expect=1)
        self.assertIsNone(found["rc_messages"][0]["latency_ns"])
        self.assertIsNone(found["links"][0]["rc_backlog_bytes"])
        self.assertIn("1 without a bound", self.analyze(with_video(bag_ms=0.05)).stdout)

    def test_a_destination_out_of_reach_is_a_miss(self):
        problem = with_video(destinations=["B", "C"])
        problem["nodes"].append({"name": "C", "type": "endpoint"})
        self.assertIn("no path leads to C", self.analyze(problem, expect=1).stdout)
        video = self.document(problem, "--simulate", "--work-limit", 0.01, expect=1)["rc_messages"]
        self.assertEqual([to["latency_ns"] for to in video[0]["destinations"]], [BOUND, None])

    def test_capacities_count_each_send_of_the_cluster_cycle(self):
        problem, schedule = with_video(), small_schedule()
        problem["messages"].append(problem["messages"][0] | {"name": "b", "period_ns": 3_000_000})
        hops = [
            hop | {"offset_ns": hop["offset_ns"] + 9000} for hop in schedule["messages"][0]["hops"]
        ]
        schedule["messages"].append({"name": "b", "cycle": 1, "hops": hops})
        for entries, size, status in ((5, 204, 0), (4, 204, 1), (5, 203, 1)):
            problem["nodes"][0] |= {"table_entries": entries, "buffer_bytes": size}
            found = self.document(problem, schedule=schedule, expect=status)
            self.assertEqual(found["nodes"][0]["met"], status == 0)

    def test_a_simulation_comes_close_and_stays_below(self):
        flags = "--simulate", "--work-limit", 0.05
        seen = self.document(with_video(), *flags)["rc_messages"][0]["simulated_ns"]
        self.assertTrue(0.8 * BOUND < seen <= BOUND, seen)
        self.assertIn(" seen", self.analyze(with_video(), *flags).stdout)

    def test_an_invalid_schedule_is_refused(self):
        schedule = small_schedule()
        schedule["messages"][0]["hops"][1]["offset_ns"] = 0
        done = self.analyze(with_video(), schedule=schedule, expect=1)
        self.assertIn("precedence", done.stderr)
        self.assertEqual(done.stdout, "")

    def test_the_ports_of_a_ring_settle_on_one_bound(self):
        """Each message crosses five of six ring links, so no port can be bounded first."""
        nodes = [
            {"name": f"{kind}{i}", "type": kind}
            for kind in ("switch", "endpoint")
            for i in range(6)
        ]
        links = [
            {"from": f"switch{i}", "to": f"switch{(i + 1) % 6}", "bidirectional": False}
            for i in range(6)
        ]
        links += [{"from": f"switch{i}", "to": f"endpoint{i}"} for i in range(6)]
        problem = with_video() | {"nodes": nodes, "messages": []}
        problem["links"] = [link | {"speed_mbps": 100} for link in links]
        bounds = []
        for bag in (100_000, 600, 410):
            problem["rc_messages"] = [
                {
                    "name": f"r{i}",
                    "source": f"endpoint{i}",
                    "destinations": [f"endpoint{(i + 5) % 6}"],
                    "wire_bytes": 1000,
                    "bag_us": bag,
                }
                for i in range(6)
            ]
            schedule = small_schedule() | {"messages": []}
            found = self.document(problem, "--simulate", "--work-limit", 0.05, schedule=schedule)
            (bound,) = {message["latency_ns"] for message in found["rc_messages"]}
            bounds.append(bound)
        self.assertLess(bounds[0], bounds[1])
        self.assertIsNone(bounds[2])

    def test_a_name_cannot_forge_a_line(self):
        text = self.analyze(with_video(name="x\nmet: fine", max_latency_ns=1), expect=1).stdout
        self.assertNotIn("\nmet:", text)


if __name__ == "__main__":
    unittest.main()
