ttgap-verify(1)

# NAME

ttgap-verify - check a schedule against every rule, and list each violation

# SYNOPSIS

*ttgap verify* PROBLEM SCHEDULE [_options_]

# DESCRIPTION

Checks a schedule against every rule, and lists each violation.

# OPTIONS

*--original* _SCHEDULE_
	Also check that this earlier schedule's cycles and hops are kept.

*--failures*
	For a valid schedule, list what the loss of each switch or link cuts off,
	message by message. A schedule with copies gets this list without asking.

*--json*
	Print the verdict as JSON.

# SEE ALSO

*ttgap*(1), *ttgap-formats*(5)
