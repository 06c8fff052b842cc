#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# compile.sh SOURCE DIRECTORY: compile each C file in DIRECTORY against the headers of a kernel's
# source tree, which is not changed. Prints the errors, and fails if there are any.

# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../lib.sh"

out=$CACHE/compile/$(sha256sum <<<"$1" | cut -c-12)
make=(make -s -j"$JOBS" -C "$1" O="$out" ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf-)

lock "compile-${out##*/}"
mkdir -p "$out"
sed -n 's/^?*CONFIG_/CONFIG_/p' "$TOP/tools/board/kernel.config" >"$out/wanted"
"${make[@]}" KCONFIG_ALLCONFIG="$out/wanted" allnoconfig
"${make[@]}" modules_prepare

mapfile -t objects < <(cd "$2" && printf '%s\n' *.c | sed 's/c$/o/')
echo "obj-m += ${objects[*]}" >"$2/Kbuild"
"${make[@]}" M="$2" KCFLAGS=-Werror=incompatible-pointer-types "${objects[@]}"
