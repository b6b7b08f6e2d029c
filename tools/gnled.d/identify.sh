# SPDX-License-Identifier: GPL-2.0
# gnled identify: lights LEDs, asks what lit, and prints the panel's node.
#
# An LED's number is 8 * grid + segment. What is known is kept in $facts as
# words LED=MEANING: 3a is segment a of the third digit, 3p its point, 3: the
# colon after it, and anything else is an icon's name.

# Sixteen shapes that cannot be taken for one another, by their segments.
SHAPES='0=abcdef 1=bc 2=abdeg 3=abcdg 4=bcfg 5=acdfg 7=abc 8=abcdefg A=abcefg
C=adef E=adefg F=aefg H=bcefg L=def P=abefg U=bcdef'

light() {
	echo "$@" | awk '{
		split("1 2 4 8 16 32 64 128", bit, " ") # BusyBox has no ^
		for (n = 1; n <= NF; n++)
			ram[int($n / 8)] += bit[$n % 8 + 1]
		for (grid = 0; grid < 16; grid++)
			line = line sprintf("%02x ", ram[grid])
		print line # in one write
	}' >"$display/display_ram"
}

# ask QUESTION PATTERN: sets $answer, in lower case, once it fits the pattern
ask() {
	while :; do
		printf '%s ' "$1" >&2
		read -r answer || die "stopped; nothing has changed"
		answer=$(printf %s "$answer" | tr -d ' \t\r' | tr '[:upper:]' '[:lower:]')
		! printf '%s\n' "$answer" | grep -Eqx -e "$2" || return 0
		echo "That is not one of the answers." >&2
	done
}

confirm() {
	ask "$1 [y/n]" 'y|yes|n|no'
	[ "${answer%es}" = y ]
}

# led DIGIT-ENTRY SEGMENT-ENTRY, as the binding's short form has them
led() {
	if [ -n "$anode" ]; then
		echo $((8 * ($1 - $1 % 8 + $2) + $1 % 8))
	else
		echo $((8 * $1 + $2))
	fi
}

# bit_of LETTER: the segment entry that was given that letter
bit_of() {
	for pair in $segments; do
		[ "${pair%=*}" != "$1" ] || echo "${pair#*=}"
	done
}

ask_segments() {
	segments=
	for bit in 0 1 2 3 4 5 6 7; do
		light "$(for entry in $(seq 0 15); do led "$entry" $bit; done | xargs)"
		ask 'Which segment is lit on every digit? [a-g, p, or Enter if there is no such]' '[a-gp.]?'
		[ -z "$answer" ] || segments="$segments $(echo "$answer" | tr . p)=$bit"
	done

	for letter in a b c d e f g; do
		[ "$(bit_of $letter | wc -l)" -eq 1 ] || return 1
	done
	[ "$(bit_of p | wc -l)" -le 1 ]
}

# Shows another shape at each digit entry, so that one reading places them all.
ask_order() {
	entry=0 lit=''
	for shape in $SHAPES; do
		for letter in $(echo "${shape#*=}" | fold -w 1); do
			lit="$lit $(led $entry "$(bit_of "$letter")")"
		done
		entry=$((entry + 1))
	done
	light "$lit"

	ask 'Type what the digits show, from the left. [0-5 7 8 A C E F H L P U, or ? if one is garbled]' \
		'[0-578acefhlpu]{1,16}|\?'
	[ "$answer" != '?' ] && [ -z "$(echo "$answer" | fold -w 1 | sort | uniq -d)" ] || return 1

	order='' place=0
	for shape in $(echo "$answer" | fold -w 1); do
		before=01234578acefhlpu before=${before%"$shape"*}
		order="$order ${#before}" place=$((place + 1))
		for pair in $segments; do
			facts="$facts $(led ${#before} "${pair#*=}")=$place${pair%=*}"
		done
	done
}

ask_led() {
	light "$1"
	ask 'What is lit? [2a: segment a of digit 2; 2p: its point; 2: the colon after it; a name; Enter: nothing]' \
		'([1-9]|1[0-8])[a-gp:]|[a-z][a-z0-9-]{0,23}|()'
	[ -z "$answer" ] || facts="$facts $1=$answer"
	# The short form has no place for a part that only one digit has.
	case $answer in [0-9]*[!:]) order= ;; esac
}

