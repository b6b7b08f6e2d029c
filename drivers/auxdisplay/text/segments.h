/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GNLED_CELLS_H
#define GNLED_CELLS_H

#include "layout.h"

unsigned int gnled_fill_digit(struct gnled_layout *layout, unsigned int cell,
			      struct gnled_position *at);
void gnled_fill_column(struct gnled_layout *layout, unsigned int x, struct gnled_position *at);

#endif
