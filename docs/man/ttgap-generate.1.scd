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

*--shape* tree|avionics|ring|packing
	The kind of network. Each has defaults of its own. A ring has separate
	routes for copies. *packing* is one link with one period, and prints its
	planted optimum.

*--switches* _N_, *--endpoints* _N_, *--redundant-links* _N_
	The size of the network; redundant links join switches beyond a tree or
	ring.

*--planes* _N_, *--unlike-planes*
	Build the switches and links _N_ times over, as mirror images or each drawn
	by itself.

*--speed-mbps* _N_, *--trunk-speed-mbps* _N_
	The speed of the links, and another for those between switches.

*--switch-delay-ns* _N_, *--cycle-ns* _N_
	The delay of every switch, and the integration cycle.

*--cut-through-bytes* _N_, *--send-together*, *--in-order*
	Give every switch the key of that name.

*--messages* _N_
	How many time-triggered messages.

*--periods* _LIST_
	Periods in cycles, with optional weights, as in *1:5,8:20*.

*--multicast* _PERCENT_, *--broadcast* _PERCENT_, *--max-destinations* _N_
	How many messages go to several endpoints and how many to all, and the most
	that a multicast message reaches.

*--min-payload* _BYTES_, *--max-payload* _BYTES_
	The range of payloads.

*--windows* _PERCENT_
	How many messages have a release and a deadline.

*--critical* _PERCENT_, *--copies* _N_, *--max-skew-ns* _N_
	On planes or a ring: how many messages have copies, how many copies each of
	those has, and how far apart they may arrive.

*--rc-messages* _N_, *--rc-priorities* _N_
	How many rate-constrained messages, and how many priorities they use.

*--increments* _N_, *--grow*
	Write a series, _NAME-01.json_ onwards; with *--grow* the network grows too.

# SEE ALSO

*ttgap*(1), *ttgap-formats*(5)
