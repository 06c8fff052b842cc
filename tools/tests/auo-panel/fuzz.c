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
	if (panel_of_dump(&model, &dump, true, size % 2) == STATUS_OK)
		print_node(&model, 0);
}

/* The size picks the panel and the form of the result. */
static void try_tree(const u8 *data, size_t size)
{
	static const char * const outputs[] = { "-", "fuzz.dtbo", "fuzz.dtb" };
	struct args args = { .count = 1, .json = size & 4, .output = outputs[size / 8 % 3] };
	struct model model;

	check_blob("fuzz", data, size, &args);
	model_from_table(&model, &auo_lvds_models[size % 5]);
	overlay_blob("fuzz", data, size, &model, &args);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	u8 edid[EDID_LENGTH] = { };

	if (size >= 4 && fdt_magic(data) == FDT_MAGIC) {
		try_tree(data, size);
		return 0;
	}

	try_edid(data, size);

	/* Few mutants keep their checksum, so give each a second chance. */
	for (size_t i = 0; i < MIN(size, EDID_LENGTH - 1); i++) {
		edid[i] = data[i];
		edid[EDID_LENGTH - 1] -= data[i];
	}
	try_edid(edid, sizeof(edid));

	return 0;
}
