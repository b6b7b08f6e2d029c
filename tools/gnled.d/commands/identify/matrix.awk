# SPDX-License-Identifier: GPL-2.0
# Reads the LED of each dot of a tile, row by row as the user sees it, and prints a matrix node.
# The node uses the binding's flags if they can describe the wiring, and gnsemic,dots otherwise.
#
#	width, height	the size of the tile as the user sees it
#	rotation	the value of the property rotation
#	colours		the value of gnsemic,colors, or nothing

function property(name, value) {
	print "\t\t" name (value == "" ? "" : " = " value) ";"
}

# The node describes the tile before its rotation. This fills led[X, Y] for that tile.
function undo_rotation(    dot, x, y) {
	columns = rotation % 180 ? height : width
	rows = rotation % 180 ? width : height
	for (dot = 0; dot < NF; dot++) {
		x = dot % width
		y = int(dot / width)
		if (rotation == 90)
			led[height - 1 - y, x] = $(dot + 1)
		else if (rotation == 180)
			led[width - 1 - x, height - 1 - y] = $(dot + 1)
		else if (rotation == 270)
			led[y, width - 1 - x] = $(dot + 1)
		else
			led[x, y] = $(dot + 1)
	}
}

# Returns the LED at a position along the grids and a position along the segments.
function led_at(swap, along_grids, along_segments) {
	return swap ? led[along_segments, along_grids] : led[along_grids, along_segments]
}

# Tests whether each column (or with swap, each row) is one grid, with the segments in
# ascending (or with descending, the opposite) order.
function is_regular(swap, descending,    grids, segments, g, s, expected) {
	grids = swap ? rows : columns
	segments = swap ? columns : rows
	for (g = 0; g < grids; g++) {
		for (s = 0; s < segments; s++) {
			expected = 8 * int(led_at(swap, g, 0) / 8) + (descending ? segments - 1 - s : s)
			if (led_at(swap, g, s) + 0 != expected)
				return 0
		}
	}
	return segments <= 8
}

function print_flags(swap, descending,    grids, g, order, forwards, backwards) {
	grids = swap ? rows : columns
	for (g = 0; g < grids; g++) {
		order = order " " int(led_at(swap, g, 0) / 8)
		forwards = forwards " " g
		backwards = " " g backwards
	}

	if (swap)
		property("gnsemic,swap-xy")
	if (descending)
		property(swap ? "gnsemic,mirror-x" : "gnsemic,mirror-y")
	if (order != forwards && order == backwards)
		property(swap ? "gnsemic,mirror-y" : "gnsemic,mirror-x")
	else if (order != forwards)
		property("gnsemic,grid-order", "<" substr(order, 2) ">")
}

function print_dots(    x, y, list) {
	for (y = 0; y < rows; y++) {
		for (x = 0; x < columns; x++) {
			list = list (x + y ? "," : "") (x % 8 ? " " : "\n\t\t\t")
			list = list "<" int(led[x, y] / 8) " " led[x, y] % 8 ">"
		}
	}
	print "\t\tgnsemic,dots =" list ";"
}

function print_wiring(    swap, descending) {
	for (swap = 0; swap <= 1; swap++) {
		for (descending = 0; descending <= 1; descending++) {
			if (is_regular(swap, descending)) {
				print_flags(swap, descending)
				return
			}
		}
	}
	print_dots()
}

{
	undo_rotation()
	print "\n\tmatrix {"
	property("gnsemic,columns", "<" columns ">")
	property("gnsemic,rows", "<" rows ">")
	print_wiring()
	if (colours != "")
		property("gnsemic,colors", colours)
	if (rotation + 0)
		property("rotation", "<" rotation ">")
	print "\t};"
}
