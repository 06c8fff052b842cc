// SPDX-License-Identifier: GPL-2.0-only
/*
 * An I2C bus that can fail, with register models of the chips around a panel:
 * its EEPROM, a MAX8759 or MAX17061 backlight controller, an SN65DSI84, and a
 * PCA9554 whose first line drives expander-gpios. A chip whose supply is off
 * does not answer. Each bit takes its time at the bus's clock-frequency, and the
 * bus stops in the ordinary phase of suspend, as i2c-stm32f7 does.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/regulator/consumer.h>

enum { ADDR_EXPANDER = 0x20, ADDR_BACKLIGHT = 0x2c, ADDR_BRIDGE = 0x2d, ADDR_EEPROM = 0x50 };
enum { BL_LEVEL, BL_CONTROL, BL_STATUS, BL_ID };
enum { PCA_INPUT, PCA_OUTPUT, PCA_INVERT, PCA_DIRECTION };

static char edid[2 * 256 + 2];
module_param_string(edid, edid, sizeof(edid), 0644);
MODULE_PARM_DESC(edid, "The EEPROM in hex; empty for no EEPROM");

static char fault[16];
module_param_string(fault, fault, sizeof(fault), 0644);
MODULE_PARM_DESC(fault, "How a transfer fails: refuse, timeout, short, stop or flip");

static unsigned int spare, failures;
module_param(spare, uint, 0644);
MODULE_PARM_DESC(spare, "Transfers that will work before the failures start");
module_param(failures, uint, 0644);
MODULE_PARM_DESC(failures, "Transfers that will fail");

static u8 backlight_fault;
module_param(backlight_fault, byte, 0644);
MODULE_PARM_DESC(backlight_fault, "Fault bits of the backlight's status; cleared when it turns off");

static bool brown_out;
module_param(brown_out, bool, 0644);
MODULE_PARM_DESC(brown_out, "The backlight has reset, as the next transfer will find");

static bool no_dsi_clock;
module_param(no_dsi_clock, bool, 0644);
MODULE_PARM_DESC(no_dsi_clock, "The bridge's PLL does not lock");

static u8 link_errors;
module_param(link_errors, byte, 0644);
MODULE_PARM_DESC(link_errors, "The error bits of the bridge's DSI receiver");

struct board_i2c {
	struct i2c_adapter adapter;
	struct regulator *eeprom_supply;
	struct regulator *backlight_supply;
	struct notifier_block backlight_notifier;
	struct gpio_desc *backlight_gpio;
	u8 backlight[BL_ID + 1];
	u8 bridge[256];
	struct gpio_desc *expander_gpio;
	u8 expander[PCA_DIRECTION + 1];
	u32 hz;
	u8 pointer;
};

static bool board_powered(struct regulator *supply)
{
	return !supply || regulator_is_enabled(supply) > 0;
}

static u8 board_eeprom_read(u8 reg)
{
	char hex[] = { edid[2 * reg], edid[2 * reg + 1], 0 };
	u8 byte;

	return 2 * reg >= strlen(edid) || kstrtou8(hex, 16, &byte) ? 0xff : byte;
}

static void board_backlight_write(struct board_i2c *bus, u8 reg, u8 value)
{
	bool on;

	if (reg <= BL_CONTROL)
		bus->backlight[reg] = value;

	on = bus->backlight[BL_CONTROL] & BIT(0);
	if (!on)
		backlight_fault = 0;
	gpiod_set_value_cansleep(bus->backlight_gpio, on);
}

static u8 board_backlight_read(struct board_i2c *bus, u8 reg)
{
	bool on = bus->backlight[BL_CONTROL] & BIT(0) && !(backlight_fault & BIT(0));

	return reg == BL_STATUS ? backlight_fault | (on ? BIT(3) : 0) : bus->backlight[reg];
}

static void board_backlight_reset(struct board_i2c *bus)
{
	board_backlight_write(bus, BL_LEVEL, 0xff);
	board_backlight_write(bus, BL_CONTROL, 0);
	brown_out = false;
}

static int board_backlight_event(struct notifier_block *nb, unsigned long event, void *data)
{
	if (event & REGULATOR_EVENT_DISABLE)
		board_backlight_reset(container_of(nb, struct board_i2c, backlight_notifier));

	return NOTIFY_OK;
}

static u8 board_bridge_read(struct board_i2c *bus, u8 reg)
{
	/* The PLL locks as soon as it is enabled. */
	if (reg == 0x0a && bus->bridge[0x0d] & BIT(0) && !no_dsi_clock)
		return bus->bridge[reg] | BIT(7);

	return reg == 0xe5 ? link_errors : bus->bridge[reg];
}

