// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turning what editors, terminals and web pages make of plain text back into ASCII. Nothing is
 * detected: dropping every NUL reads UTF-16, and a byte that is not UTF-8 stands for itself.
 */

#include "common/common.h"

/* Returns NUL for a character that takes no room, and a space for any that ASCII lacks. */
char code_to_ascii(u32 c)
{
	switch (c) {
	case 0xad:
	case 0xfe ... 0xff:
	case 0x200b ... 0x200f:
	case 0x2060:
	case 0xfeff:
		return '\0';
	case '\r':
	case '\n':
	case 0x2028:
		return '\n';
	case 0x2013:
	case 0x2212:
		return '-';
	case 0x201c ... 0x201d:
		return '"';
	/* Forums and word processors make a multiplication sign of the x in 0x00. */
	case 0xd7:
		return 'x';
	default:
		return c >= ' ' && c <= '~' ? c : ' ';
	}
}

/* Returns the printable character or the newline that @byte completes, or NUL. */
char ascii_filter(struct ascii_filter *f, u8 byte)
{
	u32 c = byte, before = f->last;

	if (byte >= ' ' && byte <= '~' && !f->missing && !f->in_escape)
		return f->last = byte;

	if (byte >= 0xc2 && byte <= 0xf4 && byte != 0xd7) {
		f->missing = 1 + (byte >= 0xe0) + (byte >= 0xf0);
		f->code = byte & 0x3f >> f->missing;
		return '\0';
	}
	if (f->missing && byte >> 6 == 2) {
		f->code = f->code << 6 | (byte & 0x3f);
		c = --f->missing ? 0 : f->code;
	} else {
		f->missing = 0;
	}
	if (!c)
		return '\0';

	/* A terminal's colour codes run from ESC to a letter. */
	if (c == '\e' || (f->in_escape && c != '\r' && c != '\n')) {
		f->in_escape = c < 0x80 && !isalpha(c) && c != ' ';
		return '\0';
	}

	f->in_escape = false;
	if (c == '\r' && (before == '\r' || before == '\n'))
		return '\0';

	f->last = c;

	return c == '\n' && before == '\r' ? '\0' : code_to_ascii(c);
}

/* @to needs no more room than @text has, and may be @text itself. */
void copy_filtered(char *to, const char *text)
{
	struct ascii_filter filter = { };

	for (; *text; text++) {
		char c = ascii_filter(&filter, *text);

		if (c)
			*to++ = c;
	}
	*to = '\0';
}
