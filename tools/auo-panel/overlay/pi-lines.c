// SPDX-License-Identifier: GPL-2.0-only
/* Adding lines and parameters for config.txt, and the parameters that describe the panel. */

#include "overlay/pi.h"

void pi_start_overlay(struct pi_lines *lines, const char *name)
{
	append(lines->text, sizeof(lines->text), "\ndtoverlay=%s", name);
}

/* The firmware truncates a long line, and applies a following dtparam line to the same overlay. */
void pi_add_parameter(struct pi_lines *lines, const char *parameter)
{
	const char *last = strrchr(lines->text, '\n');

	append(lines->text, sizeof(lines->text), "%s%s",
	       strlen(last) + strlen(parameter) > PI_LINE_LIMIT ? "\ndtparam=" : ",", parameter);
}

void pi_add_number(struct pi_lines *lines, const char *parameter, u32 value)
{
	pi_add_parameter(lines, tree_printf(lines->t, "%s=%u", parameter, value));
}

void pi_start_panel(struct pi_lines *lines, const char *overlay)
{
	const struct model *model = lines->model;

	pi_start_overlay(lines, overlay);
	pi_add_parameter(lines,
			 pi_has_parameter(model) ? strchr(model->compatible, ',') + 1 : "generic");
}

/* A comma would end the parameter, so the compatible is given as bytes. */
static void add_compatible(struct pi_lines *lines, const struct model *model)
{
	char parameter[PI_LINE_LIMIT] = "compatible=";

	for (size_t i = 0; i <= strlen(model->compatible); i++)
		append(parameter, sizeof(parameter), "%02x", model->compatible[i]);
	pi_add_parameter(lines, parameter);
}

/* The general parameters. The driver knows the links, mapping and size of a model of its table. */
static void add_generic(struct pi_lines *lines, const struct drm_display_mode *m)
{
	const struct model *model = lines->model;

	if (!model->generic)
		add_compatible(lines, model);
	if (model->desc.links == 2)
		pi_add_parameter(lines, "two-links");
	else if (model->generic)
		pi_add_parameter(lines, "one-link");

	if (model->generic) {
		pi_add_parameter(lines, tree_printf(lines->t, "mapping=%s", model->mapping));
		pi_add_number(lines, "width-mm", model->desc.width_mm);
		pi_add_number(lines, "height-mm", model->desc.height_mm);
	}

	pi_add_number(lines, "hactive", m->hdisplay);
	pi_add_number(lines, "hpol", !!(m->flags & DRM_MODE_FLAG_PHSYNC));
	pi_add_number(lines, "vactive", m->vdisplay);
	pi_add_number(lines, "vpol", !!(m->flags & DRM_MODE_FLAG_PVSYNC));

	for (int i = 0; model->manual_checks[i]; i++)
		report_manual_check(lines->t->root, "%s", model->manual_checks[i]);
}

void pi_add_timing(struct pi_lines *lines, const struct drm_display_mode *m)
{
	if (!pi_has_parameter(lines->model))
		add_generic(lines, m);

	pi_add_number(lines, "clock", 1000 * m->clock);
	pi_add_number(lines, "hfp", m->hsync_start - m->hdisplay);
	pi_add_number(lines, "hsync", m->hsync_end - m->hsync_start);
	pi_add_number(lines, "hbp", m->htotal - m->hsync_end);
	pi_add_number(lines, "vfp", m->vsync_start - m->vdisplay);
	pi_add_number(lines, "vsync", m->vsync_end - m->vsync_start);
	pi_add_number(lines, "vbp", m->vtotal - m->vsync_end);
}

void pi_add_delays(struct pi_lines *lines)
{
	for (int i = 0; i < AUO_LVDS_NUM_DELAYS; i++)
		if (lines->model->delay_mask & 1 << i)
			pi_add_number(lines, tree_printf(lines->t, "t%d", 2 + i),
				      lines->model->delay_ms[i]);
}
