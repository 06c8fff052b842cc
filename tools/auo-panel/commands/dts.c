// SPDX-License-Identifier: GPL-2.0-only
/* auo-panel dts: source for a board's device tree, or a panel node to paste into one. */

#include "commands/commands.h"

static enum status no_clock_error(const struct model *model, u32 khz)
{
	const struct auo_lvds_desc *desc = &model->desc;
	struct auo_lvds_range usable = usable_clocks(desc);

	print_error(desc->name,
		    "no timing at %.3f MHz meets the panel's limits; the clock must be %.3f to %.3f MHz%s",
		    khz / 1000.0, usable.min / 1000.0, usable.max / 1000.0,
		    clock_range_hint(model));

	/* Datasheets give the clock of one link. */
	if (desc->links == 2 && khz >= usable.min / 2 && khz <= usable.max / 2)
		print_message(desc->name,
			      "--clock is the total of both links; if %g MHz is the clock of one link, use --clock %g",
			      khz / 1000.0, khz / 500.0);

	return STATUS_FAILURE;
}

/* If @khz is not 0, the node gets a panel-timing at that pixel clock. */
enum status print_node(const struct model *model, u32 khz)
{
	const struct auo_lvds_desc *desc = &model->desc;
	struct drm_display_mode mode = model->mode;
	bool has_timing = khz || model->own_mode;
	const char *deviation;

	if (khz && !fit_clock(desc, khz, &mode))
		return no_clock_error(model, khz);
	if (khz)
		fit_porch(desc, &mode);
	deviation = clock_deviation(model, &mode);

	printf("/* %s. Replace the label after each & with your board's. */\n", desc->name);
	if (desc->links == 2)
		puts("/* On the i.MX6 and RK3288, use one port without odd or even pixels. */");
	for (int i = 0; model->manual_checks[i]; i++)
		printf("/* CHECK: %s. */\n", model->manual_checks[i]);
	if (deviation)
		printf("/* CHECK: %s. */\n", deviation);
	if (has_timing)
		printf("/* %.3f MHz, %.2f Hz, totals %u x %u */\n", mode.clock / 1e3,
		       mode_rate(&mode), mode.htotal, mode.vtotal);
	print_bare_node(model, has_timing ? &mode : NULL);

	return STATUS_OK;
}

static enum status run(const struct args *args)
{
	struct model model;
	enum status status;

	if (last_word_is_dtb(args) && args->opts.clock)
		return usage_error("BOARD.dtb decides the clock; leave out --clock");
	if (last_word_is_dtb(args) && glob_match(args->opts.output, "*.dtb|*.dtbo"))
		return usage_error("dts writes source; for %s, use overlay", args->opts.output);
	if (last_word_is_dtb(args))
		return add_panel_to_board(args, true);

	for_each_option(option)
		if (*option_value(&args->opts, option) && option->commands & CMD_OVERLAY &&
		    (!(option->commands & CMD_PATTERN) || !strcmp(option->name, "output")))
			return usage_error("--%s requires BOARD.dtb", option->name);

	status = model_from_args(args, &model);
	if (status)
		return status;

	return print_node(&model, args->khz);
}

const struct command dts_command = {
	.name = "dts",
	.id = CMD_DTS,
	.usage =
		"  dts MODEL BOARD.dtb           print source to include at the end of the board's .dts\n"
		"  dts MODEL                     print only a panel node\n",
	.notes =
		PANEL_NOTES
		"The options for the wiring require BOARD.dtb, and --clock is only for a node. The\n"
		"pixel clock is the total over both links of a dual-link panel.\n"
		"\n"
		NODE_AND_GPIO_NOTES,
	.run = run,
};
