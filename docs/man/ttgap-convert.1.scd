ttgap-convert(1)

# NAME

ttgap-convert - make a problem from CSV tables or TSNKit, TSNBench, AFDX or Thales files

# SYNOPSIS

*ttgap convert* INPUT... -o PROBLEM [_options_]

# DESCRIPTION

Makes a problem from a messages table and a links table (CSV or TSV), or from
the files of TSNKit, TSNBench, AFDX XML or Thales's stream list. Inputs are
recognised by content, in any order, and each assumption is printed. It also
turns ttgap's own JSON into MessagePack and back.

# OPTIONS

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

# SEE ALSO

*ttgap*(1), *ttgap-formats*(5)
