#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# install.sh install|uninstall DESTDIR PREFIX [KSRC [CROSS_COMPILE]]: install or remove
# the DKMS source, auo-panel, the hooks, the overlays, the manual and the selftest.

# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../lib.sh"

destdir=$2
prefix=$2$3
ksrc=${4-}
cross=${5-}
module=auo-lvds/$VERSION
# DKMS looks in /usr/src whatever the prefix.
source=$destdir/usr/src/${module/\//-}
data=$prefix/share/auo-lvds
manual=$prefix/share/doc/auo-lvds
declare -A files=(
	[build/auo-panel]=$prefix/bin/auo-panel
	[tools/auo-panel/auo-panel.1]=$prefix/share/man/man1/auo-panel.1
	[tools/auo-panel/completion.bash]=$prefix/share/bash-completion/completions/auo-panel
	[tools/packaging/modprobe.conf]=$prefix/lib/modprobe.d/auo-lvds.conf
)
hooks=("$destdir"/etc/kernel/post{inst,rm}.d/{,zzzz-}auo-panel)
build_hooks=("$destdir"/etc/kernel/{,header_}postinst.d/auo-lvds)
initramfs_hook=$destdir/usr/share/initramfs-tools/hooks/auo-lvds
dracut_module=$destdir/usr/lib/dracut/modules.d/50auo-lvds

# A staged install is for another machine's DKMS.
use_dkms()
{
	[[ ! $destdir ]] && command -v dkms >/dev/null
}

# Removes the source of every version, because two versions would install the same modules.
remove_source()
{
	local old

	for old in "$destdir"/usr/src/auo-lvds-[0-9]*; do
		# A package's files are for the package manager to remove.
		[[ -f $old/dkms.conf && ! -e $old/.git ]] || continue
		[[ ! $destdir ]] && dpkg-query -S "$old" &>/dev/null && continue
		if use_dkms && [[ $(dkms status "auo-lvds/${old##*-}") ]]; then
			dkms remove "auo-lvds/${old##*-}" --all
		fi
		rm -r "$old"
	done
}

# copy DIRECTORY FILE...: each keeps its path below the current directory.
copy()
{
	local file

	for file in "${@:2}"; do
		install -D -m "$([[ -x $file ]] && echo 755 || echo 644)" "$file" "$1/$file"
	done
}

# Undo "auo-panel install" first, because only auo-panel can undo it.
if [[ $1 == uninstall && -e $destdir/etc/auo-panel.conf ]]; then
	[[ ! $destdir ]] || die "a panel is installed there; first run: auo-panel uninstall --root $destdir"
	"$prefix/bin/auo-panel" uninstall
fi

remove_source
# Remove the last hook under its former name.
rm -f "$destdir"/etc/kernel/post{inst,rm}.d/zzz-auo-panel
if [[ $1 == uninstall ]]; then
	rm -rf "$data" "$manual" "${files[@]}" "${hooks[@]}" "${build_hooks[@]}" "$initramfs_hook" \
		"$dracut_module"
	exit
fi

umask 022
cd "$TOP" || exit
for file in "${!files[@]}"; do
	install -D -m "$([[ $file == build/* ]] && echo 755 || echo 644)" "$file" "${files[$file]}"
done
for hook in "${hooks[@]}"; do
	install -D tools/packaging/kernel-hook.sh "$hook"
done
for hook in "${build_hooks[@]}"; do
	install -D tools/packaging/dkms-hook.sh "$hook"
done
install -D tools/packaging/initramfs-hook.sh "$initramfs_hook"
install -D tools/packaging/dracut-module.sh "$dracut_module/module-setup.sh"

mapfile -t sources < <(driver_sources)
copy "$source" "${sources[@]}"
copy "$data" dts/*.* dts/*/* kselftest/{Makefile,*.c,config,settings,edid/*}
mapfile -t pages < <(find Documentation -type f -printf '%P\n')
(cd Documentation && copy "$manual" "${pages[@]}")
mapfile -t recipes < <(cd tools/packaging && find yocto buildroot -type f)
(cd tools/packaging && copy "$manual/examples" "${recipes[@]}")

if command -v dtc >/dev/null && command -v cpp >/dev/null; then
	dts/build.sh "$data/overlays" >/dev/null
else
	say "There is no dtc or no cpp, so the overlays are installed as source only."
fi

# The selftest's harness is part of the kernel's source.
if [[ $ksrc ]]; then
	work=$(mktemp -d)
	make -sC kselftest KSRC="$ksrc" CROSS_COMPILE="$cross" OUTPUT="$work"
	install -m 755 "$work/auo_lvds_test" "$data/kselftest"
	rm -r "$work"
fi

if use_dkms; then
	dkms install "$module" ||
		die "the files are installed, but DKMS built nothing for Linux $(uname -r);" \
			"plain make says what that kernel lacks"
	if command -v update-initramfs >/dev/null; then
		update-initramfs -u
	elif command -v dracut >/dev/null && [[ -e /boot/initrd.img-$(uname -r) ]]; then
		dracut --force "/boot/initrd.img-$(uname -r)"
	fi
elif [[ ! $destdir ]]; then
	say "The source is in $source. To build it, install dkms and run: dkms install $module"
fi
