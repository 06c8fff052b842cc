// SPDX-License-Identifier: GPL-2.0-only
/* Scoring a candidate: the bytes that one range of the file may represent. */

#include "edid/search.h"

/* A header by itself is probably quoted in prose, and is not a dump. */
#define MIN_BYTES	(HEADER_LEN + 2)
/* The structure score that a candidate needs if its header is wrong, or if its rows were guessed */
#define SCORE_WITHOUT_HEADER		8
#define SCORE_GUESSED_ROWS	5
/* The structure score of a block whose version, four descriptors and extension count are valid */
#define SCORE_FULL	11

unsigned int header_errors(const u8 *bytes)
{
	unsigned int errors = 0;

	for (int i = 0; i < HEADER_LEN; i++)
		errors += bytes[i] != (u8)EDID_HEADER[i];

	return errors;
}

bool block_is_intact(const u8 *bytes)
{
	return !header_errors(bytes) && bytes[EDID_LENGTH - 1] == auo_lvds_edid_checksum(bytes);
}

bool candidate_is_blank(const struct candidate *c)
{
	return c->len == EDID_LENGTH && !memcmp(c->bytes, c->bytes + 1, EDID_LENGTH - 1);
}

static bool descriptor_is_likely(const u8 *edid, unsigned int slot)
{
	const u8 *d = edid + 54 + 18 * slot;
	struct drm_display_mode m, first;

	if (!d[0] && !d[1])
		return slot && !d[2] && (d[3] <= 0x10 || d[3] >= 0xf7);
	if (!auo_lvds_edid_mode(edid, slot, &m))
		return false;

	/* A lower refresh rate may be the first timing with a very long vertical blanking. */
	if (slot && auo_lvds_edid_mode(edid, 0, &first) && m.clock == first.clock &&
	    m.htotal == first.htotal && m.vdisplay == first.vdisplay)
		return true;

	return m.hdisplay >= 320 && m.vdisplay >= 200 && m.htotal < 2 * m.hdisplay &&
	       2 * m.vtotal < 3 * m.vdisplay && mode_rate(&m) > 20 && mode_rate(&m) < 500;
}

static int structure_score(const u8 *bytes, size_t len)
{
	int structure = 2 * (len >= 20 && bytes[18] == 1 && bytes[19] <= 4);

	for (unsigned int slot = 0; slot < AUO_LVDS_EDID_SLOTS; slot++)
		structure += 2 * (len >= 72 + 18 * slot && descriptor_is_likely(bytes, slot));

	return structure + (len == EDID_LENGTH && bytes[126] <= 3);
}

/*
 * Validates and scores @c, and returns whether it is worth keeping. One wrong candidate in 256 has
 * a correct checksum, so the checksum must not outweigh the fields that a misread row displaces.
 */
bool candidate_score(struct candidate *c)
{
	bool whole = c->len == EDID_LENGTH;
	int structure, late;

	if (c->len < MIN_BYTES)
		return false;
	if (candidate_is_blank(c)) {
		c->score = c->confirmed;
		return true;
	}

	structure = structure_score(c->bytes, c->len);
	late = whole ? structure_score(c->bytes + 1, EDID_LENGTH - 1) : 0;
	c->shifted = late >= SCORE_WITHOUT_HEADER && late > structure;
	structure = c->shifted ? late : structure;

	c->is_valid = whole && !c->shifted && block_is_intact(c->bytes) &&
		      auo_lvds_identify(c->bytes, &c->id);

	/* If part of a dump is lost, later numbers move up, and must not pass for another panel. */
	c->fragmented = c->is_valid && c->irregular && structure < SCORE_FULL && !c->id.match;
	c->is_valid &= !c->fragmented;
	c->score = 2 + structure + c->confirmed + 3 * c->is_valid;

	if (c->guessed && structure < SCORE_GUESSED_ROWS && (c->fragmented || c->is_valid))
		return false;

	return !header_errors(c->bytes) || (whole && structure >= SCORE_WITHOUT_HEADER);
}

void search_add(struct search *s, const struct candidate *candidate)
{
	/* Double the capacity whenever the count reaches a power of two. */
	if (powerof2(s->count))
		s->candidates = check_alloc(reallocarray(s->candidates, 2 * s->count + 1,
							 sizeof(*candidate)));
	s->candidates[s->count++] = *candidate;
}
