/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading a kernel log, and explaining the messages of the display's drivers. */

#ifndef LOG_H
#define LOG_H

#include "findings/findings.h"

#define LOG_SIZE_LIMIT		(64 * 1024 * 1024)
/* The rest of a longer line is ignored. The kernel's own limit is about the same. */
#define LOG_LINE_LIMIT		1024
/* The most different messages that are explained */
#define LOG_ENTRY_LIMIT		48
/* The most lines that are kept for a report. The latest lines are kept. */
#define LOG_EXCERPT_LIMIT	100
/* The most devices that are remembered as parts of a DRM device */
#define LOG_PART_LIMIT		32
#define LOG_DEVICE_LEN		96
#define LOG_MESSAGE_LEN		256

/**
 * struct log_place - The number of a line, counted in two ways
 * @by_line_feeds: As an editor counts it. A spinner's carriage returns then start no line.
 * @by_any_ending: For a file that has only carriage returns
 */
struct log_place {
	size_t by_line_feeds, by_any_ending;
};

/**
 * struct log_line - A kernel message, without the prefixes of dmesg, journalctl or syslog
 * @text: The whole message
 * @driver: The driver or the bus that printed the message, or ""
 * @device: The device that the message is about, or ""
 * @message: The part of @text after the driver and the device
 * @place: Where the message starts
 * @uptime: The seconds since the boot, or a negative number if the line does not give them
 * @time_of_day: The seconds since midnight in a syslog prefix, or a negative number
 * @has_prefix: The line has a time, a level or a tag of the kernel's
 * @is_from_kernel: The line has the form of a kernel message
 */
struct log_line {
	const char *text;
	char driver[48];
	char device[LOG_DEVICE_LEN];
	const char *message;
	struct log_place place;
	double uptime, time_of_day;
	bool has_prefix, is_from_kernel;
};

/**
 * struct log_rule - The explanation of a driver's message
 * @drivers: A pattern of the drivers' names. These drivers count as drivers of a display. For a
 *	message that any driver of a display can print, this is "".
 * @text: A part of the message. If this is NULL, the rule only names @drivers.
 * @severity: The severity of the finding
 * @check: The id of the finding
 * @meaning: What the message means, as a clause
 * @fix: What to do. A note needs none.
 * @grade: Returns the severity in place of @severity, if it depends on the values in the message
 * @needs_repeats: The message is only a note, unless it comes again and again
 */
struct log_rule {
	const char *drivers;
	const char *text;
	enum severity severity;
	enum check_id check;
	const char *meaning;
	const char *fix;
	enum severity (*grade)(const struct log_line *line);
	bool needs_repeats;
};

/* Defines a table of rules, which must end with an empty entry. Its first matching rule applies. */
#define DEFINE_LOG_RULES(id) \
	extern const struct log_rule id[]; \
	static const struct log_rule * const id##_entry __entry_in("auo_log_rules") = id; \
	const struct log_rule id[]

/* Fixes that the rules of several hosts share */
#define REWRITE_OVERLAY_FIX \
	"run \"auo-panel check\" on the device tree, or write the overlay again with \"auo-panel overlay\""

/* The rest of a rule for a driver that waited in vain for a frame */
#define NO_FRAMES_RULE \
	SEVERITY_WARNING, CHECK_CLOCK, \
	"a display controller completed no frame, so its pixel clock probably does not run", \
	"if that controller drives the panel, run \"auo-panel check\" on the board, and look for the pixel clock in /sys/kernel/debug/clk/clk_summary"

#define DSI_TAKEN_RULE \
	SEVERITY_ERROR, CHECK_BRIDGE, \
	"another device is already on this DSI host, so the bridge cannot attach to it", \
	"disable that device, or remove the overlay that adds it. \"auo-panel check\" on the board names it"

