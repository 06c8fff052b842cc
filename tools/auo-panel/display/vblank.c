// SPDX-License-Identifier: GPL-2.0-only
/* The mode and the real frame rate of an enabled panel. */

#include <fcntl.h>
#include <time.h>
#include <unistd.h>

#include "display/output.h"

#define FRAMES		30
#define NO_VBLANK	"the host reports no vblank"

/* The index of the CRTC that drives an LVDS connector, or -1. This probes no connector. */
static int find_crtc(int fd, struct drm_display_mode *mode)
{
	drmModeRes *res = drmModeGetResources(fd);
	int found = -1;

	for (int i = 0; res && i < res->count_connectors && found < 0; i++) {
		drmModeConnector *c = drmModeGetConnectorCurrent(fd, res->connectors[i]);
		bool is_lvds = c && c->connector_type == DRM_MODE_CONNECTOR_LVDS;
		drmModeCrtc *crtc = is_lvds ? drmModeGetCrtc(fd, current_crtc(fd, c)) : NULL;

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
static const char *count_frames(int fd, int crtc, double *rate)
{
	double periods[FRAMES], median, seconds = 0;
	struct timespec now = { }, last;
	int frames = 0;

	for (int i = -1; i < FRAMES; i++) {
		drmVBlank wait = { .request = {
			DRM_VBLANK_RELATIVE | crtc << DRM_VBLANK_HIGH_CRTC_SHIFT, 1,
		} };

		if (drmWaitVBlank(fd, &wait))
			return NO_VBLANK;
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

	return frames ? NULL : NO_VBLANK;
}

const char *measure_rate(struct drm_display_mode *mode, double *measured)
{
	const char *error = "no LVDS connector is enabled";
	struct string_list *device = lvds_devices();

	if (!device)
		return "no DRM device has an LVDS connector";

	for (; device && error; device = device->next) {
		int fd = open(device->name, O_RDWR | O_CLOEXEC), crtc;

		if (fd < 0) {
			error = "permission is needed to open the DRM device";
			continue;
		}

		/* The first to open a DRM device becomes its master, which blocks a compositor. */
		drmDropMaster(fd);
		crtc = find_crtc(fd, mode);
		if (crtc >= 0)
			error = count_frames(fd, crtc, measured);
		close(fd);
	}

	return error;
}
