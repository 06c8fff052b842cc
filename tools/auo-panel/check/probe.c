// SPDX-License-Identifier: GPL-2.0-only
/*
 * Checks that each device that the display depends on can probe. The mutation tests compare these
 * rules with the real drivers.
 */

#include "check/check.h"

#define REGULATORS	"regulator-fixed|regulator-fixed-*|regulator-gpio|pwm-regulator"
#define BACKLIGHTS	"pwm-backlight|gpio-backlight|led-backlight"
#define BUSES		"simple-bus|*-i2c|*-lpi2c"

const char *requirements_of(const struct node *node)
{
	const struct soc_driver *driver = soc_driver_of(node);

	if (driver && driver->requires)
		return driver->requires;

	return host_of(node) ? host_of(node)->properties.requires : NULL;
}

static bool is_misspelt(const struct node *node)
{
	const char *name;

	for_each_compatible(name, node)
		if (!strpbrk(name, " _"))
			return false;

	return true;
}

static void check_compatible(const struct node *node)
{
	const char *name = node_string(node, "compatible");

	if (!name && tree_is_complete(node->tree) && !host_of(node) &&
	    (!node->parent->parent || node_is_compatible(node->parent, BUSES)))
		report_error(CHECK_COMPATIBLE, node, "add the compatible that the driver expects",
			     "the node has no compatible, so no driver binds to it");
	else if (name && is_misspelt(node))
		report(strchr(name, ' ') || !strchr(name, ',') ? SEVERITY_ERROR : SEVERITY_WARNING,
		       CHECK_COMPATIBLE, node,
		       "write the compatible with hyphens, and without spaces",
		       "the compatible \"%.64s\" contains a space or an underscore, unlike those of mainline drivers",
		       name);
	else if (name && glob_match(name, "*regulator*|*backlight*") && !strchr(name, ',') &&
		 !node_is_compatible(node, REGULATORS "|" BACKLIGHTS))
		report_warning(CHECK_COMPATIBLE, node,
			       "write regulator-fixed, pwm-backlight or gpio-backlight",
			       "no mainline driver matches the compatible \"%.64s\"", name);
}

static void check_fixed_regulator(const struct node *node)
{
	u32 min = node_cell(node, "regulator-min-microvolt", 0, 0);
	u32 max = node_cell(node, "regulator-max-microvolt", 0, 0);

	check_required(node, "regulator-name");
	if (min != max)
		report_error(CHECK_PROPERTY, node,
			     "set regulator-min-microvolt and regulator-max-microvolt to the same value",
			     "the voltage range is %u to %u microvolts, and a fixed regulator fails to probe unless the two are equal",
			     min, max);
}

static void check_pwm_backlight(const struct node *node)
{
	struct phandle_args pwm[TREE_LIST_LIMIT];
	int level = node_cell(node, "default-brightness-level", 0, 1);
	const struct soc_driver *driver;

	check_required(node, "pwms");
	if (node_has(node, "brightness-levels")) {
		check_required(node, "default-brightness-level");
		if (!level && !node_cell(node, "brightness-levels", 0, 0))
			report_warning(CHECK_BACKLIGHT, node, "choose a higher level",
				       "default-brightness-level is 0, so the backlight stays off until a program raises the brightness");
	}

	if (node_phandle_args(node, "pwms", "#pwm-cells", pwm) < 1 || pwm->count < 2)
		return;

	driver = soc_driver_of(pwm->node);
	if (driver && driver->pwm_channels && pwm->args[0] >= driver->pwm_channels)
		report_error(CHECK_PROVIDER, node, "use a channel that the controller has",
			     "pwms uses channel %u of %s, must be 0 to %u", pwm->args[0],
			     node_path(pwm->node), driver->pwm_channels - 1);
	if (!pwm->args[1])
		report_error(CHECK_BACKLIGHT, node, "give the period in nanoseconds",
			     "the period in pwms is 0, so the backlight never turns on");
}

/* Only a warning for a clock controller, because some start before the driver core and continue. */
static void check_assigned(const struct node *node)
{
	if (node_has(node, "assigned-clock-parents") && !node_has(node, "assigned-clocks"))
		report(node_has(node, "#clock-cells") ? SEVERITY_WARNING : SEVERITY_ERROR,
		       CHECK_CLOCK, node, "add assigned-clocks, or remove assigned-clock-parents",
		       "the node has assigned-clock-parents but no assigned-clocks, so its probe fails");
}

/* Checks the providers of a node's clocks, resets and power domains. */
static void check_providers(const struct node *node)
{
	static const char * const lists[][2] = {
		{ "clocks", "#clock-cells" }, { "resets", "#reset-cells" },
		{ "power-domains", "#power-domain-cells" },
	};
	const struct soc_driver *driver = soc_driver_of(node);
	const char *optional = driver ? driver->optional_clocks : NULL;
	struct phandle_args specs[TREE_LIST_LIMIT];

	for (size_t i = 0; i < ARRAY_SIZE(lists); i++) {
		int count = node_phandle_args(node, lists[i][0], lists[i][1], specs);
		bool needed = glob_match(lists[i][0], requirements_of(node));

		if (count < 0 && node_cell_count(node, lists[i][0]) < TREE_LIST_LIMIT)
			report_warning(CHECK_PROVIDER, node,
				       "give each entry the number of cells that its provider requires",
				       "%s has an invalid phandle, or does not match the provider's %s",
				       lists[i][0], lists[i][1]);

		for (int n = 0; n < count; n++) {
			struct node *provider = specs[n].node;

			if (!i && glob_match(node_string_at(node, "clock-names", n), optional))
				continue;
			if (node_disabled_by(provider))
				report(needed ? SEVERITY_ERROR : SEVERITY_WARNING, CHECK_DISABLED,
				       node_disabled_by(provider), "set status = \"okay\"",
				       "the node is disabled, but provides the %s of a display device",
				       lists[i][0]);
			else if (provider)
				check_assigned(provider);
		}
	}
}

void check_probe(const struct node *node)
{
	if (!node || !node->parent)
		return;

	check_assigned(node);
	check_compatible(node);
	check_providers(node);
	if (tree_is_complete(node->tree))
		check_required(host_device(node), requirements_of(node));

	if (node_is_compatible(node, "regulator-fixed"))
		check_fixed_regulator(node);
	else if (node_is_compatible(node, "pwm-backlight"))
		check_pwm_backlight(node);
	else if (node_is_compatible(node, "gpio-backlight"))
		check_required(node, "gpios");

	check_pins(node);

	/* The parent's driver creates the device, except below /firmware. */
	if ((node_has(node, "compatible") || host_of(node) || node_has(node, "reg")) &&
	    !node_name_eq(node->parent, "firmware"))
		check_probe(node->parent);
}
