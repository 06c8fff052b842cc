// SPDX-License-Identifier: GPL-2.0-only
/* Finding the rule for a message, and the rules for the kernel's core and its generic drivers. */

#include "log/log.h"

extern const struct log_rule * const __start_auo_log_rules[], * const __stop_auo_log_rules[];

#define for_each_table(table) \
	for (const struct log_rule * const *table = __start_auo_log_rules; \
	     table < __stop_auo_log_rules; table++)
#define for_each_rule(rule, table) \
	for (const struct log_rule *rule = *(table); rule->drivers; rule++)

/* Logs have few different drivers, so the answers are remembered by a hash of the name. */
#define CACHE_SIZE 509

const struct log_rule log_deferred_rule = {
	.check = CHECK_UNBOUND,
	.meaning =
		"the probe is deferred, because a supplier or the next device of the display has no driver yet",
	.fix =
		"run \"auo-panel check\" on the board, which names the missing driver. Each device waits for the next one towards the panel, so start with the panel",
};

const struct log_rule log_probe_failed_rule = {
	.check = CHECK_UNBOUND,
	.meaning = "the probe failed, so the display has no driver for this device",
	.fix =
		"run \"auo-panel check\" on the board or on its DTB, which finds missing properties and broken connections",
};

const struct log_rule log_pin_rule = {
	.check = CHECK_PINS,
	.meaning =
		"this device does not probe, because another device has already claimed one of its pins",
	.fix =
		"list the pin in pinctrl-0 of only one of the two devices, disable one of them, or choose other pins",
};

const struct log_rule log_oops_rule = {
	.check = CHECK_LOG,
	.meaning = "the kernel crashed, which may have stopped the display",
	.fix =
		"find the driver in the backtrace after this message, and report the crash to its maintainers",
};

const struct log_rule log_unknown_rule = { .check = CHECK_LOG };

static enum severity grade_forced_off(const struct log_line *line)
{
	return strstr(line->message, "forcing LVDS-") ? SEVERITY_ERROR : SEVERITY_NOTE;
}

DEFINE_LOG_RULES(generic_rules) = {
	{ "panel-simple|panel-lvds|pwm-backlight|gpio-backlight|led-backlight" },
	{
		"", "Error applying setting, reverse things back", SEVERITY_ERROR, CHECK_PINS,
		"the device does not probe, because it did not get its pins",
		"find the other user of the pins in the pin controller's message before this one",
	}, {
		"", "Unsupported LVDS bus format", SEVERITY_WARNING, CHECK_MAPPING,
		"the bridge got no LVDS format from the panel and sends vesa-24, which gives an 18-bit panel wrong colours",
		"connect the bridge directly to the panel's node, and give that node a data-mapping",
	}, {
		"", "Unknown media bus format", SEVERITY_ERROR, CHECK_HOST_FORMAT,
		"the display controller does not support the bus format that the panel or the bridge asks for, so the picture is black or has wrong colours",
		"see the differences between kernels in the manual's page on kernels",
	}, {
		"", "failed to attach bridge", SEVERITY_ERROR, CHECK_ENDPOINT,
		"the display controller could not connect to the next device of the display",
		REWRITE_OVERLAY_FIX,
	}, {
		"", "failed to add DSI device -17", DSI_TAKEN_RULE,
	}, {
		"", "connector off", SEVERITY_ERROR, CHECK_VIDEO,
		"a video= option turns this connector off, which is a fault if the panel is on it",
		"remove the option from the kernel command line", grade_forced_off,
	}, {
		"", "failed to bind ", SEVERITY_ERROR, CHECK_UNBOUND,
		"one part of the display subsystem failed, so its output is missing, and usually the whole DRM device",
		"look for that part's own message before this one, and run \"auo-panel check\" on the device tree",
	}, {
		"", "flip_done timed out", NO_FRAMES_RULE,
	}, {
		"", "vblank wait timed out", NO_FRAMES_RULE,
	}, {
		"", "commit wait timed out", SEVERITY_NOTE, CHECK_CLOCK,
		"a mode set waited in vain for an earlier frame to complete",
	}, {
		"", "Cannot find any crtc or sizes", SEVERITY_NOTE, CHECK_NO_PANEL,
		"this DRM device had no connected output, which is a fault only if the panel is on this device",
		"run \"auo-panel check\" on the board, which shows whether the panel is connected",
	},
	{ }
};

bool log_is_display_driver(const char *driver)
{
	static struct {
		char driver[sizeof(((struct log_line *)NULL)->driver)];
		bool is_display;
	} cache[CACHE_SIZE], *slot;
	unsigned int hash = 0;

	for (const char *c = driver; *c; c++)
		hash = (hash * 31 + *c) % CACHE_SIZE;

	slot = &cache[hash];
	if (!strcmp(slot->driver, driver))
		return slot->is_display;

	strscpy(slot->driver, driver, sizeof(slot->driver));
	slot->is_display = false;
	for_each_table(table)
		for_each_rule(rule, table)
			slot->is_display |= glob_match(driver, rule->drivers);

	return slot->is_display;
}

/* A vendor's copy of a driver may capitalise a message. strcasestr() is several times slower. */
static bool has_text(const char *message, const char *text)
{
	for (const char *at = message; *at && (at = strstr(at + 1, text + 1));)
		if (tolower((u8)at[-1]) == tolower((u8)*text))
			return true;

	return false;
}

/* The rule for a message of a display's driver, or NULL. A driver's own rules come first. */
const struct log_rule *log_find_rule(const char *driver, const char *message)
{
	const struct log_rule *shared = NULL;

	for_each_table(table) {
		for_each_rule(rule, table) {
			if (!rule->text || !has_text(message, rule->text))
				continue;
			if (glob_match(driver, rule->drivers))
				return rule;
			if (!shared && !*rule->drivers)
				shared = rule;
		}
	}

	return shared;
}
