// SPDX-License-Identifier: GPL-2.0-only
/* The rules for the messages of panel-auo-lvds and auo-smbus-bl. */

#include "log/log.h"

#define PANEL		"panel-auo-lvds*"
#define BACKLIGHT	"auo-smbus-bl"
#define BACKLIGHT_WIRING_FIX \
	"check both supplies of the backlight, and the SMBus wires and their pull-ups"
#define REGULATOR_FIX \
	"look for an error of the regulator or of its bus before this message"

/* The driver rejects a panel of another size. "found NAME (WxH), but ... says NAME (WxH)" */
static enum severity grade_other_panel(const struct log_line *line)
{
	const char *found = strchr(line->message, '('), *expected = strrchr(line->message, '(');

	return found && strncmp(found, expected, strcspn(found, ")") + 1) ? SEVERITY_ERROR :
									     SEVERITY_WARNING;
}

DEFINE_LOG_RULES(panel_rules) = {
	{
		PANEL, "over the absolute maximum", SEVERITY_ERROR, CHECK_SUPPLY_VOLTAGE,
		"the supply would destroy the panel, so the driver does not turn it on",
		"supply VDD from a 3.3 V regulator, or use --converter if the board or the cable has a converter",
	}, {
		PANEL, " uV, must be ", SEVERITY_WARNING, CHECK_SUPPLY_VOLTAGE,
		"VDD is outside the datasheet's range", "set the regulator to 3.3 V",
	}, {
		PANEL, "power-supply failed to turn on", SEVERITY_ERROR, CHECK_SUPPLY,
		"the panel has no VDD", REGULATOR_FIX,
	}, {
		PANEL, "power-supply failed to turn off", SEVERITY_WARNING, CHECK_T3,
		"VDD may have stayed on without a signal", REGULATOR_FIX,
	}, {
		PANEL, "nothing switches VDD", SEVERITY_WARNING, CHECK_SUPPLY,
		"the panel is powered without a signal",
		"add a switch to VDD, and describe it with --enable-gpio or --supply",
	}, {
		PANEL, "VDD stays on without a signal", SEVERITY_WARNING, CHECK_SUPPLY_UNSWITCHED,
		"another device keeps the panel's regulator on",
		"give the panel its own switch, and describe it with --enable-gpio",
	}, {
		PANEL, "T2 allows", SEVERITY_WARNING, CHECK_T2,
		"the signal started later after VDD than the datasheet allows",
		"remove any startup delay from the panel's or the bridge's supply, or change the bridge; the panel may still work",
	}, {
		PANEL, "T3 allows", SEVERITY_WARNING, CHECK_T3,
		"VDD was turned off later after the signal than the datasheet allows",
		"switch VDD with a GPIO of the SoC, and not through a slow bus",
	}, {
		"", "before its panel loses power", SEVERITY_WARNING, CHECK_T3,
		"the panel's driver was removed while the signal was on",
		"turn the display off before you remove the driver or the overlay",
	}, {
		PANEL, "the backlight is on, but VDD is off", SEVERITY_WARNING, CHECK_BOOT_ON,
		"the backlight was on at boot, and the kernel found VDD off or turned it off",
		"if the bootloader shows a picture, use --left-lit; otherwise keep the backlight off at boot",
	}, {
		PANEL, "before this module was loaded", SEVERITY_WARNING, CHECK_BOOT_ON,
		"the kernel turned the unused supply off after 30 s, under the bootloader's picture",
		"add panel-auo-lvds to the initramfs, or regulator_ignore_unused to the kernel command line",
	}, {
		PANEL, "the backlight failed to turn", SEVERITY_ERROR, CHECK_BACKLIGHT,
		"the backlight's driver returned an error",
		"look for that driver's message before this one",
	}, {
		PANEL, "video= asks", SEVERITY_WARNING, CHECK_VIDEO,
		"the kernel command line asks for a mode that the panel does not have",
		"remove the video= option from the kernel command line",
	}, {
		PANEL, "the mode that was set is outside", SEVERITY_WARNING, CHECK_VIDEO,
		"a program or the kernel command line set a mode that the datasheet does not allow",
		"use one of the modes that the connector offers",
	}, {
		PANEL, ", but the device tree says ", SEVERITY_ERROR, CHECK_EDID,
		"the panel's EDID names another model than the device tree does",
		"run \"auo-panel install\" with the model on the panel's label, or with --edid /dev/i2c-N",
		grade_other_panel,
	}, {
		PANEL, "trusting the device tree", SEVERITY_NOTE, CHECK_EDID,
		"the EEPROM gave no EDID, which is harmless, and usual if VDD also powers the EEPROM",
	}, {
		PANEL, "ignoring the EDID", SEVERITY_NOTE, CHECK_EDID,
		"the EEPROM on the panel's DDC bus belongs to another display",
	}, {
		PANEL, "; using ", SEVERITY_WARNING, CHECK_IGNORED,
		"the driver ignores an invalid delay", "correct or remove the property",
	}, {
		PANEL, "enable-gpios", SEVERITY_ERROR, CHECK_GPIO,
		"the driver did not get the GPIO that switches VDD",
		"choose a line that exists and that no other device uses; /sys/kernel/debug/gpio lists the users",
	}, {
		PANEL, "cannot get ", SEVERITY_ERROR, CHECK_PROVIDER,
		"the driver did not get a device that the panel node refers to",
		REWRITE_OVERLAY_FIX,
	}, {
		PANEL, "panel-timing", SEVERITY_ERROR, CHECK_TIMING,
		"the driver rejected the timing, and does not power the panel",
		"use the panel-timing that \"auo-panel overlay\" or \"auo-panel dts --clock\" writes",
	}, {
		PANEL, "data-mapping", SEVERITY_ERROR, CHECK_MAPPING,
		"the driver rejected the data mapping, and does not power the panel",
		"set data-mapping to one of the values in the message",
	}, {
		PANEL, " ports, ", SEVERITY_ERROR, CHECK_LINKS,
		"the node's ports do not match the panel's links, so the driver does not power the panel",
		REWRITE_OVERLAY_FIX,
	}, {
		PANEL, "must be ", SEVERITY_ERROR, CHECK_PROPERTY,
		"the driver rejected a property, and does not power the panel",
		"correct the property as the message says",
	}, {
		PANEL, "the node is invalid", SEVERITY_ERROR, CHECK_UNBOUND,
		"the driver rejected the node, so the bootloader's picture never changes",
		"correct the fault in the driver's message before this one",
	}, {
		"", "the panel's module can never be unloaded", SEVERITY_NOTE, CHECK_DRIVER,
		"the panel works, but its module stays loaded until the next boot",
	},
	{ }
};

