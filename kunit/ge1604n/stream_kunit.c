// SPDX-License-Identifier: GPL-2.0
/*
 * Tests how the stream device collects written bytes into frames. KUnit runs
 * without a mounted /dev, so the tests call the file operations directly.
 *
 * The chain has three pixels. The tests write ASCII digits, so each byte
 * appears on the chips as a hex number from 30 to 39.
 */

#include <linux/fs.h>
#include <linux/miscdevice.h>
#include <linux/uio.h>

#include "chain.h"

static void release_file(void *data)
{
	struct file *file = data;

	file->f_op->release(NULL, file);
}

static struct file *open_stream(struct kunit *test)
{
	struct gnled_test_chain *ctx = test->priv;
	struct file *file = gnled_test_zalloc(test, sizeof(*file));
	struct device *dev = device_find_child_by_name(ctx->dev, "ge1604n!kunit-strip");
	struct miscdevice *misc;

	KUNIT_ASSERT_NOT_NULL(test, dev);
	misc = dev_get_drvdata(dev);
	put_device(dev);

	/* The misc core prepares a file in the same way. */
	file->f_op = misc->fops;
	file->private_data = misc;
	KUNIT_ASSERT_EQ(test, file->f_op->open(NULL, file), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, release_file, file), 0);

	return file;
}

static ssize_t write_stream(struct file *file, const char *bytes)
{
	struct kvec vec = { .iov_base = (void *)bytes, .iov_len = strlen(bytes) };
	struct kiocb iocb = { .ki_filp = file, .ki_pos = file->f_pos };
	struct iov_iter iter;
	ssize_t ret;

	iov_iter_kvec(&iter, ITER_SOURCE, &vec, 1, vec.iov_len);
	ret = file->f_op->write_iter(&iocb, &iter);
	file->f_pos = iocb.ki_pos;

	return ret;
}

static bool run_update(struct kunit *test)
{
	struct gnled_test_chain *ctx = test->priv;

	return gnled_test_run_update(&ctx->chain->out);
}

static void frame_is_sent_with_its_last_byte(struct kunit *test)
{
	struct file *file = open_stream(test);

	KUNIT_EXPECT_EQ(test, write_stream(file, "01234"), 5);
	KUNIT_EXPECT_STREQ(test, gnled_test_chain_shown(test), ALL_CHIPS_DARK);

	/* The last two bytes belong to the next frame. */
	KUNIT_EXPECT_EQ(test, write_stream(file, "567890199"), 9);
	KUNIT_EXPECT_STREQ(test, gnled_test_chain_shown(test), "30313233 34353637 38393031");
	KUNIT_EXPECT_EQ(test, file->f_pos, 2);
}

static void overwriting_an_unsent_byte_sends_its_frame_first(struct kunit *test)
{
	struct file *file = open_stream(test);

	write_stream(file, "12");
	file->f_pos = 1;
	write_stream(file, "34");

	KUNIT_EXPECT_STREQ(test, gnled_test_chain_shown(test), "31320000 00000000 00000000");
}

static void close_sends_an_incomplete_frame(struct kunit *test)
{
	struct file *file = open_stream(test);

	gnled_test_set_chain(test, "pixels", "0-2=white");
	file->f_pos = 5;
	write_stream(file, "12");

	/* The test is a kernel thread, so the driver only schedules the frame and returns. */
	kunit_release_action(test, release_file, file);
	KUNIT_EXPECT_TRUE(test, run_update(test));

	KUNIT_EXPECT_STREQ(test, gnled_test_chain_shown(test), "000000ff 003132ff 000000ff");
}

static void write_framing_sends_the_whole_pixels_of_each_write(struct kunit *test)
{
	struct file *file;

	gnled_test_set_chain(test, "stream_framing", "write");
	gnled_test_set_chain(test, "stream_format", "rgb");
	file = open_stream(test);

	KUNIT_EXPECT_EQ(test, write_stream(file, "1112223334"), 10);
	KUNIT_EXPECT_EQ(test, write_stream(file, "5556"), 4);
	KUNIT_EXPECT_EQ(test, write_stream(file, "7"), 1);

	KUNIT_EXPECT_STREQ(test, gnled_test_chain_shown(test), "35353500 32323200 33333300");
}

