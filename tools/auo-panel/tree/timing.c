// SPDX-License-Identifier: GPL-2.0-only
/* Reading a display timing from a device tree. */

#include "tree/tree.h"

/* The kernel ignores a unit address when it looks for a child. */
struct node *node_panel_timing(const struct node *node)
{
	for_each_child(child, node)
		if (node_name_eq(child, "panel-timing"))
			return child;

	return NULL;
}

/* The panel-timing of @node, or the native mode among its display-timings, or NULL. */
struct node *node_timing(const struct node *node)
{
	struct node *list = node_child(node, "display-timings"), *timing = node_panel_timing(node);

	if (!timing)
		timing = node_parse_phandle(list, "native-mode");

	return timing ? timing : node_first_child(list);
}

/*
 * Reads the typical values, as a modeline's positions. Returns the name of the first property that
 * has neither one cell nor a minimum, a typical and a maximum value, or NULL.
 */
const char *timing_read(const struct node *timing, struct timing *values)
{
	static const char * const names[] = {
		"hactive", "hfront-porch", "hsync-len", "hback-porch",
		"vactive", "vfront-porch", "vsync-len", "vback-porch", "clock-frequency",
	};
	const char *invalid = NULL;

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		int cells = node_cell_count(timing, names[i]);
		u32 value = node_cell(timing, names[i], cells == 3, 0);

		if (cells != 1 && cells != 3 && !invalid)
			invalid = names[i];
		if (i < ARRAY_SIZE(values->at))
			values->at[i] = value + (i % 4 ? values->at[i - 1] : 0);
		else
			values->khz = value / 1000;
	}

	return invalid;
}

/* Returns false after setting @error. */
bool timing_to_mode(struct error *error, const struct node *timing, struct drm_display_mode *mode)
{
	struct timing values;
	const char *invalid = timing_read(timing, &values);

	if (invalid)
		return error_set(error, "%s: %s " INVALID_CELLS, node_path(timing), invalid);
	if (!mode_from_counts(error, node_path(timing), values.khz, values.at, mode))
		return false;

	mode->flags = sync_flags(node_cell(timing, "hsync-active", 0, 0),
				 node_cell(timing, "vsync-active", 0, 0));

	return true;
}

/* Returns whether the timing gives a range of pixel clocks, and if so sets @khz to that range. */
bool timing_clock_range(const struct node *timing, struct auo_lvds_range *khz)
{
	u32 min = node_cell(timing, "clock-frequency", 0, 0) / 1000;
	u32 typical = node_cell(timing, "clock-frequency", 1, 0) / 1000;
	u32 max = node_cell(timing, "clock-frequency", 2, 0) / 1000;

	if (!min || min == max || typical < min || typical > max || max > AUO_LVDS_GENERIC_MAX_KHZ)
		return false;

	*khz = (struct auo_lvds_range){ min, max };

	return true;
}
