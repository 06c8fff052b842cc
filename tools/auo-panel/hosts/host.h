/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What LVDS transmitters, and the devices that feed them, need from a device tree.
 * overlay and check both know a host only through struct host. The manual says which
 * rules were proven by booting the host's drivers. None has been seen on hardware.
 */

#ifndef HOST_H
#define HOST_H

#include "tree/tree.h"

/**
 * struct display - A panel and all that drives it
 * @tree: Their tree
 * @desc: The panel's figures
 * @panel: The panel's node
 * @mode: The timing that the panel's driver prefers
 * @mapping: The format on the links
 * @host: The transmitter, or NULL if it is not known
 * @output: The node that has the transmitter's LVDS port, the first of two
 * @port: The number of that port
 * @second: The node that has the second link's port, if that is another
 * @chain: The devices from @output back to the display controller
 * @chain_len: Number of @chain
 */
struct display {
	struct tree *tree;
	const struct auo_lvds_desc *desc;
	struct node *panel;
	struct drm_display_mode mode;
	const char *mapping;
	const struct host *host;
	struct node *output;
	u32 port;
	struct node *second;
	struct node *chain[TREE_COUNT_LIMIT];
	int chain_len;
};

/* Where one link leaves a transmitter. */
struct outlet {
	struct node *output;
	u32 port;
};

/* The fix for a clock that the tree cannot change */
#define FIT_A_TIMING "add a panel-timing at a clock that it makes; \"auo-panel overlay\" does"

enum rounding { ROUNDS_TO_NEAREST, ROUNDS_UP, ROUNDS_DOWN, MUST_BE_EXACT };

/**
 * struct clock - The pixel clocks that a tree lets a host make
 * @node: The node that decides
 * @why: How it decides, as a clause
 * @fix: What to change if the panel's clock is not among them
 * @hz: Rates that it divides by a whole number. With none, it follows the mode.
 * @step_hz: Instead, it makes each multiple of this
 * @split_hz: It takes the second of @hz for a mode above this, and else the first
 * @min_divider: Least divider, or 0 for 1
 * @max_divider: Greatest divider
 * @rounding: What it makes of a clock between two
 * @percent: If it follows the mode, how closely; 0 for 100
 * @stretches: A line lasts as long as the mode says, so a faster clock lengthens it
 * @must_match: The transmitter is set up for the mode's clock, whatever it gets
 * @of_lanes: It is the clock of DSI lanes, which the display controller feeds at its own
 * @unknown: The tree leaves the rate open
 * @unmodelled: How the host makes its clock is not known here, so no figure is promised
 */
struct clock {
	struct node *node;
	const char *why;
	const char *fix;
	double hz[3];
	double step_hz, split_hz;
	u32 min_divider, max_divider;
	enum rounding rounding;
	u32 percent;
	bool stretches, must_match, of_lanes, unknown, unmodelled;
};

/**
 * struct host_ports - How is it joined to the panel, and to what feeds it?
 * @child: The name of the nodes below it that are its outputs, if it is not one itself
 * @links: The most links that it has, or 0 if it is no transmitter
 * @output: Its LVDS port, a second link's being the next; or else its output port
 * @input: Its input port
 * @is_source: It is the display controller, and has no input
 * @fed_by: The compatible or name of what feeds it, for a tree that leaves its input open
 * @one_endpoint: One endpoint stands for both links
 * @dual_by_peers: It drives two links whenever both ports lead to an enabled node
 * @odd_first: It cannot send the odd pixels on its second link
 * @either: A single link may leave by either port
 * @any_endpoint: Its driver looks beyond endpoint 0
 * @looks_back: Its driver follows its input to what feeds it
 * @all_joined: It has no display controller if any of its endpoints leads nowhere
 * @lends_clock: One that has no panel may still clock another output
 * @is_usable: Whether overlay may put a panel on this output. The default is yes.
 * @outlets: For links that leave elsewhere: fill both, and return how many it has
 * @panel_of: The panel that an output points at, if it has no graph
 */
struct host_ports {
	const char *child;
	unsigned int links;
	u32 output, input;
	bool is_source;
	const char *fed_by;
	bool one_endpoint, dual_by_peers, odd_first, either, any_endpoint;
	bool looks_back, all_joined, lends_clock;
	bool (*is_usable)(const struct node *output);
	unsigned int (*outlets)(struct node *output, struct outlet *outlets);
	struct node *(*panel_of)(const struct node *output);
};

/**
 * struct host_clock - Which pixel clocks does it make?
 * @max_khz: Its greatest on one link and on two, or 0 if unknown
 * @narrow: Narrow the clocks that the tree lets it take, and return why
 * @read: Fill in how the clock is made. Returns false if it is not @self that decides.
 * @tune: Edit the tree so that it makes a clock near @khz at which @desc has a timing
 * @is_forced: Its driver replaces the mode's clock, unless a kernel has had that removed
 */
struct host_clock {
	u32 max_khz[2];
	const char *(*narrow)(const struct display *d, struct auo_lvds_range *khz);
	bool (*read)(const struct display *d, struct node *self, struct clock *clock);
	void (*tune)(const struct display *d, struct node *self, const struct auo_lvds_desc *desc,
		     u32 khz);
	bool is_forced;
};

/**
 * struct host_sequence - What does it do to the power sequence?
 * @delay_us: Its driver's sleeps between VDD and valid data
 * @data_first: Its driver starts the data before the panel is prepared
 * @data_last: Its driver stops the data after the panel is unprepared
 */
struct host_sequence {
	u32 delay_us;
	bool data_first, data_last;
};

