# SPDX-License-Identifier: GPL-2.0
# Prints one fact about the menu entry that boots. Load entries.awk first. The variable
# question selects the fact:
#
#	lines		the entry's lines
#	overlays	the value of each fdtoverlays line; U-Boot uses only the first
#	name		the entry's name
#	obstacle	the reason why no overlay can be added, if there is one

END {
	for (i = 1; i <= NR; i++) {
		if (entry[i] != booting)
			continue
		if (question == "lines")
			print lines[i]
		if (question == "overlays" && names_overlays(i))
			print value[i]
		if (keyword[i] ~ /^(fdt|devicetree)(dir)?$/)
			loads_tree = 1
	}

	if (question == "name")
		print entry_name[booting]
	else if (question == "obstacle" && is_uncertain)
		print "includes another file, which may choose the entry that boots; add a default line at the end"
	else if (question == "obstacle" && !entries)
		print "has no entry to boot"
	else if (question == "obstacle" && !loads_tree)
		print "loads no device tree in the entry that boots, and U-Boot applies overlays only to a tree" \
		      " that it loads; add this line to that entry: fdtdir /"
}
