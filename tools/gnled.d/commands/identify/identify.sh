# SPDX-License-Identifier: GPL-2.0
# gnled identify: lights test patterns, asks the user what is lit, and prints a device-tree
# node that describes the panel's wiring.
#
# In this file, DISPLAY is a display's directory in sysfs, COMMON is anode or cathode, and
# an LED's number is 8 * grid + segment. An assignment has the form LED=MEANING. The meaning
# 3a is segment a of the third digit, 3p is its decimal point, and 3: is the colon after it.
# Any other meaning is the name of an icon.

# These are the segments of sixteen test characters that cannot be confused with each other.
SHAPES='0=abcdef 1=bc 2=abdeg 3=abcdg 4=bcfg 5=acdfg 7=abc 8=abcdefg A=abcefg
C=adef E=adefg F=aefg H=bcefg L=def P=abefg U=bcdef'
SHAPE_NAMES=01234578acefhlpu

# show_leds DISPLAY
# Lights the LEDs whose numbers are on standard input, and turns off all others.
show_leds() {
	awk '
	BEGIN { split("1 2 4 8 16 32 64 128", bit, " ") } # BusyBox awk may lack the ^ operator.
	{
		for (n = 1; n <= NF; n++)
			ram[int($n / 8)] += bit[$n % 8 + 1]
	}
	END {
		for (grid = 0; grid < 16; grid++)
			line = line sprintf("%02x ", ram[grid])
		print line # The driver needs all grids in one write.
	}' >"$1/display_ram"
}

# ask QUESTION PATTERN
# Repeats the question until the answer matches the pattern, and prints that answer in lower
# case.
ask() (
	while :; do
		printf '%s ' "$1" >&2
		read -r answer || die "stopped; nothing has changed"
		answer=$(printf %s "$answer" | tr -d ' \t\r' | tr '[:upper:]' '[:lower:]')
		if printf '%s\n' "$answer" | grep -Eqx -e "$2"; then
			echo "$answer"
			return
		fi
		echo "That is not a valid answer." >&2
	done
)

# ask_yes_no QUESTION
# Prints y or n.
ask_yes_no() (
	answer=$(ask "$1 [y/n]" 'y|yes|n|no') || exit
	echo "$answer" | cut -c 1
)

# led_number COMMON DIGIT-ENTRY SEGMENT-ENTRY
# Prints the LED that these entries of gnsemic,digit-order and gnsemic,segment-order select.
led_number() {
	if [ "$1" = anode ]; then
		echo $((8 * ($2 - $2 % 8 + $3) + $2 % 8))
	else
		echo $((8 * $2 + $3))
	fi
}

# bit_of SEGMENTS LETTER
# Prints the bit for this letter. SEGMENTS is the output of ask_segments.
bit_of() {
	echo "$1" | tr ' ' '\n' | sed -n "s/^$2=//p"
}

# ask_common DISPLAY
# Prints anode or cathode.
ask_common() (
	seq 0 127 | awk '$1 % 8 < 4' | show_leds "$1"
	alike=$(ask_yes_no 'Does every digit show the same shape, neither blank nor a whole 8?') || exit
	if [ "$alike" = y ]; then
		echo cathode
	else
		echo anode
	fi
)

# ask_segments DISPLAY COMMON
# Prints a list of LETTER=BIT, or nothing if the digits are not all wired in the same way.
ask_segments() (
	segments=
	for bit in 0 1 2 3 4 5 6 7; do
		for entry in $(seq 0 15); do
			led_number "$2" "$entry" $bit
		done | show_leds "$1"
		letter=$(ask 'Which segment is lit on every digit? [a-g, p, or Enter for none]' '[a-gp.]?') || exit
		[ -z "$letter" ] || segments="$segments $(echo "$letter" | tr . p)=$bit"
	done

	for letter in a b c d e f g; do
		[ "$(bit_of "$segments" $letter | wc -l)" -eq 1 ] || return 0
	done
	[ "$(bit_of "$segments" p | wc -l)" -gt 1 ] || echo "$segments"
)

