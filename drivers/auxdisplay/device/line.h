/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GNLED_LINE_H
#define GNLED_LINE_H

#include "../../core/gnled-words.h"
#include "device.h"

#define GNLED_MESSAGE_MAX	1024

/* For the probe. */
int gnled_line_alloc(struct gnled_led *led, unsigned int width, unsigned int height);
int gnled_line_store_text(struct gnled_line *line, struct gnled_text text);
int devm_gnled_line_start(struct gnled_line *line);
void gnled_line_registered(struct gnled_line *line);

/* These need the output's lock. Those that return an int send the change. */
int gnled_line_set_message(struct gnled_line *line, struct gnled_text text);
int gnled_line_set_bitmap(struct gnled_line *line, const unsigned long *dots);
void gnled_line_set_step(struct gnled_line *line, u32 ms);
int gnled_line_set_mode(struct gnled_line *line, enum gnled_scroll_mode mode);
int gnled_line_set_colors(struct gnled_line *line, u32 colors);
int gnled_line_redraw(struct gnled_line *line);

#endif
