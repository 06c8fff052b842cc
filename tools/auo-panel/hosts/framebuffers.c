// SPDX-License-Identifier: GPL-2.0-only
/* Vendors' framebuffer drivers, which never look for a DRM panel. */

#include "hosts/host.h"

DEFINE_HOST(nxp_framebuffer) = {
	.name = "NXP's framebuffer driver",
	.compatible = "fsl,mxc_sdc_fb",
	.needs.instead = "run a mainline kernel, such as Debian's, with its own tree",
};

DEFINE_HOST(allwinner_framebuffer) = {
	.name = "Allwinner's framebuffer driver",
	.compatible = "allwinner,sunxi-disp|allwinner,sun*-disp",
	.needs.instead = "run a mainline kernel, such as Armbian's current one, with its own tree",
};
