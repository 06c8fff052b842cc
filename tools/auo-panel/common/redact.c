// SPDX-License-Identifier: GPL-2.0-only
/* Removing from a text what would identify the machine. */

#include <arpa/inet.h>
#include <regex.h>

#include "common/common.h"

#define REDACTED	"(removed)"
#define HEX		"[0-9a-f]"
#define OCTET		"[0-9]{1,3}"
/* The words "serial" and "sn" alone also occur without a number, so they need a separator. */
#define SERIAL \
	"((serial|\\<sn)[ \t]*[:=#]|(serial[ _-]?(number|num|nr|no\\.?)|s/n)[ \t]*[:=# ])[ \t]*" \
	"(\"[^\"\n]*\"|[^[:space:]\"]+)"
/* Shorter values would also match unrelated text. */
#define SECRET_MIN_LEN	6

/* A MAC address, a UUID, a machine id, an IPv4 address, an e-mail address, or a serial number */
#define IDENTIFIERS \
	HEX "{2}([:-]" HEX "{2}){5,}|" HEX "{8}(-" HEX "{4}){3}-" HEX "{12}|" HEX "{32}|" \
	HEX "{4}(\\." HEX "{4}){2}|" OCTET "(\\." OCTET "){3}|" \
	"[a-z0-9._+-]+@[a-z][a-z0-9-]*(\\.[a-z][a-z-]+)+|" SERIAL

/* The length of an IPv6 address at the start of @text, or 0. */
static size_t ipv6_length(const char *text)
{
	size_t len = strspn(text, "0123456789abcdefABCDEF:.");
	char copy[INET6_ADDRSTRLEN];
	struct in6_addr address;

	while (len && text[len - 1] == '.')
		len--;
	if (len > 2 && text[len - 1] == ':' && text[len - 2] != ':')
		len--;
	if (len < 3 || len >= sizeof(copy))
		return 0;

	snprintf(copy, sizeof(copy), "%.*s", (int)len, text);

	return inet_pton(AF_INET6, copy, &address) == 1 ? len : 0;
}

static size_t secret_length(const char *text, const char * const *secrets, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (secrets[i] && strlen(secrets[i]) >= SECRET_MIN_LEN &&
		    !strncasecmp(text, secrets[i], strlen(secrets[i])))
			return strlen(secrets[i]);

	return 0;
}

/* Returns @text without network addresses, serial numbers and the given @secrets. */
struct bytes redact(const char *text, const char *const *secrets, size_t count)
{
	char *result = arena_alloc(strlen(text) * strlen(REDACTED) + 1), *end = result;
	regmatch_t match = { -1 };
	const char *searched = text;
	regex_t identifiers;

	if (regcomp(&identifiers, IDENTIFIERS, REG_EXTENDED | REG_ICASE))
		check_alloc(NULL);

	for (const char *p = text; *p;) {
		size_t len = secret_length(p, secrets, count);

		if (p == text || (match.rm_so >= 0 && p > searched + match.rm_so)) {
			searched = p;
			if (regexec(&identifiers, p, 1, &match, 0))
				match.rm_so = -1;
		}
		if (!len && (p == text || !isalnum((u8)p[-1])))
			len = ipv6_length(p);
		if (!len && match.rm_so >= 0 && p == searched + match.rm_so)
			len = match.rm_eo - match.rm_so;

		if (len)
			end = stpcpy(end, REDACTED);
		else
			*end++ = *p;
		p += MAX(len, 1);
	}
	regfree(&identifiers);

	return (struct bytes){ result, end - result };
}
