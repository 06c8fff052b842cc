/* SPDX-License-Identifier: GPL-2.0-only */
/* For kernels in which of_drm_find_panel() takes no reference */

#define drm_panel_put(panel) ((void)(panel))
