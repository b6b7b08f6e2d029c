# SPDX-License-Identifier: GPL-2.0
# Prints "PIN USER" for each wanted pin that a node already uses. Load claims.awk first.
#
#	wanted	a list of PIN:CONTROLLER:NUMBER; CONTROLLER is a label or a path
#	ignored	the labels of our own devices that should not count as users
#	bus	the SPI bus that the new chain will use, if any

function is_ours(path) {
	return strings(path, "compatible") ~ /gnsemic,|greeled,/
}

# A chain's overlay disables these spidev nodes, so they do not conflict with it.
function is_displaced_spidev(path) {
	return base(path) ~ /^(spidev|channel)@[01]$/ &&
	       strings(path, "compatible") ~ /spidev|rohm,dh2228fv/
}

# BeagleBoard's trees reserve each free header pin for config-pin with a helper node. These
# nodes do not prevent a device from using the pin.
function is_helper(path) {
	return strings(path, "compatible") == "bone-pinmux-helper" ||
	       strings(parent(path), "compatible") == "gpio-of-helper"
}

function is_relevant(path) {
	if (!is_enabled(path) || is_helper(path))
		return 0
	if (is_ours(path))
		return strings(path, "label") == "" || !index(" " ignored " ", " " strings(path, "label") " ")
	# A Pi's GPIO controller configures some pins at boot, although no device uses them.
	if (path == resolve("gpio"))
		return 0
	return path != bus && !(parent(path) == bus && is_displaced_spidev(path))
}

# Returns the label that a user is most likely to know: spi0 rather than spi or spi0_header.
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
			# Any other device on the bus conflicts with the chain's data pin,
			# which is the first.
			is_claimed = index(claimed, " " resolve(want[2]) "=" want[3] " ") ||
				(w == 1 && parent(nodes[i]) == bus && has(nodes[i], "reg"))
			# A node may claim both a pin's GPIO line and its pad, but is
			# reported only once.
			if (is_claimed && !named[want[1], i]++)
				print want[1], owner(nodes[i])
		}
	}
}
