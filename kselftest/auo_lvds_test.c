// SPDX-License-Identifier: GPL-2.0-only
/*
 * Check what DRM offers for each attached AUO LVDS panel against the EDID and
 * the limits of its datasheet. Nothing is expected on the driver's word, and no
 * mode is set. Panels that the board lacks are skipped, and so are modes that the
 * host is seen to have dropped.
 */

#include <endian.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>

#include <drm/drm.h>

#include "kselftest_harness.h"

#include "edids.h"

#define EDID_SIZE	128
#define EDID_SLOTS	4
#define MAX_OBJECTS	64
#define MAX_PANELS	4
#define DEVICES		"/sys/bus/platform/devices/"

struct range {
	unsigned int min, max;
};

struct limits {
	struct range khz, htotal, vtotal, hz;
};

struct timing {
	unsigned int khz, htotal, vtotal;
};

struct connector {
	struct drm_mode_get_connector info;
	struct drm_mode_modeinfo modes[MAX_OBJECTS];
	__u8 edid[EDID_SIZE];
	bool has_edid;
	size_t card;
};

static ssize_t read_file(const char *dir, const char *name, void *buf, size_t size)
{
	char path[PATH_MAX + NAME_MAX];
	ssize_t len;
	int fd;

	snprintf(path, sizeof(path), "%s/%s", dir, name);
	fd = open(path, O_RDONLY);
	if (fd < 0)
		return -1;

	len = read(fd, buf, size);
	close(fd);

	return len;
}

/* The devices' nodes, whether or not a driver took them: a failed probe is no skip. */
static glob_t nodes;
static char (*compatibles)[256];

static bool node_is(size_t node, const char *compatible)
{
	for (char *name = compatibles[node]; *name; name += strlen(name) + 1)
		if (!strcmp(name, compatible))
			return true;

	return false;
}

static void __attribute__((constructor)) list_nodes(void)
{
	/* The Makefile names a model for each EDID. */
	static const char * const models[] = { COMPATIBLES };
	bool any = false;

	glob(DEVICES "*/of_node", 0, NULL, &nodes);
	compatibles = calloc(nodes.gl_pathc + 1, sizeof(*compatibles));
	if (!compatibles)
		ksft_exit_fail_msg("out of memory\n");

	for (size_t i = 0; i < nodes.gl_pathc; i++) {
		read_file(nodes.gl_pathv[i], "compatible", compatibles[i],
			  sizeof(*compatibles) - 2);
		for (size_t model = 0; model < ARRAY_SIZE(models); model++)
			any |= node_is(i, models[model]);
	}

	/* A run that checked nothing must not look like a pass. */
	if (!any)
		ksft_exit_skip("no AUO LVDS panel is attached\n");
}

/* The typical value of a panel-timing property, or -1. */
static long timing_value(const char *node, const char *property)
{
	char name[NAME_MAX];
	__u32 cells[3];
	ssize_t len;

	snprintf(name, sizeof(name), "panel-timing/%s", property);
	len = read_file(node, name, cells, sizeof(cells));

	return len < 4 ? -1 : (long)be32toh(cells[len == sizeof(cells)]);
}

static __u32 polarity(bool hsync, bool vsync)
{
	return (hsync ? DRM_MODE_FLAG_PHSYNC : DRM_MODE_FLAG_NHSYNC) |
	       (vsync ? DRM_MODE_FLAG_PVSYNC : DRM_MODE_FLAG_NVSYNC);
}

static bool read_panel_timing(const char *node, struct drm_mode_modeinfo *m)
{
	if (timing_value(node, "hactive") < 0)
		return false;

	m->clock = timing_value(node, "clock-frequency") / 1000;
	m->hdisplay = timing_value(node, "hactive");
	m->hsync_start = m->hdisplay + timing_value(node, "hfront-porch");
	m->hsync_end = m->hsync_start + timing_value(node, "hsync-len");
	m->htotal = m->hsync_end + timing_value(node, "hback-porch");
	m->vdisplay = timing_value(node, "vactive");
	m->vsync_start = m->vdisplay + timing_value(node, "vfront-porch");
	m->vsync_end = m->vsync_start + timing_value(node, "vsync-len");
	m->vtotal = m->vsync_end + timing_value(node, "vback-porch");
	m->flags = polarity(timing_value(node, "hsync-active") > 0,
			    timing_value(node, "vsync-active") > 0);

	return true;
}

