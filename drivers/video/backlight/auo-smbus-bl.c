// SPDX-License-Identifier: GPL-2.0-only
/*
 * SMBus backlights of AU Optronics notebook panels
 *
 * AUO names neither the controllers nor their registers. The map is the one
 * that notebook backlight controllers such as MAX8759 and MAX17061 share; that
 * these panels follow it is inferred.
 */

#include <linux/atomic.h>
#include <linux/backlight.h>
#include <linux/bits.h>
#include <linux/delay.h>
#include <linux/devm-helpers.h>
#include <linux/gpio/consumer.h>
#include <linux/i2c.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/mutex.h>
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
#define AUO_BL_STATUS_LIT		BIT(3)
#define AUO_BL_STATUS_STRINGS		GENMASK(5, 4)
#define AUO_BL_STATUS_SHUTDOWN		(AUO_BL_STATUS_FAULT | AUO_BL_STATUS_THERMAL | \
					 AUO_BL_STATUS_OVERCURRENT)

#define AUO_BL_WRITE_TRIES		3
#define AUO_BL_READ_TRIES		5
/* An inverter tries to strike its lamp for up to 1.4 s before it gives up. */
#define AUO_BL_STRIKE_MS		2000
/* A turn-off that failed is tried again, each time after twice as long: 5 s in all. */
#define AUO_BL_RETRY_FIRST_MS		20
#define AUO_BL_RETRY_LAST_MS		2560

/**
 * struct auo_bl_desc - The backlight of one panel model
 * @source: The light source, for messages
 * @faults: The status bits that report a fault
 * @scale: How the luminance follows the level
 * @max_level: The highest level that is safe
 * @default_level: The level if the device tree names none
 * @supply_ms: From supplies on to the first command
 * @start_level: The minimum level at turn-on
 * @start_ms: How long @start_level holds
 * @off_ms: From backlight off to supplies off
 */
struct auo_bl_desc {
	const char *source;
	u8 faults;
	enum backlight_scale scale;
	u8 max_level;
	u8 default_level;
	unsigned int supply_ms;
	u8 start_level;
	unsigned int start_ms;
	unsigned int off_ms;
};

enum { AUO_BL_LOGIC, AUO_BL_POWER, AUO_BL_RAILS };

/**
 * struct auo_bl_watch - Whether a supply has been off
 * @notifier: Receives the supply's events
 * @fell: The supply may have been off since the controller last started
 *
 * regulator_is_enabled() cannot tell, because a converter behind a switch always reads as enabled.
 */
struct auo_bl_watch {
	struct notifier_block notifier;
	atomic_t fell;
};

/**
 * struct auo_bl - One backlight
 * @client: The controller
 * @desc: Model descriptor
 * @rails: The supplies of the controller and of the light source
 * @watches: One for each of @rails
 * @enable_gpio: The inverter's on/off input, or NULL
 * @check: Reads the status once the lamp has had time to strike, or retries a turn-off
 * @lock: Protects the controller's registers and the members below
 * @powered: @rails are enabled
 * @level: The level that was last written, or 0 if the backlight should be off
 * @faults: The faults that have been logged
 * @retry_ms: If not 0, a turn-off has failed, and @check retries after this delay
 */
struct auo_bl {
	struct i2c_client *client;
	const struct auo_bl_desc *desc;
	struct regulator_bulk_data rails[AUO_BL_RAILS];
	struct auo_bl_watch watches[AUO_BL_RAILS];
	struct gpio_desc *enable_gpio;
	struct delayed_work check;

	struct mutex lock; /* see above */
	bool powered;
	u8 level;
	u8 faults;
	unsigned int retry_ms;
};

/* fsleep() may take twice as long, and the screen is dark meanwhile. */
static void auo_bl_sleep(unsigned int ms)
{
	if (ms)
		usleep_range(ms * USEC_PER_MSEC, ms * USEC_PER_MSEC + 100);
}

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

static void auo_bl_queue_check(struct auo_bl *bl, unsigned int ms)
{
	mod_delayed_work(system_freezable_wq, &bl->check, msecs_to_jiffies(ms));
}

static int auo_bl_power_off(struct auo_bl *bl)
{
	int ret = bl->powered ? regulator_bulk_disable(AUO_BL_RAILS, bl->rails) : 0;

	bl->powered = ret;

	return ret;
}

