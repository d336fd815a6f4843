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

*ttgap --help* lists the commands. Each has a page of its own, such as
*ttgap-solve*(1).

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