/**
 * struct host_properties - What does its driver take from its nodes?
 * @reads: A pattern of the properties that it may have, beyond those of any device
 * @requires: The properties without which it fails, with | between them. For a host with
 *	a node for each output, these are the device's.
 * @requires_wired: The same, of those that describe the board and not the SoC
 * @has_timing: It takes a timing in its own node, but prefers a panel's
 */
struct host_properties {
	const char *reads, *requires, *requires_wired;
	bool has_timing;
};

/**
 * struct host_needs - What else does it need?
 * @option: The Kconfig option of its driver
 * @devices: Patterns of the devices outside the graph that it cannot work without
 * @fix: What to do if one of @devices is disabled, if not just to enable it
 * @mapping: The data-mapping that the panel's node must spell out for it
 * @fallback: A compatible that the panel must have too
 * @instead: Its kernel can use no DRM panel at all, and this is what to run instead
 * @connect: Make the edits that its driver needs, beyond the graph
 * @check: Report what its driver would refuse or get wrong
 */
struct host_needs {
	const char *option;
	const char *devices[3];
	const char *fix;
	const char *mapping;
	const char *fallback;
	const char *instead;
	void (*connect)(struct display *d);
	void (*check)(const struct display *d);
};

/**
 * struct host - One kind of transmitter, or of device that feeds one
 * @name: What people call it
 * @compatible: A pattern of its compatibles
 * @has_binding: Where a vendor's driver has mainline's compatible, whether @device is for this one
 * @ports: Its place in the graph
 * @clock: Its pixel clock
 * @sequence: Its part in the power sequence
 * @properties: Its nodes' properties
 * @needs: All else
 */
struct host {
	const char *name;
	const char *compatible;
	bool (*has_binding)(const struct node *device);
	struct host_ports ports;
	struct host_clock clock;
	struct host_sequence sequence;
	struct host_properties properties;
	struct host_needs needs;
};

/* The linker gathers these, so a new file in this folder is all that a new host takes. */
#define DEFINE_HOST(id) \
	static const struct host id; \
	static const struct host * const id##_entry __entry_in("auo_hosts") = &id; \
	static const struct host id

extern const struct host * const __start_auo_hosts[], * const __stop_auo_hosts[];

/* host.c */
const struct host *host_of(const struct node *node);
struct node *host_device(const struct node *node);
unsigned int host_outlets(const struct host *host, struct node *output, struct outlet *outlets);
struct node *host_input(const struct node *device, const struct node *from);
struct node *outlet_peer(const struct host *host, struct outlet at);
const char *host_limits(const struct display *d, struct auo_lvds_range *khz);

/* framebuffers.c */
struct node *host_without_drm(const struct tree *t);
const char *foreign_mark(const struct node *output);
#define FOREIGN_DRIVER \
	"its %s shows that it is for a vendor's driver, which sends a timing of its own and uses no DRM panel"
#define FOREIGN_FIX \
	"run a kernel that has mainline's driver, and describe the transmitter by that one's binding"

/* clock.c */
#define CRYSTAL_HZ 24000000
struct clock clock_read(const struct display *d);
void clock_check_parent(struct node *ccm, u32 id, const char *name, u32 pll);
void clock_feed(struct node *device, struct node *ccm, const u32 *users, size_t count, u32 parent);
double clock_made(const struct clock *clock, u32 khz);
long long clock_cost(const struct auo_lvds_desc *desc, u32 khz, u32 wanted_khz);

/* imx6-ldb.c, for every LDB that has an lvds-channel node for each link */
unsigned int ldb_channel_outlets(struct node *output, struct outlet *outlets);
void ldb_channel_connect(struct display *d);
void ldb_channel_check(const struct display *d);
#define LDB_CHANNEL_READS "gpr|fsl,dual-channel|fsl,data-mapping|fsl,data-width"

/* fsl-ldb.c */
#define IMX8MP_CLOCKS	"fsl,imx8mp-ccm"
#define IMX8MP_PLL	20
#define LDB_MAX_DIVIDER	9
bool ldb_has_channels(const struct node *ldb);
bool ldb_is_mainlines(const struct node *ldb);
u32 ldb_read_pll(struct node *ccm, u32 id, const char *name, struct clock *clock);
void ldb_check_parents(struct node *ccm, const u32 *users, u32 pll);
bool imx8mp_read_clock(const struct display *d, struct node *self, struct clock *clock);
void imx8mp_check_parents(const struct display *d);
void imx8mp_assign_pll(const struct display *d, u32 hz);
void imx8mp_tune_clock(const struct display *d, struct node *self, const struct auo_lvds_desc *desc,
		       u32 khz);

/* imx93.c */
bool imx93_read_clock(const struct display *d, struct node *self, struct clock *clock);
void imx93_tune_clock(const struct display *d, struct node *self, const struct auo_lvds_desc *desc,
		      u32 khz);

/* nxp-ldb.c */
void note_unforced_clock(struct tree *t);

/* dsi.c */
#define DSI_MAX_LANES 4
#define DSI_HOSTS "*-mipi-dsi*|*-dsi|*-dsi[01]|raspberrypi,rp1dsi"
void dsi_bridge_connect(struct display *d);
void dsi_bridge_check(const struct display *d);

/* rockchip.c */
bool rockchip_is_vendors(const struct node *lvds);
void rockchip_take_phy(struct node *lvds);
void rockchip_check_phy(const struct node *lvds);

/* sn65dsi8x.c */
#define DSI_BITS_PER_PIXEL 24
unsigned int sn65dsi8x_lanes(const struct display *d);
struct auo_lvds_range sn65dsi8x_clocks(unsigned int lanes, unsigned int links);

/* raspberry-pi.c */
unsigned int pi_dsi_lanes(const struct node *root, bool dsi0);
void pi_dsi_clock(const struct node *root, unsigned int lanes, struct clock *clock);

#endif /* HOST_H */
