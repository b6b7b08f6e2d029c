# SPDX-License-Identifier: GPL-2.0
# Prints the greeled,pixel-map property for a chain that is laid out as a rectangle. For
# each pixel, row by row from the top left, the map gives its position along the chain.
# Load position.awk first.
#
#	grid, runs, zigzag, corner	the settings of gnled setup with these names
#	first				the number of the chip in the starting corner

BEGIN {
	split(grid, size, "x")
	columns = size[1]
	rows = size[2]

	print "greeled,pixel-map = <"
	for (pixel = 0; pixel < columns * rows; pixel++)
		print first + chip_at(pixel % columns, int(pixel / columns))
	print ">;"
}
