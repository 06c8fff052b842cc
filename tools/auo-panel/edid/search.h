/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The parsers do not know the output format of any particular program. Each searches for the EDID
 * header in one family of notations, and adds the bytes that follow as a candidate. Among
 * overlapping candidates, the one whose structure is most like an EDID's is the dump.
 *
 * A position is a byte offset in the original file.
 */

#ifndef EDID_SEARCH_H
#define EDID_SEARCH_H

#include "edid/edid.h"

#define HEADER_LEN 8

/* The file as NUL-terminated ASCII, with some characters removed, and the position of each */
struct text {
	char *chars;
	u32 *at;
	size_t len;
};

/**
 * struct candidate - The bytes that one range of the file may represent
 * @bytes: The base block, or as much of it as was found
 * @len: The number of @bytes
 * @start: The position of the first byte
 * @head_end: A position within or just after the header
 * @block_end: The position of the last of @bytes
 * @end: The position of the last byte, including extension blocks
 * @broken: For a short candidate, the position where parsing first failed
 * @confirmed: The rows have offsets, and those agree with the data
 * @guessed: Words were left out, and no offsets confirm that choice
 * @no_response: The dump shows that the EEPROM did not send the bytes
 * @shifted: The bytes have the structure of an EDID only after one byte is removed
 * @irregular: Lines were skipped, or the numbers do not form whole blocks
 * @fragmented: The candidate is irregular, and too unlike an EDID to trust its checksum
 * @repaired: The header had XX for a byte
 * @is_valid: The bytes are a whole EDID with a first timing
 * @id: The panel that a valid EDID describes
 * @score: How closely the bytes resemble an EDID
 */
struct candidate {
	u8 bytes[EDID_LENGTH];
	size_t len;
	u32 start, head_end, block_end, end, broken;
	bool confirmed;
	bool guessed;
	bool no_response;
	bool shifted;
	bool irregular;
	bool fragmented;
	bool repaired;
	bool is_valid;
	struct auo_lvds_identity id;
	int score;
};

/**
 * struct search - One file, and its candidates
 * @name: The file's name in messages
 * @input: Its contents
 * @size: The number of bytes in @input
 * @is_text: Messages give a position as a line, and not as an offset
 * @candidates: All candidates. After search_file(), the distinct dumps in file order.
 * @count: The number of @candidates
 */
struct search {
	const char *name;
	const u8 *input;
	size_t size;
	bool is_text;
	struct candidate *candidates;
	size_t count;
};

/* The value of a digit or a letter, in any radix up to 36 */
static inline unsigned int digit_value(char c)
{
	return isdigit(c) ? c - '0' : tolower(c) - 'a' + 10;
}

/* text.c */
struct text text_decode(const u8 *input, size_t size);
struct text text_without_markup(const struct text *text);
struct text text_without_comments(const struct text *text);
void text_repair_headers(struct text *text, bool *repaired);

/* candidate.c */
unsigned int header_errors(const u8 *bytes);
bool block_is_intact(const u8 *bytes);
bool candidate_is_blank(const struct candidate *candidate);
bool candidate_score(struct candidate *candidate);
void search_add(struct search *s, const struct candidate *candidate);

/* eeprom.c */
bool is_i2c_bus(const char *path);
struct bytes eeprom_read(const char *path);

/* search.c, and its parsers in numbers.c and streams.c */
void search_file(struct search *s);
void search_numbers(struct search *s, const struct text *text);
void search_encodings(struct search *s, const struct text *text);
void search_raw(struct search *s);

#endif /* EDID_SEARCH_H */
