ttgap-analyze(1)

# NAME

ttgap-analyze - bound the latency of rate-constrained traffic, and size tables and buffers

# SYNOPSIS

*ttgap analyze* PROBLEM SCHEDULE [_options_]

# DESCRIPTION

Gives a worst-case latency for each rate-constrained (RC) message and destination, by network
calculus on the intervals that the schedule leaves free, under timely block. It chooses and reports
a route for each RC message that has none.

For each link it gives the gap and a bound on the RC backlog. For each device it gives the table
entries and the peak of buffered time-triggered frames, and compares them with the device's
*table_entries* and *buffer_bytes*.

# OPTIONS

*--json*
	Print the analysis as JSON.

*--simulate*
	Also search for bad phasings with a frame-level simulator, and give the worst latency seen
	beside each bound.

*--work-limit* _UNITS_
	Simulate for this much work; 1 is about a second, and is the default.

*--seed* _N_
	Start the simulation's random choices from this. The default is 0.

# EXIT STATUS

0 if every latency limit and capacity holds. 1 if one may not, if an RC message cannot reach a
destination, or if the schedule is invalid.

# SEE ALSO

*ttgap*(1), *ttgap-solve*(1), *ttgap-formats*(5)
