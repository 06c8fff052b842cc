// SPDX-License-Identifier: GPL-2.0-only
/* Finding and reading the files of the target system. No path leads out of the sysroot. */

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <limits.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "install/sysroot.h"

#define FILE_LIMIT	(16 * 1024 * 1024)
#define LINK_LIMIT	40
#define DEPTH_LIMIT	6
#define LOCK_WAIT_S	60

struct cached {
	struct cached *next;
	const char *real;
	struct bytes content;
};

struct sysroot sysroot;

/* @root is the value of --root, or NULL. */
enum status sysroot_open(const char *root)
{
	char real[PATH_MAX];
	struct stat st;

	sysroot = (struct sysroot){ .root = "" };
	if (root && (stat(root, &st) || !S_ISDIR(st.st_mode)))
		return usage_error("--root is \"%s\", must be the mount point of a system", root);
	if (root && realpath(root, real) && strcmp(real, "/"))
		sysroot.root = copy_string(real);

	return STATUS_OK;
}

/* Prints any error, followed by @summary, and returns the command's status. */
enum status sysroot_close(enum status status, const char *summary)
{
	if (!sysroot_failed())
		return status;

	return print_error(*sysroot.root ? sysroot.root : "this system", "%s.%s",
			   sysroot.error.text, summary);
}

/* Reports errno. Always returns false. */
bool sysroot_file_error(const char *path)
{
	return error_set(&sysroot.error, "%s: %s", path, errno_text());
}

/* Resolves symbolic links as the target system would. Components that do not exist are kept. */
const char *sysroot_resolve(const char *path)
{
	char done[PATH_MAX] = "", todo[PATH_MAX], real[2 * PATH_MAX], target[PATH_MAX];
	char *rest = todo, *name;
	int links = 0;
	ssize_t len;

	strscpy(todo, path, sizeof(todo));
	while ((name = strsep(&rest, "/"))) {
		if (!strcmp(name, "..") && *done)
			*strrchr(done, '/') = '\0';
		if (!*name || glob_match(name, ".|.."))
			continue;

		append(done, sizeof(done), "/%s", name);
		snprintf(real, sizeof(real), "%s%s", sysroot.root, done);
		len = readlink(real, target, sizeof(target) - 1);
		if (len < 0)
			continue;
		if (++links > LINK_LIMIT) {
			error_set(&sysroot.error,
				  "%s leads through more than the limit of %d symbolic links", path,
				  LINK_LIMIT);
			return "/dev/null/loop";
		}

		target[len] = '\0';
		*(*target == '/' ? done : strrchr(done, '/')) = '\0';
		append(target, sizeof(target), "/%s", text_or(rest, ""));
		rest = memcpy(todo, target, sizeof(todo));
	}

	return copy_string(*done ? done : "/");
}

/* The path of the same file on the machine that runs this program */
const char *sysroot_real_path(const char *path)
{
	return arena_printf("%s%s", sysroot.root, sysroot_resolve(path));
}

bool sysroot_exists(const char *path)
{
	return !access(sysroot_real_path(path), F_OK);
}

const char *with_suffix(const char *path, const char *suffix)
{
	return arena_printf("%s%s", sysroot_resolve(path), suffix);
}

bool exists_with_suffix(const char *path, const char *suffix)
{
	return path && sysroot_exists(with_suffix(path, suffix));
}

/* The content is cached, so the caller must not change it. */
struct bytes sysroot_read(const char *path)
{
	const char *real = sysroot_real_path(path);
	struct bytes file = { };
	struct stat st;

	for (const struct cached *cached = sysroot.cache; cached; cached = cached->next)
		if (!strcmp(cached->real, real))
			return cached->content;

	if (stat(real, &st) && (errno == ENOENT || errno == ENOTDIR))
		return file;

	if (!stat(real, &st) && (!S_ISREG(st.st_mode) || st.st_size > FILE_LIMIT)) {
		error_set(&sysroot.error, "%s is not a regular file of at most %d bytes", path,
			  FILE_LIMIT);
		return file;
	}

	file = read_stream(fopen(real, "rb"), FILE_LIMIT);
	if (file.data)
		sysroot.cache = arena_copy(&(struct cached){ sysroot.cache, real, file },
					   sizeof(struct cached));
	else
		sysroot_file_error(path);

	return file;
}

