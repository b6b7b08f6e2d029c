# SPDX-License-Identifier: GPL-2.0
# Warns if a file would be lost at the next boot, because its file system is kept in RAM.
# scripts/install also sources this file, so it must not use the tool's other files.

# find_nearest_directory PATH
# Sets $nearest to the deepest directory in the path that exists.
find_nearest_directory() {
	nearest=$1
	while [ ! -d "$nearest/" ]; do
		case $nearest in
		*/*) nearest=${nearest%/*} ;;
		*) nearest=. ;;
		esac
	done
	nearest=${nearest:-/}
}

# find_mount_of DIRECTORY
# Sets $mount_type and $mount_options for the mount that contains the directory. The kernel
# reports the mount of an open file, so symbolic links and covered mounts need no special care.
find_mount_of() {
	mount_id=
	{
		while read -r mount_key mount_value; do
			[ "$mount_key" != mnt_id: ] || mount_id=$mount_value
		done </proc/self/fdinfo/3
	} 3<"$1/." || return 1

	while read -r mount_key mount_value; do
		[ "$mount_key" = "$mount_id" ] || continue
		mount_value=${mount_value#* - }
		mount_type=${mount_value%% *} mount_options=${mount_value##* }
		return 0
	done </proc/self/mountinfo
	return 1
}

is_mount_in_ram() {
	case $mount_type in tmpfs | ramfs | rootfs) ;; *) return 1 ;; esac
}

has_kernel_argument() {
	read -r kernel_arguments </proc/cmdline || return 1
	case " $kernel_arguments " in *" $1 "*) ;; *) return 1 ;; esac
}

# Tests whether the overlay that find_mount_of has found is known to keep its changes in RAM.
#
# The kernel reports only the path that the upper directory had when the overlay was mounted.
# The package overlayroot keeps that path valid. Older versions of raspi-config, and systemd,
# leave their tmpfs behind in the initramfs, so they are recognised by their fixed path together
# with their kernel argument. Nothing is known about any other hidden directory, such as a
# container's.
is_overlay_in_ram() {
	case ,$mount_options in *,upperdir=/*) ;; *) return 1 ;; esac
	upper_directory=${mount_options##*upperdir=}
	upper_directory=${upper_directory%%,*}

	case $upper_directory in
	/upper/data) ! has_kernel_argument boot=overlay || return 0 ;;
	/run/systemd/overlay-sysroot/upper) ! has_kernel_argument systemd.volatile=overlay || return 0 ;;
	esac
	find_mount_of "$upper_directory" && is_mount_in_ram
}

# volatile_kind PATH
# Prints "overlay" or "ram" if the path is known to be volatile, and nothing otherwise.
volatile_kind() (
	find_nearest_directory "$1"
	find_mount_of "$nearest" || exit 0
	if is_mount_in_ram; then
		echo ram
	elif [ "$mount_type" = overlay ] && is_overlay_in_ram; then
		echo overlay
	fi
)

# warn_if_volatile PATH
# Prints a warning on standard error if a file at PATH would be lost at the next boot. The path
# need not exist. The function always succeeds.
#
# Only the running system is judged. With --root, which sets $root, or in a chroot, the files
# belong to an image, and the place where the image is built says nothing about its boot.
warn_if_volatile() {
	# shellcheck disable=SC3013 # dash and BusyBox have -ef.
	[ -z "${root:-}" ] && [ /proc/1/root/. -ef / ] || return 0

	case $(volatile_kind "$1" 2>/dev/null) in
	overlay)
		printf '%s\n' \
			"gnled: warning: $1 will be lost at the next boot, because an overlay keeps all changes in RAM." \
			"Switch the overlay off, reboot, and run this command again. On Raspberry Pi OS, use" \
			"\"sudo raspi-config\". With the package overlayroot, boot with overlayroot=disabled." >&2
		;;
	ram)
		printf '%s\n' \
			"gnled: warning: $1 will be lost at the next boot, because its file system is in RAM." \
			"Add it to the system's image, or mount a disk there and run this command again." >&2
		;;
	esac || :
}
