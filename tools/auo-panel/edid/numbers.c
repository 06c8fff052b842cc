// SPDX-License-Identifier: GPL-2.0-only
/*
 * Dumps that are rows of numbers. Offsets, time stamps and margins are numbers too,
 * so the place of the header in its line is taken to show where each row stands.
 */

#include "edid/words.h"

#define ROW_MAX		64
#define MARGIN_WORDS	3
/* Of other messages in a row, in the middle of a dump in a log. */
#define STRAY_LINES	2

/* Where the next row stands in its line. */
enum layout {
	FROM_START,	/* as many words from the start as the header */
	AFTER_OFFSET,	/* after one word, though more stands before the header */
	FROM_END,	/* as many words from the end */
	BY_COLUMN,	/* in the header's column */
	FLOWING,	/* every word is data */
	LINE_ENDS,	/* the numbers that end the line, however many */
};

/**
 * struct walk - One attempt to read on from a word
 * @page: The words
 * @anchor: The word that starts the dump
 * @layout: Where its rows stand
 * @width: The words in a row, for the layouts before FLOWING
 * @bytes: What has been read. A 256-byte read's second half belongs to the dump.
 * @len: Number of @bytes
 * @row_len: The bytes in the last row
 * @radix: The base in which the word before each row is its offset, or 0
 * @origin: The offset of the first row
 * @last: The last word that was read
 * @block_last: The last word of the base block
 * @skipped: A line without a row was passed over within the base block
 * @stray: Where the first line stands that was passed over or short, or 0
 */
struct walk {
	const struct page *page;
	u32 anchor;
	enum layout layout;
	u32 width;
	u8 bytes[2 * EDID_LENGTH];
	size_t len, row_len;
	unsigned int radix;
	u64 origin;
	u32 last, block_last, stray;
	bool skipped;
};

static u32 position(const struct page *page, u32 word)
{
	return page->text->at[page->words[word].start];
}

/* Of the word's last digit, or of its @most-th. */
static u32 end_position(const struct page *page, u32 word, u32 most)
{
	return page->text->at[page->words[word].start + MIN(page->words[word].len, most) - 1];
}

static bool is_data(const struct word *word)
{
	return word->num_bytes && !word->is_label;
}

static u32 word_at_column(const struct page *page, const struct line *line, u32 column)
{
	u32 low = line->first, high = line->end;

	while (low < high) {
		u32 middle = (low + high) / 2;

		if (page->words[middle].column + page->words[middle].len <= column)
			low = middle + 1;
		else
			high = middle;
	}

	return low;
}

/* The first word of @line's row. It may lie beyond the line. */
static u32 row_start(const struct walk *w, const struct line *line)
{
	const struct word *anchor = &w->page->words[w->anchor];
	const struct line *top = &w->page->lines[anchor->line];

	if (line == top)
		return w->anchor;

	switch (w->layout) {
	case FROM_START:
		return line->first + (w->anchor - top->first);
	case AFTER_OFFSET:
		return line->first + 1;
	case FROM_END:
		return line->end - MIN(top->end - w->anchor, line->end - line->first);
	case BY_COLUMN:
		return word_at_column(w->page, line, anchor->column);
	case LINE_ENDS:
		return line->tail;
	default:
		return line->first;
	}
}

/* Learn the offsets from the second row, fill in what a * stands for, and notice a lost row. */
static bool follow_offset(struct walk *w, const struct line *line, u32 start, bool second)
{
	static const unsigned int radixes[] = { 16, 8, 10 };
	u64 offset;

	if (w->layout > AFTER_OFFSET || !w->anchor || start == line->first || start > line->end)
		return !w->radix;

	for (size_t i = 0; second && !w->radix && i < ARRAY_SIZE(radixes); i++)
		if (word_value(w->page, w->anchor - 1, radixes[i], &w->origin) &&
		    word_value(w->page, start - 1, radixes[i], &offset) &&
		    offset - w->origin == w->len && w->len > 1)
			w->radix = radixes[i];

	/* A blank EEPROM is one row, a * and the size. */
	if (second && !w->radix && line->after_star &&
	    word_value(w->page, w->anchor - 1, 16, &w->origin))
		w->radix = 16;

	if (!w->radix)
		return true;
	if (!word_value(w->page, start - 1, w->radix, &offset))
		return false;

	for (; line->after_star && w->len < MIN(offset - w->origin, sizeof(w->bytes)); w->len++)
		w->bytes[w->len] = w->bytes[w->len - w->row_len];

	return offset - w->origin == w->len;
}

