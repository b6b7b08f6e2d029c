# SPDX-License-Identifier: GPL-2.0
# Follows claims.awk, and prints the GPIO numbers that a Pi's bus takes when it is on.

END {
	count = split(claims(resolve(bus)), claimed, " ")
	for (i = 1; i <= count; i++) {
		split(claimed[i], claim, "=")
		if (claim[1] == resolve("gpio"))
			print claim[2]
	}
}
