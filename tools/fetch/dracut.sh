#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Unpack Debian's dracut in the cache, and print its directory. Installing the package could replace
# this machine's own initramfs.

# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../lib.sh"
. "$TOP/tools/fetch/debian.sh"

root=$CACHE/dracut
lock apt
if [[ ! -d $root ]]; then
	host=$(dpkg --print-architecture)
	rm -rf "$root.partial"
	apt_index "$STABLE" "$host"
	apt_unpack "$STABLE" "$host" "$root.partial" dracut-core
	mv "$root.partial" "$root"
fi
echo "$root"
