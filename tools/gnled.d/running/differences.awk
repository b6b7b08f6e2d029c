# SPDX-License-Identifier: GPL-2.0
# Prints the name of each property or node in which the running device differs from the file
# $EXPECTED, which expected.awk has written. The variable label selects the device. Load
# claims.awk and bytes.awk first.

# These properties are not compared, because the boot loader or the kernel generates their
# values.
function is_generated(relative_path, name) {
	return name ~ /^(phandle|linux,phandle|name|pinctrl-.*|#.*)$/ || (relative_path == "/" && name == "reg")
}

# Another overlay may add properties that setup never writes, such as a supply. Those are
# not differences.
function is_from_setup(relative_path, name) {
	return relative_path != "/" || name ~ /^(gnsemic,|greeled,|clock-frequency$|spi-cpha$)/
}

# Tests whether the node is one of the SPI buses that the setting bus= can select.
function is_numbered_bus(path,    n) {
	for (n = 0; n <= 6; n++) {
		if (resolve("spi" n) == path)
			return 1
	}
	return 0
}

function differs(name) {
	if (!reported[name]++)
		print name
}

function cell_matches(expected_cell, bytes,    path) {
	if (expected_cell !~ /^&/)
		return expected_cell == "?" || expected_cell "" == bytes ""
	path = resolve(substr(expected_cell, 2))
	return !has(path, "phandle") || bytes_of(path, "phandle") "" == bytes ""
}

function compare_value(fields, count,    path, bytes, n) {
	path = device substr(fields[2], 1, length(fields[2]) - 1)
	if (!(path in names) || is_generated(fields[2], fields[3]))
		return
	bytes = bytes_of(path, fields[3])
	if (!has(path, fields[3]) || length(bytes) > 8 * (count - 3))
		differs(fields[3])
	for (n = 4; n <= count; n++) {
		if (!cell_matches(fields[n], substr(bytes, 8 * (n - 4) + 1, 8)))
			differs(fields[3])
	}
}

function compare_line(line,    fields, count, path) {
	count = split(line, fields, " ")
	expected[fields[2], fields[3]] = 1
	path = device substr(fields[2], 1, length(fields[2]) - 1)

	if (fields[1] == "value")
		compare_value(fields, count)
	else if (fields[1] == "node" && !(path in names))
		differs(base(path))
	else if (fields[1] == "parent" && is_numbered_bus(parent(device)) && resolve(fields[2]) != parent(device))
		differs("bus")
}

function find_unexpected(path,    relative_path, list, n) {
	relative_path = substr(path, length(device) + 1) "/"
	if (!((relative_path, "") in expected)) {
		differs(base(path))
		return
	}
	for (n = split(names[path], list, " "); n > 0; n--) {
		if (!((relative_path, list[n]) in expected) && is_from_setup(relative_path, list[n]) && !is_generated(relative_path, list[n]))
			differs(list[n])
	}
}

END {
	for (i = 1; i <= node_count; i++) {
		if (strings(nodes[i], "compatible") ~ /gnsemic,|greeled,/ &&
		    first_string(bytes_of(nodes[i], "label")) == label "")
			device = nodes[i]
	}
	if (device == "")
		exit

	while ((getline line <ENVIRON["EXPECTED"]) > 0)
		compare_line(line)
	for (i = 1; i <= node_count; i++) {
		if (is_below(nodes[i] "/", device))
			find_unexpected(nodes[i])
	}
}
