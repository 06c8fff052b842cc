// SPDX-License-Identifier: GPL-2.0-only
/* Finding the messages that concern the display, and merging their repetitions. */

#include "log/log.h"

/* A driver reports a deferred probe as an error, but the probe usually succeeds a moment later. */
static bool is_retry(const char *message)
{
	return strstr(message, "-517") || strstr(message, "EPROBE_DEFER") ||
	       starts_with(message, "Dropping the link");
}

/* A text log has no levels, so only the words tell a driver's error from its other messages. */
static bool reads_as_error(const char *message)
{
	static const char * const words[] = {
		"fail", "error", "cannot", "can't", "could not", "couldn't", "unable", "invalid",
		"missing", "timeout", "timed out", "unknown", "unsupported", "not supported",
		"must ", "no panel", "no input", "no available", "no encoder", "not found",
	};

	/* Every loop in a graph of ports prints the first, and an optional supply the second. */
	if (strstr(message, "device link") || strstr(message, "using dummy"))
		return false;

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		if (strcasestr(message, words[i]))
			return true;

	return false;
}

static struct log_entry *add_entry(struct log_boot *boot, const struct log_line *line,
				   const struct log_rule *rule, enum severity severity)
{
	struct log_entry *entry;

	for (entry = boot->entries; entry < boot->entries + boot->count; entry++) {
		if (entry->rule == rule && entry->severity == severity &&
		    !strcmp(entry->device, line->device) &&
		    (rule != &log_unknown_rule ||
		     !strncmp(entry->message, line->message, sizeof(entry->message) - 1))) {
			entry->count++;
			entry->bursts += line->uptime < 0 || line->uptime > entry->uptime + 1;
			entry->uptime = line->uptime;
			return entry;
		}
	}

	/* When there is no room, the least severe of the entries gives way. */
	if (boot->count == LOG_ENTRY_LIMIT) {
		boot->dropped++;
		entry = boot->entries;
		for (struct log_entry *other = entry; other < boot->entries + boot->count; other++)
			if (other->severity >= entry->severity)
				entry = other;
		if (entry->severity <= severity)
			return NULL;
	} else {
		boot->count++;
	}

	*entry = (struct log_entry){
		rule, severity, .place = line->place, .count = 1, .bursts = 1,
		.uptime = line->uptime,
		.at_probe = rule == &log_deferred_rule || rule == &log_pin_rule,
	};
	strscpy(entry->driver, line->driver, sizeof(entry->driver));
	strscpy(entry->device, line->device, sizeof(entry->device));
	strscpy(entry->message, line->message, sizeof(entry->message));

	return entry;
}

/* The driver core's message, or dev_err_probe()'s unless that is about an optional interrupt */
static bool is_failed_probe(const char *message)
{
	return (starts_with(message, "probe ") && strstr(message, " failed with error ")) ||
	       (starts_with(message, "error -") && !strstr(message, "IRQ"));
}

/* The driver has usually just printed the reason, which then stands for the failed probe. */
static void add_failed_probe(struct log_boot *boot, const struct log_line *line)
{
	bool is_final = starts_with(line->message, "probe "), explained = false;
	struct log_entry *entry, *reason = NULL;

	for (entry = boot->entries; entry < boot->entries + boot->count; entry++) {
		if (strcmp(entry->device, line->device))
			continue;

		entry->at_probe = true;
		entry->is_final |= is_final;
		explained |= entry->severity == SEVERITY_ERROR && entry->rule != &log_deferred_rule;
		if (!reason && entry->rule == &log_unknown_rule)
			reason = entry;
	}
	if (explained)
		return;

	entry = reason ? reason : add_entry(boot, line, &log_probe_failed_rule, SEVERITY_ERROR);
	if (entry) {
		entry->rule = &log_probe_failed_rule;
		entry->severity = SEVERITY_ERROR;
		entry->at_probe = true;
		entry->is_final |= is_final;
	}
}

static int find_part(const struct log_boot *boot, const char *device)
{
	for (size_t i = 0; i < boot->part_count && *device; i++)
		if (!strcmp(boot->parts[i], device))
			return i;

	return -1;
}

/* DRM has named @device as working, so its earlier messages about its probe no longer matter. */
static void part_works(struct log_boot *boot, const char *device)
{
	if (*device && find_part(boot, device) < 0 && boot->part_count < LOG_PART_LIMIT)
		strscpy(boot->parts[boot->part_count++], device, LOG_DEVICE_LEN);

	for (struct log_entry *entry = boot->entries; entry < boot->entries + boot->count; entry++)
		if (entry->at_probe && !strcmp(entry->device, device))
			entry->severity = MAX(entry->severity, SEVERITY_NOTE);
}

/* The kernel does not log the end of a deferral. A DRM device needs all of its parts. */
static void display_came_up(struct log_boot *boot, const char *device)
{
	bool was_waiting = false;

	boot->has_display = true;
	for (struct log_entry *entry = boot->entries; entry < boot->entries + boot->count; entry++)
		was_waiting |= entry->rule == &log_deferred_rule && !strcmp(entry->device, device);

	for (struct log_entry *entry = boot->entries; entry < boot->entries + boot->count; entry++)
		if ((was_waiting && entry->rule == &log_deferred_rule) ||
		    (strstr(entry->message, "bind") && !strcmp(entry->device, device)))
			entry->severity = MAX(entry->severity, SEVERITY_NOTE);
	part_works(boot, device);
}

