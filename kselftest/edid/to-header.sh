#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# to-header.sh BLOB...: the EDIDs as C arrays, a form that also survives mail.
set -e

echo '/* SPDX-License-Identifier: GPL-2.0-only */'
echo "/* The EDID tables of the panels' datasheets */"
for blob; do
	printf '\nstatic const __u8 edid_%s[128] = {\n' "$(basename "$blob" .bin | tr - _)"
	od -An -v -tx1 -w8 "$blob" | sed 's/ \(..\)/ 0x\1,/g; s/^ /\t/'
	echo '};'
done
