// SPDX-License-Identifier: GPL-2.0
/*
 * Searches the kernel log.
 *
 * The drivers reject every invalid node with -EINVAL. Only the logged message
 * proves that a node was rejected for the reason that the test intended.
 */

#include "helpers.h"

/* Returns the current end of the log, from which gnled_test_logged() can search. */
struct kmsg_dump_iter gnled_test_log_mark(void)
{
	struct kmsg_dump_iter mark;

	kmsg_dump_rewind(&mark);
	mark.cur_seq = mark.next_seq;

	return mark;
}

/* Returns the number of messages after @mark that contain @text. */
int gnled_test_logged(struct kmsg_dump_iter mark, const char *text)
{
	char line[512];
	int count = 0;
	size_t len;

	while (kmsg_dump_get_line(&mark, false, line, sizeof(line), &len)) {
		if (strnstr(line, text, len))
			count++;
	}

	return count;
}

/*
 * Checks the result of reading a node. If @error is NULL, @ret must be 0.
 * Otherwise @ret must be -EINVAL, and one message after @mark must contain
 * @error.
 */
void gnled_test_assert_outcome(struct kunit *test, int ret, struct kmsg_dump_iter mark,
			       const char *error)
{
	KUNIT_ASSERT_EQ(test, ret, error ? -EINVAL : 0);
	if (error)
		KUNIT_ASSERT_EQ_MSG(test, gnled_test_logged(mark, error), 1, "expected: %s", error);
}
