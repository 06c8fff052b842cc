// SPDX-License-Identifier: GPL-2.0-only
/* The faults of the panel's own node. */

#include "check/check.h"

/* The buses whose children the kernel makes platform devices of. */
#define POPULATED "simple-bus|simple-pm-bus|simple-mfd|isa|arm,amba-bus"

static bool timing_value(struct node *timing, const char *name, u64 *value)
{
	int cells = node_cell_count(timing, name);

	if (cells != 1 && cells != 3) {
		report_error("timing", timing, "\"auo-panel dts --clock\" prints a whole one",
			     "%s is missing, or not one or three cells", name);
		return false;
	}

	/* Of three, the typical value is in the middle. */
	*value = node_cell(timing, name, cells == 3, 0);

	return true;
}

static void check_timing_flags(struct node *timing)
{
	static const char * const flags[] = { "interlaced", "doublescan", "doubleclk" };

	if (!node_cell(timing, "de-active", 0, 1))
		report_error("timing", timing, "set de-active = <1>", "de-active is 0, must be 1");

	for (size_t i = 0; i < ARRAY_SIZE(flags); i++)
		if (node_has(timing, flags[i]))
			report_error("timing", timing, "remove it",
				     "the timing must not be %s", flags[i]);

	if (node_has(timing, "pixelclk-active"))
		report_note("ignored", timing,
			    "pixelclk-active has no effect: LVDS fixes the clock's edge");
}

bool check_timing(struct display *d)
{
	static const char * const names[] = {
		"hactive", "hfront-porch", "hsync-len", "hback-porch",
		"vactive", "vfront-porch", "vsync-len", "vback-porch", "clock-frequency",
	};
	struct node *timing = node_child(d->panel, "panel-timing");
	char why[AUO_LVDS_REASON_LEN];
	u64 v[ARRAY_SIZE(names)];

	/* The kernel ignores a unit address when it looks for a child. */
	for_each_child(child, d->panel)
		if (!timing && node_named(child, "panel-timing"))
			timing = child;

	d->mode = d->desc->modes[0];
	if (!timing && !d->desc->revision)
		report_error("timing", d->panel, "run \"auo-panel overlay --edid FILE --generic\"",
			     "it has no panel-timing, which is all that describes this panel");
	if (!timing)
		return d->desc->revision;

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (!timing_value(timing, names[i], &v[i]))
			return false;

	check_timing_flags(timing);
	if (!auo_lvds_timing_valid(d->desc, v[8] / 1000, v[0], v[4], v[0] + v[1] + v[2] + v[3],
				   v[4] + v[5] + v[6] + v[7], why)) {
		report_error("timing", timing, "\"auo-panel dts --clock\" prints one that fits",
			     "%s%s", why, d->desc->links == 2 && 2 * v[0] == d->mode.hdisplay ?
			     ": the clock and the horizontal values count both links" : "");
		return false;
	}

	d->mode = (struct drm_display_mode){
		v[8] / 1000,
		v[0], v[0] + v[1], v[0] + v[1] + v[2], v[0] + v[1] + v[2] + v[3],
		v[4], v[4] + v[5], v[4] + v[5] + v[6], v[4] + v[5] + v[6] + v[7],
	};

	return true;
}

static bool read_number(struct node *panel, const char *name, u32 least, u32 most, u32 *value)
{
	u32 cell = node_cell(panel, name, 0, 0);

	if (!node_has(panel, name))
		return false;

	if (node_property(panel, name)->len != sizeof(cell))
		report_error("property", panel, "write it as one number in < >",
			     "%s must be one cell", name);
	else if (cell < least || cell > most)
		report_error("property", panel, "correct or remove it",
			     "%s is %u, must be %u to %u", name, cell, least, most);
	else
		*value = cell;

	return *value == cell;
}

/* A panel with the generic compatible is what its node says, and has no revision. */
const struct auo_lvds_desc *generic_desc(struct node *panel)
{
	struct node *timing = node_child(panel, "panel-timing"), *ports[TREE_COUNT_LIMIT];
	struct drm_display_mode *mode = tree_alloc(panel->tree, sizeof(*mode));
	struct auo_lvds_desc *desc = tree_alloc(panel->tree, sizeof(*desc));
	struct auo_lvds_delays *delay = tree_alloc(panel->tree, sizeof(*delay));
	u32 khz = node_cell(timing, "clock-frequency", 0, 0) / 1000, ms = 0;
	int count = graph_children(panel, "port", ports);

	mode->hdisplay = node_cell(timing, "hactive", 0, 0);
	mode->vdisplay = node_cell(timing, "vactive", 0, 0);
	*desc = (struct auo_lvds_desc){
		.name = "the panel",
		.modes = mode,
		.num_modes = 1,
		.limits.clock = { MAX(khz - khz / 20, 1), khz + khz / 20 },
		.limits.htotal = { mode->hdisplay + 1, AUO_LVDS_GENERIC_TOTAL },
		.limits.vtotal = { mode->vdisplay + 1, AUO_LVDS_GENERIC_TOTAL },
		.links = count > 1 || khz > AUO_LVDS_ONE_LINK_MAX_KHZ ? 2 : 1,
		.delay = delay,
	};
	read_number(panel, AUO_LVDS_LINK_COUNT, 1, 2, &desc->links);

	*delay = auo_lvds_generic_delays;
	for (int i = 0; i < AUO_LVDS_NUM_DELAYS; i++)
		if (read_number(panel, auo_lvds_delay_props[i], 0, AUO_LVDS_DELAY_MAX_MS, &ms))
			auo_lvds_set_delay(delay, i, ms);

	return desc;
}

