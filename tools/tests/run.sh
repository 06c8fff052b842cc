#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# run.sh TARGET KERNEL CORPUS SELECTION: build the kernels that a make target needs, and run
# those of its tests whose names match the pytest expression SELECTION.

# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../lib.sh"

target=$1
kernels=("$2")
corpus=$3
selection=$4
if [[ $2 == all ]]; then
	kernels=(6.12 6.1 newest)
	[[ $target == test || $target == test-full ]] && target=all
fi
if [[ $corpus && ! -f $corpus/index.tsv ]]; then
	die "EDID_CORPUS=$corpus is not a directory of EDIDs with an index.tsv"
fi

export CACHE EDID_CORPUS=${corpus:+$(realpath "$corpus")} MAIN_KERNEL=${kernels[0]} IMAGES=
# The kernel's scripts need Debian's Python modules too.
PATH=/usr/bin:$PATH
unset BOARD OPTIONS KERNEL KSRC KDIR PANEL EDID SIGNOFF TESTED TESTS PREFIX STATIC
cd "$TOP/tools/tests" || exit

# build_images [FRAGMENT]
build_images()
{
	local kernel build

	for kernel in "${kernels[@]}"; do
		build=$(../board/kernel.sh "$kernel" "$@")
		IMAGES+=$(../board/image.sh "$build")$'\n'
	done
}

options=(-q -n "$JOBS" --dist loadfile --ignore patches/test_series.py --ignore system
	--ignore clients)
case $target in
check-upstream)
	options=(-q -s patches/test_series.py)
	;;
test-clients)
	options=(-q -s clients)
	;;
test-system)
	options=(-q -s -x system)
	;;
test-quick)
	options+=(-m 'not kernel and not full and not release')
	;;
test)
	options+=(-m 'not full and not release')
	build_images
	;;
test-full)
	options+=(-m 'not release')
	build_images ../board/debug.config
	;;
all)
	build_images ../board/debug.config
	;;
esac

read -ra python <<<"${PYTHON:-python3}"
exec "${python[@]}" -m pytest "${options[@]}" -k "$selection"
