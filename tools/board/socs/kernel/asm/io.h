/* SPDX-License-Identifier: GPL-2.0-only */
/* First on the include path: every readl() and writel() goes through registers.c. */

#ifndef BOARD_ASM_IO_H
#define BOARD_ASM_IO_H

#include_next <asm/io.h>

u32 board_readl(unsigned long virt);
void board_writel(u32 value, unsigned long virt);

#undef __raw_readl
#undef __raw_writel
#define __raw_readl(addr)		board_readl((__force unsigned long)(addr))
#define __raw_writel(value, addr)	board_writel(value, (__force unsigned long)(addr))

/* These are inline functions, which were made before the two above. */
#undef ioread32
#undef iowrite32
#define ioread32(addr)			readl(addr)
#define iowrite32(value, addr)		writel(value, addr)

#endif /* BOARD_ASM_IO_H */
