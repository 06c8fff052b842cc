// SPDX-License-Identifier: GPL-2.0-only
/* Asking an SN65DSI8x on a running system whether it is there. Nothing is written to the chip. */

#include <errno.h>
#include <unistd.h>

#include "check/check.h"
#include "display/display.h"

#define I2CSET_FIX \
	"run \"i2cset -f -y %u 0x%02x 0x%02x 0x%02x\" while the panel is on; write 0 to undo it%s"
#define REG_ID			0x00
#define REG_TEST_PATTERN	0x3c
#define TEST_PATTERN_ON		0x10
#define TEST_PATTERN_PARAMETER	"/sys/module/ti_sn65dsi83/parameters/test_pattern"

static void describe_test_pattern(const struct display *d, unsigned int bus, unsigned int address)
{
	const char *how = "run \"echo 1 >" TEST_PATTERN_PARAMETER
			  "\" and then \"auo-panel pattern\"; write 0 to undo it";

	if (access(TEST_PATTERN_PARAMETER, F_OK))
		how = arena_printf(I2CSET_FIX, bus, address, REG_TEST_PATTERN, TEST_PATTERN_ON,
				   d->desc->links == 1 ?
					   "" :
					   ". With two links, first halve the line length in registers 0x20 and 0x21");

	report_note(CHECK_BRIDGE, d->output,
		    "the bridge can draw colour bars itself, which needs the DSI clock but no DSI data. If the bars appear, the panel and its wiring work, and the fault is on the DSI side. To see them, %s",
		    how);
}

/* @device is the bridge's directory in sysfs, whose name is BUS-ADDRESS. */
void check_sn65dsi8x(const struct display *d, const char *device)
{
	bool was_on = lvds_connector_is_on();
	unsigned int bus, address;
	int fd, ret;

	if (!device || sscanf(base_name(device), "%u-%x", &bus, &address) != 2)
		return;

	fd = i2c_open(arena_printf("/dev/i2c-%u", bus), address, true);
	ret = fd < 0 ? fd : i2c_read_byte(fd, REG_ID);
	if (fd >= 0)
		close(fd);

	if (fd < 0)
		report_unchecked(CHECK_BRIDGE, d->output,
				 "whether the bridge answers on I2C, which needs %s",
				 fd == -ENOENT ? "\"modprobe i2c-dev\"" : "root");
	else if (ret >= 0)
		report_note(CHECK_BRIDGE, d->output, "the bridge answers at 0x%02x on I2C bus %u",
			    address, bus);
	else if (was_on && lvds_connector_is_on())
		report_error(CHECK_BRIDGE, d->output, SN65DSI8X_NO_ANSWER_FIX,
			     "the bridge does not answer at 0x%02x on I2C bus %u (%s), although the display is on",
			     address, bus, strerror(-ret));
	else
		report_unchecked(CHECK_BRIDGE, d->output,
				 "the bridge, which does not answer at 0x%02x on I2C bus %u but may be disabled while the display is off. Run this command again while \"auo-panel pattern\" runs",
				 address, bus);

	describe_test_pattern(d, bus, address);
}
