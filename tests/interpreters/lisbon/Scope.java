import java.util.HashMap;
import java.util.Map;

/** The names of one block, each with a value or a type. */
record Scope<T>(Map<String, T> names, Scope<T> outer) {
    static <T> Scope<T> empty() {
        return new Scope<>(new HashMap<>(), null);
    }

    Scope<T> inner() {
        return new Scope<>(new HashMap<>(), this);
    }

    void bind(String name, T meaning) {
        if (names.put(name, meaning) != null) throw new IllegalStateException(name + " is declared twice");
    }

    T find(String name) {
        if (names.containsKey(name)) return names.get(name);
        if (outer == null) throw new IllegalStateException(name + " is not declared");
        return outer.find(name);
    }
}
