#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# packages.sh SET...: install what is missing of the Debian packages for
# demo, dtbs, tools, deb, patches, upstream, test-quick, test, test-full, test-clients or
# test-system.

# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../lib.sh"

declare -A sets
sets[source]="debian-archive-keyring xz-utils"
sets[dtbs]="cpp device-tree-compiler"
sets[tools]="gcc libc6-dev pkg-config libdrm-dev libfdt-dev libpng-dev zlib1g-dev libjson-c-dev"
sets[demo]="${sets[source]} ${sets[dtbs]} make gcc libc6-dev gcc-arm-linux-gnueabihf libc6-dev-armhf-cross
	flex bison bc cpio kmod lz4 mawk perl python3 qemu-system-arm"
sets[deb]="${sets[tools]} ${sets[dtbs]} build-essential debhelper dh-dkms"
sets[patches]="${sets[source]} ${sets[tools]} git python3 make flex bison bc
	gcc-arm-linux-gnueabihf"
sets[lint]="git sparse python3-git python3-ply"
sets[upstream]="${sets[demo]} ${sets[patches]} ${sets[lint]} python3-pytest python3-venv
	python3-dev swig yamllint rsync"
sets[test-quick]="${sets[tools]} ${sets[dtbs]} git python3-pytest python3-pytest-xdist python3-pil
	shellcheck flake8 mypy edid-decode xxd bsdextrautils man-db strace"
sets[test]="${sets[demo]} ${sets[lint]} ${sets[test-quick]}"
sets[test-full]="${sets[test]} ${sets[upstream]} ${sets[deb]} dt-schema clang libclang-rt-dev lld llvm
	gcc-aarch64-linux-gnu libc6-dev-arm64-cross lintian dkms fakeroot u-boot-tools linux-base e2fsprogs fdisk
	musl-tools"
sets[test-clients]="${sets[demo]} python3-pytest"
sets[test-system]="${sets[source]} ${sets[dtbs]} git python3-pytest python3-pytest-xdist mmdebstrap
	qemu-user-static qemu-system-arm arch-test e2fsprogs fdisk mount"

mapfile -t wanted < <(for set; do tr -s ' \t' '\n' <<<"${sets[$set]}"; done | grep . | sort -u)

if ! command -v apt-get >/dev/null; then
	say "This is not Debian, so nothing is installed. You need your system's equivalents of:"
	say "  ${wanted[*]}"
	exit 0
fi

missing=()
for package in "${wanted[@]}"; do
	[[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
		missing+=("$package")
done
((${#missing[@]})) || exit 0

say "Installing Debian packages: ${missing[*]}"
root=(env DEBIAN_FRONTEND=noninteractive)
if ((EUID)); then
	command -v sudo >/dev/null ||
		die "there is no sudo; as root, run: apt-get install ${missing[*]}"
	root=(sudo "${root[@]}")
fi

# A new system's own updates often hold one of apt's locks, and apt waits only for dpkg's.
apt_with_retry()
{
	local errors warned=

	until errors=$("${root[@]}" LC_ALL=C apt-get -qq "$@" 2>&1 >/dev/null); do
		[[ $errors == *"Could not get lock"* ]] || die "$errors"
		[[ $warned ]] || say "Waiting for apt: ${errors%%$'\n'*}"
		warned=1
		sleep 2
	done
}

apt_with_retry update
apt_with_retry -y --no-install-recommends -o Dpkg::Use-Pty=0 -o Acquire::Retries=3 \
	install "${missing[@]}"
