// SPDX-License-Identifier: GPL-2.0-only
/* Finding a tree's panels, and putting each through every check. */

#include "check/check.h"

/* The node's model, if any of its compatibles is meant as one. *@exact says if it is one. */
static const struct of_device_id *model_of(const struct node *node, const char **spelt, bool *exact)
{
	const struct of_device_id *meant = NULL, *match;
	const char *name;
	char revision;

	for (int i = 0; i < TREE_COUNT_LIMIT && (name = node_string_at(node, "compatible", i));
	     i++) {
		if (strcasestr(name, "backlight") || strlen(name) > 64)
			continue;

		match = find_model(name, &revision);
		if (!match)
			continue;

		*spelt = name;
		*exact = !strcmp(name, match->compatible);
		meant = match;
		if (*exact)
			break;
	}

	return meant;
}

/* A foreign panel has limits that only overlay knows, so its node is not judged here. */
void check_display(struct display *d, bool foreign)
{
	bool timed = foreign || check_timing(d);

	d->mapping = node_string(d->panel, "data-mapping") ?: "jeida-18";
	d->chain_len = 0;
	if (!foreign)
		check_panel_node(d);

	if (check_links(d))
		check_chain(d);
	check_suppliers(d);

	if (d->host && timed && d->chain_len)
		check_clock(d);
	if (d->host && d->chain_len && (!foreign || node_is(d->panel, AUO_LVDS_GENERIC)))
		check_sequence(d);
}

/* A board may keep disabled nodes for panels that are not fitted. */
static int find_panels(struct tree *t, struct node **panels)
{
	int count = 0, enabled = 0;
	const char *spelt;
	bool exact;

	for_each_node(node, t->root) {
		if (!model_of(node, &spelt, &exact) && !node_is(node, AUO_LVDS_GENERIC))
			continue;
		if (count == TREE_COUNT_LIMIT)
			return refuse(t, "over the limit of %d panels", TREE_COUNT_LIMIT);
		panels[count++] = node;
	}

	for (int i = 0; i < count; i++)
		if (node_enabled(panels[i]))
			panels[enabled++] = panels[i];

	return enabled ?: count;
}

#define WRITE_AGAIN "write it again for this kernel's tree, or let \"auo-panel install\" do that"

/* An overlay that names nodes by number applies to any tree, whatever has those numbers there. */
static void check_numbers(struct tree *t)
{
	struct node *record = node_child(t->root, NUMBERS_NODE);
	const char *path;

	for (int i = 0; i < TREE_LIST_LIMIT && (path = node_string_at(record, "paths", i)); i++) {
		struct node *now = tree_by_phandle(t, node_cell(record, "numbers", i, 0));

		if (!now || strcmp(node_path(now), path)) {
			report_error("stale", t->root, WRITE_AGAIN,
				     "the overlay is stale: it was written for another build of this tree, and where it means %.200s it now points at %s",
				     path, now ? node_path(now) : "nothing");
			return;
		}
	}
}

/* The overlays of earlier releases keep no record, so only the damage shows. */
static void suspect_numbers(struct tree *t, struct node *panel)
{
	for (const struct finding *f = t->findings; f; f = f->next) {
		if (f->severity == SEVERITY_ERROR && matches(f->id, "provider|endpoint") &&
		    node_named(panel, "panel-auo")) {
			report_error("stale", t->root, WRITE_AGAIN,
				     "the overlay is probably stale: it names nodes by number, and a new kernel renumbers them");
			return;
		}
	}
}

int check_tree(struct tree *t, struct display *displays)
{
	struct node *panels[TREE_COUNT_LIMIT], *other = host_without_drm(t);
	int count = find_panels(t, panels);

	check_numbers(t);
	if (other)
		report_error("kernel", other, host_of(other)->needs.instead,
			     "this tree is for %s, which never uses a DRM panel",
			     host_of(other)->name);
	if (!count)
		report_error("no-panel", t->root,
			     "see that the overlay was applied; \"auo-panel overlay\" writes one",
			     "no node is compatible with a supported panel");

	for (int i = 0; i < count && !t->refusal[0]; i++) {
		struct model *model = tree_alloc(t, sizeof(*model));
		const char *spelt = "";
		bool exact = false;
		const struct of_device_id *match = model_of(panels[i], &spelt, &exact);

		if (match && !exact)
			report_error("compatible", panels[i],
				     tree_printf(t, "write it as \"%s\"", match->compatible),
				     "its compatible \"%s\" %s", spelt,
				     strcasecmp(spelt, match->compatible) ? "matches no driver" :
				     "has upper-case letters, so the module is never loaded for it");

		if (match)
			model_from_table(model, match);
		displays[i] = (struct display){
			t, match ? &model->desc : generic_desc(panels[i]), panels[i],
		};
		check_display(&displays[i], false);
		if (!match)
			report_unchecked("limits", panels[i],
					 "the panel's own limits, for want of its datasheet");
	}

	if (count && !node_child(t->root, NUMBERS_NODE) && !node_child(t->root, "__symbols__"))
		suspect_numbers(t, panels[0]);

	return count;
}
