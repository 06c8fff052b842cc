// SPDX-License-Identifier: GPL-2.0-only
/* The supported bootloaders. */

#include "install/install.h"

/* The first loader that a system has is the one that boots it. */
static const struct loader * const loaders[] = {
	&pi_loader, &extlinux_loader, &armbian_loader, &flash_kernel_loader,
};

/* U-Boot may start one of these instead of reading the files that our loaders know. */
static const char *find_other_loader(void)
{
	static const char * const partitions[] = { "/boot", "/boot/efi", "/boot/firmware", "/efi" };

	for (size_t i = 0; i < ARRAY_SIZE(partitions); i++) {
		const char *top = partitions[i], *efi = arena_printf("%s/EFI", top);

		if (sysroot_search(efi, "systemd-boot*.efi") ||
		    sysroot_search(arena_printf("%s/loader/entries", top), "*.conf"))
			return "systemd-boot";
		if (sysroot_search(efi, "grub*.efi") ||
		    sysroot_search(arena_printf("%s/grub", top), "grub.cfg") ||
		    sysroot_search(arena_printf("%s/grub2", top), "grub.cfg"))
			return "GRUB";
	}

	return NULL;
}

struct boot_entry *list_boot_entries(struct installer *inst)
{
	struct boot_entry *entries = NULL;
	const struct loader *loader = NULL;
	const char *other_loader;

	sysroot_is_mounted();
	for (size_t i = 0; i < ARRAY_SIZE(loaders) && !entries && !sysroot_failed(); i++) {
		loader = loaders[i];
		entries = loader->list_entries(inst);
	}

	/* A Raspberry Pi's firmware starts the kernel itself. */
	other_loader = entries && loader == &pi_loader ? NULL : find_other_loader();
	for_each_boot_entry(boot, entries) {
		boot->loader = loader;
		boot->other_loader = other_loader;
	}

	if (other_loader && (!entries || entries->problem))
		error_set(&sysroot.error,
			  "this system has %s, which auo-panel does not support" INSTALL_BY_HAND,
			  other_loader);
	else if (!entries && sysroot_exists("/usr/sbin/u-boot-update"))
		error_set(&sysroot.error,
			  "there is no /boot/extlinux/extlinux.conf. Mount /boot, or run u-boot-update");
	else if (!entries)
		error_set(&sysroot.error,
			  "no supported bootloader was found: the system has no extlinux.conf, flash-kernel, armbianEnv.txt or Raspberry Pi config.txt"
			  INSTALL_BY_HAND);
	else if (entries->problem)
		error_set(&sysroot.error, "%s", entries->problem);

	return sysroot_failed() ? NULL : entries;
}

/* Stages the removal of what install added to the settings of any loader. */
void remove_settings(struct transaction *tx)
{
	for (size_t i = 0; i < ARRAY_SIZE(loaders); i++)
		if (loaders[i]->remove)
			loaders[i]->remove(tx);
}
