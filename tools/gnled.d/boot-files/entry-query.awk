# SPDX-License-Identifier: GPL-2.0
# Follows entries.awk, and answers a question about the entry that boots:
#
#	lines		its lines
#	overlays	the value of each fdtoverlays line; U-Boot obeys the first
#	name		what it is called
#	obstacle	why no overlay can be added to it, if so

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
		print "includes another file, which may choose the entry that boots; put a default line last"
	else if (question == "obstacle" && !entries)
		print "has no entry to boot"
	else if (question == "obstacle" && !loads_tree)
		print "loads no device tree in the entry that boots, and U-Boot adds overlays only to one" \
		      " that it loads; give that entry the line: fdtdir /"
}
