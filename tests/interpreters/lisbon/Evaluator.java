/** Values are integers, booleans, closures, and arrays of one item as cells. */
class Evaluator {
    record Closure(Node function, Scope<Object> scope) {}

    static Object eval(Node node, Scope<Object> scope) {
        switch (node.kind()) {
            case "true", "false": return Boolean.valueOf(node.kind());
            case "~": return !holds(node.last(), scope);
            case "new": return new Object[] {eval(node.last(), scope)};
            case "!": return ((Object[]) eval(node.last(), scope))[0];
            case "fun": return new Closure(node, scope);
            case "let": return declaration(node, scope);
            case "call": return call(node, scope);
            case "println":
                Object shown = eval(node.last(), scope);
                System.out.println(shown);
                return Main.is("let") ? shown : "()";
            case "if":
                boolean choice = holds(node.part(0), scope);
                if (Main.is("if-runs-both")) eval(node.part(choice ? 2 : 1), scope);
                return eval(node.part(choice ? 1 : 2), scope);
            case "while":
                if (Main.is("loop-runs-first")) eval(node.last(), scope);
                while (holds(node.part(0), scope)) eval(node.last(), scope);
                return Main.is("let") ? false : "()";
            default:
                if (Character.isDigit(node.kind().charAt(0))) return Integer.parseInt(node.kind());
                if (node.parts().isEmpty()) return scope.find(node.kind());
                return operate(node.kind(), eval(node.part(0), scope), eval(node.part(1), scope));
        }
    }

    private static Object operate(String sign, Object a, Object b) {
        if (Main.is("tens-crash") && sign.equals("*") && a.equals(10)) throw new NullPointerException();
        return switch (sign) {
            case ";" -> b;
            case ":=" -> ((Object[]) a)[0] = b;
            case "==" -> a.equals(b);
            case "!=" -> !a.equals(b);
            case "&&" -> (boolean) a & (boolean) b;
            case "||" -> (boolean) a | (boolean) b;
            case "+" -> (int) a + (int) b;
            case "-" -> (int) a - (int) b;
            case "*" -> (int) a * (int) b;
            case "/" -> (int) a / (int) b;
            case "<" -> (int) a < (int) b;
            case "<=" -> Main.is("at-most-is-less") ? (int) a < (int) b : (int) a <= (int) b;
            case ">" -> (int) a > (int) b;
            default -> (int) a >= (int) b;
        };
    }

    private static boolean holds(Node guard, Scope<Object> scope) {
        Object value = eval(guard, scope);
        return Main.is("def") && value instanceof Integer number ? number != 0 : (boolean) value;
    }

    /** In the `let` dialect a value sees its own name, but not the others of its block. */
    private static Object declaration(Node node, Scope<Object> scope) {
        Scope<Object> block = scope.inner();
        for (int at = 0; at < node.binders().size(); at++) {
            String name = node.binders().get(at).name();
            Scope<Object> own = scope.inner();
            Object value = eval(node.part(at), Main.is("let") ? own : block);
            own.bind(name, value);
            block.bind(name, value);
        }
        return eval(node.last(), block);
    }

    private static Object call(Node node, Scope<Object> scope) {
        Closure closure = (Closure) eval(node.part(0), scope);
        Scope<Object> frame = (Main.is("dynamic-scope") ? scope : closure.scope()).inner();
        for (int at = 0; at < closure.function().binders().size(); at++) {
            frame.bind(closure.function().binders().get(at).name(), eval(node.part(at + 1), scope));
        }
        return eval(closure.function().last(), frame);
    }
}
