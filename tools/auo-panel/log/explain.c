// SPDX-License-Identifier: GPL-2.0-only
/* Turning the messages that were found in a log into findings. */

#include <unistd.h>

#include "display/display.h"
#include "log/log.h"

#define LOG_SUBJECT "kernel log"
#define MAY_HAVE_PROBED \
	"this device may not have probed, but a display came up, so it may have probed since, or belong to a panel that is not fitted"
#define OTHER_OUTPUT \
	"this display controller did not probe, but another one did, so it may only serve another output such as HDMI"
#define BIND_LOOP ". Its parts bind again and again, so a panel or a bridge has no driver"
/* Fewer binds of one part, and fewer bursts of one message, also occur in a healthy boot. */
#define MANY_TIMES 4

static bool works_now(const char *device)
{
	static const char * const buses[] = { "platform", "i2c", "mipi-dsi" };

	for (size_t i = 0; i < ARRAY_SIZE(buses); i++) {
		const char *path = arena_printf("/sys/bus/%s/devices/%s", buses[i], device);

		if (!access(arena_printf("%s/driver", path), F_OK))
			return !driver_refused(path);
	}

	return false;
}

/* Whether the checks of the device tree and of sysfs have already found this kind of fault */
static bool is_reported(const struct tree *t, const struct finding *last, enum check_id check)
{
	for (const struct finding *f = t->findings; last; f = f->next) {
		if (f->check == check && f->severity <= SEVERITY_WARNING)
			return true;
		if (f == last)
			break;
	}

	return false;
}

static size_t line_number(const struct kernel_log *log, struct log_place place)
{
	return 1 + (log->end.by_line_feeds ? place.by_line_feeds : place.by_any_ending);
}

/* The severity in the light of the whole boot. Sets *@meaning if that changes too. */
static enum severity grade(const struct log_boot *boot, const struct log_entry *entry,
			   const char **meaning)
{
	bool is_guess = entry->rule == &log_deferred_rule ||
			(entry->rule == &log_probe_failed_rule && !entry->is_final);

	if (entry->rule->needs_repeats && entry->bursts < MANY_TIMES)
		return SEVERITY_NOTE;
	if (entry->at_probe && entry->severity == SEVERITY_NOTE)
		*meaning = "the device did not probe at first, and has probed since";
	if (!boot->has_display || entry->severity != SEVERITY_ERROR)
		return entry->severity;

	/* Many SoCs have a display controller for each output, and a log does not say which. */
	if (is_guess)
		*meaning = MAY_HAVE_PROBED;
	else if (entry->at_probe &&
		 glob_match(entry->device, "*.display-controller|*.lcdif*|*.lcd-controller"))
		*meaning = OTHER_OUTPUT;
	else
		return SEVERITY_ERROR;

	return SEVERITY_WARNING;
}

static void report_entry(struct tree *t, const struct kernel_log *log,
			 const struct log_entry *entry, bool is_running)
{
	const char *subject = *entry->device ? entry->device : LOG_SUBJECT;
	const struct log_rule *rule = entry->rule;
	const char *meaning = rule->meaning;
	enum severity severity = grade(&log->boot, entry, &meaning);
	const char *where = "";

	/* No output at all was connected. On a running system, sysfs tells more. */
	if (rule->check == CHECK_NO_PANEL && !log->boot.has_framebuffer && !is_running)
		severity = SEVERITY_WARNING;
	if (!is_running)
		where = arena_printf(" in line %zu", line_number(log, entry->place));
	if (entry->count > 1)
		where = arena_printf("%s (%zu times)", where, entry->count);

	if (rule == &log_unknown_rule)
		report_about(t, severity, rule->check, subject, "",
			     "the message \"%s\" of %s%s, which auo-panel cannot explain",
			     entry->message, *entry->driver ? entry->driver : "DRM", where);
	else
		report_about(t, severity, rule->check, subject, text_or(rule->fix, ""),
			     "%s. The log says \"%s\"%s", meaning, entry->message, where);
}

/* On a running system, sysfs shows the present state, which may have overtaken a message. */
static bool is_outdated(const struct log_entry *entry)
{
	return entry->at_probe && (lvds_devices() || works_now(entry->device));
}

/* No display came up. An excerpt may just lack that message, so only a whole boot is an error. */
static void report_no_display(struct tree *t, const struct kernel_log *log)
{
	const struct log_boot *boot = &log->boot;
	const struct log_quote *last = *boot->obstacle.text ? &boot->obstacle : &boot->last_word;
	bool loops = boot->most_binds >= MANY_TIMES, is_stuck = loops || *boot->obstacle.text;

	for (const struct log_entry *e = boot->entries; e < boot->entries + boot->count; e++)
		if (e->severity == SEVERITY_ERROR)
			return;

	if (!*last->text)
		report_about(t, SEVERITY_UNCHECKED, CHECK_LOG, LOG_SUBJECT, "",
			     "whether the display's drivers were loaded, because the log has no message from any of them");
	else if (!is_stuck && !boot->has_start && !boot->most_binds)
		report_about(t, SEVERITY_UNCHECKED, CHECK_LOG, LOG_SUBJECT, "",
			     "whether a display came up, because the log has only a part of the boot");
	else
		report_about(t, is_stuck && boot->has_start ? SEVERITY_ERROR : SEVERITY_WARNING,
			     CHECK_UNBOUND, *last->device ? last->device : LOG_SUBJECT,
			     "run \"auo-panel check\" on the board, which names the missing driver or device. If this log is an excerpt, give the whole output of dmesg",
			     "the display's drivers started, and no DRM device appeared%s. The last %s is \"%s\" in line %zu",
			     loops ? BIND_LOOP : "",
			     *boot->obstacle.text ? "sign of waiting or failing" : "message",
			     last->text, line_number(log, last->place));
}

/* Whether the absence of a finding means anything */
bool log_shows_no_fault(const struct kernel_log *log)
{
	for (size_t i = 0; i < log->boot.count; i++)
		if (log->boot.entries[i].severity == SEVERITY_UNCHECKED)
			return false;

	return log->boot.has_display;
}

void log_explain(const struct kernel_log *log, struct tree *t, bool is_running)
{
	const struct log_boot *boot = &log->boot;
	const struct finding *last = NULL;

	for_each_finding(f, t)
		last = f;

	for (const struct log_entry *e = boot->entries; e < boot->entries + boot->count; e++) {
		bool adds_nothing = e->severity == SEVERITY_WARNING ||
				    e->rule == &log_deferred_rule;

		/* Without a display, report_no_display() quotes the crash. */
		if (e->rule == &log_oops_rule && !boot->has_display && !is_running)
			continue;
		if (is_running && adds_nothing && is_reported(t, last, e->rule->check))
			continue;
		if (!is_running || !is_outdated(e))
			report_entry(t, log, e, is_running);
	}

	if (boot->dropped)
		report_about(t, SEVERITY_UNCHECKED, CHECK_LOG, LOG_SUBJECT, "",
			     "%zu further messages, because at most %d different ones are explained",
			     boot->dropped, LOG_ENTRY_LIMIT);
	if (is_running)
		return;

	if (log->has_earlier_boots)
		report_about(t, SEVERITY_UNCHECKED, CHECK_LOG, LOG_SUBJECT, "",
			     "the earlier boots in the log, because only the last boot counts");
	if (!boot->has_display)
		report_no_display(t, log);
}
