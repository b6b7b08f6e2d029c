/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GE1604N_PARSE_H
#define GE1604N_PARSE_H

#include "../../core/gnled-words.h"
#include "pixel.h"

int ge1604n_parse_pixels(struct gnled_text text, union ge1604n_pixel *picture,
			 unsigned int length);
int ge1604n_parse_gamma(const char *buf, size_t count);
int ge1604n_parse_balance(const char *buf, size_t count, union ge1604n_pixel *balance);

#endif
