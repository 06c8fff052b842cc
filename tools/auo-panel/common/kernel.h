/* SPDX-License-Identifier: GPL-2.0-only */
/* The kernel types and macros that the driver's model table and EDID code need in user space. */

#ifndef KERNEL_H
#define KERNEL_H

#include <ctype.h>
#include <linux/media-bus-format.h>
#include <linux/types.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include <drm.h>

typedef __u8 u8;
typedef __u16 u16;
typedef __u32 u32;
typedef __u64 u64;

#define U16_MAX				0xffff
#define ARRAY_SIZE(array)		(sizeof(array) / sizeof(*(array)))
#define min_t(type, a, b)		MIN((type)(a), (type)(b))
#define clamp_t(type, x, lo, hi)	MIN(MAX((type)(x), (type)(lo)), (type)(hi))
#define div64_u64(a, b)			((a) / (b))
#define MODULE_DEVICE_TABLE(...)
#define strscpy(to, from, size)		snprintf(to, size, "%s", from)
#define __printf(string, first)		__attribute__((__format__(__printf__, string, first)))
#define __entry_in(name)		__attribute__((__used__, __section__(name)))

#define EDID_LENGTH			128
#define EDID_HEADER			"\x00\xff\xff\xff\xff\xff\xff\x00"
#define EDID_DETAIL_MONITOR_NAME	0xfc
#define EDID_DETAIL_MONITOR_RANGE	0xfd
#define EDID_DETAIL_MONITOR_STRING	0xfe
#define DRM_EDID_INPUT_DIGITAL		0x80
#define DRM_EDID_PT_HSYNC_POSITIVE	0x02
#define DRM_EDID_PT_VSYNC_POSITIVE	0x04
#define DRM_EDID_PT_SEPARATE_SYNC	0x18
#define DRM_EDID_PT_INTERLACED		0x80

struct of_device_id {
	const char *compatible;
	const void *data;
};

struct drm_display_mode {
	int clock;
	u16 hdisplay, hsync_start, hsync_end, htotal;
	u16 vdisplay, vsync_start, vsync_end, vtotal;
	u32 flags;
};

static inline char *strim(char *text)
{
	size_t len = strlen(text);

	while (len && isspace((u8)text[len - 1]))
		text[--len] = '\0';

	return text + strspn(text, " \t");
}

#endif /* KERNEL_H */
