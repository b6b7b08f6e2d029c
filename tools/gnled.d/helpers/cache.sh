# SPDX-License-Identifier: GPL-2.0
# Avoids repeating work, because starting a process is slow on a small board.

# cached FUNCTION
# Prints the function's output, and runs the function only the first time. The output is
# kept in a file, because a variable that a subshell sets is lost when the subshell ends.
cached() {
	[ -e "$work/$1.cached" ] || "$1" >"$work/$1.cached"
	while IFS= read -r cached_line; do
		printf '%s\n' "$cached_line"
	done <"$work/$1.cached"
}
