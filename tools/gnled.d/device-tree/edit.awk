# SPDX-License-Identifier: GPL-2.0
# Changes the tree that tree.awk has read. Load tree.awk first.

function set_value(path, name, value) {
	if (!has(path, name))
		names[path] = names[path] " " name
	values[path, name] = value
}

function set_number(path, name, number) {
	set_value(path, name, sprintf("<0x%x>", number))
}

# Adds an empty node, and returns its path. It replaces any node that has the same path.
function add_node(path,    list, n) {
	remove_node(path)
	for (n = split(names[path], list, " "); n > 0; n--)
		delete values[path, list[n]]
	nodes[++node_count] = path
	names[path] = ""
	return path
}

# Removes a node and its descendants. Their entries in nodes[] become empty strings, so a loop
# over nodes[] must skip empty entries.
function remove_node(path,    n) {
	for (n = 1; n <= node_count; n++) {
		if (nodes[n] == path || is_below(nodes[n], path))
			nodes[n] = ""
	}
}

function remove_property(path, name) {
	names[path] = names[path] " "
	sub(" " name " ", " ", names[path])
	delete values[path, name]
}

# The phandle is not copied, because it must be unique in the tree.
function copy_properties(from, to,    list, count, n) {
	count = split(names[from], list, " ")
	for (n = 1; n <= count; n++) {
		if (list[n] != "phandle")
			set_value(to, list[n], values[from, list[n]])
	}
}

# Fills list with the node's enabled children whose names match the pattern, and returns
# their number.
function find_children(path, pattern, list,    n, count) {
	for (n = 1; n <= node_count; n++) {
		if (nodes[n] != "" && parent(nodes[n]) == path && base(nodes[n]) ~ pattern &&
		    strings(nodes[n], "status") != "disabled")
			list[++count] = nodes[n]
	}
	return count + 0
}
