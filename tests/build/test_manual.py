# SPDX-License-Identifier: GPL-2.0
"""Check the manual's links in the source tree and after installation."""

import re
import shutil

import pytest

from gnsim.host import ROOT, need, run

SOURCE_PAGES = [ROOT / "README.md", *sorted(ROOT.glob("Documentation/*.md"))]


def prose(page):
    """Return a page without its code blocks, where # starts a comment."""
    return re.sub(r"^ *```.*?^ *```", "", page.read_text(), flags=re.M | re.S)


def anchors(page):
    """Return the anchor of each heading, formed as GitHub forms it."""
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", prose(page), re.M)}


def links(page):
    """Return the target of each link and image."""
    return re.findall(r"\]\(([^)]*)\)", prose(page))


def is_valid(page, link, top):
    """Tell whether a link leads to an existing file and heading below top."""
    path, _, anchor = link.partition("#")
    target = (page.parent / path).resolve() if path else page.resolve()
    return (target.exists() and target.is_relative_to(top.resolve())
            and (not anchor or anchor in anchors(target)))


def broken_links(pages, top):
    return [f"{page.name}: {link}" for page in pages for link in links(page)
            if not is_valid(page, link, top)]


def check_installed_manual(root, prefix):
    pages = sorted(root.glob(f"{prefix[1:]}/share/doc/gnled/*.md"))
    assert broken_links(pages, root) == []
    assert {page.name: len(links(page)) for page in pages} \
        == {page.name: len(links(page)) for page in SOURCE_PAGES}

    # The package compresses the man page, and zcat -f reads both forms.
    man_page, = root.glob(f"{prefix[1:]}/share/man/man1/gnled.1*")
    see_also = run(["zcat", "-f", man_page]).partition(".SH SEE ALSO")[2]
    paths = re.findall(r"^\.I (/\S+)", see_also, re.M)
    assert f"{prefix}/share/doc/gnled/README.md" in paths
    assert f"{prefix}/share/doc/gnled/ABI/testing" in paths
    assert [path for path in paths if not (root / path[1:]).exists()] == []


def test_broken_links_are_detected(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("# A chain's `limit`\n```sh\n# comment\n```\n"
                    "[a](#a-chains-limit) [b](page.md#a-chains-limit)\n"
                    "[c](#comment) ![d](missing.svg) [e](..)\n")
    assert broken_links([page], tmp_path) \
        == ["page.md: #comment", "page.md: missing.svg", "page.md: .."]


def test_links_in_the_source_tree():
    assert broken_links(SOURCE_PAGES, ROOT) == []


def test_the_readme_lists_every_page():
    readme, *pages = SOURCE_PAGES
    table = readme.read_text().partition("\n## Manual\n")[2]
    assert pages
    assert [page.name for page in pages
            if f"](Documentation/{page.name})" not in table] == []


@pytest.mark.parametrize("prefix", ["/usr/local", "/opt/leds"])
def test_links_after_make_install(tmp_path, prefix):
    variables = [f"DESTDIR={tmp_path}", f"PREFIX={prefix}"]
    run(["make", "install-files", *variables], cwd=ROOT)
    check_installed_manual(tmp_path, prefix)

    run(["make", "uninstall", *variables], cwd=ROOT)
    assert [path for path in tmp_path.rglob("*") if not path.is_dir()] == []


def test_links_in_the_package(tmp_path):
    """debhelper compresses large documents, which changes their names."""
    need("build-essential", "debhelper", "dh-dkms")
    project, root = tmp_path / "project", tmp_path / "root"
    shutil.copytree(ROOT, project,
                    ignore=shutil.ignore_patterns(".git", "build"))
    run(["make", "deb"], cwd=project)
    package, = project.glob("build/gnled_*_all.deb")
    run(["dpkg-deb", "-x", package, root])
    check_installed_manual(root, "/usr")
