// SPDX-License-Identifier: GPL-2.0-only
/* Reading what the user names, and saying what is wrong with it. */

#include <err.h>
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>

#include "auo-panel.h"

void *must(void *allocation)
{
	if (!allocation)
		errx(STATUS_FINDING, "out of memory");

	return allocation;
}

/* Text from a file must not reach the terminal as a control sequence. */
void make_printable(char *text)
{
	for (; *text; text++)
		if (!isprint((u8)*text))
			*text = '?';
}

enum status complain(const char *subject, const char *format, ...)
{
	char text[512];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	make_printable(text);
	fprintf(stderr, "auo-panel: %s: %s\n", subject, text);

	return STATUS_FINDING;
}

const char *input_name(const char *path)
{
	return strcmp(path, "-") ? path : "standard input";
}

/* Reads no more than it takes to see that @limit is passed. Complains on failure. */
u8 *read_input(const char *path, size_t limit, size_t *size)
{
	FILE *file = strcmp(path, "-") ? fopen(path, "rb") : stdin;
	bool ok = false;
	u8 *data;

	if (!file) {
		complain(path, "%s", strerror(errno));
		return NULL;
	}

	data = must(malloc(limit + 1));
	*size = fread(data, 1, limit + 1, file);
	if (ferror(file))
		complain(input_name(path), "%s", strerror(errno));
	else if (*size > limit)
		complain(input_name(path), "too large: over the limit of %zu bytes", limit);
	else
		ok = true;
	fclose(file);

	if (ok)
		return data;

	free(data);

	return NULL;
}