/* What DRM itself says. Returns false for a GPU, which is no part of a display. */
static bool scan_drm(struct log_boot *boot, const struct log_line *line)
{
	const char *message = line->message;
	char driver[48], device[LOG_DEVICE_LEN], version;

	if (starts_with(message, "[drm] Initialized ") &&
	    sscanf(message, "[drm] Initialized %47s %c", driver, &version) == 2 &&
	    isdigit((u8)version) && strcmp(driver, "drm")) {
		if (sscanf(text_or(strstr(message, " for "), ""), " for %95s", device) != 1)
			*device = '\0';
		if (!log_has_outputs(driver, device))
			return false;
		display_came_up(boot, device);
	} else if (strstr(message, " frame buffer") && strstr(message, "fb") &&
		   (strstr(message, "drm") || find_part(boot, line->device) >= 0) &&
		   !strstr(message, "simpledrm")) {
		boot->has_framebuffer = true;
		display_came_up(boot, line->device);
	} else if (starts_with(message, "bound ") && sscanf(message, "bound %95s", device) == 1) {
		part_works(boot, device);
		boot->most_binds += !find_part(boot, device);
	}

	return true;
}

static void quote(struct log_quote *quote, const struct log_line *line)
{
	strscpy(quote->device, line->device, sizeof(quote->device));
	strscpy(quote->text, line->message, sizeof(quote->text));
	quote->place = line->place;
}

/* A summary of a failure says less than the message before it. */
static void note_obstacle(struct log_boot *boot, const struct log_line *line)
{
	if (!*boot->obstacle.text ||
	    !(strstr(line->message, " bind failed") || strstr(line->message, "bind all")))
		quote(&boot->obstacle, line);
}

/* "pin NAME already requested by OWNER; cannot claim for DEVICE" comes from the pin controller. */
static bool scan_pin_conflict(struct log_boot *boot, struct log_line *line)
{
	const char *owner = strstr(line->message, " already requested by ");
	const char *claimant = owner ? strstr(owner, "; cannot claim for ") : NULL;

	if (!claimant || !log_names_display(owner) ||
	    sscanf(claimant, "; cannot claim for %95s", line->device) != 1)
		return false;

	/* If the display has the pin, the device that lost it may still be the bridge's bus. */
	*line->driver = '\0';
	add_entry(boot, line, &log_pin_rule,
		  log_names_display(claimant) ? SEVERITY_ERROR : SEVERITY_WARNING);

	return true;
}

static bool concerns_display(const struct log_boot *boot, const struct log_line *line)
{
	if (starts_with(line->text, "[drm") || starts_with(line->text, "[CRTC:") ||
	    log_is_display_driver(line->driver))
		return true;
	if (!*line->device)
		return false;
	if (starts_with(line->message, "deferred probe pending") &&
	    log_names_display(line->message))
		return !log_names_other_device(line->device);
	if (!starts_with(line->message, "[drm") && find_part(boot, line->device) < 0 &&
	    !log_names_display(line->device) && !log_names_display(line->driver))
		return false;

	return !log_names_other_device(line->driver) && !log_names_other_device(line->device) &&
	       log_has_outputs(line->driver, line->device);
}

static bool is_oops(const char *text)
{
	return starts_with(text, "Internal error: ") || starts_with(text, "Kernel panic") ||
	       starts_with(text, "Unable to handle kernel") || starts_with(text, "Oops");
}

/* Returns whether the line concerns the display. */
static bool scan_line(struct log_boot *boot, struct log_line *line)
{
	const char *message = line->message;
	const struct log_rule *rule;

	if (starts_with(message, "pin "))
		return scan_pin_conflict(boot, line);

	if (is_oops(line->text) && boot->display_lines) {
		*line = (struct log_line){ line->text, "", "", line->text, line->place };
		quote(&boot->obstacle, line);
		add_entry(boot, line, &log_oops_rule, SEVERITY_WARNING);
		return true;
	}

	if (!concerns_display(boot, line) || !scan_drm(boot, line))
		return false;

	/* The driver core prints these before any driver is there. */
	if (strstr(message, "dependency cycle") || strstr(message, "cyclic dependency") ||
	    strstr(message, "iommu group"))
		return true;

	quote(&boot->last_word, line);
	rule = log_find_rule(line->driver, message);
	if (starts_with(message, "deferred probe pending")) {
		note_obstacle(boot, line);
		add_entry(boot, line, &log_deferred_rule, SEVERITY_ERROR);
	} else if (is_retry(message)) {
		note_obstacle(boot, line);
	} else if (rule) {
		add_entry(boot, line, rule, rule->grade ? rule->grade(line) : rule->severity);
	} else if (is_failed_probe(message)) {
		note_obstacle(boot, line);
		add_failed_probe(boot, line);
	} else if (reads_as_error(message)) {
		note_obstacle(boot, line);
		add_entry(boot, line, &log_unknown_rule, SEVERITY_UNCHECKED);
	}

	return true;
}

void log_scan_line(struct log_boot *boot, struct log_line *line)
{
	if (scan_line(boot, line))
		strscpy(boot->excerpt[boot->display_lines++ % LOG_EXCERPT_LIMIT], line->text,
			sizeof(*boot->excerpt));
}
