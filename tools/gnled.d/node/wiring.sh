# SPDX-License-Identifier: GPL-2.0
# Reads the board file of wiring=, with cpp and dtc.

# as_utf8 FILE: its text as dtc wants it, whichever editor saved it
as_utf8() {
	case $(od -An -N4 -tx1 "$1" | tr -d ' ') in
	fffe0000 | 0000feff) iconv -f UTF-32 -t UTF-8 "$1" ;;
	fffe* | feff*) iconv -f UTF-16 -t UTF-8 "$1" ;;
	??00??00) iconv -f UTF-16LE -t UTF-8 "$1" ;;
	00??00??) iconv -f UTF-16BE -t UTF-8 "$1" ;;
	efbbbf*) tail -c +4 "$1" ;;
	*) cat "$1" ;;
	esac || die "cannot read $1 as text; save it as UTF-8"
}

# The folder with dt-bindings: a kernel's, or else ours with the usual names.
include_directory() (
	for directory in "$root/lib/modules/$(uname -r)"/*/include "$root"/lib/modules/*/*/include; do
		if [ -e "$directory/dt-bindings/leds/common.h" ]; then
			echo "$directory"
			return
		fi
	done
	echo "$lib/node/include"
)

# read_board_file FILE: the tree in it, as dtc prints it
read_board_file() (
	directory=$(dirname "$1") include=$(include_directory)
	command -v cpp >/dev/null || die "wiring= needs the package cpp"

	{
		printf '#line 1 "%s"\n' "$(basename "$1" | tr -d '"\134')"
		as_utf8 "$1"
	} >"$work/board.txt"
	cpp -w -nostdinc -undef -D__DTS__ -x assembler-with-cpp -I "$directory" -I "$include" \
		-imacros "$include/dt-bindings/gpio/gpio.h" \
		-imacros "$include/dt-bindings/leds/common.h" \
		"$work/board.txt" >"$work/board.cpp" || die "cannot read $1"
	awk -f "$lib/node/bare-nodes.awk" "$work/board.cpp" >"$work/board.dts"

	if ! dtc -q -i "$directory" -I dts -O dtb -o "$work/board.dtb" "$work/board.dts"; then
		[ "$include" != "$lib/node/include" ] || ! grep -q -e LED_ -e GPIO_ "$work/board.dts" ||
			die "cannot compile $1: it uses names that only the kernel's headers have"
		die "cannot compile $1 as device-tree source"
	fi
	dtc -q -I dtb -O dts "$work/board.dtb"
)

# known_properties CHIP: the vendor properties in its binding
known_properties() {
	sed -n -E 's/^ *((gnsemic|greeled),[a-z0-9-]+):$/\1/p' \
		"$(grep -l -E "(const:|-) [a-z]+,$1\$" "$share"/dt-bindings/*/*.yaml)" | sort -u | xargs
}

# wanted_properties DEVICE: those that its board file may give, unless a setting does
wanted_properties() {
	[ -n "$(get "$1" grid)" ] || echo greeled,pixel-map
	[ -n "$(get "$1" invert)" ] || echo greeled,inverted
}

# add_wiring DEVICE OUTPUT: adds those properties and the child nodes of the device
# in its board file to OUTPUT, and says what it leaves out
add_wiring() (
	file=$(get "$1" wiring) chip=$(get "$1" chip)

	read_board_file "$file" >"$work/board.tree"
	export NOTES_FILE="$work/left-out" ERROR_FILE="$work/why"
	awk -v chip="$chip" -v label="$(get "$1" label)" \
		-v known="$(known_properties "$chip")" -v rotation="$(get "$1" rotation)" \
		-v wanted="$(wanted_properties "$1" | xargs)" \
		-f "$lib/helpers/tree.awk" -f "$lib/helpers/fixups.awk" -f "$lib/node/wiring.awk" "$work/board.tree" >>"$2" ||
		die "$file $(cat "$work/why")"

	[ ! -s "$work/left-out" ] ||
		echo "wiring= gives only digits, matrices, icons, zones, and a chain's map and inverter." \
			"Left out of ${file##*/}: $(join_lines <"$work/left-out")."

	# Only a rehearsal could show that the label exists.
	has_tree || ! grep -q '<.* &' "$2" ||
		die "$file refers to a node by its label; run this on the board, where that can be checked"
)
