// SPDX-License-Identifier: GPL-2.0-only
/* Finding the release of a kernel image whose file name does not give it. */

#include <sys/stat.h>
#include <zlib.h>

#include "install/sysroot.h"

#define BANNER		"Linux version "
#define RELEASE_LIMIT	64
#define UNPACKED_LIMIT	(256 * 1024 * 1024)

static bool same_content(const char *one, const char *other)
{
	const char *const words[5] = { "cmp", "-s", sysroot_real_path(one),
				       sysroot_real_path(other) };

	return !run_program(words, true);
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
			return arena_printf("%s", release);
	}

	return NULL;
}

static const char *release_in_banner(const char *path)
{
	gzFile in = gzopen(sysroot_real_path(path), "rbe");
	const char *release = in ? read_banner(in) : NULL;

	gzclose(in);

	return release;
}

/*
 * Returns NULL if the file does not exist, or if neither its name nor its content gives a release.
 */
const char *image_release(const char *path)
{
	const char *named = release_in(path);
	struct stat st;

	if (stat(sysroot_real_path(path), &st) || !S_ISREG(st.st_mode))
		return NULL;
	if (!st.st_size || (named && sysroot_exists(arena_printf("/lib/modules/%s", named))))
		return named;

	for_each_string(installed, named ? NULL : sysroot_list("/boot", "vmlinu[xz]-[0-9]*"))
		if (same_content(installed->name, path))
			return strchr(installed->name, '-') + 1;

	return release_in_banner(path) ?: named;
}