static void newest_mode_sends_only_the_last_frame(struct kunit *test)
{
	struct gnled_test_chain *ctx = test->priv;
	struct file *file = open_stream(test);

	gnled_test_set_chain(test, "stream_mode", "newest");
	ctx->spi->transfers = 0;
	write_stream(file, "111111111111222222222222");

	KUNIT_EXPECT_TRUE(test, run_update(test));
	KUNIT_EXPECT_EQ(test, ctx->spi->transfers, 1);
	KUNIT_EXPECT_STREQ(test, gnled_test_chain_shown(test), "32323232 32323232 32323232");
}

static void fsync_reports_a_missed_error_once(struct kunit *test)
{
	struct gnled_test_chain *ctx = test->priv;
	struct file *file = open_stream(test);

	file->f_flags = O_NONBLOCK;
	KUNIT_EXPECT_EQ(test, write_stream(file, "111111111111"), 12);
	ctx->spi->error = -ETIMEDOUT;
	KUNIT_EXPECT_TRUE(test, run_update(test));
	ctx->spi->error = 0;

	KUNIT_EXPECT_EQ(test, file->f_op->fsync(file, 0, 0, 0), -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, file->f_op->fsync(file, 0, 0, 0), 0);
}

static void only_a_committed_frame_feeds_the_watchdog(struct kunit *test)
{
	struct gnled_test_chain *ctx = test->priv;
	struct file *file = open_stream(test);

	gnled_test_set_chain(test, "timeout_ms", GNLED_TEST_TIMEOUT);
	gnled_test_time_out(test, &ctx->chain->out);

	KUNIT_EXPECT_EQ(test, file->f_op->fsync(file, 0, 0, 0), 0);
	write_stream(file, "111111");
	KUNIT_EXPECT_FALSE(test, gnled_test_run_watchdog(&ctx->chain->out));

	write_stream(file, "111111");
	KUNIT_EXPECT_TRUE(test, gnled_test_run_watchdog(&ctx->chain->out));
	KUNIT_EXPECT_STREQ(test, gnled_test_chain_shown(test), "31313131 31313131 31313131");
}

static void close_sends_a_frame_that_is_newer_than_the_timeout(struct kunit *test)
{
	struct file *file = open_stream(test);

	gnled_test_set_chain(test, "timeout_ms", GNLED_TEST_TIMEOUT);
	write_stream(file, "12");

	kunit_release_action(test, release_file, file);
	KUNIT_EXPECT_TRUE(test, run_update(test));
	KUNIT_EXPECT_STREQ(test, gnled_test_chain_shown(test), "31320000 00000000 00000000");
}

static void open_file_outlives_the_chain(struct kunit *test)
{
	struct gnled_test_chain *ctx = test->priv;
	struct file *file = open_stream(test);

	write_stream(file, "1");
	device_release_driver(ctx->dev);

	KUNIT_EXPECT_EQ(test, write_stream(file, "1"), -ENODEV);
	KUNIT_EXPECT_EQ(test, file->f_op->fsync(file, 0, 0, 0), -ENODEV);
}

static struct kunit_case stream_test_cases[] = {
	KUNIT_CASE(frame_is_sent_with_its_last_byte),
	KUNIT_CASE(overwriting_an_unsent_byte_sends_its_frame_first),
	KUNIT_CASE(close_sends_an_incomplete_frame),
	KUNIT_CASE(write_framing_sends_the_whole_pixels_of_each_write),
	KUNIT_CASE(newest_mode_sends_only_the_last_frame),
	KUNIT_CASE(fsync_reports_a_missed_error_once),
	KUNIT_CASE(only_a_committed_frame_feeds_the_watchdog),
	KUNIT_CASE(close_sends_a_frame_that_is_newer_than_the_timeout),
	KUNIT_CASE(open_file_outlives_the_chain),
	{ }
};

static struct kunit_suite stream_test_suite = {
	.name = "ge1604n_stream",
	.init = gnled_test_probe_chain,
	.test_cases = stream_test_cases,
};

kunit_test_suite(stream_test_suite);
