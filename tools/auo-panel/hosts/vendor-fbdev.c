// SPDX-License-Identifier: GPL-2.0-only
/* Vendors' display drivers that do not use DRM panels. */

#include "hosts/imx.h"

/* Properties of NXP's mxc/ldb.c, and of out-of-tree SN65DSI8x drivers such as Variscite's */
#define VENDOR_PROPERTIES "crtc|split-mode|dual-mode|ti,dsi-lanes|ti,lvds-bpp|ti,lvds-format"

/* A node that shows that the device tree is for a kernel without DRM panels, or NULL. */
struct node *host_without_drm(const struct tree *t)
{
	for_each_host(entry) {
		struct node *node = (*entry)->needs.alternative ?
					    tree_find_compatible(t, (*entry)->compatible) :
					    NULL;

		if (node_enabled(node) && host_of(node) == *entry)
			return node;
	}

	return NULL;
}

/* The name of a property or child of the transmitter that only such a driver reads, or NULL. */
const char *vendor_driver_property(const struct node *output)
{
	const struct node *nodes[] = { output, host_device(output) };
	const struct host *host = host_of(output);

	for (size_t i = 0; i < ARRAY_SIZE(nodes); i++) {
		for_each_property(p, nodes[i])
			if (glob_match(p->name, VENDOR_PROPERTIES))
				return p->name;

		for_each_child(child, nodes[i])
			if (glob_match(child->name, "display-timing*|panel-timing*") &&
			    !host->properties.has_timing)
				return child->name;
	}

	return NULL;
}

DEFINE_HOST(nxp_framebuffer) = {
	.name = "NXP's framebuffer driver",
	.compatible = "fsl,mxc_sdc_fb",
	.needs.alternative = "run a mainline kernel, such as Debian's, with its own DTB",
};

/* NXP's i.MX6SX trees have no mxc_sdc_fb node, but unlike mainline's, their LDB has channels. */
DEFINE_HOST(nxp_imx6sx_framebuffer) = {
	.name = "NXP's framebuffer driver",
	.compatible = "fsl,imx6sx-ldb",
	.has_binding = ldb_has_channels,
	.needs.alternative = "run a mainline kernel, such as Debian's, with its own DTB",
};

DEFINE_HOST(allwinner_framebuffer) = {
	.name = "Allwinner's framebuffer driver",
	.compatible = "allwinner,sunxi-disp|allwinner,sun*-disp",
	.needs.alternative =
		"run a mainline kernel, such as Armbian's current one, with its own DTB",
};
