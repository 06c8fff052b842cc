// SPDX-License-Identifier: GPL-2.0-only
/* Reading and changing a system's files. */

#include <errno.h>
#include <unistd.h>

#include "install/install.h"

#define TEXT_LIMIT (1024 * 1024)

static int by_version(const void *one, const void *other)
{
	return strverscmp(*(char * const *)other, *(char * const *)one);
}

/* The newest kernel's come first. @pattern is below the root. The caller frees @found. */
void site_glob(const struct site *site, const char *pattern, glob_t *found)
{
	char *whole = must(malloc(2 * strlen(site->root) + strlen(pattern) + 1)), *end = whole;

	for (const char *c = site->root; *c; *end++ = *c++)
		if (strchr("*?[]{},\\", *c))
			*end++ = '\\';
	memcpy(end, pattern, strlen(pattern) + 1);

	*found = (glob_t){ };
	if (!glob(whole, GLOB_BRACE, NULL, found))
		qsort(found->gl_pathv, found->gl_pathc, sizeof(*found->gl_pathv), by_version);
	free(whole);
}

char *site_read_text(struct site *site, const char *path)
{
	size_t size;
	u8 *data = read_input(path, TEXT_LIMIT, &size);
	char *text = data ? tree_printf(&site->arena, "%.*s", (int)size, (char *)data) : NULL;

	free(data);

	return text;
}

static bool holds(const char *path, const void *data, size_t size)
{
	size_t len;
	u8 *old = access(path, R_OK) ? NULL : read_start(path, size, &len);
	bool same = old && len == size && !memcmp(old, data, size);

	free(old);

	return same;
}

enum status site_write(struct site *site, const char *path, const void *data, size_t size)
{
	if (holds(path, data, size))
		return STATUS_OK;
	if (!site->dry_run && replace_file(path, data, size))
		return STATUS_FINDING;

	if (!site->quiet)
		printf("%s %s\n", site->dry_run ? "Would write" : "Wrote", path);

	return STATUS_OK;
}

enum status site_remove(struct site *site, const char *path)
{
	if (access(path, F_OK))
		return STATUS_OK;
	if (!site->dry_run && unlink(path))
		return complain(path, "%s", strerror(errno));

	if (!site->quiet)
		printf("%s %s\n", site->dry_run ? "Would remove" : "Removed", path);

	return STATUS_OK;
}

/* The tree with the panel, or with a @form of .dtbo the overlay. The caller frees it. */
void *site_render(struct site *site, const char *name, const void *blob, size_t size,
		  const char *form, size_t *len)
{
	struct tree t = { };
	void *result = NULL;
	struct plan plan;

	if (tree_load(&t, blob, size) && overlay_plan(&plan, &t, &site->model, &site->wishes))
		result = plan_render(&plan, form, len);

	if (!result)
		complain(name, "%s", t.refusal);
	else if (!site->told)
		plan_tell(&plan, name, true);
	site->told |= !!result;
	tree_free(&t);

	return result;
}
