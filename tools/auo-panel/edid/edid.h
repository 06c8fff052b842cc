/* SPDX-License-Identifier: GPL-2.0-only */
/* Extracting an EDID from text or a binary file, and inferring the panel's properties from it. */

#ifndef EDID_H
#define EDID_H

#include "model/model.h"

#define EDID_INPUT_LIMIT	(1024 * 1024)
#define EDID_DUMP_LIMIT		256

enum interface { INTERFACE_LVDS, INTERFACE_EDP, INTERFACE_MONITOR };

/* The base block of the EDID that was selected from a file, and the panel that it describes */
struct edid_dump {
	u8 bytes[EDID_LENGTH];
	struct auo_lvds_identity id;
};

/* select.c. @choice counts from 1, and 0 selects the most likely dump. Both print any error. */
bool edid_extract(const char *name, const u8 *input, size_t size, unsigned int choice,
		  struct edid_dump *dump);
bool edid_read(const char *path, unsigned int choice, struct edid_dump *dump);

/* infer.c */
const char *edid_hints_at_edp(const struct auo_lvds_identity *id, const u8 *edid);
enum interface edid_interface(const struct auo_lvds_identity *id, const u8 *edid);
const char *interface_phrase(enum interface interface);
unsigned int edid_mm(const u8 *edid, bool height);
bool model_from_edid(struct model *model, const struct auo_lvds_identity *id, const u8 *edid);

#endif /* EDID_H */