/* The controller's supply must rise first, which regulator_bulk_enable() does not guarantee. */
static int auo_bl_power_on(struct auo_bl *bl)
{
	int ret;

	if (bl->powered)
		return 0;

	ret = regulator_enable(bl->rails[AUO_BL_LOGIC].consumer);
	if (ret)
		return ret;

	ret = regulator_enable(bl->rails[AUO_BL_POWER].consumer);
	if (ret) {
		regulator_disable(bl->rails[AUO_BL_LOGIC].consumer);
		return ret;
	}

	bl->powered = true;
	if (atomic_xchg(&bl->watches[AUO_BL_LOGIC].fell, 0) +
	    atomic_xchg(&bl->watches[AUO_BL_POWER].fell, 0))
		auo_bl_sleep(bl->desc->supply_ms);

	return 0;
}

static int auo_bl_turn_off(struct auo_bl *bl)
{
	int ret, err;

	cancel_delayed_work(&bl->check);
	gpiod_set_value_cansleep(bl->enable_gpio, 0);

	/* Level 0 still glows. If the write fails, only disabling the supplies can help. */
	ret = auo_bl_write(bl, AUO_BL_CONTROL, 0);
	bl->level = 0;
	bl->faults = 0;
	bl->retry_ms = 0;
	auo_bl_sleep(bl->desc->off_ms);
	err = auo_bl_power_off(bl);

	/* If the supplies stay on, so does the backlight, and the LVDS signal is about to stop. */
	if (ret && regulator_is_enabled(bl->rails[AUO_BL_LOGIC].consumer)) {
		bl->retry_ms = AUO_BL_RETRY_FIRST_MS;
		auo_bl_queue_check(bl, bl->retry_ms);
	}

	return ret ?: err;
}

static int auo_bl_retry_off(struct auo_bl *bl)
{
	int ret = i2c_smbus_write_byte_data(bl->client, AUO_BL_CONTROL, 0);

	bl->retry_ms = ret && bl->retry_ms < AUO_BL_RETRY_LAST_MS ? 2 * bl->retry_ms : 0;
	if (bl->retry_ms)
		auo_bl_queue_check(bl, bl->retry_ms);
	else if (ret)
		dev_err(&bl->client->dev, "the backlight may still be on: giving up\n");

	return ret;
}

static int auo_bl_turn_on(struct auo_bl *bl, u8 level)
{
	u8 start = max(level, bl->desc->start_level);
	int ret;

	ret = auo_bl_power_on(bl);
	if (ret)
		return ret;

	/* The level register resets to full brightness, so write it before turning on. */
	ret = auo_bl_write(bl, AUO_BL_LEVEL, start);
	if (ret) {
		auo_bl_power_off(bl);
		return ret;
	}

	ret = auo_bl_write(bl, AUO_BL_CONTROL, AUO_BL_CONTROL_ON | AUO_BL_CONTROL_NO_PWM);
	if (ret) {
		auo_bl_turn_off(bl);
		return ret;
	}

	gpiod_set_value_cansleep(bl->enable_gpio, 1);
	bl->level = level;
	bl->retry_ms = 0;
	auo_bl_queue_check(bl, AUO_BL_STRIKE_MS);
	auo_bl_sleep(bl->desc->start_ms);

	return start == level ? 0 : auo_bl_write(bl, AUO_BL_LEVEL, level);
}

/* Returns the status, and logs its faults when they are new. */
static int auo_bl_read_status(struct auo_bl *bl)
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

	return status;
}

/* Check a backlight that should be on, and turn it on at @level if the controller has reset. */
static void auo_bl_check_status(struct auo_bl *bl, u8 level)
{
	int status = auo_bl_read_status(bl), control;

	if (status < 0 || status & (AUO_BL_STATUS_LIT | AUO_BL_STATUS_SHUTDOWN))
		return;

	/* A lamp that is still striking gives no light either, but has its on bit set. */
	control = i2c_smbus_read_byte_data(bl->client, AUO_BL_CONTROL);
	if (control < 0 || control & AUO_BL_CONTROL_ON)
		return;

	dev_warn_ratelimited(&bl->client->dev,
			     "the controller has reset, enabling it again: check its supplies\n");
	auo_bl_turn_off(bl);
	atomic_set(&bl->watches[AUO_BL_LOGIC].fell, 1);
	if (auo_bl_turn_on(bl, level))
		return;

	/* If turning on causes the brownout, another check would flash the backlight for ever. */
	cancel_delayed_work(&bl->check);
}

static void auo_bl_check(struct work_struct *work)
{
	struct auo_bl *bl = container_of(work, struct auo_bl, check.work);

	mutex_lock(&bl->lock);
	if (bl->level)
		auo_bl_check_status(bl, bl->level);
	else if (bl->retry_ms)
		auo_bl_retry_off(bl);
	mutex_unlock(&bl->lock);
}

