# SPDX-License-Identifier: GPL-2.0-only
"""From a package or a clone to a bound driver in Debian's own arm64 kernel, and back."""

import os
import shutil

import pytest

from board.guest import TOP, script
from host import ARM64, JOBS, copy_project, run, tool
from manual import assert_all_is_installed, follow_getting_started
from staged import dpkg, package, put, run_inside
from systems import CONFIRMED, SCRIPT, stock_tree

pytestmark = pytest.mark.release

PATH = os.environ["PATH"] + ":/usr/sbin:/sbin"
QEMU = ["qemu-system-aarch64", "-cpu", "cortex-a53", "-m", "512", "-nic", "none", "-nographic",
        "-no-reboot"]
PANEL = """/ { vdd: vdd { compatible = "regulator-fixed"; regulator-name = "vdd"; };
    panel { compatible = "auo,b154pw04"; power-supply = <&vdd>; port { endpoint { }; }; }; };"""
INIT = """#!/bin/busybox sh
/bin/busybox --install -s /bin
mount -t sysfs sysfs /sys
mount -t proc proc /proc
cd /sys/bus/platform/devices
for device in panel vdd; do modprobe $(cat $device/modalias); done
modprobe of:NbacklightT-Cauo,b154pw04-backlight
sleep 2
echo "bound to $(basename $(readlink panel/driver)) with $(ls /sys/bus/i2c/drivers | grep auo)"
reboot -f
"""


@pytest.fixture(scope="module")
def debian():
    return script("fetch/debian-arm64.sh")


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    """A git clone of the working tree, including uncommitted changes."""
    origin = copy_project(tmp_path_factory.mktemp("origin"))
    for step in (["init"], ["add", "."], ["commit", "-m", "all"]):
        run("git", "-c", "user.name=test", "-c", "user.email=test@example.org", *step, cwd=origin)
    directory = tmp_path_factory.mktemp("clone")
    run("git", "clone", origin.as_uri(), directory)
    return directory


@pytest.fixture(scope="module")
def debs(clone, tmp_path_factory):
    """The Debian packages, built in a path with a space."""
    directory = tmp_path_factory.mktemp("debs") / "a b"
    shutil.copytree(clone, directory, ignore=shutil.ignore_patterns("build", ".git"))
    run("make", "-C", directory, "deb")
    assert list(directory.parent.iterdir()) == [directory]
    return sorted((directory / "build/deb").glob("*.deb"))


class System:
    """A staged root with its own DKMS tree."""

    def __init__(self, directory, debian):
        self.root, self.debian = directory / "root", debian
        [self.headers] = (debian / "usr/src").glob("linux-headers-*-arm64")
        self.release = self.headers.name.removeprefix("linux-headers-")
        self.modules = self.root / "lib/modules" / self.release
        for path in (self.root / "var/lib/dkms", self.modules, directory / "bin"):
            path.mkdir(parents=True)
        (directory / "bin/dkms").write_text(
            f'#!/bin/sh\nexec fakeroot /usr/sbin/dkms "$@" --dkmstree {self.root}/var/lib/dkms '
            f"--sourcetree {self.root}/usr/src --installtree {self.root}/lib/modules --no-depmod\n")
        (directory / "bin/dkms").chmod(0o755)
        self.env = {**dict(word.split("=") for word in ARM64), "PATH": f"{directory}/bin:{PATH}"}

    def dkms(self, action, headers=None, release=None, status=0):
        [source] = (self.root / "usr/src").iterdir()
        return run("dkms", action, "/".join(source.name.rsplit("-", 1)), "--kernelsourcedir",
                   headers or self.headers, "-k", f"{release or self.release}/aarch64",
                   env=self.env, status=status)

    def dpkg(self, *words):
        run("dpkg", f"--root={self.root}", "--log=/dev/null", "--force-not-root", "--force-depends",
            "--force-script-chrootless", *words, env=self.env)

    def ours(self):
        return [path for path in self.root.rglob("*auo*") if "var/lib/dpkg" not in str(path)]

    def assert_binds(self, work):
        directory = work / "initrd/lib/modules" / self.release
        shutil.copytree(self.modules, directory)
        for name in ("drm.ko", "fixed.ko", "backlight.ko", "modules.*"):
            for path in (self.debian / "lib/modules").rglob(name):
                shutil.copy(path, directory)
        for name in ("bin", "sys", "proc"):
            (work / "initrd" / name).mkdir()
        shutil.copy(self.debian / "bin/busybox", work / "initrd/bin")
        (work / "initrd/init").write_text(INIT)
        (work / "initrd/init").chmod(0o755)
        run("depmod", "-b", work / "initrd", self.release, env=self.env)
        run("sh", "-c", "find . | cpio -o -H newc >../cpio", cwd=work / "initrd")
        run(*QEMU, "-M", f"virt,dumpdtb={work}/virt.dtb", input="")
        run("dtc", "-q", "-o", work / "board.dtb", "-",
            input=run("dtc", "-q", "-O", "dts", work / "virt.dtb") + PANEL)
        assert "bound to panel-auo-lvds with auo-smbus-bl" in run(
            *QEMU, "-M", "virt", "-kernel", self.debian / f"boot/vmlinuz-{self.release}",
            "-dtb", work / "board.dtb", "-initrd", work / "cpio", "-append", "quiet panic=-1",
            input="", timeout=600)


