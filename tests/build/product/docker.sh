#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Takes the place of "docker run" in test_shipping.py. It builds a container from new
# namespaces, with a read-only /sys and an empty /dev, and applies the options of
# shipping.md. It skips the option that $IGNORE names. An unprivileged program in the
# container then writes to the display and to the chain.
set -eu

if [ "$1" = run ]; then
	shift
	exec unshare --mount --pid --fork "$0" "$@"
fi

root=$(mktemp -d)
mount -t tmpfs -o mode=755 none "$root"
mkdir "$root/bin" "$root/etc" "$root/proc" "$root/sys"
mount --bind /bin "$root/bin"
mount -t proc none "$root/proc"
mount -t sysfs -o ro none "$root/sys"
echo 'inside:x:2000:2000::/:/bin/sh' >"$root/etc/passwd"
echo 'inside:x:2000:' >"$root/etc/group"

# The last argument is the name of the image.
while [ $# -gt 1 ]; do
	case $1 in
	"${IGNORE:-}") ;;
	--mount)
		source=${2#type=bind,src=}
		mount --bind "${source%,dst=*}" "$root${2##*,dst=}"
		;;
	--device)
		mkdir -p "$root${2%/*}"
		cp -a "$2" "$root$2"
		;;
	--group-add) echo "added:x:$2:inside" >>"$root/etc/group" ;;
	*) exit 2 ;;
	esac
	shift 2
done

exec chroot "$root" su inside -c 'set -e
	echo 7 >/sys/class/leds/panel/message
	echo 0=01020304 >/sys/class/leds/strip/pixels
	printf abcdefgh >/dev/ge1604n/strip'
