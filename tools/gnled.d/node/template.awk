# SPDX-License-Identifier: GPL-2.0
# Fills in an overlay template. The arguments are the template's path, and NAME=VALUE pairs.
#
#	@NAME@		is replaced by the value
#	@IF_NAME@	is replaced by nothing
#	@ADDITIONS@	is replaced by the contents of the file that its value names
#
# A line is dropped if one of its markers has an empty value, or no value.

function print_file(file,    line) {
	while ((getline line <file) > 0)
		print line
}

function print_filled(line,    filled, name, is_condition) {
	while (match(line, /@[A-Z_]+@/)) {
		name = substr(line, RSTART + 1, RLENGTH - 2)
		is_condition = sub(/^IF_/, "", name)
		if (value[name] == "")
			return
		filled = filled substr(line, 1, RSTART - 1) (is_condition ? "" : value[name])
		line = substr(line, RSTART + RLENGTH)
	}
	print filled line
}

BEGIN {
	for (i = 2; i < ARGC; i++) {
		equals = index(ARGV[i], "=")
		value[substr(ARGV[i], 1, equals - 1)] = substr(ARGV[i], equals + 1) ""
	}

	while ((status = (getline line <ARGV[1])) > 0) {
		if (line ~ /@ADDITIONS@/)
			print_file(value["ADDITIONS"])
		else
			print_filled(line)
	}
	exit status < 0
}
