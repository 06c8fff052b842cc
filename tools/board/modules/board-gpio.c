// SPDX-License-Identifier: GPL-2.0-only
/*
 * A GPIO controller with one pad, which drives a switch. out-gpios shows whether that switch is
 * closed. With active-low, a low pad closes it, and a resistor holds an input open. With
 * write-only, an output reads as 0, as it does on a pad whose input buffer is off.
 */

#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>

struct board_gpio {
	struct gpio_chip chip;
	struct gpio_desc *out;
	bool active_low, write_only, is_output;
};

static int board_gpio_output(struct gpio_chip *chip, unsigned int offset, int value)
{
	struct board_gpio *pad = gpiochip_get_data(chip);

	pad->is_output = true;

	return gpiod_direction_output(pad->out, !!value != pad->active_low);
}

#ifdef HAVE_void_gpio_set
static void board_gpio_set(struct gpio_chip *chip, unsigned int offset, int value)
{
	board_gpio_output(chip, offset, value);
}
#else
#define board_gpio_set board_gpio_output
#endif

static int board_gpio_get(struct gpio_chip *chip, unsigned int offset)
{
	struct board_gpio *pad = gpiochip_get_data(chip);

	if (pad->is_output && pad->write_only)
		return 0;

	return gpiod_get_value_cansleep(pad->out) != pad->active_low;
}

static int board_gpio_get_direction(struct gpio_chip *chip, unsigned int offset)
{
	struct board_gpio *pad = gpiochip_get_data(chip);

	return pad->is_output ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int board_gpio_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct board_gpio *pad;

	pad = devm_kzalloc(dev, sizeof(*pad), GFP_KERNEL);
	if (!pad)
		return -ENOMEM;

	pad->out = devm_gpiod_get(dev, "out", GPIOD_ASIS);
	if (IS_ERR(pad->out))
		return PTR_ERR(pad->out);

	pad->active_low = of_property_read_bool(dev->of_node, "active-low");
	pad->write_only = of_property_read_bool(dev->of_node, "write-only");
	/* The bootloader has closed the switch, or has set the pad up and left the switch open. */
	pad->is_output = gpiod_get_value_cansleep(pad->out) ||
			 of_property_read_bool(dev->of_node, "output");

	pad->chip.label = "board-gpio";
	pad->chip.parent = dev;
	pad->chip.owner = THIS_MODULE;
	pad->chip.base = -1;
	pad->chip.ngpio = 1;
	pad->chip.can_sleep = true;
	pad->chip.get = board_gpio_get;
	pad->chip.set = board_gpio_set;
	pad->chip.get_direction = board_gpio_get_direction;
	pad->chip.direction_output = board_gpio_output;

	return devm_gpiochip_add_data(dev, &pad->chip, pad);
}

static const struct of_device_id board_gpio_of_match[] = {
	{ .compatible = "test,gpio" },
	{ }
};

static struct platform_driver board_gpio_driver = {
	.probe = board_gpio_probe,
	.driver = {
		.name = "board-gpio",
		.of_match_table = board_gpio_of_match,
	},
};
module_platform_driver(board_gpio_driver);

MODULE_DESCRIPTION("Emulated board: a GPIO pad that may be active low or write-only");
MODULE_LICENSE("GPL");
