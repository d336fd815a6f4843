ttgap(1)

# NAME

ttgap - schedule TTEthernet traffic with the largest gap, and prove it

# SYNOPSIS

*ttgap* _COMMAND_ [_arguments_] [_options_]

*ttgap* [_COMMAND_] *--help*

*ttgap --version*

# DESCRIPTION

*ttgap* chooses a route, an integration cycle and send times for each
time-triggered message of a network, so that the last frame of a cycle ends as
early as it can. That end is the _makespan_. The rest of the cycle is the _gap_,
which every link has free for other traffic.

Each proof has a scope, which says what rival schedules it rules out: *global*
covers all of them, *fixed-routes* those with the same routes, and
*fixed-routes-and-cycles* those with the same routes and cycles. Only a global
proof makes a schedule optimal.

The files are described in *ttgap-formats*(5). An output file is replaced whole
or not at all, and *-* in its place means standard output. A _TIME_ has a unit,
as in *2.4us*.

# COMMANDS

## ttgap convert INPUT... -o PROBLEM

Makes a problem from a messages table and a links table (CSV or TSV), or from
the files of TSNKit, TSNBench, AFDX XML or Thales's stream list. Inputs are
recognised by content, in any order, and each assumption is printed. It also
turns ttgap's own JSON into MessagePack and back.

*-o*, *--output* _PROBLEM_
	Where to write. A name ending in _.msgpack_ gives MessagePack.

*--keep-routes*
	Keep the routes that the files give, where *solve* would choose them.

*--class* _NAMES_
	Take only these traffic classes, such as *TC7,TC6*.

*--round-periods* _TIME_
	Shorten each period to a multiple of this cycle, and list the changes.

*--integration-cycle* _TIME_
	Use this cycle in place of the greatest common divisor of the periods.

*--switch-delay* _TIME_
	The delay of every switch.

*--sync-window* _TIME_
	The time reserved for synchronisation at the start of each cycle.

*--precision* _TIME_
	The clock precision, which is added at each switch.

*--tick* _TIME_
	The granularity of send times.

*--max-wire-bytes* _N_
	Allow frames of up to _N_ bytes on the wire, in place of 1600.

*--link-speed* _SPEED_
	The speed of links that state none, such as *100Mbps*.

*--size-is* payload|frame|wire
	What a column headed only "Size" counts.

*--decimal-mark* point|comma
	How to read a number such as 1,500.

## ttgap solve PROBLEM

Searches until the scope is proved or the limit is reached, and keeps the best
schedule, which it verifies before writing. Ctrl-C ends the search the same
way. The summary goes to standard output and progress to standard error.

*-o*, *--output* _SCHEDULE_
	Where to write the schedule.

*--original* _SCHEDULE_
	Keep the cycles and hops of this earlier schedule. Pins that serve nothing
	any more are dropped and reported.

*--time-limit* _SECONDS_
	Stop after this much wall-clock time. The default is 60.

*--work-limit* _UNITS_
	Stop after this much work instead; a unit is about a second. The same
	input, seed, threads and limit then give the same bytes.

*--threads* _N_
	The default is one for each core.

*--seed* _N_
	Start the random choices from this number.

*--scope* global|fixed-routes|fixed-routes-and-cycles
	Stop once this is proved. The default is *global*.

*--method* auto|heuristic|staged|spt
	*auto*, the default, uses every search. *heuristic* calls no solver.
	*staged* fixes routes, then cycles, then offsets. *spt* does that on
	shortest-path trees.

*--require-proof*
	Exit with 3 unless the scope is proved; with *--certificate*, unless the
	certificate proves it. The schedule is still written.

*--certificate* _FILE_
	Write the proof for *ttgap-check*(1), also for an infeasible problem.

*--smt2* _FILE_
	Write the question "is there a shorter schedule?" in SMT-LIB.

*--explain*
	Say what keeps the gap from being larger.

*-q*, *--quiet*
	Show no progress.

*-v*, *--verbose*
	Show every change of the makespan or the bound.

## ttgap verify PROBLEM SCHEDULE

Checks a schedule against every rule, and lists each violation.

