# SPDX-License-Identifier: GPL-2.0
# Reads and searches text, such as the fonts and saved settings that users edit.

carriage_return=$(printf '\r')
byte_order_mark=$(printf '\357\273\277')

# magic_of FILE
# Prints the file's first four bytes in hexadecimal.
magic_of() {
	od -An -N4 -tx1 "$1" | tr -d ' '
}

# without_nuls FILE
# Prints the file without NUL bytes, which some versions of awk cannot store. UTF-16 is
# reduced to its ASCII characters. In any other file, a NUL becomes the byte 1.
without_nuls() {
	case $(magic_of "$1") in
	fffe* | feff*) tr -d '\000\376\377' <"$1" ;;
	*) tr '\0' '\1' <"$1" ;;
	esac
}

# plain_lines FILE [LAST]
# Prints the file with Unix line endings and without a byte-order mark. The line LAST is
# added only if the whole file was read, so that the caller can detect a failure.
plain_lines() {
	{ without_nuls "$1" && printf '%s' "${2:+$newline$2$newline}"; } |
		sed "1s/^$byte_order_mark//; s/$carriage_return\$//" | tr '\r' '\n'
}

# has_line TEXT LINE
# Tests whether one of the text's lines equals LINE. Unlike grep, it starts no process.
has_line() {
	case $newline$1$newline in *"$newline$2$newline"*) ;; *) return 1 ;; esac
}
