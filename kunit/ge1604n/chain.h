/* SPDX-License-Identifier: GPL-2.0 */
/* Helpers that connect the chain driver to a fake SPI controller. */
#ifndef GNLED_TEST_CHAIN_H
#define GNLED_TEST_CHAIN_H

#include "../../drivers/leds/device/device.h"
#include "../fakes/spi.h"

/* gnled_test_chain_shown() returns this string if no LED is lit. */
#define ALL_CHIPS_DARK	"00000000 00000000 00000000"

/**
 * struct gnled_test_chain - the chain of gnled_chain.dtso, with its driver bound
 * @spi: the SPI controller, which contains the fake chips
 * @dev: the SPI device
 * @chain: the driver's state. The workqueue of its output is paused.
 * @main: the LED class device of the chain as a whole
 */
struct gnled_test_chain {
	struct gnled_fake_spi *spi;
	struct device *dev;
	struct ge1604n *chain;
	struct led_classdev *main;
};

int gnled_test_probe_chain(struct kunit *test);
void gnled_test_set_chain(struct kunit *test, const char *attribute, const char *value);
const char *gnled_test_chain_shown(struct kunit *test);

#endif
