// SPDX-License-Identifier: GPL-2.0-only
/* Panel nodes to paste into a board's device tree. */

#include "auo-panel.h"

static void print_start(const char *name)
{
	printf("/* %s. Put your board's labels after each &. */\npanel {\n", name);
}

static void print_timing(const struct drm_display_mode *m)
{
	printf("\n\t/* %.2f Hz, totals %u x %u */\n", mode_rate(m), m->htotal, m->vtotal);
	printf("\tpanel-timing {\n\t\tclock-frequency = <%u>;\n", m->clock * 1000U);
	printf("\t\thactive = <%u>;\n\t\tvactive = <%u>;\n", m->hdisplay, m->vdisplay);
	printf("\t\thfront-porch = <%d>;\n\t\thsync-len = <%d>;\n\t\thback-porch = <%d>;\n",
	       m->hsync_start - m->hdisplay, m->hsync_end - m->hsync_start,
	       m->htotal - m->hsync_end);
	printf("\t\tvfront-porch = <%d>;\n\t\tvsync-len = <%d>;\n\t\tvback-porch = <%d>;\n",
	       m->vsync_start - m->vdisplay, m->vsync_end - m->vsync_start,
	       m->vtotal - m->vsync_end);
	printf("\t\thsync-active = <%d>;\n\t\tvsync-active = <%d>;\n\t\tde-active = <1>;\n\t};\n",
	       !!(m->flags & DRM_MODE_FLAG_PHSYNC), !!(m->flags & DRM_MODE_FLAG_PVSYNC));
}

static void print_end(const struct drm_display_mode *timing, unsigned int links)
{
	puts("\tpower-supply = <&reg_panel_vdd>;\n\tbacklight = <&backlight>;");
	if (timing)
		print_timing(timing);

	if (links == 1) {
		puts("\n\tport {\n\t\tpanel_in: endpoint {");
		puts("\t\t\tremote-endpoint = <&lvds_out>;\n\t\t};\n\t};\n};");
		return;
	}

	puts("\n\t/* i.MX6 and RK3288 take both links as one port, unmarked. */");
	puts("\tports {\n\t\t#address-cells = <1>;\n\t\t#size-cells = <0>;");
	for (int i = 0; i < 2; i++) {
		const char *pixels = i ? "even" : "odd";

		printf("\n\t\tport@%d {\n\t\t\treg = <%d>;\n\t\t\tdual-lvds-%s-pixels;\n\n",
		       i, i, pixels);
		printf("\t\t\tpanel_in_%s: endpoint {\n", pixels);
		printf("\t\t\t\tremote-endpoint = <&lvds_out_%s>;\n\t\t\t};\n\t\t};\n", pixels);
	}
	puts("\t};\n};");
}

static void print_node(const struct of_device_id *match, const struct drm_display_mode *timing)
{
	const struct auo_lvds_desc *desc = match->data;

	print_start(desc->name);
	printf("\tcompatible = \"%s\";\n", match->compatible);
	print_end(timing, desc->links);
}

enum status dts_for_model(const struct of_device_id *match, u32 khz)
{
	const struct auo_lvds_desc *desc = match->data;
	struct auo_lvds_range usable = usable_clocks(desc);
	struct drm_display_mode mode;

	if (khz && !fit_clock(desc, khz, &mode))
		return complain(desc->name,
				"no timing at %.3f MHz keeps the limits; %.3f to %.3f MHz would work",
				khz / 1000.0, usable.min / 1000.0, usable.max / 1000.0);

	print_node(match, khz ? &mode : NULL);

	return STATUS_OK;
}

static enum status dts_for_panel_lvds(const struct auo_lvds_identity *id, const u8 *edid)
{
	struct drm_display_mode mode = id->mode;
	char model[sizeof(id->name)] = "";
	const char *word = id->name;
	size_t len = 0;

	if (mode.flags & DRM_MODE_FLAG_INTERLACE || mode.htotal == mode.hdisplay ||
	    mode.vtotal == mode.vdisplay)
		return complain(id->name, "its first timing is interlaced or has no blanking");

	/* The model is the longest word, and AUO's start with B and a size. */
	for (const char *p = id->name; *p; p++)
		if (strcspn(p, " ") > strcspn(word, " "))
			word = p;
	for (; *word && *word != ' '; word++)
		model[len++] = tolower(*word);

	auo_lvds_repair_sync(&mode);
	print_start(id->name);
	puts("\t/* CHECK: that it is LVDS, and the name, which panel-lvds.yaml must list. */");
	printf("\tcompatible = \"%s,%s\", \"panel-lvds\";\n",
	       model[0] == 'b' && isdigit(model[1]) ? "auo" : "vendor", model);
	puts("\t/* CHECK: the bit depth. A 24-bit panel takes vesa-24 or jeida-24. */");
	puts("\tdata-mapping = \"jeida-18\";");
	printf("\twidth-mm = <%u>;\n\theight-mm = <%u>;\n",
	       edid_mm(edid, false), edid_mm(edid, true));
	puts("\t/* CHECK: the link count, which is inferred from the clock. */");
	puts("\t/* CHECK: the power sequence and the voltage. panel-lvds keeps no delays. */");
	print_end(&mode, identity_links(id));

	return STATUS_OK;
}

enum status dts_for_edid(const struct auo_lvds_identity *id, const u8 *edid, u32 khz)
{
	const struct auo_lvds_desc *desc;
	struct drm_display_mode mode;

	if (!id->match && khz)
		return complain(id->name, "its limits are unknown, so no clock can be fitted");
	if (!id->match)
		return dts_for_panel_lvds(id, edid);
	if (khz)
		return dts_for_model(id->match, khz);

	/* Spell out the panel's own timing, unless the driver prefers it anyway. */
	desc = id->match->data;
	for (unsigned int slot = 0; slot < AUO_LVDS_EDID_SLOTS; slot++) {
		if (!auo_lvds_edid_mode(edid, slot, &mode) || !auo_lvds_mode_ok(desc, &mode))
			continue;
		if (mode.clock == desc->modes->clock && mode.htotal == desc->modes->htotal &&
		    mode.vtotal == desc->modes->vtotal)
			break;

		auo_lvds_repair_sync(&mode);
		print_node(id->match, &mode);

		return STATUS_OK;
	}

	return dts_for_model(id->match, 0);
}
