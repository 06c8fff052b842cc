// SPDX-License-Identifier: GPL-2.0-only
/*
 * SMBus backlights of AU Optronics notebook panels
 *
 * AUO names neither the controllers nor their registers. The map is the one
 * that notebook backlight controllers such as MAX8759 and MAX17061 share; that
 * these panels follow it is inferred.
 */

#include <linux/backlight.h>
#include <linux/bits.h>
#include <linux/delay.h>
#include <linux/devm-helpers.h>
#include <linux/gpio/consumer.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/workqueue.h>

#define AUO_BL_LEVEL			0x00
#define AUO_BL_LEVEL_MAX		0xff

#define AUO_BL_CONTROL			0x01
#define AUO_BL_CONTROL_ON		BIT(0)
#define AUO_BL_CONTROL_NO_PWM		BIT(2)

#define AUO_BL_STATUS			0x02
#define AUO_BL_STATUS_FAULT		BIT(0)
#define AUO_BL_STATUS_THERMAL		BIT(1)
#define AUO_BL_STATUS_OVERCURRENT	BIT(2)
#define AUO_BL_STATUS_STRINGS		GENMASK(5, 4)
#define AUO_BL_STATUS_SHUTDOWN		(AUO_BL_STATUS_FAULT | AUO_BL_STATUS_THERMAL | \
					 AUO_BL_STATUS_OVERCURRENT)

#define AUO_BL_WRITE_TRIES		3
/* An inverter tries to strike its lamp for up to 1.4 s before it gives up. */
#define AUO_BL_STRIKE_MS		2000

/**
 * struct auo_bl_desc - The backlight of one panel model
 * @source: What makes the light, for messages
 * @faults: The status bits that report a fault
 * @supply_ms: From supplies on to the first command
 * @start_level: The least level to start at
 * @start_ms: How long @start_level holds
 * @off_ms: From light off to supplies off
 */
struct auo_bl_desc {
	const char *source;
	u8 faults;
	unsigned int supply_ms;
	u8 start_level;
	unsigned int start_ms;
	unsigned int off_ms;
};

struct auo_bl {
	struct i2c_client *client;
	const struct auo_bl_desc *desc;
	struct regulator_bulk_data supplies[2];
	struct gpio_desc *enable_gpio;
	struct delayed_work check;

	struct mutex lock; /* protects the chip and what follows */
	bool powered;
	bool lit;
	u8 faults;
};

static int auo_bl_write(struct auo_bl *bl, u8 reg, u8 value)
{
	int i, ret;

	for (i = 0; i < AUO_BL_WRITE_TRIES; i++) {
		ret = i2c_smbus_write_byte_data(bl->client, reg, value);
		if (!ret)
			return 0;
	}

	dev_err(&bl->client->dev,
		"no answer at address 0x%02x (register %u, error %d): check the SMBus and both supplies\n",
		bl->client->addr, reg, ret);

	return ret;
}

/* Returns the fault bits, and logs them when they are new. */
static int auo_bl_read_faults(struct auo_bl *bl)
{
	struct device *dev = &bl->client->dev;
	int status;
	u8 faults;

	status = i2c_smbus_read_byte_data(bl->client, AUO_BL_STATUS);
	if (status < 0) {
		dev_err_ratelimited(dev, "cannot read the status: error %d\n", status);
		return status;
	}

	faults = status & bl->desc->faults;
	if (faults & ~bl->faults)
		dev_err(dev, "%s fault (status 0x%02x)%s%s%s\n", bl->desc->source, status,
			faults & AUO_BL_STATUS_THERMAL ? ", overheated" : "",
			faults & AUO_BL_STATUS_OVERCURRENT ? ", over-current" : "",
			faults & AUO_BL_STATUS_STRINGS ? ", strings shut down" : "");
	bl->faults = faults;

	return faults;
}

static void auo_bl_check(struct work_struct *work)
{
	struct auo_bl *bl = container_of(work, struct auo_bl, check.work);

	mutex_lock(&bl->lock);
	if (bl->lit)
		auo_bl_read_faults(bl);
	mutex_unlock(&bl->lock);
}

