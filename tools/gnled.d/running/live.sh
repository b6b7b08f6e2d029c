# SPDX-License-Identifier: GPL-2.0
# Adds and removes a display while a Raspberry Pi runs, with its dtoverlay command.
# A chain always waits for a reboot: its core clock must be held from the start.

can_go_live() {
	case $board in pi?) ;; *) return 1 ;; esac
	[ -z "$root" ] && has_tree && command -v dtoverlay >/dev/null
}

# "INDEX LABEL" for each overlay that dtoverlay has applied; LABEL is - if it is not ours.
live_overlays() {
	dtoverlay -l 2>/dev/null | awk '/^[0-9]+:/ {
		label = "-"
		if ($2 ~ /^(.*gn1640|.*gn6932|.*gnled-.*)$/ && match($0, / label=[^ ]*/))
			label = substr($0, RSTART + 7, RLENGTH - 7)
		print $1 + 0, label
	}'
}

# unload LABEL: fails unless the device is then out of the running tree. dtoverlay
# takes every later overlay out for a moment too, so this is for the last alone.
unload() (
	can_go_live || return 1
	last=$(live_overlays | tail -n 1)
	if [ "${last#* }" = "$1" ]; then
		dtoverlay -r "${last% *}" >/dev/null || return 1
	fi
	! is_running "$1"
)

# Unloads, from the last on, the devices that the boot file no longer has.
unload_removed() (
	can_go_live || return 0
	for label in $(live_overlays | sort -rn | cut -d ' ' -f 2); do
		block_labels "$backup" | grep -qxF -- "$label" || return 0
		! block_labels "$config" | grep -qxF -- "$label" || return 0
		unload "$label" || return 0
	done
)

# load DEVICE OVERLAY: fails unless the display is then there
load() (
	device=$1 label=$(get "$1" label) chip=$(get "$1" chip)
	path=$(overlay_paths "$2" | head -n 1)

	! is_chain "$device" && can_go_live || return 1
	taken=$(pin_users "$device" "$label") && [ -z "$taken" ] || return 1
	modprobe -q "$chip" && unload "$label" || return 1

	# shellcheck disable=SC2046 # a word a parameter
	dtoverlay "$path" $(overlay_parameters "$device") >/dev/null || return 1
	for _ in 1 2 3; do
		if [ -e "$leds/$label" ]; then
			udevadm settle --timeout=5 2>/dev/null || : # for the group's rights
			return 0
		fi
		sleep 1
	done
	echo "The overlay is loaded, but the display has not appeared; 'gnled doctor' says why."
	return 1
)
