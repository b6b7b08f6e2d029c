# SPDX-License-Identifier: GPL-2.0
# Turns a board file, after cpp has processed it, into an overlay that dtc accepts. A board
# file may omit the /dts-v1/ header. Its nodes may also be bare, which means that no root
# node encloses them, as in the output of "gnled identify".

BEGIN { print "/dts-v1/; /plugin/;" }

# Removes the next token from the variable rest, and returns it.
function next_token(    token) {
	match(rest, /^("([^"\\]|\\.)*"|'([^'\\]|\\.)*'|&[{][^}]*[}]|\/[a-z0-9-]+\/|[A-Za-z0-9_]+:|.)/)
	token = substr(rest, 1, RLENGTH)
	rest = substr(rest, RLENGTH + 1)
	return token
}

# cpp's line markers are kept, so that dtc's errors refer to the lines of the user's file.
/^# [0-9]/ { print; next }

{
	rest = $0
	line = ""
	while (rest != "") {
		token = next_token()
		if (token ~ /^\/(dts-v1|plugin)\/$/) {
			in_header = 1
		} else if (in_header) {
			in_header = token != ";"
		} else if (depth == 0 && !in_statement && token ~ /^([ \t]|.+:)$/) {
			labels = labels token
		} else {
			if (depth == 0 && !in_statement) {
				in_statement = 1
				is_bare = token !~ /^[\/&]/
				line = line (is_bare ? "/ { " : "") labels
				labels = ""
			}
			line = line token
			depth += (token == "{") - (token == "}")
			# An /include/ ends with its file name instead of a semicolon.
			if (depth == 0 && (token == ";" || (!is_bare && token ~ /^"/))) {
				line = line (is_bare ? " };" : "")
				in_statement = 0
			}
		}
	}
	print line
}
