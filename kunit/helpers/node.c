// SPDX-License-Identifier: GPL-2.0
/*
 * Provides the nodes that describe a test's devices.
 *
 * Tests of single properties use software nodes, so that a table can show each
 * node next to its expected result.
 *
 * Tests that probe a whole driver use a device-tree overlay instead. An LED
 * class device must not be registered with a software node in Linux 6.12,
 * because removing the LED drops a reference to the node that was never taken.
 */

#include <kunit/device.h>
#include <kunit/of.h>
#include <linux/of.h>

#include "helpers.h"

KUNIT_DEFINE_ACTION_WRAPPER(unregister_node, software_node_unregister,
			    const struct software_node *);
KUNIT_DEFINE_ACTION_WRAPPER(remove_node, device_remove_software_node, struct device *);
KUNIT_DEFINE_ACTION_WRAPPER(release_driver, device_release_driver, struct device *);

/* Returns a list with one property, for a string that is not known at compile time. */
const struct property_entry *gnled_test_string_property(struct kunit *test, const char *name,
							const char *value)
{
	struct property_entry *list = gnled_test_zalloc(test, 2 * sizeof(*list));

	list[0] = PROPERTY_ENTRY_STRING(name, value);
	return list;
}

/* Registers one software node until the end of the test. */
void gnled_test_register_node(struct kunit *test, const struct software_node *node)
{
	KUNIT_ASSERT_EQ(test, software_node_register(node), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, unregister_node, (void *)node), 0);
}

static struct software_node *register_tree(struct kunit *test, const struct gnled_test_node *tree,
					   const struct software_node *parent)
{
	struct software_node *node = gnled_test_zalloc(test, sizeof(*node));
	const struct gnled_test_node *child;

	node->name = tree->name;
	node->properties = tree->properties;
	node->parent = parent;
	gnled_test_register_node(test, node);

	for (child = tree->children; child && child->name; child++)
		register_tree(test, child, node);

	return node;
}

/* Registers a tree of software nodes, and returns its root. */
struct fwnode_handle *gnled_test_nodes(struct kunit *test, const struct gnled_test_node *tree)
{
	return software_node_fwnode(register_tree(test, tree, NULL));
}

/*
 * Returns a device whose node is the root of @tree. The device is bound to an
 * empty driver, so device_release_driver() releases its managed resources as a
 * real unbind does.
 */
struct device *gnled_test_device(struct kunit *test, const struct gnled_test_node *tree)
{
	struct software_node *root = register_tree(test, tree, NULL);
	struct device *dev = kunit_device_register(test, "dev");

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, dev);
	KUNIT_ASSERT_EQ(test, device_add_software_node(dev, root), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, remove_node, dev), 0);

	/* Actions run in reverse order, so the device still has its node during the unbind. */
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, release_driver, dev), 0);

	return dev;
}

/* Returns a child of /gnled-test, which is the node that each of the test overlays adds. */
struct fwnode_handle *gnled_test_overlay_node(struct kunit *test, const char *name)
{
	struct device_node *parent = of_find_node_by_path("/gnled-test");
	struct device_node *node = of_get_child_by_name(parent, name);

	of_node_put(parent);
	KUNIT_ASSERT_NOT_NULL_MSG(test, node, "the overlay has no node %s", name);
	of_node_put_kunit(test, node);

	return of_fwnode_handle(node);
}
