// SPDX-License-Identifier: GPL-2.0-only
/* The LVDS display bridges of the i.MX8QXP and i.MX8QM: imx8qxp-ldb.c and imx8qm-ldb.c. */

#include "hosts/host.h"
#include "log/log.h"

/*
 * On the i.MX8QXP the second link is a channel of a companion LDB, and on the i.MX8QM it is the
 * LDB's own other channel.
 */
static unsigned int ldb_lvds_ports(struct node *output, struct lvds_port *lvds_ports)
{
	struct node *ldb = output->parent;

	if (node_is_compatible(ldb, "fsl,imx8qxp-ldb"))
		ldb = node_parse_phandle(ldb, "fsl,companion-ldb");
	lvds_ports[1].output = node_numbered(ldb, "channel", !graph_number(output));

	return lvds_ports[1].output ? 2 : 1;
}

#define IMX8_LDB_FIELDS \
	.ports.child = "channel", \
	.ports.links = 2, \
	.ports.output = 1, \
	.ports.lvds_ports = ldb_lvds_ports, \
	.properties.requires = "clocks|clock-names"

DEFINE_HOST(imx8qxp_ldb) = {
	.name = "i.MX8QXP LDB",
	.compatible = "fsl,imx8qxp-ldb",
	IMX8_LDB_FIELDS,
	.clock.max_khz = { 150000, 170000 },
	.properties.reads = "fsl,companion-ldb",
	.needs.kconfig = "DRM_IMX8QXP_LDB",
};

DEFINE_HOST(imx8qm_ldb) = {
	.name = "i.MX8QM LDB",
	.compatible = "fsl,imx8qm-ldb",
	IMX8_LDB_FIELDS,
	.clock.max_khz = { 150000, 300000 },
	.needs.kconfig = "DRM_IMX8QM_LDB",
};

DEFINE_LOG_RULES(imx8qxp_rules) = {
	{
		"imx8qxp-ldb|imx8qm-ldb", "dual link", SEVERITY_ERROR, CHECK_UNMARKED,
		"the ports of the two links are not marked as odd and even pixels, or are swapped",
		REWRITE_OVERLAY_FIX,
	}, {
		"imx8qxp-ldb|imx8qm-ldb", "failed to configure", SEVERITY_ERROR, CHECK_CLOCK,
		"the LVDS PHY does not support the mode's pixel clock", FIT_TIMING_FIX,
	},
	{ }
};
