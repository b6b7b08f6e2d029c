# SPDX-License-Identifier: GPL-2.0
# Reads the board file that wiring= names, using cpp and dtc. A board file is a device-tree
# fragment that describes a panel's wiring or a chain's zones. The awk programs that this
# file runs are in the directory wiring.

# as_utf8 FILE
# Prints the file as UTF-8 without a byte-order mark, which is the only form that dtc reads.
as_utf8() {
	case $(magic_of "$1") in
	fffe0000 | 0000feff) iconv -f UTF-32 -t UTF-8 "$1" ;;
	fffe* | feff*) iconv -f UTF-16 -t UTF-8 "$1" ;;
	??00??00) iconv -f UTF-16LE -t UTF-8 "$1" ;;
	00??00??) iconv -f UTF-16BE -t UTF-8 "$1" ;;
	efbbbf*) tail -c +4 "$1" ;;
	*) cat "$1" ;;
	esac || die "cannot read $1 as text; save it as UTF-8"
}

# Sets $include to a directory that contains dt-bindings. A kernel's headers are preferred,
# because the tool's own copy defines only the most common names.
find_include_directory() {
	for include in "$root/lib/modules/$(uname -r)"/*/include "$root"/lib/modules/*/*/include; do
		[ ! -e "$include/dt-bindings/leds/common.h" ] || return 0
	done
	include=$lib/node/include
}

# read_board_file FILE
# Compiles the file, and prints it as a copy in the format of board-copy.sh.
read_board_file() (
	case $1 in */*) directory=${1%/*}/ ;; *) directory=. ;; esac
	name=${1##*/}
	case $name in *[\"\\]*) name=$(printf '%s\n' "$name" | tr -d '"\134') ;; esac
	find_include_directory
	command -v cpp >/dev/null || die "wiring= needs the package cpp"

	{
		printf '#line 1 "%s"\n' "$name"
		as_utf8 "$1"
	} >"$work/board.txt"
	cpp -w -nostdinc -undef -D__DTS__ -x assembler-with-cpp -I "$directory" -I "$include" \
		-imacros "$include/dt-bindings/gpio/gpio.h" \
		-imacros "$include/dt-bindings/leds/common.h" \
		"$work/board.txt" >"$work/board.cpp" || die "cannot read $1"
	awk -f "$lib/node/wiring/bare-nodes.awk" "$work/board.cpp" >"$work/board.dts"

	if ! dtc -q -i "$directory" -I dts -O dtb -o "$work/board.dtb" "$work/board.dts"; then
		[ "$include" != "$lib/node/include" ] || ! grep -q -e LED_ -e GPIO_ "$work/board.dts" ||
			die "cannot compile $1: it uses names that only the kernel's headers define"
		die "cannot compile $1 as device-tree source"
	fi
	board_copy_header "$dev_label" "$name"
	dtc -q -I dtb -O dts "$work/board.dtb"
)

# Prints the vendor properties that the chip's binding defines, on one line.
known_properties() {
	sed -n -E 's/^ *((gnsemic|greeled),[a-z0-9-]+):$/\1/p' \
		"$(grep -l -E "(const:|-) [a-z]+,$dev_chip\$" "$share"/dt-bindings/*/*.yaml)" | sort -u | xargs
}

# print_contents TREE AWK-OPTION...
# Prints the properties and child nodes that wiring.awk takes from TREE and from the
# settings. Call it in a subshell.
print_contents() {
	input=$1
	shift
	export BOARD_FILE="$dev_board_name" NOTES_FILE="$work/left-out" ERROR_FILE="$work/why"
	awk "$@" -v chip="$dev_chip" -v chips="$dev_chips" \
		-v matrix="$dev_matrix" -v lines="$dev_lines" -v digits="$dev_digits" -v anode="$dev_anode" \
		-f "$lib/device-tree/tree.awk" -f "$lib/device-tree/fixups.awk" -f "$lib/device-tree/edit.awk" \
		-f "$lib/node/wiring/lines.awk" -f "$lib/node/wiring/wiring.awk" "$input" && return

	why=$(cat "$work/why")
	case $why in
	*'combined with matrix=') die_conflict "$why" wiring matrix ;;
	*lines=* | 'the line '*) die_conflict "$why" lines ;;
	*) die "$why" ;;
	esac
}

# add_lines OUTPUT
# Appends the nodes for matrix= and lines= to OUTPUT, for a display without a board file.
add_lines() (
	print_contents /dev/null -v rotation="${dev_rotation#0}" >>"$1"
)

# add_wiring OUTPUT
# Appends the device's child nodes from the board file to OUTPUT, and tells the user what
# it leaves out. It also copies a pixel map and the inverted flag, unless a setting
# overrides them.
add_wiring() (
	wanted=''
	[ -n "$dev_grid" ] || wanted=greeled,pixel-map
	[ -n "$dev_invert" ] || wanted="$wanted greeled,inverted"

	if is_board_copy "$dev_wiring"; then
		cat "$dev_wiring" >"$work/board.tree"
	else
		read_board_file "$dev_wiring" >"$work/board.tree"
		copy_label=$dev_label
	fi
	true >"$work/left-out"
	output=$1
	set -- "$work/board.tree" -v known="$(known_properties)" -v wanted="$wanted" \
		-v rotation="$dev_rotation" -v label="$copy_label"

	# Dividing a node into lines could hide a mistake in the board file, so the whole node
	# is checked first.
	if [ -n "$dev_lines" ]; then
		print_contents "$@" -v undivided=1 >"$work/undivided.dts"
		check_contents "$work/undivided.dts"
	fi
	print_contents "$@" >>"$output"

	[ ! -s "$work/left-out" ] ||
		echo "wiring= copies only digits, matrices, icons, zones, and a chain's map and inverter." \
			"Left out of ${dev_board_name##*/}: $(join_lines <"$work/left-out")."

	# Without a running tree, nothing can confirm that a label such as &gpio exists.
	has_tree || ! grep -q '<.* &' "$output" ||
		die "$dev_board_name refers to a node by its label; run this on the board, where that can be checked"
)
