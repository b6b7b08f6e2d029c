# SPDX-License-Identifier: GPL-2.0
# Parses a file of saved settings, and prints "KIND LINE-NUMBER TEXT" for each finding:
#
#	setting		TEXT is KEY=VALUE, in the form that sysfs accepts.
#			A segment font is given as escapes for printf %b.
#	invalid		A known setting has an invalid value. TEXT explains why.
#	invalid-limit	The current limit has an invalid value. TEXT explains why.
#	unrecognised	The line is not exactly one known setting. TEXT explains why.
#	empty		The file contains only comments and blank lines.
#	contents	The file has stored contents, which this program does not read.
#	timeout		The file sets timeout_ms, or has a line that may be meant to set it.
#	end		The whole file was read. TEXT is the last valid current limit, if any.
#
# The variables are:
#
#	version		the version of the file format that this program understands
#	names		the names of the known settings
#	$PARTS		the suffixes of the device's other LEDs, each followed by a slash
#	mark		the start of each line of stored contents
#	last		the line that the caller appends after it has read the whole file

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

# Reports a line that cannot be used. A line that starts with the limit's name always counts
# as an invalid limit, so that the chain stays dark. In the same way, a line that starts with
# the timeout's name counts as a timeout, so that no stored contents are shown.
function skip(kind, why) {
	if (tolower(prefix line) ~ /^current_limit_ma([^a-z0-9_]|$)/)
		kind = "invalid-limit"
	if (tolower(line) ~ /^timeout_ms/)
		has_timeout = 1
	print kind, NR, "line " NR " is skipped: " why
}

# A setting's name may have a prefix, such as "::price/", that selects one of the device's
# other LEDs. This returns the prefix with the upper and lower case of that LED's real name.
function prefix_for(written,    parts, at) {
	parts = ENVIRON["PARTS"]
	if (index(parts, written))
		return written

	sub("([ \t]|\302\240)+/$", "/", written)
	at = index(tolower(parts), tolower(written))
	return at ? substr(parts, at, length(written)) : written
}

# Converts a number with an optional unit, such as "2 A", to the setting's own unit. Returns
# "" if the text is invalid or the result is not a whole number.
function quantity(name, text,    unit, number) {
	if (!match(text, /^\+?([0-9]*[.,])?[0-9]+/))
		return ""
	number = substr(text, 1, RLENGTH)
	unit = substr(name, length(name) - 2) " " trimmed(substr(text, RLENGTH + 1))
	if (!(unit in scale) || number ~ /[.,][0-9][0-9][0-9]0*[1-9]/)
		return ""
	# 1.500 and 1,000 are rejected, because the mark may be meant as a thousands
	# separator.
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

index($0, mark) == 1 && !later_format {
	has_stored_contents = 1
	next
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

	# In a glyph, # can also be a lit dot or the glyph's character, so it does not
	# always start a comment.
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
		skip("unrecognised", "it is in an unsupported format")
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
	# The case of a glyph's character is significant, so that value is not converted.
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
name == "timeout_ms" && value + 0 != 0 { has_timeout = 1 }

{ print "setting", NR, prefix name "=" value }

END {
	if (!has_content)
		print "empty", 0, "it has no settings"
	if (has_stored_contents)
		print "contents", 0, ""
	if (has_timeout)
		print "timeout", 0, ""
	if (is_complete)
		print "end", 0, limit
}
