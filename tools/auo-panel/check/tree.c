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
		if (!strcasestr(name, "b15") || strcasestr(name, "backlight") || strlen(name) > 64)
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

/* A foreign panel is panel-lvds's, and its node is not ours to judge. */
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
	if (d->host && !foreign)
		check_sequence(d);
}

/* A board may keep disabled nodes for panels that are not fitted. */
static int find_panels(struct tree *t, struct node **panels)
{
	int count = 0, enabled = 0;
	const char *spelt;
	bool exact;

	for_each_node(node, t->root) {
		if (!model_of(node, &spelt, &exact))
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

int check_tree(struct tree *t, struct display *displays)
{
	struct node *panels[TREE_COUNT_LIMIT];
	int count = find_panels(t, panels);

	if (!count)
		report_error("no-panel", t->root,
			     "see that the overlay was applied; \"auo-panel overlay\" writes one",
			     "no node is compatible with a supported panel");

	for (int i = 0; i < count && !t->refusal[0]; i++) {
		const char *spelt = "";
		bool exact = false;
		const struct of_device_id *match = model_of(panels[i], &spelt, &exact);

		if (!exact)
			report_error("compatible", panels[i],
				     tree_printf(t, "write it as \"%s\"", match->compatible),
				     "its compatible \"%s\" %s", spelt,
				     strcasecmp(spelt, match->compatible) ? "matches no driver" :
				     "has upper-case letters, so the module is never loaded for it");

		displays[i] = (struct display){ t, match->data, panels[i] };
		check_display(&displays[i], false);
	}

	return count;
}
