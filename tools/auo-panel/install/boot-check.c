// SPDX-License-Identifier: GPL-2.0-only
/* Checking a boot entry: its DTB, its kernel's drivers and its kernel command line. */

#include "check/check.h"
#include "install/install.h"

#define USE_64_BIT_FIX \
	"use the 64-bit Raspberry Pi OS, because the 32-bit one cannot install the headers of %s. If linux-headers-rpi-v7l is available, a Pi 4 can instead boot with arm_64bit=0"
#define DEFERS_DRM_DEVICE "so the whole DRM device, with its other outputs, would fail to probe"

/* All values of an option. The command line may be a line of a script, with quotes around it. */
static struct string_list *values_of(const struct boot_entry *boot, const char *option)
{
	const char *text = text_or(boot->cmdline, ""), *value;
	struct string_list *values = NULL;

	for (const char *at = text; (at = strstr(at, option)); at++) {
		if (at > text && !strchr(" \t\"'=", at[-1]))
			continue;

		value = at + strlen(option);
		value += *value == '"';
		list_append_once(&values, copy_until(value, " \t\"'"));
	}

	return values;
}

static char *with_underscores(const char *name)
{
	char *copy = copy_string(name);

	for (char *c = copy; (c = strchr(c, '-'));)
		*c = '_';

	return copy;
}

static void check_blacklists(const struct boot_entry *boot, struct node *node, const char *module)
{
	static const char * const options[] = {
		"module_blacklist=", "modprobe.blacklist=", "rd.driver.blacklist=",
	};
	const char *item = arena_printf(",%s,", with_underscores(module));

	for (size_t i = 0; i < ARRAY_SIZE(options); i++)
		for_each_string(list, values_of(boot, options[i]))
			if (strstr(arena_printf(",%s,", with_underscores(list->name)), item))
				report_error(CHECK_OVERRIDE, node,
					     "remove the option from the kernel command line",
					     "%s%s keeps the module %s from loading", options[i],
					     list->name, module);
}

static const char *module_file(const struct boot_entry *boot, const char *name)
{
	return sysroot_read(arena_printf("/lib/modules/%s/%s", boot->kernel, name)).data;
}

bool boot_has_modules(const struct boot_entry *boot)
{
	return boot->kernel && module_file(boot, "modules.dep");
}

/* The headers metapackage, which follows kernel upgrades, unlike the package of one release. */
static const char *headers_package(const char *release)
{
	/* Armbian's branches come first, because a board family's name follows them. */
	static const char * const flavours[] = {
		"-vendor-", "-legacy-", "-edge-", "-current-",
		"-rpi-", "-armmp", "-arm64", "-raspi",
	};

	for (size_t i = 0; i < ARRAY_SIZE(flavours); i++)
		if (strstr(release, flavours[i]))
			return arena_printf("linux-headers%s", strstr(release, flavours[i]));

	return "this kernel's headers";
}

static const char *missing_module_fix(const char *release)
{
	bool is_32_bit = sysroot_exists("/lib/ld-linux-armhf.so.3") &&
			 !sysroot_exists("/lib/ld-linux-aarch64.so.1");

	if (is_32_bit && glob_match(release, "*-v8|*-v8+|*-2712"))
		return arena_printf(USE_64_BIT_FIX, release);

	return arena_printf("install %s and auo-lvds-dkms, and run \"dkms autoinstall -k %s\"",
			    headers_package(release), release);
}

static bool lists_module(const struct boot_entry *boot, const char *list, const char *module)
{
	return boot_has_modules(boot) &&
	       strstr(text_or(module_file(boot, list), ""), arena_printf("/%s.ko", module));
}

/* Whether the kernel is known to have the module, or its driver built in */
bool boot_has_module(const struct boot_entry *boot, const char *module)
{
	return lists_module(boot, "modules.builtin", module) ||
	       lists_module(boot, "modules.dep", module);
}

static void check_our_module(const struct boot_entry *boot, struct node *node, const char *module)
{
	if (!lists_module(boot, "modules.builtin", module))
		check_blacklists(boot, node, module);
	if (!boot_has_modules(boot) || boot_has_module(boot, module))
		return;

	if (suits_panel_lvds(node))
		report_warning(CHECK_MODULE, node, missing_module_fix(boot->kernel),
			       "Linux %s lacks the module %s, so the panel gets the stock panel-lvds driver, which has no power sequence",
			       boot->kernel, module);
	else
		report_error(CHECK_MODULE, node, missing_module_fix(boot->kernel),
			     "Linux %s lacks the module %s, " DEFERS_DRM_DEVICE, boot->kernel,
			     module);
}

static void check_driver(const struct boot_entry *boot, struct node *node, const char *compatible,
			 const char *kconfig)
{
	const char *fix = arena_printf("use a kernel that is built with CONFIG_%s", kconfig);
	const char *config, *module;

	if (!boot_has_modules(boot))
		return;

	config = sysroot_read(arena_printf("/boot/config-%s", boot->kernel)).data;
	module = alias_module(module_file(boot, "modules.alias"), compatible);
	if (module)
		check_blacklists(boot, node, module);
	if (module || (config && strstr(config, arena_printf("\nCONFIG_%s=", kconfig))))
		return;

	/* A vendor's kernel may have the driver built in, under another name. */
	if (config && strstr(config, arena_printf("\n# CONFIG_%s is not set", kconfig)))
		report_error(CHECK_MODULE, node, fix,
			     "Linux %s lacks the driver for %s, " DEFERS_DRM_DEVICE, boot->kernel,
			     compatible);
	else if (config)
		report_warning(CHECK_MODULE, node, fix,
			       "Linux %s has no module for %s, and no CONFIG_%s. Unless another driver is built in, the whole DRM device will fail to probe",
			       boot->kernel, compatible, kconfig);
	else
		report_unchecked(CHECK_MODULE, node,
				 "whether Linux %s has CONFIG_%s built in, as it has no module for %s",
				 boot->kernel, kconfig, compatible);
}

