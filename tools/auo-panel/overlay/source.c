// SPDX-License-Identifier: GPL-2.0-only
/*
 * Printing the edits of a device tree as source, in one of two forms. An overlay compiles without
 * the C preprocessor. A .dtsi is for the end of the board's .dts. It names nodes by label or by
 * path, so it stays right when the board gains nodes.
 */

#include "overlay/steps.h"

#define TABS		"\t\t\t\t\t\t\t\t"
#define CLOCK_RATES	"*clock-frequency|assigned-clock-rates"
#define NOT_PLAIN_ERROR	"a node's name cannot be written as source; use overlay --output FILE.dtb"

/* A DTB may contain names that device tree source cannot express. */
static bool is_plain_name(const char *name)
{
	return !glob_match(name, "*[!a-zA-Z0-9,._+@/-]*");
}

/* A phandle's number is dtc's to choose. */
static bool is_edited(const struct node *node, const struct property *p)
{
	if (p->change == REMOVED)
		return !node->is_new && !node_has(node, p->name);

	return p->change == WRITTEN && strcmp(p->name, "phandle");
}

static bool has_edits(const struct node *node)
{
	for_each_property(p, node)
		if (is_edited(node, p))
			return true;

	for_each_child(child, node)
		if (child->is_new)
			return true;

	return false;
}

static const char *dtsi_reference(const struct node *node)
{
	const char *label = node->is_new ? node->label : node_symbol(node);

	if (label)
		return arena_printf("&%s", label);
	if (!is_plain_name(node_path(node)))
		tree_error(node->tree, NOT_PLAIN_ERROR);

	return arena_printf("&{%s}", node_path(node));
}

/* Without a label, the reference is a raw phandle. The path of the first one becomes @comment. */
static const char *overlay_reference(const struct node *node, const char **comment)
{
	const char *label = node->label ? node->label : node_symbol(node);

	if (label)
		return arena_printf("&%s", label);
	if (!*comment && is_plain_name(node_path(node)))
		*comment = node_path(node);

	return arena_printf("%#x", node->phandle);
}

static void print_gpio_flags(FILE *out, u32 flags)
{
	static const struct { u32 bits; const char *name; } others[] = {
		{ 6, "OPEN_DRAIN" }, { 2, "OPEN_SOURCE" }, { 8, "TRANSITORY" }, { 16, "PULL_UP" },
		{ 32, "PULL_DOWN" },
	};
	const char *text = flags & 1 ? "GPIO_ACTIVE_LOW" : "GPIO_ACTIVE_HIGH";
	u32 rest = flags & ~1;

	for (size_t i = 0; i < ARRAY_SIZE(others); i++) {
		if ((rest & others[i].bits) == others[i].bits) {
			text = arena_printf("%s | GPIO_%s", text, others[i].name);
			rest &= ~others[i].bits;
		}
	}
	if (rest)
		text = arena_printf("%s | %#x", text, rest);
	fprintf(out, flags > 1 ? "(%s)" : "%s", text);
}

static const char *rate_text(u32 hz)
{
	if (hz >= 1000000)
		return arena_printf("%.9g MHz", hz / 1e6);

	return hz ? arena_printf("%.9g kHz", hz / 1e3) : "unchanged";
}

