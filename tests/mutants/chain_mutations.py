# SPDX-License-Identifier: GPL-2.0
"""Mutations that introduce plausible bugs into the chain driver.

test_mutants.py describes the format of the table.
"""

MUTATIONS = {
    "zone callback sleeps in a trigger": (
        "leds/device/zones.c", "schedule_led(&zone->chain->out, cdev);",
        "schedule_led(&zone->chain->out, cdev);\n"
        "flush_work(&zone->chain->out.update);", "chain_picture", "triggers"),
    "latch is too short": (
        "leds/wire/timing.c", "MIN_NS\t300000", "MIN_NS\t280000",
        "chain_bus", "latch_between"),
    "part of an old latch stays in the frame": (
        "leds/wire/encode.c", "DIV_ROUND_UP(timing->latch, GE",
        "timing->latch / (GE", "chain_bus", "stops_after"),
    "closing latch is not inverted": (
        "leds/wire/encode.c", "latch_chip), enc->low,", "latch_chip), 0,",
        "chain_bus", "inverter"),
    "pixel beyond the end is accepted": (
        "leds/picture/parse.c", "last >= length", "last > length",
        "chain_picture", "bad_input"),
    "all= omits the last pixel": (
        "leds/picture/parse.c", "*last = length - 1;", "*last = length - 2;",
        "chain_picture", "documented_syntax"),
    "current limit ignores white extraction": (
        "leds/picture/levels.c", "red += level[GE1604N_RED];",
        "red += levels->gamma[picture->pixels[i].channel[0]];",
        "chain_colours", "limit or within_1"),
    "white table is stale after a gamma change": (
        "leds/picture/levels.c", "new_gamma || old.white", "old.white",
        "chain_colours", "within_1"),
    "dither exceeds the current limit": (
        "leds/picture/levels.c", "limit.reached ? carry : ", "",
        "chain_dither", "limit"),
    "dither frames delay a stream writer": (
        "leds/device/stream.c",
        "ge1604n_dither_note_write(chain, write_start);",
        "(void)write_start;", "chain_dither", "delay_a_stream_writer"),
    "slow frame threshold omits the wake-up time": (
        "leds/wire/bus.c", ", 3) + GE1604N_SLACK_NS", ", 3)",
        "chain_slow", "threshold"),
    "off frame is skipped after a slow frame": (
        "leds/device/send.c", "!atomic_read(&out->stale) && ", "",
        "chain_slow", "after_a_slow_dark_frame"),
    "fsync does not report an earlier bus error": (
        "leds/device/stream.c", "?: async_error;", "?: async_error * 0;",
        "chain_newest", "fsync"),
    "open file has no reference to its stream": (
        "leds/device/stream.c", "kref_get(&stream->ref);", "",
        "chain_stream", "left_open"),
    "current_ma forgets the frames before a bus error": (
        "leds/device/send.c", "max(chain->stuck_ma, ge1604n",
        "max(0U, ge1604n", "chain_promises", "abi_model"),
    "interrupted close loses its frame": (
        "leds/device/stream.c",
        "f->size))\n\t\tge1604n_file_send_async(f, chain);",
        "f->size))\n\t\treturn 0;", "chain_promises", "abi_model"),
    "unbind waits for queued stream writers": (
        "leds/device/stream.c", "gnled_output_close(&stream->chain->out);", "",
        "processes", "queued_writers and stream"),
}
