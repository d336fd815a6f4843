ttgap-generate(1)

# NAME

ttgap-generate - write a random problem, or a series of increments

# SYNOPSIS

*ttgap generate* -o PATH [_options_]

# DESCRIPTION

Writes a random problem, or a series of growing ones. *--help* gives the
defaults.

# OPTIONS

*-o*, *--output* _PATH_
	Where to write the problem.

*--seed* _N_
	The same seed and options give the same file.

*--shape* tree|avionics
	The kind of network. Each has defaults of its own.

*--switches* _N_, *--endpoints* _N_, *--redundant-links* _N_
	The size of the network; redundant links join switches beyond a tree.

*--speed-mbps* _N_, *--switch-delay-ns* _N_, *--cycle-ns* _N_
	The speed of every link, the delay of every switch, and the integration
	cycle.

*--messages* _N_
	How many messages.

*--periods* _LIST_
	Periods in cycles, with optional weights, as in *1:5,8:20*.

*--multicast* _PERCENT_, *--broadcast* _PERCENT_, *--max-destinations* _N_
	How many messages go to several endpoints and how many to all, and the most
	that a multicast message reaches.

*--min-payload* _BYTES_, *--max-payload* _BYTES_
	The range of payloads.

*--windows* _PERCENT_
	How many messages have a release and a deadline.

*--increments* _N_, *--grow*
	Write a series, _NAME-01.json_ onwards; with *--grow* the network grows too.

# SEE ALSO

*ttgap*(1), *ttgap-formats*(5)