static void print_cells(FILE *out, const struct property *p, int depth, bool is_dtsi)
{
	int count = p->len / 4, argument = 0;
	const char *comment = NULL;
	char rates[256] = "";

	fputs(" = <", out);
	for (int i = 0; i < count; i++) {
		const struct node *target = p->targets ? p->targets[i] : NULL;
		bool is_last = p->targets && (i + 1 == count || p->targets[i + 1]);
		u32 value = fdt32_ld((const fdt32_t *)p->data + i);

		argument = target ? 0 : argument + 1;
		if (i && target)
			fprintf(out, ">,\n%.*s<", depth + 1, TABS);
		else if (i)
			fputc(' ', out);

		if (target && is_dtsi)
			fputs(dtsi_reference(target), out);
		else if (target)
			fputs(overlay_reference(target, &comment), out);
		else if (is_dtsi && is_last && argument > 1 && is_gpio_property(p->name))
			print_gpio_flags(out, value);
		else if (is_dtsi && argument == 3 && value == 1 && !strcmp(p->name, "pwms"))
			fputs("PWM_POLARITY_INVERTED", out);
		else
			fprintf(out, value > 9 && !strcmp(p->name, "reg") ? "%#x" : "%u", value);

		if (is_dtsi && glob_match(p->name, CLOCK_RATES)) {
			append(rates, sizeof(rates), "%s%s", i ? ", " : "", rate_text(value));
			comment = rates;
		}
	}

	fprintf(out, comment ? ">; /* %s */\n" : ">;\n", comment);
}

static void print_property(FILE *out, const struct property *p, int depth, bool is_dtsi)
{
	const char *text = p->data;

	fprintf(out, "%.*s%s%s", depth, TABS, p->change == REMOVED ? "/delete-property/ " : "",
		p->name);
	if (p->change == WRITTEN && p->len && !p->is_text) {
		print_cells(out, p, depth, is_dtsi);
		return;
	}

	for (int at = 0; p->change == WRITTEN && at < p->len; at += strlen(text + at) + 1)
		fprintf(out, "%s\"%s\"", at ? ", " : " = ", text + at);
	fputs(";\n", out);
}

/* Prints @name, and in braces the edited properties and the new children of @node. */
void print_edits(FILE *out, const char *name, const struct node *node, int depth, bool is_dtsi)
{
	bool is_empty = true;

	fprintf(out, "%.*s%s {\n", depth, TABS, name);
	for_each_property(p, node) {
		if (is_edited(node, p)) {
			print_property(out, p, depth + 1, is_dtsi);
			is_empty = false;
		}
	}

	for_each_child(child, node) {
		if (!child->is_new)
			continue;

		if (!is_empty)
			fputc('\n', out);
		name = arena_printf("%s%s%s", text_or(child->label, ""), child->label ? ": " : "",
				    child->name);
		print_edits(out, name, child, depth + 1, is_dtsi);
		is_empty = false;
	}
	fprintf(out, "%.*s};\n", depth, TABS);
}

void print_overlay(FILE *out, struct tree *overlay)
{
	for_each_node(node, overlay->root)
		if (!is_plain_name(node->name) ||
		    !is_plain_name(text_or(node_string(node, "target-path"), "")))
			tree_error(overlay, NOT_PLAIN_ERROR);

	fputs("\n/dts-v1/;\n/plugin/;\n", out);
	for_each_child(fragment, overlay->root)
		print_edits(out, arena_printf("\n&{%s}", node_string(fragment, "target-path")),
			    fragment->child, 0, false);
}

/* The edits are printed first, because they decide which headers to include. */
void print_dtsi(FILE *out, struct tree *t)
{
	struct bytes printed;
	FILE *edits = bytes_open(&printed);
	const char *text;

	for (const struct node *node = t->dropped_nodes; node; node = node->sibling)
		if (!node->is_new)
			fprintf(edits, "\n/delete-node/ &{%s};\n", node_path(node));

	for_each_node(node, t->root) {
		if (node->is_new || node_name_eq(node, "__symbols__") || !has_edits(node))
			continue;

		fputc('\n', edits);
		print_edits(edits, node->parent ? dtsi_reference(node) : "/", node, 0, true);
	}
	text = bytes_close(edits, &printed).data;

	fprintf(out, "%s%s%s%s", strstr(text, "GPIO_") || strstr(text, "PWM_") ? "\n" : "",
		strstr(text, "GPIO_") ? "#include <dt-bindings/gpio/gpio.h>\n" : "",
		strstr(text, "PWM_") ? "#include <dt-bindings/pwm/pwm.h>\n" : "", text);
}
