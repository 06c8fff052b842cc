// SPDX-License-Identifier: GPL-2.0-only
/* Running all parsers on a file, and keeping the best candidate for each range of it. */

#include "edid/search.h"

static int by_start(const void *one, const void *other)
{
	const struct candidate *a = one, *b = other;

	return (int)a->start - (int)b->start;
}

static int by_score(const void *one, const void *other)
{
	const struct candidate *a = one, *b = other;

	if (a->score != b->score)
		return b->score - a->score;
	if (a->len != b->len)
		return (int)b->len - (int)a->len;

	return a->start != b->start ? by_start(a, b) : (int)b->end - (int)a->end;
}

static void drop_overlaps(struct search *s)
{
	char *blocks = arena_alloc(s->size + 1), *tails = arena_alloc(s->size + 1);
	size_t kept = 0;

	qsort(s->candidates, s->count, sizeof(*s->candidates), by_score);
	for (size_t i = 0; i < s->count; i++) {
		const struct candidate *c = &s->candidates[i];
		bool headed = !header_errors(c->bytes);
		u32 len = (headed ? c->head_end : c->end) + 1 - c->start;

		/* A valid header starts a dump, even inside another dump's extension blocks. */
		if (memchr(blocks + c->start, 1, len) ||
		    (!headed && memchr(tails + c->start, 1, len)))
			continue;

		memset(blocks + c->start, 1, c->block_end + 1 - c->start);
		memset(tails + c->start, 1, c->end + 1 - c->start);
		s->candidates[kept++] = *c;
	}
	s->count = kept;
	qsort(s->candidates, s->count, sizeof(*s->candidates), by_start);
}

/* Logs print an EDID at every probe, and a 256-byte read may repeat the block. */
static void drop_repeats(struct search *s)
{
	size_t kept = 0;

	for (size_t i = 0; i < s->count && kept <= EDID_DUMP_LIMIT; i++) {
		const struct candidate *c = &s->candidates[i], *seen = s->candidates;

		while (seen < s->candidates + kept &&
		       (seen->len != c->len || memcmp(seen->bytes, c->bytes, c->len)))
			seen++;
		if (seen == s->candidates + kept)
			s->candidates[kept++] = *c;
	}
	s->count = kept;
}

void search_file(struct search *s)
{
	bool *repaired = arena_alloc((s->size + 1) * sizeof(*repaired));
	struct text texts[3];

	/* A dump's ASCII margin can look like markup or a comment, so parse all three versions. */
	texts[0] = text_decode(s->input, s->size);
	text_repair_headers(&texts[0], repaired);
	texts[1] = text_without_markup(&texts[0]);
	text_repair_headers(&texts[1], repaired);
	texts[2] = text_without_comments(&texts[1]);

	search_raw(s);
	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		if (!i || strcmp(texts[i].chars, texts[i - 1].chars)) {
			search_numbers(s, &texts[i]);
			search_encodings(s, &texts[i]);
		}
	}

	for (size_t i = 0; i < s->count; i++)
		s->candidates[i].repaired = repaired[s->candidates[i].start];

	if (s->count) {
		drop_overlaps(s);
		drop_repeats(s);
	}
}
