# SPDX-License-Identifier: GPL-2.0
"""Plausible mistakes in the display drivers.

test_mutants.py applies each mutation to a copy of the drivers, and checks
that the named tests then fail.
"""

# Each value contains the file under drivers/, the original text (which must
# occur exactly once), its replacement, the NAME of tests/system/test_NAME.py,
# and a pytest -k expression that selects the tests that detect the mistake.
MUTATIONS = {
    # Each byte is sent with its most significant bit first.
    "reversed bit order": (
        "auxdisplay/wire/bus.c", "bytes[i] & BIT(bit)",
        "bytes[i] & (128 >> bit)", "display_bus", "sends_one_command"),
    # CLK does not stay high for a full phase.
    "missing clock delay": (
        "auxdisplay/wire/bus.c",
        "gnled_bus_set(bus, GNLED_CLK, 1);\n\tgnled_bus_wait(bus, 1);",
        "gnled_bus_set(bus, GNLED_CLK, 1);",
        "display_bus", "only_changes"),
    # If a frame's last bit is 1, DATA has no rising edge to end the frame.
    "missing stop condition": (
        "auxdisplay/gn1640.c", "gnled_bus_bit(bus, 0);", "",
        "display_bus", "last_bit_high"),
    # An idle GN1640 sees the other chips' data as start and stop conditions.
    "clock left high with shared DATA": (
        "auxdisplay/gn1640.c", "gn1640_set_clock(bus, 0);", ";",
        "display_chips", "unchanged"),
    # After a bus error, a GN1640 receives the other chips' clock pulses.
    "aborted frame left open": (
        "auxdisplay/gn1640.c", "bus->aborted && ", "false && ",
        "display_chips", "after_an_error and clk"),
    # The delays around the end of a GN6932 frame are below the minimum.
    "strobe delay too short": (
        "auxdisplay/gn6932.c", "PHASES\t3", "PHASES\t1",
        "display_bus", "lines_that_sleep"),
    # The control command contains the wrong brightness level.
    "brightness off by one": (
        "auxdisplay/wire/frames.c", "(brightness - 1)",
        "(brightness & 7)", "display_bus", "sends_one_command"),
    # The probe accepts a grid that is one past the last grid.
    "grid 16 accepted": (
        "auxdisplay/node/property.c", "grid >= grids",
        "grid > grids", "nodes", "invalid_display and colons"),
    # An unbind frees the line while its timer is pending.
    "scroll timer left running": (
        "auxdisplay/device/line.c",
        "cancel_delayed_work_sync(&line->scroll);", ";",
        "display_text", "scrolling_wraps"),
    # A new message does not free the previous message's characters.
    "leaked message": (
        "auxdisplay/device/line.c",
        "\tkfree(message->chars);\n", "",
        "display_text", "reads_back or nothing_leaked"),
    # A step that waited for the lock runs although the timer was restarted.
    "stale scroll step": (
        "auxdisplay/device/line.c",
        " && !delayed_work_pending(&line->scroll)", "",
        "windows", "scroll_step"),
    # The other chips stay lit when the display is switched off.
    "only the first chip is switched off": (
        "auxdisplay/wire/bus.c", "gnled_bus_write(bus, chip, &off)",
        "gnled_bus_write(bus, 0, &off)", "display_abi", "gn6932"),
    # poll() is not woken when scroll_passes returns to 0.
    "missing scroll_passes notification": (
        "auxdisplay/device/line.c", "if (line->passes_file)",
        "if (line->passes_file && passes)", "display_scrolling", "back_to_0"),
    # The text keeps scrolling during suspend and while the bus is failing.
    "text scrolls while invisible": (
        "auxdisplay/device/line.c", "gnled_output_is_up(out)", "true",
        "dead_bus", "passes or suspend"),
    # A GPIO write is not read back, so it can arrive late.
    "posted writes not flushed": (
        "auxdisplay/wire/bus.c", "gpiod_get_raw_value(gpio->desc);",
        "return;", "display_bus", "posted"),
    # A digit accepts a numeral although a shared LED lights extra segments.
    "shared segment LED ignored": (
        "auxdisplay/text/segments.c", "return lit == segments;",
        "return !(segments & ~lit);", "display_rules", "digits_never_show"),
    # A decimal comma can land on a digit that cannot show it.
    "comma is not part of a number": (
        "auxdisplay/text/row.c", "gnled_is_point(c)", "c == '.'",
        "kunit", "all_suites_pass"),
    # Narrow numerals are not padded to the width of the widest numeral.
    "numerals of different widths": (
        "auxdisplay/text/font.c", "if (gnled_is_numeral(c))",
        "if (c == '9')", "display_rules", "same_room"),
    # The text moves when its colon blinks.
    "unlit colon drawn as a space": (
        "auxdisplay/text/shape.c", "chars[i] = GNLED_UNLIT_COLON;",
        "continue;", "display_rules", "same_shape"),
    # Writing the current value to scroll_step_ms delays the next step.
    "unchanged step restarts the timer": (
        "auxdisplay/device/line.c", "ms == line->step_ms", "false",
        "display_rules", "disturbs_nothing"),
    # Each item of a write to "fields" reaches the chips on its own.
    "fields are sent one by one": (
        "auxdisplay/device/fields.c", "change->led, change->on);",
        "change->led, change->on);\ngnled_output_send(&display->out);",
        "display_fields", "one_data_frame"),
    # A decimal point that stands in for a colon stays lit.
    "colon on a point does not blink": (
        "auxdisplay/text/segments.c", "part == GNLED_COLON ? GNLED_BLINK",
        "gnled_is_colon(c) ? GNLED_BLINK",
        "display_blink", "selected_characters"),
    # The blink timer keeps running for text that is hidden.
    "blink timer runs for nothing": (
        "auxdisplay/device/probe.c", "gnled_image_blinks(display)",
        "gnled_display_uses_blink(display)", "display_blink", "no_timer"),
    # Each row of a line on a matrix starts one dot too early.
    "matrix line has the wrong row length": (
        "auxdisplay/text/wiring.c", "y * line->width + x - first",
        "y * (line->width - 1) + x - first",
        "display_matrix_lines", "same_dots"),
    # The end of a scrolling number directly precedes its start.
    "wrapping joins two numbers": (
        "auxdisplay/text/layout.c", " + gnled_ends_join(&layout->string)", "",
        "display_readings", "one_space"),
    # An icon stays lit beside the dashes of a timeout.
    "icon survives a timeout": (
        "auxdisplay/device/probe.c", "gnled_icon_time_out(led);", "continue;",
        "timeout", "only_icons"),
}
