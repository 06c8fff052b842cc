// SPDX-License-Identifier: GPL-2.0-only
/* The table of options, and the help that is generated from it. */

#include <stddef.h>

#include "common/options.h"

/* The commands that put a panel on a board, and all commands that take a description of a panel */
#define BOARD_COMMANDS	(CMD_DTS | CMD_OVERLAY | CMD_INSTALL)
#define PANEL_COMMANDS	(BOARD_COMMANDS | CMD_PATTERN)
#define PI_COMMANDS	(CMD_OVERLAY | CMD_INSTALL)

#define OPTION(name, member, kind, ...) \
	{ name, offsetof(struct options, member), OPTION_##kind, __VA_ARGS__ }

const struct option_desc option_table[] = {
	OPTION("output", output, TEXT, "FILE", CMD_DTS | CMD_OVERLAY | CMD_PATTERN | CMD_REPORT, 0,
	       "write to FILE; - is standard output"),
	OPTION("clock", clock, TEXT, "CLOCK", CMD_DTS, 0,
	       "add the timing nearest 60 Hz at this pixel clock"),
	OPTION("device", device, TEXT, "PATH", CMD_PATTERN | CMD_MEASURE | CMD_REPORT, 0,
	       "use this DRM device, even if its connector is not LVDS"),
	OPTION("repeat", repeat, TEXT, "N", CMD_MEASURE, 0,
	       "turn the panel off and on N times, from 1 to 1000"),
	OPTION("errors-only", errors_only, FLAG, NULL, CMD_CHECK, 0,
	       "exit with status 0 if there are only warnings"),
	OPTION("json", json, FLAG, NULL,
	       CMD_LIST | CMD_SHOW | CMD_IDENTIFY | CMD_CHECK | CMD_MEASURE, 0, "print JSON"),
	OPTION("log", log, TEXT, "FILE", CMD_CHECK, 0,
	       "explain the output of dmesg or journalctl; - is standard input"),
	OPTION("next-boot", next_boot, FLAG, NULL, CMD_CHECK, 0,
	       "check what the bootloader will load for each kernel"),
	OPTION("root", root, TEXT, "DIR", CMD_INSTALL | CMD_UNINSTALL | CMD_CHECK, 0,
	       "work on the system that is mounted at DIR"),
	OPTION("dry-run", dry_run, FLAG, NULL, CMD_INSTALL | CMD_UNINSTALL, 0,
	       "print the changes without making them"),
	OPTION("again", again, FLAG, NULL, CMD_INSTALL, 0,
	       "apply the saved configuration; other options add to it"),
	OPTION("edid", edid, TEXT, "FILE", PANEL_COMMANDS, 0,
	       "take the panel from an EDID dump, or from /dev/i2c-N"),
	OPTION("dump", dump, TEXT, "N", PANEL_COMMANDS | CMD_IDENTIFY, 0,
	       "use the Nth of several EDID dumps in the file"),
	OPTION("force", force, FLAG, NULL, PANEL_COMMANDS, 0,
	       "accept an EDID that does not look like an LVDS panel's"),
	OPTION("generic", generic, FLAG, NULL, PANEL_COMMANDS, 0,
	       "take the panel from the device tree's stock panel node"),
	OPTION("modeline", modeline, TEXT, "TEXT", PANEL_COMMANDS, 0,
	       "with --size, the timing as an X11 modeline"),
	OPTION("clock-range", clock_range, TEXT, "MIN-MAX", PANEL_COMMANDS, TARGET_ANY,
	       "the pixel clocks that an unlisted panel accepts, in MHz"),
	OPTION("links", links, TEXT, "1|2", PANEL_COMMANDS, TARGET_ANY,
	       "its number of LVDS links"),
	OPTION("mapping", mapping, TEXT, "NAME", PANEL_COMMANDS, TARGET_ANY,
	       "its data mapping: jeida-18, jeida-24 or vesa-24"),
	OPTION("size", size, TEXT, "WIDTHxHEIGHT", PANEL_COMMANDS, TARGET_ANY,
	       "the size of its active area, in mm"),
	OPTION("waits", waits, TEXT, "T5=MS,...", PANEL_COMMANDS, TARGET_ANY,
	       "a longer T4, T5 or T6; of an unlisted panel also T2 or T3"),
	OPTION("host", host, NODE, "NODE", PANEL_COMMANDS, TARGET_DTB,
	       "the transmitter, if the board has several"),
	OPTION("from", from, NODE, "NODE", BOARD_COMMANDS, TARGET_DTB,
	       "the device that feeds the transmitter"),
	OPTION("like", like, NODE, "NODE", PANEL_COMMANDS, TARGET_DTB,
	       "the unused panel node that shows your wiring, or none"),
	OPTION("supply", supply, NODE, "NODE", BOARD_COMMANDS, TARGET_DTB,
	       "the regulator that supplies VDD"),
	OPTION("converter", converter, FLAG, NULL, BOARD_COMMANDS, TARGET_DTB,
	       "a 3.3 V converter sits between that regulator and VDD"),
	OPTION("enable-gpio", enable_gpio, NODE, "GPIO", BOARD_COMMANDS, TARGET_ANY,
	       "the GPIO that switches VDD"),
	OPTION("left-lit", left_lit, FLAG, NULL, BOARD_COMMANDS, TARGET_DTB,
	       "the bootloader turns the panel on; keep its supplies on"),
	OPTION("ddc", ddc, NODE, "NODE", BOARD_COMMANDS, TARGET_DTB,
	       "the I2C bus of the panel's EDID EEPROM"),
	OPTION("backlight", backlight, NODE, "NODE", BOARD_COMMANDS, TARGET_ANY,
	       "a backlight that the device tree already has, or none"),
	OPTION("backlight-gpio", backlight_gpio, NODE, "GPIO", BOARD_COMMANDS, TARGET_ANY,
	       "the GPIO that enables the inverter or LED driver"),
	OPTION("pwm", pwm, NODE, "PWM", BOARD_COMMANDS, TARGET_ANY,
	       "the PWM that dims the backlight"),
	OPTION("pwm-hz", pwm_hz, TEXT, "N", BOARD_COMMANDS, TARGET_ANY,
	       "the PWM frequency (default: 200)"),
	OPTION("backlight-supply", backlight_supply, NODE, "NODE", BOARD_COMMANDS, TARGET_DTB,
	       "with --pwm, the regulator that supplies the backlight"),
	OPTION("smbus", smbus, NODE, "NODE", BOARD_COMMANDS, TARGET_ANY,
	       "the backlight's I2C bus, or none; on a Pi gpio:SDA:SCL"),
	OPTION("rotation", rotation, TEXT, "DEGREES", BOARD_COMMANDS, TARGET_ANY,
	       "how the panel is mounted: 0, 90, 180 or 270"),
	OPTION("clock-edge", clock_edge, TEXT, "EDGE", BOARD_COMMANDS, TARGET_ANY,
	       "a parallel transmitter's sampling edge: falling or rising"),
	OPTION("unforced-clock", unforced_clock, FLAG, NULL, BOARD_COMMANDS | CMD_CHECK, TARGET_DTB,
	       "this NXP i.MX8MP kernel does not force 74.25 MHz"),
	OPTION("dpi", dpi, FLAG, NULL, PI_COMMANDS, TARGET_PI,
	       "a parallel-to-LVDS transmitter is on the 40-pin header"),
	OPTION("dpi-layout", dpi_layout, TEXT, "NAME", PI_COMMANDS, TARGET_PI,
	       "its pins: packed (default) or padded (default on a Pi 5)"),
	OPTION("dsi-port", dsi_port, TEXT, "0|1", PI_COMMANDS, TARGET_PI,
	       "the DSI connector (default: 1)"),
	OPTION("lanes", lanes, TEXT, "2|3|4", PI_COMMANDS, TARGET_PI,
	       "the DSI lanes that are wired (default: 2; B154SW01: 4)"),
	OPTION("bridge-gpio", bridge_gpio, NODE, "GPIO", PI_COMMANDS, TARGET_PI,
	       "the GPIO that enables the bridge or the transmitter"),
	OPTION("bridge-address", bridge_address, TEXT, "ADDR", PI_COMMANDS, TARGET_PI,
	       "the bridge's I2C address: 0x2c or 0x2d (default)"),
	OPTION("bridge-bus", bridge_bus, TEXT, "BUS", PI_COMMANDS, TARGET_PI,
	       "the bridge's I2C bus: connector or header (default)"),
	{ }
};

static void print_option(FILE *out, const struct option_desc *option)
{
	char usage[32];

	snprintf(usage, sizeof(usage), "--%s %s", option->name, text_or(option->argument, ""));
	fprintf(out, "  %-23s  %s\n", usage, option->help);
}

static void print_group(FILE *out, enum command_id command, const char *heading,
			enum option_target target)
{
	fprintf(out, "\n%s\n", heading);
	for_each_option(option)
		if (option->commands & command && option->targets == target)
			print_option(out, option);
}

void print_options(FILE *out, enum command_id command)
{
	bool grouped = command & PI_COMMANDS;

	for_each_option(option)
		if (option->commands & command &&
		    (!grouped || !option->targets || option->targets == TARGET_ANY))
			print_option(out, option);

	if (grouped) {
		print_group(out, command, "Not for a Raspberry Pi:", TARGET_DTB);
		print_group(out, command, "Only for a Raspberry Pi:", TARGET_PI);
	}
}
