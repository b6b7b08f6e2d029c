// SPDX-License-Identifier: GPL-2.0
/*
 * Composes the image of the display RAM from the lines, the icons and the raw
 * bytes that were written to display_ram.
 */

#include <linux/bitmap.h>
#include <linux/string.h>

#include "device.h"

/**
 * devm_gnled_image_init() - allocate the memory for the raw bytes
 * @display: the display, whose board has been read
 *
 * Room for the largest display would make struct gnled_display exceed 2 KiB, and
 * the allocator would then round its size up to 4 KiB.
 *
 * Context: Process context, during probe. May sleep.
 * Return: 0 or -ENOMEM.
 */
int devm_gnled_image_init(struct gnled_display *display)
{
	unsigned int longs = BITS_TO_LONGS(display->board.wiring.bits);
	struct device *dev = display->board.dev;

	display->raw = devm_kcalloc(dev, longs, sizeof(*display->raw), GFP_KERNEL);
	display->raw_mask = devm_kcalloc(dev, longs, sizeof(*display->raw_mask), GFP_KERNEL);

	return display->raw && display->raw_mask ? 0 : -ENOMEM;
}

/**
 * gnled_image_drop_raw() - remove the raw bytes that cover a line or an icon
 * @led: the LED class device of the line or icon
 *
 * Call this whenever the line or icon is drawn, so that it becomes visible
 * again after a write to display_ram.
 *
 * Context: Process context. The caller must hold the output's lock. Does not
 * sleep.
 */
void gnled_image_drop_raw(struct gnled_led *led)
{
	struct gnled_display *display = led->display;

	lockdep_assert_held(&display->out.lock);

	bitmap_andnot(display->raw_mask, display->raw_mask, led->area->bits,
		      display->board.wiring.bits);
}

/**
 * gnled_image_apply_levels() - apply the brightness of each named line and icon
 * @display: the display
 *
 * The brightness callback cannot take the lock, so it only records the new
 * level. This function does the rest. It hides or shows each named line, and
 * removes the raw bytes from every line or icon whose level has been set.
 *
 * Context: Process context. The caller must hold the output's lock. Does not
 * sleep.
 */
void gnled_image_apply_levels(struct gnled_display *display)
{
	struct gnled_led *led;

	lockdep_assert_held(&display->out.lock);

	list_for_each_entry(led, &display->leds, list) {
		/*
		 * The main LED sets the chips' brightness and does not affect
		 * the RAM.
		 */
		if (led == &display->main)
			continue;

		if (atomic_xchg(&led->changed, 0))
			gnled_image_drop_raw(led);
		if (led->area->layout)
			led->area->layout->hidden = !READ_ONCE(led->level);
	}
}

/**
 * gnled_image_compose() - compute the contents of the display RAM
 * @display: the display
 * @blink_off: true to leave out the text that blinks
 * @ram: receives one byte for each grid of the display
 *
 * Call gnled_image_apply_levels() first, so that the image includes the latest
 * brightness changes.
 *
 * Context: Process context. The caller must hold the output's lock. Does not
 * sleep.
 */
void gnled_image_compose(const struct gnled_display *display, bool blink_off, u8 *ram)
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

	gnled_wiring_render(&display->board.wiring, blink_off, image);
	bitmap_replace(image, image, display->raw, display->raw_mask, bits);

	for (grid = 0; grid < gnled_board_grids(&display->board); grid++)
		ram[grid] = bitmap_get_value8(image, grid * GNLED_SEGMENTS);
}

/**
 * gnled_image_blinks() - check whether blinking changes the image
 * @display: the display
 *
 * Blinking text has no effect if it is blank, has scrolled out of view, is on a
 * hidden line, or is covered by raw bytes. Comparing the two images finds all
 * of these cases.
 *
 * Context: Process context. The caller must hold the output's lock. Does not
 * sleep.
 * Return: true if at least one LED blinks.
 */
bool gnled_image_blinks(const struct gnled_display *display)
{
	u8 on[GNLED_GRIDS_MAX], off[GNLED_GRIDS_MAX];

	if (!gnled_display_uses_blink(display))
		return false;

	gnled_image_compose(display, false, on);
	gnled_image_compose(display, true, off);

	return memcmp(on, off, gnled_board_grids(&display->board));
}

/**
 * gnled_image_set_raw() - override the start of the display RAM with raw bytes
 * @display: the display
 * @ram: the bytes, starting with grid 0
 * @len: number of bytes, at most the number of grids
 *
 * Context: Process context. The caller must hold the output's lock. Does not
 * sleep.
 */
void gnled_image_set_raw(struct gnled_display *display, const u8 *ram, unsigned int len)
{
	unsigned int grid;

	lockdep_assert_held(&display->out.lock);

	/*
	 * Apply pending brightness changes now. They happened before this
	 * write, so they must not remove its bytes later.
	 */
	gnled_image_apply_levels(display);

	for (grid = 0; grid < len; grid++)
		bitmap_set_value8(display->raw, ram[grid], grid * GNLED_SEGMENTS);
	bitmap_set(display->raw_mask, 0, len * GNLED_SEGMENTS);
}
