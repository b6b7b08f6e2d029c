# SPDX-License-Identifier: GPL-2.0
# Reads a compiled overlay, and prints the chip and then NAME=VALUE for each setting that
# would produce it. recover.sh verifies the result. Load bytes.awk, fixups.awk, edit.awk and
# grid/position.awk first.
#
# Whatever becomes a setting is removed from the tree. If a part of the device remains, the
# line "wiring" follows, and then the remaining tree, which serves as a board file.
#
#	pins	the pins that the block's first line lists
#	whole	if this is 1, all child nodes and the pixel map remain in the tree

function number(path, name) {
	return hex("0x" bytes_of(path, name))
}

function print_number(setting, name) {
	if (has(device, name))
		print setting "=" number(device, name)
}

# Tests whether all of a node's properties match the pattern, and the node has no children.
function has_only(path, pattern,    list, n) {
	for (n = split(names[path], list, " "); n > 0; n--) {
		if (list[n] != "phandle" && list[n] !~ "^(gnsemic,|greeled,)?(" pattern ")$")
			return 0
	}
	return !find_children(path, ".", list)
}

function remove_nodes(list, first, last) {
	for (; first <= last; first++)
		remove_node(list[first])
}

# Returns NAME:FIRST-LAST, preceded by the list so far.
function with_range(ranges, name, first, count) {
	return ranges (ranges == "" ? "" : ",") name ":" first "-" (first + count - 1)
}

# The block lists the clock pins, the data pins and the strobe pins, in that order.
function recover_pins(    signals, all, used, n, count, list, text) {
	split("clk data stb", signals, " ")
	split(pins, all, " ")
	for (n = 1; n <= 3; n++) {
		count = cells(device, signals[n] "-gpios", list) / 3
		if (count > chips)
			chips = count
		if (n == 1 && list[3] == 1)
			print "invert=1"
		for (text = ""; count > 0; count--)
			text = text "," all[++used]
		if (text != "")
			print signals[n] "=" substr(text, 2)
	}
}

# Returns the rotation that all lines share, or 0.
function recover_rotation(    list, count, n, angle) {
	count = find_children(device, "^(digits(-.+)?|matrix)$", list)
	angle = count ? number(list[1], "rotation") : 0
	for (n = 1; n <= count; n++) {
		if (!angle || number(list[n], "rotation") != angle)
			return 0
	}
	for (n = 1; n <= count; n++)
		remove_property(list[n], "rotation")
	if (angle)
		print "rotation=" angle
	return angle
}

function recover_digits(path,    list) {
	if (find_children(device, ".", list) != 1 || list[1] != path || !has(path, "gnsemic,num-digits") ||
	    !has_only(path, "num-digits|common-anode"))
		return
	if (number(path, "gnsemic,num-digits") != 16 * chips)
		print "digits=" number(path, "gnsemic,num-digits")
	if (has(path, "gnsemic,common-anode"))
		print "anode=1"
	remove_node(path)
}

function recover_digit_lines(    list, count, n, order, width, at, ranges) {
	count = find_children(device, "^(digits(-.+)?|matrix)$", list)
	for (n = 1; n <= count; n++) {
		width = cells(list[n], "gnsemic,digit-order", order)
		if (base(list[n]) !~ /^digits-/ || !width || !has_only(list[n], "digit-order|num-digits"))
			return
		for (at = 2; at <= width; at++) {
			if (order[at] != order[at - 1] + 1)
				return
		}
		ranges = with_range(ranges, substr(base(list[n]), length("digits-") + 1), order[1], width)
	}
	if (count)
		print "lines=" ranges
	remove_nodes(list, 1, count)
}

function recover_matrix(path,    list, count, n, ranges, columns, rows) {
	count = find_children(path, ".", list)
	for (n = 1; n <= count; n++) {
		if (!has_only(list[n], "first-column|num-columns"))
			return
		ranges = with_range(ranges, substr(base(list[n]), length("line-") + 1),
				    number(list[n], "gnsemic,first-column"), number(list[n], "gnsemic,num-columns"))
	}
	if (count)
		print "lines=" ranges
	remove_nodes(list, 1, count)

	columns = number(path, "gnsemic,columns")
	rows = number(path, "gnsemic,rows")
	if (columns && rows && has_only(path, "columns|rows|swap-xy") && has(path, "gnsemic,swap-xy") == (rows > 8)) {
		print "matrix=" columns "x" rows
		remove_node(path)
	}
}

function recover_display(    angle) {
	recover_pins()
	print_number("clock", "clock-frequency")
	if (whole)
		return

	angle = recover_rotation()
	recover_digits(device "/digits")
	if (!angle)
		recover_digit_lines()
	recover_matrix(device "/matrix")
}

