// SPDX-License-Identifier: GPL-2.0
/*
 * The stream device /dev/ge1604n/<label>, which accepts binary frames.
 * Documentation/ABI/testing/dev-ge1604n describes its behaviour.
 *
 * Each open file collects a frame in its own buffer and then paints it in one
 * operation, so the data of different writers is never mixed within a frame. To
 * "commit" a frame is to paint it and either send it or schedule a send.
 *
 * The lock order is: the file's lock, the stream's semaphore, the output's
 * lock, the picture's lock. Only the file's lock is ever held while user memory
 * is accessed.
 */

#include <linux/bitmap.h>
#include <linux/fs.h>
#include <linux/kref.h>
#include <linux/math64.h>
#include <linux/miscdevice.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/rwsem.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/uio.h>

#include "device.h"

/**
 * struct ge1604n_stream - the stream device, which outlives the chain if a file is open
 * @misc: the character device
 * @ref: one reference for the chain and one for each open file
 * @unbind_sem: held for reading while @chain is in use, so that an unbind
 *	waits
 * @chain: the chain, or NULL once an unbind has begun
 * @unbound: wakes poll() at unbind
 */
struct ge1604n_stream {
	struct miscdevice misc;
	struct kref ref;
	struct rw_semaphore unbind_sem;
	struct ge1604n *chain;
	wait_queue_head_t unbound;
};

/**
 * struct ge1604n_file - state of one open file
 * @stream: the stream device
 * @file: the file. fcntl() can change O_NONBLOCK, so its flags are read for
 *	each frame.
 * @format: pixel format, fixed when the file is opened
 * @framing: selects where a frame ends, fixed when the file is opened
 * @size: size of a frame in bytes
 * @lock: protects the members below. release() has the only reference to the
 *	file and does not take it.
 * @sent_async: a frame was scheduled without waiting since the last fsync()
 * @errors: sample of the chain's error sequence, taken when @sent_async was set
 * @last_write: time at which bytes were last stored in @frame
 * @frame: frame buffer, allocated by the first write
 * @written: bitmap of the bytes in @frame that are not yet painted
 */
struct ge1604n_file {
	struct ge1604n_stream *stream;
	struct file *file;
	enum ge1604n_format format;
	enum ge1604n_stream_framing framing;
	unsigned int size;
	struct mutex lock;	/* see the description above */
	bool sent_async;
	errseq_t errors;
	ktime_t last_write;
	u8 *frame;
	unsigned long written[];
};

static void ge1604n_stream_free(struct kref *ref)
{
	kfree(container_of(ref, struct ge1604n_stream, ref));
}

/*
 * Returns the chain with stream->unbind_sem held for reading, or NULL if an
 * unbind has begun.
 */
static struct ge1604n *ge1604n_stream_enter(struct ge1604n_stream *stream)
{
	struct ge1604n *chain;

	/* Only an unbind takes the semaphore for writing, so waiting is pointless. */
	if (!down_read_trylock(&stream->unbind_sem))
		return NULL;

	chain = READ_ONCE(stream->chain);
	if (!chain)
		up_read(&stream->unbind_sem);

	return chain;
}

/* Calls @fn while preventing an unbind. Returns the result of @fn, or -ENODEV. */
static int ge1604n_with_chain(struct ge1604n_file *f,
			      int (*fn)(struct ge1604n_file *f, struct ge1604n *chain))
{
	struct ge1604n *chain = ge1604n_stream_enter(f->stream);
	int ret;

	if (!chain)
		return -ENODEV;

	ret = fn(f, chain);
	up_read(&f->stream->unbind_sem);

	return ret;
}

/*
 * Discards the collected bytes if they have timed out. A program that hung in
 * the middle of a frame must not show its old data when it continues or is
 * killed. Always returns 0, as ge1604n_with_chain() needs a result.
 */
static int ge1604n_file_drop_old(struct ge1604n_file *f, struct ge1604n *chain)
{
	if (gnled_watchdog_is_too_old(&chain->out.watchdog, f->last_write))
		bitmap_zero(f->written, f->size);

	return 0;
}

