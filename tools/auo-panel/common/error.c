// SPDX-License-Identifier: GPL-2.0-only
/* Keeping an error until a command prints it, and printing messages on standard error. */

#include <errno.h>

#include "common/common.h"

static FILE *messages;

/* Only the first error is kept. Always returns false, so that the caller can return the result. */
bool error_set(struct error *error, const char *format, ...)
{
	va_list args;

	if (error_is_set(error))
		return false;

	va_start(args, format);
	vsnprintf(error->text, sizeof(error->text), format, args);
	va_end(args);

	return false;
}

/* With NULL, the messages go to standard error again. */
void print_messages_to(FILE *out)
{
	messages = out;
}

void print_message(const char *subject, const char *format, ...)
{
	char text[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	make_printable(text);
	fprintf(messages ? messages : stderr, "auo-panel: %s: %s\n", subject, text);
}

/* The text of errno */
const char *errno_text(void)
{
	return arena_printf("%s%s", strerror(errno), errno == EACCES ? "; try sudo" : "");
}

enum status usage_error(const char *format, ...)
{
	va_list args;

	fputs("auo-panel: ", stderr);
	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);
	fputs("\nTry \"auo-panel --help\".\n", stderr);

	return STATUS_USAGE;
}