/* Returns @list with the matching paths added. */
static struct string_list *scan_dir(struct string_list *list, const char *dir, const char *pattern,
				    int depth)
{
	const char *real = sysroot_real_path(dir), *slash = ends_with_nocase(dir, "/") ? "" : "/";
	char entry[PATH_MAX];
	struct dirent **entries;
	int count = scandir(real, &entries, NULL, versionsort);
	struct stat st;

	for (int i = count - 1; i >= 0; free(entries[i--])) {
		const char *name = entries[i]->d_name;

		if (glob_match(name, ".|.."))
			continue;

		/* A kernel has about a thousand DTBs, so allocate only for names that match. */
		snprintf(entry, sizeof(entry), "%s/%s", real, name);
		if (!fnmatch(pattern, name, 0))
			list_append(&list, arena_printf("%s%s%s", dir, slash, name));
		else if (depth && !lstat(entry, &st) && S_ISDIR(st.st_mode))
			list = scan_dir(list, arena_printf("%s%s%s", dir, slash, name), pattern,
					depth - 1);
	}
	if (count >= 0)
		free(entries);

	return list;
}

struct string_list *sysroot_list(const char *dir, const char *pattern)
{
	return scan_dir(NULL, dir, pattern, 0);
}

/* Like sysroot_list(), but recursive */
struct string_list *sysroot_search(const char *dir, const char *pattern)
{
	return scan_dir(NULL, dir, pattern, DEPTH_LIMIT);
}

/* Like sysroot_search(), for a literal file name */
struct string_list *sysroot_find(const char *dir, const char *name)
{
	char *pattern = arena_alloc(2 * strlen(name) + 1), *end = pattern;

	for (; *name; name++) {
		*end++ = '\\';
		*end++ = *name;
	}

	return sysroot_search(dir, pattern);
}

/* Locks the root directory itself until this process ends, so no lock file is left behind. */
bool sysroot_lock(void)
{
	int root = open(sysroot_real_path("/"), O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	/* Continue without the lock if the file system does not support locking. */
	for (int i = 0; flock(root, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK; i++) {
		if (i == 10 * LOCK_WAIT_S)
			return error_set(&sysroot.error,
					 "another auo-panel has held the lock for more than %d s; try again when it has finished",
					 LOCK_WAIT_S);
		if (i == 10)
			print_message("note", "waiting for another auo-panel to finish");
		usleep(100000);
	}

	return true;
}

static bool is_mount_point(const char *real, const char *parent)
{
	struct stat own, above;

	return !stat(real, &own) && !stat(parent, &above) && own.st_dev != above.st_dev;
}

static bool is_mounted(const char *dir)
{
	return is_mount_point(sysroot_real_path(dir), sysroot_real_path(with_suffix(dir, "/..")));
}

static bool is_in_fstab(const char *dir)
{
	char where[64];

	for_each_line(line, sysroot_read("/etc/fstab"))
		if (sscanf(line.text, " %*[^# \t] %63s", where) == 1 &&
		    glob_match(where, arena_printf("%s|%s/", dir, dir)))
			return true;

	return false;
}

bool sysroot_is_partition(const char *dir)
{
	return is_in_fstab(dir) || is_mounted(dir);
}

/*
 * Fails if /etc/fstab lists a boot partition that is not mounted. If the sysroot is a plain
 * directory, as in an image builder, a non-empty directory counts as mounted.
 */
bool sysroot_is_mounted(void)
{
	static const char * const dirs[] = { "/boot", "/boot/firmware" };
	bool is_mounted_root = !*sysroot.root ||
			       is_mount_point(sysroot.root, arena_printf("%s/..", sysroot.root));

	for (size_t i = 0; i < ARRAY_SIZE(dirs); i++)
		if (is_in_fstab(dirs[i]) &&
		    (is_mounted_root ? !is_mounted(dirs[i]) : !sysroot_list(dirs[i], "*")))
			return error_set(&sysroot.error,
					 "/etc/fstab lists the partition %s, which is not mounted. Mount it on %s%s",
					 dirs[i], sysroot.root, dirs[i]);

	return true;
}

/* Returns the current error, or NULL, and clears it so that the work can continue. */
const char *sysroot_take_error(void)
{
	const char *reason = sysroot_failed() ? copy_string(sysroot.error.text) : NULL;

	sysroot.error.text[0] = '\0';

	return reason;
}
