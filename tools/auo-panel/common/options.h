/* SPDX-License-Identifier: GPL-2.0-only */
/* The command-line options. The parser, the help and the saved configuration share one table. */

#ifndef OPTIONS_H
#define OPTIONS_H

#include "common/common.h"

/* The value of each option as it was typed. A flag's value is "", and an absent option's NULL. */
struct options {
	const char *output, *clock, *device, *errors_only, *json, *log, *repeat;
	const char *next_boot, *root, *dry_run, *again;
	const char *edid, *dump, *force, *generic, *modeline;
	const char *clock_range, *links, *mapping, *size, *waits;
	const char *host, *from, *like;
	const char *supply, *converter, *enable_gpio, *left_lit, *ddc;
	const char *backlight, *backlight_gpio, *pwm, *pwm_hz, *backlight_supply, *smbus;
	const char *rotation, *clock_edge, *unforced_clock;
	const char *dpi, *dpi_layout, *dsi_port, *lanes, *bridge_gpio, *bridge_address, *bridge_bus;
};

enum command_id {
	CMD_LIST	= 1 << 0,
	CMD_SHOW	= 1 << 1,
	CMD_IDENTIFY	= 1 << 2,
	CMD_DTS		= 1 << 3,
	CMD_OVERLAY	= 1 << 4,
	CMD_INSTALL	= 1 << 5,
	CMD_UNINSTALL	= 1 << 6,
	CMD_CHECK	= 1 << 7,
	CMD_PATTERN	= 1 << 8,
	CMD_MEASURE	= 1 << 9,
	CMD_REPORT	= 1 << 10,
};

/* The value of an OPTION_NODE starts with a node's name, as tree_lookup() takes it. */
enum option_kind { OPTION_NODE, OPTION_TEXT, OPTION_FLAG };

/* Where the panel is described: in a device tree, or in a Raspberry Pi's config.txt */
enum option_target { TARGET_DTB = 1, TARGET_PI = 2, TARGET_ANY = TARGET_DTB | TARGET_PI };

/**
 * struct option_desc - One command-line option
 * @name: The name, without the leading dashes
 * @offset: The offset of the value in struct options
 * @kind: The type of the value
 * @argument: The placeholder for the value in the help, or NULL for a flag
 * @commands: The commands that accept the option, as a mask of enum command_id
 * @targets: For an option that describes the panel or its wiring, the targets that support it.
 *	install saves these options. For all other options this is 0.
 * @help: The description in the help
 */
struct option_desc {
	const char *name;
	size_t offset;
	enum option_kind kind;
	const char *argument;
	unsigned int commands;
	unsigned int targets;
	const char *help;
};

extern const struct option_desc option_table[];

#define for_each_option(o) for (const struct option_desc *o = option_table; o->name; o++)
#define option_value(opts, option) ((const char **)((char *)(opts) + (option)->offset))

void print_options(FILE *out, enum command_id command);

#endif /* OPTIONS_H */
