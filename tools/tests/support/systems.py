# SPDX-License-Identifier: GPL-2.0-only
"""Small staged systems, one for each bootloader's file layout."""

import functools
import json
import os
import re
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

from board import fdt
from board.guest import TOP
from host import TOOL, run
from pi_dtbs import pi_dtbs
from trees import compile_case

OLD, NEW = "6.1.0-9-armmp", "6.12.0-1-armmp"
INSTALL = ["install", "b154pw02", "demo.dtb", "--enable-gpio", "gpio@1000:7"]
# The results that only a sentence reports. Each sentence is named here once.
NOT_INSTALLED, CONFIRMED = "no panel is installed", "The next boot has the panel"
UNCHANGED = "Nothing was changed"
WITHOUT_PANEL, BY_HAND = "will boot without the panel", "--output FILE.dtb"
SCRIPT = ("load mmc 0 ${fdt_addr_r} ${prefix}dtb/${fdtfile}\n",
          "for overlay_file in ${user_overlays}; do fdt apply ${load_addr}; done\n")


@functools.cache
def stock_tree(more=""):
    """The DTB of a board with another vendor's panel, with `more` appended to its source."""
    with tempfile.TemporaryDirectory() as directory:
        return compile_case("good-dsi", '/ { model = "Demo"; }; &panel { compatible = "acme,a"; };'
                            + more, Path(directory) / "tree").read_bytes()


def newer_tree():
    """The same board with different phandle values."""
    return stock_tree("/ { a: a { phandle = <1>; }; b: b { phandle = <2>; }; };")


NO_TRANSMITTER = '&bridge { compatible = "acme,bridge"; };'


