// SPDX-License-Identifier: GPL-2.0-only
/* libFuzzer's way into all that auo-panel does with a file. */

#include "commands/commands.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);

static void try_edid(const u8 *data, size_t size)
{
	struct edid_dump dump;
	struct model model;

	if (!edid_extract("fuzz", data, size, 0, &dump))
		return;

	identify(&dump, size & 1);
	if (model_from_dump(&model, &dump, true) == STATUS_OK)
		print_node(&model, 0);
}

/* The size picks the panel and the form of the result. */
static void try_tree(const u8 *data, size_t size)
{
	static const char * const outputs[] = { "-", "fuzz.dtbo", "fuzz.dtb" };
	struct args args = {
		.count = 1,
		.out = stdout,
		.request.opts = &args.opts,
		.opts.json = size & 4 ? "" : NULL,
		.opts.output = outputs[size / 8 % 3],
	};
	struct bytes blob = { (char *)data, size };
	struct model model;

	if (tree_failed(tree_load("fuzz", blob)))
		return;

	check_and_print(tree_load("fuzz", blob), NULL, &args);
	model_from_table(&model, &auo_lvds_of_match[size % 5]);
	write_overlay(tree_load("fuzz", blob), &model, &args, size % 2);
	model = (struct model){ .awaits_tree = true };
	write_overlay(tree_load("fuzz", blob), &model, &args, size % 2);
}

static void try_log(const u8 *data, size_t size)
{
	struct kernel_log *log = calloc(1, sizeof(*log));
	FILE *file = fmemopen((void *)data, size, "rb");
	struct args args = { .opts.log = "-", .out = stdout };
	struct error error = { };

	if (log_read(log, file, &error))
		check_and_print(&(struct tree){ "fuzz" }, log, &args);
	fclose(file);
	free(log);
}

static void try_modeline(const u8 *data, size_t size)
{
	char *text = strndup((const char *)data, size);
	struct drm_display_mode mode;
	struct error error = { };
	struct model model;

	if (parse_modeline(&error, text, &mode)) {
		model_from_mode(&model, &mode);
		print_node(&model, mode.clock - mode.clock / 10);
	}
	free(text);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	u8 edid[EDID_LENGTH] = { };

	arena_free();
	if (size >= 4 && fdt_magic(data) == FDT_MAGIC) {
		try_tree(data, size);
		return 0;
	}

	try_edid(data, size);
	try_modeline(data, size);
	if (size)
		try_log(data, size);

	/* Few mutants keep their checksum, so give each a second chance. */
	for (size_t i = 0; i < MIN(size, EDID_LENGTH - 1); i++) {
		edid[i] = data[i];
		edid[EDID_LENGTH - 1] -= data[i];
	}
	try_edid(edid, sizeof(edid));

	return 0;
}
