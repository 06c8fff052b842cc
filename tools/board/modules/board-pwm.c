// SPDX-License-Identifier: GPL-2.0-only
/*
 * A PWM whose out-gpios is high while it sends pulses. Like many real ones, it finishes its
 * period after it has been disabled.
 */

#include <linux/delay.h>
#include <linux/devm-helpers.h>
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>

#define PERIOD_US 5000

struct board_pwm {
	struct gpio_desc *out;
	struct work_struct stop;
	bool on;
};

#ifndef HAVE_devm_pwmchip_alloc
#define pwmchip_parent(chip) ((chip)->dev)

static struct pwm_chip *devm_pwmchip_alloc(struct device *dev, unsigned int npwm, size_t size)
{
	struct pwm_chip *chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return ERR_PTR(-ENOMEM);

	chip->dev = dev;
	chip->npwm = npwm;

	return chip;
}
#endif

static void board_pwm_stop(struct work_struct *work)
{
	struct board_pwm *pwm = container_of(work, struct board_pwm, stop);

	usleep_range(PERIOD_US, PERIOD_US + 1);
	gpiod_set_value_cansleep(pwm->out, READ_ONCE(pwm->on));
}

static int board_pwm_apply(struct pwm_chip *chip, struct pwm_device *unused,
			   const struct pwm_state *state)
{
	struct board_pwm *pwm = dev_get_drvdata(pwmchip_parent(chip));

	WRITE_ONCE(pwm->on, state->enabled && state->duty_cycle);
	if (pwm->on)
		gpiod_set_value_cansleep(pwm->out, 1);
	else if (gpiod_get_value_cansleep(pwm->out))
		schedule_work(&pwm->stop);

	return 0;
}

static int board_pwm_get_state(struct pwm_chip *chip, struct pwm_device *unused,
			       struct pwm_state *state)
{
	struct board_pwm *pwm = dev_get_drvdata(pwmchip_parent(chip));

	state->enabled = gpiod_get_value_cansleep(pwm->out);
	state->polarity = PWM_POLARITY_NORMAL;
	state->period = PERIOD_US * NSEC_PER_USEC;
	state->duty_cycle = PERIOD_US * NSEC_PER_USEC / 2;

	return 0;
}

static const struct pwm_ops board_pwm_ops = {
	.apply = board_pwm_apply,
	.get_state = board_pwm_get_state,
};

static int board_pwm_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct board_pwm *pwm;
	struct pwm_chip *chip;
	int ret;

	pwm = devm_kzalloc(dev, sizeof(*pwm), GFP_KERNEL);
	chip = devm_pwmchip_alloc(dev, 1, 0);
	if (!pwm || IS_ERR(chip))
		return -ENOMEM;

	pwm->out = devm_gpiod_get(dev, "out", GPIOD_ASIS);
	if (IS_ERR(pwm->out))
		return PTR_ERR(pwm->out);

	ret = gpiod_direction_output(pwm->out, gpiod_get_value_cansleep(pwm->out));
	if (ret)
		return ret;

	ret = devm_work_autocancel(dev, &pwm->stop, board_pwm_stop);
	if (ret)
		return ret;

	platform_set_drvdata(pdev, pwm);
	chip->ops = &board_pwm_ops;

	return devm_pwmchip_add(dev, chip);
}

static const struct of_device_id board_pwm_of_match[] = {
	{ .compatible = "test,pwm" },
	{ }
};

static struct platform_driver board_pwm_driver = {
	.probe = board_pwm_probe,
	.driver = {
		.name = "board-pwm",
		.of_match_table = board_pwm_of_match,
	},
};
module_platform_driver(board_pwm_driver);

MODULE_DESCRIPTION("Emulated board: a PWM");
MODULE_LICENSE("GPL");
