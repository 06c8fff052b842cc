// SPDX-License-Identifier: GPL-2.0-only
/* Taking over one output of a DRM device, showing the test pattern on it, and restoring it. */

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "display/output.h"

/* Prints an error if another program owns the device. */
static bool is_master(const struct output *out)
{
	if (drmIsMaster(out->fd))
		return true;

	print_error(out->device,
		    "another program is the DRM master; stop the desktop or compositor first, for example with \"systemctl isolate multi-user.target\"");

	return false;
}

static int try_device(struct output *out, const char *device, bool as_master, output_filter *filter,
		      void *data)
{
	*out = (struct output){ .device = device, .fd = open(device, O_RDWR | O_CLOEXEC) };
	if (out->fd < 0) {
		print_error(device, "%s", errno_text());
		return -1;
	}

	out->res = drmModeGetResources(out->fd);
	if (as_master && out->res && !is_master(out)) {
		output_close(out);
		return -1;
	}

	for (int i = 0; out->res && i < out->res->count_connectors; i++) {
		out->connector = drmModeGetConnector(out->fd, out->res->connectors[i]);
		if (out->connector && out->connector->count_modes && filter(out, data))
			return 1;

		drmModeFreeConnector(out->connector);
		out->connector = NULL;
	}
	output_close(out);

	return 0;
}

/*
 * Selects the first connector of @device that has a mode and passes @filter. If @device is NULL,
 * tries each device with an LVDS connector. Only a device's master probes its connectors anew, and
 * @as_master requires that. Returns 1 with @out open, 0 if there is no such connector, or -1 after
 * printing an error.
 */
int output_find(struct output *out, const char *device, bool as_master, output_filter *filter,
		void *data)
{
	int found = 0;

	if (device)
		return try_device(out, device, as_master, filter, data);

	for (struct string_list *path = lvds_devices(); path && !found; path = path->next)
		found = try_device(out, path->name, as_master, filter, data);

	return found;
}

static u32 draw(int drm_fd, unsigned int width, unsigned int height)
{
	uint64_t size, offset;
	u32 handle, pitch, fb;
	u32 *pixels;

	if (drmModeCreateDumbBuffer(drm_fd, width, height, 32, 0, &handle, &pitch, &size) ||
	    drmModeMapDumbBuffer(drm_fd, handle, &offset))
		return 0;

	pixels = mmap(NULL, size, PROT_WRITE, MAP_SHARED, drm_fd, offset);
	if (pixels == MAP_FAILED)
		return 0;

	for (unsigned int y = 0; y < height; y++)
		for (unsigned int x = 0; x < width; x++)
			pixels[y * (pitch / 4) + x] = pattern_pixel(x, y, width, height);
	munmap(pixels, size);

	return drmModeAddFB(drm_fd, width, height, 24, 32, pitch, handle, &fb) ? 0 : fb;
}

/* The CRTC that drives @connector now, or 0. */
u32 current_crtc(int drm_fd, const drmModeConnector *connector)
{
	drmModeEncoder *encoder = drmModeGetEncoder(drm_fd, connector->encoder_id);
	u32 crtc = encoder ? encoder->crtc_id : 0;

	drmModeFreeEncoder(encoder);

	return crtc;
}

/* Records the state of a CRTC, and the connectors that it drives. */
static void save_crtc(struct output *out, u32 crtc)
{
	drmModeFreeCrtc(out->saved);
	out->saved = drmModeGetCrtc(out->fd, crtc);
	out->num_saved_connectors = 0;

	for (int i = 0; i < out->res->count_connectors; i++) {
		drmModeConnector *c = drmModeGetConnectorCurrent(out->fd, out->res->connectors[i]);

		if (c && current_crtc(out->fd, c) == crtc &&
		    out->num_saved_connectors < (int)ARRAY_SIZE(out->saved_connectors))
			out->saved_connectors[out->num_saved_connectors++] = c->connector_id;
		drmModeFreeConnector(c);
	}
}

/* Prefers the connector's own CRTC, and then an unused one, so that other outputs stay on. */
static bool choose_crtc(struct output *out)
{
	u32 possible = drmModeConnectorGetPossibleCrtcs(out->fd, out->connector);
	u32 crtc = current_crtc(out->fd, out->connector);

	if (crtc)
		save_crtc(out, crtc);

	for (int i = 0; !crtc && i < MIN(out->res->count_crtcs, 32); i++) {
		if (!(possible >> i & 1))
			continue;

		save_crtc(out, out->res->crtcs[i]);
		if (!out->num_saved_connectors)
			break;
	}

	return out->saved;
}

static void save_dpms(struct output *out)
{
	const drmModeConnector *c = out->connector;

	for (int i = 0; i < c->count_props; i++) {
		drmModePropertyRes *property = drmModeGetProperty(out->fd, c->props[i]);

		if (property && !strcmp(property->name, "DPMS") &&
		    c->prop_values[i] != DRM_MODE_DPMS_ON)
			out->blanked_by = c->props[i];
		drmModeFreeProperty(property);
	}
}

/* Saves the output's state, and shows the pattern in the preferred mode. Prints any error. */
bool output_show_pattern(struct output *out)
{
	/* The kernel sorts the preferred mode first. */
	out->mode = out->connector->modes;
	if (!is_master(out))
		return false;

	if (!choose_crtc(out)) {
		print_error(out->device, "no CRTC can drive the connector");
		return false;
	}
	save_dpms(out);

	out->fb = draw(out->fd, out->mode->hdisplay, out->mode->vdisplay);
	if (!out->fb)
		print_error(out->device, "cannot create a framebuffer for %s: %s", out->mode->name,
			    strerror(errno));

	return out->fb && output_switch(out, true);
}

/* Returns when the panel has finished its power sequence. Prints any error. */
bool output_switch(struct output *out, bool on)
{
	u32 crtc = out->saved->crtc_id;
	int ret;

	if (on)
		ret = drmModeSetCrtc(out->fd, crtc, out->fb, 0, 0, &out->connector->connector_id, 1,
				     out->mode);
	else
		ret = drmModeSetCrtc(out->fd, crtc, 0, 0, 0, NULL, 0, NULL);

	if (ret && on)
		print_error(out->device, "cannot set %s at %u kHz: %s", out->mode->name,
			    out->mode->clock, strerror(-ret));
	else if (ret)
		print_error(out->device, "cannot turn the output off: %s", strerror(-ret));
	out->is_changed |= !ret;

	return !ret;
}

/*
 * If the old framebuffer is gone, the output stays off until the device is closed. The kernel then
 * restores its console.
 */
static void restore(struct output *out)
{
	drmModeCrtc *old = out->saved;

	if (!old->mode_valid || !old->buffer_id ||
	    drmModeSetCrtc(out->fd, old->crtc_id, old->buffer_id, old->x, old->y,
			   out->saved_connectors, out->num_saved_connectors, &old->mode))
		output_switch(out, false);
	else if (out->blanked_by)
		drmModeConnectorSetProperty(out->fd, out->connector->connector_id, out->blanked_by,
					    DRM_MODE_DPMS_OFF);
}

/* Restores the output, and closes the device. */
void output_close(struct output *out)
{
	if (out->is_changed)
		restore(out);

	drmModeFreeCrtc(out->saved);
	drmModeFreeConnector(out->connector);
	drmModeFreeResources(out->res);
	close(out->fd);
}
