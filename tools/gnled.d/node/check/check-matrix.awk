# SPDX-License-Identifier: GPL-2.0
# Checks a matrix node and the text lines that divide it, as a part of check-display.awk.

BEGIN {
	REGULAR_TILE = "gnsemic,grid-order gnsemic,swap-xy gnsemic,mirror-x gnsemic,mirror-y"
}

# Claims an LED as a dot of the matrix, on the first chip and at the same position on every
# other chip.
function wire_dot(path, name, grid, segment,    chip) {
	if (grid >= GRIDS)
		refuse(path, name " must refer to grids 0 to " (GRIDS - 1) ", not " grid)
	for (chip = 0; chip < chips; chip++)
		claim_in_each_color(path, name, GRIDS * chip + grid, segment, 1)
}

function check_dots(path,    count, list, n) {
	check_absent(path, REGULAR_TILE, "gnsemic,dots")
	count = read_number(path, "gnsemic,columns", 1, GRIDS * SEGMENTS)
	count *= read_number(path, "gnsemic,rows", 1, int(GRIDS * SEGMENTS / count))

	read_groups(path, "gnsemic,dots", list, 2, count, count)
	for (n = 1; n <= count; n++)
		wire_dot(path, "gnsemic,dots", list[2 * n - 1], list[2 * n])
}

function check_regular_tile(path,    swap, count, segments, order, name, n, segment) {
	read_flag(path, "gnsemic,mirror-x")
	read_flag(path, "gnsemic,mirror-y")
	swap = read_flag(path, "gnsemic,swap-xy")
	count = read_number(path, swap ? "gnsemic,rows" : "gnsemic,columns", 1, GRIDS)
	segments = read_number(path, swap ? "gnsemic,columns" : "gnsemic,rows", 1, SEGMENTS)

	read_order(path, "gnsemic,grid-order", order, count, count)
	name = has(path, "gnsemic,grid-order") ? "gnsemic,grid-order" : "its size"
	for (n = 1; n <= count; n++) {
		for (segment = 0; segment < segments; segment++)
			wire_dot(path, name, order[n], segment)
	}
}

# Checks a child of a matrix that is width columns wide. column_owners[COLUMN] is the name
# of the child that already uses the column.
function check_matrix_line(path, width,    first, end, column) {
	if (base(path) !~ /^line-./)
		refuse(path, "a child node of a matrix must be called line-NAME")
	check_properties(path, "gnsemic,first-column gnsemic,num-columns gnsemic,default-message " \
			 LED_PROPERTIES)
	check_no_children(path)

	first = read_number(path, "gnsemic,first-column", 0, hex("0xffffffff"))
	end = first + read_number(path, "gnsemic,num-columns", 1, hex("0xffffffff"))
	if (end > width)
		refuse(path, "it reaches column " (end - 1) ", but with the given pins and rotation the " \
		       "matrix has columns 0 to " (width - 1))
	for (column = first; column < end; column++) {
		if (column in column_owners)
			refuse(path, "it overlaps " column_owners[column] " in column " column)
		column_owners[column] = base(path)
	}

	check_default_message(path)
	check_led(path, 1, substr(base(path), length("line-") + 1))
}

function check_matrix_lines(path,    list, count, width, n) {
	count = children(path, list)
	if (count)
		check_absent(path, "gnsemic,default-message", "line nodes")

	if (cell(path, "rotation") % 180)
		width = cell(path, "gnsemic,rows")
	else
		width = chips * cell(path, "gnsemic,columns")
	for (n = 1; n <= count; n++)
		check_matrix_line(list[n], width)
}

function check_matrix(path) {
	check_properties(path, "gnsemic,columns gnsemic,rows gnsemic,dots " REGULAR_TILE " " \
			 LINE_PROPERTIES)
	begin_line(path, "0 90 180 270")
	if (has(path, "gnsemic,dots"))
		check_dots(path)
	else
		check_regular_tile(path)
	check_matrix_lines(path)
}
