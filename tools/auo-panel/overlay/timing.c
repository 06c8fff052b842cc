// SPDX-License-Identifier: GPL-2.0-only
/* Finding a pixel clock that suits both the host and the panel, and a timing at that clock. */

#include "overlay/steps.h"

#define UNPREDICTED_CLOCK \
	"The mode asks for %.3f MHz, for %.2f Hz, but the real pixel clock cannot be predicted: %s."

static u32 clock_percent(const struct display *d)
{
	for (int i = 0; i < d->chain_len && sn65dsi8x_lanes(d); i++)
		if (host_of(d->chain[i]) && host_of(d->chain[i])->clock.known.percent)
			return host_of(d->chain[i])->clock.known.percent;

	return 100;
}

/*
 * Sets @desc to the panel's limits, narrowed to what the transmitter and its clock allow. Returns
 * the reason if the transmitter lowers the maximum clock.
 */
static const char *narrow(const struct display *d, struct auo_lvds_desc *desc)
{
	u32 percent = clock_percent(d);
	struct auo_lvds_range khz;
	const char *reason = host_clock_limits(d, &khz);

	*desc = *d->desc;
	desc->limits.clock.min = MAX(desc->limits.clock.min, khz.min);
	desc->limits.clock.max = MIN(desc->limits.clock.max, khz.max) * 100ULL / percent;
	desc->limits.htotal.max = desc->limits.htotal.max * 100 / percent;

	return khz.max < d->desc->limits.clock.max ? reason : NULL;
}

/* The best mode clock in kHz among those that the host generates exactly, or 0. */
u32 best_division(const struct pixel_clock *clock, const struct auo_lvds_desc *desc, u32 wanted)
{
	/* Round to whole kHz against the host's rounding, so that it picks the same divider. */
	static const double bias[] = {
		[ROUNDS_TO_NEAREST] = 0.5,
		[ROUNDS_UP] = 0.000001,
		[ROUNDS_DOWN] = 0.999999,
		[MUST_BE_EXACT] = 0.5,
	};
	long long least = -1;
	u32 best = 0;
	u32 last = clock->step_hz ? 1000.0 * desc->limits.clock.max / clock->step_hz :
				    clock->max_divider;

	for (size_t i = 0; i < (clock->step_hz ? 1 : ARRAY_SIZE(clock->hz)); i++) {
		for (u32 n = MAX(clock->min_divider, 1); n <= last; n++) {
			double hz = clock->step_hz ? clock->step_hz * n : clock->hz[i] / n;
			u32 khz = hz / 1000 + bias[clock->rounding];
			long long cost = khz ? clock_cost(desc, khz, wanted) : -1;

			if (cost >= 0 && (least < 0 || cost < least)) {
				least = cost;
				best = khz;
			}
		}
	}

	return best;
}

/*
 * The value of pixelclk-active, or -1 for none. The edge belongs to the board's transmitter, so the
 * old panel's applies. Data that is driven on one edge is sampled on the other.
 */
static int clock_edge(const struct plan *plan)
{
	const struct node *old = node_timing(plan->old_panel);
	enum clock_edge option = plan->request->clock_edge;
	const struct display *d = &plan->d;

	if (option && !d->host->ports.is_parallel)
		tree_error(d->tree,
			   "--clock-edge is only for a transmitter on a parallel bus, and this is the %s",
			   d->host->name);
	if (option)
		return option == EDGE_FALLING;

	if (!d->host->ports.is_parallel || !node_has(old, "pixelclk-active"))
		return -1;

	return !!node_cell(old, "pixelclk-active", 0, 0);
}

struct node *add_panel_timing(struct node *panel, const struct drm_display_mode *m)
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

	return timing;
}

static bool no_clock_error(struct plan *plan, const struct pixel_clock *clock, const char *limit)
{
	const struct auo_lvds_desc *desc = plan->d.desc;
	struct auo_lvds_range usable = usable_clocks(desc), line = desc->limits.htotal;
	const char *totals = arena_printf(" and %u to %u clocks per line", line.min, line.max);

	plan->model_mismatch = true;

	return tree_error(plan->d.tree,
			  "no pixel clock suits both the panel and the host: %s needs %.2f to %.2f MHz%s, but %s%s%s%s",
			  desc->name, usable.min / 1e3, usable.max / 1e3,
			  line.min == line.max ? "" : totals, text_or(limit, ""),
			  limit ? ", and " : "", clock->reason, clock_range_hint(plan->model));
}

void report_clock_deviation(struct node *node, const struct model *model,
			    const struct drm_display_mode *mode)
{
	const char *deviation = clock_deviation(model, mode);

	if (deviation)
		report_manual_check(node, "%s", deviation);
}

bool solve_clock(struct plan *plan)
{
	struct display *d = &plan->d;
	const struct drm_display_mode *own = &plan->model->mode;
	struct auo_lvds_desc desc;
	struct pixel_clock clock;
	const char *limit;
	bool keep_mode, fixed;
	u32 khz;
	int edge;

	limit = narrow(d, &desc);
	khz = MIN((u32)own->clock, usable_clocks(&desc).max);
	for (int i = 0; i < d->chain_len; i++) {
		const struct host *host = host_of(d->chain[i]);

		if (host && host->clock.configure)
			host->clock.configure(d, d->chain[i], &desc, khz);
	}

	clock = pixel_clock_inspect(d);
	fixed = clock.hz[0] || clock.step_hz;
	if (fixed)
		khz = best_division(&clock, &desc, khz);

	keep_mode = khz == (u32)own->clock && auo_lvds_mode_valid(&desc, own, NULL) &&
		   porch_fits(&desc, own);
	if (!keep_mode && (!khz || !fit_clock(&desc, khz, &d->mode)))
		return no_clock_error(plan, &clock, limit);
	if (sn65dsi8x_lanes(d))
		fit_porch(&desc, &d->mode);
	if (clock.needs_short_porch && fit_unhalved_porch(&desc, &d->mode))
		keep_mode = false;
	report_clock_deviation(d->panel, plan->model, &d->mode);

	/* A fixed clock suits only one mode, and a panel-timing hides all other modes. */
	edge = clock_edge(plan);
	if (edge >= 0)
		set_cell(add_panel_timing(d->panel, &d->mode), "pixelclk-active", edge);
	else if (!keep_mode || fixed || plan->model->own_mode)
		add_panel_timing(d->panel, &d->mode);

	if (own->clock <= (int)desc.limits.clock.max)
		limit = NULL;
	if (clock.unmodelled || clock.unknown) {
		plan->clock = arena_printf(UNPREDICTED_CLOCK, d->mode.clock / 1e3,
					   mode_rate(&d->mode), clock.reason);
		report_manual_check(clock.node,
				    "run \"auo-panel check\" on the board, which measures the real frame rate");
		return true;
	}

	plan->clock = arena_printf("The clock is %.3f MHz, for %.2f Hz: %s%s%s.",
				   d->mode.clock / 1e3, mode_rate(&d->mode), clock.reason,
				   limit ? ". The panel's own mode is too fast: " : "",
				   text_or(limit, ""));

	return true;
}
