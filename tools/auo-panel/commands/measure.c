// SPDX-License-Identifier: GPL-2.0-only
/* auo-panel measure: turn the panel off and on, and print its power sequence. */

#include <unistd.h>

#include "check/check.h"
#include "commands/commands.h"
#include "measure/measure.h"

#define NOT_VISIBLE \
	"Software cannot see the rise time T1 or the fall time T7 of VDD, or the instant\n" \
	"at which the signal is really valid. Each interval lies between the two bounds.\n"

static void print_row(FILE *out, const struct interval *interval)
{
	static const char * const results[] = { "ok", "not known", "BROKEN" };
	const char *measured = "-", *limit = arena_printf("%g or more", interval->limit.min / 1e3);
	double low = interval->bounds.low / 1e6, high = interval->bounds.high / 1e6;

	if (interval->has_bounds && interval->has_high)
		measured = arena_printf("%.3f to %.3f", low, high);
	else if (interval->has_bounds)
		measured = arena_printf("%.3f or more", low);

	if (interval->limit.max)
		limit = arena_printf("%g to %g", interval->limit.min / 1e3,
				     interval->limit.max / 1e3);

	fprintf(out, "%s %-29s%20s  %-14s%s\n", interval->name, interval->meaning, measured, limit,
		results[interval->result]);
}

static void print_table(FILE *out, const struct measurement *m, const struct interval *intervals)
{
	const struct display *d = m->display;

	print_panel(out, d);
	fprintf(out, "%u cycle%s, on the %s%s\n\n", m->count, m->count == 1 ? "" : "s",
		d->host ? d->host->name : "board's unknown transmitter",
		is_generic(d->desc) ? ". The limits are assumed, unless the node sets them" : "");
	fprintf(out, "%-32s%20s  Limit, ms\n", "Interval", "Measured, ms");
	for (int id = 0; id < NUM_INTERVALS; id++)
		print_row(out, &intervals[id]);

	fputc('\n', out);
	for (int id = 0; id < NUM_INTERVALS; id++)
		if (intervals[id].result != RESULT_OK)
			fprintf(out, "%s: %s.\n", intervals[id].name, intervals[id].reason);
	fputs(NOT_VISIBLE, out);
}

static void print_interval_json(const struct measurement *m, enum interval_id id,
				const struct interval *interval)
{
	static const char * const results[] = { "ok", "unknown", "broken" };

	json_open(interval->name, '{');
	json_open("bounds_ms", '[');
	for (unsigned int i = 0; i < m->count && interval->has_bounds; i++) {
		struct bounds ns = interval_bounds(&m->cycles[i], id);

		json_value(NULL, interval->has_high ? "[%.3f, %.3f]" : "[%.3f, null]", ns.low / 1e6,
			   ns.high / 1e6);
	}
	json_close();
	json_value("min_ms", "%g", interval->limit.min / 1e3);
	json_value("max_ms", interval->limit.max ? "%g" : "null", interval->limit.max / 1e3);
	json_flag("ok", interval->result == RESULT_OK);
	json_string("result", results[interval->result]);
	json_string("reason", interval->reason);
	json_close();
}

static void print_json(const struct measurement *m, const struct interval *intervals)
{
	json_open(NULL, '{');
	json_open("panels", '[');
	print_panel(NULL, m->display);
	json_close();
	json_string("host", m->display->host ? m->display->host->name : NULL);
	json_value("cycles", "%u", m->count);
	json_open("sequence", '{');
	for (int id = 0; id < NUM_INTERVALS; id++)
		print_interval_json(m, id, &intervals[id]);
	json_close();
	json_value("not_measured", "[\"T1\", \"T7\"]");
	json_close();
}

static enum status print_measurement(const struct measurement *m, const struct args *args)
{
	struct interval intervals[NUM_INTERVALS];
	enum status status = STATUS_OK;

	for (int id = 0; id < NUM_INTERVALS; id++) {
		intervals[id] = interval_evaluate(m, id);
		if (intervals[id].result != RESULT_OK)
			status = STATUS_FAILURE;
	}

	if (args->opts.json)
		print_json(m, intervals);
	else
		print_table(args->out, m, intervals);

	return status;
}

static enum status run(const struct args *args)
{
	struct measurement m = { };
	struct error error = { };
	unsigned int repeat = 1;
	enum status status;

	if (args->count)
		return usage_error("measure takes no argument");
	if (args->opts.repeat)
		repeat = option_number(&error, "repeat", args->opts.repeat, 1,
				       MEASURE_REPEAT_LIMIT);
	if (error_is_set(&error))
		return usage_error("%s", error.text);
	if (access(RUNNING_TREE, F_OK))
		return print_error(RUNNING_TREE,
				   "this system has no device tree; use measure on the board");

	m.tree = tree_open(NULL);
	if (!m.tree)
		return STATUS_FAILURE;

	check_tree(m.tree);
	if (tree_failed(m.tree))
		return tree_print_error(m.tree);
	if (!m.tree->displays)
		return print_error("measure",
				   "the running device tree has no panel for panel-auo-lvds, and no other driver records the times; \"auo-panel check\" says what to do");

	status = measure_cycles(&m, args->opts.device, repeat);
	if (m.count && print_measurement(&m, args))
		return STATUS_FAILURE;

	return status;
}

const struct command measure_command = {
	.name = "measure",
	.id = CMD_MEASURE,
	.usage = "  measure                       cycle the panel, and time its power sequence\n",
	.notes =
		"Run this command as root, with no desktop or compositor running. The exit status\n"
		"is 0 only if every interval is within its limits.\n"
		NOT_VISIBLE,
	.run = run,
};
