ttgap-check(1)

# NAME

ttgap-check - confirm a ttgap certificate without trusting the solver

# SYNOPSIS

*ttgap-check* _PROBLEM_ _CERTIFICATE_ [*--original* _SCHEDULE_] [*--schedule* _FILE_] [*--json*] [*--time-limit* _SECONDS_]

# DESCRIPTION

A certificate, from *ttgap solve --certificate*, holds a schedule and a proof of
its lower bounds, or a proof that the problem has no schedule. *ttgap-check*
tests the schedule against every rule and replays each step of the proof from
the problem file. It shares no code with *ttgap*(1) and uses no solver.

An accepted certificate confirms what it claims and no more, so read the scope
that is printed: only *global* means that the schedule is optimal. A certificate
of another problem or original is rejected.

The verdict lists each pin that was dropped. It gives the SHA-256 of each file's
bytes, as *sha256sum*(1) does, and the digest of the problem's meaning, which is
the same for every spelling of it.

# OPTIONS

*--original* _SCHEDULE_
	The schedule that pinned messages when the problem was solved.

*--schedule* _FILE_
	Also confirm that this file has just the cycles, hops and offsets of the
	schedule in the certificate, that its figures are true, and that its
	*proved* and *lower_bound_ns* claim no more than the certificate shows. If
	not, the certificate is rejected.

*--time-limit* _SECONDS_
	Give up after so long, with exit status 3. There is no limit by default.

*--json*
	Print the verdict as JSON: *accepted*, and then either *reason*, or
	*feasible*, *proved*, *lower_bound_ns*, *dropped_pins* and the schedule's
	figures. *sha256* has the digest of each file's bytes.

*--help*
	Print a summary of the options.

*--version*
	Print the version.

# EXIT STATUS

*0*
	Accepted. No other status confirms anything.

*1*
	Rejected.

*2*
	Bad usage, or a file that cannot be read or is too large.

*3*
	The time limit, or another limit of the checker, was reached.

*4*
	A system failure.

# EXAMPLES

```
ttgap-check network.json network.cert --schedule schedule.json
ttgap-check grown.json grown.cert --original schedule.json --json
```

# SEE ALSO

*ttgap*(1), *ttgap-formats*(5), and _docs/certificate.md_ in
_/usr/share/doc/ttgap_, which defines each proof rule.
