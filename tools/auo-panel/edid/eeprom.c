// SPDX-License-Identifier: GPL-2.0-only
/* Reading the EDID from the panel's EEPROM. Nothing but the offset of each byte is sent. */

#include <errno.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "edid/search.h"

#define I2C_DEV_MAJOR	89
#define EEPROM_ADDRESS	0x50
#define READ_ATTEMPTS	4

#define GARBLED_FIX \
	"Use short wires with a common ground, check the pull-ups, and run the bus at 100 kHz or less"

/* A bus that does not exist counts too, so that its error can name the missing module. */
bool is_i2c_bus(const char *path)
{
	struct stat st;

	if (stat(path, &st))
		return glob_match(path, "/dev/i2c-*|/dev/i2c/*");

	return S_ISCHR(st.st_mode) && major(st.st_rdev) == I2C_DEV_MAJOR;
}

static void print_open_error(const char *path, int error)
{
	if (error == EACCES || error == EPERM)
		print_error(path,
			    "permission is needed to use this I2C bus; run the command with sudo, or join the group i2c");
	else if (error == ENOENT || error == ENODEV || error == ENXIO)
		print_error(path,
			    "no such I2C bus. Run \"modprobe i2c-dev\", and then \"i2cdetect -l\" to list the buses. On a Raspberry Pi, config.txt also needs dtparam=i2c_arm=on");
	else if (error == EBUSY)
		print_error(path,
			    "a kernel driver uses address 0x%02x on this bus, so the board probably has an EEPROM of its own there; connect the panel to another bus",
			    EEPROM_ADDRESS);
	else
		print_error(path, "%s", strerror(error));
}

static void print_no_answer(const char *path, int error)
{
	if (error == ETIMEDOUT || error == EAGAIN || error == EBUSY)
		print_error(path,
			    "no answer at address 0x%02x, because the bus is stuck (%s). Look for a short circuit or a missing pull-up on the DDC clock and data",
			    EEPROM_ADDRESS, strerror(error));
	else
		print_error(path,
			    "no answer at address 0x%02x (%s). Check the bus number, the ground, the 3.3 V on VEDID, and that the DDC clock and data are not swapped",
			    EEPROM_ADDRESS, strerror(error));
}

/* Returns the number of bytes that were read. If that is too few, *@error is the reason. */
static size_t read_block(int fd, u8 *bytes, int *error)
{
	for (size_t len = 0; len < EDID_LENGTH; len++) {
		int byte = i2c_read_byte(fd, len);

		if (byte < 0) {
			*error = -byte;
			return len;
		}
		bytes[len] = byte;
	}

	return EDID_LENGTH;
}

/* Explains why the same invalid @bytes came back from every read. */
static void print_invalid(const char *path, const u8 *bytes)
{
	if (!memcmp(bytes, bytes + 1, EDID_LENGTH - 1))
		print_error(path,
			    "garbled read: every byte is 0x%02x. The EEPROM is blank or lacks its 3.3 V on VEDID, or the DDC data wire is stuck",
			    bytes[0]);
	else if (header_errors(bytes))
		print_error(path,
			    "garbled read: the data starts with %02x %02x %02x %02x, must be 00 ff ff ff. The chip at 0x%02x may not be the panel's EEPROM. "
			    GARBLED_FIX,
			    bytes[0], bytes[1], bytes[2], bytes[3], EEPROM_ADDRESS);
	else
		print_error(path,
			    "garbled read: the checksum is 0x%02x, must be 0x%02x, in every read. The EEPROM itself may be damaged. "
			    GARBLED_FIX,
			    bytes[EDID_LENGTH - 1], auo_lvds_edid_checksum(bytes));
}

/* One garbled read in 256 has the right checksum, so two reads must agree. Prints any error. */
struct bytes eeprom_read(const char *path)
{
	int fd = i2c_open(path, EEPROM_ADDRESS, false), complete = 0, error = 0;
	bool confirmed = false, differed = false;
	u8 block[EDID_LENGTH], bytes[EDID_LENGTH] = { };
	size_t longest = 0;

	if (fd < 0) {
		print_open_error(path, -fd);
		return NO_BYTES;
	}

	for (int i = 0; i < READ_ATTEMPTS && !confirmed; i++) {
		size_t len = read_block(fd, block, &error);
		bool same;

		longest = MAX(longest, len);
		if (len < EDID_LENGTH)
			continue;

		same = complete && !memcmp(bytes, block, EDID_LENGTH);
		differed |= complete && !same;
		confirmed = same && block_is_intact(block);
		memcpy(bytes, block, EDID_LENGTH);
		complete++;
	}
	close(fd);

	if (confirmed)
		return bytes_copy(bytes, EDID_LENGTH);

	if (!longest)
		print_no_answer(path, error);
	else if (complete < 2)
		print_error(path,
			    "garbled read: the EEPROM stopped answering in %d of %d reads (%s). "
			    GARBLED_FIX,
			    READ_ATTEMPTS - complete, READ_ATTEMPTS, strerror(error));
	else if (differed)
		print_error(path, "garbled read: %d reads returned different data. " GARBLED_FIX,
			    complete);
	else
		print_invalid(path, bytes);

	return NO_BYTES;
}
