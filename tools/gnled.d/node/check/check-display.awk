# SPDX-License-Identifier: GPL-2.0
# Checks a display's text lines and icons. Load check.awk and check-matrix.awk first. The
# variable chips is the number of chips in the panel. These variables hold the state of the
# check:
#
#	line			the path of the text line that is being read
#	offsets[1..color_count]	the grid offset of each of that line's colours
#	parts[LED, PART]	exists if the LED is already used as that part
#	owners[LED]		the digit or dot that already uses the LED

BEGIN {
	GRIDS = 16
	SEGMENTS = 8
	ABSENT = 255
	MESSAGE_MAX = 1024
	LINE_PROPERTIES = "gnsemic,colors gnsemic,default-message rotation"
	SHORT_FORM = "gnsemic,num-digits gnsemic,digit-order gnsemic,second-digit-order " \
		     "gnsemic,segment-order gnsemic,common-anode"
	grids = GRIDS * chips
}

function check_grid(path, name, grid) {
	if (grid >= grids)
		refuse(path, name " reaches grid " grid \
		       ", but the given pins are for " \
		       (chips > 1 ? chips " chips" : "one chip") ", with grids 0 to " (grids - 1))
}

# Records one use of a physical LED. The argument part is its role: "icon", "colon", "point"
# or a segment's number. For a segment, owner identifies the digit or dot. One icon may
# share an LED with any other part, but segments may share an LED only within one digit.
# check_points() checks the decimal points after the last node has been read.
function claim(path, name, grid, segment, part, owner,    led, taken) {
	check_grid(path, name, grid)
	if (segment >= SEGMENTS)
		refuse(path, name " must refer to segments 0 to " (SEGMENTS - 1) ", not " segment)

	led = grid " " segment
	if (part == "point") {
		point_path[++point_count] = path
		point_name[point_count] = name
		point_led[point_count] = led
		return
	}

	taken = (led, part) in parts
	if (part == "colon") {
		taken = taken || (led in owners)
	} else if (part != "icon") {
		taken = taken || ((led, "colon") in parts) || ((led in owners) && owners[led] != owner)
		owners[led] = owner
	}
	if (taken)
		refuse_taken(path, name, led)
	parts[led, part]
}

function refuse_taken(path, name, led) {
	refuse(path, name " uses the LED <" led "> a second time")
}

# A decimal point is ignored if its LED is also an icon or a colon. Any other decimal point
# needs an LED that nothing else uses.
function check_points(    n, led) {
	for (n = 1; n <= point_count; n++) {
		led = point_led[n]
		if (((led, "icon") in parts) || ((led, "colon") in parts))
			continue
		if ((led in owners) || ((led, "point") in parts))
			refuse_taken(point_path[n], point_name[n], led)
		parts[led, "point"]
	}
}

# Calls claim() for a part of a digit or for a dot, once for each colour of the current
# line.
function claim_in_each_color(path, name, grid, segment, part, position,    n) {
	if (has(line, "gnsemic,colors"))
		name = name ", with gnsemic,colors,"
	for (n = 1; n <= color_count; n++)
		claim(path, name, grid + offsets[n], segment, part, line " " position " " n)
}

function read_colors(path,    list, n, color, seen) {
	color_count = 1
	offsets[1] = 0
	if (!has(path, "gnsemic,colors"))
		return

	color_count = read_groups(path, "gnsemic,colors", list, 2, 1, 8)
	for (n = 1; n <= color_count; n++) {
		color = list[2 * n - 1]
		if (color >= COLOR_COUNT || color == MULTI || color == RGB || seen[color]++)
			refuse(path, "gnsemic,colors must list only single colours, each at most once, not " color)
		offsets[n] = list[2 * n]
		check_grid(path, "gnsemic,colors", offsets[n])
	}
}

function check_default_message(path) {
	if (has(path, "gnsemic,default-message") &&
	    length(read_text(path, "gnsemic,default-message")) > MESSAGE_MAX)
		refuse(path, "gnsemic,default-message must have at most " MESSAGE_MAX " bytes")
}

# Checks the properties that digits and a matrix have in common, and makes the node the
# current line.
function begin_line(path, angles) {
	line = path
	read_colors(path)
	if (!is_one_of(read_number(path, "rotation", 0, 359, 0), angles))
		refuse(path, "rotation must be one of " angles)
	check_default_message(path)
}

# Fills list with a property that has min to max entries, and returns their number. If the
# property is absent, the entries are 0 to max - 1.
function read_order(path, name, list, min, max,    n) {
	if (has(path, name))
		return read_groups(path, name, list, 1, min, max)
	for (n = 1; n <= max; n++)
		list[n] = n - 1
	return max
}

# Returns the part for entry n of a digit that has count LEDs. If the digit has a decimal
# point, that is its last entry.
function listed_part(n, count) {
	return n == count && is_one_of(count, "8 15 17") ? "point" : n
}

