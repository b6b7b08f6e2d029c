// SPDX-License-Identifier: GPL-2.0
/*
 * Plans the frames that change a chip from one state to another, using as few
 * bytes as possible. This file does no I/O.
 */

#include <linux/bits.h>
#include <linux/string.h>

#include "wire.h"

#define GNLED_CMD_DATA_MODE	0x40	/* auto-increment the address */
#define GNLED_CMD_CONTROL	0x80
#define GNLED_CONTROL_ON	BIT(3)
#define GNLED_CMD_ADDRESS	0xc0

static struct gnled_frame gnled_command(u8 command)
{
	return (struct gnled_frame){ .len = 1, .bytes = { command } };
}

/**
 * gnled_control_frame() - build a display control command
 * @brightness: 1 to GNLED_LEVELS, or 0 to switch the display off
 *
 * Context: Any context.
 * Return: the one-byte frame.
 */
struct gnled_frame gnled_control_frame(u8 brightness)
{
	if (!brightness)
		return gnled_command(GNLED_CMD_CONTROL);

	return gnled_command(GNLED_CMD_CONTROL | GNLED_CONTROL_ON | (brightness - 1));
}

/* Returns true if @grid must be sent. If @from is NULL, every grid must be sent. */
static bool gnled_differs(const struct gnled_state *from, const struct gnled_state *to,
			  unsigned int grid)
{
	if (grid >= GNLED_GRIDS)
		return false;

	return !from || from->ram[grid] != to->ram[grid];
}

/*
 * Adds one frame for each range of changed grids, after one data mode command.
 * Returns the number of frames, which is 0 if no grid has changed.
 */
static unsigned int gnled_plan_ram(const struct gnled_state *from,
				   const struct gnled_state *to,
				   struct gnled_frame *frames)
{
	unsigned int first, end, n = 0;

	for (first = 0; first < GNLED_GRIDS; first = end) {
		end = first + 1;
		if (!gnled_differs(from, to, first))
			continue;

		/*
		 * Extend the range across a single unchanged grid. Sending that
		 * byte again is cheaper than starting a new frame.
		 */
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
 * gnled_plan_frames() - list the frames that are needed to update a chip
 * @from: the chip's current state, or NULL if it is unknown
 * @to: the required state
 * @frames: array of GNLED_FRAMES_MAX elements that receives the frames
 *
 * A command that switches the display off comes before the RAM writes, and a
 * command that switches it on comes after them. This way, the chip does not
 * light up with old or undefined RAM contents.
 *
 * Context: Any context.
 * Return: the number of frames, which is 0 if nothing has changed.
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
EXPORT_SYMBOL_IF_KUNIT(gnled_plan_frames);
