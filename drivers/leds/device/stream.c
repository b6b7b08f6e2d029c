// SPDX-License-Identifier: GPL-2.0
/*
 * /dev/ge1604n/<label>: a stream of frames. Each open file gathers its own
 * frame and paints it in one go, so writers never mix within one.
 *
 * Locks nest: the file's, the stream's, the output's, the picture's. Only the
 * first is ever held while user memory is touched.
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

/* Outlives the chain for as long as a file is open. */
struct ge1604n_stream {
	struct miscdevice misc;
	struct kref ref;
	struct rw_semaphore bound;	/* a reader keeps the chain from going */
	struct ge1604n *chain;	/* NULL after unbind */
	wait_queue_head_t unbound;
};

/**
 * struct ge1604n_file - one open file
 * @stream: its device
 * @file: for its flags, which fcntl() may change
 * @format: what a pixel is, for as long as it is open
 * @framing: and where a frame ends
 * @size: of a frame in that format
 * @lock: guards the rest
 * @sent_async: it has left a frame to be sent later, since its last fsync()
 * @errors: the chain's errors before that frame
 * @frame: allocated by the first write
 * @written: the bytes of @frame that wait to be painted
 */
struct ge1604n_file {
	struct ge1604n_stream *stream;
	struct file *file;
	enum ge1604n_format format;
	enum ge1604n_stream_framing framing;
	unsigned int size;
	struct mutex lock;	/* see above */
	bool sent_async;
	errseq_t errors;
	u8 *frame;
	unsigned long written[];
};

static void ge1604n_stream_free(struct kref *ref)
{
	kfree(container_of(ref, struct ge1604n_stream, ref));
}

/* Returns the chain with stream->bound held for reading, or NULL once an unbind has begun. */
static struct ge1604n *ge1604n_stream_enter(struct ge1604n_stream *stream)
{
	struct ge1604n *chain;

	/* Only an unbind takes the semaphore for writing, so there is no reason to wait. */
	if (!down_read_trylock(&stream->bound))
		return NULL;

	chain = READ_ONCE(stream->chain);
	if (!chain)
		up_read(&stream->bound);

	return chain;
}

/* Calls @fn and keeps the chain bound meanwhile. Returns its result, or -ENODEV. */
static int ge1604n_with_chain(struct ge1604n_file *f,
			      int (*fn)(struct ge1604n_file *f, struct ge1604n *chain))
{
	struct ge1604n *chain = ge1604n_stream_enter(f->stream);
	int ret;

	if (!chain)
		return -ENODEV;

	ret = fn(f, chain);
	up_read(&f->stream->bound);

	return ret;
}

static void ge1604n_file_paint(struct ge1604n_file *f, struct ge1604n *chain)
{
	unsigned int start, end;

	ge1604n_picture_lock(chain);
	for_each_set_bitrange(start, end, f->written, f->size)
		ge1604n_format_paint(f->format, chain->picture.pixels, f->frame, start, end);
	ge1604n_picture_unlock(chain);

	bitmap_zero(f->written, f->size);
}

/* Paints what the file has gathered, and leaves the sending to the output's queue. */
static void ge1604n_file_send_async(struct ge1604n_file *f, struct ge1604n *chain)
{
	/* Earlier errors are not this frame's. */
	if (!f->sent_async)
		errseq_check_and_advance(&chain->errors, &f->errors);
	f->sent_async = true;

	ge1604n_file_paint(f, chain);
	gnled_output_schedule(&chain->out, true);
}

