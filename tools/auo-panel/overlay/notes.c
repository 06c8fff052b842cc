// SPDX-License-Identifier: GPL-2.0-only
/* What overlay and install tell the user: first the hazards, and then the routine checks. */

#include <sys/ioctl.h>
#include <unistd.h>

#include "overlay/overlay.h"

#define DEFAULT_COLUMNS	80
#define INDENT		2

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

static const char *note_text(struct tree *t, const struct finding *f)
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
void print_notes(FILE *out, struct tree *t, void (*print)(FILE *out, const char *text))
{
	static const char * const headings[NUM_GROUPS] = {
		"HAZARDS, which can damage the hardware:", "Routine checks:",
	};

	for (enum group group = 0; group < NUM_GROUPS; group++) {
		int count = 0;

		for_each_finding(f, t->ctx) {
			if (group_of(f) != group)
				continue;

			if (!count)
				print(out, "");
			if (!count++ && headings[group])
				print(out, headings[group]);
			print(out, note_text(t, f));
		}
	}
}

/* @out is for standard error. If that is not a terminal, the text stays on one line. */
void print_wrapped(FILE *out, const char *text)
{
	struct winsize size = { };
	bool wraps = isatty(STDERR_FILENO);
	size_t column = 0, len;

	ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
	for (; *text; text += len + strspn(text + len, " ")) {
		len = strcspn(text, " ");
		if (wraps && column &&
		    column + 1 + len >= (size_t)(size.ws_col ?: DEFAULT_COLUMNS))
			column = fprintf(out, "\n%*s", INDENT, "") - 1;
		else if (column)
			column += fprintf(out, " ");
		column += fprintf(out, "%.*s", (int)len, text);
	}
	fputc('\n', out);
}
