/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What LVDS transmitters, and the devices that feed them, need from a device tree.
 *
 * overlay and check know a host only through the structures in this file. Documentation/hosts.md
 * says which hosts' drivers were booted under QEMU. No host has been tested on hardware.
 */

#ifndef HOST_H
#define HOST_H

#include "findings/findings.h"

/**
 * struct display - A panel and the devices that drive it
 * @mode: The mode that the panel driver prefers
 * @mapping: The LVDS data mapping
 * @host: The transmitter, or NULL if it is unknown
 * @output: The node that has the transmitter's first LVDS port
 * @port: The number of that port
 * @second: The node that has the second link's port, if that differs from @output
 * @chain: The devices from @output back to the display controller
 * @is_stock: The panel belongs to another driver, so @desc has only what the device tree shows
 */
struct display {
	struct display *next;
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
	bool is_stock;
};

#define for_each_display(d, t) for (struct display *d = (t)->displays; d; d = d->next)

/* The port of a transmitter that carries one LVDS link */
struct lvds_port {
	struct node *output;
	u32 port;
};

/* The fix for a pixel clock that the device tree cannot change */
#define FIT_TIMING_FIX "add a panel-timing at a clock that the host can generate; \"auo-panel overlay\" does that"

enum rounding { ROUNDS_TO_NEAREST, ROUNDS_UP, ROUNDS_DOWN, MUST_BE_EXACT };

/**
 * struct pixel_clock - The pixel clocks that a host can generate with a given device tree
 * @node: The node that determines the clock
 * @reason: How the clock is determined, as a clause of a message
 * @fix: What to change if the host cannot generate the mode's clock
 * @hz: Parent rates, which the host divides by an integer. If there are none, the clock follows the
 *	mode.
 * @step_hz: If not 0, the host instead generates every multiple of this rate
 * @split_hz: If not 0, the host uses @hz[1] for a mode above this rate, and @hz[0] otherwise
 * @min_divider: The smallest divider, or 0 for 1
 * @rounding: How the host rounds a clock that lies between two dividers
 * @percent: For a DSI host whose clock follows the mode, the ratio of the two, or 0 for 100
 * @has_fraction: The host also has a fractional divider, so the clock follows any mode
 * @needs_short_porch: The host's usual kernel has a bridge driver that does not halve the back
 *	porch for two links
 * @keeps_line_time: A line lasts as long as in the mode, so a faster clock adds pixels to it
 * @must_match: The transmitter is configured for the mode's clock, whatever clock it receives
 * @from_dsi_lanes: The clock is derived from the DSI lane rate, and the display controller has a
 *	separate clock
 * @unknown: The device tree does not determine the rate
 * @unmodelled: This tool does not know how the host generates its clock, and predicts nothing
 */
struct pixel_clock {
	struct node *node;
	const char *reason;
	const char *fix;
	double hz[3];
	double step_hz, split_hz;
	u32 min_divider, max_divider;
	enum rounding rounding;
	u32 percent;
	bool has_fraction, needs_short_porch;
	bool keeps_line_time, must_match, from_dsi_lanes, unknown, unmodelled;
};

/**
 * struct host_ports - How a host connects to the panel and to its source
 * @child: The name of the child nodes that are the outputs, or NULL if the device is the output
 * @links: The maximum number of LVDS links, or 0 if the host is not a transmitter
 * @output: The number of the output port. A second link uses the next port.
 * @input: The number of the input port
 * @is_source: The host is the display controller, and has no input
 * @is_parallel: The transmitter samples a parallel bus on the board, so the clock edge matters
 * @default_source: A pattern of the source's compatible or name, for an unconnected input
 * @legacy_panel: A property with which old device trees name the panel. The driver ignores it.
 * @single_endpoint: One endpoint represents both links
 * @dual_if_connected: The driver uses two links whenever both ports lead to an enabled node
 * @fixed_pixel_order: The odd pixels are always on the first link
 * @single_link_any_port: A single link may use either output port
 * @any_endpoint: The driver also uses endpoints other than endpoint 0
 * @follows_input: The driver follows its input endpoint back to the source
 * @needs_all_endpoints: The driver finds no CRTC if any endpoint is unconnected
 * @provides_clock: An output without a panel may still provide another output's clock
 * @is_usable: Whether overlay may put a panel on this output. The default is true.
 * @lvds_ports: Moves each link from the output port to its own, and returns the number of links
 * @is_dual: With @single_endpoint, returns whether the device tree enables the second link
 * @mapping: Returns the data mapping that an output's own node sets, or NULL
 * @panel_of: For a host without a graph, returns the panel that an output refers to
 */
