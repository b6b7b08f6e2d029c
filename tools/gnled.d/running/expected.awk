# SPDX-License-Identifier: GPL-2.0
# Reads a compiled overlay, and prints the device node that should be in the running tree
# after the overlay is applied. Load bytes.awk and fixups.awk first. The output has these
# lines, with paths relative to the device's node:
#
#	parent TARGET			the parent's label, alias or path
#	node /PATH			the device's node or one of its descendants
#	value /PATH NAME CELL...	a property of that node
#
# A cell is 8 hexadecimal digits, or &LABEL, or "?" if any value is correct. The variable
# parameters is a list of NAME=VALUE, which is applied as a Raspberry Pi's firmware does.

function set_cell(path, name, offset, cell_bytes,    old) {
	old = (path, name) in changed ? changed[path, name] : bytes_of(path, name)
	changed[path, name] = substr(old, 1, 2 * offset) cell_bytes substr(old, 2 * offset + 9)
}

# Applies one target of an entry in __overrides__. The target is a property's name, followed
# by a suffix that says how to store the value.
function override(path, format, value,    name) {
	name = format
	sub(/[:?={].*/, "", name)
	format = substr(format, length(name) + 1)
	if (!index(names[path] " ", " " name " "))
		names[path] = names[path] " " name

	if (format ~ /^:/)
		set_cell(path, name, substr(format, 2), sprintf("%08x", value ~ /^0x/ ? hex(value) : value + 0))
	else if (format == "?")
		changed[path, name] = value ~ /^(0|off|no|false)$/ ? "absent" : ""
	else if (format ~ /^=/)
		changed[path, name] = string_bytes(substr(format, 2))
	else if (format != "" && match(format, "[{,]" value "=[^,}]*"))
		changed[path, name] = string_bytes(substr(format, RSTART + length(value) + 2, RLENGTH - length(value) - 2))
	else
		changed[path, name] = string_bytes(value)
}

function apply_parameter(parameter,    pair, bytes, phandle) {
	split(parameter "=1", pair, "=")
	for (bytes = bytes_of("/__overrides__", pair[1]); bytes != ""; bytes = after_string(bytes)) {
		phandle = hex("0x" substr(bytes, 1, 8))
		bytes = substr(bytes, 9)
		if (phandle in by_phandle)
			override(by_phandle[phandle], first_string(bytes), pair[2])
	}
}

function final_bytes(path, name) {
	return (path, name) in changed ? changed[path, name] : bytes_of(path, name)
}

# Returns the cell at this offset of a property, in the format that is described above.
function expected_cell(path, name, offset, bytes) {
	if ((path, name, offset) in external_reference)
		return "&" external_reference[path, name, offset]
	if ((path, name, offset) in local_reference)
		return "?"
	return substr(bytes, 2 * offset + 1, 8)
}

function print_values(path, relative_path,    list, count, n, bytes, at, line) {
	count = split(names[path], list, " ")
	for (n = 1; n <= count; n++) {
		bytes = final_bytes(path, list[n])
		if (bytes == "absent")
			continue
		line = "value " relative_path " " list[n]
		for (at = 0; 2 * at < length(bytes); at += 4)
			line = line " " expected_cell(path, list[n], at, bytes)
		print line
	}
}

END {
	count = split(parameters, parameter_list, " ")
	for (i = 1; i <= count; i++)
		apply_parameter(parameter_list[i])
	read_fixups()

	for (i = node_count; i > 0; i--) {
		if (strings(nodes[i], "compatible") ~ /gnsemic,|greeled,/)
			device = nodes[i]
	}
	if (device == "")
		exit 3

	fragment = parent(parent(device))
	if ((fragment, "target", 0) in external_reference)
		print "parent", external_reference[fragment, "target", 0]
	else
		print "parent", first_string(final_bytes(fragment, "target-path"))

	for (i = 1; i <= node_count; i++) {
		if (is_below(nodes[i] "/", device)) {
			print "node", substr(nodes[i], length(device) + 1) "/"
			print_values(nodes[i], substr(nodes[i], length(device) + 1) "/")
		}
	}
}
