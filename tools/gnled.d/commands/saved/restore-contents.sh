# SPDX-License-Identifier: GPL-2.0
# Restores the stored contents of a device, after its settings.
#
# udev handles the events of a device's LEDs in parallel. The event of a named text line restores
# that line's text, so that the line's font is already set. The event of the main LED restores
# everything else, because a zone must be written after the current limit and before the pixels.
#
# In this file, LED is the directory of a device's main LED in sysfs.

# This is the longest time for which the event of a main LED waits for the other LEDs.
PROBE_WAIT_SECONDS=10

# has_finished_probe LED
# A chain registers its stream device last. A display rejects writes to its "fields" attribute
# until the end of its probe, so an empty write, which changes nothing, serves as the test.
has_finished_probe() {
	if is_chain_led "$1"; then
		set -- "$1"/device/misc/*
		[ -e "$1" ]
	else
		[ ! -e "$1/fields" ] || echo 2>/dev/null >"$1/fields"
	fi
}

# wait_for_probe LED
# The driver registers the main LED first, so its icons and zones may not exist yet.
wait_for_probe() {
	waited=0
	until has_finished_probe "$1" || [ $waited = $PROBE_WAIT_SECONDS ]; do
		sleep 1
		waited=$((waited + 1))
	done
}

# report_contents TEXT
# Reports why contents were not restored, and fails.
report_contents() {
	report "$contents_file: $1"
	return 1
}

# Writes the current item of for_each_content, if it belongs to the event for the LED with $prefix.
write_content() {
	case $saved_name in
	message | bitmap) [ "$saved_part" = "$prefix" ] ;;
	*) [ -z "$prefix" ] ;;
	esac || return 0

	case $saved_name in
	num_pixels) ;;
	message) write_message "$content_led" "$saved_value" ;;
	bitmap) printf '%s\n' "${saved_value#* }" | write_in_one_call "$content_led/bitmap" ;;
	pixels) printf '%s\n' "$saved_value" | write_in_one_call "$content_led/pixels" ;;
	# Writing a brightness of 0 would remove the trigger.
	*) has_line "$triggered" "$content_led/trigger" || write_setting "$content_led" "$saved_name" "$saved_value" ;;
	esac && return

	report_contents "writing the stored $saved_name to ${content_led##*/} failed; see gnled doctor"
}

# while_chain_is_dark LED COMMAND...
# Runs the command while the chain shows nothing. Otherwise a zone would flash before the pixels
# replace its colour, and each write would wait for a frame. Unlike the brightness, the colour
# balance can be set to 0 without removing a trigger.
while_chain_is_dark() (
	chain=$1 dark_balance='0 0 0 0' status=0
	shift
	read -r balance <"$chain/color_balance" || exit

	trap '' HUP INT QUIT TERM
	write_setting "$chain" color_balance "$dark_balance" || :
	"$@" || status=1
	# If the balance was 0 already, it may be the temporary value of another restore.
	[ "$balance" = "$dark_balance" ] || write_setting "$chain" color_balance "$balance" || :
	exit $status
)

# restore_contents LABEL PREFIX LINES
# Restores the contents that belong to the event for the LED with this prefix. LINES is the output
# of read_saved. Only the main LED reports what is skipped, so that each reason is reported once.
restore_contents() (
	main=$leds/$1 prefix=$2 contents_file=$(saved_file "$1")
	report_skipped=report_contents
	[ -z "$prefix" ] || report_skipped=:

	if has_kind "$3" timeout || has_timeout "$main"; then
		$report_skipped "$CONTENTS_HAVE_TIMEOUT"
		exit
	fi
	if ! items=$(read_contents "$contents_file"); then
		$report_skipped "$CONTENTS_ARE_DAMAGED"
		exit
	fi

	if [ -z "$prefix" ]; then
		wait_for_probe "$main"
		triggered=$(triggered_leds "$main")
	fi

	if is_chain_led "$main"; then
		while_chain_is_dark "$main" for_each_content "$main" "$items" write_content $report_skipped
	else
		for_each_content "$main" "$items" write_content $report_skipped
	fi
)
