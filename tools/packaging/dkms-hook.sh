#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# auo-lvds [RELEASE]: have DKMS build the drivers for one kernel, or for each that has headers.
# Unlike DKMS's own hook, this one never fails an upgrade.

PATH=$PATH:/usr/sbin:/usr/local/bin
version=$(find /usr/src -maxdepth 2 -path '/usr/src/auo-lvds-[0-9]*/dkms.conf' |
	sed 's,/usr/src/auo-lvds-\(.*\)/.*,\1,' | sort -V | tail -n 1)
if [ -z "$version" ] || [ -e /etc/dkms/no-autoinstall ] || ! command -v dkms >/dev/null; then
	exit 0
fi

for headers in /lib/modules/${1:-*}/build; do
	release=${headers%/build}
	release=${release##*/}

	# Armbian builds the headers' host programs only when the package is configured.
	[ -x "$headers/scripts/basic/fixdep" ] || continue
	dkms status "auo-lvds/$version" -k "$release" 2>/dev/null | grep -q ': installed' && continue

	if ! dkms install "auo-lvds/$version" -k "$release" >&2; then
		echo "auo-lvds: the drivers do not build for Linux $release, which will boot" \
			"without the panel. To try again, run: dkms autoinstall -k $release" >&2
		continue
	fi

	# When a kernel is installed, later hooks update the initramfs and run auo-panel.
	case ${1:+$0} in */postinst.d/*) continue ;; esac
	if [ -e "/boot/initrd.img-$release" ] && command -v update-initramfs >/dev/null; then
		update-initramfs -u -k "$release" >&2
	elif [ -e "/boot/initrd.img-$release" ] && command -v dracut >/dev/null; then
		dracut --force "/boot/initrd.img-$release" "$release" >&2
	fi
	if command -v auo-panel >/dev/null; then
		auo-panel install --again >&2 2>/dev/null
	fi
done
exit 0