static void board_expander_write(struct board_i2c *bus, u8 reg, u8 value)
{
	u8 *regs = bus->expander;

	regs[reg] = value;
	regs[PCA_INPUT] = regs[PCA_OUTPUT] & ~regs[PCA_DIRECTION];
	gpiod_set_value_cansleep(bus->expander_gpio, regs[PCA_INPUT] & BIT(0));
}

static int board_i2c_byte(struct board_i2c *bus, u16 addr, u8 *byte, bool read)
{
	u8 reg = bus->pointer++;

	switch (addr) {
	case ADDR_EEPROM:
		if (read)
			*byte = board_eeprom_read(reg);
		return 0;
	case ADDR_BACKLIGHT:
		if (reg > BL_ID)
			return -EIO;
		if (read)
			*byte = board_backlight_read(bus, reg);
		else
			board_backlight_write(bus, reg, *byte);
		return 0;
	case ADDR_EXPANDER:
		if (reg > PCA_DIRECTION)
			return -EIO;
		if (read)
			*byte = bus->expander[reg];
		else
			board_expander_write(bus, reg, *byte);
		return 0;
	default:
		if (read)
			*byte = board_bridge_read(bus, reg);
		else
			bus->bridge[reg] = *byte;
		return 0;
	}
}

static bool board_i2c_answers(struct board_i2c *bus, u16 addr)
{
	if (addr == ADDR_EEPROM)
		return strlen(edid) > 1 && board_powered(bus->eeprom_supply);
	if (addr == ADDR_BACKLIGHT)
		return bus->backlight_supply && board_powered(bus->backlight_supply);

	return addr == ADDR_BRIDGE || (addr == ADDR_EXPANDER && bus->expander_gpio);
}

/* A message has a start condition, and nine clocks for its address and for each byte. */
static void board_i2c_wire_time(struct board_i2c *bus, const struct i2c_msg *msgs, int num)
{
	unsigned int clocks = 1, us;

	while (num--)
		clocks += 1 + 9 * (1 + msgs[num].len);

	us = clocks * 1000 / (bus->hz / 1000);
	usleep_range(us, us + 1);
}

static int board_i2c_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int num)
{
	struct board_i2c *bus = i2c_get_adapdata(adapter);
	const char *how = "";
	struct i2c_msg *msg;
	int i, ret;

	if (brown_out)
		board_backlight_reset(bus);

	if (spare) {
		spare--;
	} else if (failures) {
		failures--;
		how = fault;
	}

	if (sysfs_streq(how, "refuse") || !board_i2c_answers(bus, msgs->addr))
		return -ENXIO;
	if (sysfs_streq(how, "timeout")) {
		msleep(1000);
		return -ETIMEDOUT;
	}
	if (sysfs_streq(how, "short"))
		return num - 1;

	board_i2c_wire_time(bus, msgs, num);
	for (msg = msgs; msg < msgs + num; msg++) {
		bool read = msg->flags & I2C_M_RD;

		if (!read && msg->len)
			bus->pointer = msg->buf[0];

		for (i = !read; i < msg->len; i++) {
			ret = board_i2c_byte(bus, msg->addr, &msg->buf[i], read);
			if (ret)
				return ret;
		}

		/* When a chip releases the bus, the remaining bytes read as 0xff. */
		if (read && sysfs_streq(how, "stop"))
			memset(msg->buf + msg->len / 2, 0xff, msg->len - msg->len / 2);
		if (read && sysfs_streq(how, "flip"))
			msg->buf[msg->len / 2] ^= BIT(failures % 8);
	}

	return num;
}

static u32 board_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm board_i2c_algorithm = {
	.master_xfer = board_i2c_xfer,
	.functionality = board_i2c_functionality,
};

