// SPDX-License-Identifier: GPL-2.0-only
/*
 * Printing the edits of a device tree as source to include at the end of the board's .dts. Nodes
 * are named by label or by path, so the source stays right when the board gains nodes.
 */

#include "overlay/overlay.h"

#define TABS		"\t\t\t\t\t\t\t\t"
#define CLOCK_RATES	"*clock-frequency|assigned-clock-rates"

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

static const char *reference(const struct node *node)
{
	const char *label = node->is_new ? node->label : node_symbol(node);

	if (label && is_plain_name(label))
		return arena_printf("&%s", label);
	if (!is_plain_name(node_path(node)))
		tree_error(node->tree, NOT_PLAIN_ERROR);

	return arena_printf("&{%s}", node_path(node));
}

static void print_gpio_flags(FILE *out, u32 flags)
{
	static const struct { u32 bits; const char *name; } others[] = {
		{ 6, "OPEN_DRAIN" }, { 2, "OPEN_SOURCE" }, { 8, "TRANSITORY" }, { 16, "PULL_UP" },
		{ 32, "PULL_DOWN" },
	};
	char text[128];
	u32 rest = flags & ~1;

	snprintf(text, sizeof(text), "GPIO_ACTIVE_%s", flags & 1 ? "LOW" : "HIGH");
	for (size_t i = 0; i < ARRAY_SIZE(others); i++) {
		if ((rest & others[i].bits) == others[i].bits) {
			append(text, sizeof(text), " | GPIO_%s", others[i].name);
			rest &= ~others[i].bits;
		}
	}
	if (rest)
		append(text, sizeof(text), " | %#x", rest);
	fprintf(out, flags > 1 ? "(%s)" : "%s", text);
}

static void print_cells(FILE *out, const struct property *p, int depth)
{
	bool are_rates = glob_match(p->name, CLOCK_RATES);
	int count = p->len / 4, argument = 0;
	char rates[256] = "";

	fputc('<', out);
	for (int i = 0; i < count; i++) {
		const struct node *target = p->targets ? p->targets[i] : NULL;
		bool is_last = p->targets && (i + 1 == count || p->targets[i + 1]);
		u32 value = fdt32_ld((const fdt32_t *)p->data + i);

		argument = target ? 0 : argument + 1;
		if (i && target)
			fprintf(out, ">,\n%.*s<", depth + 1, TABS);
		else if (i)
			fputc(' ', out);

		if (target)
			fputs(reference(target), out);
		else if (is_last && argument > 1 && is_gpio_property(p->name))
			print_gpio_flags(out, value);
		else if (argument == 3 && value == 1 && !strcmp(p->name, "pwms"))
			fputs("PWM_POLARITY_INVERTED", out);
		else
			fprintf(out, value > 9 && !strcmp(p->name, "reg") ? "%#x" : "%u", value);

		if (are_rates)
			append(rates, sizeof(rates), value >= 1000000 ? "%s%.9g MHz" :
			       value ? "%s%.9g kHz" : "%sunchanged", i ? ", " : "",
			       value / (value >= 1000000 ? 1e6 : 1e3));
	}

	fprintf(out, are_rates ? ">; /* %s */" : ">;", rates);
}

static void print_body(FILE *out, const struct node *node, int depth)
{
	bool is_empty = true;

	for_each_property(p, node) {
		if (!is_edited(node, p))
			continue;

		fprintf(out, "%.*s%s%s%s", depth, TABS,
			p->change == REMOVED ? "/delete-property/ " : "", p->name,
			p->change == REMOVED || !p->len ? ";" : " = ");
		if (p->change == WRITTEN && p->len && p->is_text)
			print_strings(out, p);
		else if (p->change == WRITTEN && p->len)
			print_cells(out, p, depth);
		fputc('\n', out);
		is_empty = false;
	}

	for_each_child(child, node) {
		if (!child->is_new)
			continue;

		fprintf(out, "%s%.*s%s%s%s {\n", is_empty ? "" : "\n", depth, TABS,
			child->label ?: "", child->label ? ": " : "", child->name);
		print_body(out, child, depth + 1);
		fprintf(out, "%.*s};\n", depth, TABS);
		is_empty = false;
	}
}

static void print_edits(FILE *out, struct tree *t)
{
	for (const struct node *node = t->dropped_nodes; node; node = node->sibling)
		if (!node->is_new)
			fprintf(out, "\n/delete-node/ &{%s};\n", node_path(node));

	for_each_node(node, t->root) {
		if (node->is_new || node_name_eq(node, "__symbols__") || !has_edits(node))
			continue;

		fprintf(out, "\n%s {\n", node->parent ? reference(node) : "/");
		print_body(out, node, 1);
		fputs("};\n", out);
	}
}

void print_dtsi(FILE *out, struct tree *t)
{
	size_t size;
	char *text;
	FILE *edits = check_alloc(open_memstream(&text, &size));

	print_edits(edits, t);
	fclose(edits);
	fprintf(out, "%s%s%s%s", strstr(text, "GPIO_") || strstr(text, "PWM_") ? "\n" : "",
		strstr(text, "GPIO_") ? "#include <dt-bindings/gpio/gpio.h>\n" : "",
		strstr(text, "PWM_") ? "#include <dt-bindings/pwm/pwm.h>\n" : "", text);
	free(text);
}
