// SPDX-License-Identifier: GPL-2.0-only
/* The timing of a panel on a Raspberry Pi, if the ready-made overlay has none for it. */

#include "overlay/overlay.h"

/*
 * Two lanes of a Pi 4 give 62.5 or 83.3 MHz, and most panels want about 70. A slower frame is
 * assumed to do no harm: the five datasheets all allow a clock that is this much under their
 * EDID's.
 */
#define SLOWER_PERCENT 20

/* Returns false if @lanes carry no clock that suits. */
bool pi_fit_timing(struct tree *t, const struct model *model, unsigned int lanes,
		   struct drm_display_mode *mode)
{
	struct auo_lvds_range khz = sn65dsi8x_clocks(lanes, model->desc.links);
	struct auo_lvds_desc desc = model->desc;
	u32 wanted = model->mode.clock, best;
	struct clock clock = { };
	bool refit;

	if (model->foreign)
		desc.limits.clock.min = wanted - wanted * SLOWER_PERCENT / 100;
	desc.limits.clock.min = MAX(desc.limits.clock.min, khz.min);
	desc.limits.clock.max = MIN(desc.limits.clock.max, khz.max);

	/* The Pi 5 follows the mode. */
	best = MIN(wanted, khz.max);
	if (!node_is(t->root, "brcm,bcm2712")) {
		pi_dsi_clock(t->root, lanes, &clock);
		best = best_division(&clock, &desc, wanted);
	}

	*mode = model->mode;
	mode->clock = best;
	if (best < desc.limits.clock.min)
		return false;

	/* A datasheet allows other totals, which bring another clock back to 60 Hz. */
	refit = !porch_fits(&desc, mode) || (!model->foreign && best != wanted);
	if (refit && !fit_clock(&desc, best, mode))
		return false;

	if (best < model->desc.limits.clock.min)
		report_danger(t->root,
			      "the panel gets %.3f MHz for %.1f Hz, where its EDID asks for %.3f. %u DSI lanes give nothing nearer, and it is assumed that the panel takes the slower frame",
			      best / 1e3, mode_rate(mode), wanted / 1e3, lanes);

	return true;
}