/* A model in the table takes only a T4, T5 or T6 that is at least its datasheet's. */
static void check_model_property(const struct display *d, const struct property *p)
{
	u32 ms = node_cell(d->panel, p->name, 0, 0);

	for (int i = AUO_LVDS_T4; i < AUO_LVDS_NUM_DELAYS; i++) {
		u32 min_ms = auo_lvds_get_delay(d->desc->delay, i);

		if (strcmp(p->name, auo_lvds_delay_props[i]))
			continue;

		if (p->len != sizeof(ms))
			report_warning("ignored", d->panel, "write it as one number in < >",
				       "%s must be one cell, so the driver uses %u", p->name,
				       min_ms);
		else if (ms < min_ms || ms > AUO_LVDS_DELAY_MAX_MS)
			report_warning("ignored", d->panel, "correct or remove it",
				       "%s is %u, must be %u to %u, so the driver uses %u", p->name,
				       ms, min_ms, AUO_LVDS_DELAY_MAX_MS, min_ms);
		return;
	}

	report_warning("ignored", d->panel, "remove it",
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
		if (!node_named(child, "panel-timing") &&
		    (strcasestr(child->name, "timing") || node_has(child, "hactive")))
			report_warning("ignored", child,
				       "put one timing directly in a node called panel-timing, or remove it",
				       "the driver ignores it, and reads only panel-timing");

	if (node_has(d->panel, "clock-frequency") || node_has(d->panel, "hactive"))
		report_warning("ignored", d->panel, "move it into a node called panel-timing",
			       "the driver ignores a timing in the panel's own node");
	if (node_has(d->panel, "pixelclk-active"))
		report_note("ignored", d->panel,
			    "pixelclk-active has no effect: LVDS fixes the clock's edge");

	for_each_property(p, d->panel)
		if (d->desc->revision && matches(p->name, "*-delay-ms|" AUO_LVDS_LINK_COUNT))
			check_model_property(d, p);

	for_each_property(p, d->panel)
		for (size_t i = 0; i < ARRAY_SIZE(misspelt); i++)
			if (matches(p->name, misspelt[i][0]) && !node_has(d->panel, misspelt[i][1]))
				report_warning("ignored", d->panel,
					       tree_printf(d->tree, "call it %s", misspelt[i][1]),
					       "the driver ignores %s", p->name);
}

static void check_probed(const struct display *d)
{
	struct node *panel = d->panel, *bus = panel->parent;
	const char *name;
	char revision;

	while (bus && bus->parent && node_is(bus, POPULATED))
		bus = bus->parent;
	if (bus && bus->parent)
		report_error("bus", panel, "move it to the root of the tree",
			     "it is never probed: it is a platform device, and %s is no simple-bus",
			     node_path(bus));

	for (int i = 0; i < TREE_COUNT_LIMIT && (name = node_string_at(panel, "compatible", i));
	     i++)
		if (!find_model(name, &revision) && !matches(name, "panel-lvds|" AUO_LVDS_GENERIC))
			report_warning("fallback", panel, "remove that compatible",
				       "it is also compatible with \"%.64s\". A driver for that can bind first, as Rockchip's built-in panel-simple does for simple-panel",
				       name);

	if (node_is(panel, "panel-lvds") && node_has(panel, "width-mm") &&
	    node_has(panel, "height-mm") && node_has(panel, "data-mapping") &&
	    node_child(panel, "panel-timing"))
		report_warning("fallback", panel, "remove width-mm and height-mm",
			       "it has all that panel-lvds needs, so that driver can bind first, and it keeps no power sequence");
}

void check_panel_node(struct display *d)
{
	u32 rotation = node_cell(d->panel, "rotation", 0, 0);

	check_enabled(d->panel, "the panel");
	check_probed(d);
	check_ignored(d);

	if (!d->desc->revision && (!node_has(d->panel, "data-mapping") ||
				   !matches(d->mapping, "jeida-18|jeida-24|vesa-24")))
		report_error("mapping", d->panel, "set it to what the panel's datasheet says",
			     "data-mapping must be jeida-18, jeida-24 or vesa-24");
	else if (d->desc->revision && !matches(d->mapping, "jeida-18|jeida-24"))
		report_error("mapping", d->panel, "remove it; a 24-bit-only bridge takes jeida-24",
			     "data-mapping is \"%.32s\", must be jeida-18 or jeida-24", d->mapping);

	if (rotation % 90 || rotation > 270)
		report_error("rotation", d->panel, "correct or remove it",
			     "rotation is %u, must be 0, 90, 180 or 270", rotation);
}
