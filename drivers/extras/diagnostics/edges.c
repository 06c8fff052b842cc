// SPDX-License-Identifier: GPL-2.0-only
/* Recording when VDD, the LVDS signal and the backlight were switched, for auo-panel measure */

#include <linux/ktime.h>
#include <linux/seq_file.h>

#include <drm/drm_device.h>
#include <drm/drm_file.h>

#include "../extras.h"

static const char * const auo_lvds_edge_names[AUO_LVDS_NUM_EDGES] = AUO_LVDS_EDGE_NAMES;

void auo_lvds_record_edge(struct auo_lvds_edges *edges, enum auo_lvds_edge edge, ktime_t earliest,
			  ktime_t latest)
{
	spin_lock(&edges->lock);
	edges->window[edge] = (struct auo_lvds_window){ earliest, latest };
	spin_unlock(&edges->lock);
}

void auo_lvds_record_connector(struct auo_lvds_edges *edges, struct drm_connector *connector)
{
	spin_lock(&edges->lock);
	edges->minor = connector->dev->primary->index;
	edges->connector_id = connector->base.id;
	spin_unlock(&edges->lock);
}

/* The times are in nanoseconds of CLOCK_BOOTTIME, and are 0 for an edge that has not happened. */
void auo_lvds_show_edges(struct seq_file *s, struct auo_lvds_edges *edges)
{
	unsigned int i;

	spin_lock(&edges->lock);
	seq_printf(s, "connector: %d %u\n", edges->minor, edges->connector_id);
	for (i = 0; i < AUO_LVDS_NUM_EDGES; i++)
		seq_printf(s, "%s: %lld %lld\n", auo_lvds_edge_names[i],
			   ktime_to_ns(edges->window[i].earliest),
			   ktime_to_ns(edges->window[i].latest));
	spin_unlock(&edges->lock);
}
