// SPDX-License-Identifier: GPL-2.0-only
/* The pins that a device claims, in the pin bindings of Allwinner, Broadcom, i.MX and Rockchip. */

#include "tree/tree.h"

/* Controllers whose fsl,pins has 3 or 5 cells for each pin. All others have 6. */
#define IMX_3_CELLS	"fsl,imx1-iomuxc|fsl,imx27-iomuxc|fsl,imx8q[mx]*-iomuxc|fsl,imx8dxl-iomuxc"
#define IMX_5_CELLS	"fsl,vf610-iomuxc|fsl,imx[78]ulp-iomuxc*"
#define WITH_PIN_NAMES	"allwinner,*-pinctrl|brcm,bcm2*-gpio|brcm,bcm2*-pinctrl|raspberrypi,rp1-gpio"

#define BCM2835_GPIO_OUT	1
#define ROCKCHIP_CELLS		4

static void add_pin(struct pin_list *list, const struct node *group, enum pin_binding binding,
		    u32 id, bool is_gpio)
{
	const struct node *controller = group->parent;

	while (controller && controller->parent && !node_has(controller, "compatible"))
		controller = controller->parent;

	if (list->count < PIN_LIMIT)
		list->pins[list->count++] = (struct pin){ controller, binding, id, is_gpio };
}

static int entry_count(const struct node *group, const char *name, int cells)
{
	return MIN(node_cell_count(group, name) / cells, PIN_LIMIT);
}

/* A group without a function only configures its pins, and does not claim them. */
static void read_named_pins(struct pin_list *list, const struct node *group, const char *pins,
			    const char *function)
{
	bool is_gpio = node_string_index(group, function, "gpio|gpio_in|gpio_out") >= 0;
	const char *name;

	for (int i = 0; node_has(group, function) && i < PIN_LIMIT; i++) {
		name = node_string_at(group, pins, i);
		if (!name)
			break;

		if (glob_match(name, "gpio[0-9]|gpio[0-9][0-9]"))
			add_pin(list, group, PIN_BROADCOM, atoi(name + strlen("gpio")), is_gpio);
		else if (glob_match(name, "P[A-Z][0-9]|P[A-Z][0-9][0-9]"))
			add_pin(list, group, PIN_ALLWINNER, name[1] << 8 | atoi(name + 2), is_gpio);
	}
}

/* brcm,function has one value for all pins, or one for each. */
static void read_broadcom_pins(struct pin_list *list, const struct node *group)
{
	u32 first = node_cell(group, "brcm,function", 0, 0);

	if (!node_has(group, "brcm,function"))
		return;

	for (int i = 0; i < entry_count(group, "brcm,pins", 1); i++)
		add_pin(list, group, PIN_BROADCOM, node_cell(group, "brcm,pins", i, 0),
			node_cell(group, "brcm,function", i, first) <= BCM2835_GPIO_OUT);
}

/* A pad is identified by its mux register, or by its configuration register if it has no mux. */
static void read_imx_pins(struct pin_list *list, const struct node *group, int cells)
{
	for (int i = 0; i < entry_count(group, "fsl,pins", cells); i++) {
		u32 id = node_cell(group, "fsl,pins", i * cells, 0);

		if (!id && cells == 6)
			id = node_cell(group, "fsl,pins", i * cells + 1, 0);
		add_pin(list, group, PIN_IMX, id, false);
	}
}

static void read_rockchip_pins(struct pin_list *list, const struct node *group)
{
	for (int i = 0; i < entry_count(group, "rockchip,pins", ROCKCHIP_CELLS); i++) {
		u32 bank = node_cell(group, "rockchip,pins", i * ROCKCHIP_CELLS, 0);
		u32 pin = node_cell(group, "rockchip,pins", i * ROCKCHIP_CELLS + 1, 0);

		add_pin(list, group, PIN_ROCKCHIP, 32 * bank + pin, false);
	}
}

static bool is_below(const struct node *node, const char *compatible)
{
	while (node && !node_is_compatible(node, compatible))
		node = node->parent;

	return node;
}

static void read_group(struct pin_list *list, const struct node *group)
{
	if (is_below(group, WITH_PIN_NAMES)) {
		read_named_pins(list, group, "pins", "function");
		read_named_pins(list, group, "allwinner,pins", "allwinner,function");
	}
	read_broadcom_pins(list, group);
	read_rockchip_pins(list, group);
	if (is_below(group, IMX_3_CELLS))
		read_imx_pins(list, group, 3);
	else
		read_imx_pins(list, group, is_below(group, IMX_5_CELLS) ? 5 : 6);
}

/* Fills @groups with the pin groups of the device's default state, and returns their number. */
int device_pin_groups(const struct node *device, struct node **groups)
{
	int state = node_string_index(device, "pinctrl-names", "default"), count = 0;
	char name[24];

	if (state < 0)
		return 0;

	snprintf(name, sizeof(name), "pinctrl-%d", state);
	for (int i = 0; i < MIN(node_cell_count(device, name), TREE_LIST_LIMIT); i++) {
		groups[count] = tree_by_phandle(device->tree, node_cell(device, name, i, 0));
		count += !!groups[count];
	}

	return count;
}

/* The pins that the driver core claims for @device before it probes the device */
void device_pins(const struct node *device, struct pin_list *list)
{
	struct node *groups[TREE_LIST_LIMIT];
	int count = device_pin_groups(device, groups);

	list->count = 0;
	for (int i = 0; i < count; i++) {
		read_group(list, groups[i]);
		for_each_child(part, groups[i])
			read_group(list, part);
	}
}

/* Whether the kernel applies the node's pin groups. It does so only for a device. */
bool claims_pins(const struct node *node)
{
	return node_has(node, "pinctrl-names") && node_has(node, "compatible") &&
	       node_enabled(node);
}

const struct pin *pin_find(const struct pin_list *list, const struct node *controller, u32 id)
{
	for (int i = 0; i < list->count; i++)
		if (list->pins[i].controller == controller && list->pins[i].id == id)
			return &list->pins[i];

	return NULL;
}

/* The name of a pin, as the SoC's manual or its header file of pads gives it */
const char *pin_name(const struct pin *pin)
{
	switch (pin->binding) {
	case PIN_ALLWINNER:
		return arena_printf("P%c%u", pin->id >> 8, pin->id & 0xff);
	case PIN_BROADCOM:
		return arena_printf("GPIO %u", pin->id);
	case PIN_ROCKCHIP:
		return arena_printf("GPIO%u_%c%u", pin->id / 32, 'A' + pin->id % 32 / 8,
				    pin->id % 8);
	default:
		return arena_printf("pad 0x%03x", pin->id);
	}
}
