// SPDX-License-Identifier: GPL-2.0-only
/* auo-panel overlay: add a panel to a board, as overlay source, a DTBO or a complete DTB. */

#include <sys/stat.h>
#include <unistd.h>

#include "commands/commands.h"

static void print_working_models(const struct tree *board, const struct options *all)
{
	struct options opts = {
		.host = all->host,
		.from = all->from,
		.supply = "none",
		.unforced_clock = all->unforced_clock,
	};
	struct request request = { &opts };
	char list[128] = "";

	for_each_model(match) {
		struct model model;
		struct plan plan;

		model_from_table(&model, match);
		if (overlay_plan(&plan, tree_load(board->name, board->blob), &model, &request))
			append(list, sizeof(list), "%s%s", *list ? ", " : "", model.desc.name);
	}

	print_message(board->name, "models that would work on this board: %s",
		      *list ? list : "none");
}

static enum status print_config_txt(struct tree *t, const struct model *model,
				    const struct args *args)
{
	const char *lines = config_txt_lines(t, model, &args->request);

	if (!lines)
		return tree_print_error(t);

	fputs(lines, stdout);
	fflush(stdout);
	config_txt_print_notes(stderr, t);
	if (args->opts.output && strcmp(args->opts.output, "-"))
		return print_error(args->opts.output,
				   "not written: on a Raspberry Pi, add the lines above to config.txt");

	return STATUS_OK;
}

static bool same_file(const char *one, const char *other)
{
	struct stat a, b;

	return one && other && !stat(one, &a) && !stat(other, &b) && S_ISREG(a.st_mode) &&
	       a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

enum status write_overlay(struct tree *t, struct model *model, const struct args *args,
			  bool as_dtsi)
{
	const char *path = text_or(args->opts.output, "-");
	struct plan plan = { };
	struct bytes result = { };
	enum status status;

	if (!model_from_tree(model, t, &args->opts))
		return tree_print_error(t);
	if (needs_config_txt(t) && !as_dtsi)
		return print_config_txt(t, model, args);

	if (overlay_plan(&plan, t, model, &args->request))
		result = as_dtsi ? plan_render_dtsi(&plan) : plan_render(&plan, path);

	if (result.data)
		status = write_output(path, result);
	else
		status = tree_print_error(t);
	if (plan.model_mismatch)
		print_working_models(t, &args->opts);

	/* On a terminal, the comments in the source have already shown the manual checks. */
	if (status == STATUS_OK)
		plan_print(stderr, &plan, path, strcmp(path, "-") || !isatty(STDOUT_FILENO));

	return status;
}

enum status add_panel_to_board(const struct args *args, bool as_dtsi)
{
	struct edid_dump dump;
	struct model model;
	enum status status;
	const char *path;
	struct tree *t;

	status = model_and_dtb_from_args(args, &model, &dump, &path);
	if (status != STATUS_OK)
		return status;
	if (same_file(args->opts.output, path) || same_file(args->opts.output, args->opts.edid))
		return usage_error("--output %s would overwrite an input file; choose another name",
				   args->opts.output);

	t = tree_open(path);

	return t ? write_overlay(t, &model, args, as_dtsi) : STATUS_FAILURE;
}

static enum status run(const struct args *args)
{
	return add_panel_to_board(args, false);
}

const struct command overlay_command = {
	.name = "overlay",
	.id = CMD_OVERLAY,
	.usage =
		"  overlay MODEL [BOARD.dtb]     write an overlay that adds the panel to a board\n",
	.notes =
		PANEL_NOTES
		"Without BOARD.dtb, the running device tree is read. The name given to --output\n"
		"selects the format: FILE.dtbo is a compiled overlay, FILE.dtb is the complete\n"
		"device tree with the panel, and any other name is overlay source.\n"
		"\n"
		NODE_AND_GPIO_NOTES,
	.run = run,
};
