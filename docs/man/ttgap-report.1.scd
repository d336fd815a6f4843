ttgap-report(1)

# NAME

ttgap-report - draw a schedule, valid or not, as one offline HTML page

# SYNOPSIS

*ttgap report* PROBLEM SCHEDULE -o PAGE.html [_options_]

# DESCRIPTION

Writes one offline HTML page: the gap and what is proved of it, any violations,
each limit beside its slack, RC latency bounds, the topology, timelines, the
bottleneck, each device's table, single failures, the inputs and the rules. It
exits with 0 once the page is written, also for an invalid schedule or a
rejected certificate.

# OPTIONS

*-o*, *--output* _PAGE.html_
	Where to write the page.

*--original* _SCHEDULE_
	Check the pins of this earlier schedule, and show what is pinned, new and
	dropped.

*--previous* _SCHEDULE_
	Show which messages and devices differ from this schedule, which pins nothing.

*--certificate* _FILE_
	Run *ttgap-check* on this certificate with the same problem, schedule and
	original, and show its verdict.

# SEE ALSO

*ttgap*(1), *ttgap-check*(1), *ttgap-formats*(5)
