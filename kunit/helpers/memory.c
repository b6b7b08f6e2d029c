// SPDX-License-Identifier: GPL-2.0
/*
 * Allocates memory and builds strings for a test.
 *
 * Many tests describe their result as a string, such as a list of hex bytes. A
 * failed comparison then prints the whole result next to the expected result.
 */

#include <linux/sprintf.h>

#include "helpers.h"

#define GNLED_TEST_STRING_SIZE	1024

/* Returns zeroed memory, and never NULL. */
void *gnled_test_zalloc(struct kunit *test, size_t size)
{
	void *memory = kunit_kzalloc(test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, memory);
	return memory;
}

/* Returns an empty string that gnled_test_append() can extend. */
char *gnled_test_string(struct kunit *test)
{
	return gnled_test_zalloc(test, GNLED_TEST_STRING_SIZE);
}

/* Appends an item to a list. @separator is inserted first, unless the list is empty. */
void gnled_test_append(char *string, const char *separator, const char *fmt, ...)
{
	size_t len = strlen(string);
	va_list args;

	if (len)
		len += scnprintf(string + len, GNLED_TEST_STRING_SIZE - len, "%s", separator);

	va_start(args, fmt);
	vscnprintf(string + len, GNLED_TEST_STRING_SIZE - len, fmt, args);
	va_end(args);
}

/* Returns a copy of @string, and empties @string. */
const char *gnled_test_take(struct kunit *test, char *string)
{
	char *copy = gnled_test_string(test);

	strscpy(copy, string, GNLED_TEST_STRING_SIZE);
	string[0] = '\0';

	return copy;
}
