// SPDX-License-Identifier: GPL-2.0-only
/* Asking about a tree's nodes, and noting what is wrong with them. */

#include <fnmatch.h>
#include <stdarg.h>
#include <stdlib.h>

#include "tree.h"

static const void *property(const struct tree *t, int node, const char *name, int *len)
{
	return node < 0 ? NULL : fdt_getprop(t->fdt, node, name, len);
}

bool node_has(const struct tree *t, int node, const char *name)
{
	return property(t, node, name, NULL);
}

u32 node_cell(const struct tree *t, int node, const char *name, int index, u32 otherwise)
{
	int len;
	const fdt32_t *cells = property(t, node, name, &len);

	return cells && len / 4 > index ? fdt32_ld(cells + index) : otherwise;
}

/* NULL if the property is absent, and empty if it holds no string. */
const char *node_string(const struct tree *t, int node, const char *name)
{
	if (!node_has(t, node, name))
		return NULL;

	return fdt_stringlist_get(t->fdt, node, name, 0, NULL) ?: "";
}

/* Whether any of the node's compatibles matches an extended shell pattern. */
bool node_is(const struct tree *t, int node, const char *pattern)
{
	const char *name;

	for (int i = 0; i < TREE_COUNT_LIMIT && node >= 0; i++) {
		name = fdt_stringlist_get(t->fdt, node, "compatible", i, NULL);
		if (!name)
			break;
		if (strlen(name) < 128 && !fnmatch(pattern, name, FNM_EXTMATCH))
			return true;
	}

	return false;
}

bool node_named(const struct tree *t, int node, const char *name)
{
	const char *full = node < 0 ? NULL : fdt_get_name(t->fdt, node, NULL);

	return full && strcspn(full, "@") == strlen(name) && !strncmp(full, name, strlen(name));
}

int node_follow(const struct tree *t, int node, const char *name)
{
	return fdt_node_offset_by_phandle(t->fdt, node_cell(t, node, name, 0, 0));
}

/* The node itself or the nearest of its ancestors that is disabled. */
int node_disabled(const struct tree *t, int node)
{
	for (; node >= 0; node = fdt_parent_offset(t->fdt, node)) {
		const char *status = node_string(t, node, "status");

		if (status && strcmp(status, "okay") && strcmp(status, "ok"))
			break;
	}

	return node;
}

/* Valid until the next call. */
const char *node_path(const struct tree *t, int node)
{
	static char path[256];

	if (fdt_get_path(t->fdt, node, path, sizeof(path)))
		snprintf(path, sizeof(path), ".../%s", fdt_get_name(t->fdt, node, NULL) ?: "");
	make_printable(path);

	return path;
}

/* Without a @fix, this is a note and no fault. */
void report(struct tree *t, const char *id, int node, const char *fix, const char *format, ...)
{
	struct finding new = { .id = id };
	va_list args;

	va_start(args, format);
	vsnprintf(new.problem, sizeof(new.problem), format, args);
	va_end(args);
	make_printable(new.problem);
	strscpy(new.node, node_path(t, node), sizeof(new.node));
	strscpy(new.fix, fix ?: "", sizeof(new.fix));

	/* Two links lead to the same faults twice. */
	for (size_t i = 0; i < t->num_findings; i++)
		if (!strcmp(t->findings[i].node, new.node) &&
		    !strcmp(t->findings[i].problem, new.problem))
			return;

	t->findings = must(reallocarray(t->findings, t->num_findings + 1, sizeof(new)));
	t->findings[t->num_findings++] = new;
}

void refuse(struct tree *t, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(t->refusal, sizeof(t->refusal), format, args);
	va_end(args);
}

void check_enabled(struct tree *t, int node, const char *role)
{
	int disabled = node_disabled(t, node);

	if (disabled >= 0)
		report(t, "disabled", disabled, "set status = \"okay\"",
		       "it is disabled, and with it %s", role);
}
