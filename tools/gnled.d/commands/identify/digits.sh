# SPDX-License-Identifier: GPL-2.0
# Asks how a display with 7-segment digits is wired.
#
# An assignment has the form LED=MEANING. The meaning 3a is segment a of the third digit, 3p is
# its decimal point, and 3: is the colon after it. Any other meaning is the name of an icon.
# An entry is a number in gnsemic,digit-order, and each chip has 16 entries.

# These are the segments of sixteen test characters that cannot be confused with each other.
SHAPES='0=abcdef 1=bc 2=abdeg 3=abcdg 4=bcfg 5=acdfg 7=abc 8=abcdefg A=abcefg
C=adef E=adefg F=aefg H=bcefg L=def P=abefg U=bcdef'
SHAPE_NAMES=01234578acefhlpu

ICON_NAME='[a-z][a-z0-9-]{0,23}'

# $common is anode or cathode. $segment_order and $digit_order are the values of the binding's
# properties, and are empty if the digits are not all wired alike.
common='' segment_order='' digit_order='' assignments=''

# digit_leds
# Reads lines of the form "ENTRY LETTERS [PREFIX]", and prints the LEDs of those segments of
# that digit. With a prefix, it prints assignments instead.
digit_leds() {
	awk -v common="$common" -v order="$segment_order" '
	BEGIN { count = split(order, bits, " ") }
	{
		for (n = 1; n <= count; n++) {
			letter = substr("abcdefgp", n, 1)
			if (!index($2, letter))
				continue
			led = common == "anode" ? 8 * ($1 - $1 % 8 + bits[n]) + $1 % 8 : 8 * $1 + bits[n]
			printf "%d%s ", led, (NF > 2 ? "=" $3 letter : "")
		}
	}'
}

# With common cathodes, this pattern lights four segments of every digit. With common anodes,
# it lights whole digits.
ask_common() {
	light_leds 'segment < 4'
	common=anode
	explain 'Answer n to the next question if any digit is dark, or shows a complete 8.'
	! user_confirms 'Does every digit show the same shape?' || common=cathode
}

ask_segment_order() {
	letters=''
	for bit in 0 1 2 3 4 5 6 7; do
		if [ $common = anode ]; then light_leds "grid % 8 == $bit"; else light_leds "segment == $bit"; fi
		ask 'Which segment is lit on every digit? [a-g, p, or Enter for none or several]' '[a-gp.]?'
		[ "$answer" != . ] || answer=p
		letters=$letters${answer:--}
	done

	segment_order=''
	for letter in a b c d e f g p; do
		before=${letters%"$letter"*}
		case $letter:$letters in
		?:*"$letter"*"$letter"*) ;;
		?:*"$letter"*) segment_order=${segment_order:+$segment_order }${#before} && continue ;;
		p:*) continue ;;
		esac
		segment_order=''
		return
	done
}

# ask_shapes DIVISOR
# Shows shape number ENTRY / DIVISOR, modulo 16, on each digit. Sets $shape_numbers to the
# numbers of the shapes that the user reads, or to nothing if a digit is unreadable.
ask_shapes() {
	light_listed_leds "$(echo "$SHAPES" | xargs | awk -v entries=$((16 * target_chips)) -v divisor="$1" '{
		for (entry = 0; entry < entries; entry++)
			print entry, substr($(int(entry / divisor) % 16 + 1), 3)
	}' | digit_leds)"
	explain 'Each digit should show one of 0 1 2 3 4 5 7 8 A C E F H L P U. If not, type only "?".'
	ask 'What do the digits show, from the left and row by row? [such as 3A0F]' "[$SHAPE_NAMES]{1,128}|\\?"

	shape_numbers=''
	[ "$answer" != '?' ] || return 0
	for shape_name in $(echo "$answer" | fold -w 1); do
		before=${SHAPE_NAMES%"$shape_name"*}
		shape_numbers=${shape_numbers:+$shape_numbers }${#before}
	done
}

# Each of a chip's digits shows a different shape, so one answer gives all of their positions.
# With several chips, a second answer tells which chip drives each digit.
ask_digit_order() {
	ask_shapes 1
	digit_order=$shape_numbers
	if [ "$target_chips" -gt 1 ] && [ -n "$digit_order" ]; then
		ask_shapes 16
		digit_order=$(echo "$digit_order" | awk -v chips="$shape_numbers" -v count="$target_chips" '{
			if (split(chips, chip, " ") != NF)
				exit
			for (n = 1; n <= NF; n++) {
				if (chip[n] + 0 >= count)
					exit
				$n += 16 * chip[n]
			}
			print
		}')
	fi
	! find_duplicate "$digit_order" || digit_order=''
}

# ask_meaning LED
ask_meaning() {
	explain 'Type "2a" for segment a of digit 2, "2p" for its point, "2:" for the colon after it,' \
		'or a name of your choice for an icon.'
	ask 'What is lit? [Enter for nothing]' \
		"([1-9][0-9]?|1[0-3][0-9]|14[0-4])[a-gp:]|$ICON_NAME|()"
	[ -z "$answer" ] || assignments="$assignments $1=$answer"
}

# Prints the assignments as child nodes of the display.
print_digits_and_icons() {
	echo "$assignments" | awk -v order="$digit_order" -v common="$common" -v bits="$segment_order" \
		-f "$lib/commands/identify/digits.awk"
}

# Writes the display's child nodes to $work/children, and sets $panel_width.
identify_digits() {
	cat >&2 <<-'EOF'
		Digits count from 1 at the left.     aaa
		Their segments have these names:    f   b
		                                     ggg
		                                    e   c
		                                     ddd  p
	EOF
	ask_common
	ask_segment_order
	[ -z "$segment_order" ] || ask_digit_order

	if [ -n "$digit_order" ]; then
		assignments=$(echo "$digit_order" | tr ' ' '\n' | awk '{ print $1, "abcdefgp", NR }' | digit_leds)
		regular=$assignments
		search_other_leds ask_meaning "$(echo "$regular" | sed 's/=[^ ]*//g')"
		# The short form cannot describe a segment that only one digit has.
		! echo "${assignments#"$regular"}" | grep -Eq '=[0-9]+[a-gp]' || digit_order=''
	else
		explain "The digits are not all wired alike, so each LED will be tested separately."
		visit_connected_leds ask_meaning "$target_chips"
		[ -n "$assignments" ] || die_with_wiring_advice "no single LED was lit"
	fi

	print_digits_and_icons >"$work/children"
	panel_width=$(echo "$assignments" | tr ' ' '\n' | grep -E '=[0-9]+a$' | cut -d = -f 2 | sort -u | wc -l)
}
