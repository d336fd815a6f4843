ttgap-export(1)

# NAME

ttgap-export - write a valid schedule as send tables, or for TSNKit's simulator

# SYNOPSIS

*ttgap export* PROBLEM SCHEDULE --to FORMAT -o PATH [_options_]

# DESCRIPTION

Writes a valid schedule for other tools.

# OPTIONS

*--to* csv|tsnkit
	A send table by device and port, or the tables of TSNKit's simulator.

*-o*, *--output* _PATH_
	The file; for *tsnkit*, a folder or _FOLDER/PREFIX_.

# SEE ALSO

*ttgap*(1), *ttgap-formats*(5)
