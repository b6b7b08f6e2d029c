/* SPDX-License-Identifier: GPL-2.0 */
/* The format of the wire log, and the functions that the recorder's files share. */

#ifndef GNSIM_H
#define GNSIM_H

#include <linux/debugfs.h>
#include <linux/platform_device.h>

enum gnsim_kind {
	GNSIM_GPIO,	/* value is the level of the line */
	GNSIM_SPI,	/* value is the number of data bytes after the gnsim_clock */
	GNSIM_SUPPLY,	/* value is 1 for on and 0 for off */
	GNSIM_RELEASE,	/* a GPIO line was freed, so its pull-up sets the level */
	GNSIM_LOST,	/* an event was lost because the log was full */
};

#define GNSIM_IRQS_OFF	BIT(0)	/* the caller had interrupts disabled */
#define GNSIM_NOT_DMA	BIT(1)	/* the buffer is on a stack or in vmalloc space */
#define GNSIM_SPLIT	BIT(2)	/* a real controller would have split the transfer */
#define GNSIM_PIO	BIT(3)	/* a real controller would not have used DMA */
#define GNSIM_LOW_GAPS	BIT(4)	/* MOSI is low in the pause after each byte */

/* One event in the log. The layout must match gnsim/wire.py. */
struct gnsim_record {
	u64 ns;
	u8 kind;
	u8 flags;
	u16 id;
	u32 value;
};

/* The timing of an SPI transfer. It follows the record and precedes the data. */
struct gnsim_clock {
	u32 parent_hz;
	u32 divider;
	u32 pause_ns;	/* pause after each byte */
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
