/* SPDX-License-Identifier: GPL-2.0 */
/* A fake chain of GE1604N chips. */
#ifndef GNLED_FAKE_CHAIN_H
#define GNLED_FAKE_CHAIN_H

#include "../helpers/helpers.h"

#define GNLED_FAKE_CHAIN_CHIPS	32
#define GNLED_FAKE_CHAIN_PINS	4

/**
 * struct gnled_fake_chain - the chips, and what they have received
 * @test: the test that fails if a signal violates the datasheet
 * @inverted: true if an inverting level shifter drives the first chip
 * @levels: the level (brightness) of each output pin of each chip
 * @frames: number of transfers that contained data for at least one chip
 * @frame_chips: number of chips for which the last such transfer had data
 */
struct gnled_fake_chain {
	struct kunit *test;
	bool inverted;
	u8 levels[GNLED_FAKE_CHAIN_CHIPS][GNLED_FAKE_CHAIN_PINS];
	unsigned int frames;
	unsigned int frame_chips;
};

void gnled_fake_chain_receive(struct gnled_fake_chain *chain, const u8 *bytes, size_t len, u32 hz);
const char *gnled_fake_chain_levels(const struct gnled_fake_chain *chain, unsigned int chips);

#endif
