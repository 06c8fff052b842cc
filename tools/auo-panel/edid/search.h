/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * No reader here knows any program's format. Each looks for the EDID's header in
 * one family of notations, and offers what follows it as a reading. Of readings of
 * the same stretch of the file, the one most shaped like an EDID is the dump.
 *
 * Every position is an offset in the file as it was given.
 */

#ifndef EDID_SEARCH_H
#define EDID_SEARCH_H

#include "edid/edid.h"

#define HEADER_LEN 8

/**
 * struct text - The file as ASCII, with some of its characters taken out
 * @chars: The characters, ended by a 0
 * @at: The position of each
 * @len: Number of @chars
 */
struct text {
	char *chars;
	u32 *at;
	size_t len;
};

/**
 * struct reading - What one stretch of the file may say
 * @bytes: The first of its bytes
 * @len: Number of @bytes
 * @start: Where it starts
 * @head_end: A place within or just after its header
 * @block_end: Where the last of @bytes stands
 * @end: Where its last byte stands, extension blocks included
 * @broken: Where it first went wrong, if it is short
 * @confirmed: The offsets of its rows agree with it
 * @guessed: It leaves words out, with no offsets to say that it should
 * @silent: It stands for bytes that the EEPROM did not send
 * @slipped: It has the shape of an EDID only once a byte is taken out
 * @irregular: Lines were passed over, or numbers follow that make no whole block
 * @pieced: It is irregular, and too unlike an EDID to be trusted for its checksum alone
 * @repaired: Its header had XX for a byte
 * @score: How much it is shaped like an EDID
 */
struct reading {
	u8 bytes[EDID_LENGTH];
	size_t len;
	u32 start, head_end, block_end, end, broken;
	bool confirmed;
	bool guessed;
	bool silent;
	bool slipped;
	bool irregular;
	bool pieced;
	bool repaired;
	int score;
};

/**
 * struct search - The readings of one file
 * @readings: All that were offered, and in the end the dumps in the file's order
 * @count: Number of @readings
 */
struct search {
	struct reading *readings;
	size_t count;
};

/* text.c */
struct text text_decode(const u8 *input, size_t size);
struct text text_without_markup(const struct text *text);
struct text text_without_comments(const struct text *text);
void text_repair_headers(struct text *text, bool *repaired);
void text_free(struct text *text);

/* reading.c */
unsigned int header_faults(const u8 *bytes);
bool reading_is_blank(const struct reading *reading);
bool reading_is_sound(const struct reading *reading);
bool reading_rate(struct reading *reading);
void search_offer(struct search *s, const struct reading *reading);

/* search.c */
void search_file(struct search *s, const u8 *input, size_t size);

/* numbers.c */
void search_numbers(struct search *s, const struct text *text);

/* streams.c */
void search_raw(struct search *s, const u8 *input, size_t size);
void search_encodings(struct search *s, const struct text *text);

#endif /* EDID_SEARCH_H */
