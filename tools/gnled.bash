# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Completes gnled's commands, options, labels and settings in bash. The package
# bash-completion loads this file, and provides _init_completion and _filedir.
#
# The functions below use the variables cur, prev, words and cword, which _init_completion
# sets. They describe the word at the cursor, the word before it, all words, and the index of
# the word at the cursor.

# _gnled_offer CANDIDATE...
# Adds the candidates that start with the word at the cursor. compgen -W is avoided, because
# it would expand a "$" in a label.
_gnled_offer() {
	local candidate
	for candidate; do
		[[ $candidate != "$cur"* ]] || COMPREPLY+=("$candidate")
	done
}

# Offers the labels of the running devices. Only a device's main LED has refresh_ms.
_gnled_running_labels() {
	local file
	for file in "$root"/sys/class/leds/*/refresh_ms; do
		[[ -e $file ]] || continue
		file=${file%/*}
		_gnled_offer "${file##*/}"
	done
}

# Offers the labels in the boot file, which include devices that are waiting for a reboot.
_gnled_configured_labels() {
	local labels
	mapfile -t labels < <(command sed -n 's/^[ \t]*# gnled begin \([^ ]*\) (pins .*/\1/p' \
		"$root"/{,boot/,boot/firmware/}{config.txt,uEnv.txt,extlinux/extlinux.conf} 2>/dev/null)
	_gnled_offer "${labels[@]}"
}

# Offers the installed board files, which are found relative to the gnled command.
_gnled_boards() {
	local prefix file
	prefix=$(readlink -f "$(type -P "${words[0]}")") || return 0
	for file in "${prefix%/*/*}"/{share/gnled,examples}/boards/*.dts; do
		[[ ! -e $file ]] || _gnled_offer "$(basename "$file" .dts)"
	done
}

# Offers the values of the NAME=VALUE setting at the cursor. Bash replaces only the text
# after the equals sign.
_gnled_values() {
	local name=${cur%%=*}
	cur=${cur#*=}
	case $name in
	anode | invert | reversed | zigzag) _gnled_offer 0 1 ;;
	rotation) _gnled_offer 0 90 180 270 ;;
	runs) _gnled_offer rows columns ;;
	corner) _gnled_offer {top,bottom}-{left,right} ;;
	wiring)
		_filedir
		_gnled_boards
		;;
	esac
}

# _gnled_settings ACTION
# Offers the settings that this action of gnled setup accepts.
_gnled_settings() {
	local display=({clk,data,digits,anode,matrix,lines,rotation,clock}'=')
	local chain=({length,limit,order,bus,skip,reversed,serpentine,grid,runs,zigzag,corner,zones}'=')

	if [[ $cur == *=* ]]; then
		_gnled_values
		return
	fi

	case $1 in
	gn1640 | gm1640 | tm1640 | aip1640) _gnled_offer "${display[@]}" ;;
	gn6932 | ta6932) _gnled_offer "${display[@]}" stb= ;;
	ge1604n) _gnled_offer "${chain[@]}" ;;
	change) _gnled_offer "${display[@]}" stb= "${chain[@]}" ;;
	*) return ;;
	esac
	_gnled_offer label= wiring= invert=
	compopt -o nospace
}

# _gnled_options COMMAND [ACTION]
_gnled_options() {
	_gnled_offer --help
	case ${1:-}:${2:-} in
	:) _gnled_offer --version --dry-run --force --root --board ;;
	setup:remove) _gnled_offer --dry-run --root --board --all ;;
	setup:*) _gnled_offer --dry-run --force --root --board ;;
	save:*) _gnled_offer --dry-run --contents ;;
	esac
}

# _gnled_arguments ARGUMENT...
# Offers what may follow these arguments, which do not include the options.
_gnled_arguments() {
	case $#:${1:-}:${2:-} in
	0:* | 1:help:) _gnled_offer setup test identify doctor list font save restore help ;;
	1:setup:) _gnled_offer gn1640 gn6932 ge1604n change remove undo ;;
	2:setup:change | 2:setup:remove) _gnled_configured_labels ;;
	*:setup:*) _gnled_settings "$2" ;;
	1:font:)
		_filedir
		_gnled_offer legible kernel
		;;
	2:font:* | 1:test: | 1:identify: | 1:list: | 1:save: | 1:restore:) _gnled_running_labels ;;
	esac
}

_gnled() {
	local cur prev words cword root='' arguments=() n
	_init_completion -n =: || return

	for ((n = 1; n < cword; n++)); do
		case ${words[n]} in
		--root) root=${words[++n]} ;;
		--root=*) root=${words[n]#*=} ;;
		--board) ((++n)) ;;
		-*) ;;
		*) arguments+=("${words[n]}") ;;
		esac
	done

	case $prev:$cur in
	--root:*) _filedir -d ;;
	--board:*) _gnled_offer pi{0..5} beaglebone pocketbeagle ;;
	*:-*) _gnled_options "${arguments[@]}" ;;
	*) _gnled_arguments "${arguments[@]}" ;;
	esac
}

complete -F _gnled gnled
