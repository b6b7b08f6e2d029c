# SPDX-License-Identifier: GPL-2.0
# Lets a Raspberry Pi have one chain on SPI0 and another on the bus that needs GPIO 7.
#
# GPIO 7 is SPI0's second chip select, which a chain does not use. It is also the
# clock pin of SPI3 on a Pi 5, and of SPI4 on a Pi 4. The chain that is set up second
# therefore also loads the firmware's overlay that leaves SPI0 with one chip select.

# The parameter cs0_pin=8 is the default. It only distinguishes our line from the owner's.
ONE_CHIP_SELECT=dtoverlay=spi0-1cs,cs0_pin=8

# This is the label of the other chain of such a pair, if the new chain has one.
gpio_7_partner=''

# Prints the value for $gpio_7_partner. It prints nothing if the owner has already chosen
# SPI0's chip selects. Call it in a subshell.
find_gpio_7_partner() {
	case $board:$dev_spi in
	pi[45]:0) partner_pin=6 ;;
	pi5:3 | pi4:4) partner_pin=10 ;;
	*) return 0 ;;
	esac

	while read -r label data_pin _; do
		if [ "$data_pin" != $partner_pin ] || [ "$label" = "${old_label:-$dev_label}" ]; then
			continue
		fi
		block_lines "$label" | parameters_in_block | grep -q '^length=' || continue

		without_blocks "$work/current" >"$work/owner" || exit
		effective_lines "$work/owner" | grep -q '^dtoverlay=spi0-' || echo "$label"
	done <"$work/blocks"
}

# Prints "LABEL PIN..." for each chain on another bus whose block has $ONE_CHIP_SELECT.
# That line keeps SPI0 enabled after the chain on SPI0 is removed, so its pins stay in use.
spi0_users() {
	grep -qF "$ONE_CHIP_SELECT" "$config" || return 0
	! is_chain || [ "$dev_spi" != 0 ] || return 0

	while read -r label data_pin _; do
		[ "$data_pin" != 10 ] || continue
		! block_lines "$label" | grep -qxF "$ONE_CHIP_SELECT" || echo "$label 8 9 10 11"
	done <"$work/blocks"
}
