#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Give a new kernel the panel that "auo-panel install" recorded, and clear up after an old
# one. This sorts before the hooks that copy a kernel's tree, and never fails an upgrade.

[ -e /etc/auo-panel.conf ] || exit 0
PATH=$PATH:/usr/local/bin
command -v auo-panel >/dev/null || exit 0

auo-panel install --again >&2 ||
	echo "auo-panel: a kernel will boot without the panel; the reason is above" >&2
exit 0
