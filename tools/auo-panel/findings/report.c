// SPDX-License-Identifier: GPL-2.0-only
/* Adding findings to a context. */

#include "findings/findings.h"

#define FINDING_LIMIT 256

static const char *printable(struct context *ctx, const char *text)
{
	char *copy = arena_printf("%s", text);

	make_printable(copy);

	return copy;
}

static void __printf(3, 0)
add_finding(struct context *ctx, struct finding new, const char *format, va_list args)
{
	struct finding **end = &ctx->findings;
	char problem[768];
	int count = 0;

	if (error_is_set(&ctx->error))
		return;

	vsnprintf(problem, sizeof(problem), format, args);
	new.problem = printable(ctx, problem);
	new.node = printable(ctx, new.node);
	new.fix = printable(ctx, new.fix);

	/* Both links of a dual-link panel lead to the same devices, so drop duplicates. */
	for (; *end; end = &(*end)->next, count++)
		if (!strcmp((*end)->node, new.node) && !strcmp((*end)->problem, new.problem))
			return;

	if (count == FINDING_LIMIT)
		error_set(&ctx->error,
			  "the device tree has too many faults: over the limit of %d findings",
			  FINDING_LIMIT);
	else
		*end = arena_copy(&new, sizeof(new));
}

/* Reports a finding whose subject is not a device tree node. */
void report_about(struct context *ctx, enum severity severity, enum check_id check,
		  const char *subject, const char *fix, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	add_finding(ctx, (struct finding){ NULL, severity, check, subject, .fix = fix }, format,
		    args);
	va_end(args);
}

void report(enum severity severity, enum check_id check, const struct node *node, const char *fix,
	    const char *format, ...)
{
	struct finding new = { NULL, severity, check, node_path(node), .fix = fix };
	va_list args;

	va_start(args, format);
	add_finding(node->tree->ctx, new, format, args);
	va_end(args);
}

size_t count_findings(const struct context *ctx, enum severity severity)
{
	size_t count = 0;

	for_each_finding(f, ctx)
		count += f->severity == severity;

	return count;
}

void check_enabled(const struct node *node, const char *role)
{
	if (node_disabled_by(node))
		report_error(CHECK_DISABLED, node_disabled_by(node), "set status = \"okay\"",
			     "the node is disabled, which disables %s", role);
}