@pytest.fixture
def system(tmp_path, debian):
    return System(tmp_path, debian)


def test_lintian(debs):
    assert [deb.name.split("_")[:2] for deb in debs] == [
        [name, tool("--version").split()[1]] for name in ("auo-lvds-dkms", "auo-panel")]
    run("lintian", "--allow-root", "--fail-on", "error,warning", *debs)


def test_from_the_package(debs, system, tmp_path):
    """Its postinst would use this machine's DKMS, so the test does that step itself."""
    system.dpkg("--unpack", *debs)
    assert_all_is_installed(system.root / "usr")
    follow_getting_started(system.root / "usr", tmp_path / "home")
    scripts = system.root / "var/lib/dpkg/info"
    assert "common.postinst" in (scripts / "auo-lvds-dkms.postinst").read_text()
    system.dkms("install")
    system.assert_binds(tmp_path)
    run(scripts / "auo-lvds-dkms.prerm", "remove", env=system.env)
    system.dpkg("--purge", "auo-lvds-dkms", "auo-panel")
    assert system.ours() == []


def test_from_a_clone(clone, system, bases, tmp_path):
    """Installs over the source of an older release, which must be removed."""
    (system.root / "usr/src/auo-lvds-1.0.0").mkdir(parents=True)
    (system.root / "usr/src/auo-lvds-1.0.0/dkms.conf").touch()
    run("make", JOBS, "-C", clone, "install", f"DESTDIR={system.root}", f"KSRC={bases}")
    assert_all_is_installed(system.root / "usr/local")
    follow_getting_started(system.root / "usr/local", tmp_path / "home")
    assert "no AUO LVDS panel" in run(system.root / "usr/local/share/auo-lvds/kselftest" /
                                      "auo_lvds_test", status=4)

    unfit = tmp_path / "unfit"
    (unfit / "include").mkdir(parents=True)
    (unfit / ".config").write_text((system.headers / ".config").read_text().replace(
        "CONFIG_OF=y", ""))
    assert "BUILD_EXCLUSIVE" in system.dkms("build", headers=unfit, status=77)
    assert "BUILD_EXCLUSIVE" in system.dkms("build", release="5.15.0", status=77)

    system.dkms("install")
    system.assert_binds(tmp_path)
    system.dkms("remove")
    run("make", "-C", clone, "uninstall", f"DESTDIR={system.root}")
    assert system.ours() == []


def test_arm64_builds_without_a_warning(clone, system):
    output = run("make", "-C", clone, f"KDIR={system.headers}", *ARM64, "W=1")
    assert "warning" not in output.lower() and "panel-auo-lvds.ko" in output


def armbian_kernel(directory, version, headers, flags=""):
    """Packages that do what Armbian's do: the image is linked only if every hook succeeds, and
    the headers get their programs when they are configured, and run no hook."""
    release = f"{version}-current-demo"
    source = f"/usr/src/linux-headers-{release}"
    return (
        package(directory, "linux-image", version, {
            f"boot/vmlinuz-{release}": version.encode(),
            f"boot/dtb-{release}/demo.dtb": stock_tree(),
            f"usr/lib/modules/{release}/modules.dep": b"",
            f"usr/lib/modules/{release}/modules.alias": b""}, {
            "preinst": f"#!/bin/sh\nmkdir -p /lib/modules/{release}\n"
                       f"ln -sfT {source} /lib/modules/{release}/build\n",
            "postinst": f"#!/bin/sh -e\nrun-parts --exit-on-error --regex 'auo|dkms' "
                        f"--arg {release} /etc/kernel/postinst.d\n"
                        f"ln -sfT vmlinuz-{release} /boot/Image\n"
                        f"ln -sfT dtb-{release} /boot/dtb\n"}),
        package(directory, "linux-headers", version, {
            f"{source[1:]}/Makefile": f"export KCFLAGS := {flags}\n".encode() +
            (headers / "Makefile").read_bytes()}, {
            "preinst": f"#!/bin/sh\nmkdir -p {source}\ncd {headers}\n"
                       f"ln -sft {source} $PWD/.config $PWD/.kernelvariables $PWD/Module.symvers "
                       "$PWD/arch $PWD/include\n",
            "postinst": f"#!/bin/sh\nln -sft {source} {headers}/scripts {headers}/tools\n"}))


