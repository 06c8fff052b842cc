// SPDX-License-Identifier: GPL-2.0-only
/* Noting what is wrong with a tree. */

#include "tree/tree.h"

#define FINDING_LIMIT 256

static const char *printable(struct tree *t, const char *text)
{
	char *copy = tree_printf(t, "%s", text);

	make_printable(copy);

	return copy;
}

void report(enum severity severity, const char *id, const struct node *node, const char *fix,
	    const char *format, ...)
{
	struct tree *t = node->tree;
	struct finding **end = &t->findings, new = { .severity = severity, .id = id };
	char problem[512];
	va_list args;
	int count = 0;

	if (t->refusal[0])
		return;

	va_start(args, format);
	vsnprintf(problem, sizeof(problem), format, args);
	va_end(args);
	new.problem = printable(t, problem);
	new.node = printable(t, node_path(node));
	new.fix = printable(t, fix);

	/* Two links lead to the same faults twice. */
	for (; *end; end = &(*end)->next, count++)
		if (!strcmp((*end)->node, new.node) && !strcmp((*end)->problem, new.problem))
			return;

	if (count == FINDING_LIMIT)
		refuse(t, "over the limit of %d findings", FINDING_LIMIT);
	else
		*end = memcpy(tree_alloc(t, sizeof(new)), &new, sizeof(new));
}

size_t count_findings(const struct tree *t, enum severity severity)
{
	size_t count = 0;

	for (const struct finding *f = t->findings; f; f = f->next)
		count += f->severity == severity;

	return count;
}

/* The first reason stands. Returns false, for the caller to pass on. */
bool refuse(struct tree *t, const char *format, ...)
{
	va_list args;

	if (t->refusal[0])
		return false;

	va_start(args, format);
	vsnprintf(t->refusal, sizeof(t->refusal), format, args);
	va_end(args);

	return false;
}

void check_enabled(const struct node *node, const char *role)
{
	if (node_disabled(node))
		report_error("disabled", node_disabled(node), "set status = \"okay\"",
			     "it is disabled, and with it %s", role);
}
