// SPDX-License-Identifier: GPL-2.0-only
/* Parsing an X11 modeline, bare or as Xorg, xrandr, cvt, edid-decode or Linux print it. */

#include "model/model.h"

#define MODELINE_MAX_LEN	16384
#define WORD_MAX_LEN		32
#define NUM_COUNTS		8
#define ACTIVE_MAX		(AUO_LVDS_GENERIC_TOTAL / 2)
#define SPACES			" \t\r\n"
#define EXAMPLE			"\"69.3 1366 1414 1446 1456 768 771 777 793 -hsync -vsync\""

static const char * const count_names[NUM_COUNTS] = {
	"hdisplay", "hsync_start", "hsync_end", "htotal",
	"vdisplay", "vsync_start", "vsync_end", "vtotal",
};

/**
 * struct scanner - A position in the text
 * @next: The text that has not been read
 * @word: The last word that was read, which is empty at the end of the text
 * @starts_line: @word is the first of its line
 */
struct scanner {
	const char *next;
	char word[WORD_MAX_LEN];
	bool starts_line;
};

/* Reads the next word, skipping comments. A name in quotes is one word, even if it has spaces. */
static bool next_word(struct scanner *s)
{
	const char *start, *close;

	s->starts_line = false;
	while (*s->next && strchr(SPACES "#", *s->next)) {
		s->starts_line |= *s->next == '\n';
		s->next += *s->next == '#' ? strcspn(s->next, "\n") : 1;
	}

	start = s->next;
	close = *start == '"' ? strpbrk(start + 1, "\"\n") : NULL;
	s->next = close ? close : start;
	s->next += strcspn(s->next, SPACES);
	snprintf(s->word, sizeof(s->word), "%.*s", (int)(s->next - start), start);

	return *s->word;
}

static bool is_keyword(const char *word)
{
	return !strcasecmp(word, "Modeline") || !strcasecmp(word, "Modeline:") ||
	       !strcmp(word, "--newmode");
}

/* Moves to the pixel clock, past any log prefix, the keyword and the mode's name. */
static bool find_clock(struct error *error, struct scanner *s)
{
	struct scanner search = *s;
	int count = 0;

	while (next_word(&search)) {
		if (is_keyword(search.word)) {
			*s = search;
			count++;
		}
	}
	if (count > 1)
		return error_set(error, "--modeline has %d modelines, must have one", count);

	next_word(s);
	if (!parse_khz(s->word) && !(isdigit((u8)*s->word) && !strpbrk(s->word, "xX")))
		next_word(s);

	return true;
}

static bool is_count(const char *word)
{
	return *word && !word[strspn(word, "0123456789")];
}

u32 sync_flags(bool positive_h, bool positive_v)
{
	return (positive_h ? DRM_MODE_FLAG_PHSYNC : DRM_MODE_FLAG_NHSYNC) |
	       (positive_v ? DRM_MODE_FLAG_PVSYNC : DRM_MODE_FLAG_NVSYNC);
}

/* The flags end at Xorg's remark in parentheses, or at a further line of other text. */
static bool parse_flags(struct error *error, struct scanner *s, u32 *flags)
{
	bool positive_h = false, positive_v = false;

	for (; *s->word && *s->word != '('; next_word(s)) {
		bool has_sign = *s->word == '+' || *s->word == '-';

		if (has_sign && !strcasecmp(s->word + 1, "hsync"))
			positive_h = *s->word == '+';
		else if (has_sign && !strcasecmp(s->word + 1, "vsync"))
			positive_v = *s->word == '+';
		else if (!strcasecmp(s->word, "Interlace") || !strcasecmp(s->word, "DoubleScan"))
			return error_set(error,
					 "--modeline has the flag %s, and an LVDS panel needs a progressive timing",
					 s->word);
		else if (!s->starts_line)
			return error_set(error,
					 "--modeline has the flag \"%s\", must be +hsync, -hsync, +vsync or -vsync",
					 s->word);
		else
			break;
	}

	*flags = sync_flags(positive_h, positive_v);

	return true;
}

/* @names and @counts are the four of one direction. */
static bool check_counts(struct error *error, const char *subject, const char * const *names,
			 const u64 *counts)
{
	if (!counts[0] || counts[0] > ACTIVE_MAX)
		return error_set(error, "%s: %s is %llu, must be 1 to %d", subject, names[0],
				 counts[0], ACTIVE_MAX);

	for (int i = 1; i < 4; i++)
		if (counts[i] < counts[i - 1])
			return error_set(error,
					 "%s is out of order: %s is %llu, must be at least the %llu of %s. Each number is a position: add the front porch, the sync width and the back porch in turn to %s",
					 subject, names[i], counts[i], counts[i - 1], names[i - 1],
					 names[0]);

	if (counts[3] == counts[0] || counts[3] > AUO_LVDS_GENERIC_TOTAL)
		return error_set(error, "%s: %s is %llu, must be %llu to %d", subject, names[3],
				 counts[3], counts[0] + 1, AUO_LVDS_GENERIC_TOTAL);

	return true;
}

