// SPDX-License-Identifier: GPL-2.0-only
/* Finding a clock that the host makes and the panel takes, and a timing at it. */

#include "overlay/overlay.h"

/* The panel's limits, less what the transmitter and a clock that runs fast take away. */
static const char *narrow(const struct display *d, const struct clock *clock,
			  struct auo_lvds_desc *desc)
{
	u32 percent = clock->percent ?: 100;
	struct auo_lvds_range khz;
	const char *why = host_limits(d, &khz);

	*desc = *d->desc;
	desc->limits.clock.min = MAX(desc->limits.clock.min, khz.min);
	desc->limits.clock.max = MIN(desc->limits.clock.max, khz.max) * 100ULL / percent;
	desc->limits.htotal.max = desc->limits.htotal.max * 100 / percent;

	return khz.max < d->desc->limits.clock.max ? why : NULL;
}

/* The mode's clock in kHz that suits best, or 0. */
u32 best_division(const struct clock *clock, const struct auo_lvds_desc *desc, u32 wanted)
{
	long long least = -1;
	u32 best = 0;
	/* The mode's clock is on the side of the real one from which the host rounds to it. */
	double bias = clock->rounding == ROUNDS_UP ? 0.000001 :
		      clock->rounding == ROUNDS_DOWN ? 0.999999 : 0.5;
	u32 last = clock->step_hz ? 1000.0 * desc->limits.clock.max / clock->step_hz :
				    clock->max_divider;

	for (size_t i = 0; i < (clock->step_hz ? 1 : ARRAY_SIZE(clock->hz)); i++) {
		for (u32 n = clock->min_divider ?: 1; n <= last; n++) {
			u32 khz = (clock->step_hz ? clock->step_hz * n : clock->hz[i] / n) / 1000 +
				  bias;
			long long cost = khz ? clock_cost(desc, khz, wanted) : -1;

			if (cost >= 0 && (least < 0 || cost < least)) {
				least = cost;
				best = khz;
			}
		}
	}

	return best;
}

static void add_timing(struct node *panel, const struct drm_display_mode *m)
{
	struct node *timing = node_add(panel, "panel-timing");

	set_cell(timing, "clock-frequency", m->clock * 1000);
	set_cell(timing, "hactive", m->hdisplay);
	set_cell(timing, "vactive", m->vdisplay);
	set_cell(timing, "hfront-porch", m->hsync_start - m->hdisplay);
	set_cell(timing, "hsync-len", m->hsync_end - m->hsync_start);
	set_cell(timing, "hback-porch", m->htotal - m->hsync_end);
	set_cell(timing, "vfront-porch", m->vsync_start - m->vdisplay);
	set_cell(timing, "vsync-len", m->vsync_end - m->vsync_start);
	set_cell(timing, "vback-porch", m->vtotal - m->vsync_end);
	set_cell(timing, "hsync-active", !!(m->flags & DRM_MODE_FLAG_PHSYNC));
	set_cell(timing, "vsync-active", !!(m->flags & DRM_MODE_FLAG_PVSYNC));
	set_cell(timing, "de-active", 1);
}

static bool refuse_clock(struct plan *plan, const struct clock *clock, const char *limit)
{
	const struct auo_lvds_desc *desc = plan->d.desc;
	struct auo_lvds_range usable = usable_clocks(desc), line = desc->limits.htotal;

	plan->misfit = true;

	return refuse(plan->d.tree,
		      "no clock suits both: %s needs %.2f to %.2f MHz%s, but %s%s%s", desc->name,
		      usable.min / 1e3, usable.max / 1e3, line.min == line.max ? "" :
		      tree_printf(plan->d.tree, " and %u to %u clocks a line", line.min, line.max),
		      limit ?: "", limit ? ", and " : "", clock->why);
}

bool solve_clock(struct plan *plan)
{
	struct display *d = &plan->d;
	struct finding **unread = &d->tree->findings;
	const struct drm_display_mode *own = &plan->model->mode;
	struct auo_lvds_desc desc;
	struct clock clock;
	const char *limit;
	bool as_it_is, fixed;
	u32 khz;

	/* What reading the old clock finds wrong is about to be put right. */
	while (*unread)
		unread = &(*unread)->next;
	clock = clock_read(d);
	*unread = NULL;

	limit = narrow(d, &clock, &desc);
	khz = MIN((u32)own->clock, usable_clocks(&desc).max);
	for (int i = 0; i < d->chain_len; i++) {
		const struct host *host = host_of(d->chain[i]);

		if (host && host->clock.tune)
			host->clock.tune(d, d->chain[i], &desc, khz);
	}

	clock = clock_read(d);
	fixed = clock.hz[0] || clock.step_hz;
	if (fixed)
		khz = best_division(&clock, &desc, khz);

	as_it_is = khz == (u32)own->clock && auo_lvds_mode_valid(&desc, own, NULL) &&
		   porch_fits(&desc, own);
	if (!as_it_is && (!khz || !fit_clock(&desc, khz, &d->mode)))
		return refuse_clock(plan, &clock, limit);

	/* A clock that is fixed suits only one mode, and a panel-timing is the only one. */
	if (!as_it_is || fixed || plan->model->own_mode)
		add_timing(d->panel, &d->mode);

	if (own->clock <= (int)desc.limits.clock.max)
		limit = NULL;
	if (clock.unmodelled || clock.unknown) {
		plan->clock = tree_printf(d->tree,
					  "The mode asks for %.3f MHz, but no clock is promised: %s.",
					  d->mode.clock / 1e3, clock.why);
		report_doubt(clock.node,
			     "run \"auo-panel check\" on the board, which counts the frames that it really sends");
		return true;
	}

	plan->clock = tree_printf(d->tree, "The clock is %.3f MHz, for %.2f Hz: %s%s%s.",
				  d->mode.clock / 1e3, mode_rate(&d->mode), clock.why,
				  limit ? ". The panel's own mode is too fast: " : "", limit ?: "");

	return true;
}