static void ge1604n_file_paint(struct ge1604n_file *f, struct ge1604n *chain)
{
	unsigned int start, end;

	lockdep_assert_held_read(&f->stream->unbind_sem);

	/* An fsync() without new data must not feed the watchdog. */
	if (bitmap_empty(f->written, f->size))
		return;

	ge1604n_picture_lock(chain);
	for_each_set_bitrange(start, end, f->written, f->size)
		ge1604n_format_paint(f->format, chain->picture.pixels, f->frame, start, end);
	gnled_watchdog_feed(&chain->out.watchdog);
	ge1604n_picture_unlock(chain);

	bitmap_zero(f->written, f->size);
}

/* Paints the collected bytes and schedules a send, without waiting for it. */
static void ge1604n_file_send_async(struct ge1604n_file *f, struct ge1604n *chain)
{
	lockdep_assert_held_read(&f->stream->unbind_sem);

	/* fsync() must not report errors from before this frame. */
	if (!f->sent_async)
		errseq_check_and_advance(&chain->errors, &f->errors);
	f->sent_async = true;

	ge1604n_file_paint(f, chain);
	gnled_output_schedule(&chain->out, true);
}

/* Paints the collected bytes, sends the picture and waits for the result. */
static int ge1604n_file_send(struct ge1604n_file *f, struct ge1604n *chain)
{
	ktime_t write_start = ktime_get();
	int ret;

	lockdep_assert_held_read(&f->stream->unbind_sem);

	ret = gnled_output_lock(&chain->out);
	if (ret)
		return ret;

	ge1604n_file_paint(f, chain);
	ret = gnled_output_send(&chain->out);
	ge1604n_dither_note_write(chain, write_start);
	gnled_output_unlock(&chain->out);

	return ret;
}

static int ge1604n_file_commit(struct ge1604n_file *f, struct ge1604n *chain)
{
	if (READ_ONCE(chain->stream_mode) == GE1604N_STREAM_ALL &&
	    !(READ_ONCE(f->file->f_flags) & O_NONBLOCK))
		return ge1604n_file_send(f, chain);

	ge1604n_file_send_async(f, chain);
	return 0;
}

/*
 * Sends the picture. A bus error that occurred after an asynchronous write
 * returned is also reported, but only once.
 */
static int ge1604n_file_fsync(struct ge1604n_file *f, struct ge1604n *chain)
{
	int ret, async_error;

	lockdep_assert_held(&f->lock);

	ge1604n_file_drop_old(f, chain);
	ret = ge1604n_file_send(f, chain);
	if (ret == -ERESTARTSYS || !f->sent_async)
		return ret;

	f->sent_async = false;
	async_error = errseq_check_and_advance(&chain->errors, &f->errors);

	return ret ?: async_error;
}

/* Commits the incomplete frame of a file that is being closed. */
static int ge1604n_file_close(struct ge1604n_file *f, struct ge1604n *chain)
{
	ge1604n_file_drop_old(f, chain);
	if (bitmap_empty(f->written, f->size))
		return 0;

	/*
	 * Wait for the bus only if the task can receive signals and has none
	 * pending. An exiting task or a kernel thread receives no signals, and
	 * may have many files to close.
	 */
	if (!(current->flags & (PF_EXITING | PF_KTHREAD)) && !signal_pending(current))
		ge1604n_file_commit(f, chain);

	/* close() cannot be restarted, so schedule a frame that was not committed. */
	if (!bitmap_empty(f->written, f->size))
		ge1604n_file_send_async(f, chain);

	return 0;
}

/*
 * Copies @len bytes from user space to @offset in the frame buffer. The range
 * must lie within one frame. If @last is true, the frame is then committed.
 */
static int ge1604n_file_copy_in(struct ge1604n_file *f, struct iov_iter *from,
				unsigned int offset, unsigned int len, bool last)
{
	int ret;

	lockdep_assert_held(&f->lock);

	/* Overwriting uncommitted bytes starts a new frame, so commit the old one. */
	if (find_next_bit(f->written, offset + len, offset) < offset + len) {
		ret = ge1604n_with_chain(f, ge1604n_file_commit);
		if (ret)
			return ret;
	}

	if (!copy_from_iter_full(f->frame + offset, len, from))
		return -EFAULT;

	bitmap_set(f->written, offset, len);
	f->last_write = ktime_get_boottime();
	if (!last)
		return 0;

	ret = ge1604n_with_chain(f, ge1604n_file_commit);
	/*
	 * write() will tell user space that it did not accept these bytes, so
	 * discard them.
	 */
	if (ret == -ERESTARTSYS)
		bitmap_clear(f->written, offset, len);

	return ret;
}

