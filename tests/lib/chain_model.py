# SPDX-License-Identifier: GPL-2.0
"""A reference model of a chain and of the open files of its device node.

It is written from the chain's two ABI documents. Random tests apply the same
operations to the model and to the driver, and compare the results.
"""

from strips import DEFAULT_SETTINGS, paint_frame


class Chain:
    """The image (four bytes for each pixel) and the settings of a chain.

    `timed_out` is the attribute of that name. `feeds` counts the writes of
    content, each of which restarts the timeout.
    """

    def __init__(self, length):
        self.length = length
        self.picture = bytearray(4 * length)
        self.settings = dict(DEFAULT_SETTINGS)
        self.timed_out = False
        self.feeds = 0

    def feed(self):
        self.timed_out = False
        self.feeds += 1

    def time_out(self):
        self.picture[:] = bytes(len(self.picture))
        self.timed_out = True

    def fill(self, first, count, colour):
        self.picture[4 * first:4 * (first + count)] = colour * count


class File:
    """An open file of the chain's device node.

    write(), fsync() and close() return whether the call waits for a frame to
    be sent. If the bus is failing (`dead`), a write stops with an error at the
    first frame that it waits for.
    """

    def __init__(self, chain, fd, nonblocking):
        self.chain, self.fd, self.nonblocking = chain, fd, nonblocking
        self.format = chain.settings["stream_format"]
        self.framing = chain.settings["stream_framing"]
        self.size = chain.length * len(self.format)
        # The file position, and the bytes of the incomplete frame by offset.
        self.position = 0
        self.pending = {}
        # `posted` means that this file has queued a frame without waiting for
        # it. `missed_error` means that the bus has failed since then.
        self.posted = self.missed_error = False

    def _paint(self):
        for at, value in self.pending.items():
            paint_frame(self.chain.picture, [value], self.format, at)
        if self.pending:
            self.chain.feed()
        self.pending = {}

    def _commit(self):
        """Finish the current frame. Return whether the caller waits for it."""
        self._paint()
        waits = (self.chain.settings["stream_mode"] == "all"
                 and not self.nonblocking)
        self.posted |= not waits
        return waits

    def write(self, data, dead):
        if self.framing == "write":
            whole = len(data) - len(data) % len(self.format)
            self.pending = dict(enumerate(data[:min(whole, self.size)]))
            return bool(self.pending) and self._commit()
        at, waited = self.position % self.size, False
        while data:
            part = dict(zip(range(at, self.size), data))
            if part.keys() & self.pending.keys():
                waited |= self._commit()
            if not (waited and dead):
                self.pending.update(part)
                if self.size - 1 in part:
                    waited |= self._commit()
            if waited and dead:
                return True
            at, data = (at + len(part)) % self.size, data[len(part):]
        self.position = at
        return waited

    def fsync(self):
        self._paint()
        self.posted = self.missed_error = False
        return True

    def close(self):
        return bool(self.pending) and self._commit()

    def read(self):
        picture = self.chain.picture
        frame = picture if self.format == "rgbw" else b"".join(
            (picture[at:at + 3] + b"\0")[:len(self.format)]
            for at in range(0, len(picture), 4))
        data = frame[self.position:]
        self.position += len(data)
        return data
