# SPDX-License-Identifier: GPL-2.0
# When a kernel is removed, Armbian's hook deletes a Pi's whole overlays folder.
# So our overlays have a second copy, and hooks that run after Armbian's put it back.

OVERLAY_COPIES=/var/lib/gnled/overlays

is_armbian() {
	[ -e "$root/etc/armbian-release" ] || [ -e "$root/etc/kernel/postrm.d/zzz-remove-old-files" ]
}

# kernel_hook PREFIX: prints it. A hook that fails would stop the kernel's update.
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

# update_kernel_hooks PREFIX: they exist for as long as an overlay is kept. The
# firmware reads overlays at PREFIX.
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
