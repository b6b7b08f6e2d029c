# SPDX-License-Identifier: GPL-2.0
# Provides the functions that check-display.awk and check-chain.awk share. Those programs
# read the node /device in the same way as the driver's probe. At the first item that the
# driver would reject or ignore, they print the reason and exit with status 3. Load
# bytes.awk first. The variable label is the device's label.

BEGIN {
	CONVFMT = "%.0f"
	DEVICE = "/device"
	NAME_MAX = 62
	LED_PROPERTIES = "label function function-enumerator color default-state " \
			 "default-brightness max-brightness linux,default-trigger " \
			 "led-pattern trigger-sources"
	COLOR_COUNT = split("white red green blue amber violet yellow ir multicolor rgb " \
			    "purple orange pink cyan lime", color_names, " ")
	MULTI = 8
	RGB = 9
}

function refuse(path, why) {
	print (path == DEVICE ? "" : substr(path, length(DEVICE) + 2) ": ") why
	exit 3
}

function is_one_of(item, items) {
	return index(" " items " ", " " item " ") > 0
}

# Fills list with the node's enabled children, and returns their number.
function children(path, list,    n, count) {
	for (n = 1; n <= node_count; n++) {
		if (!is_below(nodes[n], path) || parent(nodes[n]) != path)
			continue
		if (has(nodes[n], "status") && strings(nodes[n], "status") !~ /^(okay|ok|disabled)$/)
			refuse(nodes[n], "status must be \"okay\" or \"disabled\"")
		if (is_enabled(nodes[n]))
			list[++count] = nodes[n]
	}
	return count + 0
}

function check_no_children(path,    list) {
	if (children(path, list))
		refuse(list[1], "the driver would ignore a node here")
}

function check_properties(path, known,    list, count, n, advice) {
	count = split(names[path], list, " ")
	for (n = 1; n <= count; n++) {
		if (is_one_of(list[n], known " #address-cells #size-cells phandle status"))
			continue
		advice = known == "" ? "" : "; the valid properties are " known
		if (match(" " known " ", " [a-z]+," list[n] " "))
			advice = "; write " substr(known, RSTART, RLENGTH - 2)
		refuse(path, "it has " list[n] ", which is not a property of such a node" advice)
	}
}

function check_absent(path, properties, other,    list, n) {
	for (n = split(properties, list, " "); n > 0; n--) {
		if (has(path, list[n]))
			refuse(path, list[n] " must be absent if the node has " other)
	}
}

# Returns a property that must be a single number. The property is required unless a
# fallback value is given.
function read_number(path, name, min, max, fallback,    list) {
	if (!has(path, name) && fallback != "")
		return fallback
	if (cells(path, name, list) != 1 || list[1] < min || list[1] > max)
		refuse(path, name " must be one number from " min " to " max)
	return list[1]
}

# Fills list with a property's numbers, which must form groups of the given size. Returns
# the number of groups.
function read_groups(path, name, list, size, min, max,    count) {
	count = cells(path, name, list) / size
	if (count != int(count) || count < min || count > max)
		refuse(path, name " must have " (min < max ? min " to " : "") max \
		       (size > 1 ? " groups of " size : "") " numbers")
	return count
}

# Returns a boolean property, which is true if it is present. A value such as <0> is
# rejected, because the user probably meant it as false.
function read_flag(path, name) {
	if (has(path, name) && tolower(values[path, name]) ~ /^(<0x0+>|"(0|false|no|off)")$/)
		refuse(path, name " is true whatever its value is; remove it to switch it off")
	return has(path, name)
}

# Returns a property that must be a single string, so that its only NUL is its last byte.
function read_text(path, name,    bytes, text) {
	bytes = bytes_of(path, name)
	text = first_string(bytes)
	if (length(bytes) != 2 * (length(text) + 1))
		refuse(path, name " must be one string")
	return text ""
}

# Returns the name that the LED core gives to a node. default_function applies if the node
# has no label, function or colour.
function led_name(path, default_function,    color, purpose) {
	if (has(path, "color"))
		color = color_names[1 + read_number(path, "color", 0, COLOR_COUNT - 1)]
	if (has(path, "function"))
		purpose = read_text(path, "function")
	if (has(path, "function-enumerator")) {
		if (!has(path, "function"))
			refuse(path, "the driver would ignore function-enumerator without a function")
		purpose = purpose "-" read_number(path, "function-enumerator", 0, hex("0xffffffff"))
	}

	if (has(path, "label"))
		return label ":" read_text(path, "label")
	if (has(path, "color") || has(path, "function"))
		return label ":" color ":" purpose
	return label "::" default_function
}

# Checks a node that becomes an LED class device whose highest brightness is levels. The
# node needs a function property, unless default_function is given.
function check_led(path, levels, default_function,    name) {
	levels = read_number(path, "max-brightness", 1, levels, levels)
	read_number(path, "default-brightness", 0, levels, 0)
	if (has(path, "default-state") && read_text(path, "default-state") !~ /^(on|off)$/)
		refuse(path, "default-state must be \"on\" or \"off\"")
	if (has(path, "linux,default-trigger"))
		read_text(path, "linux,default-trigger")
	if (default_function == "")
		read_text(path, "function")

	name = led_name(path, default_function)
	if (length(name) > NAME_MAX || index(name, "/") || index(name, "\n"))
		refuse(path, "its LED's name must be one line of at most " NAME_MAX \
		       " bytes with no '/', not " name)
	if (name in led_names)
		refuse(path, "another LED is called " name " too; give one of them a different function")
	led_names[name]
}
