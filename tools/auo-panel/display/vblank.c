// SPDX-License-Identifier: GPL-2.0-only
/* The mode and the real frame rate of an enabled panel. */

#include <fcntl.h>
#include <time.h>
#include <unistd.h>

#include <xf86drm.h>
#include <xf86drmMode.h>

#include "display/display.h"

#define FRAMES 30

/* The index of the CRTC that drives an LVDS connector, or -1. This probes no connector. */
static int find_crtc(int drm_fd, struct drm_display_mode *mode)
{
	drmModeRes *res = drmModeGetResources(drm_fd);
	int found = -1;

	for (int i = 0; res && i < res->count_connectors && found < 0; i++) {
		drmModeConnector *c = drmModeGetConnectorCurrent(drm_fd, res->connectors[i]);
		drmModeEncoder *encoder = c && c->connector_type == DRM_MODE_CONNECTOR_LVDS ?
					  drmModeGetEncoder(drm_fd, c->encoder_id) : NULL;
		drmModeCrtc *crtc = encoder ? drmModeGetCrtc(drm_fd, encoder->crtc_id) : NULL;

		for (int j = 0; crtc && crtc->mode_valid && j < res->count_crtcs; j++) {
			*mode = (struct drm_display_mode){
				.clock = crtc->mode.clock, .flags = crtc->mode.flags,
				.hdisplay = crtc->mode.hdisplay, .htotal = crtc->mode.htotal,
				.vdisplay = crtc->mode.vdisplay, .vtotal = crtc->mode.vtotal,
			};
			if (res->crtcs[j] == crtc->crtc_id)
				found = j;
		}
		drmModeFreeCrtc(crtc);
		drmModeFreeEncoder(encoder);
		drmModeFreeConnector(c);
	}
	drmModeFreeResources(res);

	return found;
}

static int by_length(const void *one, const void *other)
{
	const double *a = one, *b = other;

	return (*a > *b) - (*a < *b);
}

/*
 * Times each vblank, because the kernel derives its own counter and timestamps from the mode. A
 * wait can end early or miss a frame, so only periods within 3 % of the median are counted.
 */
static bool count_frames(int drm_fd, int crtc, double *rate)
{
	double periods[FRAMES], median, seconds = 0;
	struct timespec now = { }, last;
	int frames = 0;

	for (int i = -1; i < FRAMES; i++) {
		drmVBlank wait = { .request = {
			DRM_VBLANK_RELATIVE | crtc << DRM_VBLANK_HIGH_CRTC_SHIFT, 1,
		} };

		if (drmWaitVBlank(drm_fd, &wait))
			return false;
		last = now;
		clock_gettime(CLOCK_MONOTONIC, &now);
		if (i >= 0)
			periods[i] = now.tv_sec - last.tv_sec + (now.tv_nsec - last.tv_nsec) / 1e9;
	}

	qsort(periods, FRAMES, sizeof(*periods), by_length);
	median = periods[FRAMES / 2];
	for (int i = 0; i < FRAMES; i++) {
		if (periods[i] > 0.97 * median && periods[i] < 1.03 * median) {
			frames++;
			seconds += periods[i];
		}
	}
	if (frames)
		*rate = frames / seconds;

	return frames;
}

const char *measure_rate(struct drm_display_mode *mode, double *measured)
{
	const char *error = "no LVDS connector is enabled";
	glob_t connectors;

	if (!find_lvds_connectors(&connectors))
		return "no DRM device has an LVDS connector";

	for (size_t i = 0; i < connectors.gl_pathc && error; i++) {
		int drm_fd = open(connector_device(connectors.gl_pathv[i]), O_RDWR | O_CLOEXEC),
		    crtc;

		if (drm_fd < 0) {
			error = "permission is needed to open the DRM device";
			continue;
		}

		/*
		 * The first process to open a DRM device becomes its master, which would block a
		 * compositor.
		 */
		drmDropMaster(drm_fd);
		crtc = find_crtc(drm_fd, mode);
		if (crtc >= 0)
			error = count_frames(drm_fd, crtc, measured) ? NULL :
								   "the host reports no vblank";
		close(drm_fd);
	}
	globfree(&connectors);

	return error;
}
