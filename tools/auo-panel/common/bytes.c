// SPDX-License-Identifier: GPL-2.0-only
/* The content of a file in memory: reading and editing its lines, and printing a new one. */

#include "common/common.h"

struct bytes bytes_copy(const void *data, size_t size)
{
	return (struct bytes){ arena_copy(data, size), size };
}

bool next_line(struct file_line *line)
{
	struct bytes file = line->file;
	const char *newline;

	line->start = line->end;
	if (line->start >= file.size)
		return false;

	newline = memchr(file.data + line->start, '\n', file.size - line->start);
	line->stop = newline ? (size_t)(newline - file.data) : file.size;
	line->end = line->stop + !!newline;
	if (line->stop > line->start && file.data[line->stop - 1] == '\r')
		line->stop--;
	line->text = bytes_copy(file.data + line->start, line->stop - line->start).data;

	return true;
}

/* A copy of @file in which @text replaces the bytes from @from up to @to */
struct bytes bytes_splice(struct bytes file, size_t from, size_t to, const char *text)
{
	size_t len = strlen(text), size = file.size - (to - from) + len;
	char *data = arena_alloc(size + 1);

	memcpy(mempcpy(mempcpy(data, file.data, from), text, len), file.data + to, file.size - to);

	return (struct bytes){ data, size };
}

/* U-Boot reads no further than a NUL. */
struct bytes bytes_until_nul(struct bytes file)
{
	return (struct bytes){ file.data, strnlen(text_or(file.data, ""), file.size) };
}

bool bytes_equal(struct bytes one, struct bytes other)
{
	if (!one.data || !other.data)
		return one.data == other.data;

	return one.size == other.size && !memcmp(one.data, other.data, one.size);
}

bool bytes_contain(struct bytes file, const char *text)
{
	return file.data && memmem(file.data, file.size, text, strlen(text));
}

/* What is printed to the stream is in @text after bytes_close(). */
FILE *bytes_open(struct bytes *text)
{
	return check_alloc(open_memstream(&text->data, &text->size));
}

struct bytes bytes_close(FILE *out, struct bytes *text)
{
	char *printed;

	fclose(out);
	printed = check_alloc(text->data);
	*text = bytes_copy(printed, text->size);
	free(printed);

	return *text;
}
