#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Unpack Debian's armhf kernel with its headers, and the display clients, in the cache. Print the
# directory, which has kernel/ and root/. Nothing is installed, and no maintainer script runs.

# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../lib.sh"
. "$TOP/tools/fetch/debian.sh"

# Debian 13 has the clients. Debian 12 has a kernel of the series that the demo builds.
clients_suite=${BACKPORTS%-backports}
clients=(busybox-static dash kmod udev systemd seatd xkb-data brightnessctl
	xserver-xorg-core x11-xserver-utils weston sway plymouth plymouth-themes)
# Large dependencies that only GL, video, remote desktops and maintainer scripts use
unused='llvm|gallium|mesa-dri|libz3|libav(codec|format|util|filter)|libsw(scale|resample)|freerdp'
unused+='|winpr|flite|placebo|opus|lapack|libblas|gfortran|libspa|fftw|webrtc|libx26|codec2|libaom'
unused+='|libsvt|rav1e|libjxl|libvpx|libicu|gstreamer|neatvnc|xwayland|perl|python|^cpp|^gcc|libisl'
unused+='|adwaita|iso-codes|pci.ids|tzdata|initramfs|dracut|klibc|^dpkg|^debconf|^apt|^passwd'
out=$CACHE/clients-$(sha256sum <"$0" | cut -c-12)
work=$out.partial

# depends_of PACKAGE PATTERN: the dependency that matches
depends_of()
{
	private_apt "$STABLE" armhf apt-cache show --no-all-versions "$1" | grep ^Depends: |
		grep -o "$2[^ ,]*"
}

fetch_kernel()
{
	local image headers host

	host=$(dpkg --print-architecture)
	apt_index "$STABLE" armhf
	apt_index "$STABLE" "$host"
	image=$(depends_of linux-image-6.12-armmp linux-image-)
	headers=${image/image/headers}
	apt_unpack "$STABLE" armhf "$work/kernel" "$image" "$headers" "${headers/armmp/common}"
	apt_unpack "$STABLE" "$host" "$work/kernel" "$(depends_of "$headers" linux-kbuild-)"
	sed -i "s|/usr/src/|$out/kernel&|" "$work/kernel/usr/src/$headers/Makefile"
}

fetch_clients()
{
	local directory packages

	apt_index "$clients_suite" armhf
	mapfile -t packages < <(private_apt "$clients_suite" armhf apt-get -s --no-install-recommends \
		install "${clients[@]}" | sed -n 's/^Inst \([^ ]*\).*/\1/p' | grep -Ev "$unused")
	for directory in bin sbin lib; do
		mkdir -p "$work/root/usr/$directory"
		ln -s "usr/$directory" "$work/root"
	done
	apt_unpack "$clients_suite" armhf "$work/root" "${packages[@]}"
	rm -rf "$work"/root/usr/share/{doc,man,info,locale,icons,backgrounds} \
		"$work"/root/usr/lib/{arm-linux-gnueabihf/gconv,udev/hwdb.d}
}

# Debian 12's systemd-backlight reads another file than Debian 13's.
fetch_old_systemd()
{
	apt_unpack "$STABLE" armhf "$work/old" systemd libsystemd-shared libip4tc2 liblz4-1 \
		libgcrypt20 libgpg-error0
	mkdir -p "$work/root/opt/debian-12"
	find "$work/old" -regextype egrep -regex \
		'.*/(systemd-backlight|lib(systemd-shared|ip4tc|lz4|gcrypt|gpg-error)[^/]*[.]so[.0-9]*)' \
		! -type d -exec cp -at "$work/root/opt/debian-12" {} +
	rm -r "$work/old"
}

[[ -d $out ]] || lock apt
if [[ ! -d $out ]]; then
	say "Fetching Debian's kernel and the display clients"
	rm -rf "$work"
	fetch_kernel
	fetch_clients
	fetch_old_systemd
	mv "$work" "$out"
fi
echo "$out"
