// SPDX-License-Identifier: GPL-2.0-only
/* Checks of the LVDS signal: its pixel clock, and when it starts and stops. */

#include <math.h>

#include "check/check.h"

/* A mode's clock is rounded to whole kHz, so smaller differences are ignored. */
#define SAME_CLOCK_HZ		1000
/* The mismatch that the clock ranges of an SN65DSI8x tolerate */
#define MATCH_TOLERANCE		0.01

static void check_predicted_clock(const struct display *d, const struct pixel_clock *clock,
				  double hz)
{
	const struct drm_display_mode *mode = &d->mode;
	double ratio = hz / 1000 / mode->clock;
	u32 htotal = clock->keeps_line_time ? mode->htotal * ratio + 0.5 : mode->htotal;
	const char *gets =
		arena_printf("the predicted pixel clock is %.5g MHz for a mode of %.5g MHz",
			     hz / 1e6, mode->clock / 1e3);
	const struct auo_lvds_range *limit = &d->desc->limits.clock;
	char reason[AUO_LVDS_REASON_LEN];
	struct auo_lvds_range given;
	bool assumed = is_generic(d->desc) && !timing_clock_range(node_timing(d->panel), &given);

	if (clock->rounding == MUST_BE_EXACT)
		report_error(CHECK_CLOCK, clock->node, clock->fix,
			     "the host cannot generate the mode's pixel clock of %.6g MHz: %s",
			     mode->clock / 1e3, clock->reason);
	else if (hz / 1000 >= limit->max + 1 || hz / 1000 < limit->min)
		report_error(CHECK_CLOCK, clock->node, clock->fix,
			     "%s, %s the panel's %slimit of %g MHz: %s",
			     gets, hz / 1000 < limit->min ? "under" : "over",
			     assumed ? "assumed " : "",
			     (hz / 1000 < limit->min ? limit->min : limit->max) / 1e3,
			     clock->reason);
	else if (!auo_lvds_timing_valid(d->desc, hz / 1000, mode->hdisplay, mode->vdisplay, htotal,
					mode->vtotal, reason))
		report_error(CHECK_CLOCK, clock->node, clock->fix,
			     "%s, and at that clock the %s: %s", gets, reason, clock->reason);
	else if (clock->must_match && fabs(ratio - 1) > MATCH_TOLERANCE)
		report_error(CHECK_CLOCK, clock->node, clock->fix,
			     "%s, but the bridge is configured for the mode's clock: %s", gets,
			     clock->reason);
	else if (assumed && !clock_is_near(hz / 1000, mode->clock))
		report_warning(CHECK_CLOCK, clock->node, clock->fix,
			       "%s, and it is not known whether the panel accepts that: %s", gets,
			       clock->reason);
	else
		report_note(CHECK_CLOCK, clock->node, "%s, which is within the panel's limits: %s",
			    gets, clock->reason);
}

void check_clock(const struct display *d)
{
	struct pixel_clock clock = pixel_clock_inspect(d);
	double hz = pixel_clock_predict(&clock, d->mode.clock);
	double slack = clock.rounding == MUST_BE_EXACT ? 0.01 : SAME_CLOCK_HZ;
	struct display predicted = *d;
	struct auo_lvds_range khz;
	const char *reason;

	if (clock.unmodelled)
		report_unchecked(CHECK_CLOCK, clock.node, "the pixel clock, because %s",
				 clock.reason);
	else if (clock.unknown)
		report(clock.rounding == MUST_BE_EXACT ? SEVERITY_ERROR : SEVERITY_WARNING,
		       CHECK_CLOCK, clock.node, clock.fix,
		       "the device tree does not determine the pixel clock: %s", clock.reason);
	else if (fabs(hz - 1000.0 * d->mode.clock) >= slack)
		check_predicted_clock(d, &clock, hz);

	if (clock.from_dsi_lanes && tree_is_complete(d->tree))
		report_unchecked(CHECK_CLOCK, d->chain[d->chain_len - 1],
				 "how closely the display controller's pixel clock matches the DSI lane rate");

	/* The transmitter must support both the mode's clock and the predicted clock. */
	if (clock.keeps_line_time && hz / 1000 <= d->desc->limits.clock.max)
		predicted.mode.clock = MAX(hz / 1000, d->mode.clock);
	reason = host_clock_limits(&predicted, &khz);
	if ((u32)predicted.mode.clock > khz.max)
		report_error(CHECK_TIMING, host_device(d->output),
			     "add a slower panel-timing, or use more DSI lanes; \"auo-panel overlay\" finds a timing that fits",
			     "the pixel clock is %.5g MHz, and %s", predicted.mode.clock / 1e3,
			     reason);
}

