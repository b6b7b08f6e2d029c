# SPDX-License-Identifier: GPL-2.0
# Finds the pins that a node claims. Load tree.awk first. A claim has the form
# CONTROLLER=NUMBER. It names a line of a GPIO chip, or a pin or pad of a multiplexer (a
# pinctrl device).

# Returns the path of the node with this alias or label. A path is returned unchanged.
function resolve(name) {
	if (has("/aliases", name) && name ~ /^spi/)
		return strings("/aliases", name)
	return has("/__symbols__", name) ? strings("/__symbols__", name) : name
}

# Returns the multiplexer that a pin group belongs to, which is its nearest ancestor with a
# compatible property.
function multiplexer(group) {
	while (group != "" && !has(group, "compatible"))
		group = parent(group)
	return group
}

# Returns the claims of one node in a pin group. The boards use three different properties
# to list pins.
function listed_pins(path,    owner, list, count, n, step, found) {
	owner = " " multiplexer(path) "="

	count = cells(path, "brcm,pins", list)
	for (n = 1; n <= count; n++)
		found = found owner list[n]

	# The Pi 5's driver ignores "pins" in a node that also has "brcm,pins".
	count = count ? 0 : split(strings(path, "pins"), list, " ")
	for (n = 1; n <= count; n++) {
		if (sub(/^gpio/, "", list[n]))
			found = found owner list[n]
	}

	# Each row is a pad followed by its settings. The kernel ignores an incomplete last
	# row.
	step = 1 + cell(multiplexer(path), "#pinctrl-cells")
	if (step == 1)
		step = 2
	count = cells(path, "pinctrl-single,pins", list)
	for (n = 1; n + step - 1 <= count; n += step)
		found = found owner list[n]

	return found
}

function group_claims(path,    groups, count, g, n, found) {
	count = cells(path, "pinctrl-0", groups)
	for (g = 1; g <= count; g++) {
		if (!(groups[g] in by_phandle))
			continue
		for (n = 1; n <= node_count; n++) {
			if (is_below(nodes[n] "/", by_phandle[groups[g]]))
				found = found listed_pins(nodes[n])
		}
	}
	return found
}

# Returns the claims of a list such as cs-gpios. Each entry is a controller followed by some
# cells, and the controller's property size_name gives their number.
function line_claims(path, name, size_name,    list, count, n, chip, found) {
	count = cells(path, name, list)
	for (n = 1; n < count; n++) {
		if (!(list[n] in by_phandle))
			continue
		chip = by_phandle[list[n]]
		found = found " " chip "=" list[n + 1]
		n += cell(chip, size_name)
	}
	return found
}

# Returns the claims of a list of pairs whose lines all belong to the given chip.
function pair_claims(path, name, chip,    list, count, n, found) {
	count = cells(path, name, list)
	for (n = 1; n < count; n += 2)
		found = found " " chip "=" list[n]
	return found
}

# Returns all of a node's claims, each with a space before and after it.
function claims(path,    list, count, n, chip, found) {
	if (has(path, "gpio-hog"))
		return pair_claims(path, "gpios", parent(path)) " "

	found = group_claims(path) line_claims(path, "interrupts-extended", "#interrupt-cells")

	chip = cell(path, "interrupt-parent")
	if ((chip in by_phandle) && has(by_phandle[chip], "gpio-controller"))
		found = found pair_claims(path, "interrupts", by_phandle[chip])

	count = split(names[path], list, " ")
	for (n = 1; n <= count; n++) {
		if (list[n] ~ /^(.*-)?gpios?$/)
			found = found line_claims(path, list[n], "#gpio-cells")
	}
	return found " "
}
