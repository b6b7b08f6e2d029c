# SPDX-License-Identifier: GPL-2.0
# Verifies that a new boot file still contains all of the owner's text, which is every line
# outside our blocks.
#
# The shell itself reads and compares the lines, without the awk programs that edit the
# file. The check succeeds only by reaching the end of both files, so a program that fails
# or prints nothing cannot make it succeed. is_our_line may use helper programs, but if one
# of those fails, the line counts as the owner's, which is the safe result.

# outline FILE
# Prints "L:TEXT" for each line outside our blocks, "B:LABEL" for each block, and finally
# "END". It omits END if a block is not closed, or if any byte of the file was not read.
outline() (
	file=$1 inside='' count=0
	size=$(wc -c <"$file") || exit
	set -f

	# read fails at a last line that has no newline. That line is one byte shorter in
	# the file.
	while IFS= read -r line || { [ -n "$line" ] && count=$((count - 1)); }; do
		count=$((count + ${#line} + 1))
		text=${line#"$byte_order_mark"}
		text=${text#"${text%%[! 	]*}"}
		# shellcheck disable=SC2086 # The line is split to compare the markers field by field.
		set -- ${text%"$carriage_return"}

		case $inside:$text in
		":# gnled begin "*) [ "${5:-}" != '(pins' ] || inside=$4 ;;
		":$NEWLINE_NOTE"*) continue ;;
		:*) ;;
		*)
			case $text in '# gnled end '*) [ "${4:-}" != "$inside" ] || inside= ;; esac
			continue
			;;
		esac

		if [ -z "$inside" ]; then
			printf 'L:%s\n' "$line"
		else
			case $line in "$byte_order_mark"*) echo "L:$byte_order_mark" ;; esac
			printf 'B:%s\n' "$inside"
		fi
	done <"$file"

	[ -n "$inside" ] || [ "$count" -ne "$size" ] || echo END
)

# is_same_line OLD NEW
# Tests whether two outline entries contain the same text of the owner. Setup may add or
# remove the line ending of the owner's last line, so one pair of lines may differ by a
# carriage return.
is_same_line() {
	[ "$1" != "$2" ] || return 0
	case $1 in L:*) ;; *) return 1 ;; esac
	case $2 in L:*) ;; *) return 1 ;; esac

	old_part=$(owner_part "${1#L:}") && new_part=$(owner_part "${2#L:}") || return 1
	[ "$old_part" != "$new_part" ] || return 0

	[ -z "$ending_changed" ] || return 1
	[ "$old_part$carriage_return" = "$new_part" ] ||
		[ "$old_part" = "$new_part$carriage_return" ] || return 1
	ending_changed=1
}

# may_differ ENTRY
# Tests whether this entry of one outline is allowed to be missing from the other outline.
may_differ() {
	case $1 in
	B:*) [ -z "$device_label" ] || [ "$1" = "B:$device_label" ] || [ "$1" = "B:$new_label" ] || return 1 ;;
	L:*) is_our_line "${1#L:}" "$after_block" "$new_file" || return 1 ;;
	*) return 1 ;;
	esac
	case $1 in B:*) after_block=1 ;; esac
}

# keeps_owner_text NEW [LABEL [NEW-LABEL]]
# Tests whether NEW differs from the boot file only in our blocks. If a label is given, only
# that device's block may be added, removed or renamed.
keeps_owner_text() (
	new_file=$1 device_label=${2:-} new_label=${3:-${2:-}} after_block='' ending_changed=''

	outline "$config" >"$work/old-outline" && outline "$new_file" >"$work/new-outline" || exit
	exec 3<"$work/old-outline" 4<"$work/new-outline"
	IFS= read -r old <&3 && IFS= read -r new <&4 || exit

	until [ "$old" = END ] && [ "$new" = END ]; do
		if is_same_line "$old" "$new"; then
			after_block=
			IFS= read -r old <&3 && IFS= read -r new <&4 || exit
		elif may_differ "$old"; then
			IFS= read -r old <&3 || exit
		elif may_differ "$new"; then
			IFS= read -r new <&4 || exit
		else
			exit 1
		fi
	done
)

# prove_change NEW [LABEL [NEW-LABEL]]
# Stops the tool unless keeps_owner_text succeeds and no helper has failed.
prove_change() {
	check_helpers
	keeps_owner_text "$@" ||
		die "cannot verify that the other lines of $config would stay intact, so it is unchanged;" \
			"check that each '# gnled begin' line there has an end line with the same label"
}
