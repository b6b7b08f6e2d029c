# SPDX-License-Identifier: GPL-2.0
# Describes a chain that is laid out as a rectangle.
#
#	columns, rows		the size of the rectangle
#	runs, zigzag, corner	the settings of gnled setup with these names

# Returns the position along the chain of the pixel in column x and row y.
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
	return run * run_length + step
}
