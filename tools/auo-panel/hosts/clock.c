// SPDX-License-Identifier: GPL-2.0-only
/* Predicting the pixel clock that a panel receives. */

#include <limits.h>
#include <math.h>

#include "hosts/host.h"

/* Frame rates that differ by less than this are treated as equally good. */
#define RATE_STEP_HZ 0.05

/* Sets @khz to the transmitter's range of pixel clocks. Returns the reason for the upper limit. */
const char *host_clock_limits(const struct display *d, struct auo_lvds_range *khz)
{
	const struct host *host = d->host;
	u32 max = host->clock.max_khz[d->desc->links - 1];
	const char *reason;

	*khz = (struct auo_lvds_range){ 0, max ? max : INT_MAX };
	reason = host->clock.narrow ? host->clock.narrow(d, khz) : NULL;
	if (reason)
		return reason;

	return arena_printf("the %s supports at most %g MHz", host->name, khz->max / 1000.0);
}

/*
 * Asks each device from the transmitter backwards, until one determines the pixel clock. That
 * device also reports the faults that it finds in the assigned clocks.
 */
struct pixel_clock pixel_clock_inspect(const struct display *d)
{
	for (int i = 0; i < d->chain_len; i++) {
		const struct host *host = host_of(d->chain[i]);
		struct pixel_clock clock;

		if (!host || (host->clock.needs_sn65dsi8x && !sn65dsi8x_lanes(d)))
			continue;

		clock = host->clock.known;
		clock.node = d->chain[i];
		if (host->clock.read ? host->clock.read(d, d->chain[i], &clock) : !!clock.reason)
			return clock;
	}

	return (struct pixel_clock){
		d->output, "it is not known how this host generates its pixel clock",
		.unmodelled = true,
	};
}

/* The pixel clock in Hz that the host generates for a mode of @khz. */
double pixel_clock_predict(const struct pixel_clock *clock, u32 khz)
{
	/* What to add to a divider before it is truncated. A lower divider gives a higher clock. */
	static const double bias[] = {
		[ROUNDS_TO_NEAREST] = 0.5,
		[ROUNDS_UP] = 0.000000001,
		[ROUNDS_DOWN] = 0.999999999,
		[MUST_BE_EXACT] = 0.5,
	};
	double requested = 1000.0 * khz, best = 0;

	if (clock->step_hz)
		return (u32)(requested / clock->step_hz + 0.000001) * clock->step_hz;
	if (clock->split_hz)
		return clock->hz[requested > clock->split_hz];
	if (!clock->hz[0] || clock->has_fraction)
		return clock->percent ? requested * clock->percent / 100 : requested;

	for (size_t i = 0; i < ARRAY_SIZE(clock->hz) && clock->hz[i]; i++) {
		double ratio = clock->hz[i] / requested + bias[clock->rounding];
		u32 divider = MAX(MIN(ratio, clock->max_divider), MAX(clock->min_divider, 1));
		double actual = clock->hz[i] / divider;

		if (!best || fabs(actual - requested) < fabs(best - requested))
			best = actual;
	}

	return best;
}

/*
 * Ranks the pixel clock @khz. The cost grows with the distance from 60 Hz, and then with the
 * distance from @wanted_khz. If the totals are fixed, only the second distance counts. The cost is
 * negative if the panel has no timing at this clock.
 */
long long clock_cost(const struct auo_lvds_desc *desc, u32 khz, u32 wanted_khz)
{
	long long distance = llabs((long long)khz - wanted_khz);
	struct drm_display_mode mode;

	if (khz < desc->limits.clock.min || khz > desc->limits.clock.max ||
	    !fit_clock(desc, khz, &mode))
		return -1;

	if (has_fixed_totals(desc))
		return distance;

	return (long long)(fabs(mode_rate(&mode) - 60) / RATE_STEP_HZ) * 1000000 + distance;
}
