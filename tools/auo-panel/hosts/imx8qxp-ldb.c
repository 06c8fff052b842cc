// SPDX-License-Identifier: GPL-2.0-only
/* The LVDS display bridges of the i.MX8QXP and i.MX8QM: imx8qxp-ldb.c and imx8qm-ldb.c. */

#include "hosts/host.h"

/* The 8QXP's second link is the other channel of a companion, and the 8QM's its own. */
static unsigned int ldb_outlets(struct node *output, struct outlet *outlets)
{
	struct node *ldb = output->parent;

	if (node_is(ldb, "fsl,imx8qxp-ldb"))
		ldb = node_follow(ldb, "fsl,companion-ldb");
	outlets[1] = (struct outlet){ node_numbered(ldb, "channel", !graph_number(output)), 1 };

	return outlets[1].output ? 2 : 1;
}

DEFINE_HOST(imx8qxp_ldb) = {
	.name = "i.MX8QXP LDB",
	.compatible = "fsl,imx8qxp-ldb",
	.ports.child = "channel",
	.ports.links = 2,
	.ports.output = 1,
	.ports.outlets = ldb_outlets,
	.clock.max_khz = { 150000, 170000 },
	.properties.reads = "fsl,companion-ldb",
	.properties.requires = "clocks|clock-names",
	.needs.option = "DRM_IMX8QXP_LDB",
};

DEFINE_HOST(imx8qm_ldb) = {
	.name = "i.MX8QM LDB",
	.compatible = "fsl,imx8qm-ldb",
	.ports.child = "channel",
	.ports.links = 2,
	.ports.output = 1,
	.ports.outlets = ldb_outlets,
	.clock.max_khz = { 150000, 300000 },
	.properties.requires = "clocks|clock-names",
	.needs.option = "DRM_IMX8QM_LDB",
};
