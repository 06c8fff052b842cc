// SPDX-License-Identifier: GPL-2.0-only
/* Checks of the panel's own node. */

#include "check/check.h"

/* The buses whose children the kernel makes platform devices of. */
#define POPULATED "simple-bus|simple-pm-bus|simple-mfd|isa|arm,amba-bus"
#define PRINTED_TIMING_FIX "use the panel-timing that \"auo-panel dts --clock\" prints"

static void check_timing_flags(struct node *timing)
{
	static const char * const flags[] = { "interlaced", "doublescan", "doubleclk" };
	const struct host *host = host_of(remote_device(graph_port(timing->parent, 0)));

	if (!node_cell(timing, "de-active", 0, 1))
		report_error(CHECK_TIMING, timing, "set de-active = <1>",
			     "de-active is 0, must be 1");

	for (size_t i = 0; i < ARRAY_SIZE(flags); i++)
		if (node_has(timing, flags[i]))
			report_error(CHECK_TIMING, timing, "remove the property",
				     "the timing must not be %s", flags[i]);

	if (node_has(timing, "pixelclk-active") && !(host && host->ports.is_parallel))
		report_note(CHECK_IGNORED, timing,
			    "pixelclk-active has no effect, because it applies only to a transmitter on a parallel bus");
}

bool check_timing(struct display *d)
{
	struct node *timing = node_panel_timing(d->panel);
	char reason[AUO_LVDS_REASON_LEN];
	const char *invalid;
	struct timing v;

	d->mode = d->desc->modes[0];
	if (!timing && is_generic(d->desc))
		report_error(CHECK_TIMING, d->panel, "run \"auo-panel overlay --edid FILE\"",
			     "the node has no panel-timing, which the generic compatible requires");
	if (!timing)
		return !is_generic(d->desc);

	invalid = timing_read(timing, &v);
	if (invalid) {
		report_error(CHECK_TIMING, timing, PRINTED_TIMING_FIX, "%s " INVALID_CELLS,
			     invalid);
		return false;
	}

	check_timing_flags(timing);
	if (!auo_lvds_timing_valid(d->desc, v.khz, v.at[HACTIVE], v.at[VACTIVE], v.at[HTOTAL],
				   v.at[VTOTAL], reason)) {
		report_error(CHECK_TIMING, timing, PRINTED_TIMING_FIX, "%s%s", reason,
			     d->desc->links == 2 && 2 * v.at[HACTIVE] == d->mode.hdisplay ?
				     ": the clock and the horizontal values must count both links" :
				     "");
		return false;
	}

	d->mode = (struct drm_display_mode){
		v.khz, v.at[HACTIVE], v.at[HSYNC_START], v.at[HSYNC_END], v.at[HTOTAL],
		v.at[VACTIVE], v.at[VSYNC_START], v.at[VSYNC_END], v.at[VTOTAL],
	};

	return true;
}

static bool read_number(struct node *panel, const char *name, u32 least, u32 most, u32 *value)
{
	u32 cell = node_cell(panel, name, 0, 0);

	if (!node_has(panel, name))
		return false;

	if (node_property(panel, name)->len != sizeof(cell))
		report_error(CHECK_PROPERTY, panel, "write the value as one number in < >",
			     "%s must be one cell", name);
	else if (cell < least || cell > most)
		report_error(CHECK_PROPERTY, panel, "correct or remove the property",
			     "%s is %u, must be %u to %u", name, cell, least, most);
	else
		*value = cell;

	return *value == cell;
}

/* Builds a descriptor from a node with the generic compatible. The descriptor has no revision. */
const struct auo_lvds_desc *generic_desc(struct node *panel)
{
	struct node *timing = node_panel_timing(panel);
	struct drm_display_mode *mode = arena_alloc(sizeof(*mode));
	struct auo_lvds_desc *desc = arena_alloc(sizeof(*desc));
	struct auo_lvds_delays *delay = arena_alloc(sizeof(*delay));
	struct timing values;
	u32 khz, ms = 0;

	timing_read(timing, &values);
	khz = values.khz;
	mode->hdisplay = values.at[HACTIVE];
	mode->vdisplay = values.at[VACTIVE];
	*desc = (struct auo_lvds_desc){
		.name = "the panel",
		.modes = mode,
		.num_modes = 1,
		.limits.clock = assumed_clock_range(MAX(khz, 1)),
		.limits.htotal = { mode->hdisplay + 1, AUO_LVDS_GENERIC_TOTAL },
		.limits.vtotal = { mode->vdisplay + 1, AUO_LVDS_GENERIC_TOTAL },
		.links = graph_port_count(panel) > 1 || khz > AUO_LVDS_ONE_LINK_MAX_KHZ ? 2 : 1,
		.delay = delay,
	};
	timing_clock_range(timing, &desc->limits.clock);
	read_number(panel, AUO_LVDS_LINK_COUNT, 1, 2, &desc->links);

	*delay = auo_lvds_generic_delays;
	for (int i = 0; i < AUO_LVDS_NUM_DELAYS; i++)
		if (read_number(panel, auo_lvds_delay_props[i], 0, AUO_LVDS_DELAY_MAX_MS, &ms))
			auo_lvds_set_delay(delay, i, ms);

	return desc;
}

