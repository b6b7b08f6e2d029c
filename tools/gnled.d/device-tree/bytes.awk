# SPDX-License-Identifier: GPL-2.0
# Reads a property as bytes, with two hexadecimal digits for each byte. Load tree.awk first.
# dtc has to guess whether to print a value as strings, cells or bytes, and often guesses
# wrongly. These functions give the same result for all three notations.

BEGIN {
	for (code = 1; code < 128; code++)
		hex_of[sprintf("%c", code)] = sprintf("%02x", code)
	hex_of["\\0"] = "00"
	for (code = 7; code <= 13; code++)
		hex_of["\\" substr("abtnvfr", code - 6, 1)] = sprintf("%02x", code)
	hex_of["\\\""] = "22"
	hex_of["\\\\"] = "5c"
}

# Returns the bytes of a string, including its final NUL. The text is what dtc prints
# between the quotes.
function string_bytes(text,    size, found) {
	for (; text != ""; text = substr(text, size + 1)) {
		size = text ~ /^", "/ ? 4 : text ~ /^\\/ ? 2 : 1
		found = found (size == 4 ? "00" : hex_of[substr(text, 1, size)])
	}
	return found "00"
}

function bytes_of(path, name,    text, list, count, n, found) {
	text = has(path, name) ? values[path, name] : ""
	if (text ~ /^"/)
		return string_bytes(substr(text, 2, length(text) - 2))

	gsub(/[^0-9a-fx]/, " ", text)
	count = split(text, list, " ")
	for (n = 1; n <= count; n++) {
		if (sub(/^0x/, "", list[n]))
			list[n] = substr("00000000", length(list[n]) + 1) list[n]
		found = found list[n]
	}
	return found
}

# Returns the first NUL-terminated string in the bytes.
function first_string(bytes,    text) {
	for (; bytes !~ /^(00|$)/; bytes = substr(bytes, 3))
		text = text sprintf("%c", hex("0x" substr(bytes, 1, 2)))
	return text
}

# Returns the bytes that follow the first string.
function after_string(bytes) {
	return substr(bytes, 2 * length(first_string(bytes)) + 3)
}
