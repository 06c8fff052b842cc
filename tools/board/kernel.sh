#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Fetch and build the emulated board's kernels in the cache, and print the path.
#
#   kernel.sh source KERNEL
#   kernel.sh build KERNEL [FRAGMENT...]
#
# KERNEL is a version that Debian carries, "newest", or a kernel tree's path.

# shellcheck source=tools/board/lib.sh
. "$(dirname "$0")/lib.sh"
. "$TOP/tools/board/debian.sh"

# The link src/KERNEL pins what was fetched, so a warm cache needs no network.
fetch()
{
	local kernel=$1 suite=$BACKPORTS arch package version tree work

	[[ $kernel == 6.1 || $kernel == 6.12 ]] && suite=$STABLE
	arch=$(dpkg --print-architecture 2>/dev/null || true)
	apt_index "$suite" "$arch"
	package=$(private_apt "$suite" "$arch" apt-cache pkgnames linux-source- | sort -V |
		awk -v k="$kernel" 'k == "newest" || $0 == "linux-source-" k { p = $0 } END { print p }')
	[[ $package ]] || die "Debian carries no Linux $kernel; use KERNEL=6.1, 6.12 or newest"
	version=$(private_apt "$suite" "$arch" apt-cache show --no-all-versions "$package" |
		sed -n 's/^Version: //p')
	tree=linux-${version//[~+:]/_}
	if [[ ! -d $CACHE/src/$tree ]]; then
		say "Fetching Linux $version"
		work=$CACHE/src/partial
		rm -rf "$work"
		apt_unpack "$suite" "$arch" "$work" "$package"
		xz -dcT0 "$work/usr/src/$package.tar.xz" | tar -xC "$work"
		mv "$work/$package" "$CACHE/src/$tree"
		rm -r "$work"
	fi
	ln -sfn "$tree" "$CACHE/src/$kernel"
}

source_tree()
{
	if [[ $1 == */* ]]; then
		[[ -f $1/Kbuild && -d $1/drivers/gpu/drm ]] || die "$1 is not a kernel source tree"
		realpath "$1"
		return
	fi
	[[ $1 =~ ^([0-9]+\.[0-9]+|newest)$ ]] ||
		die "KERNEL=$1 is not a kernel; use 6.1, 6.12 or newest"
	if [[ ! -d $CACHE/src/$1 ]]; then
		(lock apt && { [[ -d $CACHE/src/$1 ]] || fetch "$1"; })
	fi
	realpath "$CACHE/src/$1"
}

build()
{
	local src wanted variables key out lost make

	src=$(source_tree "$1")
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
}

case ${1-} in
source)
	source_tree "$2"
	;;
build)
	shift
	build "$@"
	;;
*)
	die "usage: kernel.sh source KERNEL | build KERNEL [FRAGMENT...]"
	;;
esac
