// SPDX-License-Identifier: GPL-2.0-only
/* Reading a log line by line, so that the memory in use does not depend on the log's size. */

#include <errno.h>
#include <sys/klog.h>

#include "log/log.h"

#define SYSLOG_ACTION_READ_ALL		3
#define SYSLOG_ACTION_SIZE_BUFFER	10

/* A mail client wraps a line at a width between these. */
#define WRAP_LEAST	64
#define WRAP_MOST	100

/**
 * struct reader - The line that is being read, and the one before it
 * @log: The result
 * @filter: Turns the bytes into characters
 * @text: The line's printable characters
 * @len: The number of characters in @text
 * @place: Where the line starts
 * @held: The line before, which @text may continue
 * @held_place: Where that starts
 * @held_width: The length of the last line that is part of @held
 */
struct reader {
	struct kernel_log *log;
	struct ascii_filter filter;
	char text[LOG_LINE_LIMIT + 1];
	size_t len;
	struct log_place place;
	char held[LOG_LINE_LIMIT + 1];
	struct log_place held_place;
	size_t held_width;
};

/* A console prints a kernel message behind whatever is on the line, even behind another message. */
static void release_held(struct reader *r)
{
	for (char *text = r->held, *next; *text; text = next) {
		struct log_line line;
		char kept;

		next = (char *)log_find_uptime(text + 1);
		if (!next)
			next = text + strlen(text);
		kept = *next;
		*next = '\0';
		log_parse_line(text, &line);
		line.place = r->held_place;
		log_add_line(r->log, &line);
		*next = kept;
	}
	*r->held = '\0';
}

/* Returns the text that continues the held line, without any quote marks, or NULL. */
static const char *continuation(const struct reader *r)
{
	const char *rest = r->text + strspn(r->text, " >");
	struct log_line line;

	if (!*rest || r->held_width > WRAP_MOST ||
	    r->held_width + 1 + strcspn(rest, " ") < WRAP_LEAST || log_find_uptime(rest))
		return NULL;

	/* "LVDS clock: 490000000 Hz" only looks like the message of a device. */
	log_parse_line(rest, &line);
	if (line.has_prefix || strpbrk(rest, "#$") || starts_with(rest, "--") ||
	    (!isdigit((u8)*line.message) &&
	     (line.is_from_kernel || (*line.driver && !log_find_uptime(r->held)))))
		return NULL;

	log_parse_line(r->held, &line);

	return line.is_from_kernel ? rest : NULL;
}

static void end_line(struct reader *r)
{
	const char *rest;

	while (r->len && r->text[r->len - 1] == ' ')
		r->len--;
	r->text[r->len] = '\0';

	rest = continuation(r);
	if (rest) {
		append(r->held, sizeof(r->held), " %s", rest);
	} else {
		release_held(r);
		memcpy(r->held, r->text, r->len + 1);
		r->held_place = r->place;
	}
	r->held_width = r->len;
	r->len = 0;
}

static void add_byte(struct reader *r, u8 byte)
{
	char c = ascii_filter(&r->filter, byte);

	r->log->end.by_line_feeds += byte == '\n';
	r->log->end.by_any_ending += c == '\n';
	if (c == '\n')
		end_line(r);
	if (!c || c == '\n' || r->len == LOG_LINE_LIMIT)
		return;

	/* Markdown escapes the brackets and underscores of a pasted log. */
	if (r->len && r->text[r->len - 1] == '\\' && ispunct(c))
		r->len--;
	if (!r->len)
		r->place = r->log->end;
	r->text[r->len++] = c;
}

/* Nearly all of a log is plain ASCII within a line, which needs no filter. */
static void add_bytes(struct reader *r, const u8 *byte, const u8 *end)
{
	while (byte < end) {
		size_t len;

		add_byte(r, *byte++);
		len = r->len;
		if (!len || r->text[len - 1] == '\\' || r->filter.missing || r->filter.in_escape)
			continue;

		while (byte < end && len < LOG_LINE_LIMIT && *byte >= ' ' && *byte <= '~' &&
		       *byte != '\\')
			r->text[len++] = *byte++;
		r->len = len;
	}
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
	struct reader reader = { log };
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

		add_bytes(&reader, chunk, chunk + len);
	}
	if (ferror(file))
		return error_set(error, "%s", strerror(errno));
	end_line(&reader);
	release_held(&reader);

	if (!size)
		return error_set(error,
				 "the log is empty; dmesg and journalctl may need sudo to read the kernel's messages");
	if (log->is_structured)
		return error_set(error,
				 "this is the journal's verbose, export or JSON format; give the output of journalctl -k -o short-monotonic");
	if (log->steps < 0)
		return error_set(error,
				 "the newest message comes first; give the output of journalctl -k without -r");
	if (!log->kernel_lines)
		return error_set(error,
				 "none of the %zu lines is a kernel message; give the output of dmesg or of journalctl -k",
				 log->end.by_any_ending);

	return true;
}

bool log_read_running(struct kernel_log *log, struct error *error)
{
	int size = klogctl(SYSLOG_ACTION_SIZE_BUFFER, NULL, 0);
	struct reader reader = { log };
	u8 *text = NULL;

	/* The size of the kernel's buffer does not include each line's level and time. */
	if (size > 0) {
		size = MIN(size, LOG_SIZE_LIMIT / 2) * 2;
		text = arena_alloc(size);
		size = klogctl(SYSLOG_ACTION_READ_ALL, (char *)text, size);
	}
	if (size < 0)
		return error_set(error, "%s",
				 errno == EPERM ? "only root may read it" : strerror(errno));

	add_bytes(&reader, text, text + size);
	end_line(&reader);
	release_held(&reader);

	return true;
}
