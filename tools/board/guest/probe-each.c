// SPDX-License-Identifier: GPL-2.0-only
/*
 * Probe the panel many times over, faster than a shell can, and print "bound" or
 * "refused" for each.
 *
 *   probe-each edid FILE NODE    with each line of FILE in the EEPROM
 *   probe-each allocation NODE   with the first allocation failing, then the second...
 */

#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int open_or_die(const char *path, int flags)
{
	int fd = open(path, flags);

	if (fd < 0)
		err(1, "%s", path);

	return fd;
}

static int put(int fd, const char *text)
{
	return pwrite(fd, text, strlen(text), 0) < 0;
}

static void print_outcome(void)
{
	puts(access("/sys/bus/platform/devices/panel/driver", F_OK) ? "refused" : "bound");
}

static void each_edid(int reprobe, const char *path, const char *node)
{
	int eeprom = open_or_die("/sys/module/board_i2c/parameters/edid", O_WRONLY);
	FILE *list = fdopen(open_or_die(path, O_RDONLY), "r");
	char hex[1024];

	while (fgets(hex, sizeof(hex), list)) {
		if (put(eeprom, hex) || put(reprobe, node))
			err(1, "%s", hex);
		print_outcome();
	}
}

static void each_allocation(int reprobe, const char *node)
{
	int fail = open_or_die("/proc/self/fail-nth", O_RDWR);
	int unbind = open_or_die("/sys/kernel/debug/board/unbind", O_WRONLY);
	char count[16] = "0";

	/* Once some of the count is left over, there was no such allocation. */
	for (int n = 1; !atoi(count); n++) {
		snprintf(count, sizeof(count), "%d", n);
		if (put(unbind, node) || put(fail, count))
			err(1, "fail-nth");
		put(reprobe, node);
		memset(count, 0, sizeof(count));
		if (pread(fail, count, sizeof(count) - 1, 0) < 0 || put(fail, "0"))
			err(1, "fail-nth");
		print_outcome();
	}
}

int main(int argc, char **argv)
{
	int reprobe = open_or_die("/sys/kernel/debug/board/reprobe", O_WRONLY);

	setvbuf(stdout, NULL, _IOFBF, BUFSIZ);
	if (argc == 4 && !strcmp(argv[1], "edid"))
		each_edid(reprobe, argv[2], argv[3]);
	else if (argc == 3 && !strcmp(argv[1], "allocation"))
		each_allocation(reprobe, argv[2]);
	else
		errx(2, "usage: probe-each edid FILE NODE | allocation NODE");

	return 0;
}
