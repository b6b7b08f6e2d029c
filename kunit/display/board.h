/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Helpers that read a display's software nodes into a board, which is the
 * driver's description of the panel, and show the result as display RAM.
 */
#ifndef GNLED_TEST_BOARD_H
#define GNLED_TEST_BOARD_H

#include "../../drivers/auxdisplay/node/node.h"
#include "layout.h"

/* These properties give the size of a matrix. */
#define COLUMNS(count)	CELLS("gnsemic,columns", count)
#define ROWS(count)	CELLS("gnsemic,rows", count)

/* This picture of two rows looks different after every mirroring and every rotation. */
#define HOOK	"### #.."

struct gnled_board *gnled_test_read_board(struct kunit *test, unsigned int chips,
					  const struct gnled_test_node *children,
					  const char *error);
const char *gnled_test_grids(struct kunit *test, const unsigned long *bits);
const char *gnled_test_render(struct kunit *test, const struct gnled_board *board);

#endif
