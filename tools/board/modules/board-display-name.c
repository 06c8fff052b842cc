// SPDX-License-Identifier: GPL-2.0-only
/* Stands in for a function of Raspberry Pi's kernel, and logs each call of it. */

#include <linux/backlight.h>
#include <linux/module.h>

int backlight_set_display_name(struct backlight_device *bd, const char *name);

int backlight_set_display_name(struct backlight_device *bd, const char *name)
{
	pr_info("display_name of %s: %s\n", dev_name(&bd->dev), name);

	return 0;
}
EXPORT_SYMBOL_GPL(backlight_set_display_name);

MODULE_DESCRIPTION("Emulated board: the name of a backlight's display");
MODULE_LICENSE("GPL");
