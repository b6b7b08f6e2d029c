# SPDX-License-Identifier: GPL-2.0
# Reads extlinux.conf as U-Boot does, for the program that follows this one:
#
#	lines[N], keyword[N], value[N]	each line, and what it says
#	entry[N]			the entry that it is in, from 1; else 0
#	block[N]			the label of our block that it is in, if any
#	booting				the entry that boots
#	broken				whether a block has no end

# Any other word ends an entry, and so does a blank line with a CR.
function is_entry_keyword(name) {
	return name ~ /^(menu|kernel|linux|append|initrd|localboot|ipappend|kaslrseed)$/ ||
	       name ~ /^(fdt|fdtdir|fdtoverlays|devicetree|devicetreedir|devicetree-overlay)$/
}

function names_overlays(n) {
	return keyword[n] == "fdtoverlays" || keyword[n] == "devicetree-overlay"
}

# A name is all the rest of its line, and a blank at its end counts.
function read_statement(text) {
	match(text, /^[^ \t\r]*/)
	keyword[NR] = tolower(substr(text, 1, RLENGTH))
	value[NR] = substr(text, RLENGTH + 1)
	sub(/^[ \t]+/, "", value[NR])

	if (keyword[NR] == "label") {
		current = ++entries
		entry_name[current] = value[NR]
	} else if (!is_entry_keyword(keyword[NR])) {
		current = 0
	}

	if (keyword[NR] == "default" || keyword[NR] == "ontimeout") {
		wanted = value[NR]
		included_since = 0
	} else if (keyword[NR] == "menu" && current && wanted == "" && tolower(value[NR]) ~ /^default/) {
		wanted = entry_name[current]
	} else if (keyword[NR] == "include" || (keyword[NR] == "menu" && tolower(value[NR]) ~ /^include/)) {
		includes = included_since = 1
	}
}

{
	lines[NR] = text = $0
	sub(/^[ \t]+/, "", text)
	if (text !~ /^(#|$)/)
		read_statement(text)
	entry[NR] = current + 0

	if (text ~ /^# gnled begin [^ ]+ \(pins /) {
		broken = broken || inside != ""
		inside = $4
	}
	block[NR] = inside
	if (text ~ /^# gnled end /)
		inside = ""
}

# The last entry of the wanted name boots, or else the first of all.
END {
	broken = broken || inside != ""
	for (i = 1; i <= entries; i++) {
		if (entry_name[i] "" == wanted "")
			booting = i
	}
	is_uncertain = included_since || (includes && !booting)
	if (!booting)
		booting = 1
}