static int auo_bl_power_on(struct auo_bl *bl)
{
	int ret;

	if (bl->powered)
		return 0;

	ret = regulator_bulk_enable(ARRAY_SIZE(bl->supplies), bl->supplies);
	if (ret)
		return ret;

	bl->powered = true;
	fsleep(bl->desc->supply_ms * USEC_PER_MSEC);

	return 0;
}

static int auo_bl_turn_off(struct auo_bl *bl)
{
	int ret, err;

	if (!bl->powered)
		return 0;

	cancel_delayed_work(&bl->check);
	gpiod_set_value_cansleep(bl->enable_gpio, 0);

	/* Level 0 still glows. If the chip is deaf, cutting its supplies is all that is left. */
	ret = auo_bl_write(bl, AUO_BL_CONTROL, 0);
	bl->lit = false;
	bl->faults = 0;
	fsleep(bl->desc->off_ms * USEC_PER_MSEC);

	err = regulator_bulk_disable(ARRAY_SIZE(bl->supplies), bl->supplies);
	if (!err)
		bl->powered = false;

	return ret ?: err;
}

static int auo_bl_turn_on(struct auo_bl *bl, u8 level)
{
	u8 start = max(level, bl->desc->start_level);
	int ret;

	ret = auo_bl_power_on(bl);
	if (ret)
		return ret;

	/* The chip wakes at full brightness, so the level goes first. */
	ret = auo_bl_write(bl, AUO_BL_LEVEL, start) ?:
	      auo_bl_write(bl, AUO_BL_CONTROL, AUO_BL_CONTROL_ON | AUO_BL_CONTROL_NO_PWM);
	if (ret) {
		auo_bl_turn_off(bl);
		return ret;
	}

	gpiod_set_value_cansleep(bl->enable_gpio, 1);
	bl->lit = true;
	queue_delayed_work(system_freezable_wq, &bl->check, msecs_to_jiffies(AUO_BL_STRIKE_MS));
	fsleep(bl->desc->start_ms * USEC_PER_MSEC);

	return start == level ? 0 : auo_bl_write(bl, AUO_BL_LEVEL, level);
}

static int auo_bl_set(struct auo_bl *bl, u8 level)
{
	int ret;

	mutex_lock(&bl->lock);

	/* Turning off clears the chip's record of a fault. */
	if (bl->lit)
		auo_bl_read_faults(bl);

	if (!level)
		ret = auo_bl_turn_off(bl);
	else if (bl->lit)
		ret = auo_bl_write(bl, AUO_BL_LEVEL, level);
	else
		ret = auo_bl_turn_on(bl, level);

	mutex_unlock(&bl->lock);

	return ret;
}

static int auo_bl_update_status(struct backlight_device *bd)
{
	return auo_bl_set(bl_get_data(bd), backlight_get_brightness(bd));
}

static int auo_bl_get_brightness(struct backlight_device *bd)
{
	struct auo_bl *bl = bl_get_data(bd);
	int ret = 0;

	mutex_lock(&bl->lock);
	if (bl->lit) {
		ret = auo_bl_read_faults(bl);
		if (ret >= 0)
			ret = ret & AUO_BL_STATUS_SHUTDOWN ?
			      0 : i2c_smbus_read_byte_data(bl->client, AUO_BL_LEVEL);
	}
	mutex_unlock(&bl->lock);

	return ret;
}

static const struct backlight_ops auo_bl_ops = {
	.options = BL_CORE_SUSPENDRESUME,
	.update_status = auo_bl_update_status,
	.get_brightness = auo_bl_get_brightness,
};

static int auo_bl_parse_levels(struct device *dev, struct backlight_properties *props)
{
	u32 max = AUO_BL_LEVEL_MAX, level;

	device_property_read_u32(dev, "max-brightness", &max);
	if (!max || max > AUO_BL_LEVEL_MAX)
		return dev_err_probe(dev, -EINVAL, "max-brightness is %u, must be 1 to %u\n",
				     max, AUO_BL_LEVEL_MAX);

	level = max;
	device_property_read_u32(dev, "default-brightness", &level);
	if (level > max)
		return dev_err_probe(dev, -EINVAL, "default-brightness is %u, must be 0 to %u\n",
				     level, max);

	props->max_brightness = max;
	props->brightness = level;

	return 0;
}

