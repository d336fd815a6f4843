ttgap-audit(1)

# NAME

ttgap-audit - find the faults of a validator that exits 0 for valid and 1 for invalid

# SYNOPSIS

*ttgap audit* --run COMMAND [PROBLEM SCHEDULE] [_options_]

# DESCRIPTION

Runs another validator on the cases of *ttgap-mutate*(1), and reports where it is wrong. Without
operands it uses problems of its own.

# OPTIONS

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

*--count* _N_, *--seed* _N_, *--version-2*
	As for *mutate*.

# SEE ALSO

*ttgap*(1), *ttgap-formats*(5)