/**
 * struct log_entry - A message that was found, with its repetitions
 * @rule: The rule that explains the message
 * @severity: The severity of the finding
 * @driver: As in struct log_line
 * @device: As in struct log_line
 * @message: The first occurrence of the message
 * @place: Where that is
 * @count: The number of occurrences
 * @bursts: The same, where occurrences within a second count as one
 * @uptime: The time of the last occurrence
 * @is_final: The driver core has said that the probe failed
 * @at_probe: The message is about a probe, so it no longer matters once the device is bound
 */
struct log_entry {
	const struct log_rule *rule;
	enum severity severity;
	char driver[48];
	char device[LOG_DEVICE_LEN];
	char message[LOG_MESSAGE_LEN];
	struct log_place place;
	size_t count, bursts;
	double uptime;
	bool is_final;
	bool at_probe;
};

/* A message that the finding about the whole boot may quote */
struct log_quote {
	char device[LOG_DEVICE_LEN];
	char text[LOG_MESSAGE_LEN];
	struct log_place place;
};

/**
 * struct log_boot - What was found in one boot
 * @count: The number of @entries
 * @dropped: The number of further messages, for which @entries had no room
 * @has_start: The log has the first messages of this boot, so it is probably no excerpt
 * @has_display: A DRM device with outputs has come up
 * @has_framebuffer: Such a device has found a connected output, and given it a framebuffer
 * @part_count: The number of @parts
 * @most_binds: How often the first part was bound
 * @obstacle: The last message of a display's device that was waiting or failing, or an oops
 * @last_word: The last message of a display's driver
 * @display_lines: The number of lines that concern the display
 * @entries: The messages to explain, in order. A new boot clears the members before this one.
 * @parts: The devices that DRM has named
 * @excerpt: A ring of the latest lines that concern the display
 */
struct log_boot {
	size_t count, dropped;
	bool has_start, has_display, has_framebuffer;
	size_t part_count, most_binds;
	struct log_quote obstacle, last_word;
	size_t display_lines;
	struct log_entry entries[LOG_ENTRY_LIMIT];
	char parts[LOG_PART_LIMIT][LOG_DEVICE_LEN];
	char excerpt[LOG_EXCERPT_LIMIT][LOG_MESSAGE_LEN];
};

/**
 * struct kernel_log - What was found in a log
 * @boot: Its last boot
 * @end: The place after the last line
 * @kernel_lines: The number of kernel messages
 * @has_earlier_boots: The log also has messages of the display from an earlier boot
 * @is_structured: The log has the journal's fields, which are not read
 * @restarts: A restart was announced, so the next kernel message is of a new boot
 * @restart_is_start: What announced it was the kernel's own first message
 * @uptime: The last time since a boot
 * @time_of_day: The last time of day
 * @steps: How often the time of day went forward, minus how often it went back
 */
struct kernel_log {
	struct log_boot boot;
	struct log_place end;
	size_t kernel_lines;
	bool has_earlier_boots, is_structured;
	bool restarts, restart_is_start;
	double uptime, time_of_day;
	long steps;
};

/* line.c */
const char *log_find_uptime(const char *text);
void log_parse_line(const char *text, struct log_line *line);

/* rules.c */
extern const struct log_rule log_deferred_rule, log_probe_failed_rule, log_pin_rule,
	log_oops_rule, log_unknown_rule;
bool log_is_display_driver(const char *driver);
const struct log_rule *log_find_rule(const char *driver, const char *message);

/* names.c */
bool log_names_display(const char *text);
bool log_names_other_device(const char *text);
bool log_has_outputs(const char *driver, const char *device);

/* boots.c */
void log_add_line(struct kernel_log *log, struct log_line *line);

/* scan.c */
void log_scan_line(struct log_boot *boot, struct log_line *line);

/* read.c. Both functions return false after setting @error. */
bool log_read(struct kernel_log *log, FILE *file, struct error *error);
bool log_read_running(struct kernel_log *log, struct error *error);

/* explain.c */
bool log_shows_no_fault(const struct kernel_log *log);
void log_explain(const struct kernel_log *log, struct tree *t, bool is_running);

#endif /* LOG_H */
