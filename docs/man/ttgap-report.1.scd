ttgap-report(1)

# NAME

ttgap-report - draw a schedule, valid or not, as one offline HTML page

# SYNOPSIS

*ttgap report* PROBLEM SCHEDULE -o PAGE.html [_options_]

# DESCRIPTION

Writes one offline HTML page: the gap, the topology, timelines, the bottleneck,
latencies and any violations. It exits with 0 once the page is written, whether
or not the schedule is valid.

# OPTIONS

*-o*, *--output* _PAGE.html_
	Where to write the page.

*--original* _SCHEDULE_
	Show what is pinned, new and dropped against this earlier schedule.

# SEE ALSO

*ttgap*(1), *ttgap-formats*(5)
