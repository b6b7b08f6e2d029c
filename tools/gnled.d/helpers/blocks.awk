# SPDX-License-Identifier: GPL-2.0
# Copies a boot file, with the lines of the file $BLOCK as the block of label.
# With no lines that block goes, and with no label every block does. A new block
# comes last. Fails if a block has no end.

function is_mark(word) {
	return $1 $2 $3 == "#gnled" word
}

function is_chosen(    name) {
	name = $4
	sub(/\r$/, "", name)
	return label == "" || name == label ""
}

# Prints a line, and notes whether a filter of config.txt is in force after it.
function emit(line) {
	if (crlf && line !~ /\r$/)
		line = line "\r"
	print line
	if (line ~ /^[ \t]*\[/)
		filtered = line !~ /^[ \t]*\[all\]/
}

function emit_block(    line) {
	while (!block_done && (getline line <ENVIRON["BLOCK"]) > 0)
		emit(line)
	block_done = 1
}

NR == 1 { crlf = /\r$/ }

is_mark("begin") {
	if (in_block)
		broken = 1
	in_block = 1
	dropping = is_chosen()
	if (dropping)
		emit_block()
}

is_mark("end") && in_block {
	in_block = 0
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
	if (just_dropped && filtered && !in_block)
		emit("[all]")
	just_dropped = 0
	emit($0)
}

END {
	emit_block()
	exit in_block || broken
}
