#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0
"""Move a light with a fading tail along a chain, until a signal stops it.

Usage: comet.py [LABEL]

On exit, every pixel is off.
"""

import itertools
import signal
import sys
import time
from pathlib import Path

label = sys.argv[1] if len(sys.argv) > 1 else "strip"
chain = Path("/sys/class/leds", label)
length = int((chain / "num_pixels").read_text())
# The name of the format has one letter for each byte of a pixel.
pixel_size = len((chain / "stream_format").read_text().strip())

# The handler only records a signal, so it cannot interrupt the cleanup.
signals = []
for signum in (signal.SIGHUP, signal.SIGINT, signal.SIGTERM):
    signal.signal(signum, lambda number, _: signals.append(number))

# Without buffering=0, Python would delay the frames until it has collected
# 4 KiB or more.
with open(f"/dev/ge1604n/{label}", "wb", buffering=0) as device:
    try:
        for head in itertools.cycle(range(length)):
            if signals:
                sys.exit(1)
            frame = bytearray()
            for pixel in range(length):
                level = 255 >> (head - pixel) % length
                frame += bytes([level, level // 2, 0, 0][:pixel_size])
            device.write(frame)
            time.sleep(0.1)
    finally:
        device.write(bytes(length * pixel_size))
