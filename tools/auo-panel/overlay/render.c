// SPDX-License-Identifier: GPL-2.0-only
/* Rendering a plan as a file, and printing its summary. */

#include "overlay/overlay.h"

static const char *summary(const struct plan *plan)
{
	const struct display *d = &plan->d;

	return arena_printf("%s on the %s at %s.", d->desc->name, d->host->name,
			    node_path(d->output));
}

static void print_head(FILE *out, const struct plan *plan)
{
	struct tree *t = plan->d.tree;

	fputs("/*\n", out);
	print_comment(out, summary(plan));
	print_comment(out, "");
	print_comment(out, plan->clock);
	print_notes(out, t, print_comment);
	fputs(" */\n", out);
}

/* A disabled device still names the output that it lost. That does no harm, but dtc warns of it. */
static void cut_one_way_links(struct tree *t)
{
	for_each_node(node, t->root) {
		struct node *remote_end = node_parse_phandle(node, "remote-endpoint");
		const struct property *back = node_property(remote_end, "remote-endpoint");

		if (back && back->change == WRITTEN && !node_enabled(node) &&
		    node_parse_phandle(remote_end, "remote-endpoint") != node)
			remove_property(node, "remote-endpoint");
	}
}

/* Returns NULL after tree_error(). */
void *plan_render(const struct plan *plan, const char *path, size_t *size)
{
	struct tree *t = plan->d.tree, overlay = { t->ctx };
	char *result = NULL;
	FILE *out;

	if (ends_with_nocase(path, ".dtb")) {
		cut_one_way_links(t);
		return tree_flatten(t, size);
	}
	if (find_removal(t)) {
		tree_error(t,
			   "this panel requires removing %s, and an overlay cannot remove a property. Write the complete device tree instead, with --output FILE.dtb",
			   find_removal(t));
		return NULL;
	}

	if (t->dropped)
		report_manual_check(t->root,
				    "%s. If that is a problem, write the complete device tree with --output FILE.dtb",
				    t->dropped);
	if (overlay_from_changes(&overlay, t))
		report_hazard(t->root,
			      "use \"auo-panel install\", which writes the overlay again for each kernel",
			      "this overlay suits only this exact DTB, because it refers to nodes by raw phandles, which change with each kernel");
	if (ends_with_nocase(path, ".dtbo")) {
		add_fixups(&overlay);
		result = tree_flatten(&overlay, size);
	} else {
		out = check_alloc(open_memstream(&result, size));
		print_head(out, plan);
		print_overlay(out, &overlay);
		fclose(out);
	}

	if (tree_failed(t)) {
		free(result);
		return NULL;
	}

	return result;
}

/* Source for the end of the board's .dts. Returns NULL after tree_error(). */
void *plan_render_dtsi(const struct plan *plan, size_t *size)
{
	char *result;
	FILE *out = check_alloc(open_memstream(&result, size));

	cut_one_way_links(plan->d.tree);
	print_head(out, plan);
	print_dtsi(out, plan->d.tree);
	fclose(out);
	if (!tree_failed(plan->d.tree))
		return result;

	free(result);

	return NULL;
}

/* @path is the file that was written. With @with_notes, the notes follow the summary. */
void plan_print(FILE *out, const struct plan *plan, const char *path, bool with_notes)
{
	struct tree *t = plan->d.tree;
	char *text = arena_printf("auo-panel: %s: %s %s",
				  strcmp(path, "-") ? path : "standard output", summary(plan),
				  plan->clock);

	make_printable(text);
	if (strcmp(path, "-") || with_notes)
		print_wrapped(out, text);
	for_each_finding(f, t->ctx)
		if (f->severity == SEVERITY_NOTE && f->check == NO_CHECK)
			fprintf(out, "auo-panel: %s: resolved to %s\n", f->problem, f->node);

	if (with_notes)
		print_notes(out, t, print_wrapped);
}