static struct regulator *board_i2c_supply(struct device *dev, const char *name)
{
	struct regulator *supply = devm_regulator_get_optional(dev, name);
	struct device_node *np;
	char property[32];

	/* A real bus holds no reference to its chips' supplies, so unbind with the supply. */
	snprintf(property, sizeof(property), "%s-supply", name);
	np = of_parse_phandle(dev->of_node, property, 0);
	if (!IS_ERR(supply) && np->fwnode.dev)
		device_link_add(dev, np->fwnode.dev, DL_FLAG_AUTOPROBE_CONSUMER);
	of_node_put(np);

	return PTR_ERR(supply) == -ENODEV ? NULL : supply;
}

static int board_i2c_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct board_i2c *bus;
	int ret;

	bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return -ENOMEM;

	bus->eeprom_supply = board_i2c_supply(dev, "eeprom");
	bus->backlight_supply = board_i2c_supply(dev, "backlight");
	bus->backlight_gpio = devm_gpiod_get_optional(dev, "backlight", GPIOD_ASIS);
	if (IS_ERR(bus->eeprom_supply))
		return PTR_ERR(bus->eeprom_supply);
	if (IS_ERR(bus->backlight_supply))
		return PTR_ERR(bus->backlight_supply);
	if (IS_ERR(bus->backlight_gpio))
		return PTR_ERR(bus->backlight_gpio);

	/* If the GPIO is already high, the bootloader left the backlight on. */
	bus->backlight[BL_LEVEL] = 0xff;
	bus->backlight[BL_CONTROL] = gpiod_get_value_cansleep(bus->backlight_gpio) > 0;
	gpiod_direction_output(bus->backlight_gpio, bus->backlight[BL_CONTROL]);
	if (bus->backlight_supply) {
		bus->backlight_notifier.notifier_call = board_backlight_event;
		ret = devm_regulator_register_notifier(bus->backlight_supply,
						       &bus->backlight_notifier);
		if (ret)
			return ret;
	}

	bus->expander_gpio = devm_gpiod_get_optional(dev, "expander", GPIOD_ASIS);
	if (IS_ERR(bus->expander_gpio))
		return PTR_ERR(bus->expander_gpio);

	/* Every line resets to an input, with a high level to come. */
	ret = gpiod_get_value_cansleep(bus->expander_gpio) > 0;
	gpiod_direction_output(bus->expander_gpio, ret);
	bus->expander[PCA_OUTPUT] = 0xff;
	board_expander_write(bus, PCA_DIRECTION, 0xff - ret);

	bus->hz = I2C_MAX_STANDARD_MODE_FREQ;
	of_property_read_u32(dev->of_node, "clock-frequency", &bus->hz);
	platform_set_drvdata(pdev, &bus->adapter);

	bus->adapter.owner = THIS_MODULE;
	bus->adapter.algo = &board_i2c_algorithm;
	bus->adapter.dev.parent = dev;
	bus->adapter.dev.of_node = dev->of_node;
	strscpy(bus->adapter.name, "board-i2c", sizeof(bus->adapter.name));
	i2c_set_adapdata(&bus->adapter, bus);

	return devm_i2c_add_adapter(dev, &bus->adapter);
}

static int board_i2c_suspend(struct device *dev)
{
	i2c_mark_adapter_suspended(dev_get_drvdata(dev));

	return 0;
}

static int board_i2c_resume(struct device *dev)
{
	i2c_mark_adapter_resumed(dev_get_drvdata(dev));

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(board_i2c_pm_ops, board_i2c_suspend, board_i2c_resume);

static const struct of_device_id board_i2c_of_match[] = {
	{ .compatible = "test,i2c" },
	{ }
};

static struct platform_driver board_i2c_driver = {
	.probe = board_i2c_probe,
	.driver = {
		.name = "board-i2c",
		.of_match_table = board_i2c_of_match,
		.pm = &board_i2c_pm_ops,
	},
};
module_platform_driver(board_i2c_driver);

MODULE_DESCRIPTION("Emulated board: I2C bus and chips");
MODULE_LICENSE("GPL");
