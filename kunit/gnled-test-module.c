// SPDX-License-Identifier: GPL-2.0
/*
 * Built in, the suites call the drivers' own code. The drivers export nothing
 * for tests, so as a module the suites get a copy of the pure parts.
 */

#include <linux/module.h>

#include "../drivers/core/gnled-compat.h"

#ifdef MODULE
#include "../drivers/auxdisplay/gnled-cells.c"
#include "../drivers/auxdisplay/gnled-colors.c"
#include "../drivers/auxdisplay/gnled-font.c"
#include "../drivers/auxdisplay/gnled-frames.c"
#include "../drivers/auxdisplay/gnled-glyphs.c"
#include "../drivers/auxdisplay/gnled-layout.c"
#include "../drivers/auxdisplay/gnled-parse.c"
#include "../drivers/auxdisplay/gnled-wiring.c"
#include "../drivers/leds/ge1604n-encode.c"
#include "../drivers/leds/ge1604n-format.c"
#include "../drivers/leds/ge1604n-levels.c"
#include "../drivers/leds/ge1604n-parse.c"
#include "../drivers/leds/ge1604n-timing.c"
#endif

MODULE_DESCRIPTION("KUnit tests of the gnled drivers");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS(GNLED);
