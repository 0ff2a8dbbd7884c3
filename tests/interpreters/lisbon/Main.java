import java.io.FileReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.List;

/**
 * An interpreter with the habits of the Lisbon course's projects, for the tests of --against-command.
 *
 * <p>Usage: {@code java Main DIALECT [FAULT...] [FILE.txt]}. Each fault is named where it is planted.
 *
 * <ul>
 *   <li>{@code let}: every name has a type, a checker runs first, and a result shows its type.
 *   <li>{@code def}: no types, integer guards, and only println shows a value.
 *   <li>{@code brace}: blocks, curried functions and a banner.
 * </ul>
 */
public class Main {
    private static List<String> words;

    /** Whether this dialect or fault was asked for. */
    static boolean is(String word) {
        return words.contains(word);
    }

    public static void main(String[] args) throws IOException {
        words = List.of(args);
        String last = args[args.length - 1];
        if (is("brace")) System.out.println("L0 interpreter 2024/25 (v0.1)\n");
        if (last.endsWith(".txt")) {
            answer(new Lexer(new FileReader(last)));
            return;
        }
        Reader input = new InputStreamReader(System.in);
        Lexer lexer = new Lexer(input);
        // At the end of the input this prints errors for ever, as the course's Main does.
        while (true) {
            System.out.print(is("brace") ? "# " : "> ");
            if (!answer(lexer)) lexer = new Lexer(input);
        }
    }

    /** False after a syntax error. A lexical error is not caught, and so ends the session. */
    private static boolean answer(Lexer lexer) {
        try {
            Node program = new Parser(lexer).program();
            String type = is("let") ? " : " + Checker.check(program, Scope.empty()) : "";
            Object value = Evaluator.eval(program, Scope.empty());
            if (!is("def")) System.out.println(value + type);
        } catch (Parser.SyntaxError error) {
            System.out.println("Syntax Error!");
            return false;
        } catch (Checker.TypeError error) {
            System.out.println("Type error: " + error.getMessage());
        } catch (RuntimeException error) {
            error.printStackTrace();
        }
        return true;
    }
}
