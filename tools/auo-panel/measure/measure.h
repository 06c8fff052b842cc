/* SPDX-License-Identifier: GPL-2.0-only */
/* Measuring the power sequence on a running system, from the times that the module records. */

#ifndef MEASURE_H
#define MEASURE_H

#include "hosts/host.h"

#define MEASURE_REPEAT_LIMIT	1000
#define PANEL_DEBUGFS		"/sys/kernel/debug/auo-lvds-"

/* A time or a duration that is only known to lie between two values, in nanoseconds */
struct bounds {
	long long low, high;
};

/* The edges of one cycle from on to off to on. An edge that did not happen has bounds of 0. */
struct cycle {
	struct bounds edges[AUO_LVDS_NUM_EDGES];
};

/**
 * struct measurement - The cycles of one panel
 * @tree: The running device tree, with a display for each panel of panel-auo-lvds
 * @display: The one that is measured
 * @record: The path of its record in debugfs
 * @cycles: The completed cycles
 * @count: The number of @cycles
 */
struct measurement {
	struct tree *tree;
	const struct display *display;
	const char *record;
	struct cycle *cycles;
	unsigned int count;
};

enum interval_id { INTERVAL_T2, INTERVAL_T5, INTERVAL_T6, INTERVAL_T3, INTERVAL_T4, NUM_INTERVALS };

/* From the best to the worst */
enum result { RESULT_OK, RESULT_UNKNOWN, RESULT_BROKEN };

/**
 * struct interval - One interval of the power sequence, over all cycles
 * @name: The datasheets' name
 * @meaning: The edges that the interval lies between
 * @limit: The limits in microseconds. A maximum of 0 means none.
 * @has_bounds: Every cycle gave bounds for the interval
 * @has_high: Their upper ends are known too
 * @bounds: The lowest and the highest bound of any cycle
 * @result: The worst result of any cycle
 * @reason: Why @result is not RESULT_OK, as a clause
 */
struct interval {
	const char *name, *meaning;
	struct auo_lvds_range limit;
	bool has_bounds, has_high;
	struct bounds bounds;
	enum result result;
	const char *reason;
};

/* cycle.c. Prints any error, and may have completed some cycles even then. */
enum status measure_cycles(struct measurement *m, const char *device, unsigned int repeat);

/* intervals.c */
struct bounds interval_bounds(const struct cycle *cycle, enum interval_id id);
struct interval interval_evaluate(const struct measurement *m, enum interval_id id);

#endif /* MEASURE_H */
