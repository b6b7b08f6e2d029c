// SPDX-License-Identifier: GPL-2.0
/* Module information for the KUnit suites. */

#include <linux/module.h>

#include "../drivers/core/gnled-compat.h"

MODULE_DESCRIPTION("KUnit tests for the gnled drivers");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS(GNLED);
MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);

/* This is the module's former name, which existing scripts may pass to modprobe. */
MODULE_ALIAS("gnled-test");
