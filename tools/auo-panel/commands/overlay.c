// SPDX-License-Identifier: GPL-2.0-only
/* auo-panel overlay: this panel on this board, as source, an overlay or a whole tree. */

#include <unistd.h>

#include "commands/commands.h"

/* What the user must see to, or NULL for a finding that is of no concern. */
static const char *check_text(const struct finding *f, struct tree *t)
{
	if (f->severity == SEVERITY_DOUBT)
		return tree_printf(t, "at %s, %s.", f->node, f->problem);

	return f->severity == SEVERITY_WARNING ?
	       tree_printf(t, "at %s, %s. To fix it, %s.", f->node, f->problem, f->fix) : NULL;
}

static const char *summary(const struct plan *plan)
{
	const struct display *d = &plan->d;

	return tree_printf(d->tree, "%s on the %s at %s.", d->desc->name, d->host->name,
			   node_path(d->output));
}

static void print_head(FILE *out, const struct plan *plan)
{
	struct tree *t = plan->d.tree;

	fputs("/*\n", out);
	print_comment(out, "", summary(plan));
	fputs(" *\n", out);
	print_comment(out, "", plan->clock);
	fputs(" *\n", out);
	if (!node_child(t->root, "__symbols__")) {
		print_comment(out, "",
			      "The board's tree has no symbols, so this names its nodes by number. Write it again whenever that tree is rebuilt.");
		fputs(" *\n", out);
	}
	for (const struct finding *f = t->findings; f; f = f->next)
		if (check_text(f, t))
			print_comment(out, " CHECK:", check_text(f, t));
	fputs(" */\n", out);
}

/* The caller frees the result. Refuses on failure. */
static void *render(const struct plan *plan, const char *path, size_t *size)
{
	struct tree *t = plan->d.tree, overlay = { };
	char *result = NULL;
	FILE *out;

	if (ends_with(path, ".dtb"))
		return tree_flatten(t, size);
	if (find_removal(t)) {
		refuse(t,
		       "this panel needs the removal of %s, which no overlay can do. Write the whole tree instead, with --output FILE.dtb",
		       find_removal(t));
		return NULL;
	}

	build_overlay(&overlay, t);
	if (ends_with(path, ".dtbo")) {
		add_fixups(&overlay);
		result = tree_flatten(&overlay, size);
	} else {
		out = must(open_memstream(&result, size));
		print_head(out, plan);
		print_overlay(out, &overlay);
		fclose(out);
	}

	if (overlay.refusal[0]) {
		refuse(t, "%s", overlay.refusal);
		free(result);
		result = NULL;
	}
	tree_free(&overlay);

	return result;
}

static void name_other_models(const char *name, const void *blob, size_t size,
			      const struct wishes *all)
{
	struct wishes wishes = { all->host, all->from };
	char list[128] = "";

	for (const struct of_device_id *match = auo_lvds_of_match; match->data; match++) {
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

enum status overlay_blob(const char *name, const void *blob, size_t size,
			 const struct model *model, const struct args *args)
{
	const char *path = args->output ?: "-";
	struct plan plan = { };
	struct tree t = { };
	void *result = NULL;
	enum status status;
	size_t len;

	if (tree_load(&t, blob, size) && overlay_plan(&plan, &t, model, &args->wishes))
		result = render(&plan, path, &len);

	status = result ? write_output(path, result, len) : complain(name, "%s", t.refusal);
	if (plan.misfit)
		name_other_models(name, blob, size, &args->wishes);

	if (status == STATUS_OK && strcmp(path, "-"))
		complain(path, "%s %s", summary(&plan), plan.clock);
	for (const struct finding *f = t.findings; f && status == STATUS_OK; f = f->next)
		if (check_text(f, &t))
			complain("CHECK", "%s", check_text(f, &t));

	free(result);
	tree_free(&t);

	return status;
}

/* The last word is the board's tree, unless it is the rest of a sticker. */
static bool ends_with_tree(const struct args *args)
{
	const char *last = args->count ? args->words[args->count - 1] : NULL;
	char revision;

	if (args->edid || args->count < 2)
		return args->edid && last;

	return !access(last, F_OK) || strstr(last, ".dtb") ||
	       (!matches(last, "[Vv]?|[Vv].?|[HhFf][Ww]:*|[HhFf]/[Ww]:*") &&
		!find_model(last, &revision));
}

static enum status run(const struct args *args)
{
	const struct wishes *wishes = &args->wishes;
	bool has_tree = ends_with_tree(args);
	const char *path = has_tree ? args->words[args->count - 1] : NULL;
	struct edid_dump dump;
	struct model model;
	enum status status;
	size_t size;
	void *blob;

	if (wishes->backlight && (wishes->smbus || wishes->backlight_gpio))
		return misuse("give --backlight, or add one with --smbus or --backlight-gpio");
	if (path && args->edid && !strcmp(path, "-") && !strcmp(args->edid, "-"))
		return misuse("only one of the EDID and the tree can be standard input");

	status = named_panel(args, args->count - has_tree, &model, &dump);
	if (status != STATUS_OK)
		return status;

	blob = tree_read(path, &size);
	status = blob ? overlay_blob(input_name(path ?: RUNNING_TREE), blob, size, &model, args) :
			STATUS_FINDING;
	free(blob);

	return status;
}

const struct command overlay_command = {
	"overlay",
	"  overlay MODEL [BOARD.dtb]       an overlay that puts the panel on a board\n",
	EDID_HELP
	"  --output FILE          FILE.dtbo is compiled, FILE.dtb the whole tree, and others source\n"
	"  --host NODE            the transmitter, if the board has several\n"
	"  --from NODE            what feeds the transmitter, if the tree does not say\n"
	"  --like NODE            take the wiring of this panel node, and not the old panel's\n"
	"  --supply NODE          the regulator on VDD\n"
	"  --enable-gpio GPIO     the line that switches VDD\n"
	"  --backlight NODE       a backlight that the tree has\n"
	"  --backlight-gpio GPIO  the line that switches the inverter\n"
	"  --smbus NODE           the I2C bus of the panel's own SMBus backlight\n"
	"  --ddc NODE             the I2C bus of the panel's EDID\n"
	"\n"
	"Without BOARD.dtb, it reads the running tree. A NODE is a path, an alias or a label.\n"
	"A GPIO is NODE:LINE, or NODE:LINE:low. The word none drops what the old panel had.\n",
	run,
};
