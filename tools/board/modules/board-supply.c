// SPDX-License-Identifier: GPL-2.0-only
/*
 * A 3.3 V switch on a GPIO with fault injection. With a child
 * called regulators it is a PMIC, whose one output is fed by ldo-in-supply.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>
#include <linux/regulator/of_regulator.h>

static unsigned int fail_on, fail_off, on_ms, off_ms;
module_param(fail_on, uint, 0644);
MODULE_PARM_DESC(fail_on, "Attempts to turn on that will fail");
module_param(fail_off, uint, 0644);
MODULE_PARM_DESC(fail_off, "Attempts to turn off that will fail");
module_param(on_ms, uint, 0644);
MODULE_PARM_DESC(on_ms, "How long it takes to turn on");
module_param(off_ms, uint, 0644);
MODULE_PARM_DESC(off_ms, "How long it takes to turn off");

static struct regulator_dev *board_supply_last;

/* As max5970 and da9121 do, cut the output and report that, with the enable count unchanged. */
static int board_supply_fault(const char *value, const struct kernel_param *param)
{
	unsigned long event;

	if (!board_supply_last || kstrtoul(value, 0, &event))
		return -EINVAL;

	gpiod_set_value_cansleep(rdev_get_drvdata(board_supply_last), 0);
	regulator_notifier_call_chain(board_supply_last, event, NULL);

	return 0;
}
module_param_call(fault, board_supply_fault, NULL, NULL, 0200);
MODULE_PARM_DESC(fault, "Events with which the supply that was last enabled shuts down");

static int board_supply_set(struct regulator_dev *rdev, int level, unsigned int *failures)
{
	if (*failures) {
		--*failures;
		return -EIO;
	}

	gpiod_set_value_cansleep(rdev_get_drvdata(rdev), level);

	return 0;
}

/* Like a switch behind a busy bus, take time first. The node's property replaces @ms. */
static void board_supply_sleep(struct regulator_dev *rdev, const char *property, u32 ms)
{
	of_property_read_u32(rdev->dev.of_node, property, &ms);
	if (ms)
		usleep_range(ms * USEC_PER_MSEC, ms * USEC_PER_MSEC + 1);
}

static int board_supply_enable(struct regulator_dev *rdev)
{
	board_supply_last = rdev;
	board_supply_sleep(rdev, "on-ms", on_ms);

	return board_supply_set(rdev, 1, &fail_on);
}

static int board_supply_disable(struct regulator_dev *rdev)
{
	board_supply_sleep(rdev, "off-ms", off_ms);

	return board_supply_set(rdev, 0, &fail_off);
}

static int board_supply_is_enabled(struct regulator_dev *rdev)
{
	return gpiod_get_value_cansleep(rdev_get_drvdata(rdev));
}

static const struct regulator_ops board_supply_ops = {
	.enable = board_supply_enable,
	.disable = board_supply_disable,
	.is_enabled = board_supply_is_enabled,
};

static const struct regulator_desc board_supply_desc = {
	.name = "board-supply",
	.owner = THIS_MODULE,
	.ops = &board_supply_ops,
	.n_voltages = 1,
	.fixed_uV = 3300000,
};

static int board_supply_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct device_node *outputs = of_get_child_by_name(dev->of_node, "regulators");
	struct device_node *np = outputs ? outputs->child : dev->of_node;
	struct regulator_init_data *data = of_get_regulator_init_data(dev, np, &board_supply_desc);
	struct regulator_config config = {
		.dev = dev,
		.of_node = np,
		.init_data = data,
		.driver_data = devm_gpiod_get(dev, NULL, GPIOD_ASIS),
	};
	int ret;

	of_node_put(outputs);
	if (!data)
		return -ENOMEM;
	if (outputs)
		data->supply_regulator = "ldo-in";
	else if (of_find_property(np, "vin-supply", NULL))
		data->supply_regulator = "vin";

	if (IS_ERR(config.driver_data))
		return PTR_ERR(config.driver_data);

	/* Like a PMIC, keep the state that the bootloader left. */
	ret = gpiod_direction_output(config.driver_data,
				     gpiod_get_value_cansleep(config.driver_data));
	if (ret)
		return ret;

	return PTR_ERR_OR_ZERO(devm_regulator_register(dev, &board_supply_desc, &config));
}

static const struct of_device_id board_supply_of_match[] = {
	{ .compatible = "test,supply" },
	{ }
};

static struct platform_driver board_supply_driver = {
	.probe = board_supply_probe,
	.driver = {
		.name = "board-supply",
		.of_match_table = board_supply_of_match,
	},
};
module_platform_driver(board_supply_driver);

MODULE_DESCRIPTION("Emulated board: a supply that can fail");
MODULE_LICENSE("GPL");
