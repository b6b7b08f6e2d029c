# SPDX-License-Identifier: GPL-2.0
# Copies a boot file, with the lines of the file $BLOCK as the block of label.
# With no lines that block goes, and with no label every block does. A new block
# comes last. Exits with status 3 if a block has no end.
#
#	config_txt	the file may have [filters], and lines that end in CRLF

# The label in a line that begins or ends a block, as word says; else "".
function marker_label(marker,    name) {
	if ($0 !~ "^[ \t]*# gnled " marker " " || (marker == "begin" && $5 != "(pins"))
		return ""
	name = $4
	sub(/\r$/, "", name)
	return name
}

# Prints a line, and notes whether a filter is in force after it.
function emit(line) {
	print line
	if (config_txt && line ~ /^[ \t]*\[/)
		filtered = line !~ /^[ \t]*\[all\]/
}

function emit_block(    line) {
	while (!block_done && (getline line <ENVIRON["BLOCK"]) > 0)
		emit(line cr)
	block_done = 1
}

NR == 1 && config_txt && /\r$/ { cr = "\r" }

marker_label("begin") != "" {
	if (inside != "")
		broken = 1
	inside = marker_label("begin")
	dropping = label == "" || inside == label ""
	if (dropping)
		emit_block()
}

inside != "" && marker_label("end") == inside "" {
	inside = ""
	if (dropping) {
		dropping = 0
		just_dropped = 1
		next
	}
}

dropping { next }

{
	# This line stood under the dropped block's [all], and must not slip
	# under an earlier filter. Another block brings its own.
	if (just_dropped && filtered && inside == "" && !/^[ \t]*\[all\]/)
		emit("[all]" cr)
	just_dropped = 0
	emit($0)
}

END {
	emit_block()
	exit inside != "" || broken ? 3 : 0
}
