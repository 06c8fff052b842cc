// SPDX-License-Identifier: GPL-2.0-only
/* Choosing the timing of a panel on a Raspberry Pi. */

#include "overlay/pi.h"
#include "../../dts/raspberry-pi/timings.h"

/* The fastest clock of RP1's DPI. The same limit is assumed for vc4. */
#define DPI_MAX_KHZ 200000

/* DPI has the overlays' timing for this many lanes. */
#define DPI_LANES	3

#define TIMING(values) { NUMBERS_OF values }
#define TIMINGS(model) { TIMING(model##_2), TIMING(model##_3), TIMING(model##_4) }

/* The models that the overlays have a parameter for. Any other takes the general parameters. */
static const struct overlay_model {
	const char *name;
	struct {
		int khz, hfp, hsync, hbp, vfp, vsync, vbp;
	} timings[3];
} overlay_models[] = {
	{ "B150XG02", TIMINGS(B150XG02) }, { "B154EW02", TIMINGS(B154EW02) },
	{ "B154PW02", TIMINGS(B154PW0X) }, { "B154PW04", TIMINGS(B154PW0X) },
	{ "B154SW01", TIMINGS(B154SW01) },
};

static const struct overlay_model *overlay_model_of(const struct model *model)
{
	for (size_t i = 0; i < ARRAY_SIZE(overlay_models) && !model->unlisted; i++)
		if (!strcmp(model->desc.name, overlay_models[i].name))
			return &overlay_models[i];

	return NULL;
}

static bool has_own_parameter(const struct model *model)
{
	return overlay_model_of(model);
}

void pi_start_panel(struct pi_lines *lines, const char *overlay)
{
	const struct model *model = lines->model;

	pi_start_overlay(lines, overlay);
	pi_add_parameter(lines,
			 has_own_parameter(model) ? strchr(model->compatible, ',') + 1 : "generic");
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

	if (!model->unlisted)
		add_compatible(lines, model);
	if (model->desc.links == 2)
		pi_add_parameter(lines, "two-links");
	else if (model->unlisted)
		pi_add_parameter(lines, "one-link");

	if (model->unlisted) {
		pi_add_parameter(lines, arena_printf("mapping=%s", model->mapping));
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

static void add_timing(struct pi_lines *lines, const struct drm_display_mode *m)
{
	if (!has_own_parameter(lines->model))
		add_generic(lines, m);

	pi_add_number(lines, "clock", 1000 * m->clock);
	pi_add_number(lines, "hfp", m->hsync_start - m->hdisplay);
	pi_add_number(lines, "hsync", m->hsync_end - m->hsync_start);
	pi_add_number(lines, "hbp", m->htotal - m->hsync_end);
	pi_add_number(lines, "vfp", m->vsync_start - m->vdisplay);
	pi_add_number(lines, "vsync", m->vsync_end - m->vsync_start);
	pi_add_number(lines, "vbp", m->vtotal - m->vsync_end);
}

/* Only the clock and the totals are set. */
static struct drm_display_mode overlay_mode(const struct model *model, unsigned int lanes)
{
	const typeof(overlay_models->timings[0]) *t = &overlay_model_of(model)->timings[lanes - 2];

	return (struct drm_display_mode){
		.clock = t->khz,
		.htotal = model->mode.hdisplay + t->hfp + t->hsync + t->hbp,
		.vtotal = model->mode.vdisplay + t->vfp + t->vsync + t->vbp,
	};
}

/* @khz is the range of the output, and @clock its dividers. The Pi 5 can generate any clock. */
static bool fit_timing(struct tree *t, const struct model *model, struct auo_lvds_range khz,
		       const struct pixel_clock *clock, struct drm_display_mode *mode)
{
	struct auo_lvds_desc desc = model->desc;
	u32 wanted = model->mode.clock, best;
	bool refit;

	desc.limits.clock.min = MAX(desc.limits.clock.min, khz.min);
	desc.limits.clock.max = MIN(desc.limits.clock.max, khz.max);

	if (node_is_compatible(t->root, "brcm,bcm2712"))
		best = MIN(wanted, khz.max);
	else
		best = best_division(clock, &desc, wanted);

	*mode = model->mode;
	mode->clock = best;
	if (best < desc.limits.clock.min)
		return false;

	/* A supported model allows other totals, which restore 60 Hz at a different clock. */
	refit = !porch_fits(&desc, mode) || (!model->unlisted && best != wanted);

	return !refit || fit_clock(&desc, best, mode);
}

/* @lanes is 0 for DPI. Returns false if the output has no clock that suits the panel. */
bool pi_choose_timing(struct pi_lines *lines, unsigned int lanes)
{
	const struct model *model = lines->model;
	struct auo_lvds_range khz = { 1, DPI_MAX_KHZ };
	struct tree *t = lines->t;
	struct pixel_clock clock = { };
	struct drm_display_mode mode;

	if (lanes) {
		pi_dsi_clock(t->root, lanes, &clock);
		khz = sn65dsi8x_clocks(lanes, model->desc.links);
	} else {
		pi_dpi_clock(t->root, &clock);
	}

	if (has_own_parameter(model) &&
	    (!node_is_compatible(t->root, "brcm,bcm2712") || (u32)model->mode.clock > khz.max)) {
		mode = overlay_mode(model, lanes ?: DPI_LANES);
	} else if (fit_timing(t, model, khz, &clock, &mode)) {
		if (lanes)
			fit_unhalved_porch(&model->desc, &mode);
		add_timing(lines, &mode);
	} else {
		return false;
	}

	report_note(CHECK_CLOCK, t->root, "The clock is %.3f MHz, for %.2f Hz, on %s.",
		    mode.clock / 1e3, mode_rate(&mode),
		    lanes ? arena_printf("%u DSI lanes", lanes) : "DPI");
	report_clock_deviation(t->root, model, &mode);

	return true;
}