*--original* _SCHEDULE_
	Also check that this earlier schedule's cycles and hops are kept.

*--json*
	Print the verdict as JSON.

## ttgap report PROBLEM SCHEDULE -o PAGE.html

Writes one offline HTML page: the gap, the topology, timelines, the bottleneck,
latencies and any violations. It exits with 0 once the page is written, whether
or not the schedule is valid.

*-o*, *--output* _PAGE.html_
	Where to write the page.

*--original* _SCHEDULE_
	Show what is pinned, new and dropped against this earlier schedule.

## ttgap export PROBLEM SCHEDULE --to FORMAT -o PATH

Writes a valid schedule for other tools.

*--to* csv|tsnkit
	A send table by device and port, or the tables of TSNKit's simulator.

*-o*, *--output* _PATH_
	The file; for *tsnkit*, a folder or _FOLDER/PREFIX_.

## ttgap mutate PROBLEM SCHEDULE -o FOLDER

From a valid schedule, makes test cases that are barely valid or barely invalid,
and a _manifest.json_ that labels them.

*-o*, *--output* _FOLDER_
	Where to write the cases.

*--count* _N_
	How many cases. The default is one of each kind.

*--seed* _N_
	Chooses the messages and hops to change.

## ttgap audit --run COMMAND [PROBLEM SCHEDULE]

Runs another validator on such cases, and reports where it is wrong. Without
operands it uses problems of its own.

*--run* _COMMAND_
	The validator, which exits with 0 for valid and 1 for invalid. *{problem}*,
	*{schedule}* and *{original}* stand for a case's files. Without
	*{original}*, cases with pins are skipped.

*-o*, *--output* _FOLDER_
	Where to keep a reproducer of each kind of failure. The default is
	_ttgap-audit_.

*--junit* _FILE_
	Also write JUnit XML.

*--timeout* _SECONDS_
	After how long a case counts as a hang. The default is 5.

*--count* _N_, *--seed* _N_
	As for *mutate*.

## ttgap generate -o PATH

Writes a random problem, or a series of growing ones. *--help* gives the
defaults.

*-o*, *--output* _PATH_
	Where to write the problem.

*--seed* _N_
	The same seed and options give the same file.

*--shape* tree|avionics
	The kind of network. Each has defaults of its own.

*--switches* _N_, *--endpoints* _N_, *--redundant-links* _N_
	The size of the network; redundant links join switches beyond a tree.

*--speed-mbps* _N_, *--switch-delay-ns* _N_, *--cycle-ns* _N_
	The speed of every link, the delay of every switch, and the integration
	cycle.

*--messages* _N_
	How many messages.

*--periods* _LIST_
	Periods in cycles, with optional weights, as in *1:5,8:20*.

*--multicast* _PERCENT_, *--broadcast* _PERCENT_, *--max-destinations* _N_
	How many messages go to several endpoints and how many to all, and the most
	that a multicast message reaches.

*--min-payload* _BYTES_, *--max-payload* _BYTES_
	The range of payloads.

*--windows* _PERCENT_
	How many messages have a release and a deadline.

*--increments* _N_, *--grow*
	Write a series, _NAME-01.json_ onwards; with *--grow* the network grows too.

# EXIT STATUS

*0*
	Done.

*1*
	The answer is no: the problem is infeasible, the schedule is invalid, or the
	audited validator erred.

*2*
	Bad usage or input.

*3*
	No answer within the limits.

*4*
	An internal or system failure.

# FILES

_/usr/share/ttgap/templates/_
	The two spreadsheets to start from.

_/usr/share/ttgap/examples/_
	Problems to try.

_/usr/share/doc/ttgap/_
	The manual, with walk-throughs.

An installation from source has these under its own prefix.

# EXAMPLES

From two spreadsheets to a checked proof and a picture:

```
ttgap convert messages.csv links.csv --switch-delay 2.4us -o net.json
ttgap solve net.json -o schedule.json --certificate net.cert
ttgap-check net.json net.cert
ttgap report net.json schedule.json -o report.html
```

# SEE ALSO

*ttgap-check*(1), *ttgap-formats*(5)