/* Returns whether the row was whole. */
static bool take_row(struct walk *w, const struct line *line, u32 start)
{
	const struct word *words = w->page->words;
	u32 end = w->layout < FLOWING ? start + w->width : line->end;
	size_t before = w->len;

	for (u32 i = start; i < end; i++) {
		size_t len;

		if (i >= line->end || !is_data(&words[i]) || w->len == sizeof(w->bytes))
			return false;
		/* An offset among single bytes is no data. */
		if (w->layout >= FLOWING && words[i].num_bytes > words[w->anchor].num_bytes + 1 &&
		    words[i].num_bytes < HEADER_LEN)
			return false;
		/* After a short row, the margin stands further off than any number would. */
		if (w->radix && i > start &&
		    words[i].column > words[i - 1].column + words[i - 1].len + 4 &&
		    words[i].column > words[w->anchor + w->width - 1].column)
			return false;

		if (w->len < EDID_LENGTH)
			w->block_last = i;
		len = MIN(words[i].num_bytes, sizeof(w->bytes) - w->len);
		memcpy(w->bytes + w->len, w->page->bytes + words[i].first_byte, len);
		w->len += len;
		w->last = i;
	}

	if (before && w->len - before < w->row_len && !w->stray)
		w->stray = position(w->page, line->first);
	w->row_len = w->len - before;

	return true;
}

/* Whether @bytes can start an EDID, a slightly damaged one or a blank EEPROM. */
static bool is_promising(const u8 *bytes, size_t len)
{
	size_t faults = 0, zeros = 0;

	len = MIN(len, HEADER_LEN);
	for (size_t i = 0; i < len; i++) {
		faults += bytes[i] != (u8)EDID_HEADER[i];
		zeros += !bytes[i];
	}

	return faults <= 2 || zeros == len;
}

static void walk_rows(struct walk *w)
{
	const struct page *page = w->page;
	const struct line *top = &page->lines[page->words[w->anchor].line];
	unsigned int strays = 0, rows = 0;

	for (const struct line *line = top; line < page->lines + page->num_lines; line++) {
		u32 start = row_start(w, line);
		bool has_row = start < line->end && is_data(&page->words[start]);

		/* The next dump starts here. */
		if (line != top && line->has_header)
			return;
		if (w->len >= EDID_LENGTH && (!has_row || line->after_gap))
			return;
		if (rows && (has_row || line->after_star) &&
		    !follow_offset(w, line, start, rows == 1))
			return;

		if (!has_row) {
			w->stray = w->stray ?: position(page, line->first);
			if (w->layout == FLOWING || ++strays > STRAY_LINES)
				return;
			continue;
		}

		if (!take_row(w, line, start) || !is_promising(w->bytes, w->len))
			return;

		w->skipped |= strays && w->len - w->row_len < EDID_LENGTH;
		strays = 0;
		rows++;
	}
}

/* Keep in *@best the better of it and this walk's reading, and in *@last its last word. */
static void try_walk(const struct page *page, u32 anchor, enum layout layout, u32 width,
		     struct reading *best, u32 *last)
{
	struct walk w = { page, anchor, layout, width, .last = anchor };
	struct reading r = { };
	const u8 *next;

	walk_rows(&w);
	if (w.len < HEADER_LEN)
		return;

	/* Leave a dump that follows in the same row to a walk of its own, but for a slip. */
	next = memmem(w.bytes + 2, w.len - 2, EDID_HEADER, HEADER_LEN);
	while (next && w.last > anchor && w.len > (size_t)(next - w.bytes)) {
		w.len -= MIN(w.len, page->words[w.last].num_bytes);
		w.last--;
	}

	r.len = MIN(w.len, EDID_LENGTH);
	memcpy(r.bytes, w.bytes, r.len);
	r.start = position(page, anchor);
	r.end = end_position(page, w.last, sizeof(w.bytes) * 2);
	r.head_end = end_position(page, MIN(anchor + 1, w.block_last), 2 * HEADER_LEN);
	r.block_end = end_position(page, MIN(w.block_last, w.last), 2 * EDID_LENGTH);
	r.broken = w.stray && w.stray < r.end ? w.stray : r.end;
	r.confirmed = w.radix;
	r.irregular = !w.radix && (w.skipped || w.len % EDID_LENGTH);
	r.guessed = !w.radix && layout != FLOWING;

