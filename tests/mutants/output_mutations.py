# SPDX-License-Identifier: GPL-2.0
"""Mutations that introduce plausible bugs into the drivers' common code.

test_mutants.py describes the format of the table.
"""

MUTATIONS = {
    "scheduled send does not take the lock": (
        "core/gnled-output.c",
        "mutex_lock(&out->lock);\n\tgnled_output_flush(out);\n\t"
        "mutex_unlock(&out->lock);", "gnled_output_flush(out);",
        "display_bus", "sends_one_command"),
    "state is not marked stale after an error": (
        "core/gnled-output.c",
        "if (ret) {\n\t\tatomic_set(&out->stale, 1);", "if (ret) {",
        "faults", "transfer_times_out"),
    "slow frames use the backoff of a failed bus": (
        "core/gnled-output.c", "MAX_MS\t1900", "MAX_MS\t60000",
        "chain_slow", "3_s_after_the_last_drop"),
    "queued refresh ignores a restarted timer": (
        "core/gnled-output.c", " && !delayed_work_pending(&out->resend)", "",
        "windows", "refresh"),
    "pending retry runs after a stop": (
        "core/gnled-output.c", "\tout->retry_ms = 0;\n\tmutex", "\tmutex",
        "windows", "retry_at_suspend"),
    "pending change is lost at shutdown": (
        "core/gnled-output.c",
        "gnled_output_retry_sync(out, gnled_output_try_send)", "false",
        "shutdown", "pending and gn1640"),
    "pending change is lost at unbind": (
        "core/gnled-output.c",
        "gnled_output_flush(out);\n\t\tgnled_output_power_off",
        "gnled_output_power_off",
        "windows", "before_an_unbind"),
    "killed process acquires a free lock": (
        "core/gnled-output.c", "fatal_signal_pending(current) || ", "",
        "processes", "share_an_attribute"),
    "trigger is treated as a writer": (
        "core/gnled-output.h", "!gnled_led_has_trigger(cdev)", "true",
        "dead_bus", "in_process_context and gn1640"),
    "triggers ignore the backoff of a failed bus": (
        "core/gnled-output.c", "(scheduled && !out->error)", "scheduled",
        "dead_bus", "retried_with_backoff and gn1640"),
    "old content is sent again after a suspend": (
        "core/gnled-output.c", "first frame. */\n\tgnled_output_expire(out);",
        "first frame. */", "timeout", "never_sent_again and gn1640"),
    "watchdog expires although it was fed meanwhile": (
        "core/gnled-watchdog.c",
        "!ktime_before(ktime_get_boottime(), dog->deadline)",
        "dog->deadline != KTIME_MAX", "timeout", "holds_the_lock"),
}
