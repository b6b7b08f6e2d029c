# SPDX-License-Identifier: GPL-2.0
# Parses a device tree as dtc prints it. The awk program that is loaded after this one finds
# the tree in these variables:
#
#	nodes[1..node_count]	the paths of the nodes in order; the root's path is ""
#	names[PATH]		the names of a node's properties, separated by spaces
#	values[PATH, NAME]	the value of a property, as dtc printed it
#	by_phandle[NUMBER]	the path of the node that has this phandle

function parent(path) {
	sub(/\/[^\/]*$/, "", path)
	return path
}

function base(path) {
	sub(/.*\//, "", path)
	return path
}

function is_below(path, top) {
	return index(path, top "/") == 1
}

function has(path, name) {
	return (path, name) in values
}

function hex(text,    n, number) {
	number = 0
	for (n = 3; n <= length(text); n++)
		number = 16 * number + index("123456789abcdef", substr(text, n, 1))
	return number
}

# Fills list with a property's numbers, and returns how many there are.
function cells(path, name, list,    text, count, n) {
	text = has(path, name) ? values[path, name] : ""
	if (text !~ /^</)
		return 0
	gsub(/[<>,]/, " ", text)
	count = split(text, list, " ")
	for (n = 1; n <= count; n++)
		list[n] = hex(list[n])
	return count
}

function cell(path, name,    list) {
	return cells(path, name, list) ? list[1] : 0
}

# Returns a property's strings, separated by spaces. Versions of dtc print the separator in
# different ways.
function strings(path, name,    text) {
	text = has(path, name) ? values[path, name] : ""
	gsub(/\\0|", "/, " ", text)
	gsub(/^"|"$/, "", text)
	return text
}

function is_enabled(path) {
	if (strings(path, "status") !~ /^(ok|okay)?$/)
		return 0
	return path == "" || is_enabled(parent(path))
}

{ sub(/^[ \t]+/, "") }

/ [{]$/ {
	here = $(NF - 1) == "/" ? "" : here "/" $(NF - 1)
	nodes[++node_count] = here
	names[here] = ""
	next
}

$0 == "};" {
	here = parent(here)
	next
}

/^[^\/].*;$/ {
	sub(/;$/, "")
	names[here] = names[here] " " $1
	values[here, $1] = substr($0, length($1 " = ") + 1)
	if ($1 == "phandle")
		by_phandle[cell(here, "phandle")] = here
}
