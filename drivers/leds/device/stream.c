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
#include <linux/module.h>
#include <linux/rwsem.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>
#include <linux/uaccess.h>

#include "../../core/gnled-compat-device.h"
#include "device.h"

/* Outlives the chain for as long as a file is open. */
struct ge1604n_stream {
	struct miscdevice misc;
	struct kref ref;
	struct rw_semaphore bound;	/* a reader keeps the chain from going */
	struct ge1604n *chain;	/* NULL after unbind */
};

/**
 * struct ge1604n_file - one open file
 * @stream: its device
 * @format: what a pixel is, for as long as it is open
 * @size: of a frame in that format
 * @lock: guards the rest
 * @posted: it has left a frame to be sent later, since its last fsync()
 * @errors: the chain's errors before that frame
 * @frame: allocated by the first write
 * @written: the bytes of @frame that wait to be painted
 */
struct ge1604n_file {
	struct ge1604n_stream *stream;
	enum ge1604n_format format;
	unsigned int size;
	struct mutex lock;	/* see above */
	bool posted;
	errseq_t errors;
	u8 *frame;
	unsigned long written[];
};

static void ge1604n_stream_free(struct kref *ref)
{
	kfree(container_of(ref, struct ge1604n_stream, ref));
}

/* Calls @fn and keeps the chain bound meanwhile. Returns its result, or -ENODEV. */
static int ge1604n_with_chain(struct ge1604n_file *f,
			      int (*fn)(struct ge1604n_file *f, struct ge1604n *chain))
{
	int ret = -ENODEV;

	down_read(&f->stream->bound);
	if (f->stream->chain)
		ret = fn(f, f->stream->chain);
	up_read(&f->stream->bound);

	return ret;
}

static void ge1604n_file_paint(struct ge1604n_file *f, struct ge1604n *chain)
{
	unsigned int start, end;

	ge1604n_picture_lock(chain);
	for_each_set_bitrange(start, end, f->written, f->size)
		ge1604n_format_paint(f->format, chain->picture, f->frame, start, end);
	ge1604n_picture_unlock(chain);

	bitmap_zero(f->written, f->size);
}

/* Paints what the file has gathered, and leaves the sending to the output's queue. */
static void ge1604n_file_post(struct ge1604n_file *f, struct ge1604n *chain)
{
	/* Earlier errors are not this frame's. */
	if (!f->posted)
		errseq_check_and_advance(&chain->errors, &f->errors);
	f->posted = true;

	ge1604n_file_paint(f, chain);
	gnled_output_schedule(&chain->out);
}

/* Paints what the file has gathered, and waits until the chain has the picture. */
static int ge1604n_file_send(struct ge1604n_file *f, struct ge1604n *chain)
{
	int ret;

	ret = gnled_output_lock(&chain->out);
	if (ret)
		return ret;

	ge1604n_file_paint(f, chain);
	ret = gnled_output_send(&chain->out);
	gnled_output_unlock(&chain->out);

	return ret;
}

static int ge1604n_file_commit(struct ge1604n_file *f, struct ge1604n *chain)
{
	if (READ_ONCE(chain->stream_mode) == GE1604N_STREAM_ALL)
		return ge1604n_file_send(f, chain);

	ge1604n_file_post(f, chain);
	return 0;
}

/* Also reports, once, a bus error that came after a write had returned. */
static int ge1604n_file_sync(struct ge1604n_file *f, struct ge1604n *chain)
{
	int ret, earlier;

	ret = ge1604n_file_send(f, chain);
	if (ret == -ERESTARTSYS || !f->posted)
		return ret;

	f->posted = false;
	earlier = errseq_check_and_advance(&chain->errors, &f->errors);

	return ret ?: earlier;
}

static int ge1604n_file_finish(struct ge1604n_file *f, struct ge1604n *chain)
{
	/* A close cannot be restarted, so after a signal the frame goes out later. */
	if (ge1604n_file_commit(f, chain) == -ERESTARTSYS)
		ge1604n_file_post(f, chain);

	return 0;
}

