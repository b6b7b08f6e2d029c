# SPDX-License-Identifier: GPL-2.0
# Turns a board file that cpp has read into an overlay that dtc takes. It may
# lack the header, and its nodes may stand bare, as "gnled identify" prints them.

BEGIN { print "/dts-v1/; /plugin/;" }

# Returns the next token, and leaves what follows it in rest.
function next_token(    token) {
	match(rest, /^("([^"\\]|\\.)*"|'([^'\\]|\\.)*'|&[{][^}]*[}]|\/[a-z0-9-]+\/|[A-Za-z0-9_]+:|.)/)
	token = substr(rest, 1, RLENGTH)
	rest = substr(rest, RLENGTH + 1)
	return token
}

# cpp's line marks let dtc name the user's own lines.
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
			# An /include/ ends with its file's name, and has no semicolon.
			if (depth == 0 && (token == ";" || (!is_bare && token ~ /^"/))) {
				line = line (is_bare ? " };" : "")
				in_statement = 0
			}
		}
	}
	print line
}
