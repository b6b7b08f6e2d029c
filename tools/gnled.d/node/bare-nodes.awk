# SPDX-License-Identifier: GPL-2.0
# Turns a board file that cpp has read into an overlay that dtc takes. It may
# lack the header, and its nodes may stand bare, as "gnled identify" prints them.

BEGIN { print "/dts-v1/; /plugin/;" }

# Returns the next token, and leaves what follows it in rest.
function take(    token) {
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
		token = take()
		if (token ~ /^\/(dts-v1|plugin)\/$/) {
			header = 1
		} else if (header) {
			header = token != ";"
		} else if (depth == 0 && !begun && token ~ /^([ \t]|.+:)$/) {
			labels = labels token
		} else {
			if (depth == 0 && !begun) {
				begun = 1
				bare = token !~ /^[\/&]/
				line = line (bare ? "/ { " : "") labels
				labels = ""
			}
			line = line token
			depth += (token == "{") - (token == "}")
			# An /include/ ends with its file's name, and has no semicolon.
			if (depth == 0 && (token == ";" || (!bare && token ~ /^"/))) {
				line = line (bare ? " };" : "")
				begun = 0
			}
		}
	}
	print line
}