struct host_ports {
	const char *child;
	unsigned int links;
	u32 output, input;
	bool is_source, is_parallel;
	const char *default_source;
	const char *legacy_panel;
	bool single_endpoint, dual_if_connected, fixed_pixel_order, single_link_any_port,
		any_endpoint;
	bool follows_input, needs_all_endpoints, provides_clock;
	bool (*is_usable)(const struct node *output);
	unsigned int (*lvds_ports)(struct node *output, struct lvds_port *lvds_ports);
	bool (*is_dual)(const struct node *output);
	const char *(*mapping)(const struct node *output);
	struct node *(*panel_of)(const struct node *output);
};

/**
 * struct host_clock - How a host generates the pixel clock
 * @max_khz: The highest pixel clock with one link and with two, or 0 if it is unknown
 * @narrow: Narrows the range of clocks according to the device tree, and returns the reason
 * @known: What is known about the clock without reading the device tree
 * @read: Completes @clock, a copy of @known. Returns false if @self does not determine the clock.
 * @configure: Edits the device tree to generate a clock near @khz that suits @desc
 * @needs_sn65dsi8x: The host is a DSI host, and determines the clock only through that bridge
 * @is_forced: The driver replaces the mode's clock, unless the user gives --unforced-clock
 */
struct host_clock {
	u32 max_khz[2];
	const char *(*narrow)(const struct display *d, struct auo_lvds_range *khz);
	struct pixel_clock known;
	bool (*read)(const struct display *d, struct node *self, struct pixel_clock *clock);
	void (*configure)(const struct display *d, struct node *self,
			  const struct auo_lvds_desc *desc, u32 khz);
	bool needs_sn65dsi8x, is_forced;
};

/**
 * struct host_sequence - How a host affects the power sequence
 * @delay_us: The time that the driver sleeps between VDD and a valid signal
 * @covers_t2_us: The part of that for which the module shortens its own delay for T2
 * @signal_before_prepare: The driver starts the signal before it prepares the panel
 * @signal_after_unprepare: The driver stops the signal after it unprepares the panel
 * @probe_reset: The property of a GPIO with which the driver's probe stops the signal
 * @unknown_order: Why the signal may start before VDD or stop after it, or NULL
 * @ordering_gpios: A pattern of the properties with which @unknown_order does not apply
 * @may_start_first: For that reason the module assumes that the signal starts first, unless the
 *	transmitter's power-supply is switched
 */
struct host_sequence {
	u32 delay_us, covers_t2_us;
	bool signal_before_prepare, signal_after_unprepare;
	const char *probe_reset;
	const char *unknown_order, *ordering_gpios;
	bool may_start_first;
};

/**
 * struct host_properties - The properties that a host's driver reads
 * @reads: A pattern of the optional properties, apart from those that any device may have
 * @requires: The properties without which the probe fails, separated by |. For a host with a child
 *	node for each output, these are the properties of the device.
 * @requires_wired: Like @requires, for properties that describe the board and not the SoC
 * @has_timing: The driver accepts a timing in its own node, but prefers the panel's
 */
struct host_properties {
	const char *reads, *requires, *requires_wired;
	bool has_timing;
};

/**
 * struct host_needs - A host's other requirements
 * @kconfig: The Kconfig option of the driver, without CONFIG_
 * @devices: Patterns of the compatibles of required devices that are outside the graph
 * @fix: What to do if one of @devices is disabled. The default is to enable it.
 * @mapping: The data-mapping that the panel node must state explicitly
 * @fallback: A fallback compatible that the panel node must have
 * @alternative: For a driver that cannot use DRM panels, what to run instead
 * @shares_backlight_gpio: The vendor's own boards give the panel and the backlight one GPIO
 * @connect: Makes the edits that the driver needs in addition to the graph
 * @check: Reports what the driver would reject or get wrong
 */
struct host_needs {
	const char *kconfig;
	const char *devices[3];
	const char *fix;
	const char *mapping;
	const char *fallback;
	const char *alternative;
	bool shares_backlight_gpio;
	void (*connect)(struct display *d);
	void (*check)(const struct display *d);
};

/**
 * struct host - A transmitter, or a device that feeds one
 * @name: The name in messages
 * @compatible: A pattern of the compatibles
 * @has_binding: If mainline and a vendor use the same compatible for different drivers, returns
 *	whether @device follows this host's binding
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

/* The linker collects the hosts, so adding one needs no change to any list. */
#define DEFINE_HOST(id) \
	static const struct host id; \
	static const struct host * const id##_entry __entry_in("auo_hosts") = &id; \
	static const struct host id

extern const struct host * const __start_auo_hosts[], * const __stop_auo_hosts[];

