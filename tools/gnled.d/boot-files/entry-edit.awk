# SPDX-License-Identifier: GPL-2.0
# Copies extlinux.conf, and replaces one device's block in the menu entry that boots. Load
# entries.awk first. $BLOCK, label and the exit status are as in helpers/blocks.awk.
#
# In this format a block contains only comments, which name the device's overlay. U-Boot
# reads only one fdtoverlays line in an entry. So the overlays of all blocks are added to
# the entry's first such line, or to a new line if the entry has none.

function is_chosen(n) {
	return block[n] != "" && (label == "" || block[n] == label "")
}

# Tests whether a new block may follow this line. The block belongs after the entry's last
# line, which may be a comment.
function is_last_line_so_far(n) {
	return keyword[n] != "" || lines[n] ~ /^([ \t]+#|#[ \t]*(fdt|initrd))/ ||
	       (place == n - 1 && index(lines[n], note) == 1)
}

function find_place(    n, last_block) {
	for (n = 1; n <= NR; n++) {
		if (entry[n] != booting)
			continue
		if (is_chosen(n))
			old_block = n
		if (block[n] != "")
			last_block = n
		if (is_last_line_so_far(n))
			place = n
	}
	place = old_block ? old_block : last_block ? last_block : place
}

# Sets output[N] to the text that replaces line N. If the entry that boots does not have the
# device that is being removed, its block is removed from the other entries. One of those
# may have been the default when the device was set up.
function edit_blocks(    n) {
	for (n = 1; n <= NR; n++) {
		output[n] = lines[n] "\n"
		if (is_chosen(n) && (entry[n] == booting || label == "" || (!old_block && new_block == ""))) {
			output[n] = ""
			changes[entry[n]] = 1
		}
	}
	if (new_block != "") {
		output[place] = output[place] new_block
		changes[booting] = 1
	}
}

function without_overlay(line, name,    path) {
	path = "/overlays/gnled-" name "-[0-9a-f]+[.]dtbo"
	if (!sub(" " path, "", line) && !sub(path " ", "", line))
		sub(path, "", line)
	return line
}

# Removes our overlays from the entry's fdtoverlays lines, which leaves the owner's text.
function remove_overlays(number,    n, m, line) {
	for (n = 1; n <= NR; n++) {
		if (entry[n] != number || !names_overlays(n))
			continue
		line = without_overlay(lines[n], label)
		for (m = 1; m <= NR; m++) {
			if (entry[m] == number && block[m] != "")
				line = without_overlay(line, block[m])
		}
		owners[n] = line ~ /^[ \t]*[^ \t]+[ \t\r]*$/ && line != lines[n] ? "" : line
		output[n] = (owners[n] == "" ? "" : line "\n") substr(output[n], length(lines[n]) + 2)
	}
}

# U-Boot treats a CR as part of the last path on a line, so on such a line our paths come
# first.
function joined(line, paths) {
	if (line !~ /\r$/)
		return line paths
	match(line, /^[ \t]*[^ \t]+[ \t]+/)
	return substr(line, 1, RLENGTH) substr(paths, 2) " " substr(line, RLENGTH + 1)
}

# Returns the part of output[N] that belongs to our blocks. The owner's comments are
# excluded, because they may look like ours.
function our_output(n) {
	if (block[n] != "")
		return output[n]
	return n == place ? new_block : ""
}

function add_overlays(number,    n, text, paths, first, last, indent) {
	for (n = 1; n <= NR; n++) {
		if (entry[n] != number)
			continue
		for (text = our_output(n); match(text, /# gnled loads [^ \r\n]+/); text = substr(text, RSTART + RLENGTH))
			paths = paths " " substr(text, RSTART + 14, RLENGTH - 14)
		if (our_output(n) != "")
			last = n
		if (!first && owners[n] != "")
			first = n
		if (keyword[n] != "" && match(lines[n], /^[ \t]+/) && indent == "")
			indent = substr(lines[n], 1, RLENGTH)
	}

	if (paths != "" && first)
		output[first] = joined(owners[first], paths) substr(output[first], length(owners[first]) + 1)
	else if (paths != "")
		output[last] = output[last] indent "fdtoverlays" paths "\n"
}

END {
	while ((getline line <ENVIRON["BLOCK"]) > 0)
		new_block = new_block line "\n"

	find_place()
	edit_blocks()
	for (i = 1; i <= entries; i++) {
		if (i in changes) {
			remove_overlays(i)
			add_overlays(i)
		}
	}

	for (i = 1; i <= NR; i++)
		printf "%s", output[i]
	exit broken ? 3 : 0
}
