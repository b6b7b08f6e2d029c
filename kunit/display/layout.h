/* SPDX-License-Identifier: GPL-2.0 */
/* Helpers that create a line of digits or a matrix without a device, and read what it shows. */
#ifndef GNLED_TEST_LAYOUT_H
#define GNLED_TEST_LAYOUT_H

#include "../../drivers/auxdisplay/text/text.h"
#include "../helpers/helpers.h"

/* Segments A to F have the same bits on every type of digit, and G1 is the bit of segment G. */
#define SEG(name)	BIT(BIT_SEG14_##name)

struct gnled_layout *gnled_test_digits(struct kunit *test, const char *digits);
struct gnled_layout *gnled_test_matrix(struct kunit *test, unsigned int width, unsigned int height);
void gnled_test_add_glyphs(struct kunit *test, struct gnled_font *font, const char *definitions);
bool gnled_test_set_text(struct kunit *test, struct gnled_layout *layout, const char *text);
const char *gnled_test_shown(struct kunit *test, const struct gnled_layout *layout);
const char *gnled_test_steady(struct kunit *test, const struct gnled_layout *layout);

#endif
