// SPDX-License-Identifier: GPL-2.0-only
/*
 * Drive the display that the shell holds open as descriptor 3, so that it stays
 * as it is from one command to the next.
 *
 *   kms info | on [MODE [VTOTAL]] | clone | off | blank | unblank | release | random SEED STEPS
 */

#include <err.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <xf86drm.h>
#include <xf86drmMode.h>

#define CARD 3

static drmModeRes *res;
static drmModeConnector *connector;
static uint32_t crtc;

/* The LVDS connector, or else the first, and the first CRTC that can drive it. */
static void probe(void)
{
	drmModeEncoder *encoder;

	for (int i = res->count_connectors - 1; i >= 0; i--) {
		drmModeFreeConnector(connector);
		connector = drmModeGetConnector(CARD, res->connectors[i]);
		if (connector && connector->connector_type == DRM_MODE_CONNECTOR_LVDS)
			break;
	}
	if (!connector || !connector->count_modes)
		errx(1, "the connector has no mode");

	encoder = drmModeGetEncoder(CARD, connector->encoders[0]);
	if (!encoder || !encoder->possible_crtcs)
		errx(1, "no CRTC can drive the connector");
	crtc = res->crtcs[ffs(encoder->possible_crtcs) - 1];
	drmModeFreeEncoder(encoder);
}

static void print_mode(const drmModeModeInfo *m)
{
	printf("{\"clock_khz\": %u, \"h\": [%u, %u, %u, %u], \"v\": [%u, %u, %u, %u], ",
	       m->clock, m->hdisplay, m->hsync_start, m->hsync_end, m->htotal,
	       m->vdisplay, m->vsync_start, m->vsync_end, m->vtotal);
	printf("\"flags\": %u, \"preferred\": %s}", m->flags,
	       m->type & DRM_MODE_TYPE_PREFERRED ? "true" : "false");
}

static void info(void)
{
	printf("{\"connector\": \"%s-%u\", ",
	       drmModeGetConnectorTypeName(connector->connector_type),
	       connector->connector_type_id);
	printf("\"width_mm\": %u, \"height_mm\": %u, \"modes\": [",
	       connector->mmWidth, connector->mmHeight);
	for (int i = 0; i < connector->count_modes; i++) {
		printf("%s", i ? ", " : "");
		print_mode(&connector->modes[i]);
	}
	puts("]}");
}

static uint32_t framebuffer(const drmModeModeInfo *mode)
{
	static uint32_t fb;
	uint32_t handle, pitch;
	uint64_t size;

	if (res->count_fbs)
		return res->fbs[0];

	if (!fb &&
	    (drmModeCreateDumbBuffer(CARD, mode->hdisplay, mode->vdisplay, 16, 0,
				     &handle, &pitch, &size) ||
	     drmModeAddFB(CARD, mode->hdisplay, mode->vdisplay, 16, 16, pitch, handle, &fb)))
		err(1, "framebuffer");

	return fb;
}

static void on(int index)
{
	drmModeModeInfo *mode = &connector->modes[index % connector->count_modes];

	if (drmModeSetCrtc(CARD, crtc, framebuffer(mode), 0, 0, &connector->connector_id, 1, mode))
		err(1, "on");
}

/* The preferred mode, on every connector at once */
static void on_all(void)
{
	drmModeModeInfo *mode = connector->modes;

	if (drmModeSetCrtc(CARD, crtc, framebuffer(mode), 0, 0, res->connectors,
			   res->count_connectors, mode))
		err(1, "clone");
}

static void off(void)
{
	if (drmModeSetCrtc(CARD, crtc, 0, 0, 0, NULL, 0, NULL))
		err(1, "off");
}

static void set_dpms(int state)
{
	for (int i = 0; i < connector->count_props; i++) {
		drmModePropertyRes *prop = drmModeGetProperty(CARD, connector->props[i]);

		if (prop && !strcmp(prop->name, "DPMS") &&
		    !drmModeConnectorSetProperty(CARD, connector->connector_id, prop->prop_id,
						 state))
			return;
		drmModeFreeProperty(prop);
	}

	err(1, "DPMS");
}

static void random_steps(unsigned int seed, int steps)
{
	while (steps--) {
		switch (rand_r(&seed) % 4) {
		case 0:
			on(0);
			break;
		case 1:
			on(rand_r(&seed));
			break;
		case 2:
			off();
			break;
		default:
			probe();
		}
		/* Pauses on both sides of T4. */
		usleep(rand_r(&seed) % 2 ? rand_r(&seed) % 600000 : 0);
	}
}

int main(int argc, char **argv)
{
	res = drmModeGetResources(CARD);
	if (!res || !res->count_connectors)
		errx(1, "descriptor %d is not a display with a connector", CARD);

	probe();
	if (argc == 4 && !strcmp(argv[1], "on"))
		connector->modes[atoi(argv[2]) % connector->count_modes].vtotal = atoi(argv[3]);

	if (argc == 2 && !strcmp(argv[1], "info"))
		info();
	else if (argc == 2 && !strcmp(argv[1], "clone"))
		on_all();
	else if (argc >= 2 && !strcmp(argv[1], "on"))
		on(argc > 2 ? atoi(argv[2]) : 0);
	else if (argc == 2 && !strcmp(argv[1], "off"))
		off();
	else if (argc == 2 && !strcmp(argv[1], "blank"))
		set_dpms(DRM_MODE_DPMS_OFF);
	else if (argc == 2 && !strcmp(argv[1], "unblank"))
		set_dpms(DRM_MODE_DPMS_ON);
	else if (argc == 2 && !strcmp(argv[1], "release"))
		return drmDropMaster(CARD);
	else if (argc == 4 && !strcmp(argv[1], "random"))
		random_steps(atoi(argv[2]), atoi(argv[3]));
	else
		errx(2,
		     "usage: kms info | on [MODE [VTOTAL]] | clone | off | blank | unblank | release | random SEED STEPS");

	return 0;
}
