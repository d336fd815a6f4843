ttgap-mutate(1)

# NAME

ttgap-mutate - write labelled schedules that are just valid or just invalid

# SYNOPSIS

*ttgap mutate* PROBLEM SCHEDULE -o FOLDER [_options_]

# DESCRIPTION

From a valid schedule, makes test cases that are barely valid or barely invalid,
and a _manifest.json_ that labels them.

# OPTIONS

*-o*, *--output* _FOLDER_
	Where to write the cases.

*--count* _N_
	How many cases. The default is one of each kind.

*--seed* _N_
	Chooses the messages and hops to change.

*--version-2*
	Also make cases for copies, planes, skew, cut-through, *send_together* and
	*in_order*. A problem of version 2 gets those without this option.

# SEE ALSO

*ttgap*(1), *ttgap-formats*(5)
