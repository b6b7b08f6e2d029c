# SPDX-License-Identifier: GPL-2.0
# Builds the "gnled setup change" command that applies the result of gnled identify.

# $current_settings has a line NAME=VALUE for each setting in the boot file. It is empty if the
# settings are unknown, for example because the user may not read that file.
current_settings='' change_arguments=''

read_current_settings() {
	[ -n "$config" ] && [ -r "$config" ] || return 0
	read_boot_file
	current_settings=$(device_settings "$target_label") || :
	has_block "$target_label" ||
		explain "gnled setup did not add $target_label, so make this change in your own device tree."
}

# current_setting NAME
# Prints the setting's value, if it is known.
current_setting() {
	printf '%s\n' "$current_settings" | sed -n "s/^$1=//p"
}

# shell_quoted TEXT
shell_quoted() {
	case $1 in
	*[!A-Za-z0-9_./,:=+@-]*) printf "'%s'" "$(printf '%s\n' "$1" | sed "s/'/'\\\\''/g")" ;;
	*) printf %s "$1" ;;
	esac
}

# add_change NAME VALUE
add_change() {
	change_arguments="$change_arguments $1=$(shell_quoted "$2")"
}

# remove_settings NAME...
# Removes each NAME that is set. If the current settings are unknown, it removes every NAME.
remove_settings() {
	for setting_name; do
		if [ -z "$current_settings" ] || [ -n "$(current_setting "$setting_name")" ]; then
			add_change "$setting_name" ''
		fi
	done
}

# remove_unfit_settings NAME...
# Works like remove_settings, for settings that the user may want to give again with new values.
remove_unfit_settings() {
	for setting_name; do
		setting_value=$(current_setting "$setting_name")
		[ -z "$setting_value" ] ||
			explain "The setting $setting_name=$setting_value no longer fits, so the command removes it."
	done
	remove_settings "$@"
}

print_change_command() {
	explain 'To apply this result, run:'
	printf 'sudo gnled setup change %s%s\n' "$(shell_quoted "$target_label")" "$change_arguments"
}
