/* SPDX-License-Identifier: GPL-2.0-only */
/* What the hosts of the i.MX SoCs share with each other. */

#ifndef HOSTS_IMX_H
#define HOSTS_IMX_H

#include "hosts/host.h"

#define IMX8MP_CLOCKS		"fsl,imx8mp-ccm"
#define CRYSTAL_HZ		24000000
#define LDB_MAX_DIVIDER		9
#define LDB_CHANNEL_READS	"gpr|fsl,dual-channel|fsl,data-mapping|fsl,data-width"

/* The LDBs that mainline's fsl-ldb.c drives */
#define FSL_LDB_FIELDS \
	.has_binding = ldb_is_mainline, \
	.ports.output = 1, \
	.properties.reads = "nxp,enable-termination-resistor", \
	.properties.requires = "clocks|clock-names", \
	.needs.kconfig = "DRM_FSL_LDB"

/* The LDBs that have an lvds-channel node for each link */
#define LDB_CHANNEL_FIELDS \
	.ports.child = "lvds-channel", \
	.ports.follows_input = true, \
	.ports.needs_all_endpoints = true, \
	.ports.single_endpoint = true, \
	.ports.mapping = ldb_channel_mapping, \
	.properties.requires = "gpr|clocks|clock-names", \
	.needs.devices = { "fsl,imx-display-subsystem" }, \
	.needs.connect = ldb_channel_connect

/* imx6-ldb.c */
unsigned int ldb_channel_lvds_ports(struct node *output, struct lvds_port *lvds_ports);
bool ldb_channel_is_dual(const struct node *output);
const char *ldb_channel_mapping(const struct node *output);
void ldb_channel_connect(struct display *d);
void ldb_channel_check(const struct display *d);

/* fsl-ldb.c */
bool ldb_has_channels(const struct node *ldb);
bool ldb_is_mainline(const struct node *ldb);
u32 ldb_read_pll(struct node *ccm, u32 id, const char *name, struct pixel_clock *clock);
const char *ldb_pll_fix(const struct display *d, const char *name, u64 hz, u32 khz);
void ccm_check_parent(struct node *ccm, u32 id, const char *name, u32 pll);
void ccm_reparent(struct node *device, struct node *ccm, u32 id, u32 parent);
void nxp_ldb_check(const struct display *d);

#endif /* HOSTS_IMX_H */
