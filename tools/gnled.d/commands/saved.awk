# SPDX-License-Identifier: GPL-2.0
# Reads a file of saved settings. For each line that says something it prints
#	setting NUMBER KEY=VALUE	with a font's hex as escapes for printf %b
#	damaged NUMBER WHY
# The variable version is the format that we know, and names has the settings.

function trimmed(text) {
	gsub(/^[ \t\r]+|[ \t\r]+$/, "", text)
	return text
}

function nibble(hex, at) {
	return index("0123456789abcdef", substr(hex, at, 1)) - 1
}

function escapes(hex,    at, result) {
	for (at = 1; at < length(hex); at += 2)
		result = result sprintf("\\0%03o", 16 * nibble(hex, at) + nibble(hex, at + 1))
	return result
}

function skip(why) {
	print "damaged", NR, "is skipped: " why
}

BEGIN {
	split(names, list, " ")
	for (n in list)
		known[list[n]] = 1
	hex_digits["map_seg7"] = 256
	hex_digits["map_seg14"] = 512
}

# An editor may have added a byte-order mark.
NR == 1 && substr($0, 1, 3) == "\357\273\277" { $0 = substr($0, 4) }

/^[ \t\r]*(#|$)/ { next }

!/=/ {
	skip("it is not NAME=VALUE")
	next
}

{
	key = trimmed(substr($0, 1, index($0, "=") - 1))
	value = trimmed(substr($0, index($0, "=") + 1))
	name = key
	sub(/^::[^\/]+\//, "", name)
}

key == "version" && value ~ /^[0-9]+$/ {
	if (value + 0 == version)
		next
	print "damaged", NR, "has format " value ", which this gnled cannot read, so the rest is skipped"
	exit
}

!(name in known) || value == "" {
	skip("it is no setting with a value")
	next
}

name in hex_digits {
	value = tolower(value)
	if (value ~ /[^0-9a-f]/ || length(value) != hex_digits[name]) {
		skip(name " must be " hex_digits[name] " hex digits")
		next
	}
	value = escapes(value)
}

{ print "setting", NR, key "=" value }
