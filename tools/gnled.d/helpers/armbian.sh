# SPDX-License-Identifier: GPL-2.0
# Protects our overlays on Armbian. When a kernel is removed from a Raspberry Pi, one of
# Armbian's hooks deletes the whole overlays directory. So setup keeps a second copy of each
# overlay, and installs hooks that run after Armbian's hook and copy the overlays back.

OVERLAY_COPIES=/var/lib/gnled/overlays

is_armbian() {
	[ -e "$root/etc/armbian-release" ] || [ -e "$root/etc/kernel/postrm.d/zzz-remove-old-files" ]
}

# kernel_hook PREFIX
# Prints the hook's script. It always succeeds, because a failure would stop the kernel update.
kernel_hook() {
	cat <<-EOF
		#!/bin/sh
		# Puts back the overlays of "gnled setup", which wrote this file.
		for file in $OVERLAY_COPIES/*.dtbo; do
		  mkdir -p '${1%/*}' && cp "\$file" '$1'"\${file##*/}"
		done
		exit 0
	EOF
}

# update_kernel_hooks PREFIX
# Installs the hooks if there are copies of overlays, and removes them otherwise.
# The firmware reads an overlay from PREFIX followed by the overlay's name.
update_kernel_hooks() (
	prefix=${1#"$(readlink -f "$root/" | sed 's,/$,,')"}
	rmdir "$root$OVERLAY_COPIES" "$root${OVERLAY_COPIES%/*}" 2>/dev/null || :

	for hook in "$root/etc/kernel/postrm.d/zzzz-gnled" "$root/etc/kernel/postinst.d/zzzz-gnled"; do
		if [ -d "$root$OVERLAY_COPIES" ]; then
			kernel_hook "$prefix" >"$work/hook"
			write_atomically "$work/hook" "$hook"
			chmod 755 "$hook"
		else
			rm -f "$hook"
		fi
	done
)
