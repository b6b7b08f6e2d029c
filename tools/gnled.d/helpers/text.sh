# SPDX-License-Identifier: GPL-2.0
# Reads the text files that users edit: fonts and saved settings.

# plain_lines FILE: its lines, whichever editor saved it. Only ASCII outlasts UTF-16.
# Not every awk can hold a NUL, so any other one becomes the byte 1.
plain_lines() {
	tr '\0' '\1' <"$1" | awk '
	NR == 1 {
		is_utf16 = sub("^(\377\376|\376\377)", "")
		sub("^\357\273\277", "")
	}
	{
		if (is_utf16)
			gsub("\001", "")
		sub(/\r+$/, "")
		gsub(/\r/, "\n")
		print
	}'
}
