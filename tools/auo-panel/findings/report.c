// SPDX-License-Identifier: GPL-2.0-only
/* The table of checks, and adding findings to a tree. */

#include "findings/findings.h"

#define FINDING_LIMIT 256

const struct check checks[NUM_CHECKS] = {
#define CHECK(constant, ...) \
	[constant] = { __VA_ARGS__ },
#include "findings/checks.h"
#undef CHECK
};

/* @subject is the path of a node, or the name of anything else that the finding is about. */
void report_about(struct tree *t, enum severity level, enum check_id check, const char *subject,
		  const char *fix, const char *format, ...)
{
	struct finding new = { .severity = level, .check = check };
	struct finding **end = &t->findings;
	char problem[768];
	int count = 0;
	va_list args;

	if (error_is_set(&t->error))
		return;

	va_start(args, format);
	vsnprintf(problem, sizeof(problem), format, args);
	va_end(args);
	new.problem = printable_copy(problem);
	new.node = printable_copy(subject);
	new.fix = printable_copy(fix);

	/* Both links of a dual-link panel lead to the same devices, so drop duplicates. */
	for (; *end; end = &(*end)->next, count++)
		if (!strcmp((*end)->node, new.node) && !strcmp((*end)->problem, new.problem))
			return;

	if (count == FINDING_LIMIT)
		error_set(&t->error,
			  "the device tree has too many faults: over the limit of %d findings",
			  FINDING_LIMIT);
	else
		*end = arena_copy(&new, sizeof(new));
}

size_t count_findings(const struct tree *t, enum severity severity)
{
	size_t count = 0;

	for_each_finding(f, t)
		count += f->severity == severity;

	return count;
}

void check_enabled(const struct node *node, const char *role)
{
	if (node_disabled_by(node))
		report_error(CHECK_DISABLED, node_disabled_by(node), "set status = \"okay\"",
			     "the node is disabled, which disables %s", role);
}
