# SPDX-License-Identifier: GPL-2.0
# gnled setup: checks the settings, then changes the boot configuration.

# number NAME VALUE LEAST MOST: prints it without the zeros that would mean octal
number() {
	set -- "$1" "$2" "$3" "$4" "${2#"${2%%[!0]*}"}"
	case $2 in
	'' | *[!0-9]* | ??????????*) ;;
	*) [ "${5:-0}" -lt "$3" ] || [ "${5:-0}" -gt "$4" ] || { echo "${5:-0}" && return 0; } ;;
	esac
	die "$1 must be a number from $3 to $4, not '$2'"
}

# pin NAME VALUE: prints it as the overlay wants it
pin() {
	if is_pi; then
		number "$1 (a GPIO number)" "${2#[Gg][Pp][Ii][Oo]}" 0 27
		return 0
	fi

	name=$(echo "$2" | sed 's/^[Pp]\([0-9]\)[._-]/P\1_/; s/_\([0-9]\)$/_0\1/')
	[ -n "$(bone_pin "$name" gpio)" ] || die "$1 must be one of these free pins, not '$2':" \
		"$(awk -v board="$board" '$1 == board && /gpio/ { printf "%s ", $2 }' \
			"$overlays/beaglebone/pins")"
	echo "$name"
}

# The pins that the chain's bus takes. On a Pi that is all of them, MOSI first.
bus_pins() {
	case $board:$1 in
	pi?:0) echo 10 7 8 9 11 ;;
	pi?:1) echo 20 18 19 21 ;;
	pi5:2 | pi4:3) echo 2 0 1 3 ;;
	pi5:3 | pi4:4) echo 6 4 5 7 ;;
	pi[45]:5) echo 14 12 13 15 ;;
	pi4:6) echo 20 18 19 21 ;;
	*) awk -v board="$board" -v bus="spi$1" '$1 == board && $3 == bus { print $2 }' \
		"$overlays/beaglebone/pins" ;;
	esac
}

read_settings() {
	clk='' data='' stb='' digits='' anode='' clock='' wiring=''
	length='' bus='' order='' limit='' label=panel
	[ "$chip" != ge1604n ] || label='strip'

	for word; do
		value=${word#*=}
		case $chip:$word in
		gn*:clk=*) clk=$(pin clk "$value") ;;
		gn*:data=*) data=$(pin data "$value") ;;
		gn6932:stb=*) stb=$(pin stb "$value") ;;
		gn*:digits=*) digits=$(number digits "$value" 1 16) ;;
		gn*:anode=*) anode=$(number anode "$value" 0 1) ;;
		gn*:clock=*) clock=$(number clock "$value" 100 1000000) ;;
		ge*:length=*) length=$(number length "$value" 1 4080) ;;
		ge*:bus=*) bus=$(number bus "$value" 0 6) ;;
		ge*:limit=*) limit=$(number limit "$value" 0 1000000) ;;
		ge*:order=*)
			order=$(echo "$value" | tr rgbw RGBW)
			[ "$(echo "$order" | fold -w 1 | sort | tr -d '\n')" = BGRW ] ||
				die "order must be the letters of RGBW in any order, not '$value'"
			;;
		*:label=*)
			label=$value
			case $label in [!A-Za-z0-9]* | *[!A-Za-z0-9_-]*) label= ;; esac
			if [ -z "$label" ] || [ ${#label} -gt 32 ]; then
				die "label must be 1 to 32 letters and digits, with - or _ within, not '$value'"
			fi
			;;
		*:wiring=*)
			wiring=$value
			[ -f "$wiring" ] || die "wiring: there is no file '$wiring'"
			;;
		*) die "$chip has no setting '$word'; see gnled --help" ;;
		esac
	done
}

check_settings() {
	if [ "$chip" = ge1604n ]; then
		[ -n "$length" ] || die "ge1604n needs length=PIXELS"
		pins=$(bus_pins "${bus:-0}")
		[ -n "$pins" ] || die "a $board has no SPI bus $bus on its header"
	else
		if [ -z "$clk" ] || [ -z "$data" ]; then die "$chip needs clk=PIN and data=PIN"; fi
		[ "$chip" = gn1640 ] || [ -n "$stb" ] || die "gn6932 needs stb=PIN"
		[ -z "$wiring" ] || [ -z "$digits$anode" ] ||
			die "wiring= takes the place of digits= and anode="
		pins="$clk $data${stb:+ $stb}"
	fi

	clash=$({ blocks | awk -v label="$label" '$1 != label ""' && echo "$label $pins"; } | awk '{
		for (n = 2; n <= NF; n++) {
			if ($n in owner) { print "pin " $n " is already used by " owner[$n]; exit }
			owner[$n] = $1
		}
	}')
	[ -z "$clash" ] || die "$clash"
}