	/* A column of zeros in the middle of a log is a time stamp's. */
	if (reading_is_blank(&r) && width == 1 && page->words[anchor].num_bytes < HEADER_LEN &&
	    anchor + 1 < page->lines[page->words[anchor].line].end)
		return;

	if (reading_rate(&r) &&
	    (!best->len || r.score > best->score ||
	     (r.score == best->score && r.len > best->len && !best->confirmed))) {
		*best = r;
		*last = w.last;
	}
}

/* A margin adds a few words to a row that look like numbers, or many to a usual width. */
static u32 next_width(u32 width, u32 run)
{
	do
		width--;
	while (width + MARGIN_WORDS < run && !powerof2(width));

	return width;
}

/* Returns the last word of a dump that needs no second look, or else @anchor. */
static u32 read_from(struct search *s, const struct page *page, u32 anchor)
{
	const struct line *line = &page->lines[page->words[anchor].line];
	const u8 *bytes = page->bytes + page->words[anchor].first_byte;
	u32 run = 0, last = anchor, len = 0;
	struct reading best = { };

	while (anchor + run < line->end && run <= ROW_MAX && page->words[anchor + run].num_bytes)
		len += page->words[anchor + run++].num_bytes;

	for (u32 width = MIN(run, ROW_MAX); width; width = next_width(width, run)) {
		const struct word *end = &page->words[anchor + width - 1];

		if (!is_promising(bytes, end->first_byte + end->num_bytes -
						 page->words[anchor].first_byte))
			continue;
		for (enum layout layout = FROM_START; layout < FLOWING; layout++)
			try_walk(page, anchor, layout, width, &best, &last);
	}

	if (is_promising(bytes, len)) {
		try_walk(page, anchor, FLOWING, 0, &best, &last);
		try_walk(page, anchor, LINE_ENDS, 0, &best, &last);
	}

	if (!best.len)
		return anchor;

	search_offer(s, &best);

	return reading_is_sound(&best) || reading_is_blank(&best) ? last : anchor;
}

static bool same_words(const struct page *page, u32 one, u32 other)
{
	const struct word *a = &page->words[one], *b = &page->words[other];

	return a->len == b->len &&
	       !memcmp(page->text->chars + a->start, page->text->chars + b->start, a->len);
}

/* A dump starts with 00 or, if blank, ff; and not deep in a run of either. */
static bool may_start(const struct page *page, u32 word)
{
	const struct word *w = &page->words[word];
	u8 first = page->bytes[w->first_byte];

	if (!is_data(w) || (first && first != 0xff))
		return false;

	return word < 2 || !same_words(page, word, word - 1) || !same_words(page, word, word - 2) ||
	       word + 1 == page->num_words || !same_words(page, word, word + 1);
}

/* i2cdump prints XX for each byte that nothing answered for. */
static void find_silence(struct search *s, const struct page *page)
{
	for (u32 i = 0, run = 0; i < page->num_words; i++) {
		const struct word *w = &page->words[i];

		run = w->len == 2 && !strncasecmp(page->text->chars + w->start, "xx", 2) ? run + 1 :
											   0;
		if (run == 16) {
			search_offer(s, &(struct reading){
				.len = EDID_LENGTH, .start = position(page, i - 15),
				.block_end = position(page, i), .end = position(page, i),
				.silent = true,
			});
			return;
		}
	}
}

void search_numbers(struct search *s, const struct text *text)
{
	static const struct notation notations[] = {
		{ 16, 0, "" }, { 16, 2, "ff00" }, { 16, 4, "ffffff00" },
		{ 10, 1, "255" }, { 10, 1, "-1", true }, { 10, 2, "65535" },
		{ 8, 1, "377" }, { 8, 2, "177777" }, { 2, 1, "11111111" },
	};
	struct page page = page_new(text);

	for (size_t n = 0; n < ARRAY_SIZE(notations); n++) {
		if (!strcasestr(text->chars, notations[n].mark))
			continue;

		page_decode(&page, &notations[n]);
		for (u32 i = 0; i < page.num_words; i++)
			if (may_start(&page, i))
				i = read_from(s, &page, i);
	}

	find_silence(s, &page);
	page_free(&page);
}
