// SPDX-License-Identifier: GPL-2.0-only
/* Checks that the running kernel applied the clock parents and rates of the device tree. */

#include <math.h>

#include "check/check.h"

#define RUNNING_CLOCK_FIX \
	"look for the reason in dmesg, and run this command again with the panel on to measure the frame rate"

#define DEBUGFS		"/sys/kernel/debug/clk/%s/"
#define TOLERANCE	0.005

/* debugfs identifies a clock by name, and the device tree by number. */
static const char *name_of(struct phandle_args clock)
{
	const struct soc_driver *driver = soc_driver_of(clock.node);

	for (const struct known_clock *c = driver ? driver->clocks : NULL; c && c->name; c++)
		if (c->id == clock.args[0])
			return c->name;

	return NULL;
}

static void compare(struct node *provider, const struct known_clock *clock)
{
	const char *parent = name_of(clock_assigned_parent(NULL, provider, clock->id));
	const char *has_parent = find_line(arena_printf(DEBUGFS "clk_parent", clock->name), "", "");
	const char *has_rate = find_line(arena_printf(DEBUGFS "clk_rate", clock->name), "", "");
	u32 hz = clock->follows_mode ? 0 : clock_assigned_rate(provider, clock->id).hz;

	if ((parent && !has_parent) || (hz && !has_rate))
		report_unchecked(CHECK_CLOCK, provider,
				 "whether the kernel applied the assigned clocks, because only root can read debugfs");
	else if (parent && strcmp(parent, has_parent))
		report_error(CHECK_CLOCK, provider, RUNNING_CLOCK_FIX,
			     "the device tree assigns %s the parent %s, but the kernel uses %s, so the pixel clock is not the predicted one",
			     clock->name, parent, has_parent);
	else if (hz && fabs(atof(has_rate) / hz - 1) > TOLERANCE)
		report_error(CHECK_CLOCK, provider, RUNNING_CLOCK_FIX,
			     "the device tree assigns %s %.3f MHz, but the kernel runs it at %.3f MHz, so the pixel clock is not the predicted one",
			     clock->name, hz / 1e6, atof(has_rate) / 1e6);
	else if (parent || hz)
		report_note(CHECK_CLOCK, provider,
			    "the kernel runs %s as the device tree assigns it", clock->name);
}

/* Whether a device in the display chain uses a clock of @provider */
static bool clocks_display(const struct display *d, const struct node *provider)
{
	for (int i = 0; i < d->chain_len; i++)
		if (node_parse_phandle(host_device(d->chain[i]), "clocks") == provider)
			return true;

	return false;
}

void check_running_clocks(const struct display *d)
{
	for_each_node(provider, d->tree->root) {
		const struct soc_driver *driver = soc_driver_of(provider);

		if (!driver || !driver->clocks || !clocks_display(d, provider))
			continue;

		for (const struct known_clock *clock = driver->clocks; clock->name; clock++)
			if (!driver->clock_is_unused || !driver->clock_is_unused(d, clock->id))
				compare(provider, clock);
	}
}
