#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# kernel.sh KERNEL [FRAGMENT...]: build the emulated board's kernel in the cache,
# with any further configuration, and print the path.

# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../lib.sh"

src=$("$TOP/tools/fetch/kernel.sh" "$1")
shift
wanted=$(grep -h '^[A-Z]' "$TOP/tools/board/kernel.config" "$@")
mapfile -t variables < <(grep -v ^CONFIG_ <<<"$wanted")
key=$({ echo "$wanted" && sed -n '2,5p' "$src/Makefile"; } | sha256sum | cut -c-12)
out=$CACHE/build/${src##*/}-$key
make=(make -C "$src" O="$out" ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf- -j"$JOBS"
	"${variables[@]}")

lock "${out##*/}"
# Only Debian's trees never change; any other is brought up to date.
if [[ ! -e $out/done || $src != "$(realpath "$CACHE")"/src/linux-* ]]; then
	say "Building ${src##*/} in $out"
	mkdir -p "$out"
	grep ^CONFIG_ <<<"$wanted" >"$out/wanted.config"
	logged "$out/log" "${make[@]}" KCONFIG_ALLCONFIG="$out/wanted.config" allnoconfig
	if lost=$(grep -vxFf "$out/.config" "$out/wanted.config"); then
		die "${src##*/} does not take these options: ${lost//$'\n'/ }"
	fi
	logged "$out/log" "${make[@]}" zImage modules
	touch "$out/done"
fi
echo "$out"
