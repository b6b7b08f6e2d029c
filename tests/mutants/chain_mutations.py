# SPDX-License-Identifier: GPL-2.0
"""Plausible slips in the chain driver."""

# Name: file, what is there, what a slip would put, the test that sees it.
MUTATIONS = {
    "sleeping in a trigger": (
        "leds/device/zones.c", "schedule_led(&zone->chain->out, cdev);",
        "schedule_led(&zone->chain->out, cdev);\n"
        "flush_work(&zone->chain->out.update);", "chain_picture", "triggers"),
    "short latch": (
        "leds/wire/timing.c", "MIN_NS\t300000", "MIN_NS\t280000",
        "chain_bus", "latch_between"),
    "zeros left in a frame": (
        "leds/wire/encode.c", "DIV_ROUND_UP(timing->latch, GE",
        "timing->latch / (GE", "chain_bus", "stops_after"),
    "closing latch not inverted": (
        "leds/wire/encode.c", "latch_chip), enc->low,", "latch_chip), 0,",
        "chain_bus", "inverter"),
    "one pixel past the end": (
        "leds/picture/parse.c", "last >= length", "last > length",
        "chain_picture", "bad_input"),
    "limit counted before white": (
        "leds/picture/levels.c", "red += level[GE1604N_RED];",
        "red += levels->gamma[picture->pixels[i].channel[0]];",
        "chain_colours", "limit or within_1"),
    "white table stale after gamma": (
        "leds/picture/levels.c", "new_gamma || old.white", "old.white",
        "chain_colours", "within_1"),
    "dither passes the limit": (
        "leds/picture/levels.c", "limit.reached ? carry : ", "",
        "chain_dither", "limit"),
    "dither in a writer's way": (
        "leds/device/stream.c",
        "ge1604n_dither_note_write(chain, write_start);",
        "(void)write_start;",
        "chain_dither", "keep_their_pace"),
    "no allowance for waking up": (
        "leds/wire/bus.c", ", 3) + GE1604N_SLACK_NS", ", 3)",
        "chain_slow", "threshold"),
    "off frame skipped after a slow frame": (
        "leds/device/send.c", "!atomic_read(&out->stale) && ", "",
        "chain_slow", "only_should_be_dark"),
    "late bus error not reported": (
        "leds/device/stream.c", "?: async_error;", "?: async_error * 0;",
        "chain_newest", "fsync"),
    "file outlives its stream": (
        "leds/device/stream.c", "kref_get(&stream->ref);", "",
        "chain_stream", "left_open"),
    "current of a frame that failed": (
        "leds/device/send.c", "max(chain->stuck_ma, ge1604n",
        "max(0U, ge1604n", "chain_promises", "keeps_its"),
    "frame lost by a close that a signal ends": (
        "leds/device/stream.c",
        "f->size))\n\t\tge1604n_file_send_async(f, chain);",
        "f->size))\n\t\treturn 0;", "chain_promises", "keeps_its"),
    "unbind waits for the stream's writers": (
        "leds/device/stream.c", "gnled_output_close(&stream->chain->out);", "",
        "processes", "queued_writers and stream"),
}
