// SPDX-License-Identifier: GPL-2.0-only
/* Armbian, whose boot script applies the overlays that armbianEnv.txt lists. */

#include <sys/stat.h>
#include <unistd.h>

#include "install/install.h"

#define ENV		"/boot/armbianEnv.txt"
#define FOLDER		"/boot/overlay-user"
#define TREES		"/boot/dtb/{,*/}"
#define SETTING		"user_overlays="
#define NAME		"auo-lvds"

/* Ours is taken off every list, and if @listed put on the last, which is the one that counts. */
static enum status edit_env(struct site *site, bool listed)
{
	const char *path = site_path(site, ENV);
	char *text = site_read_text(site, path), *line, *word, *new;
	enum status status;
	size_t size;
	FILE *out;

	if (!text)
		return STATUS_FINDING;

	out = must(open_memstream(&new, &size));
	while (text && *text) {
		const char *words = "";

		line = strsep(&text, "\n");
		if (strncmp(line, SETTING, strlen(SETTING))) {
			fprintf(out, "%s\n", line);
			continue;
		}

		for (line += strlen(SETTING); (word = strsep(&line, " \r"));)
			if (*word && strcmp(word, NAME))
				words = tree_printf(&site->arena, "%s %s", words, word);
		if (listed && (!text || (!strstr(text, "\n" SETTING) &&
					 strncmp(text, SETTING, strlen(SETTING))))) {
			words = tree_printf(&site->arena, "%s " NAME, words);
			listed = false;
		}
		if (*words)
			fprintf(out, SETTING "%s\n", words + 1);
	}
	if (listed)
		fputs(SETTING NAME "\n", out);
	fclose(out);

	status = site_write(site, path, new, size);
	free(new);

	return status;
}

static enum status armbian_remove(struct site *site)
{
	return edit_env(site, false) ?: site_remove(site, site_path(site, FOLDER "/" NAME ".dtbo"));
}

static enum status armbian_write(struct site *site, bool all_or_none)
{
	const char *path = site_path(site, FOLDER "/" NAME ".dtbo");
	enum status status = STATUS_FINDING;
	void *blob = NULL, *overlay = NULL;
	size_t size, len;
	glob_t trees;

	site_glob(site, tree_printf(&site->arena, TREES "%s", site->board), &trees);
	if (trees.gl_pathc)
		blob = tree_read(trees.gl_pathv[0], &size);
	else
		complain(site->board, "/boot/dtb has no such tree");
	if (blob)
		overlay = site_render(site, trees.gl_pathv[0], blob, size, ".dtbo", &len);

	if (overlay && !site->dry_run)
		mkdir(site_path(site, FOLDER), 0755);
	if (overlay)
		status = site_write(site, path, overlay, len) ?: edit_env(site, true);

	/* The last kernel's overlay could mis-wire this one. The script skips a missing file. */
	if (status && !all_or_none && !site_remove(site, path))
		complain(site->board,
			 "this kernel boots with its own tree, and so without the panel");

	free(overlay);
	free(blob);
	globfree(&trees);

	return status;
}

const struct loader armbian_loader = {
	.name = "Armbian",
	.marks = { ENV },
	.trees = { TREES },
	.write = armbian_write,
	.remove = armbian_remove,
	.afterwards = "Reboot.",
};
