/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GNLED_SEND_H
#define GNLED_SEND_H

#include "../../core/gnled-output.h"

extern const struct gnled_output_ops gnled_send_ops;

#endif
