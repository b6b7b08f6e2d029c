// SPDX-License-Identifier: GPL-2.0
/* From two states of a display chip to the frames between them. */

#include <kunit/test.h>
#include <linux/bitops.h>

#include "../drivers/auxdisplay/wire/wire.h"

struct frames_case {
	const char *name;
	struct gnled_state from, to;
	const char *frames;
};

static const struct frames_case frames_cases[] = {
	{ "nothing", { { 1 }, 3 }, { { 1 }, 3 }, "" },
	{ "brightness", { { 1 }, 3 }, { { 1 }, 8 }, "8f;" },
	{ "one digit", { }, { { [3] = 6 } }, "40;c306;" },
	{ "a gap of one", { }, { { 1, 0, 2 } }, "40;c0010002;" },
	{ "both ends", { }, { { [0] = 1, [15] = 2 } }, "40;c001;cf02;" },
	{ "on last", { }, { { 1 }, 1 }, "40;c001;88;" },
	{ "off first", { { }, 1 }, { { 1 }, 0 }, "80;40;c001;" },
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

/* The data mode, each changed byte, and an address or a filler before each run. */
static unsigned int min_bytes(u16 changed)
{
	return changed ? 1 + hweight16(changed) + hweight16(changed & ~(changed << 1)) : 0;
}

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
