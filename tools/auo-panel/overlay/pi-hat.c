// SPDX-License-Identifier: GPL-2.0-only
/* Taking over the wiring of a panel that already works on a Raspberry Pi's DPI output. */

#include "overlay/pi.h"

#define NSEC_PER_SEC 1000000000

static void set_header_gpio(struct wire *wire, u32 line, bool is_low)
{
	wire->text = arena_printf("gpio:%u", line);
	strscpy(wire->node, "gpio", sizeof(wire->node));
	wire->numbers[0] = line;
	wire->count = 1;
	wire->is_low = is_low;
}

/* Unless an option has set @wire, sets it to the header's GPIO in a property of @node. */
static void inherit_gpio(struct wire *wire, const struct node *node, const char *name)
{
	struct phandle_args lines[TREE_LIST_LIMIT];

	if (wire_is_given(wire) || node_phandle_args(node, name, "#gpio-cells", lines) < 1 ||
	    lines->count != 2 || lines->node != tree_lookup(node->tree, "gpio"))
		return;

	if (node_is_compatible(node, "regulator-fixed"))
		set_header_gpio(wire, lines->args[0], !node_has(node, "enable-active-high"));
	else
		set_header_gpio(wire, lines->args[0], lines->args[1] & 1);
}

static void inherit_pwm(struct request *r, const struct node *backlight)
{
	struct phandle_args pwms[TREE_LIST_LIMIT];
	u32 gpios = 0;

	if (node_phandle_args(backlight, "pwms", "#pwm-cells", pwms) > 0 && pwms->node &&
	    pwms->count > 1 && pwms->args[1] && pwms->args[1] <= NSEC_PER_SEC)
		gpios = pi_header_gpios(pwms->node) | pi_header_gpios(backlight);
	if (__builtin_popcount(gpios) != 1) {
		tree_error(backlight->tree,
			   "cannot tell on which GPIO the PWM of %s is. Name it with --pwm gpio:N, or leave it out with --backlight none",
			   node_path(backlight));
		return;
	}

	r->backlight = BACKLIGHT_PWM;
	set_header_gpio(&r->pwm, __builtin_ctz(gpios), pwms->count > 2 && pwms->args[2] & 1);
	r->pwm_hz = NSEC_PER_SEC / pwms->args[1];
	inherit_gpio(&r->on_off, backlight, "enable-gpios");
	r->on_off.is_none = !r->on_off.text;
}

/* The hat stays as it is wired, so the options default to what its panel node @old says. */
void pi_inherit_hat(struct pi_lines *lines, struct node *dpi, struct node *old)
{
	struct node *supply = node_parse_phandle(old, "power-supply");
	struct node *backlight = node_parse_phandle(old, "backlight");
	const char *order = node_string(dpi, "rgb_order");
	struct request *r = &lines->request;

	if (!r->dpi_layout && pi_dpi_bus_width(dpi, old))
		r->dpi_layout = pi_dpi_bus_width(dpi, old) == 24 ? LAYOUT_PADDED : LAYOUT_PACKED;
	else if (!r->dpi_layout)
		tree_error(lines->t, PI_DPI_OTHER_LAYOUT, node_path(old));

	if (!r->clock_edge && !node_cell(node_timing(old), "pixelclk-active", 0, 1))
		r->clock_edge = EDGE_RISING;
	inherit_gpio(&r->vdd, supply, "gpio");
	inherit_gpio(&r->vdd, supply, "gpios");
	inherit_gpio(&r->vdd, old, "enable-gpios");
	inherit_gpio(&r->bridge, old, "transmitter-enable-gpios");
	r->bridge.is_none = !r->bridge.text;

	if (node_is_compatible(backlight, "pwm-backlight") && r->backlight == BACKLIGHT_DEFAULT) {
		inherit_pwm(r, backlight);
	} else if (r->backlight != BACKLIGHT_NONE && has_on_off_input(&lines->model->desc)) {
		inherit_gpio(&r->on_off, backlight, "enable-gpios");
		if (!node_is_compatible(backlight, "pwm-backlight"))
			inherit_gpio(&r->on_off, backlight, "gpios");
	}

	if (!r->has_rotation && node_cell(old, "rotation", 0, 0)) {
		r->has_rotation = true;
		r->rotation = node_cell(old, "rotation", 0, 0);
	}
	if (r->rotation % 90 || r->rotation > 270)
		tree_error(lines->t, "%s: rotation is %u, must be 0, 90, 180 or 270",
			   node_path(old), r->rotation);

	if (order && !glob_match(order, "rgb|bgr|grb|brg"))
		tree_error(lines->t, "%s: rgb_order is \"%.16s\", must be rgb, bgr, grb or brg",
			   node_path(dpi), order);
	lines->rgb_order = order;

	report_manual_check(old,
			    "remove the lines of config.txt that add this panel, such as dtoverlay=vc4-kms-dpi-generic. The new lines replace them");
}
