# SPDX-License-Identifier: GPL-2.0
# Handles the settings that describe a chain's layout: its length, its grid and its zones.
# settings.sh explains $parsed and the dev_ variables.

CHIPS_MAX=4080

# parse_grid VALUE
parse_grid() {
	case $1 in
	*[xX]*) ;;
	*) die "grid must be COLUMNSxROWS, such as 32x8, not '$1'" ;;
	esac
	parse_number "grid's columns" "${1%%[xX]*}" 1 $CHIPS_MAX
	columns=$parsed
	parse_number "grid's rows" "${1#*[xX]}" 1 $CHIPS_MAX
	rows=$parsed

	[ $((columns * rows)) -le $CHIPS_MAX ] ||
		die "grid must have at most $CHIPS_MAX pixels, and $1 has $((columns * rows))"
	parsed=${columns}x$rows
}

# parse_zone VALUE
# The result always has the form NAME:FIRST-LAST, also for a zone of one pixel.
parse_zone() {
	case $1 in
	*:*) zone_range=${1#*:} ;;
	*) die "each zone must be NAME:FIRST-LAST, such as desk:0-9, not '$1'" ;;
	esac
	parse_name "a zone's name" "${1%%:*}"
	zone_name=$parsed
	parse_number "the first pixel of zone $zone_name" "${zone_range%%-*}" 0 $((CHIPS_MAX - 1))
	zone_first=$parsed
	parse_number "the last pixel of zone $zone_name" "${zone_range#*-}" "$zone_first" $((CHIPS_MAX - 1))

	parsed=$zone_name:$zone_first-$parsed
	zone_names=${zone_names:+$zone_names }$zone_name
}

# parse_zones LIST
parse_zones() {
	zone_names=''
	parse_list "$1" parse_zone
	! find_duplicate "$zone_names" || die "zones= uses the name $duplicate twice"
}

# Sets $reordering to the first setting that changes the order of the pixels, or to
# nothing. The driver does not accept such a setting together with a pixel map.
find_reordering() {
	if [ "$dev_reversed" = 1 ]; then
		reordering='reversed='
	elif [ -n "$dev_serpentine" ]; then
		reordering='serpentine='
	elif [ -n "$dev_skip" ]; then
		reordering='skip='
	else
		reordering=''
	fi
}

# die_grid_conflict MESSAGE NAME...
# If the grid is the kept setting, the settings that depend on it must be removed with it.
die_grid_conflict() {
	case "$unnamed_settings " in *' grid '*) set -- "$1" grid runs zigzag corner ;; esac
	die_conflict "$@"
}

# Derives the chain's length from grid=. A grid becomes a pixel map, and the driver
# does not accept skip= with a map, so the map starts at a later chip instead.
apply_grid() {
	if [ -z "$dev_grid" ]; then
		for setting in runs="$dev_runs" zigzag="$dev_zigzag" corner="$dev_corner"; do
			[ -z "${setting#*=}" ] ||
				die_conflict "${setting%=*}= needs grid=COLUMNSxROWS" runs zigzag corner
		done
		return 0
	fi

	pixels=$((${dev_grid%x*} * ${dev_grid#*x}))
	if [ "${dev_length:-$pixels}" != $pixels ]; then
		die_grid_conflict "grid=$dev_grid has $pixels pixels, not length=$dev_length" length
	fi
	dev_length=$pixels dev_first_chip=$dev_skip dev_skip=''

	find_reordering
	[ -z "$reordering" ] ||
		die_grid_conflict "grid= cannot be combined with $reordering; use zigzag= and corner= instead" \
			reversed serpentine
}

check_layout() {
	[ -n "$dev_length" ] || die "ge1604n needs length=PIXELS or grid=COLUMNSxROWS"
	[ $((dev_length + ${dev_skip:-0} + ${dev_first_chip:-0})) -le $CHIPS_MAX ] ||
		die "length plus skip must be at most $CHIPS_MAX"
	[ $((dev_length % ${dev_serpentine:-1})) = 0 ] ||
		die_conflict "serpentine must divide length=$dev_length into whole rows, and $dev_serpentine does not" serpentine

	for zone in $dev_zones; do
		[ "${zone##*-}" -lt "$dev_length" ] ||
			die_conflict "the zone $zone goes past the chain's last pixel, which is $((dev_length - 1))" zones
	done
}

# Prints the greeled,pixel-map property for grid=, if that setting was given.
grid_map() {
	[ -n "$dev_grid" ] || return 0
	awk -v grid="$dev_grid" -v runs="$dev_runs" -v zigzag="$dev_zigzag" \
		-v corner="$dev_corner" -v first="$dev_first_chip" \
		-f "$lib/node/grid/position.awk" -f "$lib/node/grid/map.awk"
}

# add_zones FILE
# Appends a node for each zone of zones= to the device-tree source in FILE.
add_zones() (
	for zone in $dev_zones; do
		range=${zone#*:}
		first=${range%-*} last=${range#*-}

		# Two zones may start at the same pixel, but their nodes need different names.
		address=$(printf %x "$first")
		while grep -q "multi-led@$address {" "$1"; do
			address=0$address
		done

		cat >>"$1" <<-EOF
			multi-led@$address {
			reg = <$first>;
			color = <9>; /* LED_COLOR_ID_RGB */
			function = "${zone%:*}";
			greeled,num-pixels = <$((last - first + 1))>;
			};
		EOF
	done
)
