#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# in-tree.sh KSRC: add the drivers and their bindings to a kernel's source, or upgrade them there.

# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../lib.sh"

ksrc=$1
panel=drivers/gpu/drm/panel
ours=$panel/auo-lvds
mark="# Written by make in-tree of auo-lvds, which replaces this whole directory."

release_of()
{
	sed -nE 's/^(VERSION|PATCHLEVEL|SUBLEVEL) = ([0-9]+)$/\2/p' "$1/Makefile" | paste -sd.
}

check_tree()
{
	local release supported

	[[ $ksrc ]] || die "name the kernel's source: make in-tree KSRC=<directory>"
	[[ -f $ksrc/Makefile && -f $ksrc/$panel/Makefile && -f $ksrc/$panel/panel-lvds.c ]] ||
		die "$ksrc is not the source of a kernel, because it has no $panel/panel-lvds.c." \
			"A package of headers or an output directory is not enough"

	release=$(release_of "$ksrc")
	supported=$(sed -n 's/^BUILD_EXCLUSIVE_KERNEL="\(.*\)"/\1/p' "$TOP/dkms.conf")
	[[ $release =~ $supported ]] ||
		die "$ksrc is Linux ${release:-of no known version}, must be 6.1 or later"

	! grep -qsE '^config (DRM_PANEL_AUO_LVDS|BACKLIGHT_AUO_SMBUS)$' "$ksrc/$panel/Kconfig" \
		"$ksrc/drivers/video/backlight/Kconfig" ||
		die "$ksrc already has the drivers of make patches; revert those patches first"
	[[ ! -e $ksrc/$ours ]] || grep -qsxF "$mark" "$ksrc/$ours/Kbuild" ||
		die "$ksrc/$ours exists, and make in-tree did not write it; move it away"
	if ! grep -q ^obj- "$ksrc/$panel/Makefile" || ! grep -q '^config ' "$ksrc/$panel/Kconfig"; then
		die "the Makefile or the Kconfig in $ksrc/$panel has an unknown layout"
	fi
	[[ -w $ksrc/$panel ]] || die "$ksrc/$panel is not writable"
}

# put FILE NAME: copy a file into the kernel, and keep the time of one that is unchanged.
put()
{
	install -D -C -m 644 "$1" "$ksrc/$2"
	written[$2]=1
}

print_kbuild()
{
	cat <<-EOF
		# SPDX-License-Identifier: GPL-2.0-only
		$mark

		obj-y += gpu/drm/panel/ video/backlight/

		# Before Linux 6.10, \$(src) is relative to the source tree.
		drivers := \$(if \$(wildcard \$(src)/compat.mk),,\$(srctree)/)\$(src)

		include \$(drivers)/compat.mk
		subdir-ccflags-y += -DAUO_LVDS_VERSION='"$VERSION"'
	EOF
}

copy_files()
{
	local file kbuild

	kbuild=$(mktemp)
	print_kbuild >"$kbuild"
	put "$kbuild" $ours/Kbuild
	rm "$kbuild"
	put "$TOP/Kconfig" $ours/Kconfig
	for file in $(driver_sources | grep ^drivers/ | grep -v 'lvds-drv.c$\|lvds-vdd.c$'); do
		put "$TOP/$file" "$ours/${file#drivers/}"
	done
	for file in $(cd "$TOP" && find Documentation/devicetree/bindings -name '*.yaml'); do
		put "$TOP/$file" "$file"
	done

	# An earlier version may have had other files.
	while IFS= read -r file; do
		[[ ${written[$ours/$file]-} ]] || rm "$ksrc/$ours/$file"
	done < <(find "$ksrc/$ours" -type f \( -name '*.[ch]' -o -name '*.mk' \) ! -name '*.mod.c' \
		-printf '%P\n')
}

# Of two built-in drivers that match a node, the first to be linked binds. Ours precedes panel-lvds.
add_to_build()
{
	grep -qx 'obj-y += auo-lvds/' "$ksrc/$panel/Makefile" ||
		sed -i '0,/^obj-/s,,obj-y += auo-lvds/\n&,' "$ksrc/$panel/Makefile"
	grep -qxF "source \"$ours/Kconfig\"" "$ksrc/$panel/Kconfig" ||
		sed -i "0,/^config /s,,source \"$ours/Kconfig\"\n\n&," "$ksrc/$panel/Kconfig"
}

declare -A written
check_tree
copy_files
add_to_build
echo "Added auo-lvds $VERSION to Linux $(release_of "$ksrc"), in $ours."
echo "Enable CONFIG_DRM_PANEL_AUO_LVDS, and for B154EW02 or B154PW04 CONFIG_BACKLIGHT_AUO_SMBUS."
