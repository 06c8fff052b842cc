#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# run.sh GOAL KERNEL CORPUS SELECTION: build the kernels that a make goal needs, then
# run those of its tests whose names match the pytest expression SELECTION.

# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../lib.sh"

goal=$1
shift
kernels=("$1")
[[ $1 == all ]] && kernels=(6.12 6.1 newest)
if [[ $2 && ! -f $2/index.tsv ]]; then
	die "EDID_CORPUS=$2 is not a folder of EDIDs with an index.tsv"
fi

export CACHE EDID_CORPUS=${2:+$(realpath "$2")} MAIN_KERNEL=${kernels[0]} IMAGES=
# The kernel's scripts need Debian's Python modules too.
PATH=/usr/bin:$PATH
unset BOARD OPTIONS KERNEL KSRC KDIR PANEL EDID SIGNOFF TESTS PREFIX STATIC
cd "$TOP/tools/tests" || exit

apart=(--ignore patches/test_series.py --ignore system)
scope=(-q -n "$JOBS" --dist loadfile "${apart[@]}")
case $goal in
check-upstream)
	scope=(-q -s patches/test_series.py)
	;;
test-system)
	scope=(-q -s -x system)
	;;
test-quick)
	scope=(-q -n "$JOBS" "${apart[@]}" -m 'not kernel and not release')
	;;
test)
	if ((${#kernels[@]} == 1)); then
		scope+=(-m 'not release')
		say "On two cores, the kernel takes about 8 minutes once, and the tests 14."
	else
		say "On two cores, five kernels take some minutes each, once, and the tests 36."
	fi
	for kernel in "${kernels[@]}"; do
		build=$(../board/kernel.sh "$kernel" ../board/debug.config)
		IMAGES+=$(../board/image.sh "$build")$'\n'
	done
	;;
esac

read -ra python <<<"${PYTHON:-python3}"
exec "${python[@]}" -m pytest "${scope[@]}" -k "$3"
