// SPDX-License-Identifier: GPL-2.0-only
/* Parsing model names and clock frequencies from user input. */

#include <fnmatch.h>
#include <limits.h>

#include "model/model.h"

#define SEPARATORS	" ,.-_/:()"
#define MODEL_MAX	31
#define MAX_TYPOS	2

/*
 * Returns the text after @model if @text starts with @model, or NULL. Dell's part numbers omit the
 * zero, as in B154PW4.
 */
static const char *skip_model(const char *text, const char *model)
{
	for (; *model; model++) {
		text += strspn(text, " -_");
		if (toupper((u8)*text) == *model)
			text++;
		else if (*model != '0' || strlen(model) != 2)
			return NULL;
	}

	return isdigit((u8)*text) ? NULL : text;
}

/*
 * Finds the one supported model in @input, which may be the text of a label or a shop listing. Sets
 * *@revision, unless it is NULL, to the character after the "V" that follows the model, or to 0.
 */
const struct of_device_id *find_model(const char *input, char *revision)
{
	const struct of_device_id *found = NULL;

	if (revision)
		*revision = 0;
	for_each_model(match) {
		const struct auo_lvds_desc *desc = match->data;
		const char *end = NULL;

		for (const char *start = input; *start && !end; start++)
			end = skip_model(start, desc->name);
		if (!end)
			continue;
		if (found)
			return NULL;

		found = match;
		end += strspn(end, SEPARATORS);
		if (!revision || toupper((u8)*end) != 'V')
			continue;
		end += 1 + strspn(end + 1, ". ");
		if (isdigit((u8)*end) || (isalpha((u8)*end) && !isalpha((u8)end[1])))
			*revision = toupper((u8)*end);
	}

	return found;
}

/* The smallest edit distance between @model and any substring of @input. */
static unsigned int edit_distance(const char *input, const char *model)
{
	int len = MIN(strlen(model), MODEL_MAX);
	unsigned int cost[MODEL_MAX + 1], least = len;

	for (int i = 0; i <= len; i++)
		cost[i] = i;

	for (; *input; input++) {
		unsigned int diagonal = 0;

		if (strchr(SEPARATORS, *input))
			continue;

		for (int i = 1; i <= len; i++) {
			unsigned int swap = diagonal + (toupper((u8)*input) != model[i - 1]);

			diagonal = cost[i];
			cost[i] = MIN(swap, MIN(cost[i], cost[i - 1]) + 1);
		}
		least = MIN(least, cost[len]);
	}

	return least;
}

/* Whether @input is a complete model number, such as B156XW02 or LP154WX4, and so is no typo. */
bool is_model_number(const char *input)
{
	/* A vendor prefix, the diagonal and two letters. AUO's numbers continue with two digits. */
	if (!fnmatch("*B[01][0-9][0-9]*", input, FNM_CASEFOLD))
		return !fnmatch("*B[01][0-9][0-9][A-Z][A-Z]*[0-9][0-9]*", input, FNM_CASEFOLD);

	return !fnmatch("*[A-Z][01][0-9][0-9][A-Z][A-Z0-9]*", input, FNM_CASEFOLD);
}

const struct of_device_id *nearest_model(const char *input)
{
	const struct of_device_id *nearest = NULL;
	unsigned int least = MAX_TYPOS + 1;

	for_each_model(match) {
		unsigned int count =
			edit_distance(input, ((const struct auo_lvds_desc *)match->data)->name);

		if (count < least) {
			least = count;
			nearest = match;
		}
	}

	return nearest;
}

static double unit_khz(const char *word)
{
	if (!strcasecmp(word, "MHz") || !strcasecmp(word, "M"))
		return 1000;
	if (!strcasecmp(word, "kHz") || !strcasecmp(word, "k"))
		return 1;

	return strcasecmp(word, "Hz") ? 0 : 0.001;
}

bool is_clock_unit(const char *word)
{
	return unit_khz(word);
}

/*
 * Returns the frequency in kHz, or 0 if @input is not a frequency. Without a unit, the magnitude
 * selects MHz, kHz or Hz. The result is rounded down, because a host that rounds up to its next
 * divider would otherwise skip the intended one.
 */
u32 parse_khz(const char *input)
{
	size_t len = strspn(input, "0123456789.,_' "), used = 0, commas = 0, points = 0;
	double unit = unit_khz(input + len), value;
	char number[32], *end;
	bool grouped;

	if (len >= sizeof(number) || (input[len] && !unit))
		return 0;

	for (size_t i = 0; i < len; i++) {
		commas += input[i] == ',';
		points += input[i] == '.';
	}

	/*
	 * In "74,250 kHz" and "74.250.000" the punctuation separates thousands. "74,25" has a
	 * decimal comma.
	 */
	grouped = commas > 1 || (commas && points) || (unit && unit < 1000 && atoi(input) < 1000);
	for (size_t i = 0; i < len; i++) {
		if (isdigit(input[i]))
			number[used++] = input[i];
		else if (input[i] == ',' ? !grouped : input[i] == '.' && points == 1)
			number[used++] = '.';
	}
	number[used] = '\0';

	value = strtod(number, &end);
	if (!unit)
		unit = value < 1e3 ? 1000 : value < 1e6 ? 1 : 0.001;
	value = value * unit + 0.000001;

	return !*end && value < INT_MAX ? value : 0;
}
