//! Random OCaml programs that are well typed, always end, and mean the same on every system.
//!
//! An expression is written for a type, from the root down. Each recursion and loop counts down a
//! small number, and no function is ever assigned, so none can come to call itself.

mod binding;
mod forms;
mod patterns;
mod text;
mod ty;

use quickcheck::Gen;

use crate::check::Dice;
pub use text::Text;
use text::{Expression, Phrase};
use ty::Ty;

/// What a program may use without defining it: each declaration, after the words that call for it.
const DECLARATIONS: [(&[&str], &str); 7] = [
    (
        &["Dot", "Gap", "Line", "Both", "Box"],
        "type shape = Dot | Line of int | Gap | Both of shape * shape | Box of { side : float; mutable hits : int }",
    ),
    (&["Leaf", "Node"], "type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree"),
    (
        &["tag", "item", "weight"],
        "type 'a entry = { tag : int; mutable item : 'a; mutable weight : float }",
    ),
    (&["Stop"], "exception Stop"),
    (&["Found"], "exception Found of int * string"),
    (&["say"], "let say mark x = print_char mark; x"),
    (&["twice"], "let twice f x = f (f x)"),
];

/// About the most constructs in a phrase.
const PHRASE_SIZE: usize = 16;

pub fn program(random: &mut Gen) -> Text {
    let mut writer = Writer { random, names: Vec::new(), count: 0 };
    let mut phrases: Vec<Phrase> =
        (0..writer.random.below(3)).map(|_| writer.definition()).collect();
    let ty = writer.data_type();
    phrases.push(Phrase { head: String::new(), body: writer.expression(&ty, PHRASE_SIZE) });
    Text { phrases }
}

struct Writer<'g> {
    random: &'g mut Gen,
    /// What is in scope. A recursive function is here together with its counter, as `f (n - 1)`.
    names: Vec<(String, Ty)>,
    /// How many names have been made.
    count: usize,
}

#[derive(Clone, Copy)]
enum Way {
    /// A form that gives this type alone, such as a sum.
    Own,
    /// A form that gives any type, such as an `if`.
    General,
    UseName,
    Let,
    Recursion,
    Match,
    Try,
    Effect,
}

impl Writer<'_> {
    /// A definition never raises an exception, so the phrases after it can count on its name.
    fn definition(&mut self) -> Phrase {
        let (name, ty) = (self.new_name(), self.any_type());
        let body = match &ty {
            Ty::Function(..) => self.function(&ty, PHRASE_SIZE),
            _ => (Expression::of(&ty).text("try ").part(self.expression(&ty, PHRASE_SIZE)))
                .text(" with _ -> ")
                .part(self.constant(&ty)),
        };
        self.names.push((name.clone(), ty));
        Phrase { head: format!("let {name} = "), body }
    }

    fn expression(&mut self, ty: &Ty, size: usize) -> Expression {
        if size <= 1 {
            return self.leaf(ty);
        }
        let ways = [
            (10, Way::Own),
            (4, Way::General),
            (6, Way::UseName),
            (4, Way::Let),
            (1, Way::Recursion),
            (4, Way::Match),
            (2, Way::Try),
            (3, Way::Effect),
        ];
        let size = size - 1;
        match self.random.weighted(&ways) {
            Way::Own => self.own_form(ty, size),
            Way::General => self.one_of(forms::GENERAL, ty, size),
            Way::UseName => self.use_name(ty, size).unwrap_or_else(|| self.own_form(ty, size)),
            Way::Let => self.declaration(ty, size),
            Way::Recursion => self.recursion(ty, size),
            Way::Match => self.matching(ty, size),
            Way::Try => self.handler(ty, size),
            Way::Effect => (Expression::of(ty).part(self.effect(size / 2)).text("; "))
                .part(self.expression(ty, size / 2)),
        }
    }

    fn leaf(&mut self, ty: &Ty) -> Expression {
        let used = if self.random.one_in(4) { None } else { self.use_name(ty, 0) };
        used.unwrap_or_else(|| self.constant(ty))
    }

    /// Writes with more names in scope.
    fn within<T>(&mut self, names: Vec<(String, Ty)>, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.names.clone();
        self.names.retain(|(old, _)| names.iter().all(|(new, _)| new != old));
        self.names.extend(names);
        let written = write(self);
        self.names = outer;
        written
    }

    fn new_name(&mut self) -> String {
        self.count += 1;
        format!("x{}", self.count)
    }

    /// Often the type of a name, or a part of it, so that the names get used.
    fn any_type(&mut self) -> Ty {
        if self.names.is_empty() || self.random.one_in(2) {
            let depth = self.random.weighted(&[(3, 0), (6, 1), (1, 2)]);
            return Ty::random(self.random, depth, true);
        }
        let (_, ty) = self.random.pick(&self.names);
        ty.element().filter(|_| self.random.one_in(2)).unwrap_or(&ty).clone()
    }

    fn data_type(&mut self) -> Ty {
        Some(self.any_type())
            .filter(Ty::is_data)
            .unwrap_or_else(|| Ty::random(self.random, 1, false))
    }
}
