# SPDX-License-Identifier: GPL-2.0
# Parses extlinux.conf in the same way as U-Boot. The awk program that is loaded after this
# one finds the result in these variables, where N is a line number:
#
#	lines[N]		the whole line
#	keyword[N], value[N]	its first token in lower case, and the rest
#	entry[N]		the number of the menu entry that contains it, or 0
#	block[N]		the label of our block that contains it, or ""
#	booting			the number of the entry that boots by default
#	is_uncertain		set if an included file may choose another entry
#	broken			set if one of our blocks has no end line

# Any other keyword ends a menu entry. So does a line that contains only a CR.
function is_entry_keyword(name) {
	return name ~ /^(menu|kernel|linux|append|initrd|localboot|ipappend|kaslrseed)$/ ||
	       name ~ /^(fdt|fdtdir|fdtoverlays|devicetree|devicetreedir|devicetree-overlay)$/
}

function names_overlays(n) {
	return keyword[n] == "fdtoverlays" || keyword[n] == "devicetree-overlay"
}

# U-Boot uses the whole rest of the line as the value, including any trailing space.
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

# U-Boot boots the last entry whose name the "default" keyword gives. If there is none, it
# boots the first entry.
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
