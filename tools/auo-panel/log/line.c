// SPDX-License-Identifier: GPL-2.0-only
/* Splitting a line of dmesg, journalctl, syslog or a serial console into its parts. */

#include "log/log.h"

#define SYSLOG_TAG	" kernel: "
#define DIGITS		"0123456789"

/* The first time in @text that has the kernel's own form, as in [   12.345678], or NULL */
const char *log_find_uptime(const char *text)
{
	for (; (text = strchr(text, '[')); text++) {
		const char *number = text + 1 + strspn(text + 1, " ");
		const char *point = number + strspn(number, DIGITS);

		if (point > number && *point == '.' && strspn(point + 1, DIGITS) == 6 &&
		    (point[7] == ']' || point[7] == ' '))
			return text;
	}

	return NULL;
}

/* The time of day in the prefix of syslog or the journal, in seconds, or -1 */
static double time_of_day(const char *text, const char *tag)
{
	const char *colon = tag ? memchr(text, ':', tag - text) : NULL;
	unsigned int hours, minutes, seconds;

	if (!colon || colon < text + 2 ||
	    sscanf(colon - 2, "%2u:%2u:%2u", &hours, &minutes, &seconds) != 3)
		return -1;

	return 60 * (60 * hours + minutes) + seconds;
}

/* The length of the markup with which a forum or a mail starts a quoted line, or 0 */
static size_t markup_length(const char *text)
{
	static const char * const tags[] = {
		"[code]", "[quote]", "<pre>", "<code>", "<p>", "<br>", "&gt;", "* ", "- ",
	};

	for (size_t i = 0; i < ARRAY_SIZE(tags) && strchr("[<&*-", *text); i++)
		if (!strncasecmp(text, tags[i], strlen(tags[i])))
			return strlen(tags[i]);

	return strspn(text, " >|`*");
}

/* The length of a prefix that starts a kernel message, such as its time or its level, or 0. */
static size_t prefix_length(const char *text)
{
	size_t len;

	/* [   12.345678], [Fri Dec 25 08:00:00 2026] or [  T123], but not [drm] or [CRTC:38] */
	if (*text == '[') {
		len = strcspn(text, "]");
		return text[len] && strchr(DIGITS ">", text[len - 1]) &&
				       !starts_with(text, "[drm") &&
				       !(isupper((u8)text[1]) && isupper((u8)text[2])) ?
			       len + 1 :
			       0;
	}

	/* dmesg --raw */
	if (*text == '<') {
		len = 1 + strspn(text + 1, DIGITS);
		return len > 1 && text[len] == '>' ? len + 1 : 0;
	}

	/* dmesg --decode, as in "kern  :err   : " */
	if (starts_with(text, "kern  :") && strchr(text + 7, ':'))
		return strchr(text + 7, ':') + 1 - text;
	if (starts_with(text, &SYSLOG_TAG[1]))
		return strlen(SYSLOG_TAG) - 1;

	/* An ISO time, the line number of grep -n, or the header of a record of /dev/kmsg */
	len = isdigit((u8)*text) ? strspn(text, DIGITS "TZ:.,+-") : 0;
	if (len && text[len] == ';')
		return len + 1;

	if (len && memchr(text, ':', len) && (text[len - 1] == ':' || text[len] == ' '))
		return len;

	return 0;
}

/* Splits "DRIVER DEVICE: MESSAGE" or "DRIVER: MESSAGE". A device's name may contain colons. */
static void split_source(struct log_line *line)
{
	const char *text = line->text, *end = strstr(text, ": ");
	size_t driver = strcspn(text, " "), device;

	if (!end || *text == '[' || driver >= sizeof(line->driver))
		return;

	if (text + driver == end + 1) {
		memcpy(line->driver, text, driver - 1);
		line->message = end + 2;
		return;
	}

	device = end - text - driver - 1;
	if (device >= sizeof(line->device) || memchr(text + driver + 1, ' ', device))
		return;

	memcpy(line->driver, text, driver);
	memcpy(line->device, text + driver + 1, device);
	line->message = end + 2;
	line->is_from_kernel = true;
}

void log_parse_line(const char *text, struct log_line *line)
{
	const char *tag = strstr(text, SYSLOG_TAG);
	const char *uptime = log_find_uptime(text);
	size_t len;

	*line = (struct log_line){
		.uptime = -1, .time_of_day = time_of_day(text, tag), .has_prefix = tag,
	};
	/* This is several times faster than atof(). */
	if (uptime)
		line->uptime = atoll(uptime + 1) + atoi(strchr(uptime, '.') + 1) / 1e6;
	if (tag)
		text = tag + strlen(SYSLOG_TAG);

	do {
		while ((len = markup_length(text)))
			text += len;
		len = prefix_length(text);
		line->has_prefix |= len;
		text += len;
	} while (len);

	line->is_from_kernel = line->has_prefix || starts_with(text, "[drm");
	line->text = text;
	line->message = text;
	split_source(line);

	/* Linux 6.1 prints "DRIVER: probe of DEVICE failed with error N". */
	if (!*line->device && sscanf(line->message, "probe of %95s failed", line->device) == 1)
		line->is_from_kernel = true;
}
