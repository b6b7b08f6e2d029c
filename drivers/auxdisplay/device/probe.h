/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GNLED_PROBE_H
#define GNLED_PROBE_H

struct device;
struct gnled_framing;

int gnled_display_probe(struct device *dev, const struct gnled_framing *framing);

#endif
