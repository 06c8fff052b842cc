#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What initramfs-hook.sh does, for dracut. A kernel that lacks a module gets its initramfs anyway.

installkernel()
{
	hostonly='' instmods panel-auo-lvds auo-smbus-bl gpio_backlight pwm_bl
}
