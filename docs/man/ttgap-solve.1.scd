ttgap-solve(1)

# NAME

ttgap-solve - find routes, cycles and offsets with the largest gap, and prove it

# SYNOPSIS

*ttgap solve* PROBLEM [_options_]

# DESCRIPTION

Searches until the scope is proved or the limit is reached, and keeps the best
schedule, which it verifies before writing. Ctrl-C ends the search the same
way. The summary goes to standard output and progress to standard error.

# OPTIONS

*-o*, *--output* _SCHEDULE_
	Where to write the schedule.

*--original* _SCHEDULE_
	Keep the cycles and hops of this earlier schedule. Pins that serve nothing
	any more are dropped and reported, and the summary says what the rest cost.

*--time-limit* _SECONDS_
	Stop after this much wall-clock time, reading and *--smt2* included.
	The default is 60.

*--work-limit* _UNITS_
	Stop after this much work instead; a unit is about a second. The same
	input, seed, threads and limit then give the same bytes.

*--threads* _N_
	The default is one for each core.

*--seed* _N_
	Start the random choices from this number.

*--scope* global|fixed-routes|fixed-routes-and-cycles
	Stop once this is proved. The default is *global*.

*--method* auto|heuristic|staged|spt|smt
	*auto*, the default, uses every search. *heuristic* calls no solver.
	*staged* fixes routes, then cycles, then offsets. *spt* does that on
	shortest-path trees. *smt* makes a warm start and the closed-form bounds,
	and then runs only Z3's bit-vector loop.

*--cross-check*
	Have the clause-learning solver and Z3 each prove the result, sharing no
	bound. Exit with 4 if they disagree, and with 3 if one does not finish.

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

# SEE ALSO

*ttgap*(1), *ttgap-formats*(5)