static void auo_bl_release(void *bl)
{
	auo_bl_set(bl, 0);
}

static int auo_bl_probe(struct i2c_client *client)
{
	/* The panel knows when there is a picture to light. */
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.power = BACKLIGHT_POWER_OFF,
	};
	struct device *dev = &client->dev;
	struct auo_bl *bl;
	int ret;

	if (!i2c_check_functionality(client->adapter, I2C_FUNC_SMBUS_BYTE_DATA))
		return dev_err_probe(dev, -ENODEV, "the bus cannot transfer SMBus bytes\n");

	bl = devm_kzalloc(dev, sizeof(*bl), GFP_KERNEL);
	if (!bl)
		return -ENOMEM;

	bl->client = client;
	bl->desc = device_get_match_data(dev);
	if (!bl->desc)
		return -ENODEV;

	mutex_init(&bl->lock);
	i2c_set_clientdata(client, bl);

	ret = auo_bl_parse_levels(dev, &props);
	if (ret)
		return ret;

	bl->supplies[0].supply = "logic";
	bl->supplies[1].supply = "power";
	ret = devm_regulator_bulk_get(dev, ARRAY_SIZE(bl->supplies), bl->supplies);
	if (ret)
		return ret;

	bl->enable_gpio = devm_gpiod_get_optional(dev, "enable", GPIOD_OUT_LOW);
	if (IS_ERR(bl->enable_gpio))
		return dev_err_probe(dev, PTR_ERR(bl->enable_gpio), "cannot get enable-gpios\n");

	ret = devm_delayed_work_autocancel(dev, &bl->check, auo_bl_check) ?:
	      devm_add_action_or_reset(dev, auo_bl_release, bl);
	if (ret)
		return ret;

	/* See that the chip is there, and put out what firmware left lit. */
	ret = auo_bl_power_on(bl) ?: auo_bl_turn_off(bl);
	if (ret)
		return ret;

	return PTR_ERR_OR_ZERO(devm_backlight_device_register(dev, dev_name(dev), dev, bl,
							      &auo_bl_ops, &props));
}

/* The display may shut down after this bus, when the chip is out of reach. */
static void auo_bl_shutdown(struct i2c_client *client)
{
	auo_bl_set(i2c_get_clientdata(client), 0);
}

static const struct auo_bl_desc auo_bl_b154ew02 = {
	.source = "lamp",
	.faults = AUO_BL_STATUS_SHUTDOWN,
	/* Assumed: the datasheet gives the inverter no sequence. */
	.supply_ms = 10,
};

static const struct auo_bl_desc auo_bl_b154pw04 = {
	.source = "LED",
	.faults = AUO_BL_STATUS_SHUTDOWN | AUO_BL_STATUS_STRINGS,
	/* T1, T2 at a duty above 20 %, and T3 of the LED sequence */
	.supply_ms = 10,
	.start_level = 52,
	.start_ms = 100,
	.off_ms = 10,
};

static const struct of_device_id auo_bl_of_match[] = {
	{ .compatible = "auo,b154ew02-backlight", .data = &auo_bl_b154ew02 },
	{ .compatible = "auo,b154pw04-backlight", .data = &auo_bl_b154pw04 },
	{ /* sentinel */ }
};
MODULE_DEVICE_TABLE(of, auo_bl_of_match);

static struct i2c_driver auo_bl_driver = {
	.driver = {
		.name = "auo-smbus-bl",
		.of_match_table = auo_bl_of_match,
	},
	.probe = auo_bl_probe,
	.shutdown = auo_bl_shutdown,
};
module_i2c_driver(auo_bl_driver);

MODULE_DESCRIPTION("SMBus backlights of AU Optronics notebook panels");
MODULE_LICENSE("GPL");
