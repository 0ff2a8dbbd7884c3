import java.util.List;

/** A construct. A declaration's or a function's names are its binders, and its body is its last part. */
record Node(String kind, List<Binder> binders, List<Node> parts) {
    /** A name, and its type as text if one is written. */
    record Binder(String name, String type) {}

    static Node of(String kind, Node... parts) {
        return new Node(kind, List.of(), List.of(parts));
    }

    Node part(int index) {
        return parts.get(index);
    }

    Node last() {
        return parts.get(parts.size() - 1);
    }
}
