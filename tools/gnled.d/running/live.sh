# SPDX-License-Identifier: GPL-2.0
# Adds and removes a display without a reboot, using the Raspberry Pi's dtoverlay command. A
# chain always needs a reboot, because the firmware reads the core clock's settings only at
# boot.

can_go_live() {
	case $board in pi?) ;; *) return 1 ;; esac
	[ -z "$root" ] && has_tree && command -v dtoverlay >/dev/null
}

# Prints "INDEX LABEL" for each overlay that dtoverlay has applied.
# LABEL is "-" for an overlay that is not ours.
live_overlays() {
	dtoverlay -l 2>/dev/null | awk '/^[0-9]+:/ {
		label = "-"
		if ($2 ~ /^(.*gn1640|.*gn6932|.*gnled-.*)$/ && match($0, / label=[^ ]*/))
			label = substr($0, RSTART + 7, RLENGTH - 7)
		print $1 + 0, label
	}'
}

# unload LABEL
# Succeeds if the device is not in the running tree afterwards. It removes only the most
# recent overlay, because dtoverlay would briefly remove all later overlays too.
unload() (
	can_go_live || return 1
	last=$(live_overlays | tail -n 1)
	if [ "${last#* }" = "$1" ]; then
		dtoverlay -r "${last% *}" >/dev/null || return 1
	fi
	! has_line "$(running_labels)" "$1"
)

# Unloads the devices that the last change removed from the boot file, most recent first.
unload_removed() (
	can_go_live || return 0
	for label in $(live_overlays | sort -rn | cut -d ' ' -f 2); do
		labels_in "$backup" | grep -qxF -- "$label" || return 0
		! labels_in "$config" | grep -qxF -- "$label" || return 0
		unload "$label" || return 0
	done
)

# Loads the new device's overlay now, and succeeds if the display appears.
load() (
	! is_chain && can_go_live || return 1
	taken=$(pin_users "$dev_label $old_label") && [ -z "$taken" ] || return 1
	modprobe -q "$dev_chip" && unload "$old_label" || return 1
	[ "$old_label" = "$dev_label" ] || unload "$dev_label" || return 1

	paths=$(overlay_paths "$dev_overlay")
	# shellcheck disable=SC2046 # Each parameter must become one argument.
	dtoverlay "${paths%%"$newline"*}" $(overlay_parameters) >/dev/null || return 1
	for _ in 1 2 3; do
		if [ -e "$leds/$dev_label" ]; then
			# The udev rule still has to give the group gnled access to the files.
			udevadm settle --timeout=5 2>/dev/null || :
			return 0
		fi
		sleep 1
	done
	echo "The overlay is loaded, but the display has not appeared; run 'gnled doctor' to find the cause."
	return 1
)
