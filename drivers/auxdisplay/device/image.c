// SPDX-License-Identifier: GPL-2.0
/* Composes a display's RAM from its lines, its icons and its raw bytes. */

#include <linux/bitmap.h>

#include "device.h"

/* Lets a line or an icon show again where display_ram has covered it. */
void gnled_image_drop_raw(struct gnled_led *led)
{
	struct gnled_display *display = led->display;

	lockdep_assert_held(&display->out.lock);

	bitmap_andnot(display->raw_mask, display->raw_mask, led->area->bits, GNLED_BITS_MAX);
}

/* Takes in the lines and icons that were switched. Each is drawn over raw bytes. */
void gnled_image_apply_levels(struct gnled_display *display)
{
	struct gnled_led *led;

	lockdep_assert_held(&display->out.lock);

	list_for_each_entry(led, &display->leds, list) {
		/* The main LED dims the chips, and hides nothing in their RAM. */
		if (led == &display->main)
			continue;

		if (atomic_xchg(&led->changed, 0))
			gnled_image_drop_raw(led);
		if (led->area->layout)
			led->area->layout->hidden = !READ_ONCE(led->level);
	}
}

/* Fills @ram with a byte for each grid of the display. */
void gnled_image_compose(const struct gnled_display *display, u8 *ram)
{
	DECLARE_BITMAP(image, GNLED_BITS_MAX) = { };
	unsigned int bits = display->board.wiring.bits;
	const struct gnled_led *led;
	unsigned int grid;

	lockdep_assert_held(&display->out.lock);

	list_for_each_entry(led, &display->leds, list) {
		if (!led->area->layout && READ_ONCE(led->level))
			bitmap_or(image, image, led->area->bits, bits);
	}

	gnled_wiring_render(&display->board.wiring, image);
	bitmap_replace(image, image, display->raw, display->raw_mask, bits);

	for (grid = 0; grid < gnled_board_grids(&display->board); grid++)
		ram[grid] = bitmap_get_value8(image, grid * GNLED_SEGMENTS);
}

/* Covers the first @len grids with raw bytes. */
void gnled_image_set_raw(struct gnled_display *display, const u8 *ram, unsigned int len)
{
	unsigned int grid;

	lockdep_assert_held(&display->out.lock);

	/* Switches that came before this write must not undo it. */
	gnled_image_apply_levels(display);

	for (grid = 0; grid < len; grid++)
		bitmap_set_value8(display->raw, ram[grid], grid * GNLED_SEGMENTS);
	bitmap_set(display->raw_mask, 0, len * GNLED_SEGMENTS);
}
