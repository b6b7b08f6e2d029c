# SPDX-License-Identifier: GPL-2.0
# Finds the cells of a compiled overlay that refer to other nodes. Load tree.awk first.
#
# The boot loader sets these cells when it applies the overlay, so their stored values
# mean little. The overlay lists them in its nodes __fixups__ and __local_fixups__.
# read_fixups() copies those lists into two arrays, in which OFFSET counts bytes:
#
#	external_reference[PATH, PROPERTY, OFFSET]	the label of a node in the board's tree
#	local_reference[PATH, PROPERTY, OFFSET]		exists if the node is in the overlay

# Each property of __fixups__ is named after a label, and lists strings PATH:PROPERTY:OFFSET.
function read_external_references(    labels, uses, use, i, j) {
	for (i = split(names["/__fixups__"], labels, " "); i > 0; i--) {
		for (j = split(strings("/__fixups__", labels[i]), uses, " "); j > 0; j--) {
			split(uses[j], use, ":")
			external_reference[use[1], use[2], use[3] + 0] = labels[i]
		}
	}
}

# __local_fixups__ mirrors the overlay's nodes, and each of its properties lists offsets.
function read_local_references(    properties, offsets, path, i, j, n) {
	for (n = 1; n <= node_count; n++) {
		path = nodes[n]
		if (!sub(/^\/__local_fixups__/, "", path))
			continue
		for (i = split(names[nodes[n]], properties, " "); i > 0; i--) {
			for (j = cells(nodes[n], properties[i], offsets); j > 0; j--)
				local_reference[path, properties[i], offsets[j]] = 1
		}
	}
}

function read_fixups() {
	read_external_references()
	read_local_references()
}
