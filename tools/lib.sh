# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# What the host scripts share. Standard output carries only a script's result.

set -euo pipefail
shopt -s inherit_errexit

TOP=$(realpath "$(dirname "${BASH_SOURCE[0]}")/..")
CACHE=${AUO_LVDS_CACHE:-${XDG_CACHE_HOME:-~/.cache}/auo-lvds}
JOBS=$(nproc)
VERSION=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' "$TOP/dkms.conf")

# The flags and variables of a calling make must not reach the kernel's make.
unset MAKEFLAGS MAKELEVEL MFLAGS ARCH CROSS_COMPILE KBUILD_OUTPUT LLVM DESTDIR

say()
{
	echo "$*" >&2
}

die()
{
	say "error: $*"
	exit 1
}

# lock NAME: lock a part of the cache until this (sub)shell exits.
lock()
{
	local fd

	mkdir -p "$CACHE/locks"
	exec {fd}>"$CACHE/locks/$1"
	flock "$fd"
}

# logged LOG COMMAND...: run a long build, with a line of progress now and then.
logged()
{
	local log=$1

	shift
	if ! "$@" 2>&1 | tee "$log" |
		awk -W interactive '$1 == "CC" && ++n % 100 == 0 { print "  " n " files: " $NF }' \
			2>/dev/null >&3; then
		tail -n 30 "$log" >&2
		die "the build failed; its log is $log"
	fi 3>&2
}

# The modules' source files, without any build products.
driver_sources()
{
	printf '%s\n' Kbuild Kconfig dkms.conf
	(cd "$TOP" && find drivers -name Kbuild -o -name '*.mk' -o -name '*.[ch]' ! -name '*.mod.c')
}

# link_driver_sources DIRECTORY: Kbuild before 6.13 writes beside the source, so each kernel gets
# symbolic links to it. A file that was renamed or deleted would leave a dangling link.
link_driver_sources()
{
	local file

	for file in $(driver_sources); do
		mkdir -p "$(dirname "$1/$file")"
		ln -sf "$TOP/$file" "$1/$file"
	done
	find "$1" -xtype l -delete
}
