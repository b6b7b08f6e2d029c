# SPDX-License-Identifier: GPL-2.0
"""Follow Documentation/first-project.md, and test its service under systemd.

The commands come from the page. They run in a guest with Debian's systemd and
udev, as a member of gnled, or as root if they start with sudo. There are three
exceptions:

- "make install" only copies its files. INSTALL_TEST runs the whole command.
- "gnled setup" runs on the host, on the card of a fake Raspberry Pi.
- The reboot after a setup only replaces the guest's device with the one that
  the card's boot file describes. The last reboot starts a new guest.
"""

import shlex

import pytest

import trees
from card import Card
from gnsim import panel, tree
from gnsim.host import ROOT, need, run
from lab import SHAPES, digits, display_node
from manual_pages import DOCS, snippets
from member import AS_MEMBER, MemberLab, create_accounts
from systemd_guest import guest_for_systemd, start_systemd
from viewers import DigitPanel, converse
from workbench import Workbench

PAGE = DOCS / "first-project.md"
INSTALL_TEST = ("tests/build/test_install.py",
                "test_make_install_and_uninstall_from_a_clone")
# The reader's panel differs from the default wiring, so it needs identify.
WIRING = """digits { gnsemic,digit-order = <3 1 2 0>;
    gnsemic,segment-order = <1 0 3 2 6 5 4 7>; };"""


class Reader:
    """Hands out the page's commands in their order."""

    def __init__(self):
        self.commands = "".join(snippets(PAGE)).splitlines()

    def next(self, start):
        """Return the next command without sudo. It must begin with `start`."""
        command = self.commands.pop(0)
        assert command.startswith(start)
        return command.removeprefix("sudo ")


def real_panel(linux):
    blob = tree.merge(tree.base(tree.CONTROLLERS["pi5"]),
                      tree.overlay(display_node(WIRING), linux))
    return DigitPanel(panel.read(trees.gnled_nodes(blob)["panel"][0]))


def texts_seen(device, hardware=None):
    """Return the texts that a person reads on the panel during one second."""
    def text():
        device.lab.wait(0.25)
        if not hardware:
            return device.text()
        return "".join(
            SHAPES.get("".join(sorted(parts - {"."})), "?")
            + "." * ("." in parts)
            for parts in hardware.picture(device.chip.shown)[0])

    return {text() for _ in range(4)}


def prepare_guest(lab, installed):
    """Give a new guest its accounts, its date and the installed files."""
    create_accounts(lab)
    lab.sh(f"""mount -t tmpfs -o mode=755 none /usr/local
        cp -R {installed}/usr/local /usr; cp -R {installed}/etc /
        mkdir -p /etc/systemd/system; date -s 12:34:00""")


def identify(member, card, hardware, device, command):
    """Run identify in a guest that looks like the Pi with this card."""
    compatible = "/sys/firmware/devicetree/base/compatible"
    member.root.sh(f"""mount --bind {card.root}/boot /boot
        mount --bind {card.root}{compatible} {compatible}""")
    status, _, output = converse(
        member, f"cd /tmp; exec {AS_MEMBER} sh -c {shlex.quote(command)}",
        lambda question: hardware.answer(question, device.chip.shown))
    assert status == 0, output
    return output.splitlines()[-1]


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """A directory with the files that "make install" copies."""
    directory = tmp_path_factory.mktemp("installed")
    run(["make", "install-files", f"DESTDIR={directory}"], cwd=ROOT)
    return directory


