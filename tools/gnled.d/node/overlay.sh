# SPDX-License-Identifier: GPL-2.0
# Turns a device's settings into an overlay. A family of boards makes its
# overlay_source of pi_overlay or of template_overlay, and adds only what it
# knows of its pins and buses.

# pi_overlay DEVICE: the ready one. A parameter can change a pin, but cannot make
# a list longer.
pi_overlay() (
	script=
	if ! is_chain "$1" && [ "$(chips_of "$1")" != 1 ]; then
		script="s/num-digits = <16>/num-digits = <$((16 * $(chips_of "$1")))>/"
		for name in clk data stb; do
			list=$(get "$1" $name | sed 's/[0-9][0-9]*/<\\\&gpio & \\1>,/g; s/,$//')
			script="$script; s/$name-gpios = <&gpio [0-9]* \\([01]\\)>/$name-gpios = $list/"
		done
	fi
	sed "$script" "$share/overlays/rpi/$(get "$1" chip).dts"
)

# pi_parameters DEVICE: the settings that the firmware fills in, one a line.
# Of a list of pins it gets the first, which also names the node.
pi_parameters() (
	for name in clk data stb length label digits anode clock bus order limit \
		skip reversed serpentine; do
		value=$(get "$1" $name)
		[ -z "$value" ] || echo "$name=${value%% *}"
	done
)

# fill NAME VALUE: a sed command that puts it in, or drops the lines that need it
fill() {
	if [ -n "$2" ]; then
		printf 's|@%s@|%s|g\n' "$1" "$(echo "$2" | sed 's/&/\\&/g')"
	else
		echo "/@$1@/d"
	fi
}

# gpio_list PINS FLAGS: the value of a property such as clk-gpios
gpio_list() (
	for pin in $1; do
		echo "<$(gpio_of "$pin") $2>"
	done | join_lines
)

# template_overlay DEVICE: for a boot loader that takes no parameters. The marks
# ID, HELPERS, GROUPS and PINCTRL are left for the board to fill in.
template_overlay() (
	device=$1 template=display
	! is_chain "$device" || template=chain

	anode=' '
	[ "$(get "$device" anode)" != 1 ] || anode='gnsemic,common-anode;'
	reversed=
	[ "$(get "$device" reversed)" != 1 ] || reversed='greeled,reversed;'

	{
		fill CHIP "$(get "$device" chip)"
		fill LABEL "$(get "$device" label)"
		fill CLK "$(gpio_list "$(get "$device" clk)" 0)"
		fill DATA "$(gpio_list "$(get "$device" data)" 0)"
		fill STB "$(gpio_list "$(get "$device" stb)" 1)"
		fill CLOCK "$(get "$device" clock)"
		fill DIGITS "$(digits_of "$device")"
		fill ANODE "$anode"
		fill BUS "$(bus_of "$device")"
		fill LENGTH "$(get "$device" length)"
		fill ORDER "$(get "$device" order)"
		fill LIMIT "$(get "$device" limit)"
		fill SKIP "$(get "$device" skip)"
		fill REVERSED "$reversed"
		fill SERPENTINE "$(get "$device" serpentine)"
	} >"$work/fill.sed"
	sed -f "$work/fill.sed" "$share/overlays/beaglebone/$template.dts.in"
)

# write_additions DEVICE FILE: the properties, and then the nodes, that take the
# place of an overlay's mark
write_additions() {
	{
		! is_chain "$1" || [ "$(get "$1" invert)" != 1 ] || echo 'greeled,inverted;'
		grid_map "$1"
	} >"$2"
	[ -z "$(get "$1" wiring)" ] || add_wiring "$1" "$2"
	add_zones "$1" "$2"
}

# with_additions FILE: the overlay on standard input, with FILE in place of its mark's line
with_additions() (
	export ADDITIONS="$1"
	awk '
	/&plain/ { next } # These parameters belong to the node that is replaced.
	!/\/\* wiring \*\// { print; next }
	{ while ((getline line <ENVIRON["ADDITIONS"]) > 0) print line }'
)

# as_mounted DEVICE: the overlay on standard input, with the lines of a display
# inverted and its plain digits turned, as far as its settings say so
as_mounted() (
	rotation=$(get "$1" rotation) invert='' turn=''
	[ "$(get "$1" invert)" != 1 ] || invert='/(clk|data|stb)-gpios = /s/ ([01])>/ (!\1)>/g'
	[ "${rotation:-0}" = 0 ] || turn="s/digits [{]/& rotation = <$rotation>;/"
	sed -E -e "$invert" -e "$turn"
)

# write_source DEVICE SOURCE. Without any of these settings it is the board's overlay_source.
write_source() {
	overlay_source "$1" >"$work/plain.dts"
	as_mounted "$1" <"$work/plain.dts" >"$work/mounted.dts"
	write_additions "$1" "$work/additions.dts"

	if [ -s "$work/additions.dts" ] || [ -n "$(get "$1" wiring)" ]; then
		with_additions "$work/additions.dts" <"$work/mounted.dts" >"$2"
	else
		cp "$work/mounted.dts" "$2"
	fi
}

# overlay_name DEVICE SOURCE: a ready overlay keeps its name. One device's own is named
# after its contents, so that the backup's is still there for an undo.
overlay_name() (
	chip=$(get "$1" chip) && label=$(get "$1" label) || exit
	if cmp -s "$2" "$share/overlays/rpi/$chip.dts"; then
		echo "$chip"
	else
		sum=$(md5sum <"$2") || exit
		printf 'gnled-%s-%.8s\n' "$label" "$sum"
	fi
)
