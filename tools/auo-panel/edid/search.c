// SPDX-License-Identifier: GPL-2.0-only
/* Keeping the best reading of each stretch of a file. */

#include "edid/search.h"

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
	bool *repaired = must(calloc(size + 1, sizeof(*repaired)));
	struct text texts[3];

	/* A dump's own margin can look like markup or a comment, so each form is tried. */
	texts[0] = text_decode(input, size);
	text_repair_headers(&texts[0], repaired);
	texts[1] = text_without_markup(&texts[0]);
	text_repair_headers(&texts[1], repaired);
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

	for (size_t i = 0; i < s->count; i++)
		s->readings[i].repaired = repaired[s->readings[i].start];
	free(repaired);

	if (s->count) {
		keep_the_best(s, size);
		drop_repeats(s);
	}
}
