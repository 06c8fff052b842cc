// SPDX-License-Identifier: GPL-2.0-only
/* What the transmitter's driver is known to do around prepare() */

#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/string.h>

#include "../extras.h"

const char * const auo_lvds_encoders[] = { "lvds-encoder", "thine,thc63lvdm83d", NULL };

static const char * const auo_lvds_sn65dsi8x[] = { "ti,sn65dsi83", "ti,sn65dsi84", NULL };

/* TI's display controllers do so in some kernels, if they are connected to the panel directly. */
static const char * const auo_lvds_signal_first[] = {
	"st,stm32mp25-lvds", "st,stm32mp255-lvds", "ti,am625-dss", "ti,am62p51-dss",
	"ti,am65x-dss", NULL,
};

static bool auo_lvds_starts_signal_first(struct device_node *np)
{
	const char *compatible = "";

	/* An encoder that nothing stops sends a signal as soon as it has a pixel clock. */
	if (of_device_compatible_match(np, auo_lvds_encoders))
		return !of_property_present(np, "powerdown-gpios") &&
		       !of_property_present(np, "powerdown-gpio") && !auo_lvds_has_switch(np);

	of_property_read_string(np, "compatible", &compatible);

	return of_device_compatible_match(np, auo_lvds_signal_first) ||
	       (strstarts(compatible, "allwinner,") && strstr(compatible, "-tcon"));
}

void auo_lvds_parse_transmitter(struct auo_lvds_extras *extras)
{
	struct device_node *panel = extras->lvds.panel.dev->of_node, *endpoint, *np;

	if (!of_graph_is_present(panel))
		return;

	endpoint = of_graph_get_next_endpoint(panel, NULL);
	np = of_graph_get_remote_port_parent(endpoint);

	extras->signal_first = np && !extras->transmitter_gpio && auo_lvds_starts_signal_first(np);

	/* With its setup over I2C, this bridge leaves T2 no room to wait twice. */
	if (of_device_compatible_match(np, auo_lvds_sn65dsi8x)) {
		extras->bridge_delay = AUO_LVDS_SN65DSI8X_US;
		extras->delay.t2_min -= min(extras->delay.t2_min, extras->bridge_delay);
	}

	of_node_put(np);
	of_node_put(endpoint);
}
