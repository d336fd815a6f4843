ttgap-convert(1)

# NAME

ttgap-convert - make a problem from workbooks, CSV tables or other tools' files

# SYNOPSIS

*ttgap convert* INPUT... -o PROBLEM [_options_]

# DESCRIPTION

Makes a problem from tables of messages, links and nodes (.xlsx, .ods, CSV or
TSV), or from the files of TSNKit, TSNBench, TSNConf, TSNsched, WOPANet's AFDX
XML or Thales's stream list. It also turns ttgap's own JSON into MessagePack and
back.

Inputs are recognised by content, in any order, and each assumption is printed.
What cannot be read for certain is an error that names the place and a remedy.
All bad rows of a table are reported in one run.

# OPTIONS

*-o*, *--output* _PROBLEM_
	Where to write. A name ending in _.msgpack_ gives MessagePack.

*--keep-routes*
	Keep the routes that the files give, where *solve* would choose them.

*--class* _NAMES_
	Take only these traffic classes as time-triggered, such as *TC7,TC6*.

*--rc* _NAMES_
	Take these classes as rate-constrained. *all* takes every message that is not
	stated to be of another kind, and *none* leaves such traffic out.

*--column* _HEADER_=_ROLE_
	Read the column with this header as if it were headed _ROLE_, such as
	*latency (us)*. The role *ignore* leaves it out. May be repeated.

*--ignore-sheet* _NAME_
	Leave out this sheet of a workbook. May be repeated.

*--fill-down*
	Take an empty source, destination, period, size, class, plane or speed as the
	one above.

*--switches* _NAMES_
	These nodes, between commas, are switches.

*--endpoints* _NAMES_
	These nodes, between commas, are endpoints.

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

*--planes* _NAMES_
	Send the messages that name no planes on these, such as *A+B* or *all*.

*--copies* _N_
	Send each time-triggered message without planes _N_ times, on separate routes.

*--max-skew* _TIME_
	How far apart the copies of a message may reach a destination.

*--cut-through* _BYTES_
	Switches forward a frame once this much of it has come in.

*--store-and-forward*
	No switch cuts through, whatever the files state.

*--send-together*
	Every device has one send instant for a frame, on all its ports.

*--in-order*
	Every switch port sends its scheduled frames first in, first out.

*--table-entries* _N_
	The capacity of every switch's schedule table.

*--buffer-bytes* _N_
	The capacity of every switch's frame buffer.

*--max-wire-bytes* _N_
	Allow frames of up to _N_ bytes on the wire, in place of 1600.

*--link-speed* _SPEED_
	The speed of links that state none, such as *100Mbps*.

*--size-is* payload|frame|wire|udp
	What a column headed only "Size" counts.

*--decimal-mark* point|comma
	How to read a number such as 1,500.

# SEE ALSO

*ttgap*(1), *ttgap-formats*(5)
