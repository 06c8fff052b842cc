// SPDX-License-Identifier: GPL-2.0-only
/*
 * Parsing dumps that are rows of numbers. Offsets, timestamps and ASCII margins look like numbers
 * too, so the position of the header in its line shows where the data is in each row.
 */

#include "edid/words.h"

#define ROW_MAX		64
#define MARGIN_WORDS	3
/* The most consecutive unrelated lines that are skipped within a dump in a log */
#define STRAY_LINES	2

/* Where the data of a row is in its line */
enum layout {
	FROM_START,	/* as many words from the start as the header */
	AFTER_OFFSET,	/* after one word, though more stands before the header */
	FROM_END,	/* as many words from the end */
	BY_COLUMN,	/* in the header's column */
	FLOWING,	/* every word is data */
	LINE_ENDS,	/* the numbers that end the line, however many */
};

/**
 * struct row_parser - One attempt to parse a dump that starts at a given word
 * @list: The words of the text
 * @anchor: The word that starts the dump
 * @layout: Where the data of each row is
 * @width: The number of words in a row, for the layouts before FLOWING
 * @bytes: The bytes so far. The second half of a 256-byte read is part of the dump.
 * @len: The number of @bytes
 * @row_len: The number of bytes in the last row
 * @radix: The base of the offset before each row, or 0 if the rows have no offsets
 * @origin: The offset of the first row
 * @last: The last word that was read
 * @block_last: The last word of the base block
 * @skipped: A line without data was skipped within the base block
 * @stray: The position of the first line that was skipped or short, or 0
 */
