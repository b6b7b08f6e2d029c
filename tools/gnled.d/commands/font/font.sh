# SPDX-License-Identifier: GPL-2.0
# gnled font: loads a font into each matrix, or into each line of 7-segment digits. The
# whole font is checked against every display before the first write.
#
# In this file, NAME is the font's name for messages, and an empty LABEL means all displays.

# These limits, and those in glyphs.awk, bound the time and the memory that any file
# can require. For comparison, Unifont has 9 MiB and 1.4 million lines as BDF, and about 2
# MiB as PSF.
FONT_MAX_MIB=16
PSF_MAX_MIB=4
FONT_MAX_LINES=2000000
FONT_MAX_LINE_BYTES=4096

FONT_MAX_BYTES=$((FONT_MAX_MIB << 20))

# check_size NAME COPY MIB
check_size() {
	[ "$(wc -c <"$2")" -lt $(($3 << 20)) ] || die "$1 is too large: it must be under $3 MiB, unpacked"
}

# check_lines NAME TEXT
check_lines() {
	[ "$(wc -l <"$2")" -le $FONT_MAX_LINES ] || die "$1 is too large: it has more than $FONT_MAX_LINES lines"
	! cut -b $((FONT_MAX_LINE_BYTES + 1))- "$2" | grep -q . ||
		die "$1 is not a BDF, PSF or 7-segment font: it has a line of more than $FONT_MAX_LINE_BYTES bytes"
}

# unpack_font FILE COPY
# Copies the font, and decompresses it if necessary. FILE is read only once, so it may be a
# pipe.
unpack_font() {
	[ -e "$1" ] || die "there is no font '$1'; give a file, legible or kernel"
	head -c $FONT_MAX_BYTES 2>/dev/null <"$1" >"$2" || die "cannot read $1"

	check_size "$1" "$2" $FONT_MAX_MIB

	case $(magic_of "$2") in 1f8b*)
		# head stops gzip at the size limit, so gzip's status is meaningful only for
		# a smaller file.
		mv "$2" "$2.gz"
		{ gzip -dc "$2.gz" 2>/dev/null && true >"$2.whole"; } | head -c $FONT_MAX_BYTES >"$2"
		check_size "$1" "$2" $FONT_MAX_MIB
		[ -e "$2.whole" ] || die "$1 is truncated or corrupt: gzip cannot unpack it"
		;;
	esac
}

# run_reader NAME AWK-ARGUMENT...
# Runs a font parser, with its output in $work/read. If it fails, that output is the reason.
run_reader() (
	name=$1
	shift
	awk "$@" >"$work/read" || die "$name $(cat "$work/read")"
)

# font_targets ATTRIBUTES LABEL DESCRIPTION
# Prints the LEDs that have one of these attributes. It stops the tool if there are none, or
# if one of them is not writable.
font_targets() (
	found=$(leds_with "$1" "$2")
	[ -n "$found" ] || die "there is no display${2:+ called $2} with $3; see gnled list"

	echo "$found" | while read -r led; do
		[ -w "$led/message" ] || die "cannot write in $led; try sudo"
		[ -e "$led/glyphs" ] || [ -e "$led/default_map_seg7" ] ||
			die "the running drivers are older than this command; reboot first"
	done || exit
	echo "$found"
)

# load_segments NAME TEXT LABEL
load_segments() (
	run_reader "$1" -f "$lib/commands/font/segments.awk" "$lib/commands/legible.font" "$2"
	targets=$(font_targets map_seg7 "$3" "7-segment digits, which $1 is for") || exit

	printf '%b' "$(cat "$work/read")" >"$work/map"
	echo "$targets" | while read -r led; do
		cat "$work/map" >"$led/map_seg7"
	done
)

# load_glyphs NAME KIND LABEL
# Reads the font from standard input, in the form that font-KIND.awk expects.
load_glyphs() (
	run_reader "$1" -v notes="$work/notes" \
		-f "$lib/commands/font/glyphs.awk" -f "$lib/commands/font/$2.awk"
	targets=$(font_targets num_rows "$3" "a matrix, which $1 is for") || exit

	height=$(awk '{ print NF - 1; exit }' "$work/read")
	echo "$targets" | while read -r led; do
		read -r rows <"$led/num_rows"
		[ "$height" -le "$rows" ] ||
			die "$1 is too tall: it needs $height rows, and ${led##*/} has $rows"
	done

	# Each glyph needs its own write. A line is short enough that every shell uses a
	# single write(2) call for it.
	echo "$targets" | while read -r led; do
		{ echo clear && cat "$work/read"; } | while read -r line; do
			echo "$line" 2>/dev/null >"$led/glyphs" ||
				die "${led##*/} did not accept ${line%% *}, so it has only a part of $1; see dmesg"
		done
	done
	[ ! -e "$work/notes" ] || cat "$work/notes"
)

# Prints a file in lower-case hexadecimal, with 16 bytes on each line. For the largest
# font, od takes as long as all the other steps together. basenc is much faster, but
# BusyBox lacks it.
hex_lines() {
	{ basenc --base16 -w 32 "$1" 2>/dev/null || od -An -v -tx1 "$1"; } |
		tr -d ' ' | tr ABCDEF abcdef
}

# load_file FILE LABEL
load_file() {
	unpack_font "$1" "$work/font"

	case $(magic_of "$work/font") in
	3604* | 72b54a86)
		check_size "$1" "$work/font" $PSF_MAX_MIB
		hex_lines "$work/font" | load_glyphs "$1" psf "$2"
		;;
	01666370) die "$1 is a PCF font: convert it to BDF with pcf2bdf" ;;
	*)
		plain_lines "$work/font" >"$work/text"
		check_lines "$1" "$work/text"
		if grep -q '^[[:space:]]*STARTFONT' "$work/text"; then
			load_glyphs "$1" bdf "$2" <"$work/text"
		else
			load_segments "$1" "$work/text" "$2"
		fi
		;;
	esac
}

# load_built_in LABEL
load_built_in() (
	targets=$(font_targets 'map_seg7 num_rows' "$1" "7-segment digits or a matrix") || exit

	echo "$targets" | while read -r led; do
		if [ -e "$led/glyphs" ]; then
			echo clear >"$led/glyphs"
		else
			cat "$led/default_map_seg7" >"$work/map"
			cat "$work/map" >"$led/map_seg7"
		fi
	done
)

font() {
	[ $# = 1 ] || [ $# = 2 ] || die "font needs one of FILE, legible or kernel, optionally followed by a label"
	[ -z "$dry_run" ] || die "font has no dry run"

	case $1 in
	kernel) load_built_in "${2:-}" ;;
	legible) load_segments legible "$lib/commands/legible.font" "${2:-}" ;;
	*) load_file "$1" "${2:-}" ;;
	esac
}
