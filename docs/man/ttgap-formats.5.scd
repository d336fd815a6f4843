ttgap-formats(5)

# NAME

ttgap-formats - the problem, schedule and certificate files of ttgap

# DESCRIPTION

Problems and schedules are JSON, or MessagePack of the same shape. Readers tell
which by content; writers choose MessagePack for a name ending in _.msgpack_.
Each file is a map that starts with *format* and *version*, which is 1 or 2. The
keys marked (2) need version 2. A reader refuses a version newer than its own.

Times are whole nanoseconds. A key ending in *\_ns* may end in *\_us* or *\_ms*
instead and hold a decimal, which is converted exactly.

# PROBLEM

```
{"format": "ttgap-problem", "version": 1, "switch_delay_us": 2,
 "nodes": [{"name": "pump", "type": "endpoint"},
           {"name": "panel", "type": "endpoint"},
           {"name": "hub", "type": "switch"}],
 "links": [{"from": "pump", "to": "hub", "speed_mbps": 100},
           {"from": "hub", "to": "panel", "speed_mbps": 100}],
 "messages": [{"name": "pressure", "source": "pump",
               "destinations": ["panel"],
               "period_ms": 1, "wire_bytes": 100}]}
```

Any map may have a *comment*. Every other unknown key is an error.

## At the top

*nodes*, *links*, *messages*
	Lists of the maps below.

*integration_cycle_ns*
	Divides every period. Without it, the original schedule's applies, or else
	the greatest common divisor of the periods.

*sync_window_ns*
	No frame starts before this time in a cycle. The default is 0.

*switch_delay_ns*
	For switches with no *delay_ns* of their own. The default is 0.

*precision_ns*
	How far clocks may differ; a frame waits this much longer in each switch.
	The default is 0.

*tick_ns*
	Offsets are multiples of it. The default is 1.

*max_wire_bytes*
	The largest frame allowed. The default is 1600.

*rc_messages* (2)
	A list of rate-constrained messages, for *ttgap-analyze*(1).

*best_effort_wire_bytes* (2)
	The largest frame below those. The default is 1538, and 0 means none.

## A node

*name*, *type*
	A unique name, and *switch* or *endpoint*. Only switches forward.

*delay_ns*
	A switch's time from receiving a whole frame to sending it on.

*plane* (2)
	The name of a switch's plane.

*cut_through_bytes* (2)
	The switch may forward a frame once this much of it has come in.

*send_together*, *in_order* (2)
	If true, the node sends a frame on all its ports at one instant; and each
	port of the switch sends first in, first out.

*table_entries*, *buffer_bytes* (2)
	The device's capacities. They bind no schedule.

## A link

*from*, *to*, *speed_mbps*
	Two different nodes, and a whole number of Mbit/s.

*delay_ns*
	The propagation delay. The default is 0.

*bidirectional*
	Unless false, the link is two independent ones, one each way.

*from_port*, *to_port* (2)
	The physical ports, as text.

## A message

*name*, *source*, *destinations*, *period_ns*
	A unique name, the endpoint that sends it, a list of other endpoints, and
	the time between its frames.

*wire_bytes*, *frame_bytes*, *payload_bytes*
	Exactly one of them. A frame is padded to 64 bytes and takes 20 more on the
	wire; a payload is padded to 46 and takes 38 more.

*release_ns*, *deadline_ns*
	The earliest sending and the latest arrival, from the start of the period.
	The defaults are 0 and the period.

*max_latency_ns*
	The longest time from sending to arrival, for each destination.

*route*
	A tree of links to use, as a list of [_from_, _to_] pairs in any order.
	It lists the links of all copies together. Without it the scheduler chooses.

*planes*, *copies* (2)
	A list of planes, each of which carries a copy; or a number of copies, from
	1 to 4. Copies share no switch or link.

*max_skew_ns* (2)
	How far apart the copies may reach a destination.

*vl_id* (2)
	The virtual link's number, from 0 to 65535 and unique.

## A rate-constrained message

It has the *name*, *source*, *destinations*, size, *route*, *planes* and *vl_id*
of a message, and these:

*bag_ns*, *jitter_ns*
	Any n + 1 frames are queued at least n times the first, less the second,
	apart. The jitter's default is 0.

*priority*
	From 0, the default, to 7; the higher goes first.

*max_latency_ns*
	The longest time from the source's queue to each destination.

# SCHEDULE

```
{"format": "ttgap-schedule", "version": 1,
 "integration_cycle_ns": 1000000,
 "messages": [{"name": "pressure", "cycle": 0, "hops": [
   {"from": "pump", "to": "hub", "offset_ns": 0},
   {"from": "hub", "to": "panel", "offset_ns": 10000}]}]}
```

A reader needs the keys of this example, and passes over any that it does not
know. *cycle* is the integration cycle, from 0, that holds the message's first
frame. *offset_ns* is when a hop starts, from the start of that cycle. In
version 2, *copy* says which copy a hop belongs to; the default is 0.

*ttgap solve* also writes these:

*makespan_ns*, *gap_ns*, *period_ns*, *duration_ns*
	The end of the last hop and the rest of the cycle; each message's period;
	each hop's time on its link. Where present they must be true.

*lower_bound_ns*
	For each of the scopes *global*, *fixed_routes* and
	*fixed_routes_and_cycles*, a makespan that no schedule in it can beat.

*proved*
	The widest scope whose bound is the makespan, or *none*. The file only
	states this; a certificate is the evidence.

*proved_by*
	The engine that closed that proof: *bound*, *lp*, *lcg*, *smt*, *lcg+smt*,
	*narrowing* or *none*.

*ttgap repair* adds *moved*, the names of the messages that moved, and
*moved_lower_bound*, a proved least count of them.

A schedule given as *--original* pins the cycles and hops that it lists, which
may be only some.

# CERTIFICATE

One MessagePack map of the format *ttgap-certificate*: digests of the problem
and the original, the schedule, the bounds, and the steps that prove them. It is
read by *ttgap-check*(1).

# SEE ALSO

*ttgap*(1), *ttgap-check*(1), and in _/usr/share/doc/ttgap_: _docs/model.md_ for
the rules of a valid schedule, and _docs/certificate.md_.
