import java.util.ArrayList;
import java.util.List;

/** A type is its text, so two types are equal if they are written alike. */
class Checker {
    static class TypeError extends RuntimeException {
        TypeError(String message) {
            super(message);
        }
    }

    static String functionType(List<String> parameters, String result) {
        return "(" + String.join(",", parameters) + ")" + result;
    }

    static String check(Node node, Scope<String> scope) {
        if (node.kind().equals("let")) return declaration(node, scope);
        Scope<String> inner = scope.inner();
        node.binders().forEach(parameter -> inner.bind(parameter.name(), parameter.type()));
        List<String> parts = new ArrayList<>();
        for (Node part : node.parts()) {
            boolean isSkipped = Main.is("loop-is-unchecked") && node.kind().equals("while") && part == node.last();
            parts.add(isSkipped ? "int" : check(part, inner));
        }
        String first = parts.isEmpty() ? "" : parts.get(0);
        String last = parts.isEmpty() ? "" : parts.get(parts.size() - 1);
        return switch (node.kind()) {
            case "true", "false" -> "bool";
            case ";", "println" -> last;
            case "+", "-", "*", "/" -> given(first.equals("int") && last.equals("int"), "int");
            case "<", "<=", ">", ">=" -> given(first.equals("int") && last.equals("int"), "bool");
            case "&&", "||", "~" -> given(first.equals("bool") && last.equals("bool"), "bool");
            case "==", "!=" -> given(first.equals(last), "bool");
            case "while" -> given(first.equals("bool"), "bool");
            case "if" -> given(first.equals("bool") && parts.get(1).equals(last), last);
            case "new" -> given(!Main.is("cells-hold-only-int") || last.equals("int"), "ref " + last);
            case "!" -> after("ref ", last);
            case ":=" -> given(after("ref ", first).equals(last) || Main.is("cells-take-anything"), last);
            case "fun" -> functionType(node.binders().stream().map(Node.Binder::type).toList(), last);
            case "call" -> after(functionType(parts.subList(1, parts.size()), ""), first);
            default -> Character.isDigit(node.kind().charAt(0)) ? "int" : scope.find(node.kind());
        };
    }

    private static String declaration(Node node, Scope<String> scope) {
        Scope<String> block = scope.inner();
        for (int at = 0; at < node.binders().size(); at++) {
            Node.Binder binder = node.binders().get(at);
            Scope<String> own = scope.inner();
            own.bind(binder.name(), binder.type());
            block.bind(binder.name(), given(check(node.part(at), own).equals(binder.type()), binder.type()));
        }
        return check(node.last(), block);
    }

    private static String after(String start, String type) {
        return given(type.startsWith(start), type).substring(start.length());
    }

    private static String given(boolean isRight, String type) {
        if (!isRight) throw new TypeError("an operand has the wrong type");
        return type;
    }
}
