/* SPDX-License-Identifier: GPL-2.0 */
/* Helpers that connect the display drivers to fake chips. */
#ifndef GNLED_TEST_DISPLAY_H
#define GNLED_TEST_DISPLAY_H

#include "../../drivers/auxdisplay/device/device.h"
#include "../fakes/gpio.h"

/*
 * This string describes the frames that set the whole state of a chip: all 16
 * bytes of RAM, of which the last 14 are zero, and then the control command.
 */
#define WHOLE_STATE(two_grids, control) \
	"40; c0 " two_grids " 00 00 00 00 00 00 00 00 00 00 00 00 00 00; " control

/**
 * struct gnled_test_display - a display of gnled_displays.dtso, with its driver bound
 * @gpio: the GPIO controller
 * @chip: the display's only chip
 * @dev: the platform device
 * @out: the output. Its workqueue is paused.
 * @main: the LED class device of the display as a whole
 * @created: the value of jiffies before the probe
 */
struct gnled_test_display {
	struct gnled_fake_gpio *gpio;
	struct gnled_fake_chip *chip;
	struct device *dev;
	struct gnled_output *out;
	struct led_classdev *main;
	unsigned long created;
};

/* Every display in gnled_displays.dtso uses these GPIO lines. */
enum {
	GNLED_TEST_CLK,
	GNLED_TEST_DATA,
	GNLED_TEST_STB,
};

struct gnled_test_display *gnled_test_probe_display(struct kunit *test, const char *name);
struct gnled_bus *gnled_test_bus(struct kunit *test, const struct gnled_framing *framing,
				 const struct property_entry *properties, const char *error);

#endif
