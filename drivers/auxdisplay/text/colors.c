// SPDX-License-Identifier: GPL-2.0
/* The names of colours. */

#include <linux/bits.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "../../core/gnled-words.h"
#include "colors.h"

/*
 * Returns NULL for a number that is no single colour. The LED core's own table
 * is private in most kernels, and older ones end at LED_COLOR_ID_RGB.
 */
const char *gnled_color_name(u32 id)
{
	static const char * const names[] = {
		"white", "red", "green", "blue", "amber", "violet", "yellow", "ir",
		[LED_COLOR_ID_RGB + 1] = "purple", "orange", "pink", "cyan", "lime",
	};

	if (id >= ARRAY_SIZE(names))
		return NULL;

	return names[id];
}

/* Returns the number of the colour among @colors that @word names, or -EINVAL. */
static int gnled_colors_find(const struct gnled_colors *colors, struct gnled_text word)
{
	const char *name;
	unsigned int i;

	for (i = 0; i < colors->count; i++) {
		name = gnled_color_name(colors->list[i].id);
		if (word.len == strlen(name) && !strncasecmp(word.s, name, word.len))
			return colors->list[i].id;
	}

	return -EINVAL;
}

/* Reads one or more names. Returns a bit for each one's number, or an error code. */
int gnled_colors_parse(const struct gnled_colors *colors, const char *buf, size_t count)
{
	struct gnled_text text, word;
	int chosen = 0;
	int id, ret;

	ret = gnled_text_init(&text, buf, count);
	if (ret)
		return ret;

	while (gnled_text_word(&text, &word)) {
		id = gnled_colors_find(colors, word);
		if (id < 0)
			return id;

		chosen |= BIT(id);
	}

	if (!chosen)
		return -EINVAL;

	return chosen;
}
