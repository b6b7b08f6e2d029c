# SPDX-License-Identifier: GPL-2.0
# Prints the GPIO numbers that a Raspberry Pi's SPI bus uses when it is enabled. The
# variable bus is its alias. Load claims.awk first.

END {
	count = split(claims(resolve(bus)), claimed, " ")
	for (i = 1; i <= count; i++) {
		split(claimed[i], claim, "=")
		if (claim[1] == resolve("gpio"))
			print claim[2]
	}
}
