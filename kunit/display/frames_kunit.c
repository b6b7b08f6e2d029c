// SPDX-License-Identifier: GPL-2.0
/*
 * Tests which frames change a display chip from one state to another.
 *
 * The expected bytes come from the datasheets. The command 40 makes the address
 * count up. The command c0 plus an address starts a RAM write. The command 80
 * switches the display off, and 88 to 8f switch it on at one of eight levels.
 */

#include <linux/bitops.h>

#include "../../drivers/auxdisplay/wire/wire.h"
#include "../helpers/helpers.h"

static const struct update_case {
	const char *name;
	bool from_unknown;
	struct gnled_state from;
	struct gnled_state to;
	const char *frames;
} update_cases[] = {
	{
		.name = "an unchanged state needs no frame",
		.from = { .ram = { 0x01 }, .brightness = 3 },
		.to = { .ram = { 0x01 }, .brightness = 3 },
		.frames = "",
	}, {
		.name = "the lowest brightness is level 0",
		.to.brightness = 1,
		.frames = "88",
	}, {
		.name = "the highest brightness is level 7",
		.from.brightness = 7,
		.to.brightness = 8,
		.frames = "8f",
	}, {
		.name = "one changed grid is written alone",
		.to.ram = { [3] = 0x06 },
		.frames = "40; c3 06",
	}, {
		.name = "a frame continues across one unchanged grid",
		.to.ram = { [0] = 0x01, [2] = 0x02 },
		.frames = "40; c0 01 00 02",
	}, {
		.name = "two unchanged grids separate two frames",
		.to.ram = { [12] = 0x01, [15] = 0x02 },
		.frames = "40; cc 01; cf 02",
	}, {
		.name = "the display is switched on after the RAM is written",
		.to = { .ram = { 0x01 }, .brightness = 1 },
		.frames = "40; c0 01; 88",
	}, {
		.name = "the display is switched off before the RAM is written",
		.from.brightness = 1,
		.to.ram = { 0x01 },
		.frames = "80; 40; c0 01",
	}, {
		.name = "an unknown state needs the control command and all 16 grids",
		.from_unknown = true,
		.frames = "80; 40; c0 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00",
	},
};

KUNIT_ARRAY_PARAM_DESC(update, update_cases, name);

static void plan_frames_gives_the_datasheet_commands(struct kunit *test)
{
	const struct update_case *c = test->param_value;
	struct gnled_frame frames[GNLED_FRAMES_MAX];
	char *planned = gnled_test_string(test);
	unsigned int i, count;

	count = gnled_plan_frames(c->from_unknown ? NULL : &c->from, &c->to, frames);
	for (i = 0; i < count; i++)
		gnled_test_append(planned, "; ", "%*ph", frames[i].len, frames[i].bytes);

	KUNIT_EXPECT_STREQ(test, planned, c->frames);
}

/*
 * Returns the minimum number of bytes that switch the display on and update the
 * grids in the mask @changed. Each changed grid needs one byte. Each run of
 * changed grids needs one more byte before it, which is either an address
 * command or the unchanged byte that joins it to the previous run.
 */
static unsigned int fewest_bytes(u16 changed)
{
	const unsigned int data_mode_and_control = 2;

	return data_mode_and_control + hweight16(changed) + hweight16(changed & ~(changed << 1));
}

static void every_change_takes_the_fewest_bytes(struct kunit *test)
{
	struct gnled_state chip, to = { .brightness = 1 };
	struct gnled_frame frames[GNLED_FRAMES_MAX];
	unsigned int changed, i, count, bytes;

	for (changed = 1; changed <= U16_MAX; changed++) {
		for (i = 0; i < GNLED_GRIDS; i++)
			to.ram[i] = changed & BIT(i) ? i + 1 : 0;

		memset(&chip, 0, sizeof(chip));
		count = gnled_plan_frames(&chip, &to, frames);
		KUNIT_ASSERT_LE(test, count, GNLED_FRAMES_MAX);

		for (i = 0, bytes = 0; i < count; bytes += frames[i++].len) {
			if (frames[i].bytes[0] >= 0xc0)
				memcpy(&chip.ram[frames[i].bytes[0] - 0xc0], &frames[i].bytes[1],
				       frames[i].len - 1);
		}

		KUNIT_ASSERT_EQ_MSG(test, memcmp(chip.ram, to.ram, sizeof(to.ram)), 0,
				    "changed grids %04x", changed);
		KUNIT_ASSERT_EQ_MSG(test, bytes, fewest_bytes(changed),
				    "changed grids %04x", changed);
	}
}

static struct kunit_case frames_test_cases[] = {
	KUNIT_CASE_PARAM(plan_frames_gives_the_datasheet_commands, update_gen_params),
	KUNIT_CASE(every_change_takes_the_fewest_bytes),
	{ }
};

static struct kunit_suite frames_test_suite = {
	.name = "gnled_display_frames",
	.test_cases = frames_test_cases,
};

kunit_test_suite(frames_test_suite);
