# SPDX-License-Identifier: GPL-2.0
# Applies matrix= and lines= to the tree that tree.awk has read, as a part of wiring.awk.
#
#	matrix, lines, digits, anode, rotation	the settings of gnled setup with these names;
#						the items of lines are separated by spaces
#	chips					the number of the display's chips
#	undivided				if this is 1, the node that lines= selects is
#						left whole, so that the caller can check it
#
# The code that divides a node assumes that the node has passed that check.
#
# The parsed lines are in line_name[], line_first[] and line_last[], from 1 to line_count.

function angle_of(path) {
	return rotation != "" ? rotation + 0 : cell(path, "rotation")
}

# A chip has only 8 segments, so a taller tile has its rows on the grids.
function add_matrix(device,    size, path) {
	split(matrix, size, "x")
	path = add_node(device "/matrix")
	set_number(path, "gnsemic,columns", size[1])
	set_number(path, "gnsemic,rows", size[2])
	if (size[2] + 0 > 8)
		set_value(path, "gnsemic,swap-xy", "")
	return path
}

function add_plain_digits(device,    path) {
	path = add_node(device "/digits")
	if (digits != "")
		set_number(path, "gnsemic,num-digits", digits)
	if (anode == 1)
		set_value(path, "gnsemic,common-anode", "")
	return path
}

# Parses lines=, and checks its ranges against the width of the node that they divide.
function read_lines(width, unit,    items, n, colon, range) {
	line_count = split(lines, items, " ")
	for (n = 1; n <= line_count; n++) {
		colon = index(items[n], ":")
		split(substr(items[n], colon + 1), range, "-")
		line_name[n] = substr(items[n], 1, colon - 1)
		line_first[n] = range[1] + 0
		line_last[n] = range[2] + 0
		if (line_last[n] >= width)
			reject("the line " items[n] " goes past the last " unit ", which is " (width - 1))
	}
}

# Removes the default message and the lines of a node, because lines= replaces them.
function remove_old_lines(path,    list, count, n) {
	if (has(path, "gnsemic,default-message")) {
		leave_out("gnsemic,default-message (lines= divides its line)")
		remove_property(path, "gnsemic,default-message")
	}

	count = base(path) == "matrix" ? find_children(path, "^line-", list) : 0
	for (n = 1; n <= count; n++) {
		leave_out("the node " base(list[n]) " (replaced by lines=)")
		remove_node(list[n])
	}
}

function divide_matrix(path,    width, n, child) {
	width = angle_of(path) % 180 ? cell(path, "gnsemic,rows") : chips * cell(path, "gnsemic,columns")
	read_lines(width, "column")

	for (n = 1; n <= line_count; n++) {
		child = add_node(path "/line-" line_name[n])
		set_number(child, "gnsemic,first-column", line_first[n])
		set_number(child, "gnsemic,num-columns", line_last[n] - line_first[n] + 1)
	}
}

# Returns the number of digits in a digits node. If each digit has its own child node,
# digit_nodes[POSITION] receives that node.
function count_digits(path, digit_nodes,    list, width, n) {
	width = find_children(path, ".", list)
	for (n = 1; n <= width; n++)
		digit_nodes[cell(list[n], "reg")] = list[n]
	if (width)
		return width

	if (has(path, "gnsemic,digit-order"))
		return cells(path, "gnsemic,digit-order", list)
	return has(path, "gnsemic,num-digits") ? cell(path, "gnsemic,num-digits") : 16 * chips
}

# Gives a line the entries first to last of a digit order. Without the property, each digit
# is on the grid with the number of its position.
function copy_order(from, to, name, first, last,    list, count, text, at) {
	count = cells(from, name, list)
	for (at = first; at <= last; at++)
		text = text sprintf(" %.0f", count ? list[at + 1] : at)
	set_value(to, name, "<" text ">")
}

function copy_digits(from, to, first, last, digit_nodes,    at, child) {
	if (0 in digit_nodes) {
		for (at = first; at <= last; at++) {
			child = add_node(sprintf("%s/digit@%x", to, at - first))
			copy_properties(digit_nodes[at], child)
			set_number(child, "reg", at - first)
		}
		return
	}
	remove_property(to, "gnsemic,num-digits")
	copy_order(from, to, "gnsemic,digit-order", first, last)
	if (has(from, "gnsemic,second-digit-order"))
		copy_order(from, to, "gnsemic,second-digit-order", first, last)
}

# Gives a line the colons that follow its digits, and returns the number of their LEDs.
function copy_colons(from, to, first, last,    list, count, n, text, copied) {
	count = cells(from, "gnsemic,colons", list)
	for (n = 1; n + 2 <= count; n += 3) {
		if (list[n] >= first && list[n] <= last) {
			text = text sprintf(" %d %.0f %.0f", list[n] - first, list[n + 1], list[n + 2])
			copied++
		}
	}
	remove_property(to, "gnsemic,colons")
	if (copied)
		set_value(to, "gnsemic,colons", "<" text ">")
	return copied
}

# Replaces a digits node with one digits-NAME node for each line.
function divide_digits(path,    digit_nodes, width, list, n, first, last, named, colons) {
	width = count_digits(path, digit_nodes)
	read_lines(width, "digit")

	for (n = 1; n <= line_count; n++) {
		if (find_children(parent(path), "^digits-" line_name[n] "$", list))
			fail("already has a line called " line_name[n])

		# lines= counts digits as the user sees them, but a node lists them as the
		# panel was built. On an upside-down display, these orders are opposite.
		first = angle_of(path) == 180 ? width - 1 - line_last[n] : line_first[n]
		last = first + line_last[n] - line_first[n]
		named = add_node(path "-" line_name[n])
		copy_properties(path, named)
		copy_digits(path, named, first, last, digit_nodes)
		colons += copy_colons(path, named, first, last)
	}

	# A colon may use the LED of a digit's decimal point. If the colon were left out, that
	# digit would light the colon in place of a point. Each LED of a colon has three numbers.
	if (3 * colons != cells(path, "gnsemic,colons", list))
		fail("has a colon that belongs to no line; extend a range of lines= to the digits around the colon")
	remove_node(path)
}

function apply_line_settings(device,    list, count, main) {
	if (matrix lines == "")
		return

	count = find_children(device, "^(digits|matrix)$", list)
	if (count && matrix != "")
		fail("already has a " base(list[1]) " node, so it cannot be combined with matrix=")

	if (count)
		main = list[1]
	else if (matrix != "")
		main = add_matrix(device)
	else if (find_children(device, "^digits-", list))
		fail("has only named lines, so it has no digits or matrix node for lines= to divide")
	else
		main = add_plain_digits(device)
	if (lines == "")
		return

	remove_old_lines(main)
	if (undivided)
		return
	if (base(main) == "matrix")
		divide_matrix(main)
	else
		divide_digits(main)
}
