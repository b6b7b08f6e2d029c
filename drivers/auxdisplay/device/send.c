// SPDX-License-Identifier: GPL-2.0
/* Brings each chip of a display to the state that it should have. */

#include <linux/string.h>

#include "picture.h"
#include "send.h"

/* @from is NULL if what the chip holds is unknown. */
static int gnled_send_chip(struct gnled_display *display, unsigned int chip,
			   const struct gnled_state *from, const struct gnled_state *to)
{
	struct gnled_frame frames[GNLED_FRAMES_MAX];
	unsigned int i, count;
	int ret;

	count = gnled_plan_frames(from, to, frames);
	for (i = 0; i < count; i++) {
		ret = gnled_bus_write(&display->bus, chip, frames[i].bytes, frames[i].len);
		if (ret)
			return ret;
	}

	display->sent[chip] = *to;
	return 0;
}

static int gnled_send(struct gnled_output *out, bool all)
{
	struct gnled_display *display = container_of(out, struct gnled_display, out);
	struct gnled_state state = { .brightness = READ_ONCE(display->main.level) };
	u8 ram[GNLED_GRIDS_MAX];
	unsigned int chip;
	int ret;

	gnled_picture_compose(display, ram);

	for (chip = 0; chip < display->bus.chips; chip++) {
		memcpy(state.ram, &ram[chip * GNLED_GRIDS], GNLED_GRIDS);
		ret = gnled_send_chip(display, chip, all ? NULL : &display->sent[chip], &state);
		if (ret)
			return ret;
	}

	return 0;
}

/* Each chip is taken to be lit: after a bus error it may be. */
static int gnled_send_all_off(struct gnled_display *display)
{
	struct gnled_state lit, dark;
	unsigned int chip;
	int ret;

	for (chip = 0; chip < display->bus.chips; chip++) {
		lit = display->sent[chip];
		lit.brightness = GNLED_LEVELS;
		dark = lit;
		dark.brightness = 0;

		ret = gnled_send_chip(display, chip, &lit, &dark);
		if (ret)
			return ret;
	}

	return 0;
}

static int gnled_darken(struct gnled_output *out)
{
	return gnled_send_all_off(container_of(out, struct gnled_display, out));
}

static int gnled_ground(struct gnled_output *out)
{
	return gnled_bus_ground(&container_of(out, struct gnled_display, out)->bus);
}

const struct gnled_output_ops gnled_send_ops = {
	.send = gnled_send,
	.darken = gnled_darken,
	.ground = gnled_ground,
};
