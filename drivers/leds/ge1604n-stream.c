// SPDX-License-Identifier: GPL-2.0
/*
 * /dev/ge1604n/<label>: a stream of frames. Each open file gathers its own
 * frame and paints it in one go, so writers never mix within one.
 *
 * Locks nest: the file's, the stream's, the output's. The last two are never
 * held while user memory is touched.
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

#include "../core/gnled-compat.h"
#include "ge1604n.h"

/* Outlives the chain for as long as a file is open. */
struct ge1604n_stream {
	struct miscdevice misc;
	struct kref ref;
	struct rw_semaphore bound;	/* a reader keeps the chain from going */
	struct ge1604n *chain;	/* NULL after unbind */
	unsigned int size;	/* of a frame */
};

struct ge1604n_file {
	struct ge1604n_stream *stream;
	struct mutex lock;	/* guards the rest */
	u8 *frame;		/* allocated by the first write */
	unsigned long written[];	/* the bytes of it that wait to be painted */
};

static void ge1604n_stream_free(struct kref *ref)
{
	kfree(container_of(ref, struct ge1604n_stream, ref));
}

/* Paints and sends what the file has gathered. With the output's lock held. */
static int ge1604n_file_send(struct ge1604n_file *f, struct ge1604n *chain)
{
	unsigned int start, end, size = f->stream->size;

	ge1604n_zones_paint(chain);
	for_each_set_bitrange(start, end, f->written, size)
		memcpy((u8 *)chain->picture + start, f->frame + start, end - start);
	bitmap_zero(f->written, size);

	return gnled_output_sync(&chain->out);
}

/* Takes the stream's and the output's lock, unless it returns an error. */
static int ge1604n_stream_lock(struct ge1604n_stream *stream)
{
	int ret = -ENODEV;

	down_read(&stream->bound);
	if (stream->chain)
		ret = gnled_output_lock(&stream->chain->out);
	if (ret)
		up_read(&stream->bound);

	return ret;
}

static void ge1604n_stream_unlock(struct ge1604n_stream *stream)
{
	gnled_output_unlock(&stream->chain->out);
	up_read(&stream->bound);
}

static int ge1604n_file_commit(struct ge1604n_file *f)
{
	int ret;

	if (bitmap_empty(f->written, f->stream->size))
		return 0;

	ret = ge1604n_stream_lock(f->stream);
	if (ret)
		return ret;

	ret = ge1604n_file_send(f, f->stream->chain);
	ge1604n_stream_unlock(f->stream);
	return ret;
}

/* Takes bytes that lie within one frame. */
static int ge1604n_file_take(struct ge1604n_file *f, const char __user *buf,
			     unsigned int at, unsigned int len)
{
	int ret;

	/* Going back over unsent bytes starts a new frame: do not drop the old. */
	if (find_next_bit(f->written, at + len, at) < at + len) {
		ret = ge1604n_file_commit(f);
		if (ret)
			return ret;
	}

	if (copy_from_user(f->frame + at, buf, len))
		return -EFAULT;

	bitmap_set(f->written, at, len);
	if (at + len < f->stream->size)
		return 0;

	ret = ge1604n_file_commit(f);
	/* The writer is told that these bytes were not taken. */
	if (ret == -ERESTARTSYS)
		bitmap_clear(f->written, at, len);

	return ret;
}

static ssize_t ge1604n_file_write(struct ge1604n_file *f, const char __user *buf,
				  size_t count, loff_t *pos)
{
	unsigned int len, size = f->stream->size;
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
	struct ge1604n_stream *stream = ((struct ge1604n_file *)file->private_data)->stream;
	ssize_t ret;
	u8 *copy;

	copy = kvmalloc(stream->size, GFP_KERNEL);
	if (!copy)
		return -ENOMEM;

	ret = ge1604n_stream_lock(stream);
	if (!ret) {
		ge1604n_zones_paint(stream->chain);
		memcpy(copy, stream->chain->picture, stream->size);
		ge1604n_stream_unlock(stream);
		ret = simple_read_from_buffer(buf, count, pos, copy, stream->size);
	}

	kvfree(copy);
	return ret;
}

static loff_t ge1604n_llseek(struct file *file, loff_t offset, int whence)
{
	struct ge1604n_file *f = file->private_data;

	return generic_file_llseek_size(file, offset, whence, MAX_LFS_FILESIZE, f->stream->size);
}

static int ge1604n_fsync(struct file *file, loff_t start, loff_t end, int datasync)
{
	struct ge1604n_file *f = file->private_data;
	int ret;

	if (!READ_ONCE(f->stream->chain))
		return -ENODEV;

	if (mutex_lock_interruptible(&f->lock))
		return -ERESTARTSYS;
	ret = ge1604n_file_commit(f);
	mutex_unlock(&f->lock);

	return ret;
}

/* Runs under the misc core's lock, so not once misc_deregister() has returned. */
static int ge1604n_open(struct inode *inode, struct file *file)
{
	struct ge1604n_stream *stream = container_of(file->private_data,
						     struct ge1604n_stream, misc);
	struct ge1604n_file *f;

	f = kzalloc(struct_size(f, written, BITS_TO_LONGS(stream->size)), GFP_KERNEL);
	if (!f)
		return -ENOMEM;

	kref_get(&stream->ref);
	f->stream = stream;
	mutex_init(&f->lock);
	file->private_data = f;
	return 0;
}

/* Not flush(): a shell closes a copy of the file after every redirection. */
static int ge1604n_release(struct inode *inode, struct file *file)
{
	struct ge1604n_file *f = file->private_data;
	struct ge1604n_stream *stream = f->stream;

	/* A close cannot be restarted, so no signal ends this wait. */
	down_read(&stream->bound);
	if (stream->chain && !bitmap_empty(f->written, stream->size)) {
		mutex_lock(&stream->chain->out.lock);
		ge1604n_file_send(f, stream->chain);
		mutex_unlock(&stream->chain->out.lock);
	}
	up_read(&stream->bound);

	kref_put(&stream->ref, ge1604n_stream_free);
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

	down_write(&stream->bound);
	WRITE_ONCE(stream->chain, NULL);
	up_write(&stream->bound);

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
	stream->size = chain->enc.length * sizeof(*chain->picture);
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