/* A number whose top @bits lie at @shift in another byte. */
static unsigned int field(__u8 low, int low_bits, __u8 high, int shift, int bits)
{
	return (low & ((1 << low_bits) - 1)) | (high >> shift & ((1 << bits) - 1)) << low_bits;
}

static bool read_edid_timing(const __u8 *edid, int slot, struct drm_mode_modeinfo *m)
{
	const __u8 *first = edid + 54, *d = first + 18 * slot;
	unsigned int hfront = field(d[8], 8, d[11], 6, 2), hsync = field(d[9], 8, d[11], 4, 2);
	unsigned int vfront = field(d[10] >> 4, 4, d[11], 2, 2);
	unsigned int vsync = field(d[10], 4, d[11], 0, 2);
	/* Flags that are not those of a digital signal are a module revision. */
	__u8 flags = (d[17] & 0x18) == 0x18 ? d[17] : first[17];

	m->clock = 10 * field(d[0], 8, d[1], 0, 8);
	m->hdisplay = field(d[2], 8, d[4], 4, 4);
	m->htotal = m->hdisplay + field(d[3], 8, d[4], 0, 4);
	m->vdisplay = field(d[5], 8, d[7], 4, 4);
	m->vtotal = m->vdisplay + field(d[6], 8, d[7], 0, 4);
	m->flags = polarity(flags & 0x02, flags & 0x04) |
		   (flags & 0x80 ? DRM_MODE_FLAG_INTERLACE : 0);

	/* Real panels have pulses of no width, and pulses past the blanking. */
	m->hsync_start = MIN(m->hdisplay + hfront, m->htotal - 1U);
	m->hsync_end = MIN(m->hsync_start + MAX(hsync, 1), m->htotal);
	m->vsync_start = MIN(m->vdisplay + vfront, m->vtotal - 1U);
	m->vsync_end = MIN(m->vsync_start + MAX(vsync, 1), m->vtotal);

	return m->clock;
}

static bool within(double value, struct range range)
{
	return value >= range.min && value <= range.max;
}

static bool same_size(const struct drm_mode_modeinfo *a, const struct drm_mode_modeinfo *b)
{
	return a->hdisplay == b->hdisplay && a->vdisplay == b->vdisplay;
}

static bool same_timing(const struct drm_mode_modeinfo *a, const struct drm_mode_modeinfo *b)
{
	return same_size(a, b) && a->clock == b->clock &&
	       a->hsync_start == b->hsync_start && a->hsync_end == b->hsync_end &&
	       a->vsync_start == b->vsync_start && a->vsync_end == b->vsync_end &&
	       a->htotal == b->htotal && a->vtotal == b->vtotal;
}

static const struct drm_mode_modeinfo *find_timing(const struct drm_mode_modeinfo *modes,
						   int count, const struct drm_mode_modeinfo *m)
{
	for (int i = 0; i < count; i++)
		if (same_timing(&modes[i], m))
			return &modes[i];

	return NULL;
}

static bool read_connector(int card, __u32 id, struct connector *c)
{
	__u32 props[MAX_OBJECTS];
	__u64 values[MAX_OBJECTS];

	/* Asking with room for no mode makes the kernel probe. */
	memset(c, 0, sizeof(*c));
	c->info.connector_id = id;
	if (ioctl(card, DRM_IOCTL_MODE_GETCONNECTOR, &c->info) ||
	    c->info.count_modes > MAX_OBJECTS || c->info.count_props > MAX_OBJECTS)
		return false;

	c->info.count_encoders = 0;
	c->info.modes_ptr = (uintptr_t)c->modes;
	c->info.props_ptr = (uintptr_t)props;
	c->info.prop_values_ptr = (uintptr_t)values;
	if (ioctl(card, DRM_IOCTL_MODE_GETCONNECTOR, &c->info))
		return false;

	for (unsigned int i = 0; i < c->info.count_props; i++) {
		struct drm_mode_get_property prop = { .prop_id = props[i] };
		struct drm_mode_get_blob blob = {
			.blob_id = values[i],
			.length = EDID_SIZE,
			.data = (uintptr_t)c->edid,
		};

		if (!ioctl(card, DRM_IOCTL_MODE_GETPROPERTY, &prop) && !strcmp(prop.name, "EDID"))
			c->has_edid = !ioctl(card, DRM_IOCTL_MODE_GETPROPBLOB, &blob) &&
				      blob.length == EDID_SIZE;
	}

	return true;
}

