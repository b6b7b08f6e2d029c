// SPDX-License-Identifier: GPL-2.0
/*
 * Tests which frames a write to the fields attribute sends.
 *
 * The display "kunit-scale" has its main line on grids 0 and 1, where it shows
 * "0.1" (bf 06). The line "total" is on grids 2 and 3, and the icon "stable" is
 * bit 0 of grid 4. The display "kunit-panel" has a matrix with the lines "left"
 * and "right", and its icons are on grid 7.
 */

#include "display.h"

static struct gnled_test_display *probe(struct kunit *test, const char *name)
{
	struct gnled_test_display *display = gnled_test_probe_display(test, name);

	gnled_fake_take_frames(test, display->chip);
	return display;
}

static int write_fields(struct kunit *test, struct gnled_test_display *display, const char *items)
{
	return gnled_test_write(test, display->main, "fields", items);
}

/*
 * Expects @error, and that the write has sent exactly @frames. Another send must
 * then find nothing to do, which proves that no change was held back.
 */
static void expect_write(struct kunit *test, struct gnled_test_display *display, const char *items,
			 int error, const char *frames)
{
	KUNIT_EXPECT_EQ(test, write_fields(test, display, items), error);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_frames(test, display->chip), frames);

	gnled_output_schedule(display->out, true);
	gnled_test_run_update(display->out);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_frames(test, display->chip), "");
}

static const struct write_case {
	const char *name;
	const char *node;
	const char *items;
	const char *frames;
	int error;
} write_cases[] = {
	{
		.name = "two lines and an icon share one frame",
		.items = "stable=1\ttotal=45\tmessage=23", .frames = "40; c0 5b 4f 66 6d 01",
	}, {
		.name = "a field that is not named is not sent",
		.items = "total=45", .frames = "40; c2 66 6d",
	}, {
		.name = "an empty text clears its line",
		.items = "message=", .frames = "40; c0 00 00",
	}, {
		.name = "only the last item of a field is sent",
		.items = "total=88\tstable=1\ttotal=45\tstable=0", .frames = "40; c2 66 6d",
	}, {
		.name = "the last item can restore the current text",
		.items = "message=88\tmessage=0.1",
	}, {
		.name = "unchanged values send nothing",
		.items = "message=0.1\ttotal=\tstable=0",
	}, {
		.name = "a write without items sends nothing",
		.items = "\t",
	}, {
		.name = "an unknown name discards the earlier items",
		.items = "stable=1\ttotal=45\ttota=1", .error = -ENOENT,
	}, {
		.name = "an item without a value discards the earlier items",
		.items = "stable=1\ttotal=45\tmessage", .error = -EINVAL,
	}, {
		.name = "an icon value other than 0 or 1 discards the earlier items",
		.items = "total=45\tstable=2", .error = -EINVAL,
	}, {
		.name = "an icon value of two digits discards the earlier items",
		.items = "total=45\tstable=10", .error = -EINVAL,
	}, {
		.name = "a line of a matrix and a coloured icon share one update",
		.node = "kunit-panel", .items = "left=T\tred:pm=1",
		.frames = "40; c0 01 1f 01; c7 01",
	}, {
		.name = "an ambiguous name discards the earlier items",
		.node = "kunit-panel", .items = "left=T\tright=1", .error = -EINVAL,
	}, {
		.name = "a divided matrix has no main line",
		.node = "kunit-panel", .items = "message=T", .error = -ENOENT,
	},
};

KUNIT_ARRAY_PARAM_DESC(write, write_cases, name);

static void write_sends_all_items_together_or_none(struct kunit *test)
{
	const struct write_case *c = test->param_value;
	struct gnled_test_display *display = probe(test, c->node ?: "kunit-scale");

	expect_write(test, display, c->items, c->error, c->frames ?: "");
}

static void text_beyond_1024_bytes_discards_the_earlier_items(struct kunit *test)
{
	struct gnled_test_display *display = probe(test, "kunit-scale");
	char *items = gnled_test_zalloc(test, 1100);
	size_t len = strscpy(items, "stable=1\ttotal=", 1100);

	memset(&items[len], ' ', 1025);
	expect_write(test, display, items, -EMSGSIZE, "");

	items[len + 1024] = '\0';
	expect_write(test, display, items, 0, "40; c4 01");
}

static void unchanged_items_take_their_bits_back_from_raw_bytes(struct kunit *test)
{
	struct gnled_test_display *display = probe(test, "kunit-scale");

	KUNIT_ASSERT_EQ(test, gnled_test_write(test, display->main, "display_ram", "1 1 1 1 3"), 0);
	KUNIT_ASSERT_EQ(test, write_fields(test, display, "message=0.1\tstable=0"), 0);

	KUNIT_EXPECT_STREQ(test, gnled_fake_ram(test, display->chip, 5), "bf 06 01 01 02");
}

static void retry_sends_every_item_of_a_failed_write(struct kunit *test)
{
	struct gnled_test_display *display = probe(test, "kunit-scale");

	gnled_fake_gpio_fail(display->gpio, 0, 1);
	KUNIT_EXPECT_EQ(test, write_fields(test, display, "message=23\ttotal=45\tstable=1"), -EIO);

	KUNIT_ASSERT_TRUE(test, gnled_test_run_timer(&display->out->resend));
	KUNIT_EXPECT_STREQ(test, gnled_fake_ram(test, display->chip, 5), "5b 4f 66 6d 01");
}

static void each_named_line_starts_or_stops_its_scroll_timer(struct kunit *test)
{
	struct gnled_test_display *display = probe(test, "kunit-scale");
	struct led_classdev *total = gnled_test_led(test, display->dev, "kunit-scale::total");
	struct led_classdev *ticker = gnled_test_led(test, display->dev, "kunit-scale::ticker");

	KUNIT_ASSERT_EQ(test, write_fields(test, display, "total=ACE\tticker=A"), 0);

	KUNIT_EXPECT_TRUE(test, delayed_work_pending(&gnled_led_of(total->dev)->line->scroll));
	KUNIT_EXPECT_FALSE(test, delayed_work_pending(&gnled_led_of(ticker->dev)->line->scroll));
}

static struct kunit_case fields_test_cases[] = {
	KUNIT_CASE_PARAM(write_sends_all_items_together_or_none, write_gen_params),
	KUNIT_CASE(text_beyond_1024_bytes_discards_the_earlier_items),
	KUNIT_CASE(unchanged_items_take_their_bits_back_from_raw_bytes),
	KUNIT_CASE(retry_sends_every_item_of_a_failed_write),
	KUNIT_CASE(each_named_line_starts_or_stops_its_scroll_timer),
	{ }
};

static struct kunit_suite fields_test_suite = {
	.name = "gnled_display_fields",
	.test_cases = fields_test_cases,
};

kunit_test_suite(fields_test_suite);