class System:
    program = TOOL

    def __init__(self, root):
        self.root = root
        (root / "etc").mkdir(parents=True, exist_ok=True)

    def __truediv__(self, name):
        return self.root / name

    def put(self, name, content=b""):
        (self / name).parent.mkdir(parents=True, exist_ok=True)
        (self / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return self / name

    def link(self, name, target):
        (self / name).unlink(missing_ok=True)
        (self / name).symlink_to(target)

    def snapshot(self):
        """The contents, mode or symbolic link target of every file and directory."""
        return {path: (os.readlink(path) if path.is_symlink() else
                       (path.is_file() and path.read_bytes(), path.stat().st_mode))
                for path in self.root.rglob("*")}

    def tool(self, *words, status=0, **options):
        return run(self.program, *words, "--root", self.root, status=status, timeout=60, **options)

    def inject(self, call, fault, *words):
        calls = ",".join(f"?{call}{end}" for end in ("", "at", "at2"))
        done = subprocess.run(
            ["strace", "-o", os.devnull, "-e", f"inject={calls}:{fault}",
             self.program, *words, "--root", self.root], capture_output=True, text=True)
        assert done.returncode in (0, 1, -9) and "strace" not in done.stderr, done.stderr
        return done

    def kill(self, call, count, *words):
        """Kill the command as it makes a system call for the @count-th time, if it does."""
        return self.inject(call, f"signal=KILL:when={count}", *words).returncode == -9

    def fail(self, call, when, *words):
        """Make a system call fail. Asserts that UNCHANGED is true if the command prints it."""
        before = self.files()
        done = self.inject(call, f"error=ENOSPC:when={when}", *words)
        assert UNCHANGED not in done.stderr or self.files() == before, done.stderr
        return done

    def files(self):
        """The snapshot without directories, and without what an interrupted run left behind."""
        return {path: content for path, content in self.snapshot().items()
                if not path.is_dir() and path.suffix != ".auo-new"}

    def undo(self):
        """Uninstall, where there may be nothing to uninstall."""
        done = subprocess.run([self.program, "uninstall", "--root", self.root],
                              capture_output=True, text=True)
        assert not done.returncode or NOT_INSTALLED in done.stderr, done.stderr

    def finds(self, *boots):
        """check --next-boot finds just these ids for each kernel, and exits as the first says."""
        output = json.loads(self.tool("check", "--next-boot", "--json", status=int(bool(boots[0]))))
        assert tuple(boot["problem"] or ",".join(sorted(found["id"] for found in boot["findings"]))
                     for boot in output["boots"]) == boots
        return output["boots"]

    def upgraded_finds(self, ids):
        """Debian keeps the old kernel, and Armbian does not."""
        return self.finds(*[ids] * (2 if isinstance(self, Debian) else 1))

    def refuses(self, *words, status=1):
        before = self.snapshot()
        output = self.tool(*words, status=status)
        assert self.snapshot() == before
        return output

    def add_modules(self, release, modules=("panel-auo-lvds",),
                    config="CONFIG_DRM_TI_SN65DSI83=m"):
        self.put(f"lib/modules/{release}/modules.dep",
                 "".join(f"updates/dkms/{name}.ko.xz:\n" for name in modules))
        self.put(f"boot/config-{release}", f"#\n{config}\n" + "".join(
            f"CONFIG_{name}=y\n"
            for name in ("BACKLIGHT_GPIO", "DRM_SAMSUNG_DSIM", "DRM_MXSFB", "DRM_VC4")))


class Debian(System):
    def __init__(self, root):
        super().__init__(root)
        self.put(self.command)
        self.releases = []
        self.add_kernel(OLD)
        self.update()

    def add_kernel(self, release, tree=None):
        self.releases.insert(0, release)
        self.put(f"boot/vmlinuz-{release}", "kernel")
        self.put(f"usr/lib/linux-image-{release}/demo.dtb", tree or stock_tree())

    def upgrade(self, tree, status=0):
        """Our hooks run both before and after the bootloader's."""
        self.add_kernel(NEW, tree)
        self.tool("install", "--again", status=status)
        self.update()
        return self.tool("install", "--again", status=status)


class UBootMenu(Debian):
    command = "usr/sbin/u-boot-update"

    def update(self):
        self.put("boot/extlinux/extlinux.conf", "default l0\n" + "".join(
            f"label l{i}\n\tlinux /boot/vmlinuz-{name}\n\tfdtdir /usr/lib/linux-image-{name}/\n"
            for i, name in enumerate(self.releases)))

    def booted(self):
        return self / f"usr/lib/linux-image-{self.releases[0]}/demo.dtb"


class FlashKernel(Debian):
    command = "usr/sbin/flash-kernel"

    def update(self):
        release, own = self.releases[0], self / "etc/flash-kernel/dtbs/demo.dtb"
        source = own if own.exists() else self / f"usr/lib/linux-image-{release}/demo.dtb"
        self.put(f"boot/dtbs/{release}/demo.dtb", source.read_bytes())
        for name in ("boot/dtb", f"boot/dtb-{release}"):
            self.link(name, f"dtbs/{release}/./demo.dtb")

    def booted(self):
        return self / "boot/dtb"


class Armbian(System):
    def __init__(self, root):
        super().__init__(root)
        self.env = self.put("boot/armbianEnv.txt", "verbosity=1\nuser_overlays=mine\n")
        self.put("boot/boot.cmd", "".join(SCRIPT))
        self.put(f"boot/dtb-{OLD}/vendor/demo.dtb", stock_tree())
        self.link("boot/dtb", f"dtb-{OLD}")

    def upgrade(self, tree, status=0):
        """The kernel's hooks run while /boot/dtb is gone."""
        (self / "boot/dtb").unlink()
        shutil.rmtree(self / f"boot/dtb-{OLD}")
        self.put(f"boot/dtb-{NEW}/vendor/demo.dtb", tree)
        output = self.tool("install", "--again", status=status)
        self.link("boot/dtb", f"dtb-{NEW}")
        return output

    def booted(self):
        names = self.env.read_text().rpartition("user_overlays=")[2].partition("\n")[0].split()
        files = [path for name in names
                 if (path := self / f"boot/overlay-user/{name}.dtbo").exists()]
        if not files:
            return self / "boot/dtb/vendor/demo.dtb"
        run("fdtoverlay", "-i", self / "boot/dtb/vendor/demo.dtb", "-o", self.root.parent / "boots",
            *files)
        return self.root.parent / "boots"


class ArmbianWithoutOverlays(Armbian):
    def __init__(self, root):
        super().__init__(root)
        self.put("boot/boot.cmd", SCRIPT[0] + "# " + SCRIPT[1])


class ArmbianExtlinux(Armbian):
    def __init__(self, root):
        super().__init__(root)
        (self / "boot/boot.cmd").unlink()
        self.put("boot/Image")
        self.put("boot/extlinux/extlinux.conf",
                 "label Armbian\n  kernel /boot/Image\n  fdt /boot/dtb/vendor/demo.dtb\n")


class Pi(System):
    """A Raspberry Pi's boot partition, and an auo-panel with the overlays beside it."""

    def __init__(self, root, programs):
        super().__init__(root)
        self.program = programs / "auo-panel"
        shutil.copytree(pi_dtbs(), root / "boot/firmware", copy_function=shutil.copyfile)
        run("chmod", "-R", "u+w", root)
        self.put("boot/firmware/kernel8.img")
        self.config = self.put("boot/firmware/config.txt", "# mine\ndtoverlay=vc4-kms-v3d\n[cm4]\n")

    def settings(self):
        return [line for line in self.config.read_text().splitlines() if line[:1] not in "#"]


def with_overlays(directory):
    run(TOP / "dts/build.sh", directory / "dts")
    shutil.copy(TOOL, directory)
    return directory


def panel_in(path):
    """The compatible of the enabled panel in a DTB."""
    [panel] = [node for node in fdt.read(path).walk()
               if node.name.startswith("panel") and "compatible" in node and node.enabled]
    return panel.strings("compatible")[0]


def suggested(output):
    """The arguments of the install command that a refusal prints, as a shell would split them."""
    return shlex.split(re.search(r"(?m)^  auo-panel (install .*)", output)[1])
