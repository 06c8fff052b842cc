// SPDX-License-Identifier: GPL-2.0-only
/* Reading a log line by line, so that the memory in use does not depend on the log's size. */

#include <errno.h>
#include <sys/klog.h>

#include "log/log.h"

#define SYSLOG_ACTION_READ_ALL		3
#define SYSLOG_ACTION_SIZE_BUFFER	10

/**
 * struct line_buffer - The line that is being read
 * @text: Its printable characters
 * @len: The number of characters in @text
 * @filter: Turns the bytes into characters
 */
struct line_buffer {
	char text[LOG_LINE_LIMIT + 1];
	size_t len;
	struct ascii_filter filter;
};

static void end_line(struct kernel_log *log, struct line_buffer *line)
{
	while (line->len && line->text[line->len - 1] == ' ')
		line->len--;

	line->text[line->len] = '\0';
	log_add_line(log, line->text);
	line->len = 0;
}

static void add_byte(struct kernel_log *log, struct line_buffer *line, u8 byte)
{
	char c = ascii_filter(&line->filter, byte);

	if (c == '\n')
		end_line(log, line);
	else if (c && line->len < LOG_LINE_LIMIT)
		line->text[line->len++] = c;
}

/* Describes a file by its first bytes if it is clearly not text, or returns NULL. */
static const char *binary_format(const u8 *start, size_t size)
{
	static const char * const formats[][2] = {
		{ "\x1f\x8b", "compressed with gzip; use zcat FILE | auo-panel check --log -" },
		{ "LPKSHHRH", "a binary journal; convert it with journalctl -k --file FILE" },
		{ "\xd0\x0d\xfe\xed", "a device tree; leave out --log" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		if (size >= strlen(formats[i][0]) &&
		    !memcmp(start, formats[i][0], strlen(formats[i][0])))
			return formats[i][1];

	return NULL;
}

bool log_read(struct kernel_log *log, FILE *file, struct error *error)
{
	struct line_buffer line = { };
	size_t size = 0, len;
	u8 chunk[BUFSIZ];

	while ((len = fread(chunk, 1, sizeof(chunk), file))) {
		if (!size && binary_format(chunk, len))
			return error_set(error, "the file is %s", binary_format(chunk, len));

		size += len;
		if (size > LOG_SIZE_LIMIT)
			return error_set(error,
					 "the log is too large: over the limit of %d bytes. \"journalctl -k -b\" prints only the kernel's messages of one boot",
					 LOG_SIZE_LIMIT);

		for (size_t i = 0; i < len; i++)
			add_byte(log, &line, chunk[i]);
	}
	if (ferror(file))
		return error_set(error, "%s", strerror(errno));
	if (line.len)
		end_line(log, &line);

	if (!size)
		return error_set(error,
				 "the log is empty; dmesg and journalctl may need sudo to read the kernel's messages");
	if (!log->kernel_lines)
		return error_set(error,
				 "none of the %zu lines is a kernel message; give the output of dmesg or of journalctl -k",
				 log->lines);

	return true;
}

bool log_read_running(struct kernel_log *log, struct error *error)
{
	int size = klogctl(SYSLOG_ACTION_SIZE_BUFFER, NULL, 0);
	struct line_buffer line = { };
	char *text = NULL;

	/* The size of the kernel's buffer does not include each line's level and time. */
	if (size > 0) {
		size = MIN(size, LOG_SIZE_LIMIT / 2) * 2;
		text = check_alloc(malloc(size));
		size = klogctl(SYSLOG_ACTION_READ_ALL, text, size);
	}
	if (size < 0)
		error_set(error, "%s", errno == EPERM ? "only root may read it" : strerror(errno));

	for (int i = 0; i < size; i++)
		add_byte(log, &line, text[i]);
	free(text);

	return size >= 0;
}
