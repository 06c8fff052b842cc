/* SPDX-License-Identifier: GPL-2.0-only */
/* The checks that auo-panel runs, and the findings that they report. */

#ifndef FINDINGS_H
#define FINDINGS_H

#include "tree/tree.h"

/* Indexes into checks[] */
enum check_id {
#define CHECK(constant, ...) constant,
#include "findings/checks.h"
#undef CHECK
	NUM_CHECKS,
	/* For the manual checks and other messages that only overlay prints */
	NO_CHECK = NUM_CHECKS,
};

/**
 * struct check - One kind of finding
 * @id: The finding's id in JSON output. It never changes once it is released.
 * @description: What the finding means, for "auo-panel check --help"
 * @system_wide: The finding concerns the whole boot, so install names no node with it
 * @is_hazard: A warning of this kind means that the panel can be damaged
 * @options: The fix for a warning in the options of overlay, or NULL for the finding's own fix
 */
struct check {
	const char *id;
	const char *description;
	bool system_wide;
	bool is_hazard;
	const char *options;
};

extern const struct check checks[NUM_CHECKS];

/**
 * enum severity - How much a finding matters
 * @SEVERITY_ERROR: The screen stays dark or shows a wrong picture
 * @SEVERITY_WARNING: The panel runs outside its datasheet, or works only with some drivers
 * @SEVERITY_NOTE: Information only
 * @SEVERITY_UNCHECKED: Something that could not be checked
 * @SEVERITY_MANUAL_CHECK: Something that the user must verify, because no device tree shows it
 * @SEVERITY_HAZARD: A manual check whose neglect can destroy the panel
 */
enum severity {
	SEVERITY_ERROR,
	SEVERITY_WARNING,
	SEVERITY_NOTE,
	SEVERITY_UNCHECKED,
	SEVERITY_MANUAL_CHECK,
	SEVERITY_HAZARD,
};

struct finding {
	struct finding *next;
	enum severity severity;
	enum check_id check;
	const char *node, *problem, *fix;
};

#define for_each_finding(f, t) for (const struct finding *f = (t)->findings; f; f = f->next)

/* report.c */
void report_about(struct tree *t, enum severity level, enum check_id check, const char *subject,
		  const char *fix, const char *format, ...) __printf(6, 7);
#define report(severity, check, node, ...) \
	report_about((node)->tree, severity, check, node_path(node), __VA_ARGS__)
#define report_error(...)		report(SEVERITY_ERROR, __VA_ARGS__)
#define report_warning(...)		report(SEVERITY_WARNING, __VA_ARGS__)
#define report_note(id, node, ...)	report(SEVERITY_NOTE, id, node, "", __VA_ARGS__)
#define report_unchecked(id, node, ...)	report(SEVERITY_UNCHECKED, id, node, "", __VA_ARGS__)
#define report_hazard(...)		report(SEVERITY_HAZARD, NO_CHECK, __VA_ARGS__)
#define report_manual_check(node, ...) \
	report(SEVERITY_MANUAL_CHECK, NO_CHECK, node, "", __VA_ARGS__)
size_t count_findings(const struct tree *t, enum severity severity);
void check_enabled(const struct node *node, const char *role);

/* backlight.c */
void report_unprogrammed_backlight(const struct node *node, const struct auo_lvds_desc *desc);
void report_undriven_on_off_input(const struct node *node, const struct auo_lvds_desc *desc);

#endif /* FINDINGS_H */
