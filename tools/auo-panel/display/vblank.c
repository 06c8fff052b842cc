// SPDX-License-Identifier: GPL-2.0-only
/* Counting the frames that a lit panel really gets. */

#include <fcntl.h>
#include <time.h>
#include <unistd.h>

#include <xf86drm.h>
#include <xf86drmMode.h>

#include "display/display.h"

#define FRAMES 30

/* The index of the CRTC that drives an LVDS connector, or -1. This probes no connector. */
static int find_crtc(int card, double *rate)
{
	drmModeRes *res = drmModeGetResources(card);
	int found = -1;

	for (int i = 0; res && i < res->count_connectors && found < 0; i++) {
		drmModeConnector *c = drmModeGetConnectorCurrent(card, res->connectors[i]);
		drmModeEncoder *encoder = c && c->connector_type == DRM_MODE_CONNECTOR_LVDS ?
					  drmModeGetEncoder(card, c->encoder_id) : NULL;
		drmModeCrtc *crtc = encoder ? drmModeGetCrtc(card, encoder->crtc_id) : NULL;

		for (int j = 0; crtc && crtc->mode_valid && j < res->count_crtcs; j++) {
			*rate = 1000.0 * crtc->mode.clock / crtc->mode.htotal / crtc->mode.vtotal;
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
 * The kernel's own count and time stamps lean on the mode, so each frame is waited for. A wait
 * can end early or miss a frame, so only those within 3 % of the median are counted.
 */
static bool count_frames(int card, int crtc, double *rate)
{
	double waits[FRAMES], median, seconds = 0;
	struct timespec now = { }, last;
	int frames = 0;

	for (int i = -1; i < FRAMES; i++) {
		drmVBlank wait = { .request = {
			DRM_VBLANK_RELATIVE | crtc << DRM_VBLANK_HIGH_CRTC_SHIFT, 1,
		} };

		if (drmWaitVBlank(card, &wait))
			return false;
		last = now;
		clock_gettime(CLOCK_MONOTONIC, &now);
		if (i >= 0)
			waits[i] = now.tv_sec - last.tv_sec + (now.tv_nsec - last.tv_nsec) / 1e9;
	}

	qsort(waits, FRAMES, sizeof(*waits), by_length);
	median = waits[FRAMES / 2];
	for (int i = 0; i < FRAMES; i++) {
		if (waits[i] > 0.97 * median && waits[i] < 1.03 * median) {
			frames++;
			seconds += waits[i];
		}
	}
	if (frames)
		*rate = frames / seconds;

	return frames;
}

const char *measure_rate(double *meant, double *real)
{
	const char *why_not = "no LVDS connector is lit";
	glob_t cards;

	if (!find_cards(&cards))
		return "no display has an LVDS connector";

	for (size_t i = 0; i < cards.gl_pathc && why_not; i++) {
		int card = open(card_device(cards.gl_pathv[i]), O_RDWR | O_CLOEXEC), crtc;

		if (card < 0) {
			why_not = "this user may not open the display";
			continue;
		}

		/* Whoever opens an idle display owns it, and that is not our place. */
		drmDropMaster(card);
		crtc = find_crtc(card, meant);
		if (crtc >= 0)
			why_not = count_frames(card, crtc, real) ? NULL :
								   "the host reports no vblank";
		close(card);
	}
	globfree(&cards);

	return why_not;
}
