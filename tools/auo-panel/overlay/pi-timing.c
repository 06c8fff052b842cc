// SPDX-License-Identifier: GPL-2.0-only
/* Choosing the timing of a panel on a Raspberry Pi. */

#include "overlay/pi.h"
#include "../../dts/raspberry-pi/timings.h"

/* The fastest clock of RP1's DPI. The same limit is assumed for vc4. */
#define DPI_MAX_KHZ 200000

/* DPI has the overlays' timing for this many lanes. */
#define DPI_LANES	3

#define TIMINGS(model) { { model##_2 }, { model##_3 }, { model##_4 } }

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

bool pi_has_parameter(const struct model *model)
{
	return overlay_model_of(model);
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

	if (pi_has_parameter(model) &&
	    (!node_is_compatible(t->root, "brcm,bcm2712") || (u32)model->mode.clock > khz.max)) {
		mode = overlay_mode(model, lanes ?: DPI_LANES);
	} else if (fit_timing(t, model, khz, &clock, &mode)) {
		if (lanes)
			fit_unhalved_porch(&model->desc, &mode);
		pi_add_timing(lines, &mode);
	} else {
		return false;
	}

	report(SEVERITY_PIXEL_CLOCK, NO_CHECK, t->root, "",
	       "The clock is %.3f MHz, for %.2f Hz, on %s.", mode.clock / 1e3, mode_rate(&mode),
	       lanes ? tree_printf(t, "%u DSI lanes", lanes) : "DPI");
	report_clock_deviation(t->root, model, &mode);

	return true;
}
