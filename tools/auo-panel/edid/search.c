// SPDX-License-Identifier: GPL-2.0-only
/* Judging readings, and keeping the best one of each stretch of a file. */

#include "edid/search.h"

/* Prose quotes the header, and that is no dump. */
#define LEAST_BYTES	(HEADER_LEN + 2)
/* What a reading must score by its shape alone if its header is wrong, or its rows guessed. */
#define SHAPED		8
#define PLAUSIBLE	5

unsigned int header_faults(const u8 *bytes)
{
	unsigned int faults = 0;

	for (int i = 0; i < HEADER_LEN; i++)
		faults += bytes[i] != (u8)EDID_HEADER[i];

	return faults;
}

bool reading_is_blank(const struct reading *r)
{
	return r->len == EDID_LENGTH && !memcmp(r->bytes, r->bytes + 1, EDID_LENGTH - 1);
}

bool reading_is_sound(const struct reading *r)
{
	struct drm_display_mode mode;

	return r->len == EDID_LENGTH && !header_faults(r->bytes) &&
	       r->bytes[EDID_LENGTH - 1] == auo_lvds_edid_checksum(r->bytes) &&
	       auo_lvds_edid_mode(r->bytes, 0, &mode);
}

static bool descriptor_is_likely(const u8 *edid, unsigned int slot)
{
	const u8 *d = edid + 54 + 18 * slot;
	struct drm_display_mode m;

	if (!d[0] && !d[1])
		return slot && !d[2] && (d[3] <= 0x10 || d[3] >= 0xf7);

	return auo_lvds_edid_mode(edid, slot, &m) && m.hdisplay >= 320 && m.vdisplay >= 200 &&
	       m.htotal < 2 * m.hdisplay && 2 * m.vtotal < 3 * m.vdisplay &&
	       mode_rate(&m) > 20 && mode_rate(&m) < 500;
}

/*
 * Score @r, and say whether it is worth offering. One wrong reading in 256 has the
 * right checksum, so that must not outweigh the fields that a misread row displaces.
 */
bool reading_rate(struct reading *r)
{
	bool whole = r->len == EDID_LENGTH;
	int shape = 0;

	if (r->len < LEAST_BYTES)
		return false;
	if (reading_is_blank(r)) {
		r->score = r->confirmed;
		return true;
	}

	shape += 2 * (r->len >= 20 && r->bytes[18] == 1 && r->bytes[19] <= 4);
	for (unsigned int slot = 0; slot < AUO_LVDS_EDID_SLOTS; slot++)
		shape += 2 * (r->len >= 72 + 18 * slot && descriptor_is_likely(r->bytes, slot));
	shape += whole && r->bytes[126] <= 3;

	r->score = 2 + shape + r->confirmed + 3 * reading_is_sound(r);

	if (r->guessed && shape < PLAUSIBLE && reading_is_sound(r))
		return false;

	return !header_faults(r->bytes) || (whole && shape >= SHAPED);
}

void search_offer(struct search *s, const struct reading *reading)
{
	/* The room doubles whenever the count reaches a power of two. */
	if (powerof2(s->count))
		s->readings = must(reallocarray(s->readings, 2 * s->count + 1, sizeof(*reading)));
	s->readings[s->count++] = *reading;
}

static int by_start(const void *one, const void *other)
{
	const struct reading *a = one, *b = other;

	return (a->start > b->start) - (a->start < b->start);
}

static int by_merit(const void *one, const void *other)
{
	const struct reading *a = one, *b = other;

	return b->score - a->score ?: (int)b->len - (int)a->len ?: by_start(a, b) ?:
	       (a->end < b->end) - (a->end > b->end);
}

static void keep_the_best(struct search *s, size_t size)
{
	char *blocks = must(calloc(2, size + 1)), *tails = blocks + size + 1;
	size_t kept = 0;

	qsort(s->readings, s->count, sizeof(*s->readings), by_merit);
	for (size_t i = 0; i < s->count; i++) {
		const struct reading *r = &s->readings[i];
		bool headed = !header_faults(r->bytes);
		u32 len = (headed ? r->head_end : r->end) + 1 - r->start;

		/* A header of its own makes it a dump, whatever another's tail was taken to be. */
		if (memchr(blocks + r->start, 1, len) ||
		    (!headed && memchr(tails + r->start, 1, len)))
			continue;

		memset(blocks + r->start, 1, r->block_end + 1 - r->start);
		memset(tails + r->start, 1, r->end + 1 - r->start);
		s->readings[kept++] = *r;
	}
	s->count = kept;
	qsort(s->readings, s->count, sizeof(*s->readings), by_start);
	free(blocks);
}

/* Logs print an EDID at every probe, and a 256-byte read may repeat the block. */
static void drop_repeats(struct search *s)
{
	size_t kept = 0;

	for (size_t i = 0; i < s->count && kept <= EDID_DUMP_LIMIT; i++) {
		const struct reading *r = &s->readings[i], *seen = s->readings;

		while (seen < s->readings + kept &&
		       (seen->len != r->len || memcmp(seen->bytes, r->bytes, r->len)))
			seen++;
		if (seen == s->readings + kept)
			s->readings[kept++] = *r;
	}
	s->count = kept;
}

void search_file(struct search *s, const u8 *input, size_t size)
{
	struct text texts[3];

	/* A dump's own margin can look like markup or a comment, so each form is tried. */
	texts[0] = text_decode(input, size);
	texts[1] = text_without_markup(&texts[0]);
	texts[2] = text_without_comments(&texts[1]);

	search_raw(s, input, size);
	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		if (!i || strcmp(texts[i].chars, texts[i - 1].chars)) {
			search_numbers(s, &texts[i]);
			search_encodings(s, &texts[i]);
		}
	}
	for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
		text_free(&texts[i]);

	if (s->count) {
		keep_the_best(s, size);
		drop_repeats(s);
	}
}