static int auo_bl_set(struct auo_bl *bl, u8 level)
{
	int ret;

	mutex_lock(&bl->lock);

	if (level && bl->level)
		auo_bl_check_status(bl, level);

	if (level && bl->level) {
		bl->level = level;
		ret = auo_bl_write(bl, AUO_BL_LEVEL, level);
	} else if (level) {
		ret = auo_bl_turn_on(bl, level);
	} else if (bl->level) {
		/* Turning off clears the chip's record of a fault. */
		auo_bl_read_status(bl);
		ret = auo_bl_turn_off(bl);
	} else {
		/* Finish whatever an earlier turn-off could not. */
		ret = bl->retry_ms ? auo_bl_retry_off(bl) : 0;
		ret = auo_bl_power_off(bl) ?: ret;
	}

	mutex_unlock(&bl->lock);

	return ret;
}

static int auo_bl_update_status(struct backlight_device *bd)
{
	return auo_bl_set(bl_get_data(bd), backlight_get_brightness(bd));
}

/*
 * Any user can call this, so it must change nothing. One failed LED string leaves the rest on.
 * While blanked, report the level to come, as pwm-backlight does: systemd saves this value.
 */
static int auo_bl_get_brightness(struct backlight_device *bd)
{
	struct auo_bl *bl = bl_get_data(bd);
	int ret = bd->props.brightness;

	mutex_lock(&bl->lock);
	if (bl->level || bl->retry_ms) {
		ret = auo_bl_read_status(bl);
		if (ret >= 0)
			ret = ret & AUO_BL_STATUS_LIT ?
			      i2c_smbus_read_byte_data(bl->client, AUO_BL_LEVEL) : 0;
	}
	mutex_unlock(&bl->lock);

	return ret;
}

static const struct backlight_ops auo_bl_ops = {
	.options = BL_CORE_SUSPENDRESUME,
	.update_status = auo_bl_update_status,
	.get_brightness = auo_bl_get_brightness,
};

static int auo_bl_parse_levels(struct auo_bl *bl, struct backlight_properties *props)
{
	struct device *dev = &bl->client->dev;
	u32 max = AUO_BL_LEVEL_MAX, level;

	device_property_read_u32(dev, "max-brightness", &max);
	if (!max || max > AUO_BL_LEVEL_MAX)
		return dev_err_probe(dev, -EINVAL, "max-brightness is %u, must be 1 to %u\n",
				     max, AUO_BL_LEVEL_MAX);

	if (max < bl->desc->start_level)
		dev_warn(dev, "max-brightness is %u, but the %ss must start at %u for %u ms\n",
			 max, bl->desc->source, bl->desc->start_level, bl->desc->start_ms);

	level = min_t(u32, max, bl->desc->default_level);
	device_property_read_u32(dev, "default-brightness", &level);
	if (level > max)
		return dev_err_probe(dev, -EINVAL, "default-brightness is %u, must be 0 to %u\n",
				     level, max);

	props->scale = bl->desc->scale;
	props->max_brightness = min_t(u32, max, bl->desc->max_level);
	props->brightness = min_t(u32, level, bl->desc->max_level);

	return 0;
}

static void auo_bl_check_bus(struct i2c_client *client)
{
	struct i2c_adapter *root = client->adapter;
	u32 hz;

	while (i2c_parent_is_i2c_adapter(root))
		root = i2c_parent_is_i2c_adapter(root);

	if (!device_property_read_u32(&root->dev, "clock-frequency", &hz) &&
	    hz > I2C_MAX_STANDARD_MODE_FREQ)
		dev_warn(&client->dev, "the bus has a clock-frequency of %u, SMBus allows %u\n",
			 hz, I2C_MAX_STANDARD_MODE_FREQ);
}

/* One bus glitch must not turn a boot-on backlight off, so read until two values agree. */
static int auo_bl_read_control(struct auo_bl *bl)
{
	int i, now, last = -ENXIO;

	for (i = 0; i < AUO_BL_READ_TRIES; i++) {
		now = i2c_smbus_read_byte_data(bl->client, AUO_BL_CONTROL);
		if (now >= 0 && now == last)
			break;
		if (now >= 0 || last < 0)
			last = now;
	}

	return last;
}

