// SPDX-License-Identifier: GPL-2.0-only
/* Telling a display's devices and drivers from others by their names. */

#include "log/log.h"

#define OTHER_WORDS \
	" csi csis cam camera isp isi dcmi capture hdmi dwhdmi edp dp audio sound codec keys leds touch touchscreen ts front pci pcie fpga "
#define DISPLAY_WORDS \
	" panel lvds ldb oldi backlight display disp lcd lcdc lcdif lcdifv hlcdc ltdc tcon auo dsi dsim dpi vop vopb vopl dss dc du dpu drm bridge "
#define NO_OUTPUTS \
	"etnaviv*|lima*|panfrost*|panthor*|v3d*|vivante*|mali|pvr*|powervr*|rknpu*|rocket*|ethos*|vgem*|vkms*|evdi*|simpledrm*|ofdrm*|efidrm*"

/* Whether a run of letters in @text is in @words, which has a space around each */
static bool has_word(const char *text, const char *words)
{
	for (size_t len; *text; text += MAX(len, 1)) {
		for (len = 0; isalpha((u8)text[len]); len++)
			;
		for (const char *at = words; len > 1 && (at = strchr(at + 1, tolower((u8)*text)));)
			if (at[-1] == ' ' && !strncasecmp(at, text, len) && at[len] == ' ')
				return true;
	}

	return false;
}

/* A camera has bridges and DSI's sister interface too, and a front panel has buttons. */
bool log_names_other_device(const char *text)
{
	return !strstr(text, "lvds") && has_word(text, OTHER_WORDS);
}

/* Devices are named after their device tree nodes, and drivers after their hardware. */
bool log_names_display(const char *text)
{
	return has_word(text, DISPLAY_WORDS) && !log_names_other_device(text);
}

/* A DRM device is a display, unless it is a GPU, an accelerator or the firmware's framebuffer. */
bool log_has_outputs(const char *driver, const char *device)
{
	return !glob_match(driver, NO_OUTPUTS) && !glob_match(device, "*.gpu|*.npu");
}
