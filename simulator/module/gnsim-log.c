// SPDX-License-Identifier: GPL-2.0
/*
 * The wire log, which records every event on the simulated board's signals, and
 * the clock for its timestamps. The host reads the log from the debugfs file
 * gnsim/wire and the time from gnsim/now.
 */

#include <linux/kfifo.h>
#include <linux/ktime.h>
#include <linux/module.h>
#include <linux/sizes.h>
#include <linux/vmalloc.h>

#include "gnsim.h"

#define GNSIM_LOG_SIZE	SZ_32M

/*
 * In virtual time, ktime_get() has a resolution of 256 ns and each call
 * advances the clock by one tick. Reading the kernel's time variable directly
 * gives exact timestamps and does not change the timing.
 */
static unsigned long clock;
module_param(clock, ulong, 0);
MODULE_PARM_DESC(clock, "address of User-Mode Linux's time_travel_time");

static struct kfifo gnsim_fifo;
static DEFINE_SPINLOCK(gnsim_lock);	/* serialises writers; the only reader needs no lock */

u64 gnsim_now(void)
{
	if (clock)
		return *(u64 *)clock;

	return ktime_get_ns();
}

/*
 * Append a record to the log, from any context. For an SPI transfer, @spi and
 * @data give the clock and the bytes; otherwise both are NULL.
 */
void gnsim_log(struct gnsim_record record, const struct gnsim_clock *spi, const void *data)
{
	size_t size = sizeof(record) + (spi ? sizeof(*spi) + record.value : 0);
	unsigned long flags;

	if (irqs_disabled())
		record.flags |= GNSIM_IRQS_OFF;

	spin_lock_irqsave(&gnsim_lock, flags);
	if (kfifo_avail(&gnsim_fifo) < size + sizeof(record)) {
		record.kind = GNSIM_LOST;
		spi = NULL;
	}
	if (kfifo_avail(&gnsim_fifo) >= sizeof(record))
		kfifo_in(&gnsim_fifo, &record, sizeof(record));
	if (spi) {
		kfifo_in(&gnsim_fifo, spi, sizeof(*spi));
		kfifo_in(&gnsim_fifo, data, record.value);
	}
	spin_unlock_irqrestore(&gnsim_lock, flags);
}

/* Move up to @size bytes from the log to @to, and return their number. */
unsigned int gnsim_drain(void *to, unsigned int size)
{
	return kfifo_out(&gnsim_fifo, to, size);
}

static ssize_t gnsim_wire_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	unsigned int copied;
	int ret;

	ret = kfifo_to_user(&gnsim_fifo, buf, count, &copied);

	return ret ?: copied;
}

static const struct file_operations gnsim_wire_fops = {
	.read = gnsim_wire_read,
};

static int gnsim_now_get(void *data, u64 *value)
{
	*value = gnsim_now();
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(gnsim_now_fops, gnsim_now_get, NULL, "%llu\n");

int gnsim_log_init(struct dentry *dir)
{
	void *log = vmalloc(GNSIM_LOG_SIZE);

	if (!log || kfifo_init(&gnsim_fifo, log, GNSIM_LOG_SIZE))
		return -ENOMEM;

	debugfs_create_file("wire", 0400, dir, NULL, &gnsim_wire_fops);
	debugfs_create_file_unsafe("now", 0400, dir, NULL, &gnsim_now_fops);
	return 0;
}
