# SPDX-License-Identifier: GPL-2.0
# The settings that lay a chain out: its length, its grid and its zones.

CHIPS_MAX=4080

parse_grid() (
	case $1 in
	*[xX]*) ;;
	*) die "grid must be COLUMNSxROWS, such as 32x8, not '$1'" ;;
	esac
	columns=$(parse_number "grid's columns" "${1%%[xX]*}" 1 $CHIPS_MAX) || exit
	rows=$(parse_number "grid's rows" "${1#*[xX]}" 1 $CHIPS_MAX) || exit

	[ $((columns * rows)) -le $CHIPS_MAX ] ||
		die "grid must have at most $CHIPS_MAX pixels, and $1 has $((columns * rows))"
	echo "${columns}x$rows"
)

# parse_zone TEXT: prints it as NAME:FIRST-LAST
parse_zone() (
	case $1 in
	*:*) range=${1#*:} ;;
	*) die "each of zones must be NAME:FIRST-LAST, such as desk:0-9, not '$1'" ;;
	esac
	name=$(parse_name "a zone's name" "${1%%:*}") || exit
	most=$((CHIPS_MAX - 1))
	first=$(parse_number "the first pixel of zone $name" "${range%%-*}" 0 $most) || exit
	last=$(parse_number "the last pixel of zone $name" "${range#*-}" "$first" $most) || exit
	echo "$name:$first-$last"
)

# parse_zones LIST: prints the zones, parted by blanks
parse_zones() (
	zones=$(parse_list "$1" parse_zone) || exit
	twice=$(echo "$zones" | tr ' ' '\n' | cut -d : -f 1 | sort | uniq -d | head -n 1)
	[ -z "$twice" ] || die "zones has the name $twice twice"
	echo "$zones"
)

# order_setting DEVICE: the first of its settings that reorders the pixels, as a map does
order_setting() {
	if [ "$(get "$1" reversed)" = 1 ]; then
		echo reversed=
	elif [ -n "$(get "$1" serpentine)" ]; then
		echo serpentine=
	elif [ -n "$(get "$1" skip)" ]; then
		echo skip=
	fi
}

# with_grid DEVICE: prints it with the length that its grid gives. The driver takes
# no skip beside a map, so there it becomes the grid's first chip.
with_grid() (
	grid=$(get "$1" grid) length=$(get "$1" length)

	if [ -z "$grid" ]; then
		for name in runs zigzag corner; do
			[ -z "$(get "$1" $name)" ] || die "$name= needs grid=COLUMNSxROWS"
		done
		printf '%s\n' "$1"
		return
	fi

	pixels=$((${grid%x*} * ${grid#*x}))
	[ "${length:-$pixels}" = $pixels ] || die "grid=$grid has $pixels pixels, not length=$length"
	device=$(printf '%s\n' "$1" "length=$pixels" "first-chip=$(get "$1" skip)" skip=)
	[ -z "$(order_setting "$device")" ] ||
		die "grid= takes the place of $(order_setting "$device"); see zigzag= and corner="
	printf '%s\n' "$device"
)

check_layout() (
	length=$(get "$1" length) serpentine=$(get "$1" serpentine)
	skip=$(get "$1" skip)$(get "$1" first-chip)

	[ -n "$length" ] || die "ge1604n needs length=PIXELS or grid=COLUMNSxROWS"
	[ $((length + ${skip:-0})) -le $CHIPS_MAX ] ||
		die "length and skip must be at most $CHIPS_MAX together"
	[ $((length % ${serpentine:-1})) = 0 ] ||
		die "serpentine must divide length=$length into whole rows, and $serpentine does not"

	for zone in $(get "$1" zones); do
		[ "${zone##*-}" -lt "$length" ] ||
			die "the zone $zone goes past the chain's last pixel, which is $((length - 1))"
	done
)

# grid_map DEVICE: the property that lays its grid out, if it has one
grid_map() {
	[ -n "$(get "$1" grid)" ] || return 0
	awk -v grid="$(get "$1" grid)" -v runs="$(get "$1" runs)" -v zigzag="$(get "$1" zigzag)" \
		-v corner="$(get "$1" corner)" -v first="$(get "$1" first-chip)" \
		-f "$lib/node/grid.awk"
}

# add_zones DEVICE FILE: adds a node for each of its zones to those in FILE
add_zones() (
	for zone in $(get "$1" zones); do
		range=${zone#*:}
		first=${range%-*} last=${range#*-}

		# Zones may start on one pixel, and their nodes still need names of their own.
		address=$(printf %x "$first")
		while grep -q "multi-led@$address {" "$2"; do
			address=0$address
		done

		cat >>"$2" <<-EOF
			multi-led@$address {
			reg = <$first>;
			color = <9>; /* LED_COLOR_ID_RGB */
			function = "${zone%:*}";
			greeled,num-pixels = <$((last - first + 1))>;
			};
		EOF
	done
)
