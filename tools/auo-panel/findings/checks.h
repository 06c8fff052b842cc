/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The list of checks. Each entry has the constant of enum check_id, and then the members of its
 * struct check. Define CHECK() before including this file.
 */

	CHECK(CHECK_BACKLIGHT, "backlight", "the backlight is missing or never turns on",
	      .options =
	      "describe the backlight with --backlight-gpio GPIO, --pwm PWM, --smbus NODE or --backlight NODE",
	      .is_hazard = true)
	CHECK(CHECK_BOOT, "boot", "part of the boot configuration cannot be read")
	CHECK(CHECK_BOOT_ON, "boot-on",
	      "regulator-boot-on does not match the bootloader's use of the panel",
	      .is_hazard = true)
	CHECK(CHECK_BOUND, "bound", "the driver that a running device is bound to")
	CHECK(CHECK_BRIDGE, "bridge", "a bridge is silent, or its link has errors or is taken")
	CHECK(CHECK_BUS, "bus", "the panel node is on a bus where it never probes")
	CHECK(CHECK_CLOCK, "clock", "the host does not generate a pixel clock that suits the panel")
	CHECK(CHECK_COMPATIBLE, "compatible", "a compatible is missing, misspelt or has no driver")
	CHECK(CHECK_CONFLICT, "conflict",
	      "a boot setting or another bootloader conflicts with the panel",
	      .system_wide = true)
	CHECK(CHECK_DISABLED, "disabled", "a node that the display needs is disabled")
	CHECK(CHECK_DRIVER, "driver", "the running kernel lacks a driver, or has not loaded it")
	CHECK(CHECK_EDID, "edid", "the panel's EDID is missing, or names another model")
	CHECK(CHECK_ENDPOINT, "endpoint", "a port or an endpoint is missing or wrongly connected")
	CHECK(CHECK_FALLBACK, "fallback",
	      "a fallback compatible is missing, or lets another driver bind")
	CHECK(CHECK_GPIO, "gpio",
	      "a GPIO line does not exist, has two users, or cannot be held off",
	      .is_hazard = true)
	CHECK(CHECK_HOST, "host", "the host is unknown, or its driver rejects the device tree")
	CHECK(CHECK_HOST_DRIVER, "host-driver", "the host's driver has a known bug in some kernels")
	CHECK(CHECK_HOST_FORMAT, "host-format",
	      "the host's driver does not support the panel's bus format")
	CHECK(CHECK_IGNORED, "ignored", "the driver ignores a property or a node")
	CHECK(CHECK_KERNEL, "kernel",
	      "the device tree is for a vendor's driver that uses no DRM panel")
	CHECK(CHECK_LANES, "lanes", "the number of DSI lanes is missing or wrong")
	CHECK(CHECK_LIMITS, "limits", "the panel's timing limits are unknown")
	CHECK(CHECK_LINKS, "links", "the transmitter and the panel disagree on the number of links")
	CHECK(CHECK_LOG, "log", "a part of the kernel log cannot be read or explained")
	CHECK(CHECK_MAPPING, "mapping", "the data mapping is missing or unsupported")
	CHECK(CHECK_MODULE, "module", "the kernel that will boot lacks a driver",
	      .system_wide = true)
	CHECK(CHECK_NO_PANEL, "no-panel",
	      "the device tree has no panel, or another driver has the panel",
	      .system_wide = true)
	CHECK(CHECK_OVERRIDE, "override",
	      "a blacklist or a dtparam line overrides the installed panel",
	      .system_wide = true)
	CHECK(CHECK_PINS, "pins", "pins of the display are not multiplexed, or have two users")
	CHECK(CHECK_PROPERTY, "property", "a property is missing, invalid or unknown")
	CHECK(CHECK_PROVIDER, "provider", "a reference to a supply, GPIO, PWM or clock is invalid")
	CHECK(CHECK_RATE, "rate", "the measured frame rate, compared with the mode's")
	CHECK(CHECK_ROTATION, "rotation", "the rotation property is invalid")
	CHECK(CHECK_SMBUS, "smbus", "an SMBus backlight is not driven, or its bus does not suit it",
	      .is_hazard = true)
	CHECK(CHECK_STALE, "stale", "the overlay was written for another build of the device tree")
	CHECK(CHECK_SUPPLY, "supply", "nothing switches VDD",
	      .options = "name the switch on VDD with --enable-gpio GPIO or --supply NODE",
	      .is_hazard = true)
	CHECK(CHECK_SUPPLY_POLARITY, "supply-polarity", "a fixed regulator's GPIO is inverted")
	CHECK(CHECK_SUPPLY_UNSWITCHED, "supply-unswitched",
	      "the regulator on VDD cannot be turned off",
	      .options =
	      "give VDD a switch of its own, and name it with --enable-gpio GPIO or --supply NODE",
	      .is_hazard = true)
	CHECK(CHECK_SUPPLY_VOLTAGE, "supply-voltage", "the regulator on VDD has the wrong voltage",
	      .options =
	      "name a 3.3 V regulator with --supply NODE, or add --converter if there is a 3.3 V converter after this one",
	      .is_hazard = true)
	CHECK(CHECK_SWAPPED, "swapped", "the odd and even links are swapped")
	CHECK(CHECK_T2, "t2", "the signal starts too early or too late after VDD",
	      .is_hazard = true)
	CHECK(CHECK_T3, "t3", "the signal stops after VDD",
	      .is_hazard = true)
	CHECK(CHECK_TIMING, "timing",
	      "the panel timing is invalid, or too fast for the transmitter")
	CHECK(CHECK_UNBOUND, "unbound", "a running device has no driver bound")
	CHECK(CHECK_UNKNOWN_BRIDGE, "unknown-bridge",
	      "the transmitter is not one that auo-panel knows")
	CHECK(CHECK_UNMARKED, "unmarked",
	      "the ports' odd and even pixel properties are missing or wrong")
	CHECK(CHECK_VIDEO, "video",
	      "a video= option on the kernel command line overrides the panel",
	      .system_wide = true)
