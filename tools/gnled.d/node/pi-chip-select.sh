# SPDX-License-Identifier: GPL-2.0
# Lets a Raspberry Pi have a chain on SPI0 and another on the bus that needs GPIO 7.
#
# GPIO 7 is SPI0's second chip select, which a chain does not use. It is also the
# clock pin of SPI3 on a Pi 5, and of SPI4 on a Pi 4. The chain that is set up later
# adds the firmware's overlay that leaves SPI0 with one chip select.

# cs0_pin=8 changes nothing. It only makes our line differ from one that the owner wrote.
ONE_CHIP_SELECT=dtoverlay=spi0-1cs,cs0_pin=8

# gpio_7_partner DEVICE: prints the label of the other chain of such a pair. It prints
# nothing if there is none, or if the owner has chosen SPI0's chip selects.
gpio_7_partner() (
	is_chain "$1" || return 0
	case $board:$(bus_of "$1") in
	pi[45]:0) data_pin=6 ;;
	pi5:3 | pi4:4) data_pin=10 ;;
	*) return 0 ;;
	esac

	for partner in $(blocks "$config" | sed -n "s/^\([^ ]*\) $data_pin .*/\1/p"); do
		[ "$partner" != "$(get "$1" label)" ] || continue
		block_lines "$partner" | parameters_in_block | grep -q '^length=' || continue

		without_blocks "$work/current" >"$work/owners" || exit
		effective_lines "$work/owners" | grep -q '^dtoverlay=spi0-' || echo "$partner"
	done
)

# without_released_pin DEVICE: of the "PIN OWNER" lines on standard input, drops SPI0's
# claim to GPIO 7 if the device's block releases that pin
without_released_pin() (
	partner=$(gpio_7_partner "$1")
	awk -v partner="$partner" 'partner == "" || $1 != 7 || ($2 != partner "" && $2 != "spi0")'
)

# spi0_users DEVICE: "LABEL PIN..." for each chain on another bus whose block has our
# line. That line keeps SPI0 on after its chain is removed, so SPI0's pins stay in use.
spi0_users() (
	grep -qF "$ONE_CHIP_SELECT" "$config" || return 0
	! is_chain "$1" || [ "$(bus_of "$1")" != 0 ] || return 0

	for user in $(blocks "$config" | awk '$2 != 10 { print $1 }'); do
		! block_lines "$user" | grep -qxF "$ONE_CHIP_SELECT" || echo "$user 8 9 10 11"
	done
)