function read_segment_order(path, bits,    count, n, seen) {
	count = read_order(path, "gnsemic,segment-order", bits, 7, SEGMENTS)
	for (n = 1; n <= count; n++) {
		if (bits[n] >= SEGMENTS || seen[bits[n]]++)
			refuse(path, "gnsemic,segment-order must use each value from 0 to 7 at most once")
	}
	return count
}

function wire_digit_order(path, name, width,    order, bits, count, anode, digit, n, entry) {
	count = read_segment_order(path, bits)
	anode = read_flag(path, "gnsemic,common-anode")
	read_order(path, name, order, width, width)
	for (digit = 1; digit <= width; digit++) {
		entry = order[digit]
		for (n = 1; n <= count; n++) {
			if (anode)
				claim_in_each_color(path, name, entry - entry % SEGMENTS + bits[n], entry % SEGMENTS,
				     listed_part(n, count), digit)
			else
				claim_in_each_color(path, name, entry, bits[n], listed_part(n, count), digit)
		}
	}
}

# Returns the number of digits.
function check_short_form(path,    width, order) {
	if (has(path, "gnsemic,digit-order")) {
		check_absent(path, "gnsemic,num-digits", "gnsemic,digit-order")
		width = read_groups(path, "gnsemic,digit-order", order, 1, 1, 8 * GRIDS)
	} else {
		width = read_number(path, "gnsemic,num-digits", 1, grids, grids)
	}

	wire_digit_order(path, "gnsemic,digit-order", width)
	if (has(path, "gnsemic,second-digit-order"))
		wire_digit_order(path, "gnsemic,second-digit-order", width)
	return width
}

function wire_segments(path, name, count,    list, n) {
	read_groups(path, name, list, 2, count, count)
	for (n = 1; n <= count; n++) {
		if (list[2 * n - 1] != ABSENT || list[2 * n] != ABSENT)
			claim_in_each_color(path, name, list[2 * n - 1], list[2 * n], listed_part(n, count), path)
	}
}

function check_digit(path, width,    position, count, list) {
	check_properties(path, "reg segments gnsemic,second-segments")
	check_no_children(path)

	position = read_number(path, "reg", 0, width - 1)
	if ((line, position) in positions)
		refuse(path, "another digit has reg " position " too")
	positions[line, position]

	count = cells(path, "segments", list) / 2
	if (count != int(count) || !is_one_of(count, "7 8 14 15 16 17"))
		refuse(path, "segments must have 7, 8, 14, 15, 16 or 17 pairs")
	wire_segments(path, "segments", count)
	if (has(path, "gnsemic,second-segments"))
		wire_segments(path, "gnsemic,second-segments", count)
}

function check_colons(path, width,    list, n) {
	for (n = 3 * read_groups(path, "gnsemic,colons", list, 3, 1, 32); n > 0; n -= 3) {
		if (list[n - 2] >= width)
			refuse(path, "gnsemic,colons must refer to digits 0 to " (width - 1) \
			       ", not " list[n - 2])
		claim_in_each_color(path, "gnsemic,colons", list[n - 1], list[n], "colon")
	}
}

function check_digits(path, more_properties,    list, width, n) {
	check_properties(path, SHORT_FORM " gnsemic,colons " LINE_PROPERTIES more_properties)
	begin_line(path, "0 180")

	width = children(path, list)
	if (width > 18 * chips)
		refuse(path, "a line has at most 18 digits per chip, not " width)
	if (width)
		check_absent(path, SHORT_FORM, "digit nodes")
	for (n = 1; n <= width; n++)
		check_digit(list[n], width)
	if (!width)
		width = check_short_form(path)

	if (has(path, "gnsemic,colons"))
		check_colons(path, width)
}

function check_icon(path,    list, n) {
	check_properties(path, "reg " LED_PROPERTIES)
	check_no_children(path)
	for (n = 2 * read_groups(path, "reg", list, 2, 1, 16); n > 0; n -= 2)
		claim(path, "reg", list[n - 1], list[n], "icon")
	check_led(path, 1)
}

function check_icons(path,    list, count, n) {
	check_properties(path, "")
	count = children(path, list)
	for (n = 1; n <= count; n++)
		check_icon(list[n])
}

function check_display(    list, count, n, name, main_lines) {
	count = children(DEVICE, list)
	for (n = 1; n <= count; n++) {
		name = base(list[n])
		if (name ~ /^(digits|matrix)$/ && main_lines++)
			refuse(DEVICE, "only one node may be called digits or matrix")

		if (name == "leds") {
			check_icons(list[n])
		} else if (name == "matrix") {
			check_matrix(list[n])
		} else if (name == "digits") {
			check_digits(list[n], "")
		} else {
			check_digits(list[n], " " LED_PROPERTIES)
			check_led(list[n], 1, substr(name, length("digits-") + 1))
		}
	}
}

END {
	check_display()
	check_points()
}
