// SPDX-License-Identifier: GPL-2.0-only
/* What overlay and install tell the user: a summary, the hazards, and then the routine checks. */

#include <sys/ioctl.h>
#include <unistd.h>

#include "overlay/steps.h"

#define DEFAULT_COLUMNS	80
#define INDENT		2
#define COMMENT_WIDTH	76

enum group { HAZARDS, ROUTINE, UNCHECKED, NUM_GROUPS };

static enum group group_of(const struct finding *f)
{
	switch (f->severity) {
	case SEVERITY_HAZARD:
		return HAZARDS;
	case SEVERITY_WARNING:
		return checks[f->check].is_hazard ? HAZARDS : ROUTINE;
	case SEVERITY_MANUAL_CHECK:
		return ROUTINE;
	case SEVERITY_UNCHECKED:
		/* An unknown pixel clock already has a manual check. */
		return f->check == CHECK_CLOCK ? NUM_GROUPS : UNCHECKED;
	default:
		return NUM_GROUPS;
	}
}

static const char *note_text(const struct finding *f)
{
	const char *fix = f->fix;

	if (f->severity == SEVERITY_UNCHECKED)
		return arena_printf("Not checked: %s", f->problem);
	if (f->severity == SEVERITY_WARNING && checks[f->check].options)
		fix = checks[f->check].options;

	return arena_printf("CHECK: %s%s%s.%s%s%s", f->node[1] ? f->node : "",
			    f->node[1] ? ": " : "", f->problem, *fix ? " To fix it, " : "", fix,
			    *fix ? "." : "");
}

/* Passes each line to @print. An empty line comes before each group. */
static void print_notes(FILE *out, struct tree *t, void (*print)(FILE *out, const char *text))
{
	static const char * const headings[NUM_GROUPS] = {
		"HAZARDS, which can damage the hardware:", "Routine checks:",
	};

	for (enum group group = 0; group < NUM_GROUPS; group++) {
		int count = 0;

		for_each_finding(f, t) {
			if (group_of(f) != group)
				continue;

			if (!count)
				print(out, "");
			if (!count++ && headings[group])
				print(out, headings[group]);
			print(out, note_text(f));
		}
	}
}

/* @out is for standard error. If that is not a terminal, the text stays on one line. */
static void print_wrapped(FILE *out, const char *text)
{
	struct winsize size = { };
	bool wraps = isatty(STDERR_FILENO);
	size_t column = 0, len;

	ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
	for (; *text; text += len + strspn(text + len, " ")) {
		len = strcspn(text, " ");
		if (wraps && column &&
		    column + 1 + len >= (size_t)(size.ws_col ? size.ws_col : DEFAULT_COLUMNS))
			column = fprintf(out, "\n%*s", INDENT, "") - 1;
		else if (column)
			column += fprintf(out, " ");
		column += fprintf(out, "%.*s", (int)len, text);
	}
	fputc('\n', out);
}

/* Prints one paragraph of a block comment. @text may come from the DTB, so it is sanitised. */
static void print_comment(FILE *out, const char *text)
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

static const char *summary(const struct plan *plan)
{
	const struct display *d = &plan->d;

	return arena_printf("%s on the %s at %s.", d->desc->name, d->host->name,
			    node_path(d->output));
}

/* The block comment with which a source file starts */
void print_plan_comment(FILE *out, const struct plan *plan)
{
	fputs("/*\n", out);
	print_comment(out, summary(plan));
	print_comment(out, "");
	print_comment(out, plan->clock);
	print_notes(out, plan->d.tree, print_comment);
	fputs(" */\n", out);
}

/* @path is the file that was written. With @with_notes, the notes follow the summary. */
void plan_print(FILE *out, const struct plan *plan, const char *path, bool with_notes)
{
	struct tree *t = plan->d.tree;
	char *text = arena_printf("auo-panel: %s: %s %s",
				  strcmp(path, "-") ? path : "standard output", summary(plan),
				  plan->clock);

	make_printable(text);
	if (strcmp(path, "-") || with_notes)
		print_wrapped(out, text);
	for_each_finding(f, t)
		if (f->severity == SEVERITY_NOTE && f->check == NO_CHECK)
			fprintf(out, "auo-panel: %s: resolved to %s\n", f->problem, f->node);

	if (with_notes)
		print_notes(out, t, print_wrapped);
}

void config_txt_print_notes(FILE *out, struct tree *t)
{
	for_each_finding(f, t)
		if (f->severity == SEVERITY_NOTE && f->check == CHECK_CLOCK)
			print_wrapped(out, arena_printf("auo-panel: config.txt: %s", f->problem));
	print_notes(out, t, print_wrapped);
}
