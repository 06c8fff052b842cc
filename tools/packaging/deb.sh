#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Build the Debian packages in build/deb/, from a copy of what goes into them.

# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../lib.sh"

out=$TOP/build/deb
work=$out/auo-lvds-$VERSION

rm -rf "$out"
mkdir -p "$work"
cd "$TOP" || exit
mapfile -t sources < <(driver_sources)
cp -r --parents -t "$work" Makefile "${sources[@]}" \
	tools/auo-panel tools/lib.sh tools/packaging/install.sh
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
rm -r "$work"
ls "$out"/*.deb
