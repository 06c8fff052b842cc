/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The file system of the target: finding and reading its files. All paths are relative to its root.
 * A command has only one target, and functions report their errors in sysroot.error.
 */

#ifndef SYSROOT_H
#define SYSROOT_H

#include "tree/tree.h"

#define KERNEL_DTB_PREFIX	"/usr/lib/linux-image-"
#define USER_DTB_DIR		"/etc/flash-kernel/dtbs"

/**
 * struct sysroot - The file system of the target
 * @error: The first error
 * @root: The directory where the system is mounted, or "" for the running system
 * @cache: The files that were read since the last write
 */
struct sysroot {
	struct error error;
	const char *root;
	struct cached *cache;
};

extern struct sysroot sysroot;

#define sysroot_failed()	error_is_set(&sysroot.error)

/* sysroot.c. No symbolic link leads out of the sysroot. Lists have the newest version first. */
enum status sysroot_open(const char *root);
enum status sysroot_close(enum status status, const char *summary);
const char *sysroot_resolve(const char *path);
const char *sysroot_real_path(const char *path);
bool sysroot_exists(const char *path);
const char *with_suffix(const char *path, const char *suffix);
bool exists_with_suffix(const char *path, const char *suffix);
struct bytes sysroot_read(const char *path);
struct string_list *sysroot_list(const char *dir, const char *pattern);
struct string_list *sysroot_search(const char *dir, const char *pattern);
struct string_list *sysroot_find(const char *dir, const char *name);
bool sysroot_lock(void);
bool sysroot_is_partition(const char *dir);
bool sysroot_is_mounted(void);
bool sysroot_file_error(const char *path);
const char *sysroot_take_error(void);

/* kernels.c */
const char *release_in(const char *path);
const char *image_release(const char *path);
bool kernel_is_gone(const char *path);
const char *kernel_dtb_dir(const char *release);
struct string_list *packaged_kernels(void);
const char *packaged_dtb(const char *release, const char *name);
const char *source_of_copy(const char *path);
const char *flash_kernel_source(const char *release, const char *name);

#endif /* SYSROOT_H */
