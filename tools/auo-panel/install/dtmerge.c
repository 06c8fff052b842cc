// SPDX-License-Identifier: GPL-2.0-only
/*
 * Computing the DTB that a Raspberry Pi's firmware passes to the kernel. This needs Raspberry Pi's
 * dtmerge program. Without dtmerge, the DTB is reported as not checked.
 */

#include <unistd.h>

#include "install/raspberry-pi.h"

/* Whether a DTB or an overlay declares the parameter in @word, which is "name" or "name=value" */
bool has_parameter(struct bytes blob, const char *word)
{
	int node = is_dtb(blob) ? fdt_path_offset(blob.data, "/__overrides__") : -1;

	return node >= 0 && fdt_getprop_namelen(blob.data, node, word, strcspn(word, "="), NULL);
}

/*
 * The firmware ignores an undeclared parameter, such as audio=on on a Pi 5, but dtmerge fails on
 * one. The i2c parameters are built into both. A parameter that install wrote is never ignored.
 */
static bool is_ignored(const struct boot_entry *boot, const struct string_list *overlay,
		       struct bytes blob, struct bytes tree, const char *word)
{
	if (has_parameter(blob, word) || has_parameter(tree, word) || starts_with(word, "i2c"))
		return false;

	for_each_config_line(line, &boot->pi->config)
		if (!line->is_ours && !line->is_overlay && list_contains(line->words, word))
			return true;

	return !starts_with(base_name(overlay->name), "auo-");
}

/* Returns dtmerge's status, or -1 if it cannot be run. */
static int merge_one(struct transaction *tx, const struct boot_entry *boot, const char *dir,
		     struct bytes *tree, const struct string_list *overlay)
{
	const char *base = arena_printf("%s/base", dir);
	const char *file = arena_printf("%s/%s", dir, base_name(overlay->name)), *word;
	char *parameters = copy_string(text_or(overlay->parameters, ""));
	const char * const command[] = { "dtmerge", base, base, "-" };
	const char **words = arena_alloc(sizeof(command) + (strlen(parameters) + 1) * sizeof(word));
	struct bytes blob = { "" };
	int count = ARRAY_SIZE(command), status = 1;
	struct bytes merged = { }, output;

	memcpy(words, command, sizeof(command));
	if (strcmp(overlay->name, BASE_DTB)) {
		blob = staged_read(tx, overlay->name);
		words[3] = file;
	}
	while ((word = strsep(&parameters, ",")))
		if (*word && !is_ignored(boot, overlay, blob, *tree, word))
			words[count++] = word;

	if (blob.data && !replace_file(base, *tree) && !replace_file(file, blob))
		status = run_program(words, &output);

	if (!status)
		merged = read_input(base, TREE_SIZE_LIMIT);
	if (merged.data)
		*tree = merged;
	unlink(file);
	unlink(base);

	return status;
}

struct bytes merge_as_firmware(struct transaction *tx, struct boot_entry *boot)
{
	char *dir = arena_printf("%s/auo-panel.XXXXXX", text_or(getenv("TMPDIR"), "/tmp"));
	struct bytes tree = staged_read(tx, boot->dtb);
	int status = mkdtemp(dir) ? 0 : -1;

	for (struct string_list *file = boot->overlays; file && status >= 0; file = file->next) {
		status = merge_one(tx, boot, dir, &tree, file);
		if (status > 0 && starts_with(base_name(file->name), "auo-"))
			error_set(&sysroot.error, "dtmerge cannot apply %s%s to %s", file->name,
				  text_or(file->parameters, ""), boot->dtb);
		else if (status > 0)
			list_append(&boot->unchecked,
				    arena_printf("%s%s, which dtmerge cannot apply", file->name,
						 text_or(file->parameters, "")));
	}
	rmdir(dir);

	if (status >= 0)
		return tree;

	list_append(&boot->unchecked,
		    "the device tree that the firmware builds, because Raspberry Pi's dtmerge is not installed");

	return NO_BYTES;
}
