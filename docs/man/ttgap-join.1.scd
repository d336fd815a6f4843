ttgap-join(1)

# NAME

ttgap-join - merge the results of a proof's parts

# SYNOPSIS

*ttgap join* FOLDER -o SCHEDULE [_options_]

# DESCRIPTION

Writes the best schedule of all results, with the bound that they support. A
result that is damaged or belongs to another split is named and left out. While
the proof is unfinished, it lists the open parts and exits with 3.

# OPTIONS

*-o*, *--output* _SCHEDULE_
	Where to write the schedule.

*--certificate* _FILE_
	Write the joined proof for *ttgap-check*(1).

# SEE ALSO

*ttgap*(1), *ttgap-split*(1), *ttgap-prove*(1)
