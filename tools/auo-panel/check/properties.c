// SPDX-License-Identifier: GPL-2.0-only
/* Checks for missing properties, and for properties that a host's driver is not known to read. */

#include "check/check.h"

/* The properties that the kernel or a bootloader may read on any device */
#define COMMON \
	"compatible|status|name|phandle|linux,phandle|#*-cells|ranges|reg|reg-names|clocks|" \
	"clock-names|clock-output-names|assigned-clock*|resets|reset-names|phys|phy-names|" \
	"interrupt*|power-domain*|pinctrl-*|iommus|dmas|dma-*|interconnect*|operating-points-v2|" \
	"access-controllers|bootph-*|u-boot,*"

void check_required(const struct node *node, const char *names)
{
	char *rest = copy_string(text_or(names, "")), *name;

	while ((name = strsep(&rest, "|")) && *name) {
		/* The kernel also accepts interrupts-extended, and -gpio for -gpios. */
		int len = strlen(name) - ends_with_nocase(name, "gpios");
		const char *other = strcmp(name, "interrupts") ? arena_printf("%.*s", len, name) :
								 "interrupts-extended";

		if (!node_has(node, name) && !node_has(node, other))
			report_error(CHECK_PROPERTY, node,
				     "add the property, as the device's binding describes",
				     "the node has no %s, which the driver requires", name);
	}
}

static void report_unread_properties(const struct host *host, const struct node *node)
{
	const struct host_properties *known = &host->properties;
	const char *listed = arena_printf(COMMON "|%s|%s|%s|%s", text_or(known->reads, ""),
					  text_or(known->requires, ""),
					  text_or(known->requires_wired, ""),
					  text_or(host->ports.legacy_panel, ""));
	char list[256] = "";

	for_each_property(p, node)
		if (p->change != REMOVED && !glob_match(p->name, listed))
			append(list, sizeof(list), "%s%s", *list ? ", " : "", p->name);

	if (*list)
		report_unchecked(CHECK_PROPERTY, node,
				 "%s of %s, which the driver of the %s is not known to read", list,
				 node_path(node), host->name);
}

void check_properties(const struct node *node)
{
	const struct host *host = host_of(node);

	if (!host)
		return;

	check_required(host_device(node), host->properties.requires_wired);
	if (host->ports.links) {
		report_unread_properties(host, host_device(node));
		report_unread_properties(host, node);
	}
}
