#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# build.sh FOLDER: compile each board's overlay once for each panel on its "Panels:"
# line, and the Raspberry Pi's overlays that take parameters.

set -euo pipefail

here=$(dirname "$0")
out=$1
quiet=()
mkdir -p "$out"

# compile SOURCE NAME [CPP OPTION]
compile()
{
	# dtc cannot judge half of a graph; the tests do, once each overlay is applied.
	cpp -nostdinc -undef -x assembler-with-cpp -I "$here" "${@:3}" "$1" |
		dtc -@ -W no-graph_port -W no-graph_endpoint "${quiet[@]}" -O dtb -o "$out/$2.dtbo" -
	echo "  DTBO    $out/$2.dtbo"
}

for overlay in "$here"/*.dtso; do
	read -ra panels < <(sed -n 's/^ \* Panels: //p' "$overlay")
	for panel in "${panels[@]}"; do
		compile "$overlay" "$(basename "$overlay" .dtso)-${panel,,}" -D"$panel"
	done
done

# Nor does it know the firmware's dormant fragments and parameters.
quiet=(-W no-unit_address_vs_reg -W no-gpios_property -W no-graph_child_address)
compile "$here/raspberry-pi/auo-lvds.dtso" auo-lvds
compile "$here/raspberry-pi/auo-lvds.dtso" auo-lvds-dsi-i2c -DCONNECTOR_BUS
compile "$here/raspberry-pi/auo-lvds-pwm.dtso" auo-lvds-pwm