/* A backlight that the bootloader left on stays on. A silent controller is only logged. */
static int auo_bl_handoff(struct auo_bl *bl, struct backlight_properties *props)
{
	struct device *dev = &bl->client->dev;
	int control, ret;
	bool boot_on;

	ret = auo_bl_power_on(bl);
	if (ret)
		return dev_err_probe(dev, ret, "cannot turn the supplies on\n");

	control = auo_bl_read_control(bl);
	if (control < 0)
		dev_err(dev,
			"no answer at address 0x%02x (error %d), so the screen will be dark: check the SMBus and both supplies\n",
			bl->client->addr, control);

	boot_on = control > 0 && control & AUO_BL_CONTROL_ON &&
		  (!bl->enable_gpio || gpiod_get_value_cansleep(bl->enable_gpio) > 0);
	ret = bl->enable_gpio ? gpiod_direction_output(bl->enable_gpio, boot_on) : 0;
	if (ret || !boot_on)
		return auo_bl_power_off(bl) ?: ret;

	props->brightness = max(props->brightness, 1);
	bl->level = props->brightness;
	props->power = BACKLIGHT_POWER_ON;

	/*
	 * The bootloader may have dimmed by PWM, with the level at its maximum. So set the level
	 * before selecting SMBus control. A failure is logged, and the backlight is still on.
	 */
	if (!auo_bl_write(bl, AUO_BL_LEVEL, bl->level))
		auo_bl_write(bl, AUO_BL_CONTROL, AUO_BL_CONTROL_ON | AUO_BL_CONTROL_NO_PWM);

	return 0;
}

static int auo_bl_rail_event(struct notifier_block *nb, unsigned long event, void *data)
{
	if (event & REGULATOR_EVENT_DISABLE)
		atomic_set(&container_of(nb, struct auo_bl_watch, notifier)->fell, 1);

	return NOTIFY_OK;
}

static int auo_bl_get_rails(struct auo_bl *bl)
{
	int i, ret;

	bl->rails[AUO_BL_LOGIC].supply = "logic";
	bl->rails[AUO_BL_POWER].supply = "power";
	ret = devm_regulator_bulk_get(&bl->client->dev, AUO_BL_RAILS, bl->rails);

	for (i = 0; !ret && i < AUO_BL_RAILS; i++) {
		atomic_set(&bl->watches[i].fell, 1);
		bl->watches[i].notifier.notifier_call = auo_bl_rail_event;
		ret = devm_regulator_register_notifier(bl->rails[i].consumer,
						       &bl->watches[i].notifier);
	}

	return ret;
}

static void auo_bl_release(void *bl)
{
	auo_bl_set(bl, 0);
}

static int auo_bl_probe(struct i2c_client *client)
{
	/* Start off. The panel driver enables the backlight once there is a picture. */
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

	ret = auo_bl_parse_levels(bl, &props);
	if (ret)
		return ret;

	ret = auo_bl_get_rails(bl);
	if (ret)
		return ret;

	bl->enable_gpio = devm_gpiod_get_optional(dev, "enable", GPIOD_ASIS);
	if (IS_ERR(bl->enable_gpio))
		return dev_err_probe(dev, PTR_ERR(bl->enable_gpio), "cannot get enable-gpios\n");

	auo_bl_check_bus(client);

	ret = devm_delayed_work_autocancel(dev, &bl->check, auo_bl_check);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, auo_bl_release, bl);
	if (ret)
		return ret;

	ret = auo_bl_handoff(bl, &props);
	if (ret)
		return ret;

	return PTR_ERR_OR_ZERO(devm_backlight_device_register(dev, dev_name(dev), dev, bl,
							      &auo_bl_ops, &props));
}

/* The host may shut down after the I2C bus, when the controller can no longer be reached. */
static void auo_bl_shutdown(struct i2c_client *client)
{
	auo_bl_set(i2c_get_clientdata(client), 0);
}

static const struct auo_bl_desc auo_bl_b154ew02 = {
	.source = "lamp",
	.faults = AUO_BL_STATUS_SHUTDOWN,
	/* By the table in the panel's EDID, 17 % of the level gives about 4.5 % of the light. */
	.scale = BACKLIGHT_SCALE_NON_LINEAR,
	/* At the inverter's tolerance, a higher level can exceed the lamp's absolute maximum. */
	.max_level = 239,
	/* About the lamp's rated 6.0 mA */
	.default_level = 229,
	/* The inverter's start-up time */
	.supply_ms = 100,
};

static const struct auo_bl_desc auo_bl_b154pw04 = {
	.source = "LED",
	.faults = AUO_BL_STATUS_SHUTDOWN | AUO_BL_STATUS_STRINGS,
	/* The table in this panel's EDID is empty. */
	.scale = BACKLIGHT_SCALE_UNKNOWN,
	.max_level = AUO_BL_LEVEL_MAX,
	.default_level = AUO_BL_LEVEL_MAX,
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
