ttgap-export(1)

# NAME

ttgap-export - write a valid schedule as send tables, gate lists or a simulator's input

# SYNOPSIS

*ttgap export* PROBLEM SCHEDULE --to FORMAT -o PATH [_options_]

# DESCRIPTION

Verifies a schedule and writes it for devices or other tools. A schedule that is
invalid or does not fit the devices gives exit code 1, and one that the target
cannot express gives 2. Nothing is written in either case.

# OPTIONS

*--to* csv|tsnkit|core4inet|yang|taprio
	*csv* is a send table by device and port. *tsnkit* and *core4inet* are the
	inputs of those simulators. *yang* and *taprio* are IEEE 802.1Q gate lists,
	as XML instance data and as *tc* commands, in a file for each device. Gate
	lists need first-in, first-out order: solve with *in_order* on every switch.

*-o*, *--output* _PATH_
	The file for *csv*, and otherwise a folder. For *tsnkit* it may also be
	_FOLDER/PREFIX_.

*--max-entries* _N_
	The longest gate list that a port takes. For *taprio* the default is 31.

# SEE ALSO

*ttgap*(1), *ttgap-formats*(5), *tc-taprio*(8)
