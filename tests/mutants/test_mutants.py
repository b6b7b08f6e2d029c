# SPDX-License-Identifier: GPL-2.0
"""Break the drivers in plausible ways; the named test must then fail."""

import os
import subprocess
import sys

import pytest

from gnsim import kernel
from gnsim.host import CACHE, ROOT, locked

# Name: file, what is there, what a slip would put, the test that sees it.
MUTANTS = {
    "bit order": (
        "auxdisplay/wire/bus.c", "*bytes & BIT(bit)",
        "*bytes & (128 >> bit)", "display_bus", "brightness_goes_alone"),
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
        "auxdisplay/gn1640.c", "bus->cut_short && ", "false && ",
        "display_chips", "after_an_error and clk"),
    "short strobe": (
        "auxdisplay/gn6932.c", "PHASES\t3", "PHASES\t1",
        "display_bus", "lines_that_sleep"),
    "level off by one": (
        "auxdisplay/wire/frames.c", "(to->brightness - 1)",
        "(to->brightness & 7)", "display_bus", "brightness_goes_alone"),
    "grid 16 accepted": (
        "auxdisplay/node/property.c", "grid >= grids",
        "grid > grids", "nodes", "wrong_display and colons"),
    "scroll timer left running": (
        "auxdisplay/device/line.c",
        "cancel_delayed_work_sync(&line->scroll);", ";",
        "display_text", "scrolling_wraps"),
    "leaked message": (
        "auxdisplay/device/line.c",
        "\tkfree(line->message);\n\tline->message", "\tline->message",
        "display_text", "reads_back or nothing_leaked"),
    "missing lock": (
        "core/gnled-output.c",
        "mutex_lock(&out->lock);\n\tgnled_output_flush(out);\n\t"
        "mutex_unlock(&out->lock);", "gnled_output_flush(out);",
        "display_bus", "brightness_goes_alone"),
    "sleeping in a trigger": (
        "leds/device/zones.c", "gnled_output_schedule(&zone->chain->out);",
        "gnled_output_schedule(&zone->chain->out);\n"
        "flush_work(&zone->chain->out.update);", "chain_picture", "triggers"),
    "no resend after an error": (
        "core/gnled-output.c",
        "atomic_set(&out->stale, 1);\n\t\treturn ret;", "return ret;",
        "faults", "transfer_times_out"),
    "scroll step that was waiting": (
        "auxdisplay/device/line.c",
        " && !delayed_work_pending(&line->scroll)", "",
        "windows", "scroll_step"),
    "refresh that was waiting": (
        "core/gnled-output.c", " && !delayed_work_pending(&out->refresh)", "",
        "windows", "refresh"),
    "retry that was waiting": (
        "core/gnled-output.c", "\tout->retry_ms = 0;\n}", "}",
        "windows", "retry_at_suspend"),
    "change pending at shutdown": (
        "core/gnled-output.c", "tries-- && gnled_output_sync(out)", "!tries",
        "shutdown", "pending and gn1640"),
    "short latch": (
        "leds/wire/timing.c", "MIN_NS\t300000", "MIN_NS\t280000",
        "chain_bus", "latch_between"),
    "zeros left in a frame": (
        "leds/wire/encode.c", "DIV_ROUND_UP(timing->latch, GE",
        "timing->latch / (GE", "chain_bus", "stops_after"),
    "one pixel past the end": (
        "leds/picture/parse.c", "last >= length", "last > length",
        "chain_picture", "bad_input"),
    "limit counted before white": (
        "leds/picture/levels.c", "levels->extract_white));", "false));",
        "chain_colours", "limit"),
    "last frame lost at unbind": (
        "leds/device/stream.c",
        "mutex_lock(&out->lock);\n\tgnled_output_flush(out);\n\t"
        "mutex_unlock(&out->lock);", "(void)out;",
        "chain_newest", "unbind"),
    "late bus error not reported": (
        "leds/device/stream.c", "ret ?: earlier;", "ret ?: earlier * 0;",
        "chain_newest", "fsync"),
    "file outlives its stream": (
        "leds/device/stream.c", "kref_get(&stream->ref);", "",
        "chain_stream", "left_open"),
}


# They share one tree, so a second process would only wait for it.
@pytest.mark.xdist_group("mutants")
@pytest.mark.parametrize("name", MUTANTS)
def test_mutant_is_caught(name):
    file, right, wrong, module, words = MUTANTS[name]
    tree = CACHE / "mutant"
    with locked(tree):
        kernel.mirror(ROOT, kernel.MODULE_SOURCES, tree)
        path = tree / "drivers" / file
        assert path.read_text().count(right) == 1
        path.write_text(path.read_text().replace(right, wrong))
        # A mutant that does not build would prove nothing.
        kernel.build("debug").modules(tree, "GCOV_PROFILE=y")
        done = subprocess.run(
            [sys.executable, "-B", "-m", "pytest", "-c", "tests/pytest.ini",
             "-qx", f"tests/system/test_{module}.py",
             "tests/system/test_afterwards.py", "-k", words],
            env={**os.environ, "GNLED_TREE": str(tree),
                 "GNLED_PATIENCE": "20"}, cwd=ROOT,
            capture_output=True, text=True)
    assert done.returncode == pytest.ExitCode.TESTS_FAILED, done.stdout
    assert "ERROR at setup" not in done.stdout
