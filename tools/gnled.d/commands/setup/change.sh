# SPDX-License-Identifier: GPL-2.0
# gnled setup change: changes some settings of a device, and keeps all others.
# node/record.sh explains the kept_ variables.

# Prints the setup command for a device whose settings are unknown, as far as its block shows it.
full_setup_command() (
	case $old_pins in
	*' '*' '*) command='CHIP SETTING...' ;;
	*' '*) command="gn1640 clk=${old_pins% *} data=${old_pins#* }" ;;
	*) command='ge1604n length=PIXELS bus=BUS' ;;
	esac

	# The parameters do not show a list of pins, so they may describe only the first chip.
	parameters=''
	while read -r parameter; do
		case $parameter in
		label=*) ;;
		*) ! chip_has_setting any "${parameter%%=*}" || parameters="$parameters $parameter" ;;
		esac
	done <"$work/old-parameters"
	case $parameters in
	*' length='*) command=ge1604n$parameters ;;
	*' stb='*) command=gn6932$parameters ;;
	*' clk='*) command=gn1640$parameters ;;
	esac
	echo "sudo gnled setup $command label=$old_label"
)

refuse_unknown_settings() {
	[ -s "$work/old-pins" ] || die "$config has no device called '$old_label'${block_labels:+; its devices are:$block_labels}"
	[ -n "$old_pins" ] ||
		die "$config has several blocks for $old_label; delete all but one of them"
	die "cannot tell all the settings of $old_label, because $why_unknown. Its pins are $old_pins." \
		"Add all its other settings to this command, and run it: $(full_setup_command)"
}

# Shows what was recovered, because the result need not be the command that the user once typed.
report_recovery() {
	[ -n "$was_recovered" ] || return 0
	echo "An earlier gnled set up $old_label. These settings reproduce its overlay:" \
		"$(print_kept_settings | grep -v -e ^label= -e ^wiring= | xargs)"
	[ -z "$kept_wiring" ] ||
		echo "The rest of that overlay is kept as its board file, which only wiring= replaces or removes."
}

# override_kept_settings SETTING...
# Sets $unnamed_settings to the names of the settings that are kept as they are.
override_kept_settings() {
	named=' '
	for argument; do
		case $argument in
		*=*) chip_has_setting "$kept_chip" "${argument%%=*}" ;;
		*) false ;;
		esac || die "$kept_chip has no setting '$argument'; see gnled --help"
		keep_setting "${argument%%=*}" "${argument#*=}"
		named="$named${argument%%=*} "
	done

	for setting_name in $SETTING_NAMES; do
		case $named in
		*" $setting_name "*) ;;
		*) ! find_kept "$setting_name" || unnamed_settings="$unnamed_settings $setting_name" ;;
		esac
	done
	case $named in *' limit '*) limit_was_typed=1 ;; esac
}

# setup_change LABEL SETTING...
setup_change() {
	case ${1:-=} in *=*) die "setup change needs the label of a device, and then the settings to change" ;; esac
	parse_name label "$1"
	check_tools_and_board
	read_settings "$1" || refuse_unknown_settings
	shift
	report_recovery

	# The saved file is named after the label parameter, which may have been edited by hand.
	saved_label=$kept_label
	override_kept_settings "$@"
	parse_kept_device
	[ "$dev_label" = "$old_label" ] || ! has_block "$dev_label" ||
		die "$config already has a device called $dev_label; choose another label"

	! has_block "$old_label" || accepted_pins=$old_pins
	write_device
}
