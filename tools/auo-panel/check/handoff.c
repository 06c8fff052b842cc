// SPDX-License-Identifier: GPL-2.0-only
/* Checks for a probe that ends the bootloader's picture out of sequence. */

#include "check/check.h"

/* A node that a bootloader enables to hand its picture over to the kernel, or NULL. */
static struct node *find_boot_framebuffer(struct tree *t)
{
	for_each_node(node, t->root)
		if (node_enabled(node) && (node_is_compatible(node, "simple-framebuffer") ||
					   rockchip_shows_boot_logo(node)))
			return node;

	return NULL;
}

static void check_boot_on(struct node *vdd_switch, struct node *picture, bool is_on_panel)
{
	if (node_has(vdd_switch, "regulator-boot-on"))
		report_note(CHECK_BOOT_ON, vdd_switch,
			    "the regulator has regulator-boot-on, which is correct only if the bootloader turns the panel on; otherwise the kernel powers the panel without a signal");
	else if (is_on_panel && node_is_compatible(vdd_switch, "regulator-fixed"))
		report_warning(CHECK_BOOT_ON, vdd_switch,
			       "add regulator-boot-on, as --left-lit does",
			       "%s describes the bootloader's picture on this panel, and the kernel turns VDD off under it",
			       node_path(picture));
	else if (picture)
		report_note(CHECK_BOOT_ON, vdd_switch,
			    "%s describes a picture from the bootloader. If that picture is on this panel, the kernel turns VDD off under it, because the regulator lacks regulator-boot-on; --left-lit adds that property",
			    node_path(picture));
}

void check_handoff(const struct display *d)
{
	struct node *vdd_switch = vdd_regulator(d->panel);
	struct node *picture = find_boot_framebuffer(d->tree);
	bool is_on_panel = node_parse_phandle(picture, "panel") == d->panel;
	const char *reset = d->host ? d->host->sequence.probe_reset : NULL;

	if (vdd_switch)
		check_boot_on(vdd_switch, picture, is_on_panel);

	if ((is_on_panel || node_has(vdd_switch, "regulator-boot-on")) && reset &&
	    node_has(d->output, reset))
		report_warning(CHECK_BOOT_ON, d->output,
			       "have the bootloader turn the panel off before it starts Linux, and leave out regulator-boot-on and --left-lit",
			       "the probe of this transmitter stops the bootloader's signal through %s while the panel stays on, which violates T6 and T3",
			       reset);
}