/* One attached panel: what must be offered, the preferred mode first, and what must not. */
struct panel {
	const char *node;
	struct connector connector;
	struct drm_mode_modeinfo wanted[2 * EDID_SLOTS + 1], forbidden[2 * EDID_SLOTS];
	int num_wanted, num_forbidden;
	bool has_panel_timing;
};

static bool is_taken(const struct connector *c, const struct panel *first, const struct panel *p)
{
	for (; first < p; first++)
		if (first->connector.card == c->card &&
		    first->connector.info.connector_id == c->info.connector_id)
			return true;

	return false;
}

/* Nothing links a connector to its panel's node, so take the likeliest that is still free. */
static bool find_connector(const struct drm_mode_modeinfo *mode, const struct panel *first,
			   struct panel *p)
{
	int best_score = 0;
	glob_t cards;

	if (glob("/dev/dri/card*", 0, NULL, &cards))
		return false;

	for (size_t i = 0; i < cards.gl_pathc; i++) {
		__u32 ids[MAX_OBJECTS];
		struct drm_mode_card_res res = {
			.count_connectors = MAX_OBJECTS,
			.connector_id_ptr = (uintptr_t)ids,
		};
		int card = open(cards.gl_pathv[i], O_RDWR);

		if (ioctl(card, DRM_IOCTL_MODE_GETRESOURCES, &res))
			res.count_connectors = 0;

		for (unsigned int j = 0; j < MIN(res.count_connectors, MAX_OBJECTS); j++) {
			struct connector c;
			int score;

			if (!read_connector(card, ids[j], &c))
				continue;

			c.card = i;
			if (is_taken(&c, first, p))
				continue;

			score = 4 * (c.info.connector_type == DRM_MODE_CONNECTOR_LVDS) +
				2 * same_size(c.modes, mode) + same_timing(c.modes, mode);
			if (score > best_score) {
				best_score = score;
				p->connector = c;
			}
		}
		close(card);
	}
	globfree(&cards);

	return best_score;
}

/* Only the driver's own list can show that it gave the host this timing. */
static bool host_dropped(const struct panel *p, const struct drm_mode_modeinfo *m)
{
	const char *device = p->node + strlen(DEVICES);
	char directory[PATH_MAX], line[128], modes[2048] = "\n";

	snprintf(directory, sizeof(directory), "/sys/kernel/debug/auo-lvds-%.*s",
		 (int)strcspn(device, "/"), device);
	snprintf(line, sizeof(line), "\n%u kHz, h %u %u %u %u, v %u %u %u %u, flags 0x%x\n",
		 m->clock, m->hdisplay, m->hsync_start, m->hsync_end, m->htotal, m->vdisplay,
		 m->vsync_start, m->vsync_end, m->vtotal, m->flags);

	if (read_file(directory, "modes", modes + 1, sizeof(modes) - 2) < 0)
		fprintf(TH_LOG_STREAM, "# no %s/modes: nothing shows that the host is to blame\n",
			directory);

	return strstr(modes, line);
}

#define DROPPED		"the host does not list the timing at %u kHz, so it cannot make that clock"

FIXTURE(panel) {
	struct drm_mode_modeinfo native;
	struct panel panels[MAX_PANELS];
	int count;
};

FIXTURE_VARIANT(panel) {
	const char *compatible;
	const __u8 *edid;
	struct limits limits;
	/* The typical column of the datasheet's timing table */
	struct timing table;
};

FIXTURE_VARIANT_ADD(panel, b150xg02) {
	.compatible = "auo,b150xg02",
	.edid = edid_b150xg02_v3,
	.limits = { { 50000, 68000 }, { 1206, 1648 }, { 771, 895 }, { 55, 61 } },
	.table = { 65000, 1344, 806 },
};

