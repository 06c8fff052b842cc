#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# build.sh KERNEL [FOLDER]: compile each overlay once for each panel on its
# "Panels:" line, with the kernel's headers.

# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../tools/lib.sh"

src=$("$TOP/tools/fetch/kernel.sh" "$1")
out=${2:-$TOP/build/dts}
mkdir -p "$out"

# dtc cannot judge half of a graph; the tests do, once each overlay is applied.
for overlay in "$TOP"/dts/*.dtso; do
	read -ra panels < <(sed -n 's/^ \* Panels: //p' "$overlay")
	for panel in "${panels[@]}"; do
		name=$(basename "$overlay" .dtso)-${panel,,}.dtbo
		cpp -nostdinc -undef -x assembler-with-cpp -D"$panel" -I "$src/include" \
			-I "$src/arch/arm/boot/dts" -I "$src/arch/arm/boot/dts/nxp/imx" "$overlay" |
			dtc -@ -W no-graph_port -W no-graph_endpoint -O dtb -o "$out/$name" -
		echo "  DTBO    ${out#"$TOP"/}/$name"
	done
done
