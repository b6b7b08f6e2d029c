// SPDX-License-Identifier: GPL-2.0
/* Probes the chain of gnled_chain.dtso for the suites that test the whole driver. */

#include <kunit/of.h>

#include "chain.h"

#define CHIPS	3

/* This is the init function of a suite. It sets test->priv to a struct gnled_test_chain. */
int gnled_test_probe_chain(struct kunit *test)
{
	static const struct gnled_fake_spi_model pi_5 = {
		.parent_hz = 200000000,
		.even_divider = true,
	};
	struct gnled_test_chain *ctx = gnled_test_zalloc(test, sizeof(*ctx));

	KUNIT_ASSERT_EQ(test, of_overlay_apply_kunit(test, gnled_chain), 0);
	ctx->spi = gnled_fake_spi_create(test, &pi_5, gnled_test_overlay_node(test, "spi"));

	/* The device exists as long as its controller does, so no reference is needed. */
	ctx->dev = device_find_any_child(&ctx->spi->controller->dev);
	KUNIT_ASSERT_NOT_NULL(test, ctx->dev);
	put_device(ctx->dev);

	ctx->main = gnled_test_led(test, ctx->dev, "kunit-strip");
	ctx->chain = container_of(ctx->main, struct ge1604n, cdev);
	gnled_test_pause_queue(test, &ctx->chain->out);

	test->priv = ctx;
	return 0;
}

/* Writes to an attribute of the main LED. The write must succeed. */
void gnled_test_set_chain(struct kunit *test, const char *attribute, const char *value)
{
	struct gnled_test_chain *ctx = test->priv;

	KUNIT_ASSERT_EQ(test, gnled_test_write(test, ctx->main, attribute, value), 0);
}

/* Returns the levels of the three fake chips, such as "ff000000 00000000 00000000". */
const char *gnled_test_chain_shown(struct kunit *test)
{
	struct gnled_test_chain *ctx = test->priv;

	return gnled_fake_chain_levels(&ctx->spi->chain, CHIPS);
}