DEFINE_LOG_RULES(backlight_rules) = {
	{
		BACKLIGHT, "no answer at address", SEVERITY_ERROR, CHECK_SMBUS,
		"the backlight's controller does not answer, so the screen is dark",
		BACKLIGHT_WIRING_FIX
		". The address 0x2c is inferred. For an inverter without an SMBus, install with --smbus none",
	}, {
		BACKLIGHT, "cannot read the status", SEVERITY_WARNING, CHECK_SMBUS,
		"the backlight's controller stopped answering", BACKLIGHT_WIRING_FIX,
	}, {
		BACKLIGHT, "may still be on", SEVERITY_ERROR, CHECK_SMBUS,
		"the backlight could not be turned off, so a lamp may still have high voltage",
		"disconnect the backlight's supply, and then " BACKLIGHT_WIRING_FIX,
	}, {
		BACKLIGHT, " fault (status ", SEVERITY_ERROR, CHECK_BACKLIGHT,
		"the backlight's controller reports a fault of the lamp or the LEDs",
		"disconnect the backlight's supply, and then check the lamp's connector and the supply's voltage",
	}, {
		BACKLIGHT, "the controller has reset", SEVERITY_WARNING, CHECK_BACKLIGHT,
		"the backlight's supply dipped", "use a stronger supply or shorter wires",
	}, {
		BACKLIGHT, "must start at", SEVERITY_WARNING, CHECK_BACKLIGHT,
		"the backlight may not start at so low a level", "raise max-brightness",
	}, {
		BACKLIGHT, "must be ", SEVERITY_ERROR, CHECK_PROPERTY,
		"the backlight's driver rejected a property, so the panel does not probe either",
		"correct the property as the message says",
	}, {
		BACKLIGHT, "SMBus allows", SEVERITY_WARNING, CHECK_SMBUS,
		"the bus is too fast for the backlight",
		"set clock-frequency = <100000> on the bus",
	}, {
		BACKLIGHT, "cannot transfer SMBus", SEVERITY_ERROR, CHECK_SMBUS,
		"the bus's controller does not support SMBus transfers",
		"connect the backlight to another I2C bus",
	}, {
		BACKLIGHT, "cannot turn the supplies on", SEVERITY_ERROR, CHECK_BACKLIGHT,
		"the backlight has no power", REGULATOR_FIX,
	}, {
		BACKLIGHT, "enable-gpios", SEVERITY_ERROR, CHECK_GPIO,
		"the backlight's driver did not get its GPIO",
		"choose a line that exists and that no other device uses; /sys/kernel/debug/gpio lists the users",
	},
	{ }
};
