#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# install.sh install|uninstall DESTDIR PREFIX: the DKMS source and auo-panel.

# shellcheck source=tools/lib.sh
. "$(dirname "$0")/../lib.sh"

destdir=$2
prefix=$2$3
module=auo-lvds/$VERSION
# DKMS looks in /usr/src whatever the prefix.
source=$destdir/usr/src/${module/\//-}

# A staged install is for another machine's DKMS.
use_dkms()
{
	[[ ! $destdir ]] && command -v dkms >/dev/null
}

if [[ $1 == uninstall ]]; then
	if use_dkms && [[ $(dkms status "$module") ]]; then
		dkms remove "$module" --all
	fi
	rm -rf "$source" "$prefix/bin/auo-panel" "$prefix/share/man/man1/auo-panel.1"
	exit
fi

install -D -m 755 "$TOP/build/auo-panel" "$prefix/bin/auo-panel"
install -D -m 644 "$TOP/tools/auo-panel/auo-panel.1" "$prefix/share/man/man1/auo-panel.1"
for file in $(driver_sources); do
	install -D -m 644 "$TOP/$file" "$source/$file"
done

if use_dkms; then
	dkms install "$module" ||
		die "the files are installed, but DKMS built nothing for Linux $(uname -r);" \
			"plain make says what that kernel lacks"
elif [[ ! $destdir ]]; then
	say "The source is in $source. To build it, install dkms and run: dkms install $module"
fi
