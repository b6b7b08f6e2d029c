# SPDX-License-Identifier: GPL-2.0
# Copies a boot file, and replaces one device's block with the lines of the file $BLOCK. A
# new block is added at the end. If $BLOCK is empty, the block is removed. The exit status
# is 3 if a block has no end line.
#
#	label		the device; if this is empty, all blocks are removed
#	config_txt	set if the file may have [filters] and CRLF line endings

# Returns the label if the current line is a "begin" or "end" marker as requested, or else
# "".
function marker_label(marker,    name) {
	if ($0 !~ "^[ \t]*# gnled " marker " " || (marker == "begin" && $5 != "(pins"))
		return ""
	name = $4
	sub(/\r$/, "", name)
	return name
}

# Prints a line, and records whether a filter such as [pi4] applies to the following lines.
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
	# Each block in config.txt contains an [all] line, which also affects the lines
	# after the block. When a block is removed, a new [all] keeps those lines from
	# falling under an earlier filter. It is not needed if another block follows.
	if (just_dropped && filtered && inside == "" && !/^[ \t]*\[all\]/)
		emit("[all]" cr)
	just_dropped = 0
	emit($0)
}

END {
	emit_block()
	exit inside != "" || broken ? 3 : 0
}
