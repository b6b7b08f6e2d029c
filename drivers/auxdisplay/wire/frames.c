// SPDX-License-Identifier: GPL-2.0
/* The fewest bytes that take a chip from one state to another. */

#include <linux/bits.h>
#include <linux/string.h>

#include "wire.h"

#define GNLED_CMD_DATA_MODE	0x40	/* the address counts up */
#define GNLED_CMD_CONTROL	0x80
#define GNLED_CONTROL_ON	BIT(3)
#define GNLED_CMD_ADDRESS	0xc0

static struct gnled_frame gnled_command(u8 command)
{
	return (struct gnled_frame){ .len = 1, .bytes = { command } };
}

struct gnled_frame gnled_control_frame(u8 brightness)
{
	if (!brightness)
		return gnled_command(GNLED_CMD_CONTROL);

	return gnled_command(GNLED_CMD_CONTROL | GNLED_CONTROL_ON | (brightness - 1));
}

static bool gnled_differs(const struct gnled_state *from, const struct gnled_state *to,
			  unsigned int grid)
{
	if (grid >= GNLED_GRIDS)
		return false;

	return !from || from->ram[grid] != to->ram[grid];
}

static unsigned int gnled_plan_ram(const struct gnled_state *from,
				   const struct gnled_state *to,
				   struct gnled_frame *frames)
{
	unsigned int first, end, n = 0;

	for (first = 0; first < GNLED_GRIDS; first = end) {
		end = first + 1;
		if (!gnled_differs(from, to, first))
			continue;

		/* Sending one unchanged byte is cheaper than starting a new frame. */
		while (gnled_differs(from, to, end) || gnled_differs(from, to, end + 1))
			end++;

		if (!n)
			frames[n++] = gnled_command(GNLED_CMD_DATA_MODE);
		frames[n] = gnled_command(GNLED_CMD_ADDRESS | first);
		memcpy(&frames[n].bytes[1], &to->ram[first], end - first);
		frames[n++].len += end - first;
	}

	return n;
}

/**
 * gnled_plan_frames() - list the frames to send
 * @from: what the chip holds, or NULL if that is unknown
 * @to: what it should hold
 * @frames: room for GNLED_FRAMES_MAX
 *
 * The display goes off before its RAM changes and on after.
 *
 * Return: the number of frames.
 */
unsigned int gnled_plan_frames(const struct gnled_state *from, const struct gnled_state *to,
			       struct gnled_frame *frames)
{
	bool control = !from || from->brightness != to->brightness;
	unsigned int n = 0;

	if (control && !to->brightness)
		frames[n++] = gnled_control_frame(to->brightness);

	n += gnled_plan_ram(from, to, &frames[n]);

	if (control && to->brightness)
		frames[n++] = gnled_control_frame(to->brightness);

	return n;
}
