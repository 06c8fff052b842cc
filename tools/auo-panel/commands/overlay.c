// SPDX-License-Identifier: GPL-2.0-only
/* auo-panel overlay: this panel on this board, as source, an overlay or a whole tree. */

#include <sys/stat.h>
#include <unistd.h>

#include "commands/commands.h"

static void name_other_models(const char *name, const void *blob, size_t size,
			      const struct wishes *all)
{
	struct wishes wishes = {
		all->host, all->from, .supply = "none", .unforced_clock = all->unforced_clock,
	};
	char list[128] = "";

	for (const struct of_device_id *match = auo_lvds_models; match->data; match++) {
		struct tree t = { };
		struct model model;
		struct plan plan;

		model_from_table(&model, match);
		if (tree_load(&t, blob, size) && overlay_plan(&plan, &t, &model, &wishes))
			append(list, sizeof(list), "%s%s", *list ? ", " : "", model.desc.name);
		tree_free(&t);
	}

	complain(name, "the models that would work here: %s", *list ? list : "none");
}

static enum status print_config_txt(const char *name, struct tree *t, const struct model *model,
				    const struct args *args)
{
	const char *lines = config_txt_lines(t, model, &args->wishes);
	enum status status = lines ? STATUS_OK : complain(name, "%s", t->refusal);

	if (lines) {
		fputs(lines, stdout);
		fflush(stdout);
		tell_checks(t);
	}
	if (lines && args->output && strcmp(args->output, "-"))
		status = complain(args->output, "not written: a Raspberry Pi takes those lines");
	tree_free(t);

	return status;
}

static bool same_file(const char *one, const char *other)
{
	struct stat a, b;

	return one && other && !stat(one, &a) && !stat(other, &b) && S_ISREG(a.st_mode) &&
	       a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

enum status overlay_blob(const char *name, const void *blob, size_t size,
			 const struct model *model, const struct args *args)
{
	const char *path = args->output ?: "-";
	struct plan plan = { };
	struct tree t = { };
	void *result = NULL;
	enum status status;
	size_t len;

	if (tree_load(&t, blob, size) && needs_config_txt(&t))
		return print_config_txt(name, &t, model, args);
	if (!t.refusal[0] && overlay_plan(&plan, &t, model, &args->wishes))
		result = plan_render(&plan, path, &len);

	status = result ? write_output(path, result, len) : complain(name, "%s", t.refusal);
	if (plan.misfit)
		name_other_models(name, blob, size, &args->wishes);

	/* On a terminal, the source has just shown them. */
	if (status == STATUS_OK)
		plan_tell(&plan, path, strcmp(path, "-") || !isatty(STDOUT_FILENO));

	free(result);
	tree_free(&t);

	return status;
}

static enum status run(const struct args *args)
{
	struct edid_dump dump;
	struct model model;
	enum status status;
	const char *path;
	size_t size;
	void *blob;

	status = panel_and_tree(args, &model, &dump, &path);
	if (status != STATUS_OK)
		return status;
	if (same_file(args->output, path) || same_file(args->output, args->edid))
		return misuse("--output %s would overwrite its own input; name another file",
			      args->output);

	blob = tree_read(path, &size);
	status = blob ? overlay_blob(input_name(path ?: RUNNING_TREE), blob, size, &model, args) :
			STATUS_FINDING;
	free(blob);

	return status;
}

const struct command overlay_command = {
	"overlay",
	"  overlay MODEL [BOARD.dtb]       an overlay that puts the panel on a board\n",
	EDID_HELP DATASHEET_HELP
	"  --output FILE          FILE.dtbo is compiled, FILE.dtb the whole tree, and others source\n"
	WISHES_HELP
	"\n"
	"Without BOARD.dtb, it reads the running tree. A NODE is a path, a name with its\n"
	"address such as gpio@20a4000, an alias or a label.\n"
	"A GPIO is NODE:LINE, or NODE:LINE:low. The word none drops what the old panel had.\n",
	run,
};
