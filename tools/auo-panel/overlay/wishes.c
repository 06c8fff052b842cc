// SPDX-License-Identifier: GPL-2.0-only
/* The nodes that the user's options name. */

#include "overlay/overlay.h"

/* The i.MX's labels count from 1, and its aliases of the same names from 0. */
static void warn_of_twin(struct node *node, const char *option, const char *name)
{
	struct tree *t = node->tree;
	const char *label = node_string(node_child(t->root, "__symbols__"), name);
	const char *alias = node_string(node_child(t->root, "aliases"), name);
	const char *sure = tree_lookup(t, node->name) == node ? node->name : node_path(node);

	if (label && alias && strcmp(label, alias))
		report_danger(node,
			      "that --%s means this node, which has the label %s. The alias %s is %s. Write %s to mean only this one",
			      option, name, name, alias, sure);
	else if (alias && !label && node_is(t->root, "fsl,*") && matches(name, "*[0-9]"))
		report_danger(node,
			      "that --%s means this node, which has the alias %s. The label %s of the source and the schematics is usually the one before it. Write %s to mean only this one",
			      option, name, name, sure);
}

struct node *wished_node(struct tree *t, const char *option, const char *name)
{
	struct node *node = tree_lookup(t, name);

	if (!node) {
		refuse(t,
		       "--%s %s: no such node. Give its path, its name with the address, an alias, or its label if the tree has symbols",
		       option, name);
		return NULL;
	}

	report(SEVERITY_NAME, "name", node, "", "--%s %s", option, name);
	warn_of_twin(node, option, name + (*name == '&'));

	return node;
}