/*
 * Handles "write" framing, in which each write is one frame. Bytes beyond the
 * end of the chain and an incomplete last pixel are discarded.
 */
static ssize_t ge1604n_file_write_frame(struct ge1604n_file *f, struct iov_iter *from)
{
	size_t count = iov_iter_count(from);
	unsigned int len = min_t(size_t, count, f->size);

	len -= len % ge1604n_format_bytes(f->format);
	if (!len)
		return count;

	return ge1604n_file_copy_in(f, from, 0, len, true) ?: (ssize_t)count;
}

/*
 * Handles "size" framing, in which the data starts at the file position and may
 * cover any number of whole or partial frames.
 */
static ssize_t ge1604n_file_write_bytes(struct ge1604n_file *f, struct iov_iter *from, loff_t *pos)
{
	size_t done, count = iov_iter_count(from);
	unsigned int len, size = f->size;
	u32 offset;
	int ret;

	div_u64_rem(*pos, size, &offset);

	for (done = 0; done < count; done += len, offset = (offset + len) % size) {
		if (done && signal_pending(current))
			break;

		len = min_t(size_t, count - done, size - offset);
		ret = ge1604n_file_copy_in(f, from, offset, len, offset + len == size);
		if (done && (ret == -EFAULT || ret == -ERESTARTSYS))
			break;
		/* A short count would hide a bus error from the writer. */
		if (ret)
			return ret;

		/* An unchanged frame needs no transfer, so this loop might never sleep. */
		cond_resched();
	}

	*pos = offset;
	return done;
}

static ssize_t ge1604n_file_write(struct ge1604n_file *f, struct iov_iter *from, loff_t *pos)
{
	int ret;

	lockdep_assert_held(&f->lock);

	ret = ge1604n_with_chain(f, ge1604n_file_drop_old);
	if (ret)
		return ret;

	if (!f->frame)
		f->frame = kvmalloc(f->size, GFP_KERNEL_ACCOUNT);
	if (!f->frame)
		return -ENOMEM;

	if (f->framing == GE1604N_FRAMING_WRITE)
		return ge1604n_file_write_frame(f, from);

	return ge1604n_file_write_bytes(f, from, pos);
}

/*
 * With a plain write() callback, each segment of a writev(2) would become a
 * separate frame.
 */
static ssize_t ge1604n_write_iter(struct kiocb *iocb, struct iov_iter *from)
{
	struct ge1604n_file *f = iocb->ki_filp->private_data;
	ssize_t ret;

	if (!READ_ONCE(f->stream->chain))
		return -ENODEV;

	if (mutex_lock_interruptible(&f->lock))
		return -ERESTARTSYS;
	ret = ge1604n_file_write(f, from, &iocb->ki_pos);
	mutex_unlock(&f->lock);

	return ret;
}

static ssize_t ge1604n_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	struct ge1604n_file *f = file->private_data;
	struct ge1604n *chain;
	ssize_t ret = -ENODEV;
	u8 *copy;

	copy = kvmalloc(f->size, GFP_KERNEL_ACCOUNT);
	if (!copy)
		return -ENOMEM;

	chain = ge1604n_stream_enter(f->stream);
	if (chain) {
		ge1604n_picture_lock(chain);
		ge1604n_format_read(f->format, copy, chain->picture.pixels, chain->picture.length);
		ge1604n_picture_unlock(chain);
		up_read(&f->stream->unbind_sem);

		ret = simple_read_from_buffer(buf, count, pos, copy, f->size);
	}

	kvfree(copy);
	return ret;
}

/* With O_NONBLOCK, no read or write waits for the bus, so the file is always ready. */
static __poll_t ge1604n_poll(struct file *file, poll_table *wait)
{
	struct ge1604n_file *f = file->private_data;

	poll_wait(file, &f->stream->unbound, wait);
	if (!READ_ONCE(f->stream->chain))
		return EPOLLERR | EPOLLHUP;

	return DEFAULT_POLLMASK;
}

static loff_t ge1604n_llseek(struct file *file, loff_t offset, int whence)
{
	struct ge1604n_file *f = file->private_data;

	return generic_file_llseek_size(file, offset, whence, MAX_LFS_FILESIZE, f->size);
}

