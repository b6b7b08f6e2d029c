// SPDX-License-Identifier: GPL-2.0
/*
 * KUnit tests for the frame planner, which lists the frames that change a
 * display chip from one state to another.
 */

#include <kunit/test.h>
#include <linux/bitops.h>

#include "../drivers/auxdisplay/wire/wire.h"

struct frames_case {
	const char *name;
	struct gnled_state from, to;
	const char *frames;
};

/* The expected frames are written in hex, with a semicolon after each frame. */
static const struct frames_case frames_cases[] = {
	{ "no change", { { 1 }, 3 }, { { 1 }, 3 }, "" },
	{ "brightness", { { 1 }, 3 }, { { 1 }, 8 }, "8f;" },
	{ "one digit", { }, { { [3] = 6 } }, "40;c306;" },
	{ "one unchanged grid between", { }, { { 1, 0, 2 } }, "40;c0010002;" },
	{ "both ends", { }, { { [0] = 1, [15] = 2 } }, "40;c001;cf02;" },
	{ "switch on after the RAM", { }, { { 1 }, 1 }, "40;c001;88;" },
	{ "switch off before the RAM", { { }, 1 }, { { 1 }, 0 }, "80;40;c001;" },
};

KUNIT_ARRAY_PARAM_DESC(frames, frames_cases, name);

static void test_frames(struct kunit *test)
{
	const struct frames_case *c = test->param_value;
	struct gnled_frame frames[GNLED_FRAMES_MAX];
	unsigned int i, count = gnled_plan_frames(&c->from, &c->to, frames);
	char text[64] = "";
	int len = 0;

	for (i = 0; i < count; i++)
		len += scnprintf(text + len, sizeof(text) - len, "%*phN;", frames[i].len,
				 frames[i].bytes);

	KUNIT_EXPECT_STREQ(test, text, c->frames);
}

/*
 * Returns the minimum number of bytes that update the grids in the mask
 * @changed. The update needs the data mode command and each changed byte. Each
 * run of changed grids also needs one byte before it, which is either an
 * address command or the unchanged byte that joins it to the previous run.
 */
static unsigned int min_bytes(u16 changed)
{
	return changed ? 1 + hweight16(changed) + hweight16(changed & ~(changed << 1)) : 0;
}

/*
 * For every combination of changed grids, the frames must produce the right
 * display RAM with the minimum number of bytes.
 */
static void test_every_change(struct kunit *test)
{
	struct gnled_frame frames[GNLED_FRAMES_MAX];
	unsigned int changed, i, count, bytes;
	const struct gnled_state from = { };
	struct gnled_state to = { { }, 1 };
	u8 ram[GNLED_GRIDS];

	for (changed = 0; changed <= U16_MAX; changed++) {
		for (i = 0; i < GNLED_GRIDS; i++)
			to.ram[i] = changed & BIT(i) ? i + 1 : 0;

		count = gnled_plan_frames(&from, &to, frames);
		KUNIT_ASSERT_LE(test, count, GNLED_FRAMES_MAX);

		/*
		 * Replay the RAM writes. The first frame is the data mode
		 * command. The last frame is the control command, which is not
		 * counted.
		 */
		memset(ram, 0, sizeof(ram));
		for (i = 0, bytes = 0; i < count - 1; bytes += frames[i++].len) {
			if (i)
				memcpy(&ram[frames[i].bytes[0] - 0xc0], &frames[i].bytes[1],
				       frames[i].len - 1);
		}
		KUNIT_ASSERT_EQ_MSG(test, memcmp(ram, to.ram, sizeof(ram)), 0, "%04x", changed);
		KUNIT_ASSERT_EQ_MSG(test, bytes, min_bytes(changed), "%04x", changed);
	}
}

static struct kunit_case frames_test_cases[] = {
	KUNIT_CASE_PARAM(test_frames, frames_gen_params),
	KUNIT_CASE(test_every_change),
	{ }
};

static struct kunit_suite frames_suite = {
	.name = "gnled-frames",
	.test_cases = frames_test_cases,
};

kunit_test_suite(frames_suite);
