// SPDX-License-Identifier: GPL-2.0-only
/* The clock that a panel really gets. */

#include <math.h>

#include "hosts/host.h"

/* Frame rates that differ by less are as good as each other. */
#define RATE_STEP_HZ 0.05
/* The crystal among the clocks of an i.MX8M */
#define IMX8M_24M 2

/* The first device on the way back from the panel that has a say. */
struct clock clock_read(const struct display *d)
{
	for (int i = 0; i < d->chain_len; i++) {
		const struct host *host = host_of(d->chain[i]);
		struct clock clock = { d->chain[i] };

		if (host && host->clock.read && host->clock.read(d, d->chain[i], &clock))
			return clock;
	}

	return (struct clock){
		d->output, "how this host makes its clock is not known", .unmodelled = true,
	};
}

/*
 * At reset an i.MX8M's or i.MX9's clock runs from the crystal, and no driver moves it.
 * A @pll of 0 stands for any faster clock of an i.MX8M.
 */
void clock_check_parent(struct node *ccm, u32 id, const char *name, u32 pll)
{
	struct spec parent;
	bool crystal;

	if (!ccm || !tree_is_whole(ccm->tree))
		return;

	parent = clock_assigned_parent(NULL, ccm, id);
	crystal = !parent.node || node_cell(parent.node, "clock-frequency", 0, 0) == CRYSTAL_HZ ||
		  (!pll && parent.node == ccm && parent.args[0] == IMX8M_24M);
	if (crystal || (pll && parent.args[0] != pll))
		report_error("clock", ccm,
			     "restore the assigned-clocks and assigned-clock-parents of the SoC's file",
			     "no node makes the video PLL the parent of %s (%u), which then comes from %s",
			     name, id, crystal ? "the 24 MHz crystal" : "another clock");
}

/* Let @device put @users on @parent, at whatever rates their drivers ask for. */
void clock_feed(struct node *device, struct node *ccm, const u32 *users, size_t count, u32 parent)
{
	for (size_t i = 0; i < count; i++) {
		clock_assign_parent(device, ccm, users[i], parent);
		clock_set_rates(ccm, users[i], 0);
	}
}

/* In Hz, for a mode of @khz. */
double clock_made(const struct clock *clock, u32 khz)
{
	double asked = 1000.0 * khz, best = 0;

	if (clock->step_hz)
		return (u32)(asked / clock->step_hz + 0.000001) * clock->step_hz;
	if (clock->split_hz)
		return clock->hz[asked > clock->split_hz];
	if (!clock->hz[0])
		return asked * (clock->percent ?: 100) / 100;

	for (size_t i = 0; i < ARRAY_SIZE(clock->hz) && clock->hz[i]; i++) {
		double ratio = clock->hz[i] / asked +
			       (clock->rounding == ROUNDS_UP ? 0.000000001 :
				clock->rounding == ROUNDS_DOWN ? 0.999999999 : 0.5);
		u32 divider = MAX(MIN(ratio, clock->max_divider), clock->min_divider ?: 1);
		double made = clock->hz[i] / divider;

		if (!best || fabs(made - asked) < fabs(best - asked))
			best = made;
	}

	return best;
}

/* Lower is nearer 60 Hz, and then nearer @wanted_khz. Negative if no timing fits. */
long long clock_cost(const struct auo_lvds_desc *desc, u32 khz, u32 wanted_khz)
{
	struct drm_display_mode mode;

	if (khz < desc->limits.clock.min || khz > desc->limits.clock.max ||
	    !fit_clock(desc, khz, &mode))
		return -1;

	return (long long)(fabs(mode_rate(&mode) - 60) / RATE_STEP_HZ) * 1000000 +
	       llabs((long long)khz - wanted_khz);
}
