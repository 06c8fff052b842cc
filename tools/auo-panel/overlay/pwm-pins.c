// SPDX-License-Identifier: GPL-2.0-only
/* Giving the backlight's PWM its pin group, if the device tree has exactly one for it. */

#include "overlay/overlay.h"

/* The second PWM and pin controller of an Allwinner SoC are in a block of their own. */
static bool is_in_r_block(const struct node *pwm)
{
	return node_cell(pwm, "reg", 0, 0) >> 20 == 0x1f;
}

/* Allwinner's groups are named after the channel, and others after the PWM's label. */
static bool is_group_of_pwm(const struct node *group, const struct node *pwm, u32 channel)
{
	const char *label = node_symbol(pwm), *rest = strstr(group->name, "pwm");

	if (node_is_compatible(group->parent, "allwinner,*-pinctrl"))
		return rest && node_is_compatible(pwm, "allwinner,*") &&
		       node_string_index(group, "function", "*pwm*") >= 0 &&
		       node_is_compatible(group->parent, "*-r-pinctrl") == is_in_r_block(pwm) &&
		       (isdigit((u8)rest[3]) ? (u32)atoi(rest + 3) : 0) == channel;

	if (!label || !glob_match(label, "pwm[0-9]|pwm[0-9][0-9]") ||
	    strncmp(group->name, label, strlen(label)))
		return false;

	rest = group->name + strlen(label);

	return !isdigit((u8)*rest) && !strstr(rest, "sleep") &&
	       (node_has(group, "fsl,pins") || node_has(group, "rockchip,pins"));
}

void wire_pwm_pins(struct node *pwm, u32 channel)
{
	struct node *found = NULL;
	int count = 0;

	if (node_has(pwm, "pinctrl-0"))
		return;

	for_each_node(node, pwm->tree->root) {
		if (is_group_of_pwm(node, pwm, channel)) {
			found = node;
			count++;
		}
	}

	if (count != 1) {
		report_manual_check(pwm,
				    "make sure that this PWM reaches its pin. It has no pinctrl-0, and %d pin groups are known to be for it",
				    count);
		return;
	}

	set_string(pwm, "pinctrl-names", "default");
	set_phandle(pwm, "pinctrl-0", found);
	report_manual_check(found, "make sure that the backlight's PWM is on this group's pin");
}
