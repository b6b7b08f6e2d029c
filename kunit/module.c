// SPDX-License-Identifier: GPL-2.0
/* Module information for the KUnit suites. */

#include <linux/module.h>

#include "../drivers/core/gnled-compat.h"

MODULE_DESCRIPTION("KUnit tests for the gnled drivers");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS(GNLED);
MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);

/* Version 1.2.0 gave the module this name, so scripts may pass it to modprobe. */
MODULE_ALIAS("gnled-test");
