// SPDX-License-Identifier: GPL-2.0-only
/*
 * Compare the modes of the AUO LVDS panel driver with those that DRM's own parser finds in
 * the datasheets' EDIDs. The panels come from an overlay, and are never powered.
 */

#include <linux/device.h>
#include <linux/module.h>
#include <linux/of.h>

#include <drm/drm_connector.h>
#include <drm/drm_drv.h>
#include <drm/drm_edid.h>
#include <drm/drm_mode_config.h>
#include <drm/drm_modes.h>
#include <drm/drm_panel.h>

#include <kunit/device.h>
#include <kunit/of.h>
#include <kunit/test.h>

#include "edids.h"

/* An EDID may list a timing that is slower than its own datasheet allows. */
#define AUO_TEST_MIN_HZ 50

struct auo_test_model {
	const char *compatible;
	const u8 *edid;
};

static const struct auo_test_model auo_test_models[] = {
	{ "auo,b150xg02", edid_b150xg02_v3 },
	{ "auo,b154ew02", edid_b154ew02_v3 },
	{ "auo,b154pw02", edid_b154pw02_v2 },
	{ "auo,b154pw04", edid_b154pw04_v2 },
	{ "auo,b154sw01", edid_b154sw01_vb },
};

KUNIT_ARRAY_PARAM_DESC(auo_test, auo_test_models, compatible);

/* One connector has the driver's modes, and the other the EDID's. */
struct auo_test {
	struct drm_device drm;
	struct drm_connector driver;
	struct drm_connector edid;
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

static void auo_test_other_timings_of_the_edid_are_offered(struct kunit *test)
{
	struct auo_test *priv = test->priv;
	const struct drm_display_mode *want;

	list_for_each_entry(want, &priv->edid.probed_modes, head) {
		/* Only a detailed timing has a size. */
		if (!want->width_mm)
			continue;

		KUNIT_EXPECT_EQ_MSG(test, auo_test_is_offered(test, want),
				    drm_mode_vrefresh(want) >= AUO_TEST_MIN_HZ,
				    DRM_MODE_FMT, DRM_MODE_ARG(want));
	}
}

/* A datasheet's timing table gives only a clock and totals, so the rest is the EDID's. */
static void auo_test_every_mode_has_the_syncs_of_the_edid(struct kunit *test)
{
	struct auo_test *priv = test->priv;
	const struct drm_display_mode *got;
	struct drm_display_mode want;

	list_for_each_entry(got, &priv->driver.probed_modes, head) {
		drm_mode_init(&want, auo_test_preferred(test, &priv->edid));
		want.clock = got->clock;
		want.htotal = got->htotal;
		want.vtotal = got->vtotal;
		KUNIT_EXPECT_TRUE_MSG(test, drm_mode_equal(got, &want),
				      DRM_MODE_FMT, DRM_MODE_ARG(got));
	}
}

static struct kunit_case auo_test_cases[] = {
	KUNIT_CASE_PARAM(auo_test_preferred_mode_is_the_edids, auo_test_gen_params),
	KUNIT_CASE_PARAM(auo_test_other_timings_of_the_edid_are_offered, auo_test_gen_params),
	KUNIT_CASE_PARAM(auo_test_every_mode_has_the_syncs_of_the_edid, auo_test_gen_params),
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