/* Fills in @mode, except for its flags, from the clock and the eight positions of a modeline. */
bool mode_from_counts(struct error *error, const char *subject, u32 khz, const u64 *counts,
		      struct drm_display_mode *mode)
{
	if (!khz || khz > AUO_LVDS_GENERIC_MAX_KHZ)
		return error_set(error,
				 "%s: the pixel clock is %g MHz, must be over 0 and at most %d",
				 subject, khz / 1e3, AUO_LVDS_GENERIC_MAX_KHZ / 1000);
	if (!check_counts(error, subject, count_names, counts) ||
	    !check_counts(error, subject, count_names + 4, counts + 4))
		return false;

	*mode = (struct drm_display_mode){
		khz, counts[0], counts[1], counts[2], counts[3],
		counts[4], counts[5], counts[6], counts[7],
	};

	return true;
}

/*
 * The kernel prints "NAME": RATE KHZ, the eight positions, the type and the flags.
 * Returns false without an error if @text has no such mode.
 */
static bool parse_kernel_mode(struct error *error, const char *text, struct drm_display_mode *mode)
{
	const char *name_end = strrchr(text, '"');
	u64 c[NUM_COUNTS];
	u32 khz, flags;

	if (!name_end ||
	    sscanf(name_end + 1, "%*[: ]%*u %9u %llu %llu %llu %llu %llu %llu %llu %llu 0x%*x 0x%x",
		   &khz, c, c + 1, c + 2, c + 3, c + 4, c + 5, c + 6, c + 7, &flags) != 10)
		return false;

	if (strchr(text, '"') + 1 + strcspn(strchr(text, '"') + 1, "\"") != name_end)
		return error_set(error, "--modeline has several modes, must have one");
	if (flags & (DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN))
		return error_set(error,
				 "--modeline has the flags %#x, and an LVDS panel needs a progressive timing",
				 flags);
	if (!mode_from_counts(error, "--modeline", khz, c, mode))
		return false;

	mode->flags = sync_flags(flags & DRM_MODE_FLAG_PHSYNC, flags & DRM_MODE_FLAG_PVSYNC);

	return true;
}

/* These are lengths, each direction's second is a polarity, and the clock is in Hz. */
static bool reject_pi_timings(struct error *error, const char *text)
{
	const char *start = strstr(text, "_timings");
	u32 h[5], v[5], hz;

	if (sscanf(start ? start + strspn(start, "_timings= ") : text,
		   "%9u %1u %9u %9u %9u %9u %1u %9u %9u %9u %*u %*u %*u %*u %*u %9u",
		   h, h + 1, h + 2, h + 3, h + 4, v, v + 1, v + 2, v + 3, v + 4, &hz) != 11)
		return false;

	error_set(error,
		  "--modeline has a Raspberry Pi's dpi_timings or hdmi_timings. As a modeline, that is \"%g %u %u %u %u %u %u %u %u\", with the sync polarities of your panel's datasheet",
		  hz / 1e6, h[0], h[0] + h[2], h[0] + h[2] + h[3], h[0] + h[2] + h[3] + h[4],
		  v[0], v[0] + v[2], v[0] + v[2] + v[3], v[0] + v[2] + v[3] + v[4]);

	return true;
}

/* Returns false after setting @error. */
bool parse_modeline(struct error *error, const char *text, struct drm_display_mode *mode)
{
	char ascii[MODELINE_MAX_LEN + 1];
	struct scanner s = { ascii };
	u64 counts[NUM_COUNTS];
	int found = 0;
	u32 khz;

	if (strlen(text) > MODELINE_MAX_LEN)
		return error_set(error, "--modeline has %zu characters, over the limit of %d",
				 strlen(text), MODELINE_MAX_LEN);

	/* A backslash joins its line with the next. */
	copy_filtered(ascii, text);
	for (char *joint; (joint = strstr(ascii, "\\\n"));)
		memset(joint, ' ', 2);

	if (parse_kernel_mode(error, ascii, mode))
		return true;
	if (error_is_set(error) || reject_pi_timings(error, ascii) || !find_clock(error, &s))
		return false;

	khz = parse_khz(s.word);
	if (!khz)
		return error_set(error,
				 "--modeline has \"%s\" where the pixel clock in MHz must be, as in "
				 EXAMPLE, s.word);

	next_word(&s);
	if (is_clock_unit(s.word))
		next_word(&s);
	for (; is_count(s.word); next_word(&s), found++)
		if (found < NUM_COUNTS)
			counts[found] = strtoull(s.word, NULL, 10);
	if (found != NUM_COUNTS)
		return error_set(error,
				 "--modeline has %d whole numbers after the pixel clock, must have %d, as in "
				 EXAMPLE, found, NUM_COUNTS);

	return mode_from_counts(error, "--modeline", khz, counts, mode) &&
	       parse_flags(error, &s, &mode->flags);
}

char *format_modeline(const struct drm_display_mode *m)
{
	return arena_printf("%d.%03d %u %u %u %u %u %u %u %u %chsync %cvsync", m->clock / 1000,
			    m->clock % 1000, m->hdisplay, m->hsync_start, m->hsync_end, m->htotal,
			    m->vdisplay, m->vsync_start, m->vsync_end, m->vtotal,
			    m->flags & DRM_MODE_FLAG_PHSYNC ? '+' : '-',
			    m->flags & DRM_MODE_FLAG_PVSYNC ? '+' : '-');
}