#define for_each_host(entry) \
	for (const struct host * const *entry = __start_auo_hosts; entry < __stop_auo_hosts; \
	     entry++)

/**
 * struct known_clock - A clock on which a host's predicted pixel clock depends
 * @id: The clock's number in the device tree
 * @name: The clock's name in debugfs
 * @follows_mode: The display driver sets the rate, so only the parent is compared
 */
struct known_clock {
	u32 id;
	const char *name;
	bool follows_mode;
};

/**
 * struct soc_driver - The driver of a device that a host depends on, such as a display
 *	controller, a clock controller or a PWM
 * @compatible: A pattern of the compatibles. The first matching entry of a table applies.
 * @requires: The properties without which the probe fails, separated by |
 * @kconfig: The Kconfig option of the driver, without CONFIG_
 * @optional_clocks: A pattern of the names of clocks whose providers may be disabled
 * @pwm_channels: For a PWM controller, the number of channels, or 0 if that is unknown
 * @gpio_needs_pinmux: For a GPIO controller: requesting a line does not multiplex its pin
 * @muxes_all_pins: For a board's root node: the pin controller configures every pin itself
 * @numbered_by_graph: The driver takes the device's number from its input endpoints
 * @pipelines: For a component master, the property that lists the first device of each pipeline
 * @pipeline_end: A pattern of the compatibles of the last device of such a pipeline
 * @clocks: For a clock controller, the clocks to compare on a running system. The list ends
 *	with an entry that has no name.
 * @clock_is_unused: Whether the display does not use the clock @id. This is optional.
 */
struct soc_driver {
	const char *compatible;
	const char *requires;
	const char *kconfig;
	const char *optional_clocks;
	u32 pwm_channels;
	bool gpio_needs_pinmux, muxes_all_pins, numbered_by_graph;
	const char *pipelines, *pipeline_end;
	const struct known_clock *clocks;
	bool (*clock_is_unused)(const struct display *d, u32 id);
};

#define MMIO_DEVICE "reg|interrupts|clocks"

/*
 * The linker joins these tables in no particular order, so no compatible may match entries of two
 * tables. Without the explicit alignment, the compiler could leave gaps between them.
 */
#define DEFINE_SOC_DRIVERS(id) \
	static _Alignas(struct soc_driver) const struct soc_driver id[] \
	__entry_in("auo_soc_drivers")

/* host.c */
const struct soc_driver *soc_driver_of(const struct node *node);
const struct host *host_of(const struct node *node);
struct node *host_device(const struct node *node);
unsigned int host_lvds_ports(const struct host *host, struct node *output,
			     struct lvds_port *lvds_ports);
struct node *host_input(const struct node *device, const struct node *from);
struct node *lvds_port_remote(const struct host *host, struct lvds_port at);
const char *unknown_order(const struct display *d);
const struct host *transmitter_of(const struct node *node);
struct node *remote_device(const struct node *port);
bool is_panel(const struct node *node);
struct node *attached_device(const struct host *host, struct lvds_port at);
unsigned int attached_links(const struct host *host, const struct node *output,
			    const struct node *panel);
const char *attached_mapping(const struct host *host, const struct node *output,
			     const struct node *panel);

/* vendor-fbdev.c */
struct node *host_without_drm(const struct tree *t);
const char *vendor_driver_property(const struct node *output);
#define VENDOR_DRIVER \
	"%s shows that this node is for a vendor's driver, which sends its own timing and does not use DRM panels"
#define VENDOR_DRIVER_FIX \
	"run a kernel with the mainline driver, and describe the transmitter according to the mainline binding"

/* clock.c */
const char *host_clock_limits(const struct display *d, struct auo_lvds_range *khz);
struct pixel_clock pixel_clock_inspect(const struct display *d);
double pixel_clock_predict(const struct pixel_clock *clock, u32 khz);
long long clock_cost(const struct auo_lvds_desc *desc, u32 khz, u32 wanted_khz);

/* fsl-ldb.c */
void set_unforced_clock(struct tree *t);

/* rockchip.c */
bool rockchip_shows_boot_logo(const struct node *node);

/* dsi-bridges.c */
#define DSI_HOSTS "*-mipi-dsi*|*-dsi|*-dsi[01]|raspberrypi,rp1dsi"
#define DSI_BITS_PER_PIXEL 24
#define SN65DSI8X_NO_ANSWER_FIX \
	"check the bridge's 1.8 V supply, its enable pin and the I2C wires. Its ADDR pin selects 0x2c when low and 0x2d when high"
unsigned int sn65dsi8x_lanes(const struct display *d);
struct auo_lvds_range sn65dsi8x_clocks(unsigned int lanes, unsigned int links);

#endif /* HOST_H */
