// SPDX-License-Identifier: GPL-2.0-only
/* Deriving the intervals of the power sequence from its edges, and comparing them with limits. */

#include <limits.h>

#include "check/check.h"
#include "measure/measure.h"

/* Each interval starts at @start, and ends at the next edge of enum auo_lvds_edge. */
static const struct {
	const char *name, *meaning;
	enum auo_lvds_edge start;
} intervals[NUM_INTERVALS] = {
	[INTERVAL_T2] = { "T2", "VDD switched to LVDS valid", AUO_LVDS_VDD_ON },
	[INTERVAL_T5] = { "T5", "LVDS valid to backlight on", AUO_LVDS_SIGNAL_ON },
	[INTERVAL_T6] = { "T6", "backlight off to LVDS off", AUO_LVDS_BACKLIGHT_OFF },
	[INTERVAL_T3] = { "T3", "LVDS off to VDD off", AUO_LVDS_SIGNAL_OFF },
	[INTERVAL_T4] = { "T4", "VDD switched off to on (+T7)", AUO_LVDS_VDD_OFF },
};

/*
 * Software sees the switch of VDD and not its voltage. The limits therefore hold for any rise time
 * up to the maximum of T1, and any fall time up to the maximum of T7.
 */
static struct auo_lvds_range limit_of(const struct auo_lvds_delays *delay, enum interval_id id)
{
	struct auo_lvds_range limits[NUM_INTERVALS] = {
		[INTERVAL_T2] = { delay->t1_max + delay->t2_min, delay->t2_max },
		[INTERVAL_T5] = { delay->t5_min },
		[INTERVAL_T6] = { delay->t6_min },
		[INTERVAL_T3] = { delay->t3_min, delay->t3_max },
		[INTERVAL_T4] = { delay->t7_max + delay->t4_min },
	};

	if (limits[id].max == UINT_MAX)
		limits[id].max = 0;

	return limits[id];
}

/* The bounds are rounded outwards to whole microseconds. */
struct bounds interval_bounds(const struct cycle *cycle, enum interval_id id)
{
	const struct bounds *start = &cycle->edges[intervals[id].start], *end = start + 1;

	return (struct bounds){
		MAX(end->low - start->high, 0) / 1000 * 1000, roundup(end->high - start->low, 1000),
	};
}

/* An interval has the worst result of any cycle, and the first reason for that result. */
static void add_result(struct interval *interval, enum result result, const char *reason)
{
	if (result > interval->result) {
		interval->result = result;
		interval->reason = reason;
	}
}

static void explain_missing_edge(const struct display *d, enum auo_lvds_edge edge,
				 struct interval *interval)
{
	if (edge == AUO_LVDS_VDD_OFF || edge == AUO_LVDS_VDD_ON)
		add_result(interval, RESULT_BROKEN,
			   "VDD was not switched, because it has no switch of its own or that failed");
	else if (edge == AUO_LVDS_SIGNAL_OFF || edge == AUO_LVDS_SIGNAL_ON)
		add_result(interval, RESULT_UNKNOWN,
			   "the host's driver did not call the panel's driver");
	else if (node_has(d->panel, "backlight"))
		add_result(interval, RESULT_BROKEN,
			   "the backlight failed to switch; \"auo-panel check\" says why");
	else
		add_result(interval, RESULT_UNKNOWN,
			   "the panel node has no backlight, so the driver cannot switch one");
}

/* The bounds of @id depend on the order that the host keeps, and on who switches VDD. */
static void check_board(const struct display *d, enum interval_id id, struct interval *interval)
{
	bool is_start = id == INTERVAL_T2 || id == INTERVAL_T5;
	bool is_wrong = d->host && (is_start ? d->host->sequence.signal_before_prepare :
					       d->host->sequence.signal_after_unprepare);

	/* An earlier start or a later end of the signal only lengthens T5 or T6. */
	interval->has_high = id == INTERVAL_T4 || has_transmitter_gpio(d->panel) ||
			     (!is_wrong && !unknown_order(d));
	if (id == INTERVAL_T5 || id == INTERVAL_T6)
		return;

	if (!interval->has_high && is_wrong)
		add_result(interval, RESULT_BROKEN,
			   arena_printf("the driver of the %s is known to %s", d->host->name,
					is_start ? "start the signal before VDD is on" :
						   "stop the signal after VDD is off"));
	else if (!interval->has_high)
		add_result(interval, RESULT_UNKNOWN, unknown_order(d));
	else if (vdd_gpio_sharer(d->panel))
		add_result(interval, RESULT_UNKNOWN,
			   "another regulator also drives the GPIO that switches VDD");
}

static void add_cycle(const struct display *d, const struct cycle *cycle, enum interval_id id,
		      struct interval *interval)
{
	long long min = 1000LL * interval->limit.min;
	long long max = interval->limit.max ? 1000LL * interval->limit.max : LLONG_MAX;
	enum auo_lvds_edge start = intervals[id].start;
	struct bounds ns = interval_bounds(cycle, id);

	for (enum auo_lvds_edge edge = start; edge <= start + 1; edge++) {
		if (!cycle->edges[edge].low) {
			interval->has_bounds = false;
			explain_missing_edge(d, edge, interval);
			return;
		}
	}

	interval->bounds.low = MIN(interval->bounds.low, ns.low);
	interval->bounds.high = MAX(interval->bounds.high, ns.high);
	if (ns.low > max)
		add_result(interval, RESULT_BROKEN, "the interval is too long");
	else if (ns.high < min)
		add_result(interval, RESULT_BROKEN, "the interval is too short");
	else if (id == INTERVAL_T2 && ns.high > max && least_signal_delay(d) > interval->limit.max)
		add_result(interval, RESULT_BROKEN,
			   "the bridge's driver sleeps for longer than the limit");
	else if (ns.low < min || ns.high > max)
		add_result(interval, RESULT_UNKNOWN,
			   "a limit lies between the bounds, so only an oscilloscope can tell");
}

/* @m must have at least one cycle. */
struct interval interval_evaluate(const struct measurement *m, enum interval_id id)
{
	struct interval interval = {
		.name = intervals[id].name,
		.meaning = intervals[id].meaning,
		.limit = limit_of(m->display->desc->delay, id),
		.bounds = { .low = LLONG_MAX, .high = LLONG_MIN },
	};

	check_board(m->display, id, &interval);
	if (interval.result != RESULT_OK)
		return interval;

	interval.has_bounds = true;
	for (unsigned int i = 0; i < m->count; i++)
		add_cycle(m->display, &m->cycles[i], id, &interval);

	return interval;
}
