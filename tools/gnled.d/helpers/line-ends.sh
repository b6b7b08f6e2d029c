# SPDX-License-Identifier: GPL-2.0
# Lets awk edit a boot file whose last line has no end, and gives it back so.
#
# While the file is edited, NEWLINE_NOTE stands after that line. Where a block
# follows, the line needs its end, and the file keeps the note in that block.

NEWLINE_NOTE='# gnled ended the line above this block'

# to_editable FILE: every line has an end, and a block begins at the start of one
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
				n += lines[n + 1] == note # Our own line may keep its end.
			}
		}
	}'
}

# to_stored: the edited text on standard input, as the file is to have it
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

			# The note has the same end as the one that the line was given.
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

# nul_problem: why the boot file cannot be edited, if so
nul_problem() {
	[ "$(tr -cd '\0' <"$config" | wc -c)" -eq 0 ] ||
		echo "$config has NUL bytes, at which a boot loader stops reading"
}

NUL_FIX='save it as plain UTF-8 text, without them'
