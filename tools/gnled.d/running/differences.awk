# SPDX-License-Identifier: GPL-2.0
# Follows claims.awk and bytes.awk. Prints each name in which the running device
# of this label differs from the file $ASKED, which asked.awk wrote.

# The boot loader numbers these, and the kernel adds a name to each node.
function is_incidental(shown, name) {
	return name ~ /^(phandle|linux,phandle|name|pinctrl-.*|#.*)$/ || (shown == "/" && name == "reg")
}

# Another overlay may give the device what setup never does, such as a supply.
function is_from_setup(shown, name) {
	return shown != "/" || name ~ /^(gnsemic,|greeled,|clock-frequency$|spi-cpha$)/
}

# Whether bus= can name it.
function is_numbered_bus(path,    n) {
	for (n = 0; n <= 6; n++) {
		if (resolve("spi" n) == path)
			return 1
	}
	return 0
}

function differs(name) {
	if (!said[name]++)
		print name
}

function fits(word, bytes,    path) {
	if (word !~ /^&/)
		return word == "?" || word "" == bytes ""
	path = resolve(substr(word, 2))
	return !has(path, "phandle") || bytes_of(path, "phandle") "" == bytes ""
}

function compare_value(words, count,    path, bytes, n) {
	path = device substr(words[2], 1, length(words[2]) - 1)
	if (!(path in names) || is_incidental(words[2], words[3]))
		return
	bytes = bytes_of(path, words[3])
	if (!has(path, words[3]) || length(bytes) > 8 * (count - 3))
		differs(words[3])
	for (n = 4; n <= count; n++) {
		if (!fits(words[n], substr(bytes, 8 * (n - 4) + 1, 8)))
			differs(words[3])
	}
}

function compare_line(line,    words, count, path) {
	count = split(line, words, " ")
	asked[words[2], words[3]] = 1
	path = device substr(words[2], 1, length(words[2]) - 1)

	if (words[1] == "value")
		compare_value(words, count)
	else if (words[1] == "node" && !(path in names))
		differs(base(path))
	else if (words[1] == "parent" && is_numbered_bus(parent(device)) && resolve(words[2]) != parent(device))
		differs("bus")
}

function find_unasked(path,    shown, list, n) {
	shown = substr(path, length(device) + 1) "/"
	if (!((shown, "") in asked)) {
		differs(base(path))
		return
	}
	for (n = split(names[path], list, " "); n > 0; n--) {
		if (!((shown, list[n]) in asked) && is_from_setup(shown, list[n]) && !is_incidental(shown, list[n]))
			differs(list[n])
	}
}

END {
	for (i = 1; i <= node_count; i++) {
		if (strings(nodes[i], "compatible") ~ /gnsemic,|greeled,/ &&
		    first_string(bytes_of(nodes[i], "label")) == label "")
			device = nodes[i]
	}
	if (device == "")
		exit

	while ((getline line <ENVIRON["ASKED"]) > 0)
		compare_line(line)
	for (i = 1; i <= node_count; i++) {
		if (is_below(nodes[i] "/", device))
			find_unasked(nodes[i])
	}
}
