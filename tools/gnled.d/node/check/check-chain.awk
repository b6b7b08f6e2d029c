# SPDX-License-Identifier: GPL-2.0
# Checks a chain's pixel map, zones, and the LED class devices that control a single output
# of one chip. Load check.awk first.
#
#	pixels	the chain's length
#	layout	a setting that was given and that conflicts with a pixel map, if any

BEGIN {
	CHIPS_MAX = 4080
	PINS = 4
	LEVELS = 255
}

function check_map(name,    map, pixel, seen) {
	if (layout != "")
		refuse(DEVICE, name " cannot be combined with " layout)
	if (cells(DEVICE, name, map) != pixels)
		refuse(DEVICE, name " must have a number for each pixel of length=" pixels \
		       ", and has " cells(DEVICE, name, map))

	for (pixel = 1; pixel <= pixels; pixel++) {
		if (map[pixel] >= CHIPS_MAX)
			refuse(DEVICE, name " must refer to chips 0 to " (CHIPS_MAX - 1) \
			       ", not " map[pixel])
		if (seen[map[pixel]]++)
			refuse(DEVICE, name " lists chip " map[pixel] " twice")
	}
}

function check_pixel(path, name, pixel) {
	if (pixel >= pixels)
		refuse(path, name " reaches pixel " pixel \
		       ", but length=" pixels " ends at " (pixels - 1))
}

function check_zone(path,    first) {
	check_properties(path, "reg greeled,num-pixels " LED_PROPERTIES)
	check_no_children(path)
	if (cell(path, "color") != MULTI && cell(path, "color") != RGB)
		refuse(path, "color must be LED_COLOR_ID_MULTI or LED_COLOR_ID_RGB")

	first = read_number(path, "reg", 0, CHIPS_MAX - 1)
	check_pixel(path, "reg", first)
	check_pixel(path, "greeled,num-pixels",
		    first + read_number(path, "greeled,num-pixels", 1, CHIPS_MAX, 1) - 1)
	check_led(path, LEVELS)
}

function check_pin(path,    reg) {
	check_properties(path, "reg " LED_PROPERTIES)
	check_no_children(path)
	if (cells(path, "reg", reg) != 2 || reg[2] >= PINS)
		refuse(path, "reg must be a pixel, and a pin from 0 to " (PINS - 1))

	check_pixel(path, "reg", reg[1])
	check_led(path, LEVELS)
}

function check_pins(path,    list, count, n) {
	check_properties(path, "")
	count = children(path, list)
	for (n = 1; n <= count; n++)
		check_pin(list[n])
}

function check_chain(    list, count, n) {
	if (has(DEVICE, "greeled,pixel-map"))
		check_map("greeled,pixel-map")
	read_flag(DEVICE, "greeled,inverted")

	# The driver always creates this zone, so no other LED may have its name.
	led_names[label ":multicolor:all"]

	count = children(DEVICE, list)
	for (n = 1; n <= count; n++) {
		if (base(list[n]) == "leds")
			check_pins(list[n])
		else
			check_zone(list[n])
	}
}

END { check_chain() }
