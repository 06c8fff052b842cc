// SPDX-License-Identifier: GPL-2.0-only
/* Finding the installed kernels, their releases and their DTB directories. */

#include <sys/stat.h>
#include <zlib.h>

#include "install/sysroot.h"

#define BANNER		"Linux version "
#define RELEASE_LIMIT	64
#define UNPACKED_LIMIT	(256 * 1024 * 1024)

/* The kernel release in the path of a kernel image or a DTB, or NULL. */
const char *release_in(const char *path)
{
	static const char * const starts[] = {
		"/vmlinuz-", "/vmlinux-", "/linux-image-", "/dtbs/", "/dtb-", "/modules/",
		"/lib/firmware/",
	};

	path = sysroot_resolve(path);
	for (size_t i = 0; i < ARRAY_SIZE(starts); i++) {
		const char *at = skip_prefix(text_or(strstr(path, starts[i]), ""), starts[i]);

		if (at && isdigit((u8)*at))
			return copy_until(at, "/");
	}

	return NULL;
}

static bool same_content(const char *one, const char *other)
{
	const char *const words[5] = { "cmp", "-s", sysroot_real_path(one),
				       sysroot_real_path(other) };
	struct bytes output;

	return !run_program(words, &output);
}

/* Matches "Linux version 6.12.1 (builder@host)", but not the format string "Linux version %s". */
static const char *read_banner(gzFile in)
{
	char release[RELEASE_LIMIT + 1], rest[RELEASE_LIMIT + sizeof(" (")];
	size_t matched = 0;
	int c, end;

	for (long i = 0; i < UNPACKED_LIMIT && (c = gzgetc(in)) >= 0; i++) {
		matched = c == BANNER[matched] ? matched + 1 : c == BANNER[0];
		if (BANNER[matched])
			continue;

		matched = 0;
		end = 0;
		c = gzungetc(gzgetc(in), in);
		if (isdigit(c) && gzgets(in, rest, sizeof(rest)) &&
		    sscanf(rest, "%64[-+._~0-9A-Za-z] (%n", release, &end) == 1 && end)
			return copy_string(release);
	}

	return NULL;
}

/* Returns NULL if the file is missing, or if neither its name nor its content gives a release. */
const char *image_release(const char *path)
{
	const char *named = release_in(path), *release;
	struct stat st;
	gzFile in;

	if (stat(sysroot_real_path(path), &st) || !S_ISREG(st.st_mode))
		return NULL;
	if (!st.st_size || (named && sysroot_exists(arena_printf("/lib/modules/%s", named))))
		return named;

	for_each_string(installed, named ? NULL : sysroot_list("/boot", "vmlinu[xz]-[0-9]*"))
		if (same_content(installed->name, path))
			return strchr(installed->name, '-') + 1;

	in = gzopen(sysroot_real_path(path), "rbe");
	release = in ? read_banner(in) : NULL;
	gzclose(in);

	return release ? release : named;
}

/* Whether a resolved @path is in the directory of a kernel that has been removed */
bool kernel_is_gone(const char *path)
{
	static const char * const images[] = { "vmlinuz", "vmlinux", "Image", "zImage", "uImage" };
	const char *release = release_in(path), *linked = release_in("/boot/dtb");
	const char *evidence = starts_with(path, "/boot/") ? "modules.dep" : "kernel";

	if (!release || (linked && !strcmp(linked, release) && sysroot_exists("/boot/dtb")))
		return false;

	for (size_t i = 0; i < ARRAY_SIZE(images); i++)
		if (sysroot_exists(arena_printf("/boot/%s-%s", images[i], release)))
			return false;

	for_each_string(file, sysroot_list(dir_of(path), "*"))
		if (!glob_match(base_name(file->name), "auo-*|*.auo-*"))
			return false;

	/*
	 * modules.dep remains after a package is removed, but a kernel that was installed by hand
	 * may have nothing else.
	 */
	return !sysroot_exists(arena_printf("/lib/modules/%s/%s", release, evidence));
}

/* The DTB directory of a kernel's package: Ubuntu's, or else Debian's */
const char *kernel_dtb_dir(const char *release)
{
	const char *ubuntu = arena_printf("/lib/firmware/%s/device-tree", release);
	const char *debian = arena_printf(KERNEL_DTB_PREFIX "%s", release);

	return !sysroot_exists(debian) && sysroot_exists(ubuntu) ? ubuntu : debian;
}

/* The releases that have a DTB there. A removed kernel's directory may still hold our backups. */
struct string_list *packaged_kernels(void)
{
	struct string_list *releases = NULL, *list = NULL;

	for_each_string(dir, sysroot_list("/usr/lib", "linux-image-*"))
		list_append_once(&releases, skip_prefix(dir->name, KERNEL_DTB_PREFIX));
	for_each_string(dir, sysroot_list("/lib/firmware", "[0-9]*"))
		list_append_once(&releases, base_name(dir->name));

	for_each_string(release, releases)
		if (sysroot_search(kernel_dtb_dir(release->name), "*.dtb"))
			list_append(&list, release->name);

	return list;
}

/* The DTB with the file name @name in the directory of the package of @release, or NULL. */
const char *packaged_dtb(const char *release, const char *name)
{
	struct string_list *found = release ? sysroot_find(kernel_dtb_dir(release), name) : NULL;

	return found ? found->name : NULL;
}

/* The DTB that flash-kernel copies for a kernel: the user's own, or else the kernel's. */
const char *flash_kernel_source(const char *release, const char *name)
{
	struct string_list *found = sysroot_find(USER_DTB_DIR, name);

	return found ? found->name : packaged_dtb(release, name);
}

/* The DTB that flash-kernel or u-boot-menu copies to the resolved @path, or NULL. */
const char *source_of_copy(const char *path)
{
	if (starts_with(path, "/boot" KERNEL_DTB_PREFIX) ||
	    starts_with(path, "/boot/lib/firmware/"))
		return packaged_dtb(release_in(path), base_name(path));
	if (starts_with(path, "/boot/dtbs/") && sysroot_exists("/usr/sbin/flash-kernel"))
		return flash_kernel_source(release_in(path), base_name(path));

	return NULL;
}
