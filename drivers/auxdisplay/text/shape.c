// SPDX-License-Identifier: GPL-2.0
/*
 * Finds the numbers in a text. A display is usually updated with the same words
 * and new numbers, and layout.c uses these functions to keep such a text in
 * place. They also tell it when a scrolling text needs a space after its end.
 */

#include <linux/errno.h>
#include <linux/kernel.h>

#include "text.h"

static bool gnled_is_sign(u16 c)
{
	return c == '-' || c == '+';
}

/* Returns true if both characters look the same, apart from whether a colon is lit. */
static bool gnled_same_char(u16 a, u16 b)
{
	return a == b || (gnled_is_blank(a) && gnled_is_blank(b)) ||
	       (gnled_is_colon(a) && gnled_is_colon(b));
}

static bool gnled_same_shape(u16 old, u16 new)
{
	if (gnled_is_numeral(old))
		return gnled_is_numeral(new);

	return gnled_same_char(old, new) || (gnled_is_colon(old) && new == ' ');
}

/**
 * gnled_match_shape() - check whether a new text has the shape of the old text
 * @old: the old text
 * @chars: the characters of the new text, which may be modified
 * @count: number of characters in @chars
 *
 * Two texts have the same shape if they differ only in the values of their
 * numerals, and in spaces that replace colons, as "12:59" and "13 00" do. In
 * that case, each such space is changed to GNLED_UNLIT_COLON, so that it is as
 * wide as the colon was.
 *
 * Context: Any context.
 * Return: true if both texts have the same shape.
 */
bool gnled_match_shape(const struct gnled_string *old, u16 *chars, size_t count)
{
	unsigned int i;

	if (count != old->count)
		return false;

	for (i = 0; i < count; i++) {
		if (!gnled_same_shape(old->chars[i], chars[i]))
			return false;
	}

	for (i = 0; i < count; i++) {
		if (gnled_is_colon(old->chars[i]) && chars[i] == ' ')
			chars[i] = GNLED_UNLIT_COLON;
	}

	return true;
}

/*
 * Returns the length of the number that starts at character @first, or 0 if
 * there is none. A number includes its sign, its points and the spaces that pad
 * it. A minus sign directly after a numeral is a hyphen, as in a date, and ends
 * the number.
 */
static unsigned int gnled_number_length(const struct gnled_string *string, unsigned int first)
{
	bool has_numeral = false, after_numeral;
	unsigned int i;
	u16 c;

	for (i = first; i < string->count; i++) {
		c = string->chars[i];
		after_numeral = i && gnled_is_numeral(string->chars[i - 1]);

		if (gnled_is_numeral(c))
			has_numeral = true;
		else if (gnled_is_sign(c) && after_numeral)
			break;
		else if (!gnled_is_sign(c) && !gnled_is_point(c) && !gnled_is_blank(c))
			break;
	}

	return has_numeral ? i - first : 0;
}

/**
 * gnled_follow_index() - find the place in a new text that matches one in the old text
 * @old: the old text
 * @new: the new text
 * @index: index of a character in @old; it may be past the end
 *
 * The texts may differ in their numbers, each of which may have a new value,
 * sign, padding and length. If a number has become too short to contain @index,
 * the result is the character after that number. A scrolling text therefore
 * never returns to words that it has passed, however often the length changes.
 *
 * Context: Any context.
 * Return: the index in @new, or -ENOENT if anything but the numbers has changed.
 */
int gnled_follow_index(const struct gnled_string *old, const struct gnled_string *new,
		       unsigned int index)
{
	unsigned int i, j, old_len, new_len, result = 0;

	for (i = 0, j = 0; i < old->count && j < new->count; i += old_len, j += new_len) {
		old_len = gnled_number_length(old, i);
		new_len = gnled_number_length(new, j);

		if (!old_len || !new_len) {
			if (old_len || new_len || !gnled_same_char(old->chars[i], new->chars[j]))
				return -ENOENT;

			old_len = 1;
			new_len = 1;
		}

		if (index >= i)
			result = j + min(index - i, new_len);
	}

	if (i < old->count || j < new->count)
		return -ENOENT;

	return index < old->count ? result : new->count + index - old->count;
}
EXPORT_SYMBOL_IF_KUNIT(gnled_follow_index);

static bool gnled_is_sign_or_mark(u16 c)
{
	return gnled_is_sign(c) || gnled_is_mark(c);
}

/**
 * gnled_ends_join() - check whether repeating a text would join two numbers
 * @string: the text
 *
 * Context: Any context.
 * Return: true if @string starts and ends with a numeral. Signs, points and
 * colons before the first numeral and after the last numeral are disregarded.
 */
bool gnled_ends_join(const struct gnled_string *string)
{
	unsigned int first = 0, end = string->count;

	while (first < end && gnled_is_sign_or_mark(string->chars[first]))
		first++;
	while (first < end && gnled_is_sign_or_mark(string->chars[end - 1]))
		end--;

	return first < end && gnled_is_numeral(string->chars[first]) &&
	       gnled_is_numeral(string->chars[end - 1]);
}
EXPORT_SYMBOL_IF_KUNIT(gnled_ends_join);
