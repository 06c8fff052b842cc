#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Build the modules for Debian's own kernel, and pack them with the display clients. Print the
# directory, which is laid out like that of ../image.sh. No kernel is built.

# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../../lib.sh"

debian=$("$TOP/tools/fetch/clients.sh")
source=$("$TOP/tools/fetch/kernel.sh" 6.12)
headers=$(echo "$debian"/kernel/usr/src/linux-headers-*-armmp)
release=${headers##*linux-headers-}
out=$TOP/build/clients
root=$out/root
cross=arm-linux-gnueabihf-

# The modpost of this machine's linux-kbuild has the wrong sizes for a 32-bit kernel's device tables.
replace_modpost()
{
	local build=$debian/modpost

	[[ -e $build/done ]] && return
	mkdir -p "$build"
	make -sC "$source" O="$build" -j"$JOBS" ARCH=arm CROSS_COMPILE=$cross allnoconfig prepare0
	cp "$build/scripts/mod/modpost" "$debian"/kernel/usr/lib/linux-kbuild-*/scripts/mod/
	touch "$build/done"
}

# The stock drivers of the emulated board that Debian's configuration leaves out
copy_stock_drivers()
{
	mkdir -p "$out/stock"
	cp -u "$source"/drivers/gpio/{gpio-sim.c,gpiolib.h} "$source"/drivers/gpu/drm/tiny/arcpgu.c \
		"$source"/drivers/gpu/drm/bridge/fsl-ldb.c "$out/stock"
	# Upstream, this file can only be built in.
	sed -e 's/irq_to_desc(irqnum)/irq_data_to_desc(irq_get_irq_data(irqnum))/' \
		-e '$a#include <linux/module.h>\nMODULE_DESCRIPTION("irq_sim");\nMODULE_LICENSE("GPL");' \
		"$source/kernel/irq/irq_sim.c" | install -C -m 644 /dev/stdin "$out/stock/irq_sim.c"
	echo 'obj-m += arcpgu.o fsl-ldb.o gpio-sim.o irq_sim.o' >"$out/stock/Kbuild"
}

build_modules()
{
	local directory

	link_driver_sources "$out/product"
	cp -rsfT "$TOP/tools/board/modules" "$out/board"
	sed -i "\$aobj-m := board-i2c.o board-plug.o board-pm.o board-pwm.o" "$out/board/Kbuild"
	for directory in stock product board; do
		make -sC "$headers" -j"$JOBS" ARCH=arm CROSS_COMPILE=$cross M="$out/$directory" modules
	done
}

pack()
{
	local from=$debian/kernel/lib/modules/$release to=$root/usr/lib/modules/$release directory module

	rm -rf "$root"
	mkdir -p "$to" "$root"/{dev,proc,root,run,sys,tmp,var/lib/xkb,var/log}
	find "$from" -regextype egrep -regex \
		'.*/(configfs|drm|drm_(kms|dma)_helper|gpio_backlight|pwm_bl)\.ko.*' -exec cp -t "$to" {} +
	find "$to" -name '*.xz' -exec xz -d {} +
	cp "$from"/modules.{order,builtin,builtin.modinfo} "$to"
	find "$out"/{stock,product,board} -name '*.ko' | while read -r module; do
		${cross}strip -g -o "$to/${module##*/}" "$module"
	done
	ln -s usr/lib "$root/lib"
	PATH=$PATH:/sbin:/usr/sbin depmod -b "$root" "$release"
	cp "$TOP/tools/board/guest/init" "$TOP/tools/board/clients/session.sh" "$root"

	mkdir -p "$out/kernel/arch/arm/boot"
	ln -sfn "$source" "$out/kernel/source"
	ln -sf "$debian/kernel/boot/vmlinuz-$release" "$out/kernel/arch/arm/boot/zImage"
	for directory in "$debian/root" "$root"; do
		(cd "$directory" && find . | cpio --quiet -o -H newc -R 0:0)
	done >"$out/initrd"
}

lock clients
{
	replace_modpost
	copy_stock_drivers
	build_modules
	pack
} >&2
echo "$out"