def test_armbian_from_the_first_command_to_a_kernel_that_does_not_build(debs, system, tmp_path):
    """Real dpkg and DKMS, and our real packages, which are configured before the headers."""
    root, cross = tmp_path / "armbian", " ".join(ARM64)
    put(root, "boot/armbianEnv.txt", b"fdtfile=demo.dtb\n")
    put(root, "boot/boot.cmd", "".join(SCRIPT).encode())
    put(root, "var/lib/dkms/dkms_dbversion", b"2.0.0\n")
    overlay = root / "boot/overlay-user/auo-lvds.dtbo"
    ours = " ".join(shutil.copy(deb, tmp_path) for deb in debs)

    image, headers = armbian_kernel(tmp_path, "6.1.1", system.headers)
    present = " ".join(package(tmp_path, name, "9:99", {}, {})
                       for name in ("dkms", "libc6", "libdrm2", "libfdt1", "libjson-c5",
                                    "libpng16-16", "zlib1g"))
    output = dpkg(root, f"-i {image} {present}; --unpack {ours} {headers}; --configure -a", cross)
    assert output.index("Setting up auo-lvds-dkms") < output.index("Setting up linux-headers")
    assert CONFIRMED in run_inside(root, "auo-panel install b150xg02")

    image, headers = armbian_kernel(tmp_path, "6.1.2", system.headers, "-Ddrm_panel_add=@")
    output = dpkg(root, f"-i {headers} {image}", cross)
    assert "do not build for Linux 6.1.2" in output and "install --again" in output, output
    assert "6.1.2" in str((root / "boot/Image").readlink()) and not overlay.exists()
    assert dpkg(root, "-l").count("\nii ") == 11

    dpkg(root, "-i " + " ".join(armbian_kernel(tmp_path, "6.1.3", system.headers)), cross)
    assert overlay.exists()
    assert run_inside(root, "auo-panel check --next-boot --errors-only").startswith(
        "Linux 6.1.3-current-demo,")


@pytest.mark.parametrize("built", [True, False])
def test_real_dracut_takes_the_drivers_if_the_kernel_has_them(system, built, tmp_path):
    """Any module will do under our module's name."""
    dracut, modules = tmp_path / "dracut", system.modules
    shutil.copytree(script("fetch/dracut.sh"), dracut, symlinks=True)
    put(dracut, "usr/lib/dracut/modules.d/50auo-lvds/module-setup.sh",
        (TOP / "tools/packaging/dracut-module.sh").read_bytes())
    shutil.copy(next(system.debian.rglob("fixed.ko")),
                modules / ("panel-auo-lvds.ko" if built else "other.ko"))
    run("depmod", "-b", system.root, system.release, env=system.env)
    (tmp_path / "conf").mkdir()
    run("fakeroot", dracut / "usr/bin/dracut", "--kernel-only", "--no-compress", "--no-hostonly",
        "--nostrip", "--modules", "auo-lvds", "--conf", os.devnull, "--confdir", tmp_path / "conf",
        "--kmoddir", modules, tmp_path / "initrd", system.release,
        env={"PATH": PATH, "dracutbasedir": dracut / "usr/lib/dracut"})
    assert (b"panel-auo-lvds.ko" in (tmp_path / "initrd").read_bytes()) == built


@pytest.mark.parametrize("command", [
    "install", "install DESTDIR=/. && /etc/kernel/header_postinst.d/auo-lvds"],
    ids=["make", "hook"])
def test_initramfs_is_updated_on_a_system_with_dracut(clone, system, tmp_path, command):
    """Real DKMS and dracut. The staged system runs the kernel whose headers it has."""
    root = tmp_path / "dracut"
    shutil.copytree(script("fetch/dracut.sh") / "usr", root / "usr", symlinks=True)
    initrd = put(root, f"boot/initrd.img-{system.release}", b"old")
    put(root, "var/lib/dkms/dkms_dbversion", b"2.0.0\n")
    put(root, "etc/dracut.conf", b'dracutmodules+=" auo-lvds "\ncompress=cat\nhostonly=no\n'
        b"do_strip=no\nkernel_only=yes\nearly_microcode=no\n")
    put(root, "usr/local/bin/uname", f'#!/bin/sh\n[ "$1" = -r ] && echo {system.release} || '
        'exec /bin/uname "$@"\n'.encode()).chmod(0o755)
    modules = put(root, f"usr/lib/modules/{system.release}/modules.dep").parent
    (modules / "build").symlink_to(system.headers)
    put(root, "usr/local/bin/dkms",
        f'#!/bin/sh\n{" ".join(ARM64)} exec /usr/sbin/dkms "$@"\n'.encode()).chmod(0o755)
    run_inside(root, f"rm -f /usr/sbin/update-initramfs; make -C {clone} {command}")
    assert b"panel-auo-lvds.ko" in initrd.read_bytes()
