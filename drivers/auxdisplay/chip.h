/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Limits that the GN1640 and the GN6932 have in common.
 *
 * A chip multiplexes 16 common outputs, called grids, with 8 segment outputs.
 * Each grid is one byte of the chip's display RAM, and each segment is one bit
 * of that byte. The chip has 8 brightness levels, which apply to all its LEDs.
 */
#ifndef GNLED_CHIP_H
#define GNLED_CHIP_H

#define GNLED_GRIDS	16
#define GNLED_SEGMENTS	8
#define GNLED_LEVELS	8

/*
 * A display can have several chips. Its grids are numbered consecutively, so
 * the second chip has grids 16 to 31. An LED is identified by its RAM bit,
 * which is 8 * grid + segment.
 */
#define GNLED_CHIPS_MAX	8
#define GNLED_GRIDS_MAX	(GNLED_CHIPS_MAX * GNLED_GRIDS)
#define GNLED_BITS_MAX	(GNLED_GRIDS_MAX * GNLED_SEGMENTS)

#endif
