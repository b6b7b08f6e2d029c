/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Helpers that several KUnit suites use. Documentation/glossary.md defines the
 * terms in the suites' comments, such as grid, line, frame and output.
 *
 * A helper that receives a struct kunit aborts the test if it cannot do its
 * job. KUnit releases everything that such a helper creates when the test ends.
 */
#ifndef GNLED_TEST_HELPERS_H
#define GNLED_TEST_HELPERS_H

#include <kunit/test.h>
#include <linux/kmsg_dump.h>
#include <linux/property.h>
#include <linux/string.h>

#include "../../drivers/core/gnled-output.h"
#include "../../drivers/core/gnled-tokens.h"

#if !GNLED_LINUX_FROM(6, 12)
#error "The KUnit suites need Linux 6.12 or later."
#endif

static inline struct gnled_text gnled_test_text(const char *s)
{
	return (struct gnled_text){ .s = s, .len = strlen(s) };
}

/* memory.c: memory, and strings that describe a test's result */
void *gnled_test_zalloc(struct kunit *test, size_t size);
char *gnled_test_string(struct kunit *test);
__printf(3, 4) void gnled_test_append(char *string, const char *separator, const char *fmt, ...);
const char *gnled_test_take(struct kunit *test, char *string);

/* log.c: the kernel log */
struct kmsg_dump_iter gnled_test_log_mark(void);
int gnled_test_logged(struct kmsg_dump_iter mark, const char *text);
void gnled_test_assert_outcome(struct kunit *test, int ret, struct kmsg_dump_iter mark,
			       const char *error);

/* node.c: devices and their nodes */

/**
 * struct gnled_test_node - describes a tree of software nodes within a table of cases
 * @name: the node's name, which only the root of the tree may omit
 * @properties: a list from PROPERTIES(), or NULL
 * @children: a list from CHILDREN(), or NULL
 */
struct gnled_test_node {
	const char *name;
	const struct property_entry *properties;
	const struct gnled_test_node *children;
};

#define PROPERTIES(...)	((const struct property_entry[]){ __VA_ARGS__, { } })
#define CHILDREN(...)	((const struct gnled_test_node[]){ __VA_ARGS__, { } })

/*
 * The kernel's PROPERTY_ENTRY_*() macros are compound literals, which GCC does
 * not accept as constants inside PROPERTIES(). This macro replaces them.
 */
#define PROPERTY_LIST(_name, _type, _element, ...) {		\
	.name = _name,						\
	.type = _type,						\
	.length = sizeof((_element[]) { __VA_ARGS__ }),		\
	.pointer = (_element const[]) { __VA_ARGS__ },		\
}

/*
 * These macros stand for the three forms of a device-tree property: a list of
 * 32-bit numbers (cells), a list of strings, and a name without a value.
 */
#define CELLS(name, ...)	PROPERTY_LIST(name, DEV_PROP_U32, u32, __VA_ARGS__)
#define STRINGS(name, ...)	PROPERTY_LIST(name, DEV_PROP_STRING, const char *, __VA_ARGS__)
#define FLAG(_name)		{ .name = _name, .is_inline = true }

const struct property_entry *gnled_test_string_property(struct kunit *test, const char *name,
							const char *value);
void gnled_test_register_node(struct kunit *test, const struct software_node *node);
struct fwnode_handle *gnled_test_nodes(struct kunit *test, const struct gnled_test_node *tree);
struct device *gnled_test_device(struct kunit *test, const struct gnled_test_node *tree);
struct fwnode_handle *gnled_test_overlay_node(struct kunit *test, const char *name);

/* led.c: the LED class devices of a probed driver */
struct led_classdev *gnled_test_find_led(struct device *dev, const char *name);
struct led_classdev *gnled_test_led(struct kunit *test, struct device *dev, const char *name);
int gnled_test_write(struct kunit *test, struct led_classdev *led, const char *attribute,
		     const char *value);
const char *gnled_test_read(struct kunit *test, struct led_classdev *led, const char *attribute);

/* work.c: running an output's work items and timers on demand */
void gnled_test_pause_queue(struct kunit *test, struct gnled_output *out);
bool gnled_test_run_update(struct gnled_output *out);
bool gnled_test_run_timer(struct delayed_work *timer);
bool gnled_test_timer_is(struct delayed_work *timer, unsigned long since, unsigned int ms);
bool gnled_test_run_hrtimer(struct hrtimer *timer);

/* watchdog.c: letting an output's watchdog run out without waiting */

/* A timeout of one hour cannot run out by itself during a test. */
#define GNLED_TEST_TIMEOUT	"3600000"
#define GNLED_TEST_TIMEOUT_MS	3600000

void gnled_test_age_watchdog(struct gnled_output *out, unsigned int ms);
bool gnled_test_run_watchdog(struct gnled_output *out);
void gnled_test_time_out(struct kunit *test, struct gnled_output *out);

#endif
