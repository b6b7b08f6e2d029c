# SPDX-License-Identifier: GPL-2.0
# Lets only one command at a time change the boot file, the overlays or the saved settings.

# lock_descriptor NUMBER
# Locks an open file descriptor. The kernel releases the lock when the tool ends, even if
# the tool is killed.
lock_descriptor() {
	! flock -n "$1" || return 0
	echo "Waiting for another gnled command to finish."
	flock "$1" || die "cannot lock the system against other gnled commands"
}

# The locks are on directories that already exist, so they leave no file behind and work on
# a read-only system. The boot file's directory has a separate lock, because --root may name
# either a whole card or only its boot partition.
lock_with_flock() {
	[ -d "$root/" ] || return 0
	exec 8<"$root/"
	lock_descriptor 8

	# shellcheck disable=SC3013 # dash and BusyBox have -ef.
	if [ -n "$config" ] && [ ! "${config%/*}/" -ef "$root/" ]; then
		exec 9<"${config%/*}/"
		lock_descriptor 9
	fi
}

# A small system may have no flock. The tool's exit trap removes $lock_directory.
lock_with_directory() {
	mkdir "${work%/*}/gnled.lock" 2>/dev/null ||
		die "another gnled command is running; if none is, remove the directory ${work%/*}/gnled.lock"
	lock_directory=${work%/*}/gnled.lock
}

# Deletes the temporary files that write_atomically leaves if it is killed. This is safe
# while the lock is held, because no other command can be writing them.
remove_leftovers() (
	places=$(printf '%s\n' "$saved_dir/" "$root/etc/kernel/postrm.d/" "$root/etc/kernel/postinst.d/")
	[ -z "$config" ] || places=$places$newline$config$newline$(cached overlay_prefixes && stale_prefixes)

	printf '%s\n' "$places" | while IFS= read -r prefix; do
		for file in "$prefix"*.gnled-new; do
			[ -z "$prefix" ] || [ ! -f "$file" ] || rm -f "$file" 2>/dev/null || :
		done
	done
)

take_lock() {
	if command -v flock >/dev/null; then
		lock_with_flock
	else
		lock_with_directory
	fi
	remove_leftovers
}