# Finds what is wired among these LEDs, by halves.
search() {
	if [ $# -le 1 ]; then
		[ $# = 0 ] || ask_led "$1"
		return 0
	fi

	light "$@"
	confirm 'Is anything lit?' || return 0
	set -- "$(echo "$@" | cut -d ' ' -f 1-$(($# / 2)))" \
		"$(echo "$@" | cut -d ' ' -f $(($# / 2 + 1))-)"
	# shellcheck disable=SC2086 # each half is a list
	search $1 && search $2
}

# gpio_property NAME: as source, with the label of the GPIO chip
gpio_property() {
	[ -e "$node/$1" ] || return 0
	# shellcheck disable=SC2046 # a word a byte
	set -- "$1" $(od -An -v -tu1 "$node/$1")
	chip=gpio
	for symbol in "$tree"/__symbols__/gpio "$tree"/__symbols__/gpio[0-9] "$tree"/__symbols__/*; do
		phandle=$tree$(strings_of "$symbol")/phandle
		if [ -e "$phandle" ] && [ "$(od -An -v -tu1 "$phandle" | xargs)" = "$2 $3 $4 $5" ]; then
			chip=${symbol##*/}
			break
		fi
	done
	printf '\t%s = <&%s %d %d>;\n' "$1" "$chip" "$9" "${13}"
}

print_node() {
	node=$display/device/of_node
	children=$(echo "$facts" | awk -v order="${order# }" -v anode="$anode" \
		-v bits="$(for letter in a b c d e f g p; do bit_of $letter; done | xargs)" \
		-f "$lib/node.awk") || exit

	printf 'display {\n\tcompatible = "gnsemic,%s";\n' "$(driver_of "$display/device")"
	gpio_property clk-gpios
	gpio_property data-gpios
	gpio_property stb-gpios
	printf '\tlabel = "%s";\n%s\n};\n' "${display##*/}" "$children"
}

find_display() {
	[ $# -le 1 ] || die "identify takes one label"
	if [ $# = 1 ]; then set -- "$leds/$1/display_ram"; else set -- "$leds"/*/display_ram; fi
	[ -e "$1" ] || die "there is no such display; set one up with just its pins, and reboot"
	[ $# = 1 ] || die "there are several displays; name one of those in 'gnled list'"
	[ -w "$1" ] || die "cannot write $1; try sudo"
	display=${1%/*}

	for file in "$display/trigger" "$display":*/trigger; do
		[ ! -e "$file" ] || grep -q '\[none\]' "$file" ||
			die "a trigger would draw over the patterns; first: echo none >$file"
	done
}

# Text that scrolls would draw over the test patterns.
borrow_display() {
	work=$(mktemp -d)
	trap return_display EXIT
	trap 'exit 1' HUP INT TERM

	cat "$display/brightness" >"$work/brightness"
	for file in "$display/message" "$display"::*/message; do
		[ -e "$file" ] || continue
		line=${file%/*}
		cat "$file" >"$work/message-${line##*/}"
		echo >"$file"
	done
	cat "$display/max_brightness" >"$display/brightness"
}

return_display() {
	light ''
	for file in "$work"/message-*; do
		[ ! -e "$file" ] || cat "$file" >"$leds/${file#"$work"/message-}/message"
	done
	for file in "$display":*/brightness; do
		# Setting an icon draws it again.
		[ ! -e "$file" ] || { level=$(cat "$file") && echo "$level" >"$file"; }
	done
	cat "$work/brightness" >"$display/brightness"
	rm -rf "$work"
}

identify() {
	find_display "$@"
	borrow_display
	cat >&2 <<-'EOF'
		Digits count from 1 at the left.     aaa
		Their segments are called so:       f   b
		                                     ggg
		                                    e   c
		                                     ddd  p
	EOF

	facts='' anode='' order=''
	light "$(seq 0 127 | awk '$1 % 8 < 4' | xargs)"
	confirm 'Does every digit show the same shape, neither blank nor a whole 8?' || anode=1

	if ask_segments && ask_order; then
		# shellcheck disable=SC2046 # a list
		search $(seq 0 127 | awk -v facts="$facts" '!index(facts, " " $1 "=")')
	else
		echo "The digits are not all wired alike, so this goes LED by LED." >&2
		facts='' order=''
		for number in $(seq 0 127); do
			ask_led "$number"
		done
	fi

	print_node
	echo "Save this node in a file, and add wiring=FILE to the display's gnled setup." >&2
}
