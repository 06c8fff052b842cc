// SPDX-License-Identifier: GPL-2.0-only
/* Finding the release of a kernel image whose file name does not give it. */

#include <fcntl.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "install/sysroot.h"

#define BANNER		"Linux version "
#define RELEASE_LIMIT	64
#define UNPACKED_LIMIT	(256 * 1024 * 1024)

static bool same_content(struct sysroot *sys, const char *one, const char *other)
{
	const char *const words[5] = { "cmp", "-s", sysroot_host_path(sys, one),
				       sysroot_host_path(sys, other) };

	return !run_program(words, true);
}

/* Matches "Linux version 6.12.1 (builder@host)", but not the format string "Linux version %s". */
static const char *read_banner(struct sysroot *sys, FILE *in)
{
	char release[RELEASE_LIMIT + 1];
	size_t matched = 0;
	int c, end;

	for (long i = 0; i < UNPACKED_LIMIT && (c = getc_unlocked(in)) != EOF; i++) {
		matched = c == BANNER[matched] ? matched + 1 : c == BANNER[0];
		if (BANNER[matched])
			continue;

		matched = 0;
		end = 0;
		if (fscanf(in, "%64[-+._~0-9A-Za-z] (%n", release, &end) == 1 && end &&
		    isdigit((u8)*release))
			return sysroot_printf(sys, "%s", release);
	}

	return NULL;
}

static const char *read_gzipped_banner(struct sysroot *sys, int image)
{
	static char * const words[] = { "gzip", "-dc", NULL };
	posix_spawn_file_actions_t actions;
	const char *release;
	int ends[2], ret;
	pid_t child;
	FILE *in;

	if (lseek(image, 0, SEEK_SET) || pipe2(ends, O_CLOEXEC))
		return NULL;

	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, image, STDIN_FILENO);
	posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
	posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
	ret = posix_spawnp(&child, words[0], &actions, NULL, words, environ);
	posix_spawn_file_actions_destroy(&actions);
	close(ends[1]);

	in = check_alloc(fdopen(ends[0], "rb"));
	release = read_banner(sys, in);
	fclose(in);
	if (!ret)
		waitpid(child, NULL, 0);

	return release;
}

static const char *release_in_banner(struct sysroot *sys, const char *path)
{
	FILE *in = fopen(sysroot_host_path(sys, path), "rbe");
	const char *release;
	u8 magic[2];

	if (!in)
		return NULL;

	if (pread(fileno(in), magic, 2, 0) == 2 && !memcmp(magic, "\x1f\x8b", 2))
		release = read_gzipped_banner(sys, fileno(in));
	else
		release = read_banner(sys, in);
	fclose(in);

	return release;
}

/*
 * Returns NULL if the file does not exist, or if neither its name nor its content gives a release.
 */
const char *image_release(struct sysroot *sys, const char *path)
{
	const char *named = release_in(sys, path);
	struct stat st;

	if (stat(sysroot_host_path(sys, path), &st) || !S_ISREG(st.st_mode))
		return NULL;
	if (!st.st_size ||
	    (named && sysroot_exists(sys, sysroot_printf(sys, "/lib/modules/%s", named))))
		return named;

	for_each_path(installed, named ? NULL : sysroot_list(sys, "/boot", "vmlinu[xz]-[0-9]*"))
		if (same_content(sys, installed->name, path))
			return strchr(installed->name, '-') + 1;

	return release_in_banner(sys, path) ?: named;
}
