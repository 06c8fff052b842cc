// SPDX-License-Identifier: GPL-2.0-only
/*
 * Hold the AUO LVDS panel driver to the datasheets: to what DRM's own parser makes of
 * their EDIDs, and to their tables. The panels come from an overlay, and are never powered.
 */

#include <linux/device.h>
#include <linux/media-bus-format.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include <drm/drm_connector.h>
#include <drm/drm_drv.h>
#include <drm/drm_edid.h>
#include <drm/drm_mode_config.h>
#include <drm/drm_modes.h>
#include <drm/drm_panel.h>

#include <kunit/device.h>
#include <kunit/of.h>
#include <kunit/test.h>

#include "../panel-auo-lvds.h"
#include "edids.h"

/**
 * struct auo_test_model - One datasheet, in its own units
 * @compatible: The panel
 * @title: Its model and revision
 * @edid: The EDID that it prints
 * @links: LVDS links
 * @table: The typical column of its timing table, over both links
 * @table.khz: Pixel clock
 * @table.htotal: Clocks in a line
 * @table.vtotal: Lines in a frame
 * @khz: Limits of the pixel clock
 * @htotal: Limits of the clocks in a line
 * @vtotal: Limits of the lines in a frame
 * @hz: Limits of the frame rate
 * @t2_min_us: The least T2
 * @t3_min_us: The least T3. The other figures of the sequence are the same in all.
 */
struct auo_test_model {
	const char *compatible;
	const char *title;
	const u8 *edid;
	unsigned int links;
	struct {
		int khz, htotal, vtotal;
	} table;
	struct auo_lvds_range khz, htotal, vtotal, hz;
	unsigned int t2_min_us, t3_min_us;
};

static const struct auo_test_model auo_test_models[] = {
	{
		.compatible = "auo,b150xg02", .title = "B150XG02 V3", .edid = edid_b150xg02_v3,
		.links = 1, .table = { 65000, 1344, 806 }, .khz = { 50000, 68000 },
		.htotal = { 1206, 1648 }, .vtotal = { 771, 895 }, .hz = { 55, 61 },
		.t2_min_us = 5000, .t3_min_us = 500, /* assumed */
	}, {
		.compatible = "auo,b154ew02", .title = "B154EW02 V3", .edid = edid_b154ew02_v3,
		.links = 1, .table = { 68900, 1408, 816 }, .khz = { 50000, 80000 },
		.htotal = { 1303, 2047 }, .vtotal = { 803, 1023 }, .hz = { 50 },
	}, {
		.compatible = "auo,b154pw02", .title = "B154PW02 V2", .edid = edid_b154pw02_v2,
		.links = 2, .table = { 96300, 2 * 880, 912 }, .khz = { 0, 2 * 60200 },
		.htotal = { 2 * 760, 2 * 1024 }, .vtotal = { 904, 2048 }, .hz = { 50 },
		.t2_min_us = 5000, .t3_min_us = 500,
	}, {
		.compatible = "auo,b154pw04", .title = "B154PW04 V2", .edid = edid_b154pw04_v2,
		.links = 2, .table = { 2 * 48200, 2 * 880, 912 }, .khz = { 0, 2 * 60200 },
		.htotal = { 2 * 760, 2 * 1024 }, .vtotal = { 904, 2048 }, .hz = { 50 },
		.t2_min_us = 5000, .t3_min_us = 500,
	}, {
		.compatible = "auo,b154sw01", .title = "B154SW01 VB", .edid = edid_b154sw01_vb,
		.links = 2, .table = { 2 * 59500, 1840, 1080 }, .khz = { 2 * 40000, 2 * 80000 },
		.htotal = { 1840, 2048 }, .vtotal = { 1066, 2048 }, /* assumed */
		.hz = { 50 },
	},
};

KUNIT_ARRAY_PARAM_DESC(auo_test, auo_test_models, compatible);

/* One connector has the driver's modes, and the other the EDID's. */
struct auo_test {
	struct drm_device drm;
	struct drm_connector driver;
	struct drm_connector edid;
	const struct auo_lvds_desc *desc;
};

static const struct drm_driver auo_test_drm_driver = {
	.driver_features = DRIVER_MODESET,
};

static const struct drm_connector_funcs auo_test_connector_funcs = { };

static struct drm_panel *auo_test_find_panel(struct kunit *test, const char *compatible)
{
	struct device_node *np;
	char path[32];

	KUNIT_ASSERT_EQ(test, 0, of_overlay_apply_kunit(test, panel_auo_lvds_overlay));
	wait_for_device_probe();

