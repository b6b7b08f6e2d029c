# SPDX-License-Identifier: GPL-2.0
# Copies config.txt, and moves our dtoverlay lines back into their blocks if another program
# has moved them out. For example, DietPi's update to 10.7 moves all dtoverlay lines to the
# end of the file. The variable one_chip_select is $ONE_CHIP_SELECT.

# Returns the device's label if the line loads one of our overlays, or else "".
function label_in(line) {
	if (line ~ /^dtoverlay=gnled-/) {
		sub(/^dtoverlay=gnled-/, "", line)
		sub(/-[0-9a-f]+([,\r].*)?$/, "", line)
		return line
	}
	if (line !~ /^dtoverlay=(gn1640|gn6932|ge1604n),/ || !sub(/.*,label=/, "", line))
		return ""
	sub(/[,\r].*/, "", line)
	return line
}

# Finds the first line outside our blocks that has this start, and marks it to be moved into
# the block of this label.
function reclaim(label, start,    n) {
	for (n = 1; n <= NR; n++) {
		if (block[n] == "" && !(n in moved) && index(lines[n], start) == 1) {
			moved[n] = 1
			returned[label] = returned[label] lines[n] "\n"
			return
		}
	}
}

/^# gnled begin [^ ]* [(]pins / { current = $4 }
{ lines[NR] = $0; block[NR] = current }
current != "" && label_in($0) != "" { has_overlay_line[current] = 1 }
current != "" && /^\[all\]/ && !(current in all_line) { all_line[current] = NR }
/^# gnled end / { current = "" }

END {
	for (i = 1; i <= NR; i++) {
		name = label_in(lines[i])
		if (block[i] != "" || !(name in all_line) || (name in has_overlay_line))
			continue
		if (lines[i] ~ /,length=/)
			reclaim(name, one_chip_select)
		if (match(lines[i], /,bus=[1-9]/))
			reclaim(name, "dtoverlay=spi" substr(lines[i], RSTART + 5, 1) "-1cs,cs0_spidev=off")
		reclaim(name, lines[i])
		has_overlay_line[name] = 1
	}

	for (i = 1; i <= NR; i++) {
		if (!(i in moved))
			print lines[i]
		if ((block[i] in all_line) && all_line[block[i]] == i)
			printf "%s", returned[block[i]]
	}
}
