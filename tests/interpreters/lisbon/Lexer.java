import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** It reads ahead into a buffer, which is lost when Main starts afresh after an error. */
class Lexer {
    private static final Pattern TOKEN =
            Pattern.compile("\\s*(\\d+|[a-zA-Z][a-zA-Z0-9]*|;;|:=|->|=>|[<>=~!]=|&&|\\|\\||[-+*/<>=~!;:,(){}])");

    private final BufferedReader lines;
    private final Deque<String> tokens = new ArrayDeque<>();

    Lexer(Reader input) {
        lines = new BufferedReader(input);
    }

    String peek() {
        while (tokens.isEmpty()) readLine();
        return tokens.peek();
    }

    String next() {
        peek();
        return tokens.pop();
    }

    private void readLine() {
        String line;
        try {
            line = lines.readLine();
        } catch (IOException error) {
            line = null;
        }
        if (line == null) throw new Parser.SyntaxError();
        Matcher matcher = TOKEN.matcher(line);
        for (int at = 0; !line.substring(at).isBlank(); at = matcher.end()) {
            if (!matcher.region(at, line.length()).lookingAt()) throw new Error("Lexical error at column " + at);
            tokens.add(matcher.group(1));
        }
    }
}
