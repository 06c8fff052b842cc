// SPDX-License-Identifier: GPL-2.0-only
/* The driver's table of models, as the Makefile cuts it out of the driver. */

#include "common/common.h"

#include <core-table.h>
