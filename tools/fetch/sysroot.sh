#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Unpack the armhf programs and libraries that the guest needs in the cache, and
# print the directory.

# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../lib.sh"
. "$TOP/tools/fetch/debian.sh"

root=$CACHE/armhf-$(sha256sum <"$0" | cut -c-12)
[[ -d $root ]] || lock apt
if [[ ! -d $root ]]; then
	say "Fetching the guest's programs"
	rm -rf "$root.partial"
	apt_index "$STABLE" armhf
	apt_unpack "$STABLE" armhf "$root.partial" \
		busybox-static libc6 libdrm2 libdrm-dev libdrm-tests libfdt-dev libpng-dev zlib1g-dev \
		libjson-c-dev
	mv "$root.partial" "$root"
fi
echo "$root"
