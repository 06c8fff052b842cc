// SPDX-License-Identifier: GPL-2.0-only
/* libFuzzer's way into all that auo-panel does with a file. */

#include "auo-panel.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);

static void try_edid(const u8 *data, size_t size)
{
	struct auo_lvds_identity id;
	u8 edid[EDID_LENGTH];

	if (edid_extract("fuzz", data, size, &id, edid)) {
		identify(&id, edid, size & 1);
		dts_for_edid(&id, edid, 0);
	}
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	u8 edid[EDID_LENGTH] = { };

	check_tree("fuzz", data, size, size & 1);
	try_edid(data, size);

	/* Few mutants keep their checksum, so give each a second chance. */
	for (size_t i = 0; i < MIN(size, EDID_LENGTH - 1); i++) {
		edid[i] = data[i];
		edid[EDID_LENGTH - 1] -= data[i];
	}
	try_edid(edid, sizeof(edid));

	return 0;
}