static void check_drivers(const struct boot_entry *boot, const struct display *d)
{
	struct node *backlight = node_parse_phandle(d->panel, "backlight");

	check_our_module(boot, d->panel, "panel-auo-lvds");
	if (suits_panel_lvds(d->panel) && !boot_has_module(boot, "panel-auo-lvds"))
		check_driver(boot, d->panel, "panel-lvds", "DRM_PANEL_LVDS");
	if (node_is_compatible(backlight, SMBUS_BACKLIGHTS))
		check_our_module(boot, backlight, "auo-smbus-bl");
	else if (backlight && kconfig_of(backlight))
		check_driver(boot, backlight, node_string(backlight, "compatible"),
			     kconfig_of(backlight));

	for (int i = 0; i < d->chain_len; i++) {
		struct node *device = host_device(d->chain[i]);

		if (kconfig_of(d->chain[i]) && node_string(device, "compatible"))
			check_driver(boot, device, node_string(device, "compatible"),
				     kconfig_of(d->chain[i]));
	}
}

static void report_unchecked_boot(const struct boot_entry *boot, struct node *root)
{
	for_each_string(item, boot->unchecked)
		if (!list_contains(item->next, item->name))
			report_unchecked(CHECK_BOOT, root, "%s", item->name);
	if (boot->pending)
		report_unchecked(CHECK_BOOT, root,
				 "the files that will be booted, because flash-kernel has not yet run for this kernel");

	if (!boot_has_modules(boot))
		report_unchecked(CHECK_MODULE, root,
				 "the kernel's drivers, because its modules were not found");
	else if (boot->guessed)
		report_unchecked(CHECK_MODULE, root,
				 "which kernel is loaded, because no image gives its release. Linux %s is assumed",
				 boot->kernel);
}

/* Returns the entry's device tree, with its displays and its findings, or with an error. */
struct tree *boot_check(struct installer *inst, struct boot_entry *boot)
{
	static const struct drm_display_mode no_mode;
	const struct drm_display_mode *mode = &no_mode;
	struct bytes merged = { }, blob = { };
	const char *reason = boot->problem;
	struct tree *t;
	bool skipped;

	if (!reason) {
		merged = boot->loader->merge ? boot->loader->merge(inst, boot) :
					       merge_overlays(&inst->tx, boot, NULL);
		blob = merged.data ? merged : staged_read(&inst->tx, boot->dtb);
		reason = sysroot_take_error();
	}
	skipped = boot->missing_driver &&
		  (reason || (merged.data && !bytes_contain(merged, "panel-auo")));
	t = reason && !skipped ? arena_alloc(sizeof(*t)) : tree_load(boot->dtb, blob);
	t->kernel = boot->guessed ? NULL : boot->kernel;
	if (reason && !skipped)
		tree_error(t, "%s", reason);
	if (tree_failed(t))
		return t;

	if (skipped) {
		report_error(CHECK_MODULE, t->root,
			     arena_printf("%s. Then run \"auo-panel install --again\"",
					  boot->missing_driver->fix),
			     "%s. This kernel therefore keeps its own device tree",
			     boot->missing_driver->problem);
		return t;
	}

	if (merged.data)
		check_tree(t);
	if (merged.data && !t->displays && inst->config->was_for_panel_lvds)
		check_stock_panels(t, false);
	if (merged.data && !t->displays)
		report_no_panel(t);
	report_unchecked_boot(boot, t->root);

	if (!merged.data) {
		check_our_module(boot, t->root, "panel-auo-lvds");
		check_driver(boot, t->root, "ti,sn65dsi83", "DRM_TI_SN65DSI83");
	}
	for_each_display(d, t)
		check_drivers(boot, d);

	if (t->displays && !t->displays->next)
		mode = &t->displays->mode;
	for_each_string(video, values_of(boot, "video="))
		check_video_option(t->root, mode, video->name);
	if (boot->other_loader)
		report_warning(CHECK_CONFLICT, t->root,
			       "remove that bootloader if nothing uses it. Otherwise write the device tree with \"auo-panel overlay MODEL BOARD.dtb --output FILE.dtb\", name the file in a devicetree line of its menu, and repeat this after each kernel upgrade",
			       "this system also has %s, which may boot it with another device tree",
			       boot->other_loader);
	if (boot->loader->check)
		boot->loader->check(inst, boot, t->root);
	sysroot_take_error();

	return t;
}

/* The first error that concerns a node of the device tree, or NULL. */
const struct finding *find_tree_error(const struct tree *t)
{
	for_each_finding(f, t)
		if (f->severity == SEVERITY_ERROR && !checks[f->check].system_wide)
			return f;

	return NULL;
}

/* Whether the kernel lacks a driver for the staged panel. Sets boot->missing_driver. */
bool boot_lacks_driver(struct installer *inst, struct boot_entry *boot)
{
	boot->missing_driver = NULL;
	if (!boot_has_modules(boot))
		return false;

	for_each_finding(f, boot_check(inst, boot))
		if (!boot->missing_driver && f->severity == SEVERITY_ERROR &&
		    f->check == CHECK_MODULE)
			boot->missing_driver = f;

	return boot->missing_driver;
}

const char *boot_title(const struct boot_entry *boot)
{
	return boot->kernel ? printable_copy(arena_printf("Linux %s", boot->kernel)) : "the kernel";
}
