/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GNSIM_H
#define GNSIM_H

#include <linux/debugfs.h>
#include <linux/platform_device.h>

enum gnsim_kind {
	GNSIM_GPIO,	/* value: the level */
	GNSIM_SPI,	/* value: the bytes that follow a gnsim_clock */
	GNSIM_SUPPLY,	/* value: on or off */
	GNSIM_RELEASE,	/* a GPIO line is left to its pull-up */
	GNSIM_LOST,	/* the log was full */
};

#define GNSIM_IRQS_OFF	BIT(0)
#define GNSIM_NOT_DMA	BIT(1)	/* the buffer is on a stack or in vmalloc space */
#define GNSIM_SPLIT	BIT(2)	/* a real controller would have cut the transfer */
#define GNSIM_PIO	BIT(3)	/* and would have fed it from the CPU */
#define GNSIM_LOW_GAPS	BIT(4)	/* MOSI is low in the pause after each byte */

/* One event on the wire, as gnsim/wire.py reads it. */
struct gnsim_record {
	u64 ns;
	u8 kind;
	u8 flags;
	u16 id;
	u32 value;
};

struct gnsim_clock {
	u32 parent_hz;
	u32 divider;
	u32 pause_ns;	/* after each byte */
};

extern struct platform_driver gnsim_gpio_driver;
extern struct platform_driver gnsim_spi_driver;
extern struct platform_driver gnsim_supply_driver;

u64 gnsim_now(void);
void gnsim_log(struct gnsim_record record, const struct gnsim_clock *clock, const void *data);
unsigned int gnsim_drain(void *to, unsigned int size);
bool gnsim_fails(void);

int gnsim_log_init(struct dentry *dir);
int gnsim_trigger_init(struct dentry *dir);
void gnsim_faults_init(struct dentry *dir);
void gnsim_overlay_init(struct dentry *dir);
void gnsim_host_init(struct dentry *dir);
void gnsim_host_flush(void);

#endif
