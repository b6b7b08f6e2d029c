# SPDX-License-Identifier: GPL-2.0
# Follows claims.awk, and prints "PIN OWNER" for each wanted pin that is in use.
#
#	wanted	words PIN:CONTROLLER:NUMBER, the controller by its label or path
#	spared	the labels of those of our devices that do not count
#	bus	the SPI bus that a chain is to take, if any

function is_ours(path) {
	return strings(path, "compatible") ~ /gnsemic,|greeled,/
}

# The chain's overlays switch these off.
function is_displaced_spidev(path) {
	return base(path) ~ /^(spidev|channel)@[01]$/ &&
	       strings(path, "compatible") ~ /spidev|rohm,dh2228fv/
}

# BeagleBoard's helpers keep each free header pin for config-pin, and give way.
function is_helper(path) {
	return strings(path, "compatible") == "bone-pinmux-helper" ||
	       strings(parent(path), "compatible") == "gpio-of-helper"
}

function is_relevant(path) {
	if (!is_enabled(path) || is_helper(path))
		return 0
	if (is_ours(path))
		return !index(" " ignored " ", " " strings(path, "label") " ")
	# A Pi's GPIO chip sets some pins at boot, for no device.
	if (path == resolve("gpio"))
		return 0
	return path != bus && !(parent(path) == bus && is_displaced_spidev(path))
}

# The plainest of a node's labels: spi0 rather than spi or spi0_header.
function label_of(path,    list, count, n, rank, best, best_rank) {
	count = split(names["/__symbols__"], list, " ")
	for (n = 1; n <= count; n++) {
		rank = length(list[n]) + (list[n] ~ /[0-9]$/ ? 0 : 100)
		if (strings("/__symbols__", list[n]) == path && (best == "" || rank < best_rank)) {
			best = list[n]
			best_rank = rank
		}
	}
	return best
}

function owner(path,    name) {
	name = strings(path, "label")
	if (name == "")
		name = label_of(path)
	if (name != "")
		return name " (" base(path) ")"
	return (has(path, "compatible") ? "" : base(parent(path)) "/") base(path)
}

END {
	bus = bus == "" ? "none" : resolve(bus)
	wanted_count = split(wanted, wanted_list, " ")

	for (i = 1; i <= node_count; i++) {
		if (!is_relevant(nodes[i]))
			continue
		claimed = claims(nodes[i])
		for (w = 1; w <= wanted_count; w++) {
			split(wanted_list[w], want, ":")
			# Any other device on the bus needs its data line, the first pin.
			is_claimed = index(claimed, " " resolve(want[2]) "=" want[3] " ") ||
				(w == 1 && parent(nodes[i]) == bus && has(nodes[i], "reg"))
			# A node may hold both a pin's line and its pad.
			if (is_claimed && !named[want[1], i]++)
				print want[1], owner(nodes[i])
		}
	}
}
