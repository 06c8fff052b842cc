// SPDX-License-Identifier: GPL-2.0-only
/* Small functions on strings. */

#include "common/common.h"

char *copy_string(const char *text)
{
	return arena_printf("%s", text);
}

/* A copy of @text up to the first of the characters in @stops */
char *copy_until(const char *text, const char *stops)
{
	return arena_printf("%.*s", (int)strcspn(text, stops), text);
}

/* Text from a file must not reach the terminal as a control sequence. */
void make_printable(char *text)
{
	for (; *text; text++)
		if (!isprint((u8)*text))
			*text = '?';
}

const char *printable_copy(const char *text)
{
	char *copy = copy_string(text);

	make_printable(copy);

	return copy;
}

/* Appends to the string in @text, and truncates at @size. */
void append(char *text, size_t size, const char *format, ...)
{
	size_t len = strlen(text);
	va_list args;

	va_start(args, format);
	vsnprintf(text + len, size - len, format, args);
	va_end(args);
}

/* The basename() of POSIX may change its argument, and musl has no other. */
const char *base_name(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

bool ends_with_nocase(const char *text, const char *end)
{
	return strlen(text) >= strlen(end) && !strcasecmp(text + strlen(text) - strlen(end), end);
}

/* Returns the text after the prefix @start, or NULL if @text does not have that prefix. */
const char *skip_prefix(const char *text, const char *start)
{
	return starts_with(text, start) ? text + strlen(start) : NULL;
}

/* @word as a shell reads it back unchanged */
char *shell_quote(const char *word)
{
	char *quoted = arena_alloc(4 * strlen(word) + 3), *end = quoted;

	if (*word && !glob_match(word, "*[!A-Za-z0-9_@%+=:,./-]*"))
		return memcpy(quoted, word, strlen(word));

	*end++ = '\'';
	for (; *word; word++)
		end = *word == '\'' ? stpcpy(end, "'\\''") : mempcpy(end, word, 1);
	*end = '\'';

	return quoted;
}

/* Whether @text can be stored in a line of a file, and read back unchanged */
bool is_one_line(const char *text)
{
	for (const char *c = text; *c; c++)
		if (iscntrl((u8)*c) || (*c == ' ' && (c == text || !c[1])))
			return false;

	return true;
}

char *dir_of(const char *path)
{
	return arena_printf("%.*s", (int)(strrchr(path, '/') - path), path);
}
