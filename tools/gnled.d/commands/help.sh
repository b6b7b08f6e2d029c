# SPDX-License-Identifier: GPL-2.0
# gnled help: prints a page from the directory help, which has one page for each command.

# has_help_page COMMAND
has_help_page() {
	case $1 in overview | *[!a-z]*) return 1 ;; esac
	[ -f "$lib/help/$1.txt" ]
}

# print_help_page [COMMAND]
# Prints the command's page, or else the overview. The first line of a page is its licence.
print_help_page() {
	has_help_page "${1:-}" || set -- overview
	sed 1d "$lib/help/$1.txt"
}

# show_help [COMMAND...]
# Further arguments are ignored, so that "gnled help setup change" works.
show_help() {
	[ $# = 0 ] || has_help_page "$1" || die "unknown command '$1'; see gnled --help"
	print_help_page "$@"
}
