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

/* The kernel's own count and time stamps lean on the mode, so each frame is waited for. */
static bool count_frames(int card, int crtc, double *rate)
{
	struct timespec first, last;

	/* The first wait may end at once, on an interrupt that was pending, so it is not timed. */
	for (int i = -1; i <= FRAMES; i++) {
		drmVBlank wait = { .request = {
			DRM_VBLANK_RELATIVE | crtc << DRM_VBLANK_HIGH_CRTC_SHIFT, 1,
		} };

		if (drmWaitVBlank(card, &wait))
			return false;
		clock_gettime(CLOCK_MONOTONIC, i > 0 ? &last : &first);
	}
	*rate = FRAMES / (last.tv_sec - first.tv_sec + (last.tv_nsec - first.tv_nsec) / 1e9);

	return true;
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
