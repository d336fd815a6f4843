ttgap-diff(1)

# NAME

ttgap-diff - list the messages and the devices' tables that differ between two schedules

# SYNOPSIS

*ttgap diff* OLD NEW [_options_]

# DESCRIPTION

Lists the messages that NEW adds, removes and moves, and the devices that send or receive one of
them differently. A message has moved if its cycle, route or offsets differ, or a period or duration
that both schedules state. The order of messages and hops in the files does not matter.

# OPTIONS

*--json*
	Print the changes as JSON.

# EXIT STATUS

0 if no message differs, and 1 if one does.

# SEE ALSO

*ttgap*(1), *ttgap-repair*(1)