FIXTURE_VARIANT_ADD(panel, b154ew02) {
	.compatible = "auo,b154ew02",
	.edid = edid_b154ew02_v3,
	.limits = { { 50000, 80000 }, { 1303, 2047 }, { 803, 1023 }, { 50, UINT_MAX } },
	.table = { 68900, 1408, 816 },
};

FIXTURE_VARIANT_ADD(panel, b154pw02) {
	.compatible = "auo,b154pw02",
	.edid = edid_b154pw02_v2,
	.limits = { { 0, 120400 }, { 1520, 2048 }, { 904, 2048 }, { 50, UINT_MAX } },
	.table = { 96300, 1760, 912 },
};

FIXTURE_VARIANT_ADD(panel, b154pw04) {
	.compatible = "auo,b154pw04",
	.edid = edid_b154pw04_v2,
	.limits = { { 0, 120400 }, { 1520, 2048 }, { 904, 2048 }, { 50, UINT_MAX } },
	.table = { 96400, 1760, 912 },
};

FIXTURE_VARIANT_ADD(panel, b154sw01) {
	.compatible = "auo,b154sw01",
	.edid = edid_b154sw01_vb,
	.limits = { { 80000, 160000 }, { 1840, 2048 }, { 1066, 2048 }, { 50, UINT_MAX } },
	.table = { 119000, 1840, 1080 },
};

static bool allowed(const struct limits *limits, const struct drm_mode_modeinfo *native,
		    const struct drm_mode_modeinfo *m)
{
	return same_size(m, native) && !(m->flags & DRM_MODE_FLAG_INTERLACE) &&
	       within(m->clock, limits->khz) && within(m->htotal, limits->htotal) &&
	       within(m->vtotal, limits->vtotal) &&
	       within(1000.0 * m->clock / (m->htotal * m->vtotal), limits->hz);
}

static void expect_edid(struct panel *p, const struct limits *limits,
			const struct drm_mode_modeinfo *native, const __u8 *edid)
{
	struct drm_mode_modeinfo m;

	for (int slot = 0; slot < EDID_SLOTS; slot++) {
		if (!read_edid_timing(edid, slot, &m))
			continue;
		if (!allowed(limits, native, &m))
			p->forbidden[p->num_forbidden++] = m;
		else if (!find_timing(p->wanted, p->num_wanted, &m))
			p->wanted[p->num_wanted++] = m;
	}
}

FIXTURE_SETUP(panel)
{
	struct drm_mode_modeinfo table;

	ASSERT_TRUE(read_edid_timing(variant->edid, 0, &self->native));

	/* The table gives only totals, so the syncs are where the EDID has them. */
	table = self->native;
	table.clock = variant->table.khz;
	table.htotal = variant->table.htotal;
	table.vtotal = variant->table.vtotal;

	/* Each test skips for itself: older harnesses ignore a skip from here. */
	for (size_t node = 0; node < nodes.gl_pathc; node++) {
		struct panel *p = &self->panels[self->count];

		if (!node_is(node, variant->compatible))
			continue;

		ASSERT_LT(self->count, MAX_PANELS);
		self->count++;
		p->node = nodes.gl_pathv[node];
		p->has_panel_timing = read_panel_timing(p->node, p->wanted);
		p->num_wanted = p->has_panel_timing;

		ASSERT_TRUE(find_connector(p->has_panel_timing ? p->wanted : &self->native,
					   self->panels, p))
			TH_LOG("no connector shows %s: run as root, and see dmesg",
			       variant->compatible);
		if (p->has_panel_timing)
			continue;

		/* A panel's own timings come first, and take nothing from the datasheet's. */
		if (p->connector.has_edid)
			expect_edid(p, &variant->limits, &self->native, p->connector.edid);
		expect_edid(p, &variant->limits, &self->native, variant->edid);
		if (!find_timing(p->wanted, p->num_wanted, &table))
			p->wanted[p->num_wanted++] = table;
	}
}

FIXTURE_TEARDOWN(panel)
{
}