# Returns the settings for a layout if that layout produces the pixel map, or else "".
# The four bits of "layout" select the right side, the bottom, columns and a zigzag.
function grid_settings(map, pixels, first, width, layout,    pixel) {
	columns = width
	rows = pixels / width
	corner = (int(layout / 2) % 2 ? "bottom" : "top") "-" (layout % 2 ? "right" : "left")
	runs = int(layout / 4) % 2 ? "columns" : "rows"
	zigzag = layout >= 8

	for (pixel = 0; pixel < pixels; pixel++) {
		if (map[pixel + 1] != first + chip_at(pixel % columns, int(pixel / columns)))
			return ""
	}
	return "grid=" columns "x" rows (runs == "rows" ? "" : "\nruns=" runs) (zigzag ? "\nzigzag=1" : "") \
	       (corner == "top-left" ? "" : "\ncorner=" corner) (first ? "\nskip=" first : "")
}

# A map that several grids produce remains a map, because a later zigzag= or corner= would
# depend on which of those grids was chosen.
function recover_grid(    map, pixels, first, n, layout, settings, found, matches) {
	pixels = cells(device, "greeled,pixel-map", map)
	for (n = 1; n <= pixels; n++) {
		if (n == 1 || map[n] < first)
			first = map[n]
	}
	for (n = 1; n <= pixels && matches < 2; n++) {
		for (layout = 0; layout < 16 && pixels % n == 0; layout++) {
			settings = grid_settings(map, pixels, first, n, layout)
			if (settings != "") {
				found = settings
				matches++
			}
		}
	}
	if (matches == 1) {
		print found
		remove_property(device, "greeled,pixel-map")
	}
	return matches == 1
}

function is_plain_zone(path) {
	return base(path) ~ /^multi-led@/ && has(path, "function") && has(path, "greeled,num-pixels") &&
	       number(path, "color") == 9 && has_only(path, "reg|color|function|num-pixels")
}

# The zones of zones= follow those of a board file.
function recover_zones(    list, count, first, n, ranges) {
	count = find_children(device, ".", list)
	for (first = count + 1; first > 1 && is_plain_zone(list[first - 1]); first--)
		;
	for (n = first; n <= count; n++)
		ranges = with_range(ranges, strings(list[n], "function"), number(list[n], "reg"),
				    number(list[n], "greeled,num-pixels"))
	if (ranges != "")
		print "zones=" ranges
	remove_nodes(list, first, count)
}

function recover_chain(    bus) {
	bus = external_reference[parent(parent(device)), "target", 0]
	if (bus ~ /^spi[1-9]$/)
		print "bus=" substr(bus, 4)
	if (has(device, "greeled,color-order"))
		print "order=" strings(device, "greeled,color-order")
	if (has(device, "greeled,reversed"))
		print "reversed=1"
	if (has(device, "greeled,inverted"))
		print "invert=1"
	print_number("limit", "greeled,current-limit-ma")
	print_number("skip", "greeled,skip-pixels")
	print_number("serpentine", "greeled,serpentine")

	if (whole || !recover_grid())
		print_number("length", "greeled,chain-length")
	if (!whole)
		recover_zones()
}

# Prints a node in the layout of dtc. Of the device's own properties, a board file needs two.
function print_tree(path,    list, count, n) {
	print (path == "" ? "/" : base(path)) " {"
	count = split(names[path], list, " ")
	for (n = 1; n <= count; n++) {
		if (path != device || list[n] == "compatible" || list[n] == "greeled,pixel-map")
			print list[n] (values[path, list[n]] == "" ? "" : " = " values[path, list[n]]) ";"
	}
	for (n = 1; n <= node_count; n++) {
		if (nodes[n] != "" && parent(nodes[n]) == path)
			print_tree(nodes[n])
	}
	print "};"
}

END {
	for (i = node_count; i > 0; i--) {
		if (match(strings(nodes[i], "compatible"), /^(gnsemic,gn1640|gnsemic,gn6932|greeled,ge1604n)$/))
			device = nodes[i]
	}
	if (device == "")
		exit 3
	read_fixups()

	chip = substr(strings(device, "compatible"), length("gnsemic,") + 1)
	print chip
	if (chip == "ge1604n")
		recover_chain()
	else
		recover_display()

	# A board file may give a display no child node at all, which no setting can express.
	if (whole || find_children(device, ".", remaining) || has(device, "greeled,pixel-map")) {
		print "wiring"
		print_tree("")
	}
}
