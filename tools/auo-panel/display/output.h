/* SPDX-License-Identifier: GPL-2.0-only */
/* One output of a DRM device. */

#ifndef OUTPUT_H
#define OUTPUT_H

#include <xf86drm.h>
#include <xf86drmMode.h>

#include "display/display.h"

/**
 * struct output - An open DRM device, and the connector that is selected
 * @device: The path of the device
 * @fd: Its file descriptor
 * @res: Its resources, or NULL if it cannot set modes
 * @connector: The selected connector
 * @mode: The connector's preferred mode
 * @fb: The framebuffer with the test pattern
 * @saved: The earlier state of the CRTC that is used
 * @saved_connectors: The connectors that the CRTC drove
 * @num_saved_connectors: The number of @saved_connectors
 * @blanked_by: The connector's DPMS property if the connector was blanked, and otherwise 0
 * @is_changed: The CRTC must be restored
 */
struct output {
	const char *device;
	int fd;
	drmModeRes *res;
	drmModeConnector *connector;
	drmModeModeInfo *mode;
	u32 fb;
	drmModeCrtc *saved;
	u32 saved_connectors[16];
	int num_saved_connectors;
	u32 blanked_by;
	bool is_changed;
};

typedef bool output_filter(const struct output *out, void *data);

u32 current_crtc(int drm_fd, const drmModeConnector *connector);
int output_find(struct output *out, const char *device, bool as_master, output_filter *filter,
		void *data);
bool output_show_pattern(struct output *out);
bool output_switch(struct output *out, bool on);
void output_close(struct output *out);

#endif /* OUTPUT_H */