# A line written by hand may have dtparam lines of its own, so it is not ours to change.
check_hand_lines() {
	line=$(in_effect <"$1" | awk -v label="$label" '
	/^dtoverlay=(gn1640|gn6932|ge1604n)(,|$)/ && !found {
		line = $0 (/,label=/ ? "" : /^dtoverlay=ge/ ? ",label=strip" : ",label=panel")
		if (index(line ",", ",label=" label ","))
			found = $0
	}
	END { print found }')
	[ -z "$line" ] || die "$config already sets up $label: take out the line $line"
}

# So that the user's scripts need no sudo after the reboot.
join_group() {
	if [ -n "$root" ] || [ "${SUDO_USER:-root}" = root ] || ! grep -q '^gnled:' /etc/group ||
		id -Gn "$SUDO_USER" | grep -qw gnled; then
		return 0
	fi
	usermod -aG gnled "$SUDO_USER" && echo "Added $SUDO_USER to the group gnled."
}

setup_device() {
	read_settings "$@"
	check_settings
	if [ -d "$tree/cpus" ] && [ ! -d "$tree/__symbols__" ]; then
		die "this kernel's device tree has no labels for an overlay to use; boot one whose tree has, such as the board maker's"
	fi

	replace_block '' /dev/null <"$config" >"$work/others"
	check_hand_lines "$work/others"
	replace_block "$label" /dev/null <"$config" >"$work/others"
	{
		echo "# gnled begin $label (pins $pins)"
		if is_pi; then pi_lines "$work/others"; else bone_lines "$work/others"; fi
		echo "# gnled end $label"
	} >"$work/block"
	replace_block "$label" "$work/block" <"$config" >"$work/new"

	if commit "$work/new" "$dtbo"; then
		[ "$chip" != ge1604n ] || echo "The chain's DIN goes to $(! is_pi || echo 'GPIO ')${pins%% *}."
		! grep -q 'raspi-firmware-custom' "$config" ||
			echo "A kernel update rewrites this file: copy the block to /etc/default/raspi-firmware-custom."
		echo "Reboot, and /sys/class/leds/$label is there. 'gnled setup undo' goes back."
	fi
	[ -n "$dry_run" ] || join_group
}

setup_remove() {
	[ $# = 1 ] || die "setup remove needs one label, or --all"
	if [ "$1" = --all ]; then
		replace_block '' /dev/null <"$config" >"$work/new"
		[ -z "$(blocks)" ] || commit "$work/new" || return 0
		[ -z "$dry_run" ] || return 0
		rm -f "$backup"
		prune_overlays "$dtbo_dir"/gnled-*.dtbo "$dtbo_dir/gn1640.dtbo" \
			"$dtbo_dir/gn6932.dtbo" "$dtbo_dir/ge1604n.dtbo"
		return 0
	fi

	blocks | cut -d ' ' -f 1 | grep -qxF -- "$1" || die "$config has no device called '$1'"
	replace_block "$1" /dev/null <"$config" >"$work/new"
	! commit "$work/new" || echo "It is gone after a reboot."
}

# The lines that are not ours.
foreign_lines() {
	replace_block '' /dev/null <"$1" | sed '/^\[all\]/d'
}

setup_undo() {
	[ $# = 0 ] || die "setup undo takes no more words"
	[ -f "$backup" ] || die "there is nothing to undo: $backup does not exist"
	# A kernel update rewrites uEnv.txt; going back past that would not boot.
	[ "$(foreign_lines "$config")" = "$(foreign_lines "$backup")" ] ||
		die "$config has been changed since, and an undo would lose that; use setup remove"
	cp "$backup" "$work/new"
	! commit "$work/new" || echo "This holds after a reboot. Another undo brings the change back."
}

setup() {
	[ $# -gt 0 ] || die "setup needs a chip, remove or undo; see gnled --help"
	chip=$1
	shift

	# Uninstalling runs this on any machine.
	if [ "$chip $*" = 'remove --all' ] && { [ -z "$board" ] || ! find_config; }; then
		return 0
	fi
	[ -n "$board" ] || die "this is no Raspberry Pi or BeagleBone; see --board"
	find_config || die "there is no ${config##*/} in $root/boot or $root/boot/firmware"

	work=$(mktemp -d)
	trap 'rm -rf "$work"' EXIT
	trap 'exit 1' HUP INT TERM

	case $chip in
	gn1640 | gm1640 | tm1640 | aip1640) chip=gn1640 && setup_device "$@" ;;
	gn6932 | ta6932) chip=gn6932 && setup_device "$@" ;;
	ge1604n) setup_device "$@" ;;
	remove) setup_remove "$@" ;;
	undo) setup_undo "$@" ;;
	*) die "unknown chip '$chip'; there are gn1640, gn6932 and ge1604n" ;;
	esac
}
