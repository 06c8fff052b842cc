/* SPDX-License-Identifier: GPL-2.0-only */
/* A text as lines of words, and the bytes that each word represents in a given notation. */

#ifndef EDID_WORDS_H
#define EDID_WORDS_H

#include "edid/search.h"

/**
 * struct word - A run of letters and digits
 * @start: The index of the first character in the text
 * @len: The number of characters
 * @line: The index of the line, counting only lines that have words
 * @column: The column of the first character
 * @first_byte: The index of the word's first byte in the decoded bytes
 * @num_bytes: The number of decoded bytes, or 0 if the word is not a number
 * @is_label: A colon and a space follow the word
 */
struct word {
	u32 start, len;
	u32 line, column;
	u32 first_byte, num_bytes;
	bool is_label;
};

/**
 * struct word_line - A line that has words
 * @first: The index of the first word
 * @end: The index after the last word
 * @tail: The index of the first of the numbers that end the line, after any label
 * @has_header: An EDID header starts in the line
 * @after_star: The previous line is a *, which stands for repeated rows
 * @after_gap: The previous line has no words
 */
struct word_line {
	u32 first, end, tail;
	bool has_header, after_star, after_gap;
};

struct word_list {
	const struct text *text;
	struct word *words;
	struct word_line *lines;
	u8 *bytes;
	u32 num_words, num_lines;
};

/**
 * struct notation - A way of writing bytes as numbers
 * @radix: The base
 * @size: The bytes per number, least significant first, or 0 for any number of bytes in order
 * @mark: A string that every EDID header in this notation contains
 * @is_signed: A number may have a minus sign
 */
struct notation {
	unsigned int radix;
	unsigned int size;
	const char *mark;
	bool is_signed;
};

struct word_list word_list_new(const struct text *text);
void word_list_decode(struct word_list *list, const struct notation *notation);
bool word_value(const struct word_list *list, u32 word, unsigned int radix, u64 *value);
void word_list_free(struct word_list *list);

#endif /* EDID_WORDS_H */
