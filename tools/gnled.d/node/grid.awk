# SPDX-License-Identifier: GPL-2.0
# Prints the greeled,pixel-map property for a chain that is laid out as a rectangle. For
# each pixel, row by row from the top left, the map gives its position along the chain.
#
#	grid, runs, zigzag, corner	the settings of gnled setup with these names
#	first				the number of the chip in the starting corner

function chip_at(x, y,    run, run_length, step) {
	if (corner ~ /right/)
		x = columns - 1 - x
	if (corner ~ /bottom/)
		y = rows - 1 - y

	run = runs == "columns" ? x : y
	step = runs == "columns" ? y : x
	run_length = runs == "columns" ? rows : columns
	if (zigzag && run % 2)
		step = run_length - 1 - step
	return first + run * run_length + step
}

BEGIN {
	split(grid, size, "x")
	columns = size[1]
	rows = size[2]

	print "greeled,pixel-map = <"
	for (pixel = 0; pixel < columns * rows; pixel++)
		print chip_at(pixel % columns, int(pixel / columns))
	print ">;"
}
