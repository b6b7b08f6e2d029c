# SPDX-License-Identifier: GPL-2.0
# Reads a file of saved settings, and prints "KIND LINE-NUMBER TEXT" for each finding:
#
#	setting		TEXT is KEY=VALUE as sysfs accepts it; a font is escapes for printf %b
#	invalid		a known setting has a wrong value; here and below TEXT says why
#	invalid-limit	the same for the current limit
#	unrecognised	the line is not one known setting with a value
#	empty		the file has nothing but comments and blank lines
#	end		the whole file was read; TEXT is its last valid current limit, if any
#
#	version		the format that this program understands
#	names		the settings
#	$PARTS		the device's other LEDs, each as the end of its name and a slash
#	last		the line that the caller adds after a file that it has read whole

function trimmed(text) {
	gsub(/^[ \t]+|[ \t]+$/, "", text)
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

# A line that starts with the limit's name is the limit's line, whatever follows.
function skip(kind, why) {
	if (tolower(prefix line) ~ /^current_limit_ma([^a-z0-9_]|$)/)
		kind = "invalid-limit"
	print kind, NR, "line " NR " is skipped: " why
}

# The prefix as the device spells it.
function prefix_for(written,    parts, at) {
	parts = ENVIRON["PARTS"]
	if (index(parts, written))
		return written

	sub("([ \t]|\302\240)+/$", "/", written)
	at = index(tolower(parts), tolower(written))
	return at ? substr(parts, at, length(written)) : written
}

# A number with a unit of that setting, in the setting's own; "" if it is not whole.
function quantity(name, text,    unit, number) {
	if (!match(text, /^\+?([0-9]*[.,])?[0-9]+/))
		return ""
	number = substr(text, 1, RLENGTH)
	unit = substr(name, length(name) - 2) " " trimmed(substr(text, RLENGTH + 1))
	if (!(unit in scale) || number ~ /[.,][0-9][0-9][0-9]0*[1-9]/)
		return ""
	# To many, 1.500 or 1,000 has no fraction but a mark between the thousands.
	if (scale[unit] == 1 && number ~ /[.,]/ && number !~ /[.,]00?$/)
		return ""

	sub(/,/, ".", number)
	number *= scale[unit]
	return number > 4294967295 ? "" : sprintf("%.0f", number)
}

function add_units(suffix, factor, spellings,    list, n) {
	for (n = split(spellings, list, " "); n > 0; n--)
		scale[suffix " " list[n]] = factor
}

BEGIN {
	split(names, list, " ")
	for (n in list)
		known[list[n]] = 1
	hex_digits["map_seg7"] = 256
	hex_digits["map_seg14"] = 512

	scale["_ma "] = scale["_ms "] = 1
	add_units("_ma", 1, "ma milliamp milliamps milliampere milliamperes")
	add_units("_ma", 1000, "a amp amps ampere amperes")
	add_units("_ms", 1, "ms msec millisecond milliseconds")
	add_units("_ms", 1000, "s sec second seconds")
	add_units("_ms", 60000, "min minute minutes")
}

{
	line = $0
	is_complete = line == last

	# An LED's name may contain any character but a slash, so it is split off first.
	prefix = ""
	if (match(line, "^([ \t]|\302\240)*:[^/]+/")) {
		prefix = substr(line, 1, RLENGTH)
		line = substr(line, length(prefix) + 1)
		prefix = prefix_for(substr(prefix, index(prefix, ":")))
	}
	gsub("\302\240|\t", " ", line)

	# In a glyph # is also a dot, or the character itself.
	if (tolower(line) ~ /^[^=#]*glyphs *=/) {
		sub(/= */, "=", line)
		sub(/ # *[^#. ].*/, "", line)
	} else {
		sub(/#.*/, "", line)
	}
	line = trimmed(line)
}

prefix line == "" { next }

{ has_content = 1 }

later_format {
	if (tolower(line) ~ /^current_limit_ma/)
		skip("unrecognised", "it is in that format")
	next
}

line !~ /=/ {
	skip("unrecognised", "it is not NAME=VALUE")
	next
}

{
	name = tolower(trimmed(substr(line, 1, index(line, "=") - 1)))
	value = trimmed(substr(line, index(line, "=") + 1))
	if (value ~ /^(".*"|'.*')$/)
		value = trimmed(substr(value, 2, length(value) - 2))
	# A glyph's own character keeps its case.
	if (name != "glyphs" || tolower(value) == "clear")
		value = tolower(value)
	else
		sub(/^u\+/, "U+", value)
}

name == "version" && value ~ /^[0-9]+$/ {
	later_format = value + 0 != version
	if (later_format)
		print "unrecognised", NR, "line " NR " has format " value \
		      ", which this gnled cannot read, so the rest is skipped"
	next
}

!(name in known) || (name == "current_limit_ma" && prefix != "") {
	skip("unrecognised", "there is no such setting")
	next
}

name != "glyphs" && value ~ /=/ {
	skip("unrecognised", "it has more than one setting")
	next
}

value == "" {
	skip("invalid", "it has no value")
	next
}

name ~ /_m[as]$/ {
	value = quantity(name, value)
	if (value == "") {
		skip("invalid", name " must be a whole number of " (name ~ /_ma$/ ? "milliamps" : "milliseconds"))
		next
	}
}

name == "brightness" {
	sub(/ +%/, "%", value)
	sub(/^\+/, "", value)
	if (value !~ /^[0-9]+%?$/) {
		skip("invalid", "brightness must be a whole number, or a percentage")
		next
	}
	while (value ~ /^0[0-9]/)
		value = substr(value, 2)
}

name == "dither" && value ~ /^(on|yes|true)$/ { value = 1 }
name == "dither" && value ~ /^(off|no|false)$/ { value = 0 }

name in hex_digits {
	gsub(/ /, "", value)
	if (value ~ /[^0-9a-f]/ || length(value) != hex_digits[name]) {
		skip("invalid", name " must be " hex_digits[name] " hex digits")
		next
	}
	value = escapes(value)
}

name == "current_limit_ma" { limit = value }

{ print "setting", NR, prefix name "=" value }

END {
	if (!has_content)
		print "empty", 0, "it has no settings"
	if (is_complete)
		print "end", 0, limit
}