TEST_F(panel, connector_is_lvds)
{
	if (!self->count)
		SKIP(return, "no %s", variant->compatible);

	for (int n = 0; n < self->count; n++)
		EXPECT_EQ(DRM_MODE_CONNECTOR_LVDS, self->panels[n].connector.info.connector_type);
}

TEST_F(panel, size_is_the_datasheets)
{
	const __u8 *d = variant->edid + 54;
	struct drm_mode_modeinfo own;

	if (!self->count)
		SKIP(return, "no %s", variant->compatible);

	for (int n = 0; n < self->count; n++) {
		const struct connector *c = &self->panels[n].connector;

		EXPECT_EQ(field(d[12], 8, d[14], 4, 4), c->info.mm_width);
		EXPECT_EQ(field(d[13], 8, d[14], 0, 4), c->info.mm_height);
		if (c->has_edid) {
			ASSERT_TRUE(read_edid_timing(c->edid, 0, &own));
			EXPECT_TRUE(same_size(&own, &self->native));
		}
	}
}

TEST_F(panel, only_the_first_timing_is_preferred)
{
	unsigned int dropped = 0;

	if (!self->count)
		SKIP(return, "no %s", variant->compatible);

	for (struct panel *p = self->panels; p < self->panels + self->count; p++) {
		const struct connector *c = &p->connector;
		const struct drm_mode_modeinfo *first;

		first = find_timing(c->modes, c->info.count_modes, p->wanted);
		for (const struct drm_mode_modeinfo *m = c->modes;
		     m < c->modes + c->info.count_modes; m++)
			ASSERT_EQ(m == first, !!(m->type & DRM_MODE_TYPE_PREFERRED));

		if (!first) {
			ASSERT_TRUE(host_dropped(p, p->wanted));
			dropped = p->wanted->clock;
		}
	}

	if (dropped)
		SKIP(return, DROPPED, dropped);
}

TEST_F(panel, allowed_timings_are_offered)
{
	unsigned int dropped = 0;

	if (!self->count)
		SKIP(return, "no %s", variant->compatible);

	for (struct panel *p = self->panels; p < self->panels + self->count; p++) {
		const struct connector *c = &p->connector;

		for (int i = 0; i < p->num_wanted; i++) {
			const struct drm_mode_modeinfo *got, *want = &p->wanted[i];

			got = find_timing(c->modes, c->info.count_modes, want);
			if (got) {
				ASSERT_EQ(want->flags, got->flags);
				continue;
			}

			ASSERT_TRUE(host_dropped(p, want))
				TH_LOG("the timing at %u kHz is missing", want->clock);
			dropped = want->clock;
		}

		ASSERT_FALSE(p->has_panel_timing && c->info.count_modes > 1)
			TH_LOG("panel-timing is not the only mode");
	}

	if (dropped)
		SKIP(return, DROPPED, dropped);
}

TEST_F(panel, forbidden_timings_are_absent)
{
	if (!self->count)
		SKIP(return, "no %s", variant->compatible);

	for (struct panel *p = self->panels; p < self->panels + self->count; p++) {
		const struct connector *c = &p->connector;

		for (int i = 0; i < p->num_forbidden; i++) {
			EXPECT_FALSE(!!find_timing(c->modes, c->info.count_modes, &p->forbidden[i]))
				TH_LOG("the timing at %u kHz is offered", p->forbidden[i].clock);
		}
	}
}

TEST_F(panel, modes_are_distinct_and_within_limits)
{
	if (!self->count)
		SKIP(return, "no %s", variant->compatible);

	for (struct panel *p = self->panels; p < self->panels + self->count; p++) {
		const struct connector *c = &p->connector;

		ASSERT_LT(0, c->info.count_modes);
		for (unsigned int i = 0; i < c->info.count_modes; i++) {
			const struct drm_mode_modeinfo *m = &c->modes[i];

			EXPECT_FALSE(!!find_timing(c->modes, i, m));
			EXPECT_TRUE(allowed(&variant->limits, &self->native, m))
				TH_LOG("%s at %u kHz, total %ux%u", m->name, m->clock,
				       m->htotal, m->vtotal);
		}
	}
}

TEST_HARNESS_MAIN
