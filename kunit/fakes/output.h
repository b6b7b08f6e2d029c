/* SPDX-License-Identifier: GPL-2.0 */
/* A fake driver for the output, whose callbacks only record that they were called. */
#ifndef GNLED_FAKE_OUTPUT_H
#define GNLED_FAKE_OUTPUT_H

#include "supply.h"

/**
 * struct gnled_fake_output - a real output with a fake driver and a fake supply
 * @out: the output under test. Its workqueue is paused.
 * @supply: the supply
 * @log: the calls that gnled_fake_take_calls() has not yet returned
 * @send_result: the test sets this to choose what the send callback returns
 * @off_failures: the test sets this to make that many turn_off calls fail
 * @created: the value of jiffies before the output was created
 */
struct gnled_fake_output {
	struct gnled_output out;
	struct gnled_fake_supply *supply;
	char *log;
	int send_result;
	unsigned int off_failures;
	unsigned long created;
};

struct gnled_fake_output *gnled_fake_output_create(struct kunit *test,
						   const struct property_entry *properties);
struct gnled_fake_output *gnled_fake_output_start(struct kunit *test,
						  const struct property_entry *properties);
int gnled_fake_output_send(struct gnled_fake_output *fake, int result);
int gnled_fake_output_write(struct kunit *test, struct gnled_fake_output *fake,
			    struct gnled_attribute *attr, const char *value);
const char *gnled_fake_take_calls(struct kunit *test, struct gnled_fake_output *fake);

#endif