/* Paints what the file has gathered, and waits until the chain has the picture. */
static int ge1604n_file_send(struct ge1604n_file *f, struct ge1604n *chain)
{
	ktime_t write_start = ktime_get();
	int ret;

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

/* Also reports, once, a bus error that came after a write had returned. */
static int ge1604n_file_fsync(struct ge1604n_file *f, struct ge1604n *chain)
{
	int ret, async_error;

	lockdep_assert_held(&f->lock);

	ret = ge1604n_file_send(f, chain);
	if (ret == -ERESTARTSYS || !f->sent_async)
		return ret;

	f->sent_async = false;
	async_error = errseq_check_and_advance(&chain->errors, &f->errors);

	return ret ?: async_error;
}

static int ge1604n_file_close(struct ge1604n_file *f, struct ge1604n *chain)
{
	/*
	 * Wait for the wire only if a new signal could end the wait. An exiting
	 * task or a kernel thread gets no signals, and may have many files to close.
	 */
	if (!(current->flags & (PF_EXITING | PF_KTHREAD)) && !signal_pending(current))
		ge1604n_file_commit(f, chain);

	/* A close cannot be restarted, so a frame that was not sent goes out later. */
	if (!bitmap_empty(f->written, f->size))
		ge1604n_file_send_async(f, chain);

	return 0;
}

/* Takes bytes that lie within one frame. With @last, that frame is then complete. */
static int ge1604n_file_copy_in(struct ge1604n_file *f, struct iov_iter *from,
				unsigned int offset, unsigned int len, bool last)
{
	int ret;

	lockdep_assert_held(&f->lock);

	/* Going back over unsent bytes starts a new frame: do not drop the old. */
	if (find_next_bit(f->written, offset + len, offset) < offset + len) {
		ret = ge1604n_with_chain(f, ge1604n_file_commit);
		if (ret)
			return ret;
	}

	if (!copy_from_iter_full(f->frame + offset, len, from))
		return -EFAULT;

	bitmap_set(f->written, offset, len);
	if (!last)
		return 0;

	ret = ge1604n_with_chain(f, ge1604n_file_commit);
	/* The writer is told that these bytes were not taken. */
	if (ret == -ERESTARTSYS)
		bitmap_clear(f->written, offset, len);

	return ret;
}

/* The write is one frame, and what does not fit the chain is dropped. */
static ssize_t ge1604n_file_write_frame(struct ge1604n_file *f, struct iov_iter *from)
{
	size_t count = iov_iter_count(from);
	unsigned int len = min_t(size_t, count, f->size);

	len -= len % ge1604n_format_bytes(f->format);
	if (!len)
		return count;

	return ge1604n_file_copy_in(f, from, 0, len, true) ?: (ssize_t)count;
}

/* The write is any stretch of frames, from the file's position on. */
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

		/* Frames that change nothing never sleep on the bus. */
		cond_resched();
	}

	*pos = offset;
	return done;
}

static ssize_t ge1604n_file_write(struct ge1604n_file *f, struct iov_iter *from, loff_t *pos)
{
	lockdep_assert_held(&f->lock);

	if (!f->frame)
		f->frame = kvmalloc(f->size, GFP_KERNEL_ACCOUNT);
	if (!f->frame)
		return -ENOMEM;

	if (f->framing == GE1604N_FRAMING_WRITE)
		return ge1604n_file_write_frame(f, from);

	return ge1604n_file_write_bytes(f, from, pos);
}

/* With write() in its place, each part of a writev(2) would be a frame of its own. */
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
		up_read(&f->stream->bound);

		ret = simple_read_from_buffer(buf, count, pos, copy, f->size);
	}

	kvfree(copy);
	return ret;
}

/* With O_NONBLOCK no read or write waits for the wire, so the file is always ready. */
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

/* Runs under the misc core's lock, so not once misc_deregister() has returned. */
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

/* Not flush(): a shell closes a copy of the file after every redirection. */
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

	/* Writers that are queued for the output hold the semaphore, so fail them first. */
	gnled_output_close(&stream->chain->out);
	WRITE_ONCE(stream->chain, NULL);
	wake_up_all(&stream->unbound);

	down_write(&stream->bound);
	up_write(&stream->bound);

	kref_put(&stream->ref, ge1604n_stream_free);
}

static void ge1604n_stream_deregister(void *misc)
{
	misc_deregister(misc);
}

int ge1604n_stream_register(struct ge1604n *chain)
{
	struct device *dev = chain->dev;
	struct ge1604n_stream *stream;
	char *name;
	int ret;

	/* The driver core makes the slash a '!' in sysfs and keeps it in /dev. */
	name = devm_kasprintf(dev, GFP_KERNEL, "ge1604n/%s", chain->cdev.name);
	if (!name)
		return -ENOMEM;

	stream = kzalloc(sizeof(*stream), GFP_KERNEL);
	if (!stream)
		return -ENOMEM;

	kref_init(&stream->ref);
	init_rwsem(&stream->bound);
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
