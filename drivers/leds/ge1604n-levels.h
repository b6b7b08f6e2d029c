/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GE1604N_LEVELS_H
#define GE1604N_LEVELS_H

#include "ge1604n-encode.h"

/* Gamma is in thousandths. */
#define GE1604N_GAMMA_ONE	1000
#define GE1604N_GAMMA_MAX	3000

void ge1604n_gamma_curve(u16 *curve, unsigned int gamma);
void ge1604n_levels(u8 *levels, const u16 *curve, unsigned int brightness, u32 limit_ma,
		    const union ge1604n_pixel *picture, unsigned int length);
unsigned int ge1604n_current_ma(const union ge1604n_pixel *shown, unsigned int length);

#endif
