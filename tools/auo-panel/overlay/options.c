// SPDX-License-Identifier: GPL-2.0-only
/* Finding the nodes that the options name, and rejecting options for another kind of board. */

#include "overlay/overlay.h"

bool options_suit_target(struct tree *t, const struct options *opts, enum option_target target)
{
	for_each_option(option)
		if (*option_value(opts, option) && option->targets && !(option->targets & target))
			return tree_error(t, "--%s is %s for a Raspberry Pi's config.txt",
					  option->name, target == TARGET_PI ? "not" : "only");

	return true;
}

/* On an i.MX, labels count from 1, and aliases with the same names count from 0. */
static void warn_if_ambiguous(struct node *node, const char *option, const char *name)
{
	struct tree *t = node->tree;
	const char *label = node_string(node_child(t->root, "__symbols__"), name);
	const char *alias = node_string(node_child(t->root, "aliases"), name);
	bool is_unique = tree_lookup(t, node->name) == node;
	const char *fix = arena_printf("write --%s %s, which is unambiguous", option,
				       is_unique ? node->name : node_path(node));

	if (label && alias && strcmp(label, alias))
		report_hazard(node, fix,
			      "make sure that --%s means this node, which has the label %s. The alias %s is %s",
			      option, name, name, alias);
	else if (alias && !label && node_is_compatible(t->root, "fsl,*") &&
		 glob_match(name, "*[0-9]"))
		report_hazard(node, fix,
			      "make sure that --%s means this node, which has the alias %s. In the source and the schematics, %s is usually the previous controller",
			      option, name, name);
}

struct node *option_node(struct tree *t, const char *option, const char *name)
{
	struct node *node = tree_lookup(t, name);

	if (!node) {
		tree_error(t,
			   "--%s %s: no such node. Use the node's path, its name with the unit address, an alias, or a label if the DTB has symbols",
			   option, name);
		return NULL;
	}

	if (!ends_with_nocase(name, node_path(node)))
		report_note(NO_CHECK, node, "--%s %s", option, name);
	warn_if_ambiguous(node, option, name + (*name == '&'));

	return node;
}
