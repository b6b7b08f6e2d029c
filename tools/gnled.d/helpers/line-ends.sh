# SPDX-License-Identifier: GPL-2.0
# Preserves a missing newline at the end of the boot file, although awk adds one to each
# line.
#
# While the file is being edited, the marker line NEWLINE_NOTE follows the line that had no
# newline. If one of our blocks comes after that line, the line does need a newline. The
# marker is then stored inside that block, so that removing the block restores the original.

NEWLINE_NOTE='# gnled ended the line above this block'

# to_editable FILE
# Prints the file in the form that the awk programs edit. Every line ends with a newline,
# and a block does not share its first line with a byte-order mark.
to_editable() {
	{
		tr -d '\0' <"$1"
		[ -z "$(tail -c 1 "$1" | tr -d '\0')" ] || printf '\n%s\n' "$NEWLINE_NOTE"
	} | awk -v note="$NEWLINE_NOTE" -v mark="$byte_order_mark" -v begin="$BLOCK_BEGIN" '
	NR == 1 && index($0, mark) == 1 && substr($0, length(mark) + 1) ~ begin {
		print mark "\n" note
		$0 = substr($0, length(mark) + 1)
	}
	{ lines[NR] = $0 }
	END {
		for (n = 1; n <= NR; n++) {
			if (lines[n] ~ begin) {
				inside = 1
				if (index(lines[n + 1], note) == 1) {
					print lines[n + 1] "\n" lines[n]
					n++
					continue
				}
			}
			print lines[n]
			if (inside && lines[n] ~ /^[ \t]*# gnled end /) {
				inside = 0
				n += lines[n + 1] == note # Our own end line may keep its newline.
			}
		}
	}'
}

# Converts the edited text on standard input back to the form that is stored in the file.
to_stored() {
	awk -v note="$NEWLINE_NOTE" -v begin="$BLOCK_BEGIN" '
	{ lines[NR] = $0 }
	END {
		for (n = 1; n <= NR; n++) {
			line = lines[n]
			if (index(line, note) == 1)
				continue
			if (index(lines[n + 1], note) != 1) {
				print line
				continue
			}

			# A CR on the marker line means that this line was given CRLF, so
			# its CR is removed.
			if (lines[n + 1] ~ /\r$/)
				sub(/\r$/, "", line)
			printf "%s", line
			if (lines[n + 2] ~ begin) {
				end = lines[n + 2] ~ /\r$/ ? "\r\n" : "\n"
				printf "%s%s\n%s%s", end, lines[n + 2], note, end
				n += 2
			} else if (n + 1 < NR) {
				print ""
			}
		}
	}'
}

# Prints a description of the problem if the boot file contains NUL bytes.
nul_problem() {
	[ "$(tr -cd '\0' <"$config" | wc -c)" -eq 0 ] ||
		echo "$config has NUL bytes, and a boot loader stops reading at the first one"
}

NUL_FIX='save it as plain UTF-8 text, without the NUL bytes'
