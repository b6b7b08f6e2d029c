/* SPDX-License-Identifier: GPL-2.0 */
/* A chip drives 16 grids of 8 segments. Each grid is one byte of its RAM. */
#ifndef GNLED_CHIP_H
#define GNLED_CHIP_H

#define GNLED_GRIDS	16
#define GNLED_SEGMENTS	8
#define GNLED_LEVELS	8

/* Grids count on from one chip to the next, and RAM bits as 8 * grid + segment. */
#define GNLED_CHIPS_MAX	8
#define GNLED_GRIDS_MAX	(GNLED_CHIPS_MAX * GNLED_GRIDS)
#define GNLED_BITS_MAX	(GNLED_GRIDS_MAX * GNLED_SEGMENTS)

#endif
