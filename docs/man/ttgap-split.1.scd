ttgap-split(1)

# NAME

ttgap-split - divide a proof into parts for many machines

# SYNOPSIS

*ttgap split* PROBLEM|PART -o FOLDER --parts N [_options_]

# DESCRIPTION

Searches for a good schedule, and then divides what is left of the global proof
into files named _part-\*_, each of which stands alone. It writes none if the
proof is already finished. The folder also gets the file _whole_, which *join*
needs. Given a part that has proved too hard, it divides that part again.

# OPTIONS

*-o*, *--output* _FOLDER_
	Where to write. For a problem, the folder must not hold another split.

*--parts* _N_
	Write at most this many parts.

*--original* _SCHEDULE_
	Keep the cycles and hops of this earlier schedule.

*--time-limit* _SECONDS_
	Stop after this much wall-clock time. The default is 10.

*--work-limit* _UNITS_
	Stop after this much work instead; a unit is about a second.

*--threads* _N_
	The default is one for each core.

*--seed* _N_
	Start the random choices from this number.

# SEE ALSO

*ttgap*(1), *ttgap-prove*(1), *ttgap-join*(1)
