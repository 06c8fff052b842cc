// SPDX-License-Identifier: GPL-2.0-only
/* The steps that write the lines for a Raspberry Pi's config.txt. */

#include "overlay/pi.h"

/* The DTBs of Raspberry Pi's kernel have __overrides__, and those of mainline do not. */
bool needs_config_txt(const struct tree *t)
{
	return node_is_compatible(t->root, "raspberrypi,*") &&
	       node_child(t->root, "__overrides__") &&
	       !tree_find_compatible(t, "ti,sn65dsi8[34]|lvds-encoder");
}

static void add_vdd(struct pi_lines *lines)
{
	struct pi_gpio gpio = pi_claim_switch(lines, "VDD's switch", &lines->request.vdd,
					      PI_VDD_GPIO);

	pi_add_gpio(lines, "vdd", gpio);
	if (gpio.is_absent)
		report_hazard(lines->t->root,
			      "give VDD a switch, and name its GPIO with --enable-gpio gpio:N",
			      "nothing switches VDD, so the panel is powered without a signal, which violates T2, T3 and T4");
}

/* The first line loads vc4-kms-v3d. Returns NULL after tree_error(). */
char *config_txt_lines(struct tree *t, const struct model *model, const struct request *request)
{
	struct pi_lines lines = { t, model, *request, "dtoverlay=vc4-kms-v3d" };
	struct pi_gpio backlight;

	if (!node_is_compatible(t->root, "brcm,bcm271[12]"))
		tree_error(t, "the overlay for config.txt needs a Raspberry Pi 4, CM4, 5 or CM5");
	if (tree_failed(t) || !options_suit_target(t, request->opts, TARGET_PI))
		return NULL;

	lines.is_pi5 = node_is_compatible(t->root, "brcm,bcm2712");
	pi_add_output(&lines);
	pi_add_smbus(&lines);
	add_vdd(&lines);
	if (lines.is_dpi)
		pi_add_transmitter_gpio(&lines);
	else
		pi_add_bridge_gpio(&lines);
	backlight = pi_add_backlight(&lines);

	if (request->bridge_address == SMBUS_ADDRESS && pi_smbus_is_i2c1(&lines) &&
	    !request->is_bridge_on_connector)
		tree_error(t,
			   "--bridge-address 0x2c conflicts with %s's backlight, which has that address on the same bus. --smbus moves the backlight to another bus",
			   model->desc.name);
	if (request->bridge_address)
		pi_add_parameter(&lines, "addr=%#x", request->bridge_address);
	if (lines.request.has_rotation)
		pi_add_parameter(&lines, "rotation=%u", lines.request.rotation);
	if (lines.request.pwm.text)
		pi_add_pwm(&lines, backlight);
	pi_finish_gpios(&lines);

	return tree_failed(t) ? NULL : arena_printf("%s\n", lines.text);
}
