# SPDX-License-Identifier: GPL-2.0
"""Plausible slips in the code that the drivers share."""

# Name: file, what is there, what a slip would put, the test that sees it.
MUTATIONS = {
    "missing lock": (
        "core/gnled-output.c",
        "mutex_lock(&out->lock);\n\tgnled_output_flush(out);\n\t"
        "mutex_unlock(&out->lock);", "gnled_output_flush(out);",
        "display_bus", "brightness_goes_alone"),
    "no resend after an error": (
        "core/gnled-output.c",
        "atomic_set(&out->stale, 1);\n\t\t/* A bus", "/* A bus",
        "faults", "transfer_times_out"),
    "slow frames back off like a dead bus": (
        "core/gnled-output.c", "MAX_MS\t1900", "MAX_MS\t60000",
        "chain_slow", "3_s_after_the_last_drop"),
    "refresh that was waiting": (
        "core/gnled-output.c", " && !delayed_work_pending(&out->resend)", "",
        "windows", "refresh"),
    "retry that was waiting": (
        "core/gnled-output.c", "\tout->retry_ms = 0;\n\tmutex", "\tmutex",
        "windows", "retry_at_suspend"),
    "change pending at shutdown": (
        "core/gnled-output.c",
        "gnled_output_retry_sync(out, gnled_output_try_send)", "false",
        "shutdown", "pending and gn1640"),
    "last frame lost at a stop": (
        "core/gnled-output.c",
        "gnled_output_flush(out);\n\t\tgnled_output_power_off",
        "gnled_output_power_off",
        "windows", "before_an_unbind"),
    "a killed process takes a free lock": (
        "core/gnled-output.c", "fatal_signal_pending(current) || ", "",
        "processes", "share_an_attribute"),
    "every change counts as a writer's": (
        "core/gnled-output.h", "!gnled_led_has_trigger(cdev)", "true",
        "dead_bus", "fires_in_a_process and gn1640"),
    "triggers hammer a dead bus": (
        "core/gnled-output.c", "(scheduled && !out->error)", "scheduled",
        "dead_bus", "back_off_holds and gn1640"),
}
