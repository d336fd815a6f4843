ttgap-prove(1)

# NAME

ttgap-prove - work on one part of a proof

# SYNOPSIS

*ttgap prove* PART [_options_]

# DESCRIPTION

Rules out every shorter schedule within the part, or finds the shortest there,
and writes a file named _result-\*_ beside it. It exits with 3 if the part is
still open at the limit. A part that already has a finished result is left as it
is.

# OPTIONS

*--time-limit* _SECONDS_
	Stop after this much wall-clock time. The default is 60.

*--work-limit* _UNITS_
	Stop after this much work instead; a unit is about a second.

*--threads* _N_
	The default is one for each core.

*--seed* _N_
	Start the random choices from this number.

# SEE ALSO

*ttgap*(1), *ttgap-split*(1), *ttgap-join*(1)
