# SPDX-License-Identifier: GPL-2.0
# Finds the device in a compiled board file, and prints its child nodes and the wanted
# properties as device-tree source. Load tree.awk, fixups.awk, edit.awk and lines.awk first.
# If the input is empty, the only nodes are those that lines.awk adds.
#
#	chip, label	the device that is being set up
#	wanted		the device's properties that should be copied, if present
#	rotation	the value of rotation=, which overrides the board file
#	known		the vendor properties that the chip's binding defines
#	$BOARD_FILE	the board file's name, for messages
#	$NOTES_FILE	receives the names of the items that are left out
#	$ERROR_FILE	receives the message if the board file or a setting is rejected
#
# The paths are in the environment, because awk's -v option would interpret backslashes.

function reject(message) {
	print message >ENVIRON["ERROR_FILE"]
	exit 3
}

function fail(why) {
	reject(ENVIRON["BOARD_FILE"] " " why)
}

function leave_out(item) {
	print item >ENVIRON["NOTES_FILE"]
}

function is_line(path) {
	return base(path) ~ /^(digits(-.+)?|matrix)$/
}

function is_wiring(path) {
	if (chip == "ge1604n")
		return base(path) == "leds" || base(path) ~ /^multi-led(@|$)/
	return base(path) == "leds" || is_line(path)
}

function is_content(path) {
	return path !~ /^\/__(symbols|fixups|local_fixups|overrides)__/
}

# Returns a score for how well a node matches the device. A score of 0 means no match.
function match_score(path,    compatible, n, score) {
	compatible = strings(path, "compatible")
	if (compatible ~ (chip == "ge1604n" ? "greeled," : "gnsemic,"))
		score = 2 + 2 * (index(compatible, chip) > 0) + 4 * (strings(path, "label") == label)
	else if (chip == "ge1604n" && has(path, "greeled,pixel-map"))
		score = 1
	else if (compatible !~ /gnsemic,|greeled,/)
		for (n = 1; n <= node_count; n++) {
			if (nodes[n] != "" && parent(nodes[n]) == path && is_wiring(nodes[n]))
				score = 1
		}
	return is_content(path) ? score + 0 : 0
}

function find_device(    n, score, best, found, ties) {
	for (n = 1; n <= node_count; n++) {
		score = match_score(nodes[n])
		if (score > best) {
			best = score
			found = nodes[n]
			ties = 0
		} else if (score && score == best) {
			ties++
		}
	}
	if (!best)
		fail("has no " (chip == "ge1604n" ? "chain, leds or multi-led" : "digits, matrix or leds") \
		     " node for a " chip)
	if (ties)
		fail("describes several devices; choose one by its label, with label=")
	return found
}

function check_properties(path,    list, count, n) {
	count = split(names[path], list, " ")
	for (n = 1; n <= count; n++) {
		if (list[n] ~ /^(gnsemic|greeled),/ && !index(" " known " ", " " list[n] " "))
			fail("has " list[n] ", which is not a property of a " chip "; the valid properties are " known)
	}
}

# Returns cell n of a property as source text. A reference to a node gets its label back.
function source_cell(path, name, n, text,    offset) {
	offset = 4 * (n - 1)
	if ((path, name, offset) in external_reference)
		return "&" external_reference[path, name, offset]
	if ((path, name, offset) in local_reference)
		return "&wiring_node_" hex(text)
	return text
}

function source_value(path, name,    text, list, count, n) {
	text = values[path, name]
	if (text ~ /^"/) {
		# dtc prints two strings as "a\01", but would read that back as one string
		# with an octal escape.
		gsub(/\\\\/, "\\x5c", text)
		gsub(/\\0/, "\", \"", text)
	}
	if (text !~ /^</)
		return text

	gsub(/[<>,]/, " ", text)
	count = split(text, list, " ")
	text = ""
	for (n = 1; n <= count; n++)
		text = text " " source_cell(path, name, n, list[n])
	return "<" text " >"
}

function print_property(path, name) {
	print name (values[path, name] == "" ? "" : " = " source_value(path, name)) ";"
}

function print_node(path,    list, count, n) {
	print (has(path, "phandle") ? "wiring_node_" cell(path, "phandle") ": " : "") base(path) " {"
	count = split(names[path], list, " ")
	for (n = 1; n <= count; n++) {
		if (list[n] != "phandle")
			print_property(path, list[n])
	}
	for (n = 1; n <= node_count; n++) {
		if (nodes[n] != "" && parent(nodes[n]) == path)
			print_node(nodes[n])
	}
	print "};"
}

function print_children(device,    n, path, has_rotated_line) {
	for (n = 1; n <= node_count; n++) {
		path = nodes[n]
		if (path == "" || parent(path) != device || !is_content(path))
			continue
		if (!is_wiring(path) || strings(path, "status") == "disabled") {
			leave_out("the node " base(path))
			continue
		}
		if (rotation != "" && is_line(path)) {
			set_value(path, "rotation", "<" rotation ">")
			has_rotated_line = 1
		}
		print_node(path)
	}

	# The driver gives default digits to a display without a text line. Rotating them
	# needs a node.
	if (rotation != "" && !has_rotated_line)
		print "digits { rotation = <" rotation ">; };"
}

END {
	device = node_count ? find_device() : ""
	check_properties(device)
	read_fixups()

	for (i = 1; i <= split(names[device], own, " "); i++) {
		if (index(" " wanted " ", " " own[i] " "))
			print_property(device, own[i])
		else if (own[i] !~ /^(compatible|reg|phandle|#.*)$/)
			leave_out(own[i])
	}
	apply_line_settings(device)
	print_children(device)
}
