// SPDX-License-Identifier: GPL-2.0-only
/* auo-panel show: print one panel of the driver's table. */

#include "commands/commands.h"

#define BITS_PER_COLOUR 6

struct limit {
	const char *key, *label, *unit;
	double scale;
	struct auo_lvds_range range;
};

static void print_limits(const char *title, const struct limit *limits)
{
	printf("%s:\n", title);
	for (const struct limit *l = limits; l->key; l++) {
		if (l->range.max)
			printf("  %-32s%g to %g%s\n", l->label, l->range.min / l->scale,
			       l->range.max / l->scale, l->unit);
		else
			printf("  %-32s%g%s or more\n", l->label, l->range.min / l->scale, l->unit);
	}
}

static void print_text(const struct model *model, const struct limit *limits,
		       const struct limit *sequence)
{
	const struct auo_lvds_desc *desc = &model->desc;

	printf("Model:      %s %s\nCompatible: %s\nLinks:      %u, %u bits per colour\n",
	       desc->name, desc->revision, model->compatible, desc->links, BITS_PER_COLOUR);
	printf("Size:       %u x %u mm\nModes (front/sync/back = total):\n",
	       desc->width_mm, desc->height_mm);
	for (unsigned int i = 0; i < desc->num_modes; i++) {
		mode_print(&desc->modes[i]);
		puts(i ? "" : "  preferred");
	}
	print_limits("Limits, as totals of all links", limits);
	print_limits("Power sequence", sequence);
}

static void print_limits_json(const char *key, const struct limit *limits)
{
	json_open(key, '{');
	for (const struct limit *l = limits; l->key; l++) {
		json_open(l->key, '{');
		json_value("min", "%u", l->range.min);
		json_value("max", l->range.max ? "%u" : "null", l->range.max);
		json_close();
	}
	json_close();
}

static void print_json(const struct model *model, const struct limit *limits,
		       const struct limit *sequence)
{
	const struct auo_lvds_desc *desc = &model->desc;

	json_open(NULL, '{');
	json_string("model", desc->name);
	json_string("revision", desc->revision);
	json_string("compatible", model->compatible);
	json_value("links", "%u", desc->links);
	json_value("bpc", "%u", BITS_PER_COLOUR);
	json_value("width_mm", "%u", desc->width_mm);
	json_value("height_mm", "%u", desc->height_mm);
	json_open("modes", '[');
	for (unsigned int i = 0; i < desc->num_modes; i++) {
		json_open(NULL, '{');
		mode_json(&desc->modes[i]);
		json_flag("preferred", !i);
		json_close();
	}
	json_close();
	print_limits_json("limits", limits);
	print_limits_json("sequence_us", sequence);
	json_close();
}

/* The limits come from @desc, because @model has a maximum even where the datasheet has none. */
static void show_model(const struct auo_lvds_desc *desc, const struct model *model, bool json)
{
	const struct auo_lvds_delays *delay = desc->delay;
	const struct limit limits[] = {
		{ "clock_khz", "pixel clock", " MHz", 1000, desc->limits.clock },
		{ "htotal", "horizontal total", "", 1, desc->limits.htotal },
		{ "vtotal", "vertical total", "", 1, desc->limits.vtotal },
		{ "refresh_hz", "frame rate", " Hz", 1, desc->limits.rate },
		{ "usable_clock_khz", "clocks that meet all four", " MHz", 1000,
		  usable_clocks(&model->desc) },
		{ }
	};
	const struct limit sequence[] = {
		{ "t1", "T1 VDD rising", " ms", 1000, { delay->t1_min, delay->t1_max } },
		{ "t2", "T2 VDD up to LVDS valid", " ms", 1000, { delay->t2_min, delay->t2_max } },
		{ "t5", "T5 LVDS valid to backlight on", " ms", 1000, { delay->t5_min, 0 } },
		{ "t6", "T6 backlight off to LVDS off", " ms", 1000, { delay->t6_min, 0 } },
		{ "t3", "T3 LVDS off to VDD off", " ms", 1000, { delay->t3_min, delay->t3_max } },
		{ "t7", "T7 VDD falling", " ms", 1000, { 0, delay->t7_max } },
		{ "t4", "T4 VDD down to VDD up", " ms", 1000, { delay->t4_min, 0 } },
		{ }
	};

	if (json)
		print_json(model, limits, sequence);
	else
		print_text(model, limits, sequence);
}

static enum status run(const struct args *args)
{
	const struct of_device_id *match = parse_model(args->words, args->count);
	struct model model;

	if (!match)
		return STATUS_USAGE;

	model_from_table(&model, match);
	show_model(match->data, &model, args->opts.json);

	return STATUS_OK;
}

const struct command show_command = {
	.name = "show",
	.id = CMD_SHOW,
	.usage =
		"  show MODEL                    print a panel's modes, limits and power sequence\n",
	.run = run,
};
