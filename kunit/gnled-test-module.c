// SPDX-License-Identifier: GPL-2.0
/*
 * Module information for the KUnit suites.
 *
 * When the suites are built in, they call the drivers' code directly. The
 * drivers export no symbols for tests, so a modular build includes its own copy
 * of the source files that need no hardware.
 */

#include <linux/module.h>

#include "../drivers/core/gnled-compat.h"

#ifdef MODULE
#include "../drivers/auxdisplay/text/segments.c"
#include "../drivers/auxdisplay/text/builtin.c"
#include "../drivers/auxdisplay/text/dots.c"
#include "../drivers/auxdisplay/text/font.c"
#include "../drivers/auxdisplay/text/row.c"
#include "../drivers/auxdisplay/wire/frames.c"
#include "../drivers/auxdisplay/text/utf8.c"
#include "../drivers/auxdisplay/text/layout.c"
#include "../drivers/auxdisplay/text/parse.c"
#include "../drivers/auxdisplay/text/wiring.c"
#include "../drivers/leds/picture/format.c"
#include "../drivers/leds/picture/layout.c"
#include "../drivers/leds/picture/levels.c"
#include "../drivers/leds/picture/parse.c"
#include "../drivers/leds/wire/encode.c"
#include "../drivers/leds/wire/timing.c"
#endif

MODULE_DESCRIPTION("KUnit tests of the gnled drivers");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS(GNLED);
