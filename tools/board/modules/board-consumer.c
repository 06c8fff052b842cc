// SPDX-License-Identifier: GPL-2.0-only
/* Another consumer of a regulator, such as a touch screen. Write 1 or 0 to its file "on". */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/regulator/consumer.h>

struct board_consumer {
	struct regulator *supply;
	bool on;
};

static int board_consumer_set(struct board_consumer *consumer, bool on)
{
	if (on == consumer->on)
		return 0;

	consumer->on = on;

	return on ? regulator_enable(consumer->supply) : regulator_disable(consumer->supply);
}

static ssize_t on_store(struct device *dev, struct device_attribute *attr, const char *buf,
			size_t count)
{
	return board_consumer_set(dev_get_drvdata(dev), *buf == '1') ?: count;
}
static DEVICE_ATTR_WO(on);

static struct attribute *board_consumer_attrs[] = { &dev_attr_on.attr, NULL };
ATTRIBUTE_GROUPS(board_consumer);

static void board_consumer_release(void *consumer)
{
	board_consumer_set(consumer, false);
}

static int board_consumer_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct board_consumer *consumer;

	consumer = devm_kzalloc(dev, sizeof(*consumer), GFP_KERNEL);
	if (!consumer)
		return -ENOMEM;

	consumer->supply = devm_regulator_get(dev, "power");
	if (IS_ERR(consumer->supply))
		return PTR_ERR(consumer->supply);

	platform_set_drvdata(pdev, consumer);

	return devm_add_action_or_reset(dev, board_consumer_release, consumer);
}

static const struct of_device_id board_consumer_of_match[] = {
	{ .compatible = "test,consumer" },
	{ }
};

static struct platform_driver board_consumer_driver = {
	.probe = board_consumer_probe,
	.driver = {
		.name = "board-consumer",
		.of_match_table = board_consumer_of_match,
		.dev_groups = board_consumer_groups,
	},
};
module_platform_driver(board_consumer_driver);

MODULE_DESCRIPTION("Emulated board: another consumer of a regulator");
MODULE_LICENSE("GPL");
