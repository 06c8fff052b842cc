// SPDX-License-Identifier: GPL-2.0-only
/* Finding the last boot in a log. A fault of an earlier boot may have been corrected since. */

#include <stddef.h>

#include "log/log.h"

/* Several CPUs can print their messages slightly out of order. */
#define JITTER_S 1

/* Without a prefix, "Linux version" is the output of cat /proc/version. */
static bool is_first_message(const struct log_line *line)
{
	return starts_with(line->text, "Booting Linux on ") ||
	       (line->has_prefix && starts_with(line->text, "Linux version "));
}

/* A quiet console prints no banner, but it shows the bootloader and the end of the last boot. */
static bool announces_restart(const char *text)
{
	static const char * const starts[] = {
		"reboot: ", "Boot ", "Reboot --", "U-Boot 20", "U-Boot SPL 20",
		"Starting kernel ...",
	};

	text += strspn(text, "- ");
	for (size_t i = 0; i < ARRAY_SIZE(starts); i++)
		if (*text == *starts[i] && starts_with(text, starts[i]))
			return *text != 'B' || ends_with_nocase(text, "--");

	return false;
}

static void follow_time(struct kernel_log *log, const struct log_line *line)
{
	/* Each of several commands in one paste prints the same boot again. */
	if (!line->has_prefix && (strstr(line->text, "dmesg") || strstr(line->text, "grep ")))
		log->uptime = 0;

	if (line->uptime >= 0) {
		log->restarts |= line->uptime < log->uptime - JITTER_S;
		log->uptime = line->uptime;
	}
	if (line->time_of_day >= 0) {
		if (log->time_of_day)
			log->steps += (line->time_of_day > log->time_of_day) -
				      (line->time_of_day < log->time_of_day);
		log->time_of_day = line->time_of_day;
	}
}

static bool is_journal_field(const char *text)
{
	return starts_with(text, "MESSAGE=") || starts_with(text, "\"MESSAGE\"") ||
	       (*text == '{' && strstr(text, "\"MESSAGE\""));
}

void log_add_line(struct kernel_log *log, struct log_line *line)
{
	log->kernel_lines += line->is_from_kernel;
	log->is_structured |= is_journal_field(line->text);
	follow_time(log, line);

	/* A log that ends with a restart is still about the boot before it. */
	if (is_first_message(line) || announces_restart(line->text)) {
		log->restarts = true;
		log->restart_is_start = is_first_message(line);
		return;
	}

	if (log->restarts && line->is_from_kernel) {
		log->has_earlier_boots |= log->boot.display_lines;
		memset(&log->boot, 0, offsetof(struct log_boot, entries));
		log->boot.has_start = log->restart_is_start;
		log->restarts = false;
		log->restart_is_start = false;
	}

	log_scan_line(&log->boot, line);
}
