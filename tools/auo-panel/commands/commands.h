/* SPDX-License-Identifier: GPL-2.0-only */
/* The commands, one to a file, and what the command line gives them. */

#ifndef COMMANDS_H
#define COMMANDS_H

#include "install/install.h"

/* An option that was not given is NULL, false or 0. */
struct args {
	char **words;
	int count;
	bool json, force, errors_only, generic, dry_run, again, next_boot;
	u32 khz;
	unsigned int dump;
	const char *edid, *device, *output, *root;
	struct wishes wishes;
};

/**
 * struct command - One command
 * @name: Its word
 * @usage: Its forms, a line each, for --help
 * @help: Its options and what else its own --help says. It takes the options named here.
 * @run: Does it
 */
struct command {
	const char *name;
	const char *usage;
	const char *help;
	enum status (*run)(const struct args *args);
};

extern const struct command list_command, show_command, identify_command, dts_command,
	overlay_command, check_command, pattern_command, install_command, uninstall_command;

#define EDID_HELP \
	"  --edid FILE            take the panel from an EDID; - is standard input\n" \
	"  --dump N               of several EDIDs in that file, take the Nth\n" \
	"  --force                take an EDID that is not an LVDS panel's\n" \
	"  --generic              give a panel that \"list\" lacks this driver's sequence\n"

#define DATASHEET_HELP \
	"  --links 1|2            of such a panel: its LVDS links\n" \
	"  --mapping NAME         its bits: jeida-18, jeida-24 or vesa-24\n" \
	"  --size WIDTHxHEIGHT    its picture, in mm\n" \
	"  --waits T5=MS,...      a longer T4, T5 or T6; with --generic, any of T2 to T6\n"

#define UNFORCED_HELP \
	"  --unforced-clock       NXP's i.MX8MP kernel has had its forced 74.25 MHz removed\n"

#define WISHES_HELP \
	"  --host NODE            the transmitter, if the board has several\n" \
	"  --from NODE            what feeds the transmitter, if the tree does not say\n" \
	"  --like NODE            take the wiring of this panel node, and not the old panel's\n" \
	"  --supply NODE          the regulator on VDD\n" \
	"  --converter            a 3.3 V converter is between that supply and VDD\n" \
	"  --enable-gpio GPIO     the line that switches VDD\n" \
	"  --left-lit             the boot loader lights the panel, so keep its supplies on\n" \
	"  --backlight NODE       a backlight that the tree has\n" \
	"  --backlight-gpio GPIO  the line that switches the inverter or the LED driver\n" \
	"  --pwm NODE[:CHANNEL]   the PWM that dims it; on a Pi, gpio:12, 13, 18 or 19\n" \
	"  --pwm-hz N             its frequency; by default 200\n" \
	"  --backlight-supply NODE  with --pwm, the regulator that feeds the light\n" \
	"  --smbus NODE           the I2C bus of the panel's own SMBus backlight\n" \
	"  --ddc NODE             the I2C bus of the panel's EDID\n" \
	"  --rotation DEGREES     how the panel is mounted: 0, 90, 180 or 270\n" \
	UNFORCED_HELP \
	"On a Raspberry Pi, beside the GPIOs, the PWM and --rotation:\n" \
	"  --dsi-port 0|1         the DSI connector; by default 1\n" \
	"  --lanes 2|4            the DSI lanes that are wired; by default 2\n" \
	"  --bridge-gpio GPIO     the line on the bridge's enable pin; by default gpio:26\n" \
	"  --bridge-address ADDR  its I2C address: 0x2c, or by default 0x2d\n" \
	"  --bridge-bus BUS       its I2C bus: connector, or by default header\n"

/* subject.c; all complain on failure. */
const struct of_device_id *typed_model(char **words, int count);
enum status panel_of_dump(struct model *model, const struct edid_dump *dump, bool force,
			  bool generic);
enum status named_panel(const struct args *args, int count, struct model *model,
			struct edid_dump *dump);

enum status panel_and_tree(const struct args *args, struct model *model, struct edid_dump *dump,
			   const char **path);

/* install.c; site_close() reports a failure with its @outcome, and returns the status. */
enum status site_open(struct site *site, const struct args *args);
enum status site_close(struct site *site, enum status status, const char *outcome);

/* What the commands do once their files are read. */
void identify(const struct edid_dump *dump, bool json);
enum status print_node(const struct model *model, u32 khz);
enum status check_blob(const char *name, const void *blob, size_t size, const struct args *args);
enum status overlay_blob(const char *name, const void *blob, size_t size,
			 const struct model *model, const struct args *args);

#endif /* COMMANDS_H */
