//! What a command prints around its values, learnt from programs whose answers are known.

use rustc_hash::FxHashSet;

use super::Heard;
use super::words::{is_complaint, is_value, masked, said, tokens};
use crate::against::command::runner::{End, Ran};

/// What the parsers that JavaCC makes say, and nothing else does.
const JAVACC_WORDS: [&str; 5] =
    ["parseexception", "tokenmgrerror", "encountered \"", "was expecting", "lexical error"];
/// Many interpreters also say these for an error at run time.
const SYNTAX_WORDS: [&str; 4] = ["syntax", "sintax", "pars", "token"];

#[derive(Clone, Default)]
pub struct Frame {
    /// A line with a result, as it was printed.
    pub sample: String,
    decorations: Vec<Decoration>,
    /// The masked lines that it prints for a right program, beside the result.
    noise: FxHashSet<Vec<String>>,
    prompt: String,
    /// The exit code after a right program.
    usual_code: i32,
    /// Its message for a text that is no program.
    syntax_error: Vec<String>,
}

/// The masked tokens on each side of a value in its line.
#[derive(Clone)]
struct Decoration {
    before: Vec<String>,
    after: Vec<String>,
    /// The line starts with the program itself, as in `1 + 2 = 3`, and `before` follows that.
    echoes: bool,
}

impl Frame {
    /// The frame of a run that shows `answer`, if it does.
    pub fn around(answer: &str, ran: &Ran) -> Option<Frame> {
        let usual_code = if let End::Exit(code) = ran.end { code } else { 0 };
        let mut frame = Frame { usual_code, ..Frame::default() };
        let line = frame.learn(answer, ran)?;
        frame.prompt = line.chars().take_while(|c| !c.is_alphanumeric()).collect();
        frame.sample = line.trim().to_owned();
        Some(frame)
    }

    /// Learns from a run that should show `answer`, and gives the line that does.
    pub fn learn(&mut self, answer: &str, ran: &Ran) -> Option<String> {
        let is_answer = |token: &&str| token.eq_ignore_ascii_case(answer);
        let mut lines = said(&ran.stdout);
        let shows_it = |line: &String| !is_complaint(line) && tokens(line).iter().any(is_answer);
        let line = lines.remove(lines.iter().rposition(shows_it)?);
        let parts = tokens(&line);
        let at = parts.iter().rposition(is_answer)?;
        let echo = parts[..at].iter().position(is_answer).filter(|echo| echo + 1 < at);
        self.decorations.push(Decoration {
            before: masked(&parts[echo.map_or(0, |echo| echo + 1)..at]),
            after: masked(&parts[at + 1..]),
            echoes: echo.is_some(),
        });
        lines.extend(said(&ran.stderr));
        self.noise.extend(lines.iter().map(|line| masked(&tokens(line))));
        Some(line)
    }

    pub fn learn_syntax_error(&mut self, ran: &Ran) {
        self.syntax_error = self.read(ran).message;
    }

    pub fn read(&self, ran: &Ran) -> Heard {
        let (mut values, mut others) = (Vec::new(), Vec::new());
        for line in said(&ran.stdout) {
            match self.value_in(&line) {
                Some(value) => values.push(value),
                None => others.push(line),
            }
        }
        others.extend(said(&ran.stderr));
        let message: Vec<String> = others.iter().filter_map(|line| self.news_in(line)).collect();
        let has_failed = matches!(ran.end, End::Exit(code) if code != 0 && code != self.usual_code)
            || message.iter().any(|line| is_complaint(line));
        let is_unread = (has_failed || values.is_empty()) && self.is_syntax_error(&message);
        Heard { end: ran.end, values, message, has_failed, is_unread }
    }

    fn value_in(&self, line: &str) -> Option<String> {
        let parts = tokens(line);
        let alike = masked(&parts);
        let is_framed = |&at: &usize| {
            is_value(parts[at])
                && self.decorations.iter().any(|it| it.fits(&alike[..at], &alike[at + 1..]))
        };
        (0..parts.len()).rfind(is_framed).map(|at| parts[at].to_lowercase())
    }

    /// The line without its prompt, unless it is one that any program gets.
    fn news_in(&self, line: &str) -> Option<String> {
        let prompt = self.prompt.trim();
        let rest = line.trim_start().strip_prefix(prompt).unwrap_or(line).trim();
        // An error may cut a usual line short.
        let is_usual = [line, rest].iter().map(|line| masked(&tokens(line))).any(|start| {
            self.noise.contains(&start)
                || (start.len() > 3 && self.noise.iter().any(|usual| usual.starts_with(&start)))
        });
        (!is_usual && rest.contains(char::is_alphanumeric)).then(|| rest.to_owned())
    }

    /// In doubt it is one, since a program that was not read shows no fault.
    fn is_syntax_error(&self, message: &[String]) -> bool {
        if is_from_javacc(message) || is_from_javacc(&self.syntax_error) {
            return is_from_javacc(message);
        }
        let start = |lines: &[String]| lines.first().map(|line| masked(&tokens(line)));
        let both_say = |word: &&str| mentions(message, word) && mentions(&self.syntax_error, word);
        start(message) == start(&self.syntax_error) || SYNTAX_WORDS.iter().any(both_say)
    }
}

impl Decoration {
    /// A printed line has only some of what a result has: perhaps the prompt, and not the label.
    fn fits(&self, before: &[String], after: &[String]) -> bool {
        let is_part_of = |part: &[String], whole: &[String]| {
            let mut whole = whole.iter();
            part.iter().all(|token| whole.any(|other| other == token))
        };
        let fits_before = match self.echoes {
            true => before.ends_with(&self.before) || before.len() <= 1,
            false => is_part_of(before, &self.before),
        };
        fits_before && is_part_of(after, &self.after)
    }
}

/// Whether these lines seem to come from a parser, whichever command printed them.
pub fn seems_syntax_error(lines: &[String]) -> bool {
    is_from_javacc(lines) || mentions(lines, "syntax")
}

fn is_from_javacc(lines: &[String]) -> bool {
    JAVACC_WORDS.iter().any(|word| mentions(lines, word))
}

fn mentions(lines: &[String], word: &str) -> bool {
    lines.iter().any(|line| line.to_lowercase().contains(word))
}
