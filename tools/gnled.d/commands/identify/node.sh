# SPDX-License-Identifier: GPL-2.0
# Reads the target's node in the running device tree, and prints the node of a display.

# cells_of FILE
# Prints the 32-bit cells of a property on one line, or nothing if the property does not exist.
cells_of() {
	[ ! -r "$1" ] || od -An -v -tu1 "$1" | awk '{
		for (n = 1; n <= NF; n++) {
			cell = 256 * cell + $n
			if (++bytes % 4 == 0) {
				printf "%s%.0f", (bytes > 4 ? " " : ""), cell
				cell = 0
			}
		}
	}'
}

# gpio_chip_label PHANDLE
# Prints the label by which a board file refers to a GPIO controller. The usual labels are
# tried first, because a tree has hundreds of others.
gpio_chip_label() (
	for symbol in "$tree"/__symbols__/gpio "$tree"/__symbols__/gpio[0-9] "$tree"/__symbols__/*; do
		if [ "$(cells_of "$tree$(strings_of "$symbol")/phandle")" = "$1" ]; then
			echo "${symbol##*/}"
			return
		fi
	done
	echo gpio
)

# in_chip_order
# Reads one line for each chip, and prints the lines in the order of $chip_order. A single line
# belongs to a pin that all chips share.
in_chip_order() {
	awk -v order="$chip_order" '
	{ lines[NR] = $0 }
	END {
		is_reordered = split(order, chips, " ") == NR
		for (n = 1; n <= NR; n++)
			print lines[is_reordered ? chips[n] : n]
	}'
}

# gpio_property NAME
# Prints a list of GPIOs as device-tree source, if the node has it. Each GPIO has three cells:
# a controller, a line and flags.
gpio_property() (
	cells=$(cells_of "$target/device/of_node/$1")
	[ -n "$cells" ] || return 0
	printf '\t%s = %s;\n' "$1" "$(echo "$cells" | xargs -n 3 | while read -r controller line flags; do
		echo "<&$(gpio_chip_label "$controller") $line $flags>"
	done | in_chip_order | join_lines)"
)

print_display_node() {
	printf 'display {\n\tcompatible = "gnsemic,%s";\n' "$(driver_of "$target/device")"
	gpio_property clk-gpios
	gpio_property data-gpios
	gpio_property stb-gpios
	printf '\tlabel = "%s";\n' "$target_label"
	cat "$work/children"
	echo '};'
}
