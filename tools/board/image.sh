#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# image.sh KERNEL_BUILD: build the modules and the guest's programs for a kernel
# that kernel.sh built, and print the directory that holds them and their initrd.

# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../lib.sh"

kernel=$1
out=$TOP/build/board/${kernel##*/}
root=$out/root
cross=arm-linux-gnueabihf-
sysroot=${SYSROOT:-$("$TOP/tools/fetch/sysroot.sh")}
libs=$sysroot/usr/lib/arm-linux-gnueabihf
directories=(product upstream board)

build_modules()
{
	local directory variables=()

	link_driver_sources "$out/product"
	mkdir -p "$out/upstream"
	# The file that make patches exports, with the compatibility header
	PYTHONPATH=$TOP/tools python3 -B -m patches.join |
		install -C -m 644 /dev/stdin "$out/upstream/panel-auo-lvds-core.c"
	# shellcheck disable=SC2016
	printf '%s\n' 'obj-m += panel-auo-lvds-core.o' 'drivers := $(src)/../product/drivers' \
		'include $(drivers)/compat.mk' >"$out/upstream/Kbuild"
	cp -rsfT "$TOP/tools/board/modules" "$out/board"
	if grep -q ^CONFIG_KUNIT "$kernel/.config" && [[ -e $kernel/source/include/kunit/of.h ]]; then
		directories+=(kunit)
		cp -rsfT "$TOP/kselftest/kunit" "$out/kunit"
		"$TOP/kselftest/edid/to-header.sh" "$TOP"/kselftest/edid/*.bin |
			install -C -m 644 /dev/stdin "$out/kunit/edids.h"
	fi
	mapfile -t variables < <(grep ^NOSTDINC "$kernel/variables")
	for directory in "${directories[@]}"; do
		make -sC "$kernel" -j"$JOBS" ARCH=arm CROSS_COMPILE=$cross "${variables[@]}" \
			M="$out/$directory" modules
	done
}

build_programs()
{
	local include=(-idirafter "$sysroot/usr/include" -isystem "$sysroot/usr/include/libdrm")

	mkdir -p "$out/programs"
	make -sC "$TOP/kselftest" KSRC="$(realpath "$kernel/source")" CROSS_COMPILE=$cross \
		OUTPUT="$out/programs" USERCFLAGS=-Werror USERLDFLAGS=-static >/dev/null
	make -sC "$out/programs" VPATH="$TOP/tools/board/guest" CC=${cross}gcc \
		CFLAGS="-O2 -Wall -Wextra -Werror ${include[*]}" LDLIBS="$libs/libdrm.a" \
		LDFLAGS=-static kms probe-each
	make -sC "$TOP/tools/auo-panel" -j"$JOBS" O="$TOP/build/board/armhf" CROSS_COMPILE=$cross \
		STATIC=1 DEP_CFLAGS="${include[*]}" \
		DEP_LIBS="$(echo "$libs"/lib{drm,fdt,png16,z,json-c}.a) -lm"
}

pack()
{
	local release

	release=$(<"$kernel/include/config/kernel.release")
	rm -rf "$root"
	mkdir -p "$root"/{bin,dev,proc,sys,tmp,"lib/modules/$release"}
	cp "$TOP/tools/board/guest/init" "$root"
	cp "$sysroot"/{bin/busybox,usr/bin/modetest} "$out"/programs/{kms,probe-each,auo_lvds_test} \
		"$TOP/build/board/armhf/auo-panel" "$root/bin"
	cp "$sysroot"/lib/arm-linux-gnueabihf/{libc.so.6,ld-linux-armhf.so.3} \
		"$libs/libdrm.so.2" "$root/lib"
	find "$kernel"/{drivers,fs,lib} "${directories[@]/#/$out/}" -name '*.ko' \
		-exec cp -t "$root/lib/modules/$release" {} +
	cp "$kernel"/modules.{order,builtin,builtin.modinfo} "$root/lib/modules/$release"
	PATH=$PATH:/sbin:/usr/sbin depmod -b "$root" "$release"
	# The upstream driver must not be loaded automatically, only by name.
	sed -i '/_core$/d' "$root/lib/modules/$release/modules.alias"
	(cd "$root" && find . | cpio --quiet -o -H newc -R 0:0) >"$out/initrd.new"
	mv "$out/initrd.new" "$out/initrd"
}

[[ -d $sysroot ]] || die "SYSROOT=$sysroot is not a directory"
lock image
{
	build_modules
	build_programs
	pack
} >&2
ln -sfn "$kernel" "$out/kernel"
echo "$out"
