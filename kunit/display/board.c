// SPDX-License-Identifier: GPL-2.0
/* Reads boards for the tests of drivers/auxdisplay/node. */

#include "board.h"

/*
 * Reads a display whose node has @children, which may be NULL. A value of 0 for
 * @chips stands for one chip. If @error is not NULL, the display must be
 * rejected with a message that contains @error, and the result is NULL.
 */
struct gnled_board *gnled_test_read_board(struct kunit *test, unsigned int chips,
					  const struct gnled_test_node *children,
					  const char *error)
{
	struct gnled_board *board = gnled_test_zalloc(test, sizeof(*board));
	const struct gnled_test_node node = { .name = "display", .children = children };
	struct device *dev = gnled_test_device(test, &node);
	struct kmsg_dump_iter log = gnled_test_log_mark();

	gnled_test_assert_outcome(test, devm_gnled_read_board(dev, board, chips ?: 1), log, error);

	return error ? NULL : board;
}

/*
 * Describes a bitmap of display RAM bits by listing each grid (one byte of
 * RAM) that is not zero. For example, "0=3f 12=80" means that grid 0 is 0x3f
 * and grid 12 is 0x80.
 */
const char *gnled_test_grids(struct kunit *test, const unsigned long *bits)
{
	char *grids = gnled_test_string(test);
	unsigned long first_bit, byte;

	for_each_set_clump8(first_bit, byte, bits, GNLED_BITS_MAX)
		gnled_test_append(grids, " ", "%lu=%02lx", first_bit / BITS_PER_BYTE, byte);

	return grids;
}

/* Returns the display RAM for what the lines show, in the format of gnled_test_grids(). */
const char *gnled_test_render(struct kunit *test, const struct gnled_board *board)
{
	DECLARE_BITMAP(image, GNLED_BITS_MAX) = { };

	gnled_wiring_render(&board->wiring, false, image);
	return gnled_test_grids(test, image);
}