# ask_order DISPLAY COMMON SEGMENTS
# Prints the entries of gnsemic,digit-order, or nothing if the answer is unusable. Every
# digit shows a different character from SHAPES, so a single answer gives the position of
# every digit.
ask_order() (
	entry=0
	for shape in $SHAPES; do
		for letter in $(echo "${shape#*=}" | fold -w 1); do
			led_number "$2" $entry "$(bit_of "$3" "$letter")"
		done
		entry=$((entry + 1))
	done | show_leds "$1"

	reading=$(ask 'Type what the digits show, from the left. [0-5 7 8 A C E F H L P U, or ? if one is garbled]' \
		"[$SHAPE_NAMES]{1,16}|\\?") || exit
	if [ "$reading" = '?' ] || [ -n "$(echo "$reading" | fold -w 1 | sort | uniq -d)" ]; then
		return 0
	fi

	for name in $(echo "$reading" | fold -w 1); do
		before=${SHAPE_NAMES%"$name"*}
		echo ${#before}
	done | xargs
)

# digit_assignments COMMON SEGMENTS ORDER
digit_assignments() (
	position=0
	for digit in $3; do
		position=$((position + 1))
		for pair in $2; do
			echo "$(led_number "$1" "$digit" "${pair#*=}")=$position${pair%=*}"
		done
	done
)

# ask_led DISPLAY LED
# Lights one LED, and prints its assignment if the user sees it.
ask_led() (
	echo "$2" | show_leds "$1"
	meaning=$(ask 'What is lit? [2a: segment a of digit 2; 2p: its point; 2: the colon after it; a name; Enter: nothing]' \
		'([1-9]|1[0-8])[a-gp:]|[a-z][a-z0-9-]{0,23}|()') || exit
	[ -z "$meaning" ] || echo "$2=$meaning"
)

# search DISPLAY LEDS
# Prints the assignment of each of these LEDs that is connected. It uses bisection to skip
# unconnected LEDs with few questions.
search() (
	count=$(echo "$2" | wc -w)
	if [ "$count" -le 1 ]; then
		[ "$count" = 0 ] || ask_led "$1" "$2"
		return
	fi

	echo "$2" | show_leds "$1"
	lit=$(ask_yes_no 'Is anything lit?') || exit
	[ "$lit" = y ] || return 0
	search "$1" "$(echo "$2" | cut -d ' ' -f 1-$((count / 2)))" || exit
	search "$1" "$(echo "$2" | cut -d ' ' -f $((count / 2 + 1))-)"
)

# ask_wiring DISPLAY
# Asks all questions, and prints the display's child nodes.
ask_wiring() (
	common=$(ask_common "$1") || exit
	segments=$(ask_segments "$1" "$common") || exit
	order=
	[ -z "$segments" ] || order=$(ask_order "$1" "$common" "$segments") || exit

	if [ -n "$order" ]; then
		assignments=$(digit_assignments "$common" "$segments" "$order" | xargs)
		more=$(search "$1" "$(seq 0 127 | awk -v assignments=" $assignments" '!index(assignments, " " $1 "=")' | xargs)") ||
			exit
		# The short form cannot describe a segment that only one digit has.
		! echo "$more" | grep -q '=[0-9][0-9]*[a-gp]$' || order=
	else
		echo "The digits are not all wired alike, so each LED will be tested separately." >&2
		assignments=
		more=$(for led in $(seq 0 127); do ask_led "$1" "$led" || exit; done) || exit
	fi

	echo "$assignments $more" | awk -v order="$order" -v common="$common" \
		-v bits="$(for letter in a b c d e f g p; do bit_of "$segments" $letter; done | xargs)" \
		-f "$lib/commands/identify/digits.awk"
)

# gpio_chip_label PHANDLE-BYTES
gpio_chip_label() (
	for symbol in "$tree"/__symbols__/gpio "$tree"/__symbols__/gpio[0-9] "$tree"/__symbols__/*; do
		phandle=$tree$(strings_of "$symbol")/phandle
		if [ -e "$phandle" ] && [ "$(od -An -v -tu1 "$phandle" | xargs)" = "$1" ]; then
			echo "${symbol##*/}"
			return
		fi
	done
	echo gpio
)

# gpio_property FILE
# Prints a GPIO property as device-tree source, if it exists. Its three cells are a
# controller, a line and flags.
gpio_property() (
	[ -e "$1" ] || return 0
	bytes=$(od -An -v -tu1 "$1" | xargs)
	printf '\t%s = <&%s %s>;\n' "${1##*/}" "$(gpio_chip_label "$(echo "$bytes" | cut -d ' ' -f 1-4)")" \
		"$(echo "$bytes" | cut -d ' ' -f 8,12)"
)

# print_node DISPLAY CHILDREN
print_node() {
	printf 'display {\n\tcompatible = "gnsemic,%s";\n' "$(driver_of "$1/device")"
	gpio_property "$1/device/of_node/clk-gpios"
	gpio_property "$1/device/of_node/data-gpios"
	gpio_property "$1/device/of_node/stb-gpios"
	printf '\tlabel = "%s";\n%s\n};\n' "${1##*/}" "$2"
}

# find_display [LABEL]
# Prints the directory of the display to identify, or stops the tool if it cannot be used.
find_display() (
	[ $# -le 1 ] || die "identify takes one label"
	if [ $# = 1 ]; then
		set -- "$leds/$1/display_ram"
	else
		set -- "$leds"/*/display_ram
	fi
	[ -e "$1" ] || die "there is no such display; set one up with just its pins, and reboot"
	[ $# = 1 ] || die "there are several displays; name one of those in 'gnled list'"
	[ "$(wc -w <"$1")" -eq 16 ] ||
		die "identify can do only one chip, and this panel has several; set up one of its chips as a separate display"
	[ -w "$1" ] || die "cannot write $1; try sudo"

	for file in "${1%/*}/trigger" "${1%/*}":*/trigger; do
		[ ! -e "$file" ] || grep -q '\[none\]' "$file" ||
			die "a trigger would overwrite the test patterns; first run: echo none >$file"
	done

	# The user must switch the timeout off. If identify paused the timeout by itself, it
	# would show an outdated reading when it restores the messages at the end.
	file=${1%/*}/timeout_ms
	[ ! -e "$file" ] || [ "$(cat "$file")" = 0 ] ||
		die "the display's timeout would erase the test patterns; first run: echo 0 >$file"
	echo "${1%/*}"
)

# prepare_display DISPLAY
# Saves the brightness, and the message or bitmap of each line. It clears the lines, because
# scrolling or blinking would overwrite the test patterns.
prepare_display() (
	cat "$1/brightness" >"$work/brightness"
	for line in "$1" "$1":*; do
		[ -e "$line/message" ] || continue
		attribute=message
		[ ! -e "$line/bitmap" ] || [ -n "$(cat "$line/message")" ] || attribute=bitmap
		cat "$line/$attribute" >"$work/$attribute-${line##*/}"
		echo >"$line/message"
	done
	cat "$1/max_brightness" >"$1/brightness"
)

restore_display() (
	show_leds "$1" </dev/null
	for file in "$work"/message-* "$work"/bitmap-*; do
		name=${file##*/}
		[ ! -e "$file" ] || cat "$file" >"$leds/${name#*-}/${name%%-*}"
	done
	# Writing an icon's brightness makes the driver draw the icon again.
	for file in "$1":*/brightness; do
		[ -e "$file" ] || continue
		level=$(cat "$file")
		echo "$level" >"$file"
	done
	cat "$work/brightness" >"$1/brightness"
)

identify() (
	display=$(find_display "$@")
	prepare_display "$display"
	trap 'restore_display "$display"' EXIT
	trap 'exit 1' HUP INT TERM

	cat >&2 <<-'EOF'
		Digits count from 1 at the left.     aaa
		Their segments have these names:    f   b
		                                     ggg
		                                    e   c
		                                     ddd  p
	EOF
	children=$(ask_wiring "$display")
	print_node "$display" "$children"
	echo "Save this node in a file, and add wiring=FILE to the display's gnled setup command." >&2
)