def test_the_guide_leads_to_a_clock_that_starts_at_boot(tmp_path, installed,
                                                        linux, monkeypatch):
    reader, hardware = Reader(), real_panel(linux)
    card = Card(tmp_path / "card", ["dash"])
    installed = f"/run/host{installed}"
    monkeypatch.chdir(tmp_path)

    assert reader.next("sudo make") == "make install"
    assert f"def {INSTALL_TEST[1]}(" in (ROOT / INSTALL_TEST[0]).read_text()

    with guest_for_systemd(tmp_path) as root:
        prepare_guest(root, installed)
        start_systemd(root)
        member = MemberLab(root)
        bench = Workbench(card, member, "dash")
        bench.connect(*reader.next("sudo gnled setup gn1640").split()[2:])
        reader.next("sudo reboot")
        assert not any(bench.device.chip.shown)

        assert "Every LED is lit" in member.sh(reader.next("gnled test"))
        assert bench.device.frames()
        first_message = reader.next("echo")
        member.sh(first_message)
        assert texts_seen(bench.device) == {"12.34"}
        assert texts_seen(bench.device, hardware) != {"12.34"}

        printed = identify(member, card, hardware, bench.device,
                           reader.next("gnled identify"))
        change = reader.next("sudo gnled setup change")
        assert printed.replace("/tmp/", "") == f"sudo {change}"
        (tmp_path / "panel.dts").write_bytes(root.guest.read("/tmp/panel.dts"))
        bench.setup(*change.split()[2:])
        reader.next("sudo reboot")
        member.sh(first_message)
        assert texts_seen(bench.device, hardware) == {"12.34"}

        member.sh(reader.next("echo"))
        root.sh(reader.next("sudo gnled save"))

        root.sh("date -s 08:15:00; " + "; ".join(map(reader.next, (
            "cd", "sudo install", "sudo install", "sudo systemctl enable"))))
        assert texts_seen(bench.device, hardware) == {"08.15", "0815"}

        reader.next("sudo reboot")
        node = trees.as_source(bench.device.chip.node)
        root.sh("systemctl stop gnled-clock; tar -C / -cf /run/disk.tar "
                "etc/gnled etc/systemd usr/local/bin")
        disk = root.guest.read("/run/disk.tar")

    with guest_for_systemd(tmp_path) as root:
        prepare_guest(root, installed)
        root.put("/run/disk.tar", disk)
        root.sh("tar -C / -xf /run/disk.tar")
        device = root.plug_one(node)
        start_systemd(root)
        root.wait(5)
        assert texts_seen(device, hardware) == {"12.34", "1234"}
        assert device.read("brightness") == "4"

        assert "Started" in root.sh(reader.next("sudo journalctl"))
        root.sh(reader.next("sudo systemctl disable"))
        assert texts_seen(device, hardware) == {"    "}
        assert root.run("systemctl is-enabled gnled-clock")[1] == "disabled\n"

    assert reader.commands == []


def test_the_service_waits_for_its_display_and_stops_cleanly(tmp_path):
    """Only the service's two files and the udev rule are installed.

    The service therefore depends on no path of "make install" or the package.
    """
    with guest_for_systemd(tmp_path) as lab:
        create_accounts(lab)
        lab.sh(f"""mount -t tmpfs -o mode=755 none /usr/local; cd {ROOT}
            install -D examples/clock.sh /usr/local/bin/gnled-clock
            install -Dm 644 -t /etc/systemd/system examples/gnled-clock.service
            cp udev/90-gnled.rules /etc/udev/rules.d
            systemctl --root=/ enable gnled-clock""")
        start_systemd(lab)
        # By default, systemd gives up after five starts in quick succession.
        lab.wait(30)
        assert "No such file" in lab.sh("journalctl -u gnled-clock")

        lab.sh("udevadm control --stop-exec-queue; date -s 12:34:00")
        display = lab.display(digits(4))
        lab.wait(6)
        assert "Permission denied" in lab.sh("journalctl -u gnled-clock")
        assert texts_seen(display) == {"    "}

        lab.sh("udevadm control --start-exec-queue")
        lab.wait(5.5)
        assert texts_seen(display) == {"12.34", "1234"}
        pid = int(lab.sh("systemctl show --value -p MainPID gnled-clock"))
        assert b"\nUid:\t0\t" not in lab.guest.read(f"/proc/{pid}/status")

        lab.sh("systemctl stop gnled-clock")
        assert texts_seen(display) == {"    "}
        assert display.read("blink") == "none"
        assert lab.run("systemctl is-failed gnled-clock")[1] == "inactive\n"


def test_systemd_finds_no_fault_in_the_unit(tmp_path):
    need("systemd")
    unit = tmp_path / "gnled-clock.service"
    unit.write_text((ROOT / "examples" / unit.name).read_text().replace(
        "/usr/local/bin/gnled-clock", f"{ROOT}/examples/clock.sh"))
    assert run(["systemd-analyze", "verify", unit]) == ""
