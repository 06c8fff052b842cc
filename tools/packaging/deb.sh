#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# deb.sh ARCH CROSS_COMPILE: build the Debian packages in build/deb/, from a copy of
# what goes into them. They are for this machine, so both must be its own, or empty.

# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../lib.sh"

# The kernel's name for the architecture of a machine, a triplet or an ARCH.
family()
{
	sed -E 's/-.*//; s/^(x86_64|amd64|i.86)$/x86/; s/^aarch64$/arm64/; s/^arm(v.*|hf|el)$/arm/
		s/^riscv.*/riscv/' <<<"${1##*/}"
}

native=$(dpkg --print-architecture)
for wanted in "$1" "$2"; do
	[[ ! $wanted || $(family "$wanted") == "$(family "$native")" ]] ||
		die "make deb builds for this machine ($native), and not for ${wanted%-}." \
			"Run it on the board, or cross-compile with make install DESTDIR=<root>"
done
"$TOP/tools/fetch/packages.sh" deb

# Debian's tools cannot build in a path with a space.
out=$TOP/build/deb
scratch=$(mktemp -d /tmp/auo-lvds.XXXXXX)
trap 'rm -rf "$scratch"' EXIT
work=$scratch/auo-lvds-$VERSION

rm -rf "$out"
mkdir -p "$work" "$out"
cd "$TOP" || exit
mapfile -t sources < <(driver_sources)
cp -r --parents -t "$work" Makefile "${sources[@]}" Documentation dts kselftest \
	tools/{auo-panel,lib.sh,packaging}
cp -r tools/packaging/debian "$work"

cd "$work" || exit
# Its format allows no comment, and the project's history is in git.
cat >debian/changelog <<EOF
auo-lvds ($VERSION) unstable; urgency=medium

  * Version $VERSION.

 -- $(sed -n 's/^Maintainer: //p' debian/control)  $(date -R)
EOF
mkdir debian/source
echo '3.0 (native)' >debian/source/format
dpkg-buildpackage --build=binary --no-sign >"$out/log" 2>&1 || die "$(tail -n 30 "$out/log")"
mv "$scratch"/*.deb "$out"
ls "$out"/*.deb
