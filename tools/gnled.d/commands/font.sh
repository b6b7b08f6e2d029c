# SPDX-License-Identifier: GPL-2.0
# gnled font: loads a 7-segment font into each line that has such digits.

# font_bytes TABLE: the 128 bytes that map_seg7 takes
font_bytes() {
	printf '%b' "$(awk '
	BEGIN { split("1 2 4 8 16 32 64", bit, " ") }
	!/^(#|$)/ {
		for (n = 1; n <= length($2); n++)
			bars[$1] += bit[index("abcdefg", substr($2, n, 1))]
	}
	END {
		for (code = 0; code < 128; code++) {
			character = code < 33 ? "" : sprintf("%c", code)
			if (!(character in bars))
				character = toupper(character)
			printf "\\0%03o", bars[character]
		}
	}' "$1")"
}

font() (
	[ $# = 1 ] || [ $# = 2 ] || die "font needs legible or kernel, and may have a label"
	[ -z "$dry_run" ] || die "font has no dry run"
	case $1 in
	legible) font_bytes "$lib/commands/legible.font" >"$work/font" ;;
	kernel) ;;
	*) die "there is no font '$1'; there are legible and kernel" ;;
	esac

	lines=$(our_leds "${2:-}" | while read -r led; do
		[ ! -e "$led/map_seg7" ] || echo "$led"
	done)
	[ -n "$lines" ] || die "there is no display${2:+ called $2} with 7-segment digits; see gnled list"

	echo "$lines" | while read -r led; do
		[ -w "$led/map_seg7" ] || die "cannot write $led/map_seg7; try sudo"
		[ -e "$led/default_map_seg7" ] || die "the drivers that are running are older; reboot first"
	done

	echo "$lines" | while read -r led; do
		[ "$1" != kernel ] || cat "$led/default_map_seg7" >"$work/font"
		cat "$work/font" >"$led/map_seg7"
	done
)
