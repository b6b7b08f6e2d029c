# SPDX-License-Identifier: GPL-2.0
# The steps of gnled test for a chain.

# every_nth_pixel FIRST N COLOUR
# Prints an item for the pixels attribute for each such pixel.
every_nth_pixel() {
	awk -v first="$1" -v step="$2" -v colour="$3" -v count="$target_pixels" \
		'BEGIN { for (pixel = first; pixel < count; pixel += step) print pixel "=" colour }'
}

# show_colour NAME
show_colour() {
	set_spacing "$target_pixels"
	if [ "$spacing" = 1 ]; then
		light_pixels "0-$((target_pixels - 1))=$1"
		describe_step "Every pixel is $1."
	else
		light_pixels "$(every_nth_pixel 0 "$spacing" "$1")"
		describe_step "One pixel in $spacing is $1. The current limit is too low to light them all."
	fi
	sleep 2
}

show_ruler() {
	last_pixel=$((target_pixels - 1))
	set_spacing $((target_pixels / 10 + 2))
	interval=$((10 * spacing))
	light_pixels "$(every_nth_pixel $interval $interval blue) $last_pixel=red 0=green"

	ruler='Pixel 0 is green.'
	[ $last_pixel = 0 ] || ruler="$ruler The last pixel, number $last_pixel, is red."
	[ $last_pixel -le $interval ] || ruler="$ruler Every ${interval}th pixel between them is blue."
	describe_step "$ruler"
	sleep 5
}

test_chain() {
	echo "Watch the chain $target_label, which is limited to $target_limit_ma mA. You should see this:"
	for colour in red green blue white; do
		show_colour $colour
	done
	show_ruler
}

print_chain_test_advice() {
	cat <<-EOF
		If the colours came in another order, or the last pixel was missing, run:
		    gnled identify $target_label
		If the chain continues past the red pixel, give its length:
		    sudo gnled setup change $target_label length=PIXELS
		If the colours flickered, run 'sudo gnled doctor'.
	EOF
}
