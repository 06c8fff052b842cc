// SPDX-License-Identifier: GPL-2.0-only
/* auo-panel dts: source for a board's device tree, or a panel node to paste into one. */

#include "commands/commands.h"

static void print_ports(unsigned int links)
{
	if (links == 1) {
		puts("\n\tport {\n\t\tpanel_in: endpoint {");
		puts("\t\t\tremote-endpoint = <&lvds_out>;\n\t\t};\n\t};\n};");
		return;
	}

	puts("\n\t/* On the i.MX6 and RK3288, use one port without these properties. */");
	puts("\tports {\n\t\t#address-cells = <1>;\n\t\t#size-cells = <0>;");
	for (int i = 0; i < 2; i++) {
		const char *pixels = i ? "even" : "odd";

		printf("\n\t\tport@%d {\n\t\t\treg = <%d>;\n\t\t\tdual-lvds-%s-pixels;\n\n",
		       i, i, pixels);
		printf("\t\t\tpanel_in_%s: endpoint {\n", pixels);
		printf("\t\t\t\tremote-endpoint = <&lvds_out_%s>;\n\t\t\t};\n\t\t};\n", pixels);
	}
	puts("\t};\n};");
}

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

	if (khz && !fit_clock(desc, khz, &mode))
		return no_clock_error(model, khz);
	if (khz)
		fit_porch(desc, &mode);

	printf("/* %s. Replace the label after each & with your board's. */\npanel {\n",
	       desc->name);
	for (int i = 0; model->manual_checks[i]; i++)
		printf("\t/* CHECK: %s. */\n", model->manual_checks[i]);
	if (clock_deviation(model, &mode))
		printf("\t/* CHECK: %s. */\n", clock_deviation(model, &mode));
	printf("\tcompatible = \"%s\";\n", model->compatible);
	if (model->unlisted)
		printf("\tdata-mapping = \"%s\";\n", model->mapping);
	if (model->unlisted && desc->width_mm)
		printf("\twidth-mm = <%u>;\n\theight-mm = <%u>;\n", desc->width_mm,
		       desc->height_mm);
	if (model->rotation)
		printf("\trotation = <%u>;\n", model->rotation);
	if (model->unlisted)
		printf("\t" AUO_LVDS_LINK_COUNT " = <%u>;\n", desc->links);
	for (int i = 0; i < AUO_LVDS_NUM_DELAYS; i++)
		if (model->delay_mask & 1 << i)
			printf("\t%s = <%u>;\n", auo_lvds_delay_props[i], model->delay_ms[i]);
	puts("\tpower-supply = <&reg_panel_vdd>;\n\tbacklight = <&backlight>;");
	if (khz || model->own_mode)
		print_panel_timing(&mode);
	print_ports(desc->links);

	return STATUS_OK;
}

static enum status run(const struct args *args)
{
	struct model model;
	enum status status;

	if (last_word_is_dtb(args) && args->opts.clock)
		return usage_error("BOARD.dtb decides the clock; leave out --clock");
	if (last_word_is_dtb(args) && glob_match(args->opts.output ?: "", "*.dtb|*.dtbo"))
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
