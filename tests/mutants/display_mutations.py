# SPDX-License-Identifier: GPL-2.0
"""Plausible slips in the display drivers."""

# Name: file, what is there, what a slip would put, the test that sees it.
MUTATIONS = {
    "bit order": (
        "auxdisplay/wire/bus.c", "bytes[i] & BIT(bit)",
        "bytes[i] & (128 >> bit)", "display_bus", "brightness_goes_alone"),
    "dropped delay": (
        "auxdisplay/wire/bus.c",
        "gnled_bus_set(bus, GNLED_CLK, 1);\n\tgnled_bus_wait(bus, 1);",
        "gnled_bus_set(bus, GNLED_CLK, 1);",
        "display_bus", "only_changes"),
    "no stop after a 1": (
        "auxdisplay/gn1640.c", "gnled_bus_bit(bus, 0);", "",
        "display_bus", "last_bit_high"),
    "clock left high on shared DATA": (
        "auxdisplay/gn1640.c", "gn1640_set_clock(bus, 0);", ";",
        "display_chips", "unchanged"),
    "cut frame left open": (
        "auxdisplay/gn1640.c", "bus->aborted && ", "false && ",
        "display_chips", "after_an_error and clk"),
    "short strobe": (
        "auxdisplay/gn6932.c", "PHASES\t3", "PHASES\t1",
        "display_bus", "lines_that_sleep"),
    "level off by one": (
        "auxdisplay/wire/frames.c", "(brightness - 1)",
        "(brightness & 7)", "display_bus", "brightness_goes_alone"),
    "grid 16 accepted": (
        "auxdisplay/node/property.c", "grid >= grids",
        "grid > grids", "nodes", "wrong_display and colons"),
    "scroll timer left running": (
        "auxdisplay/device/line.c",
        "cancel_delayed_work_sync(&line->scroll);", ";",
        "display_text", "scrolling_wraps"),
    "leaked message": (
        "auxdisplay/device/line.c",
        "\tkfree(line->chars);\n\tline->message", "\tline->message",
        "display_text", "reads_back or nothing_leaked"),
    "scroll step that was waiting": (
        "auxdisplay/device/line.c",
        " && !delayed_work_pending(&line->scroll)", "",
        "windows", "scroll_step"),
    "only the first chip goes dark": (
        "auxdisplay/wire/bus.c", "gnled_bus_write(bus, chip, &off)",
        "gnled_bus_write(bus, 0, &off)", "display_abi", "gn6932"),
    "passes go back to 0 unannounced": (
        "auxdisplay/device/line.c", "if (line->passes_file)",
        "if (line->passes_file && passes)", "display_scrolling", "back_to_0"),
    "text scrolls on unseen": (
        "auxdisplay/device/line.c", "gnled_output_is_up(out)", "true",
        "dead_bus", "passes or suspend"),
    "posted writes not flushed": (
        "auxdisplay/wire/bus.c", "gpiod_get_raw_value(gpio->desc);",
        "return;", "display_bus", "posted"),
    "one LED for several segments overlooked": (
        "auxdisplay/text/segments.c", "return lit == segments;",
        "return !(segments & ~lit);", "display_rules", "visibly_not"),
    "numerals of different widths": (
        "auxdisplay/text/font.c", "if (gnled_is_numeral(c))",
        "if (c == '9')", "display_rules", "same_room"),
    "dark colon as a blank": (
        "auxdisplay/text/layout.c", "chars[i] = GNLED_UNLIT_COLON;",
        "continue;", "display_rules", "same_shape"),
    "same step restarts the timer": (
        "auxdisplay/device/line.c", "ms == line->step_ms", "false",
        "display_rules", "disturbs_nothing"),
}
