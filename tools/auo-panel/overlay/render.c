// SPDX-License-Identifier: GPL-2.0-only
/* A finished plan, as a file and as words to the user. */

#include "overlay/overlay.h"

/* What the user must see to, the most dangerous first. */
static const enum severity by_danger[] = { SEVERITY_DANGER, SEVERITY_WARNING, SEVERITY_DOUBT };

static const char *check_text(const struct finding *f, struct tree *t)
{
	return tree_printf(t, "%s%s%s.%s%s%s", f->node[1] ? f->node : "", f->node[1] ? ": " : "",
			   f->problem,
			   *f->fix ? " To fix it, " : "", f->fix, *f->fix ? "." : "");
}

/* A clock that is not known is among the doubts already. */
static bool is_unread(const struct finding *f)
{
	return f->severity == SEVERITY_UNCHECKED && strcmp(f->id, "clock");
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
	for (size_t i = 0; i < ARRAY_SIZE(by_danger); i++)
		for (const struct finding *f = t->findings; f; f = f->next)
			if (f->severity == by_danger[i])
				print_comment(out, " CHECK:", check_text(f, t));
	for (const struct finding *f = t->findings; f; f = f->next)
		if (is_unread(f))
			print_comment(out, " Not checked:", f->problem);
	fputs(" */\n", out);
}

/* Refuses on failure. */
void *plan_render(const struct plan *plan, const char *path, size_t *size)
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

	if (t->dropped)
		report_doubt(t->root,
			     "%s. If that does harm, write the whole tree with --output FILE.dtb",
			     t->dropped);
	if (build_overlay(&overlay, t))
		report_danger(t->root,
			      "make sure that this overlay is used with this very tree. It names nodes by number, and a kernel upgrade renumbers them: \"auo-panel install\" writes it again for each kernel");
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

void tell_checks(struct tree *t)
{
	for (size_t i = 0; i < ARRAY_SIZE(by_danger); i++)
		for (const struct finding *f = t->findings; f; f = f->next)
			if (f->severity == by_danger[i])
				complain("CHECK", "%s", check_text(f, t));
	for (const struct finding *f = t->findings; f; f = f->next)
		if (is_unread(f))
			complain("Not checked", "%s", f->problem);
}

void plan_tell(const struct plan *plan, const char *path, bool checks)
{
	struct tree *t = plan->d.tree;

	if (strcmp(path, "-"))
		complain(path, "%s %s", summary(plan), plan->clock);
	for (const struct finding *f = t->findings; f; f = f->next)
		if (f->severity == SEVERITY_NAME && !ends_with(f->problem, f->node))
			complain(f->problem, "this is %s", f->node);

	if (checks)
		tell_checks(t);
}
