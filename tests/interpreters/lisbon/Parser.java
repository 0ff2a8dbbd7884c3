import java.util.ArrayList;
import java.util.List;

/** Recursive descent for all three dialects. */
class Parser {
    static class SyntaxError extends RuntimeException {}

    private static final List<String> KEYWORDS = List.of("in", "end", "then", "else", "do", "let");

    private final Lexer lexer;
    private final boolean hasBraces = Main.is("brace");
    private final List<List<String>> levels = List.of(
            List.of("||"),
            List.of("&&"),
            List.of("==", Main.is("def") ? "!=" : "~=", "<", "<=", ">", ">="),
            List.of("+", "-"),
            List.of("*", "/"));

    Parser(Lexer lexer) {
        this.lexer = lexer;
    }

    Node program() {
        return blockUpTo(";;");
    }

    private Node blockUpTo(String closer) {
        List<Node.Binder> binders = new ArrayList<>();
        List<Node> parts = new ArrayList<>();
        while (hasBraces && take("let")) {
            binders.add(binder());
            expect("=");
            parts.add(operation(0));
            expect(";");
        }
        Node body = assignment();
        while (take(";")) body = Node.of(";", body, assignment());
        expect(closer);
        parts.add(body);
        return binders.isEmpty() ? body : new Node("let", binders, parts);
    }

    private Node assignment() {
        Node left = operation(0);
        return take(":=") ? Node.of(":=", left, operation(0)) : left;
    }

    private Node operation(int level) {
        if (level == levels.size()) return call();
        Node left = operation(level + 1);
        while (levels.get(level).contains(lexer.peek())) {
            String sign = lexer.next();
            boolean groupsRight = Main.is("minus-groups-right") && sign.equals("-");
            left = Node.of(sign.equals("~=") ? "!=" : sign, left, operation(groupsRight ? level : level + 1));
        }
        return left;
    }

    private Node call() {
        Node callee = factor();
        while (take("(")) {
            List<Node> parts = new ArrayList<>(List.of(callee));
            do parts.add(operation(0));
            while (!hasBraces && take(","));
            expect(")");
            callee = new Node("call", List.of(), parts);
        }
        return callee;
    }

    private Node factor() {
        if (take("(")) return blockUpTo(")");
        if (take("-")) return Node.of("-", Node.of("0"), factor());
        if (take("~")) return Node.of("~", factor());
        if (take(hasBraces ? "*" : "!")) return Node.of("!", factor());
        if (take(hasBraces ? "box" : "new")) return Node.of("new", factor());
        if (take("println")) return Node.of("println", factor());
        if (take("while")) return Node.of("while", operation(0), body("do", "end"));
        if (take("if")) return conditional();
        if (take(hasBraces ? "fn" : "fun")) return function();
        if (!hasBraces && take(Main.is("def") ? "def" : "let")) return declaration();
        return Node.of(word());
    }

    private Node conditional() {
        Node guard = operation(0);
        Node then = body("then", "else");
        if (hasBraces) expect("else");
        return Node.of("if", guard, then, hasBraces ? body("", "") : blockUpTo("end"));
    }

    private Node declaration() {
        List<Node.Binder> binders = new ArrayList<>();
        List<Node> parts = new ArrayList<>();
        do {
            binders.add(binder());
            expect("=");
            parts.add(operation(0));
        } while (Main.is("let") ? take(",") : !lexer.peek().equals("in"));
        parts.add(body("in", "end"));
        return new Node("let", binders, parts);
    }

    private Node function() {
        List<Node.Binder> parameters = new ArrayList<>();
        do parameters.add(binder());
        while (take(","));
        if (!hasBraces) return new Node("fun", parameters, List.of(body("->", "end")));
        expect("=>");
        Node curried = body("", "");
        for (int at = parameters.size() - 1; at >= 0; at--) {
            curried = new Node("fun", List.of(parameters.get(at)), List.of(curried));
        }
        return curried;
    }

    /** A block between these words, or between braces. */
    private Node body(String opener, String closer) {
        expect(hasBraces ? "{" : opener);
        return blockUpTo(hasBraces ? "}" : closer);
    }

    private Node.Binder binder() {
        String name = word();
        if (!Main.is("let")) return new Node.Binder(name, null);
        expect(":");
        return new Node.Binder(name, type());
    }

    private String type() {
        if (take("ref")) return "ref " + type();
        if (take("int")) return "int";
        if (take("bool")) return "bool";
        List<String> parameters = new ArrayList<>();
        expect("(");
        do parameters.add(type());
        while (take(","));
        expect(")");
        return Checker.functionType(parameters, type());
    }

    private String word() {
        String word = lexer.next();
        if (!Character.isLetterOrDigit(word.charAt(0)) || KEYWORDS.contains(word)) throw new SyntaxError();
        return word;
    }

    private boolean take(String token) {
        return lexer.peek().equals(token) && lexer.next() != null;
    }

    private void expect(String token) {
        if (!take(token)) throw new SyntaxError();
    }
}
