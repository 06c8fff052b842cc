// SPDX-License-Identifier: GPL-2.0-only
/* Printing an overlay as source that dtc compiles without the C preprocessor. */

#include "overlay/overlay.h"

#define COMMENT_WIDTH	76
#define TABS		"\t\t\t\t\t\t\t\t"

/* A DTB may contain names that device tree source cannot express. */
bool is_plain_name(const char *name)
{
	while (isalnum((u8)*name) || (*name && strchr(",._+@/-", *name)))
		name++;

	return !*name;
}

/* Prints one paragraph of a block comment. @text may come from the DTB, so it is sanitised. */
void print_comment(FILE *out, const char *text)
{
	size_t column = fprintf(out, " *");

	for (size_t len; *text; text += len + !!text[len]) {
		len = strcspn(text, " ");
		if (column + len >= COMMENT_WIDTH && column > strlen(" *  "))
			column = fprintf(out, "\n *  ") - 1;

		fputc(' ', out);
		for (size_t i = 0; i < len; i++)
			fputc(isprint((u8)text[i]) && text[i] != '*' ? text[i] : '?', out);
		column += 1 + len;
	}
	fputc('\n', out);
}

void print_strings(FILE *out, const struct property *p)
{
	const char *text = p->data;

	for (int at = 0; at < p->len; at += strlen(text + at) + 1)
		fprintf(out, "%s\"%s\"", at ? ", " : "", text + at);
	fputc(';', out);
}

static void print_cells(FILE *out, const struct property *p, int depth)
{
	const struct node *numbered = NULL;

	fputc('<', out);
	for (int i = 0; i < p->len / 4; i++) {
		const struct node *target = p->targets ? p->targets[i] : NULL;
		const char *label = target ? target->label ?: node_symbol(target) : NULL;
		u32 value = fdt32_ld((const fdt32_t *)p->data + i);

		if (i && target)
			fprintf(out, ">,\n%.*s<", depth + 1, TABS);
		else if (i)
			fputc(' ', out);

		if (label)
			fprintf(out, "&%s", label);
		else
			fprintf(out,
				target || (value > 9 && !strcmp(p->name, "reg")) ? "%#x" : "%u",
				value);
		if (target && !label && is_plain_name(node_path(target)))
			numbered = numbered ?: target;
	}

	fputs(">;", out);
	if (numbered)
		fprintf(out, " /* %s */", node_path(numbered));
}

static void print_body(FILE *out, const struct node *node, int depth)
{
	bool empty = true;

	for_each_property(p, node) {
		if (!strcmp(p->name, "phandle"))
			continue;

		fprintf(out, "%.*s%s%s", depth, TABS, p->name, p->len ? " = " : "");
		if (!p->len)
			fputc(';', out);
		else if (p->is_text)
			print_strings(out, p);
		else
			print_cells(out, p, depth);
		fputc('\n', out);
		empty = false;
	}

	for_each_child(child, node) {
		fprintf(out, "%s%.*s%s%s%s {\n", empty ? "" : "\n", depth, TABS, child->label ?: "",
			child->label ? ": " : "", child->name);
		print_body(out, child, depth + 1);
		fprintf(out, "%.*s};\n", depth, TABS);
		empty = false;
	}
}

static bool can_be_written(struct tree *overlay)
{
	for_each_node(node, overlay->root)
		if (!is_plain_name(node->name) ||
		    !is_plain_name(node_string(node, "target-path") ?: ""))
			return tree_error(overlay, NOT_PLAIN_ERROR);

	return true;
}

bool print_overlay(FILE *out, struct tree *overlay)
{
	if (!can_be_written(overlay))
		return false;

	fputs("\n/dts-v1/;\n/plugin/;\n", out);
	for_each_child(fragment, overlay->root) {
		fprintf(out, "\n&{%s} {\n", node_string(fragment, "target-path"));
		print_body(out, fragment->child, 1);
		fputs("};\n", out);
	}

	return true;
}
