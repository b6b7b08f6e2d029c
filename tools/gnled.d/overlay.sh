# SPDX-License-Identifier: GPL-2.0
# Makes a device's overlay, and the lines that load it, from checked settings.

PI_LINE_MAX=98 # the firmware ignores the rest

# wiring_nodes FILE: the child nodes of the display or chain in it
wiring_nodes() {
	if grep -q LED_ <"$1"; then
		headers=$root/lib/modules/$(uname -r)
		sed '/^#include/d' "$1" | cpp -P -nostdinc -undef -x assembler-with-cpp \
			-I "$headers/source/include" -I "$headers/build/include" \
			-imacros dt-bindings/leds/common.h -
	else
		cat "$1"
	fi | awk '
	{ sub(/\r$/, "") }
	/^[ \t]*([A-Za-z0-9_]+:[ \t]*)?(digits(-[^ \t{]+)?|matrix|leds|multi-led@[0-9a-f]+)[ \t]*(\{|$)/ {
		inside = 1
	}
	inside {
		print
		sub(/\/\/.*/, ""); gsub(/"[^"]*"/, "")
		closed = gsub(/\}/, "")
		depth += gsub(/\{/, "") - closed
		inside = depth > 0 || !closed
	}'
}

# compile NAME: standard input to $dtbo. Without a name it is named after its
# contents, so that the backup's overlay is still there for an undo.
compile() {
	if [ -n "$wiring" ]; then
		wiring_nodes "$wiring" >"$work/wiring"
		[ -s "$work/wiring" ] || die "$wiring has no digits, matrix, leds or multi-led node"
		sed -e '/&plain/d' -e "/\/\* wiring \*\//{r $work/wiring" -e 'd' -e '}'
	else
		cat
	fi >"$work/overlay.dts"

	command -v dtc >/dev/null || die "dtc is missing: install device-tree-compiler"
	overlay=${1:-gnled-$label-$(md5sum <"$work/overlay.dts" | cut -c 1-8)}
	dtbo=$work/$overlay.dtbo
	dtc -q -@ -I dts -O dtb -o "$dtbo" "$work/overlay.dts" ||
		die "cannot compile the overlay${wiring:+ with $wiring}"
}

# The firmware scales this clock, and the SPI clock with it, unseen by Linux.
needs_pinned_clock() {
	case $board in pi[034]) return 0 ;; esac
	return 1
}

# core_freq FILE: the rate that the core clock has at full speed
core_freq() {
	freq=$(setting core_freq <"$1")
	if [ -n "$freq" ]; then
		echo "$freq"
	elif [ "$board" != pi4 ]; then
		echo 250
	elif [ "$(setting hdmi_enable_4kp60 <"$1")" = 1 ]; then
		echo 550
	else
		echo 500
	fi
}

# pi_lines OTHERS: OTHERS is the boot file without this device's block
pi_lines() {
	if [ -n "$wiring" ]; then
		compile ''
	else
		compile "$chip"
	fi <"$overlays/rpi/$chip.dts"

	mainline=
	if [ "$chip" = ge1604n ] && [ -d "$tree/soc" ] && [ ! -e "$tree/aliases/spi0" ]; then
		[ "${bus:-0}" = 0 ] || die "bus must be 0 with this kernel's device tree"
		mainline=mainline bus=
	fi

	echo '[all]'
	[ "${bus:-0}" = 0 ] || echo "dtoverlay=spi$bus-1cs,cs0_spidev=off"
	line=dtoverlay=$overlay
	for parameter in ${clk:+clk=$clk} ${data:+data=$data} ${stb:+stb=$stb} \
		${length:+length=$length} "label=$label" ${digits:+digits=$digits} \
		${anode:+anode=$anode} ${clock:+clock=$clock} ${bus:+bus=$bus} \
		${order:+order=$order} ${limit:+limit=$limit} $mainline; do
		if [ $((${#line} + ${#parameter})) -lt $((PI_LINE_MAX - 1)) ]; then
			line=$line,$parameter
		else
			echo "$line"
			line=dtparam=$parameter
		fi
	done
	echo "$line"

	if [ "$chip" = ge1604n ] && needs_pinned_clock; then
		freq=$(core_freq "$1")
		printf '%s\n' "[$board]" "core_freq=$freq" "core_freq_min=$freq" '[all]'
	fi
}

# bone_pin PIN KIND: its bank, line, pad and mode; KIND is gpio or a bus
bone_pin() {
	awk -v board="$board" -v pin="$1" -v kind="$2" '
	$1 == board && $2 == pin && index($3, kind) == 1 { print $3, $4, $5, $6 }' \
		"$overlays/beaglebone/pins"
}

# fill NAME VALUE: a sed command that puts it in, or drops the lines that need it
fill() {
	if [ -n "$2" ]; then echo "s|@$1@|$2|g"; else echo "/@$1@/d"; fi
}

bone_lines() {
	template=display kind=gpio
	[ "$chip" != ge1604n ] || template=chain kind=spi

	pads=
	for pin in $pins; do
		pads=$pads$(bone_pin "$pin" $kind | awk '$3 != "-" { printf " %s 0x00 %s", $3, $4 }')
	done

	{
		fill CHIP "$chip"
		fill LABEL "$label"
		fill ID "$(echo "${pins%% *}" | tr -d _ | tr P p)"
		fill PADS "${pads# }"
		fill CLK "$clk"
		fill DATA "${data:-$pins}"
		fill STB "$stb"
		fill CLK_GPIO "$(bone_pin "$clk" gpio | cut -d ' ' -f 1,2)"
		fill DATA_GPIO "$(bone_pin "$data" gpio | cut -d ' ' -f 1,2)"
		fill STB_GPIO "$(bone_pin "$stb" gpio | cut -d ' ' -f 1,2)"
		fill CLOCK "$clock"
		fill DIGITS "${digits:-16}"
		fill ANODE "$([ "${anode:-0}" = 0 ] || echo 'gnsemic,common-anode;') "
		fill BUS "${bus:-0}"
		fill LENGTH "$length"
		fill ORDER "$order"
		fill LIMIT "$limit"
	} >"$work/fill.sed"
	sed -f "$work/fill.sed" "$overlays/beaglebone/$template.dts.in" >"$work/filled.dts"
	compile '' <"$work/filled.dts"

	# Slots 0 to 3 would override the capes that have an EEPROM.
	for slot in uboot_overlay_addr4 uboot_overlay_addr5 uboot_overlay_addr6 \
		uboot_overlay_addr7 dtb_overlay; do
		[ -z "$(setting $slot <"$1")" ] || continue
		printf '%s\n' enable_uboot_overlays=1 "$slot=/lib/firmware/$overlay.dtbo"
		return 0
	done
	die "$config has no free slot: uboot_overlay_addr4 to 7 and dtb_overlay are in use"
}
