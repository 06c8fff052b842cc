/* SPDX-License-Identifier: GPL-2.0-only */
/* A text as lines of words, and the bytes that each word is in some notation. */

#ifndef EDID_WORDS_H
#define EDID_WORDS_H

#include "edid/search.h"

/**
 * struct word - A run of letters and digits
 * @start: Its index in the text
 * @len: Its length
 * @line: Its index in the lines that have words
 * @column: Its column
 * @first_byte: Its index in the page's bytes
 * @num_bytes: How many bytes it is, or 0 if it is no number
 * @is_label: A colon and a blank follow it
 */
struct word {
	u32 start, len;
	u32 line, column;
	u32 first_byte, num_bytes;
	bool is_label;
};

/**
 * struct line - A line that has words
 * @first: Its first word
 * @end: One past its last word
 * @tail: The first of the numbers that end it, after any label
 * @has_header: A dump starts in it
 * @after_star: The line before is a *, which stands for repeated rows
 * @after_gap: The line before has no words
 */
struct line {
	u32 first, end, tail;
	bool has_header, after_star, after_gap;
};

struct page {
	const struct text *text;
	struct word *words;
	struct line *lines;
	u8 *bytes;
	u32 num_words, num_lines;
};

/**
 * struct notation - A way to write bytes as a number
 * @radix: Its base
 * @size: The bytes in a number, least significant first; 0 for any, in order
 * @mark: What a text must have to hold a header in this notation
 * @is_signed: A minus sign counts
 */
struct notation {
	unsigned int radix;
	unsigned int size;
	const char *mark;
	bool is_signed;
};

struct page page_new(const struct text *text);
void page_decode(struct page *page, const struct notation *notation);
bool word_value(const struct page *page, u32 word, unsigned int radix, u64 *value);
void page_free(struct page *page);

#endif /* EDID_WORDS_H */