	snprintf(path, sizeof(path), "/kunit-%s", strchr(compatible, ',') + 1);
	np = of_find_node_by_path(path);
	KUNIT_ASSERT_NOT_NULL(test, np);
	of_node_put_kunit(test, np);

	return of_drm_find_panel(np);
}

static int auo_test_init(struct kunit *test)
{
	const struct auo_test_model *model = test->param_value;
	const struct drm_edid *edid;
	struct platform_device *pdev;
	struct drm_panel *panel;
	struct auo_test *priv;
	struct device *dev;

	panel = auo_test_find_panel(test, model->compatible);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, panel);

	dev = kunit_device_register(test, "auo-lvds-test");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, dev);
	priv = devm_drm_dev_alloc(dev, &auo_test_drm_driver, struct auo_test, drm);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, priv);
	KUNIT_ASSERT_EQ(test, 0, drmm_mode_config_init(&priv->drm));
	KUNIT_ASSERT_EQ(test, 0,
			drmm_connector_init(&priv->drm, &priv->driver, &auo_test_connector_funcs,
					    DRM_MODE_CONNECTOR_LVDS, NULL));
	KUNIT_ASSERT_EQ(test, 0,
			drmm_connector_init(&priv->drm, &priv->edid, &auo_test_connector_funcs,
					    DRM_MODE_CONNECTOR_LVDS, NULL));

	edid = drm_edid_alloc(model->edid, EDID_LENGTH);
	KUNIT_EXPECT_TRUE(test, drm_edid_valid(edid));

	mutex_lock(&priv->drm.mode_config.mutex);
	KUNIT_EXPECT_GT(test, drm_panel_get_modes(panel, &priv->driver), 0);
	KUNIT_EXPECT_EQ(test, 0, drm_edid_connector_update(&priv->edid, edid));
	KUNIT_EXPECT_GT(test, drm_edid_connector_add_modes(&priv->edid), 0);
	mutex_unlock(&priv->drm.mode_config.mutex);

	pdev = of_find_device_by_node(panel->dev->of_node);
	priv->desc = device_get_match_data(&pdev->dev);
	platform_device_put(pdev);

	drm_edid_free(edid);
	drm_panel_put(panel);
	test->priv = priv;

	return 0;
}

static const struct drm_display_mode *auo_test_preferred(struct kunit *test,
							 struct drm_connector *connector)
{
	const struct drm_display_mode *mode, *found = NULL;

	list_for_each_entry(mode, &connector->probed_modes, head) {
		if (!(mode->type & DRM_MODE_TYPE_PREFERRED))
			continue;

		KUNIT_EXPECT_NULL(test, found);
		found = mode;
	}
	KUNIT_ASSERT_NOT_NULL(test, found);

	return found;
}

static void auo_test_preferred_mode_is_the_edids(struct kunit *test)
{
	struct auo_test *priv = test->priv;
	const struct drm_display_mode *want = auo_test_preferred(test, &priv->edid);
	const struct drm_display_mode *got = auo_test_preferred(test, &priv->driver);

	KUNIT_EXPECT_TRUE_MSG(test, got->clock == want->clock && drm_mode_equal(got, want),
			      DRM_MODE_FMT " is not " DRM_MODE_FMT,
			      DRM_MODE_ARG(got), DRM_MODE_ARG(want));
	KUNIT_EXPECT_EQ(test, priv->driver.display_info.width_mm, want->width_mm);
	KUNIT_EXPECT_EQ(test, priv->driver.display_info.height_mm, want->height_mm);
}

/* All modes take the first's sync polarity, since later timings may hold a revision there. */
static bool auo_test_is_offered(struct kunit *test, const struct drm_display_mode *want)
{
	struct auo_test *priv = test->priv;
	const struct drm_display_mode *got;

	list_for_each_entry(got, &priv->driver.probed_modes, head)
		if (got->clock == want->clock && drm_mode_match(got, want, DRM_MODE_MATCH_TIMINGS))
			return got->flags == auo_test_preferred(test, &priv->edid)->flags;

	return false;
}

