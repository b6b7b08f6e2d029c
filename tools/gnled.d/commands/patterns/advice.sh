# SPDX-License-Identifier: GPL-2.0
# Tells the user what to check if a pattern does not light anything.

print_display_wiring_advice() {
	cat <<-EOF
		  - The clock and data wires may be swapped.
		  - On a Raspberry Pi, setup needs GPIO numbers: clk=24 is header pin 18.
		    To correct the pins: sudo gnled setup change $target_label clk=PIN data=PIN
		  - The display needs 5 V, and its ground must be connected to the board's.
		  - The chip may need a level shifter, because the board's signals are 3.3 V.
	EOF
}

print_chain_wiring_advice() {
	cat <<-EOF
		  - The data wire must go from the SPI bus's MOSI pin to DIN, not to DOUT.
		    The arrows on a strip point away from that end.
		  - The chain's supply must be on, and its ground connected to the board's.
		  - The chips may need a level shifter, because the board's signal is 3.3 V.
		    If the shifter inverts: sudo gnled setup change $target_label invert=1
	EOF
}

print_wiring_advice() {
	if target_is_chain; then print_chain_wiring_advice; else print_display_wiring_advice; fi
	echo "  - 'sudo gnled doctor' checks the software."
	echo "  - The circuits are in $(manual wiring)."
}
