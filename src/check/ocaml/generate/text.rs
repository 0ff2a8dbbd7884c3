//! A generated program as text in which each expression is marked, so that it can be shrunk.

use std::fmt;

use super::DECLARATIONS;
use super::ty::Ty;

/// It prints as a program, which starts with the declarations that it uses.
#[derive(Clone, Debug)]
pub struct Text {
    pub(super) phrases: Vec<Phrase>,
}

#[derive(Clone, Debug)]
pub struct Phrase {
    /// `let x = `, or nothing for an expression.
    pub head: String,
    pub body: Expression,
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub ty: Ty,
    pieces: Vec<Piece>,
}

#[derive(Clone, Debug)]
enum Piece {
    Words(String),
    Part(Expression),
}

impl Text {
    /// The programs that lack a phrase, or have a simpler expression of the same type in some
    /// place. An edit may leave a name unbound, and then the program is refused before it runs.
    pub fn simpler(&self) -> Vec<Text> {
        let mut simpler = Vec::new();
        for (at, phrase) in self.phrases.iter().enumerate() {
            let mut without = self.clone();
            without.phrases.remove(at);
            simpler.insert(0, without);
            simpler.extend(phrase.body.simpler(phrase.head.is_empty()).into_iter().map(|body| {
                let mut edited = self.clone();
                edited.phrases[at].body = body;
                edited
            }));
        }
        let length = self.to_string().len();
        simpler.retain(|text| text.to_string().len() < length);
        simpler
    }
}

impl Expression {
    pub fn of(ty: &Ty) -> Self {
        Expression { ty: ty.clone(), pieces: Vec::new() }
    }

    pub fn text(mut self, words: impl Into<String>) -> Self {
        self.pieces.push(Piece::Words(words.into()));
        self
    }

    pub fn part(mut self, part: Expression) -> Self {
        self.pieces.push(Piece::Part(part));
        self
    }

    fn parts(&self) -> impl Iterator<Item = (usize, &Expression)> {
        self.pieces.iter().enumerate().filter_map(|(at, piece)| match piece {
            Piece::Part(part) => Some((at, part)),
            Piece::Words(_) => None,
        })
    }

    fn descendants(&self) -> Vec<&Expression> {
        self.parts().flat_map(|(_, part)| [vec![part], part.descendants()].concat()).collect()
    }

    /// The largest cuts come first.
    fn simpler(&self, any_type_will_do: bool) -> Vec<Expression> {
        let mut simpler = vec![Expression::of(&self.ty).text(self.ty.simplest())];
        let fits = |inner: &&Expression| any_type_will_do || inner.ty == self.ty;
        simpler.extend(self.descendants().into_iter().filter(fits).cloned());
        for (at, part) in self.parts() {
            simpler.extend(part.simpler(false).into_iter().map(|part| {
                let mut edited = self.clone();
                edited.pieces[at] = Piece::Part(part);
                edited
            }));
        }
        simpler
    }

    fn needs_brackets(&self) -> bool {
        match &self.pieces[..] {
            [Piece::Words(words)] => words.contains(' ') || words.starts_with('-'),
            [Piece::Words(first), .., Piece::Words(_)] => !first.starts_with(['[', '{']),
            _ => true,
        }
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let phrases = self.phrases.iter().map(|Phrase { head, body }| format!("{head}{body};;\n"));
        let phrases: String = phrases.collect();
        for (words, declaration) in DECLARATIONS {
            if words.iter().any(|word| phrases.contains(word)) {
                writeln!(f, "{declaration};;")?;
            }
        }
        f.write_str(phrases.trim_end())
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pieces.iter().try_for_each(|piece| match piece {
            Piece::Words(words) => f.write_str(words),
            Piece::Part(part) if part.needs_brackets() => write!(f, "({part})"),
            Piece::Part(part) => part.fmt(f),
        })
    }
}