/* Takes bytes that lie within one frame. */
static int ge1604n_file_take(struct ge1604n_file *f, const char __user *buf,
			     unsigned int at, unsigned int len)
{
	int ret;

	/* Going back over unsent bytes starts a new frame: do not drop the old. */
	if (find_next_bit(f->written, at + len, at) < at + len) {
		ret = ge1604n_with_chain(f, ge1604n_file_commit);
		if (ret)
			return ret;
	}

	if (copy_from_user(f->frame + at, buf, len))
		return -EFAULT;

	bitmap_set(f->written, at, len);
	if (at + len < f->size)
		return 0;

	ret = ge1604n_with_chain(f, ge1604n_file_commit);
	/* The writer is told that these bytes were not taken. */
	if (ret == -ERESTARTSYS)
		bitmap_clear(f->written, at, len);

	return ret;
}

static ssize_t ge1604n_file_write(struct ge1604n_file *f, const char __user *buf,
				  size_t count, loff_t *pos)
{
	unsigned int len, size = f->size;
	size_t done;
	u32 at;
	int ret;

	if (!f->frame)
		f->frame = kvmalloc(size, GFP_KERNEL);
	if (!f->frame)
		return -ENOMEM;

	div_u64_rem(*pos, size, &at);

	for (done = 0; done < count; done += len, at = (at + len) % size) {
		if (done && signal_pending(current))
			break;

		len = min_t(size_t, count - done, size - at);
		ret = ge1604n_file_take(f, buf + done, at, len);
		if (done && (ret == -EFAULT || ret == -ERESTARTSYS))
			break;
		/* A short count would hide a bus error from the writer. */
		if (ret)
			return ret;

		/* Frames that change nothing never sleep on the bus. */
		cond_resched();
	}

	*pos = at;
	return done;
}

static ssize_t ge1604n_write(struct file *file, const char __user *buf, size_t count,
			     loff_t *pos)
{
	struct ge1604n_file *f = file->private_data;
	ssize_t ret;

	if (!READ_ONCE(f->stream->chain))
		return -ENODEV;

	if (mutex_lock_interruptible(&f->lock))
		return -ERESTARTSYS;
	ret = ge1604n_file_write(f, buf, count, pos);
	mutex_unlock(&f->lock);

	return ret;
}

static ssize_t ge1604n_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	struct ge1604n_file *f = file->private_data;
	struct ge1604n *chain;
	ssize_t ret = -ENODEV;
	u8 *copy;

	copy = kvmalloc(f->size, GFP_KERNEL);
	if (!copy)
		return -ENOMEM;

	down_read(&f->stream->bound);
	chain = f->stream->chain;
	if (chain) {
		ge1604n_picture_lock(chain);
		ge1604n_format_read(f->format, copy, chain->picture, chain->enc.layout.length);
		ge1604n_picture_unlock(chain);
	}
	up_read(&f->stream->bound);

	if (chain)
		ret = simple_read_from_buffer(buf, count, pos, copy, f->size);

	kvfree(copy);
	return ret;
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
	ret = ge1604n_with_chain(f, ge1604n_file_sync);
	mutex_unlock(&f->lock);

	return ret;
}

/* Runs under the misc core's lock, so not once misc_deregister() has returned. */
static int ge1604n_open(struct inode *inode, struct file *file)
{
	struct ge1604n_stream *stream = container_of(file->private_data,
						     struct ge1604n_stream, misc);
	enum ge1604n_format format = READ_ONCE(stream->chain->stream_format);
	unsigned int size = stream->chain->enc.layout.length * ge1604n_format_bytes(format);
	struct ge1604n_file *f;

	f = kzalloc(struct_size(f, written, BITS_TO_LONGS(size)), GFP_KERNEL);
	if (!f)
		return -ENOMEM;

	kref_get(&stream->ref);
	f->stream = stream;
	f->format = format;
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
		ge1604n_with_chain(f, ge1604n_file_finish);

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
	.write = ge1604n_write,
	.llseek = ge1604n_llseek,
	.fsync = ge1604n_fsync,
};

static void ge1604n_stream_detach(void *data)
{
	struct ge1604n_stream *stream = data;
	struct gnled_output *out = &stream->chain->out;

	down_write(&stream->bound);
	WRITE_ONCE(stream->chain, NULL);
	up_write(&stream->bound);

	/* The last frame goes out before the LED devices go, and darken the picture. */
	mutex_lock(&out->lock);
	gnled_output_flush(out);
	mutex_unlock(&out->lock);

	kref_put(&stream->ref, ge1604n_stream_free);
}

static void ge1604n_stream_deregister(void *misc)
{
	misc_deregister(misc);
}

int ge1604n_stream_register(struct ge1604n *chain)
{
	struct device *dev = &chain->spi->dev;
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
