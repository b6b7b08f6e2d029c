# SPDX-License-Identifier: GPL-2.0
# Formats the messages that the tool prints. die is in the main script, which needs it earlier.

# problem DESCRIPTION FIX
# Prints one finding in the format of gnled doctor.
problem() {
	printf 'problem: %s\n    fix: %s\n' "$1" "$2"
}

# Joins the lines of standard input with commas.
join_lines() {
	awk '{ printf "%s%s", (NR > 1 ? ", " : ""), $0 }'
}

# manual PAGE
# Prints the path at which the user can read that page of the manual.
manual() {
	echo "$docs/$1.md"
}
