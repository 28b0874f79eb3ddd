package io.thermocline.sql.schema;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** An immutable sorted map: an AVL tree, in which a change copies only the path to it. */
final class PersistentMap<K extends Comparable<K>, V> {
    private static final class Node<K, V> {
        final K key;
        final V value;
        final @Nullable Node<K, V> left;
        final @Nullable Node<K, V> right;
        final int height;

        Node(K key, V value, @Nullable Node<K, V> left, @Nullable Node<K, V> right) {
            this.key = key;
            this.value = value;
            this.left = left;
            this.right = right;
            this.height = 1 + Math.max(heightOf(left), heightOf(right));
        }

        Node<K, V> over(@Nullable Node<K, V> newLeft, @Nullable Node<K, V> newRight) {
            return new Node<>(key, value, newLeft, newRight);
        }

        Node<K, V> balancedOver(@Nullable Node<K, V> low, @Nullable Node<K, V> high) {
            if (low != null && low.height > heightOf(high) + 1) {
                Node<K, V> inner = low.right;
                return inner == null || inner.height <= heightOf(low.left)
                        ? low.over(low.left, over(inner, high))
                        : inner.over(low.over(low.left, inner.left), over(inner.right, high));
            }
            if (high != null && high.height > heightOf(low) + 1) {
                Node<K, V> inner = high.left;
                return inner == null || inner.height <= heightOf(high.right)
                        ? high.over(over(low, inner), high.right)
                        : inner.over(over(low, inner.left), high.over(inner.right, high.right));
            }
            return over(low, high);
        }

        private static int heightOf(@Nullable Node<?, ?> node) {
            return node == null ? 0 : node.height;
        }
    }

    private final @Nullable Node<K, V> root;

    PersistentMap() {
        this(null);
    }

    private PersistentMap(@Nullable Node<K, V> root) {
        this.root = root;
    }

    boolean isEmpty() {
        return root == null;
    }

    @Nullable
    V get(K key) {
        Node<K, V> node = root;
        while (node != null) {
            int order = key.compareTo(node.key);
            if (order == 0) {
                return node.value;
            }
            node = order < 0 ? node.left : node.right;
        }
        return null;
    }

    /** With the key bound to the value, or without the key if that is null. */
    PersistentMap<K, V> with(K key, @Nullable V value) {
        return new PersistentMap<>(with(root, key, value));
    }

    private @Nullable Node<K, V> with(@Nullable Node<K, V> node, K key, @Nullable V value) {
        if (node == null) {
            return value == null ? null : new Node<>(key, value, null, null);
        }
        int order = key.compareTo(node.key);
        if (order < 0) {
            return node.balancedOver(with(node.left, key, value), node.right);
        }
        if (order > 0) {
            return node.balancedOver(node.left, with(node.right, key, value));
        }
        if (value != null) {
            return new Node<>(key, value, node.left, node.right);
        }
        if (node.right == null) {
            return node.left;
        }
        Node<K, V> next = node.right;
        while (next.left != null) {
            next = next.left;
        }
        return next.balancedOver(node.left, with(node.right, next.key, null));
    }

    List<V> values() {
        return valuesWhere(_ -> 0);
    }

    /** The values of a run of keys, in order. {@code place} is negative before the run, 0 in it and positive after. */
    List<V> valuesWhere(ToIntFunction<K> place) {
        List<V> values = new ArrayList<>();
        collect(root, place, values);
        return values;
    }

    private void collect(@Nullable Node<K, V> node, ToIntFunction<K> place, List<V> into) {
        if (node == null) {
            return;
        }
        int order = place.applyAsInt(node.key);
        if (order >= 0) {
            collect(node.left, place, into);
        }
        if (order == 0) {
            into.add(node.value);
        }
        if (order <= 0) {
            collect(node.right, place, into);
        }
    }
}
