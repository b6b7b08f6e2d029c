# SPDX-License-Identifier: GPL-2.0
"""Test the dependencies between the tool's shell files."""

import re

from gnsim.host import ROOT

FILES = sorted(ROOT.glob("tools/gnled.d/**/*.sh"))


def code_of(path):
    """Return the text of a shell file without its comment lines."""
    return re.sub(r"^\s*#.*", "", path.read_text(), flags=re.M)


def test_other_directories_do_not_use_the_code_of_a_command():
    commands = [path for path in FILES if "commands" in path.parts]
    code = "".join(map(code_of, commands))
    # The commands' entry points are excluded, because their names are ordinary
    # words that also occur in messages.
    functions = set(re.findall(r"^(\w+)\(\)", code, re.M)) - {
        "setup", "doctor", "list", "font", "save", "restore", "identify"}
    variables = set(re.findall(r"^(\w+)=", code, re.M))
    assert len(functions) > 50 and variables

    for path in set(FILES) - set(commands):
        code = code_of(path)
        called = re.findall(r"(?:^|[(|&!;)]|\bif|\belif)\s*(?=(\w+))", code,
                            re.M)
        assert functions & set(called) == set(), path
        assert variables & set(re.findall(r"\$\{?(\w+)", code)) == set(), path


def test_no_function_is_defined_twice():
    """All files share one namespace, so the later function would win.

    The tool loads only one file from each of boards and boot-files.
    """
    def functions(path):
        return re.findall(r"^(\w+)\(\)", code_of(path), re.M)

    shared = functions(ROOT / "tools/gnled")
    for path in FILES:
        if path.parent.name not in ("boards", "boot-files"):
            shared += functions(path)
    assert len(shared) > 200
    assert [name for name in shared if shared.count(name) > 1] == []
    for path in FILES:
        if path.parent.name in ("boards", "boot-files"):
            assert set(functions(path)) & set(shared) == set(), path