/* Either VDD really rises that slowly, or it is up for all that time without a signal. */
static bool check_supply_delay(const struct display *d)
{
	struct node *supply = node_parse_phandle(d->panel, "power-supply");
	u64 us = MAX(node_cell(supply, "startup-delay-us", 0, 0),
		     node_cell(supply, "regulator-enable-ramp-delay", 0, 0));
	bool is_slow = supply_is_switchable(supply) && us >= d->desc->delay->t2_max;

	if (is_slow)
		report_warning(CHECK_T2, supply,
			       "measure the rise time of VDD, and reduce startup-delay-us or regulator-enable-ramp-delay to that; the panel may still work",
			       "the kernel waits %llu ms after it switches this regulator on, and T1 allows %u ms and T2 %u ms",
			       us / 1000, d->desc->delay->t1_max / 1000,
			       d->desc->delay->t2_max / 1000);

	return is_slow;
}

/* The least time that the drivers sleep from the switch of VDD to the signal, in microseconds */
u64 least_signal_delay(const struct display *d)
{
	static const char * const supplies[] = { "vcc-supply", "power-supply" };
	struct node *vdd_switch = vdd_regulator(d->panel);
	struct node *node = host_device(d->output);
	u32 ramp_us = node_cell(vdd_switch, "regulator-enable-ramp-delay", 0, 0);
	u64 us = d->desc->delay->t1_max;

	/* If VDD rises instantly, the delay for T1 is part of T2. */
	if (!has_enable_gpio(d->panel))
		us = MAX(us, ramp_us ? ramp_us : node_cell(vdd_switch, "startup-delay-us", 0, 0));
	us += d->desc->delay->t2_min - MIN(d->desc->delay->t2_min, d->host->sequence.covers_t2_us);

	for (int i = 0; i < d->chain_len; i++)
		us += host_of(d->chain[i]) ? host_of(d->chain[i])->sequence.delay_us : 0;

	/* The bridge is enabled after the panel, so its supplies' delays are part of T2. */
	for (size_t i = 0; i < ARRAY_SIZE(supplies); i++) {
		struct node *supply = node_parse_phandle(node, supplies[i]);

		if (!node_has(supply, "regulator-always-on"))
			us += node_cell(supply, "startup-delay-us", 0, 0);
	}
	if (node_is_compatible(node_parse_phandle(node, "enable-gpios"), "gpio-delay"))
		us += node_cell(node, "enable-gpios", 2, 0);

	return us;
}

void check_sequence(const struct display *d)
{
	static const char other_bridge[] = "use another bridge; the panel may still work";
	const struct host_sequence *sequence = &d->host->sequence;
	bool may_start_first = sequence->may_start_first && unknown_order(d) &&
			       !vdd_regulator(d->output);
	bool slow_supply = check_supply_delay(d);
	struct node *node = host_device(d->output);
	bool host_decides = !has_transmitter_gpio(d->panel);
	u64 us = least_signal_delay(d);

	if (host_decides && sequence->signal_before_prepare)
		report_warning(CHECK_T2, node, other_bridge,
			       "the transmitter's driver starts the signal before VDD is up, which violates T2. To keep that short, the panel's driver does not wait for T4");
	else if (host_decides && may_start_first && !d->is_stock)
		report_warning(CHECK_T2, node,
			       "if the transmitter is a separate chip with a shutdown pin, describe that pin with powerdown-gpios; the panel may still work",
			       "%s, which violates T2. To keep that short, the panel's driver does not wait for T4",
			       unknown_order(d));
	else if (!slow_supply && us > d->desc->delay->t2_max)
		report_warning(CHECK_T2, node,
			       "remove the delay or change the bridge; the panel may still work",
			       "the signal starts at least %llu ms after VDD, and T2 allows %u ms",
			       us / 1000, d->desc->delay->t2_max / 1000);

	if (host_decides && sequence->signal_after_unprepare)
		report_warning(CHECK_T3, node, other_bridge,
			       "the transmitter's driver stops the signal after VDD is off, which violates T3");
}
