# SPDX-License-Identifier: GPL-2.0
# Asks the questions of gnled identify. They go to standard error, because standard output is
# reserved for the result.

# explain TEXT...
explain() {
	printf '%s\n' "$@" >&2
}

# join_answer SEPARATOR
# Puts this text between the words of $answer, in place of any white space and commas.
join_answer() {
	unjoined=$answer answer=''
	while [ -n "$unjoined" ]; do
		word=${unjoined%%[[:space:],]*}
		unjoined=${unjoined#"$word"} unjoined=${unjoined#?}
		[ -z "$word" ] || answer=${answer:+$answer$1}$word
	done
}

# read_answer QUESTION
# Sets $answer to the reply in lower case, with one space between its words.
read_answer() {
	printf '%s ' "$1" >&2
	read -r answer || [ -n "$answer" ] || die "stopped; nothing has changed"
	case $answer in *[A-Z]*) answer=$(printf %s "$answer" | tr '[:upper:]' '[:lower:]') ;; esac
	join_answer ' '
}

# ask_until QUESTION CHECK...
# Repeats the question until the command CHECK accepts $answer.
ask_until() {
	question=$1
	shift
	until read_answer "$question" && "$@"; do
		explain "That is not a valid answer."
	done
}

# answer_matches PATTERN
# Tests $answer against an extended regular expression.
answer_matches() {
	grep -Eqx -e "$1" <<-EOF
		$answer
	EOF
}

matches_without_spaces() {
	join_answer ''
	answer_matches "$1"
}

# ask QUESTION PATTERN
# Sets $answer to a reply that matches the pattern after its spaces have been removed.
ask() {
	ask_until "$1" matches_without_spaces "$2"
}

# user_confirms QUESTION
user_confirms() {
	ask "$1 [y/n]" 'y|yes|n|no'
	[ "${answer#y}" != "$answer" ]
}

is_anything_lit() {
	user_confirms 'Is anything lit?'
}

# die_with_wiring_advice MESSAGE
die_with_wiring_advice() {
	die "$1. Check the wiring:$newline$(print_wiring_advice)"
}
