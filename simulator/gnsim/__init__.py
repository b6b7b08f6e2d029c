# SPDX-License-Identifier: GPL-2.0
"""Run the gnled drivers in a real kernel and watch their wires."""