/* A supported model accepts only a T4, T5 or T6 that is at least the datasheet's minimum. */
static void check_model_property(const struct display *d, const struct property *p)
{
	u32 ms = node_cell(d->panel, p->name, 0, 0);

	for (int i = AUO_LVDS_T4; i < AUO_LVDS_NUM_DELAYS; i++) {
		u32 min_ms = auo_lvds_get_delay(d->desc->delay, i);

		if (strcmp(p->name, auo_lvds_delay_props[i]))
			continue;

		if (p->len != sizeof(ms))
			report_warning(CHECK_IGNORED, d->panel,
				       "write the value as one number in < >",
				       "%s must be one cell, so the driver uses %u",
				       p->name, min_ms);
		else if (ms < min_ms || ms > AUO_LVDS_DELAY_MAX_MS)
			report_warning(CHECK_IGNORED, d->panel, "correct or remove the property",
				       "%s is %u, must be %u to %u, so the driver uses %u", p->name,
				       ms, min_ms, AUO_LVDS_DELAY_MAX_MS, min_ms);
		return;
	}

	report_warning(CHECK_IGNORED, d->panel, "remove the property",
		       "the driver ignores %s, and follows this model's datasheet", p->name);
}

static void check_ignored(const struct display *d)
{
	static const char * const misspelt[][2] = {
		{ "en-gpio*|power-gpio*|enable_gpio*", "enable-gpios" },
		{ "vdd-supply|vcc-supply|power_supply|panel-supply", "power-supply" },
		{ "data_mapping|datamapping|lvds-format", "data-mapping" },
		{ "back-light|backlights|backlight-supply", "backlight" },
	};

	for_each_child(child, d->panel)
		if (!node_name_eq(child, "panel-timing") &&
		    (strcasestr(child->name, "timing") || node_has(child, "hactive")))
			report_warning(CHECK_IGNORED, child,
				       "put one timing directly in a node named panel-timing, or remove this node",
				       "the driver ignores this node, and reads only panel-timing");

	if (node_has(d->panel, "clock-frequency") || node_has(d->panel, "hactive"))
		report_warning(CHECK_IGNORED, d->panel,
			       "move the timing into a child node named panel-timing",
			       "the driver ignores a timing in the panel's own node");
	if (node_has(d->panel, "pixelclk-active"))
		report_note(CHECK_IGNORED, d->panel,
			    "pixelclk-active has no effect outside panel-timing");

	for_each_property(p, d->panel)
		if (!is_generic(d->desc) && glob_match(p->name, "*-delay-ms|" AUO_LVDS_LINK_COUNT))
			check_model_property(d, p);

	for_each_property(p, d->panel)
		for (size_t i = 0; i < ARRAY_SIZE(misspelt); i++)
			if (glob_match(p->name, misspelt[i][0]) &&
			    !node_has(d->panel, misspelt[i][1]))
				report_warning(CHECK_IGNORED, d->panel,
					       arena_printf("rename the property to %s",
							    misspelt[i][1]),
					       "the driver ignores %s", p->name);
}

bool suits_panel_lvds(const struct node *panel)
{
	return node_is_compatible(panel, "panel-lvds") && node_has(panel, "width-mm") &&
	       node_has(panel, "height-mm") && node_has(panel, "data-mapping") &&
	       node_child(panel, "panel-timing");
}

static void check_probed(const struct display *d)
{
	struct node *panel = d->panel, *bus = panel->parent;
	const char *name;

	while (bus && bus->parent && node_is_compatible(bus, POPULATED))
		bus = bus->parent;
	if (bus && bus->parent)
		report_error(CHECK_BUS, panel, "move the panel node to the root of the device tree",
			     "the panel never probes: it is a platform device, and %s is not a simple-bus",
			     node_path(bus));

	for_each_compatible(name, panel)
		if (!find_model(name, NULL) && !glob_match(name, "panel-lvds|" AUO_LVDS_GENERIC))
			report_warning(CHECK_FALLBACK, panel, "remove that compatible",
				       "the panel is also compatible with \"%.64s\", so another driver can bind first, as Rockchip's built-in panel-simple does for simple-panel",
				       name);

	if (suits_panel_lvds(panel))
		report_warning(CHECK_FALLBACK, panel, "remove width-mm and height-mm",
			       "the node has every property that panel-lvds needs, so that driver can bind first, and it has no power sequence");
}

void check_panel_node(struct display *d)
{
	u32 rotation = node_cell(d->panel, "rotation", 0, 0);

	check_enabled(d->panel, "the panel");
	check_probed(d);
	check_ignored(d);

	if (is_generic(d->desc) && (!node_has(d->panel, "data-mapping") ||
				    !glob_match(d->mapping, "jeida-18|jeida-24|vesa-24")))
		report_error(CHECK_MAPPING, d->panel,
			     "set data-mapping according to the panel's datasheet",
			     "data-mapping must be jeida-18, jeida-24 or vesa-24");
	else if (!is_generic(d->desc) && !glob_match(d->mapping, "jeida-18|jeida-24"))
		report_error(CHECK_MAPPING, d->panel,
			     "remove data-mapping, or use jeida-24 with a bridge that has only 24-bit modes",
			     "data-mapping is \"%.32s\", must be jeida-18 or jeida-24", d->mapping);

	if (rotation % 90 || rotation > 270)
		report_error(CHECK_ROTATION, d->panel, "correct or remove the property",
			     "rotation is %u, must be 0, 90, 180 or 270", rotation);
}
