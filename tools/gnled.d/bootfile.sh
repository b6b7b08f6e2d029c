# SPDX-License-Identifier: GPL-2.0
# Reads and rewrites config.txt and uEnv.txt. Each device has a block there:
#
#	# gnled begin LABEL (pins PIN...)
#	...
#	# gnled end LABEL

cr=$(printf '\r')

# Sets $config, $backup and $dtbo_dir. Fails if there is no such file.
find_config() {
	if is_pi; then
		# Where both exist, /boot/config.txt only says that it has moved.
		set -- "$root/boot/firmware/config.txt" "$root/boot/config.txt"
	else
		set -- "$root/boot/uEnv.txt" "$root/boot/firmware/uEnv.txt"
	fi
	for config; do
		[ -f "$config" ] || continue
		config=$(readlink -f "$config")
		backup=$config.gnled-backup
		dtbo_dir=$root/lib/firmware
		! is_pi || dtbo_dir=${config%/*}/overlays
		return 0
	done
	return 1
}

# The lines of standard input that this board obeys, without comments.
in_effect() {
	awk -v board="$board" '
	{ sub(/\r$/, ""); sub(/^[ \t]+/, ""); sub(/[ \t]+$/, "") }
	/^\[all\]/ { other_model = never = 0; next }
	/^\[(none|tryboot)\]/ { never = 1; next }
	/^\[(pi|cm)[0-9]/ { other_model = ($0 != "[" board "]"); next }
	!/^(#|\[|$)/ && !other_model && !never'
}

# setting NAME: its last value in the lines of standard input
setting() {
	in_effect | sed -n "s/^$1[ 	]*=[ 	]*\([^ 	#]*\).*/\1/p" | tail -n 1
}

# Each block's label and pins, one block a line.
blocks() {
	sed -n 's/^# gnled begin \([^ ]*\) (pins \(.*\)).*/\1 \2/p' "$config"
}

# replace_block LABEL FILE: standard input with the lines of FILE as that block.
# With no lines the block goes; with no label, every block does.
replace_block() {
	eol=
	! head -n 1 "$config" | grep -q "$cr\$" || eol=$cr
	awk -v label="$1" -v file="$2" -v eol="$eol" '
	function put() {
		while (!done && (getline line <file) > 0)
			emit(line)
		done = 1
	}
	function emit(line) {
		print line eol
		if (line ~ /^[ \t]*\[/)
			filtered = line !~ /^[ \t]*\[all\]/
	}
	function ours(word) {
		return $1 $2 $3 == "#gnled" word && (label == "" || name == label "")
	}
	{ name = $4; sub(/\r$/, "", name) }
	ours("begin") { broken += inside; inside = 1; put() }
	inside { inside = !ours("end"); after = 1; next }
	# What follows a block was under its [all], and must stay so.
	after && filtered && !/^# gnled begin / { emit("[all]") }
	{ after = 0; sub(/\r$/, eol == "" ? "\r" : ""); emit($0) }
	END { put(); exit inside || broken }' ||
		die "$config has a '# gnled begin' line with no '# gnled end'"
}

# put_file FROM TO: all or nothing, even if the power goes
put_file() {
	! cmp -s "$1" "$2" || return 0
	if ! {
		{ [ ! -e "$2" ] || cp -p "$2" "$2.gnled-new"; } &&
			cat "$1" >"$2.gnled-new" && sync && mv "$2.gnled-new" "$2" && sync
	}; then
		rm -f "$2.gnled-new"
		die "cannot write $2"
	fi
}

# prune_overlays FILE...: deletes those that no boot file, nor the backup, names
prune_overlays() {
	for file; do
		name=${file##*/}
		grep -qs "[=/]${name%.dtbo}" "${config%/*}"/*.txt "$config" "$backup" || rm -f "$file"
	done
}

# commit NEW [DTBO]: show the change and make it. Fails if there is none.
commit() {
	if cmp -s "$1" "$config" && { [ $# = 1 ] || cmp -s "$2" "$dtbo_dir/${2##*/}"; }; then
		echo "$config already says so."
		return 1
	fi

	diff -u -L "$config" -L "$config" "$config" "$1" || :
	[ -z "$dry_run" ] || return 1
	[ -w "${config%/*}" ] || die "cannot write in ${config%/*}; try sudo"

	if [ $# = 2 ]; then
		mkdir -p "$dtbo_dir" || die "cannot make $dtbo_dir"
		put_file "$2" "$dtbo_dir/${2##*/}"
	fi
	if ! cmp -s "$1" "$config"; then
		put_file "$config" "$backup"
		put_file "$1" "$config"
	fi
	prune_overlays "$dtbo_dir"/gnled-*.dtbo
}