static void auo_test_modes_are_the_edids_and_the_tables(struct kunit *test)
{
	const struct auo_test_model *model = test->param_value;
	struct auo_test *priv = test->priv;
	const struct drm_display_mode *want;
	struct drm_display_mode table;
	size_t count = 0;
	bool in_edid = false;

	/* The table gives only totals, so the syncs are where the EDID has them. */
	drm_mode_init(&table, auo_test_preferred(test, &priv->edid));
	table.clock = model->table.khz;
	table.htotal = model->table.htotal;
	table.vtotal = model->table.vtotal;
	KUNIT_EXPECT_TRUE_MSG(test, auo_test_is_offered(test, &table),
			      DRM_MODE_FMT, DRM_MODE_ARG(&table));

	list_for_each_entry(want, &priv->edid.probed_modes, head) {
		bool allowed = drm_mode_vrefresh(want) >= model->hz.min;

		/* Only a detailed timing has a size. */
		if (!want->width_mm)
			continue;

		KUNIT_EXPECT_EQ_MSG(test, auo_test_is_offered(test, want), allowed,
				    DRM_MODE_FMT, DRM_MODE_ARG(want));
		count += allowed;
		in_edid |= want->clock == table.clock;
	}

	KUNIT_EXPECT_EQ(test, list_count_nodes(&priv->driver.probed_modes), count + !in_edid);
}

static void auo_test_format_is_18_bits_timed_by_de(struct kunit *test)
{
	const struct auo_test_model *model = test->param_value;
	struct auo_test *priv = test->priv;
	const struct drm_display_info *info = &priv->driver.display_info;

	KUNIT_EXPECT_EQ(test, priv->desc->links, model->links);
	KUNIT_EXPECT_EQ(test, info->bpc, 6);
	KUNIT_EXPECT_EQ(test, info->bus_flags, DRM_BUS_FLAG_DE_HIGH);
	KUNIT_ASSERT_EQ(test, info->num_bus_formats, 1);
	KUNIT_EXPECT_EQ(test, info->bus_formats[0], MEDIA_BUS_FMT_RGB666_1X7X3_SPWG);
}

static void auo_test_name_and_limits(struct kunit *test)
{
	const struct auo_test_model *model = test->param_value;
	struct auo_test *priv = test->priv;
	const struct auo_lvds_desc *desc = priv->desc;
	char title[32];

	snprintf(title, sizeof(title), "%s %s", desc->name, desc->revision);
	KUNIT_EXPECT_STREQ(test, title, model->title);
	KUNIT_EXPECT_MEMEQ(test, &desc->limits.clock, &model->khz, sizeof(model->khz));
	KUNIT_EXPECT_MEMEQ(test, &desc->limits.htotal, &model->htotal, sizeof(model->htotal));
	KUNIT_EXPECT_MEMEQ(test, &desc->limits.vtotal, &model->vtotal, sizeof(model->vtotal));
	KUNIT_EXPECT_MEMEQ(test, &desc->limits.rate, &model->hz, sizeof(model->hz));
}

static void auo_test_power_sequence(struct kunit *test)
{
	const struct auo_test_model *model = test->param_value;
	struct auo_test *priv = test->priv;
	const struct auo_lvds_delays *delay = priv->desc->delay;

	KUNIT_EXPECT_EQ(test, delay->t1.min, 500);
	KUNIT_EXPECT_EQ(test, delay->t1.max, 10 * USEC_PER_MSEC);
	KUNIT_EXPECT_EQ(test, delay->t2.min, model->t2_min_us);
	KUNIT_EXPECT_EQ(test, delay->t2.max, 50 * USEC_PER_MSEC);
	KUNIT_EXPECT_EQ(test, delay->t3.min, model->t3_min_us);
	KUNIT_EXPECT_EQ(test, delay->t3.max, 50 * USEC_PER_MSEC);
	KUNIT_EXPECT_EQ(test, delay->t4, 400 * USEC_PER_MSEC);
	KUNIT_EXPECT_EQ(test, delay->t5, 200 * USEC_PER_MSEC);
	KUNIT_EXPECT_EQ(test, delay->t6, 200 * USEC_PER_MSEC);
	KUNIT_EXPECT_EQ(test, delay->t7, 10 * USEC_PER_MSEC);
}

static struct kunit_case auo_test_cases[] = {
	KUNIT_CASE_PARAM(auo_test_preferred_mode_is_the_edids, auo_test_gen_params),
	KUNIT_CASE_PARAM(auo_test_modes_are_the_edids_and_the_tables, auo_test_gen_params),
	KUNIT_CASE_PARAM(auo_test_format_is_18_bits_timed_by_de, auo_test_gen_params),
	KUNIT_CASE_PARAM(auo_test_name_and_limits, auo_test_gen_params),
	KUNIT_CASE_PARAM(auo_test_power_sequence, auo_test_gen_params),
	{ }
};

static struct kunit_suite auo_test_suite = {
	.name = "panel_auo_lvds",
	.init = auo_test_init,
	.test_cases = auo_test_cases,
};

kunit_test_suite(auo_test_suite);

MODULE_SOFTDEP("pre: panel-auo-lvds");
MODULE_DESCRIPTION("KUnit tests for AU Optronics LVDS notebook panels");
MODULE_LICENSE("GPL");