static int ge1604n_fsync(struct file *file, loff_t start, loff_t end, int datasync)
{
	struct ge1604n_file *f = file->private_data;
	int ret;

	if (mutex_lock_interruptible(&f->lock))
		return -ERESTARTSYS;
	ret = ge1604n_with_chain(f, ge1604n_file_fsync);
	mutex_unlock(&f->lock);

	return ret;
}

/*
 * The misc core calls this function under its lock, so it cannot run after
 * misc_deregister() has returned. stream->chain is therefore valid.
 */
static int ge1604n_open(struct inode *inode, struct file *file)
{
	struct ge1604n_stream *stream = container_of(file->private_data,
						     struct ge1604n_stream, misc);
	enum ge1604n_format format = READ_ONCE(stream->chain->stream_format);
	unsigned int size = stream->chain->picture.length * ge1604n_format_bytes(format);
	struct ge1604n_file *f;

	f = kzalloc(struct_size(f, written, BITS_TO_LONGS(size)), GFP_KERNEL_ACCOUNT);
	if (!f)
		return -ENOMEM;

	kref_get(&stream->ref);
	f->stream = stream;
	f->file = file;
	f->format = format;
	f->framing = READ_ONCE(stream->chain->stream_framing);
	f->size = size;
	mutex_init(&f->lock);
	file->private_data = f;
	return 0;
}

/*
 * The last frame is committed here and not in flush(), because a shell closes a
 * copy of the file after every redirection.
 */
static int ge1604n_release(struct inode *inode, struct file *file)
{
	struct ge1604n_file *f = file->private_data;

	if (!bitmap_empty(f->written, f->size))
		ge1604n_with_chain(f, ge1604n_file_close);

	kref_put(&f->stream->ref, ge1604n_stream_free);
	kvfree(f->frame);
	kfree(f);
	return 0;
}

static const struct file_operations ge1604n_fops = {
	.owner = THIS_MODULE,
	.open = ge1604n_open,
	.release = ge1604n_release,
	.read = ge1604n_read,
	.write_iter = ge1604n_write_iter,
	.poll = ge1604n_poll,
	.llseek = ge1604n_llseek,
	.fsync = ge1604n_fsync,
};

static void ge1604n_stream_detach(void *data)
{
	struct ge1604n_stream *stream = data;

	/*
	 * Writers that wait for the output's lock hold the semaphore. Make them
	 * fail first, so that the unbind does not wait for all their frames.
	 */
	gnled_output_close(&stream->chain->out);
	WRITE_ONCE(stream->chain, NULL);
	wake_up_all(&stream->unbound);

	/* Wait until no task is using the chain. */
	down_write(&stream->unbind_sem);
	up_write(&stream->unbind_sem);

	kref_put(&stream->ref, ge1604n_stream_free);
}

static void ge1604n_stream_deregister(void *misc)
{
	misc_deregister(misc);
}

/**
 * ge1604n_stream_register() - create the stream device
 * @chain: the chain, with its output started
 *
 * The device is removed at unbind. Reads and writes on files that are still
 * open then fail with -ENODEV.
 *
 * Context: Probe. May sleep.
 * Return: 0 or a negative error code.
 */
int ge1604n_stream_register(struct ge1604n *chain)
{
	struct device *dev = chain->dev;
	struct ge1604n_stream *stream;
	char *name;
	int ret;

	/* The driver core replaces the slash with '!' in sysfs but keeps it in /dev. */
	name = devm_kasprintf(dev, GFP_KERNEL, "ge1604n/%s", chain->cdev.name);
	if (!name)
		return -ENOMEM;

	stream = kzalloc(sizeof(*stream), GFP_KERNEL);
	if (!stream)
		return -ENOMEM;

	kref_init(&stream->ref);
	init_rwsem(&stream->unbind_sem);
	init_waitqueue_head(&stream->unbound);
	stream->chain = chain;
	stream->misc.minor = MISC_DYNAMIC_MINOR;
	stream->misc.name = name;
	stream->misc.fops = &ge1604n_fops;
	stream->misc.parent = dev;

	ret = devm_add_action_or_reset(dev, ge1604n_stream_detach, stream);
	if (ret)
		return ret;

	ret = misc_register(&stream->misc);
	if (ret)
		return dev_err_probe(dev, ret, "cannot register /dev/%s\n", name);

	return devm_add_action_or_reset(dev, ge1604n_stream_deregister, &stream->misc);
}