struct row_parser {
	const struct word_list *list;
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

static u32 position(const struct word_list *list, u32 word)
{
	return list->text->at[list->words[word].start];
}

/* The position of the word's last digit, counting at most @most digits. */
static u32 end_position(const struct word_list *list, u32 word, u32 most)
{
	return list->text->at[list->words[word].start + MIN(list->words[word].len, most) - 1];
}

static bool is_data(const struct word *word)
{
	return word->num_bytes && !word->is_label;
}

static u32 word_at_column(const struct word_list *list, const struct word_line *line, u32 column)
{
	u32 low = line->first, high = line->end;

	while (low < high) {
		u32 middle = (low + high) / 2;

		if (list->words[middle].column + list->words[middle].len <= column)
			low = middle + 1;
		else
			high = middle;
	}

	return low;
}

/* The first word of @line's row. It may lie beyond the line. */
static u32 row_start(const struct row_parser *p, const struct word_line *line)
{
	const struct word *anchor = &p->list->words[p->anchor];
	const struct word_line *top = &p->list->lines[anchor->line];

	if (line == top)
		return p->anchor;

	switch (p->layout) {
	case FROM_START:
		return line->first + (p->anchor - top->first);
	case AFTER_OFFSET:
		return line->first + 1;
	case FROM_END:
		return line->end - MIN(top->end - p->anchor, line->end - line->first);
	case BY_COLUMN:
		return word_at_column(p->list, line, anchor->column);
	case LINE_ENDS:
		return line->tail;
	default:
		return line->first;
	}
}

/*
 * Detects offsets in the second row, expands the repeated rows that a * stands for, and returns
 * false if an offset shows that a row is missing.
 */
static bool follow_offset(struct row_parser *p, const struct word_line *line, u32 start,
			  bool second)
{
	static const unsigned int radixes[] = { 16, 8, 10 };
	u64 offset;

	if (p->layout > AFTER_OFFSET || !p->anchor || start == line->first || start > line->end)
		return !p->radix;

	for (size_t i = 0; second && !p->radix && i < ARRAY_SIZE(radixes); i++)
		if (word_value(p->list, p->anchor - 1, radixes[i], &p->origin) &&
		    word_value(p->list, start - 1, radixes[i], &offset) &&
		    offset - p->origin == p->len && p->len > 1)
			p->radix = radixes[i];

	/* A blank EEPROM is one row, a * and the size. */
	if (second && !p->radix && line->after_star &&
	    word_value(p->list, p->anchor - 1, 16, &p->origin))
		p->radix = 16;

	if (!p->radix)
		return true;
	if (!word_value(p->list, start - 1, p->radix, &offset))
		return false;

	for (; line->after_star && p->len < MIN(offset - p->origin, sizeof(p->bytes)); p->len++)
		p->bytes[p->len] = p->bytes[p->len - p->row_len];

	return offset - p->origin == p->len;
}

/* Returns whether the row was complete. */
static bool take_row(struct row_parser *p, const struct word_line *line, u32 start)
{
	const struct word *words = p->list->words;
	u32 end = p->layout < FLOWING ? start + p->width : line->end;
	size_t before = p->len;

	for (u32 i = start; i < end; i++) {
		size_t len;

		if (i >= line->end || !is_data(&words[i]) || p->len == sizeof(p->bytes))
			return false;
		/* An offset among single bytes is no data. */
		if (p->layout >= FLOWING && words[i].num_bytes > words[p->anchor].num_bytes + 1 &&
		    words[i].num_bytes < HEADER_LEN)
			return false;
		/* After a short row, the ASCII margin is further right than a number would be. */
		if (p->radix && i > start &&
		    words[i].column > words[i - 1].column + words[i - 1].len + 4 &&
		    words[i].column > words[p->anchor + p->width - 1].column)
			return false;

		if (p->len < EDID_LENGTH)
			p->block_last = i;
		len = MIN(words[i].num_bytes, sizeof(p->bytes) - p->len);
		memcpy(p->bytes + p->len, p->list->bytes + words[i].first_byte, len);
		p->len += len;
		p->last = i;
	}

	if (before && p->len - before < p->row_len && !p->stray)
		p->stray = position(p->list, line->first);
	p->row_len = p->len - before;

	return true;
}

/* Whether @bytes can start an EDID, a slightly damaged one or a blank EEPROM. */
static bool can_be_header(const u8 *bytes, size_t len)
{
	size_t errors = 0, zeros = 0;

	len = MIN(len, HEADER_LEN);
	for (size_t i = 0; i < len; i++) {
		errors += bytes[i] != (u8)EDID_HEADER[i];
		zeros += !bytes[i];
	}

	return errors <= 2 || zeros == len;
}

static void parse_rows(struct row_parser *p)
{
	const struct word_list *list = p->list;
	const struct word_line *top = &list->lines[list->words[p->anchor].line];
	unsigned int strays = 0, rows = 0;

	for (const struct word_line *line = top; line < list->lines + list->num_lines; line++) {
		u32 start = row_start(p, line);
		bool has_row = start < line->end && is_data(&list->words[start]);

		/* The next dump starts here. */
		if (line != top && line->has_header)
			return;
		if (p->len >= EDID_LENGTH && (!has_row || line->after_gap))
			return;
		if (rows && (has_row || line->after_star) &&
		    !follow_offset(p, line, start, rows == 1))
			return;

		if (!has_row) {
			if (!p->stray)
				p->stray = position(list, line->first);
			if (p->layout == FLOWING || ++strays > STRAY_LINES)
				return;
			continue;
		}

		if (!take_row(p, line, start) || !can_be_header(p->bytes, p->len))
			return;

		p->skipped |= strays && p->len - p->row_len < EDID_LENGTH;
		strays = 0;
		rows++;
	}
}

/* Parses with one layout. A result that beats *@best replaces it, and *@last is its last word. */
static void try_layout(const struct word_list *list, u32 anchor, enum layout layout, u32 width,
		       struct candidate *best, u32 *last)
{
	struct row_parser p = { list, anchor, layout, width, .last = anchor };
	struct candidate c = { };
	const u8 *next;

	parse_rows(&p);
	if (p.len < HEADER_LEN)
		return;

	/* Stop before another header in the row, unless it is this header shifted by one byte. */
	next = memmem(p.bytes + 2, p.len - 2, EDID_HEADER, HEADER_LEN);
	while (next && p.last > anchor && p.len > (size_t)(next - p.bytes)) {
		p.len -= MIN(p.len, list->words[p.last].num_bytes);
		p.last--;
	}

	c.len = MIN(p.len, EDID_LENGTH);
	memcpy(c.bytes, p.bytes, c.len);
	c.start = position(list, anchor);
	c.end = end_position(list, p.last, sizeof(p.bytes) * 2);
	c.head_end = end_position(list, MIN(anchor + 1, p.block_last), 2 * HEADER_LEN);
	c.block_end = end_position(list, MIN(p.block_last, p.last), 2 * EDID_LENGTH);
	c.broken = p.stray && p.stray < c.end ? p.stray : c.end;
	c.confirmed = p.radix;
	c.irregular = !p.radix && (p.skipped || p.len % EDID_LENGTH);
	c.guessed = !p.radix && layout != FLOWING;

