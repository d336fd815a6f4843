ttgap-repair(1)

# NAME

ttgap-repair - move the fewest released messages that make a changed problem fit

# SYNOPSIS

*ttgap repair* PROBLEM *--original* _SCHEDULE_ *-o* _SCHEDULE_ [_options_]

# DESCRIPTION

Writes a valid schedule that frees as few of the original's messages from their pins as it can, and
among those the shortest that it finds. Messages that the original lacks are placed at no cost.

The schedule lists the freed messages under *moved*. Its *moved_lower_bound* is a proved least
count; where the two agree, no repair moves fewer. An interrupt ends the search and writes the best
repair so far.

# OPTIONS

*--original* _SCHEDULE_
	The released schedule. Required.

*-o*, *--output* _SCHEDULE_
	Write the repaired schedule here; - is standard output. Required.

*--max-makespan* _TIME_
	The longest makespan allowed, such as 750us or 0.75ms. A number without a unit is in
	nanoseconds. The default is the integration cycle.

*--time-limit* _SECONDS_
	Stop after this long. The default is 60.

*--work-limit* _UNITS_
	Stop after this much work instead; 1 is about a second. The result is then repeatable.

*--seed* _N_
	Start the random choices from this. The default is 0.

# EXIT STATUS

0 if a schedule was written. 1 if freeing every message is not enough. 3 if the limit passed with
neither a schedule nor that proof.

# SEE ALSO

*ttgap*(1), *ttgap-diff*(1), *ttgap-solve*(1)
