{
  "angle": {"sources": ["arm"], "destinations": ["plc"], "cycle_time_ns": 250000, "frame_size_b": 200,
            "max_latency_ns": 60000, "deadline_ns": null, "redundancy": 1, "_imd_ctrl": false,
            "route": [["arm", "hub", "e0"], ["hub", "plc", "e1"]]},
  "torque": {"sources": ["arm"], "destinations": ["plc"], "cycle_time_ns": 500000, "frame_size_b": 40,
             "max_latency_ns": null, "deadline_ns": 400000}
}
