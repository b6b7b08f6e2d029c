# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# Functions for "make install" and for the package's scripts. They describe the target,
# which is the system that gnled is installed on. The target may be an image in a chroot,
# and uname and /sys then describe the build machine instead.

# Prints the release of each kernel whose modules or headers are installed. A removed kernel
# often leaves its directory behind, so the directory alone does not count.
installed_kernels() {
	for directory in /lib/modules/*; do
		if [ -d "$directory/kernel" ] || [ -e "$directory/build" ]; then
			echo "${directory##*/}"
		fi
	done
}

# Succeeds if the running kernel does not belong to the target. The second test recognises
# an image in a container, which ischroot does not report.
is_image() {
	ischroot 2>/dev/null || ! installed_kernels | grep -qxF -- "$(uname -r)"
}

# Prints the release of each kernel that the target is expected to run.
target_kernels() {
	if is_image; then installed_kernels; else uname -r; fi
}

# remove_devices GNLED
# Removes all devices from the target's boot file, with the command at the path GNLED.
remove_devices() {
	if ! is_image; then
		"$1" setup remove --all
		return
	fi

	# An image does not tell which board it is for, so this names one board for each kind
	# of boot file. The command skips a boot file that does not exist. With a --root other
	# than "/", the command leaves the running devices of the build machine alone.
	for board in pi4 beaglebone beagleplay; do
		"$1" --root /. --board $board setup remove --all || return
	done
}