	/* A column of zeros in the middle of a log is part of a timestamp. */
	if (candidate_is_blank(&c) && width == 1 && list->words[anchor].num_bytes < HEADER_LEN &&
	    anchor + 1 < list->lines[list->words[anchor].line].end)
		return;

	if (candidate_score(&c) &&
	    (!best->len || c.score > best->score ||
	     (c.score == best->score && c.len > best->len && !best->confirmed))) {
		*best = c;
		*last = p.last;
	}
}

/*
 * The next row width to try. An ASCII margin can add a few words that look like numbers, so try the
 * widths just below @run, and then only powers of two.
 */
static u32 next_width(u32 width, u32 run)
{
	do
		width--;
	while (width + MARGIN_WORDS < run && !powerof2(width));

	return width;
}

/* Returns the last word of a valid or blank dump, so that the caller skips it, or else @anchor. */
static u32 read_from(struct search *s, const struct word_list *list, u32 anchor)
{
	const struct word_line *line = &list->lines[list->words[anchor].line];
	const u8 *bytes = list->bytes + list->words[anchor].first_byte;
	u32 run = 0, last = anchor, len = 0;
	struct candidate best = { };

	while (anchor + run < line->end && run <= ROW_MAX && list->words[anchor + run].num_bytes)
		len += list->words[anchor + run++].num_bytes;

	for (u32 width = MIN(run, ROW_MAX); width; width = next_width(width, run)) {
		const struct word *end = &list->words[anchor + width - 1];

		if (!can_be_header(bytes, end->first_byte + end->num_bytes -
						  list->words[anchor].first_byte))
			continue;
		for (enum layout layout = FROM_START; layout < FLOWING; layout++)
			try_layout(list, anchor, layout, width, &best, &last);
	}

	if (can_be_header(bytes, len)) {
		try_layout(list, anchor, FLOWING, 0, &best, &last);
		try_layout(list, anchor, LINE_ENDS, 0, &best, &last);
	}

	if (!best.len)
		return anchor;

	search_add(s, &best);

	return best.is_valid || candidate_is_blank(&best) ? last : anchor;
}

static bool same_words(const struct word_list *list, u32 one, u32 other)
{
	const struct word *a = &list->words[one], *b = &list->words[other];

	return a->len == b->len &&
	       !memcmp(list->text->chars + a->start, list->text->chars + b->start, a->len);
}

/* A dump starts with 00, or with ff if it is blank, but not in the middle of a run of either. */
static bool may_start(const struct word_list *list, u32 word)
{
	const struct word *w = &list->words[word];
	u8 first = list->bytes[w->first_byte];

	if (!is_data(w) || (first && first != 0xff))
		return false;

	return word < 2 || !same_words(list, word, word - 1) || !same_words(list, word, word - 2) ||
	       word + 1 == list->num_words || !same_words(list, word, word + 1);
}

/* i2cdump prints XX for each byte that the device did not send. */
static void find_no_response(struct search *s, const struct word_list *list)
{
	for (u32 i = 0, run = 0; i < list->num_words; i++) {
		const struct word *w = &list->words[i];
		bool is_xx = w->len == 2 && !strncasecmp(list->text->chars + w->start, "xx", 2);

		run = is_xx ? run + 1 : 0;
		if (run == 16) {
			search_add(s, &(struct candidate){
				.len = EDID_LENGTH,
				.start = position(list, i - 15),
				.block_end = position(list, i),
				.end = position(list, i),
				.no_response = true,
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
	struct word_list list = word_list_new(text);

	for (size_t n = 0; n < ARRAY_SIZE(notations); n++) {
		if (!strcasestr(text->chars, notations[n].mark))
			continue;

		word_list_decode(&list, &notations[n]);
		for (u32 i = 0; i < list.num_words; i++)
			if (may_start(&list, i))
				i = read_from(s, &list, i);
	}

	find_no_response(s, &list);
	word_list_free(&list);
}
