# SPDX-License-Identifier: GPL-2.0
# Prints one row for each header pin that appears in the gpio-line-names of the tree. Load
# claims.awk and bytes.awk first. The columns are:
#
#	PIN CHIP LINE GROUP MULTIPLEXER PADS CLAIM...
#
# GROUP is the board maker's pad group that makes the pin a GPIO. If there is none, PADS is
# a comma-separated list of the pads that our overlay must configure. An empty column is
# "-". claims.awk describes a claim. The variables are:
#
#	ranges		a list of CHIP:LINE:PAD:COUNT, for chips without gpio-ranges
#	hat_pins	the header pin numbers of GPIO0, GPIO1 and so on
#	renamed		a list of NAME=PIN, for pins that the board labels differently

# Returns the header pin in a GPIO line's name, such as P2.05(B5), (AC23)P9_11, P9_17a or
# GPIO24. It returns "" for any other line.
function pin_in(name) {
	if (match(name, /(^|\))P[1289][._][0-9][0-9]/)) {
		name = substr(name, RSTART + RLENGTH - 5, 5)
		return substr(name, 1, 2) "_" substr(name, 4)
	}
	if (name in printed)
		return printed[name]
	return name ~ /^(GPIO[0-9]+|MIKROBUS_[A-Z0-9_]+)$/ ? name : ""
}

function label_of(path,    list, n, found) {
	for (n = split(names["/__symbols__"], list, " "); n > 0; n--) {
		if (resolve(list[n]) == path)
			found = list[n]
	}
	return found
}

# Returns a GPIO line's pad as the claim MULTIPLEXER=OFFSET, or "" if the pad is not known.
function pad_of(chip, line,    list, range, count, n) {
	count = cells(chip, "gpio-ranges", list)
	for (n = 1; n < count; n += 4) {
		if (line >= list[n + 1] && line < list[n + 1] + list[n + 3])
			return by_phandle[list[n]] "=" 4 * (list[n + 2] + line - list[n + 1])
	}
	for (n = count ? 0 : split(ranges, list, " "); n > 0; n--) {
		split(list[n], range, ":")
		if (resolve(range[1]) == chip && line >= range[2] + 0 && line < range[2] + range[4])
			return resolve("main_pmx0") "=" 4 * (range[3] + line - range[2])
	}
	return ""
}

function group_of(pin, name,    ball, list, count, n) {
	if (match(name, /\([A-Z]+[0-9]+\)/))
		ball = substr(name, RSTART + 1, RLENGTH - 2)
	if (pin ~ /^GPIO/)
		pin = sprintf("hat_%02d", header_pins[substr(pin, 5) + 1])

	count = split(pin "_" ball "_gpio " pin "_gpio " pin "_gpio_pin", list, " ")
	for (n = 1; n <= count; n++) {
		if (has("/__symbols__", list[n]))
			return list[n]
	}
	return ""
}

# A GPIO chip's own node may already configure some pads as GPIOs, which is mode 7. Our
# overlay must not configure those again, because the kernel allows a pad only one owner.
function find_ready_pads(chip,    groups, path, list, g, n) {
	for (g = cells(chip, "pinctrl-0", groups); g > 0; g--) {
		path = by_phandle[groups[g]]
		for (n = cells(path, "pinctrl-single,pins", list); n > 1; n -= 2) {
			if (list[n] % 16 == 7 && int(list[n] / OUTPUT_OFF) % 2 == 0)
				is_ready[multiplexer(path) "=" list[n - 1]] = 1
		}
	}
}

# Some header pins are connected to two balls (contacts) of the processor, and so have two
# GPIO lines.
function find_lines(chip,    bytes, line, name, pin, n) {
	bytes = bytes_of(chip, "gpio-line-names")
	for (line = 0; bytes != ""; line++) {
		name = first_string(bytes)
		bytes = after_string(bytes)
		pin = pin_in(name)
		if (pin == "")
			continue
		n = ++balls[pin]
		chip_of[pin, n] = chip
		line_of[pin, n] = line
		pad[pin, n] = pad_of(chip, line)
		group[pin, n] = group_of(pin, name)
	}
}

# Tests whether the maker's group configures this ball's pad, and no pad that a GPIO chip
# already owns.
function has_suitable_group(pin, n,    pads, list, i) {
	if (group[pin, n] == "")
		return 0
	pads = listed_pins(resolve(group[pin, n]))
	for (i = split(pads, list, " "); i > 0; i--) {
		if (list[i] in is_ready)
			return 0
	}
	return pad[pin, n] == "" || index(pads " ", " " pad[pin, n] " ")
}

# Returns the number of the best ball for a pin, or 0 if none is usable. A GPIO chip of the
# main domain is preferred, because the microcontroller's chip may not be available to
# Linux.
function best_ball(pin,    n, rank, best, best_rank) {
	for (n = 1; n <= balls[pin]; n++) {
		if (!is_enabled(chip_of[pin, n]) || (pad[pin, n] == "" && !has_suitable_group(pin, n)))
			continue
		rank = 1 + has_suitable_group(pin, n) + 2 * (pad[pin, n] in is_ready)
		rank += 4 * (label_of(chip_of[pin, n]) ~ /^main/)
		if (rank > best_rank) {
			best = n
			best_rank = rank
		}
	}
	return best
}

function print_row(pin, best,    own, other, pads, claimed, n) {
	split(pad[pin, best], own, "=")
	for (n = 1; n <= balls[pin]; n++) {
		claimed = claimed " " chip_of[pin, n] "=" line_of[pin, n]
		if (pad[pin, n] == "" || (pad[pin, n] in is_ready))
			continue
		claimed = claimed " " pad[pin, n]
		split(pad[pin, n], other, "=")
		if (other[1] == own[1])
			pads = pads (pads == "" ? "" : ",") sprintf("0x%x", other[2])
	}

	printf "%s %s %d ", pin, label_of(chip_of[pin, best]), line_of[pin, best]
	if (has_suitable_group(pin, best))
		print group[pin, best], "- -" claimed listed_pins(resolve(group[pin, best]))
	else
		print "-", (pads == "" ? "- -" : label_of(own[1]) " " pads) claimed
}

END {
	OUTPUT_OFF = 2097152 # Bit 21 of a pad's setting disables its output.
	split(hat_pins, header_pins, " ")
	for (i = split(renamed, renames, " "); i > 0; i--) {
		split(renames[i], pair, "=")
		printed[pair[1]] = pair[2]
	}

	for (i = 1; i <= node_count; i++) {
		if (has(nodes[i], "gpio-controller") && is_enabled(nodes[i]))
			find_ready_pads(nodes[i])
		if (has(nodes[i], "gpio-line-names") && label_of(nodes[i]) != "")
			find_lines(nodes[i])
	}
	for (header_pin in balls) {
		if (best_ball(header_pin))
			print_row(header_pin, best_ball(header_pin))
	}
}
