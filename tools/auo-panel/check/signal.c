// SPDX-License-Identifier: GPL-2.0-only
/* The faults of what reaches the panel: its clock, and when the data starts and stops. */

#include <math.h>

#include "check/check.h"

/* A mode's clock is in whole kHz, and a divider's is not. */
#define SAME_CLOCK_HZ		1000
/* What the clock ranges of an SN65DSI8x forgive. */
#define MATCH_TOLERANCE		0.01

static void check_made(const struct display *d, const struct clock *clock, double hz)
{
	const struct drm_display_mode *mode = &d->mode;
	double ratio = hz / 1000 / mode->clock;
	u32 htotal = clock->stretches ? mode->htotal * ratio + 0.5 : mode->htotal;
	const char *gets = tree_printf(d->tree, "the panel gets %.5g MHz for a mode of %.5g MHz",
				       hz / 1e6, mode->clock / 1e3);
	const struct auo_lvds_range *limit = &d->desc->limits.clock;
	char why[AUO_LVDS_REASON_LEN];

	if (clock->rounding == MUST_BE_EXACT)
		report_error("clock", clock->node, clock->fix,
			     "the mode's clock of %.6g MHz cannot be made: %s", mode->clock / 1e3,
			     clock->why);
	else if (hz / 1000 >= limit->max + 1 || hz / 1000 < limit->min)
		report_error("clock", clock->node, clock->fix, "%s, %s its limit of %g MHz: %s",
			     gets, hz / 1000 < limit->min ? "under" : "over",
			     (hz / 1000 < limit->min ? limit->min : limit->max) / 1e3, clock->why);
	else if (!auo_lvds_timing_valid(d->desc, hz / 1000, mode->hdisplay, mode->vdisplay, htotal,
					mode->vtotal, why))
		report_error("clock", clock->node, clock->fix, "%s, and then its %s: %s", gets, why,
			     clock->why);
	else if (clock->must_match && fabs(ratio - 1) > MATCH_TOLERANCE)
		report_error("clock", clock->node, clock->fix,
			     "%s, and the bridge is set up for the mode's: %s", gets, clock->why);
	else
		report_note("clock", clock->node, "%s, which is within its limits: %s", gets,
			    clock->why);
}

void check_clock(const struct display *d)
{
	struct clock clock = clock_read(d);
	double hz = clock_made(&clock, d->mode.clock);
	double slack = clock.rounding == MUST_BE_EXACT ? 0.01 : SAME_CLOCK_HZ;
	struct display made = *d;
	struct auo_lvds_range khz;
	const char *why;

	if (clock.unmodelled)
		report_unchecked("clock", clock.node, "the pixel clock, because %s", clock.why);
	else if (clock.unknown)
		report(clock.rounding == MUST_BE_EXACT ? SEVERITY_ERROR : SEVERITY_WARNING, "clock",
		       clock.node, clock.fix, "the panel's clock is left to chance: %s", clock.why);
	else if (fabs(hz - 1000.0 * d->mode.clock) >= slack)
		check_made(d, &clock, hz);

	if (clock.of_lanes && tree_is_whole(d->tree))
		report_unchecked("clock", d->chain[d->chain_len - 1],
				 "how near the display controller's own clock comes to that of the DSI lanes");

	/* What the transmitter must carry is the greater of what it is told and what it gets. */
	if (clock.stretches && hz / 1000 <= d->desc->limits.clock.max)
		made.mode.clock = MAX(hz / 1000, d->mode.clock);
	why = host_limits(&made, &khz);
	if ((u32)made.mode.clock > khz.max)
		report_error("timing", host_device(d->output),
			     "add a slower panel-timing, or more lanes; \"auo-panel overlay\" finds what fits",
			     "the clock is %.5g MHz, and %s", made.mode.clock / 1e3, why);
}

void check_sequence(const struct display *d)
{
	static const char * const supplies[] = { "vcc-supply", "power-supply" };
	static const char other_bridge[] = "use another bridge; the panel may still work";
	struct node *node = host_device(d->output);
	/* Where VDD rises at once, the driver's wait for it counts too. */
	u64 us = d->desc->delay->t1.max + d->desc->delay->t2.min;

	for (int i = 0; i < d->chain_len; i++)
		us += host_of(d->chain[i]) ? host_of(d->chain[i])->sequence.delay_us : 0;

	/* The bridge is turned on after the panel, so the board's delays count too. */
	for (size_t i = 0; i < ARRAY_SIZE(supplies); i++) {
		struct node *supply = node_follow(node, supplies[i]);

		if (!node_has(supply, "regulator-always-on"))
			us += node_cell(supply, "startup-delay-us", 0, 0);
	}
	if (node_is(node_follow(node, "enable-gpios"), "gpio-delay"))
		us += node_cell(node, "enable-gpios", 2, 0);

	if (d->host->sequence.data_first)
		report_warning("t2", node, other_bridge,
			       "its driver sends data before VDD is up, which T2 forbids");
	else if (us > d->desc->delay->t2.max)
		report_warning("t2", node,
			       "remove the delay or change the bridge; the panel may still work",
			       "VDD to data takes %llu ms or more, and the panel's T2 allows %u",
			       us / 1000, d->desc->delay->t2.max / 1000);

	if (d->host->sequence.data_last)
		report_warning("t3", node, other_bridge,
			       "its driver sends data until after VDD is off, which T3 forbids");
}
