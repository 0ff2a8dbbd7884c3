//! How tightly each form binds. The readers and the printer share this.

use super::{BinaryOp, ShortCircuit, Written};

/// From the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Sequence,
    Assignment,
    /// A `println` or `new` that takes everything up to `:=` or `;`.
    Whole,
    Disjunction,
    Conjunction,
    Negation,
    Equality,
    Comparison,
    /// OCaml's `^`.
    Append,
    Cons,
    Sum,
    Product,
    /// OCaml's `**`.
    Power,
    Prefix,
    /// OCaml's `f x`.
    Application,
    Atom,
}

/// A form written between its two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Infix {
    Seq,
    Lazy,
    ShortCircuit(ShortCircuit),
    Binary(BinaryOp),
}

impl Infix {
    /// The form that decl and brace notation write with this sign.
    pub fn from_sign(sign: &str) -> Option<Infix> {
        let binary = BinaryOp::ALL.iter().map(|&op| Infix::Binary(op));
        let short = ShortCircuit::ALL.iter().map(|&op| Infix::ShortCircuit(op));
        let sign = if sign == "==" { "=" } else { sign };
        // `+` is `Plus`, which comes after `Sum` in the table.
        let mut all = [Infix::Seq, Infix::Lazy].into_iter().chain(short).chain(binary.rev());
        all.find(|form| form.written().sign() == Some(sign))
    }

    /// The loosest form allowed without parentheses on its left, its own level, and the loosest
    /// allowed on its right.
    pub fn levels(self) -> [Precedence; 3] {
        self.written().levels()
    }

    fn written(self) -> Written {
        match self {
            Infix::Seq => Written::Right(";", Precedence::Sequence),
            Infix::Lazy => Written::Right(":?", Precedence::Cons),
            Infix::ShortCircuit(op) => op.row().written,
            Infix::Binary(op) => op.row().written,
        }
    }
}

impl Written {
    /// As [`Infix::levels`].
    pub fn levels(self) -> [Precedence; 3] {
        match self {
            Written::Left(_, own) => [own, own, own.tighter()],
            Written::Right(_, own) => [own.tighter(), own, own],
            Written::Prefix(_) => [Precedence::Prefix; 3],
            Written::Called(_) | Written::Constructor => {
                [Precedence::Atom, Precedence::Application, Precedence::Atom]
            }
        }
    }
}

impl Precedence {
    /// The next level, passing over those at which only OCaml has a sign.
    fn tighter(self) -> Precedence {
        use Precedence as L;
        match self {
            L::Sequence => L::Assignment,
            L::Assignment => L::Whole,
            L::Whole => L::Disjunction,
            L::Disjunction => L::Conjunction,
            L::Conjunction => L::Negation,
            L::Negation => L::Equality,
            L::Equality => L::Comparison,
            L::Comparison | L::Append => L::Cons,
            L::Cons => L::Sum,
            L::Sum => L::Product,
            L::Product | L::Power => L::Prefix,
            L::Prefix => L::Application,
            L::Application | L::Atom => L::Atom,
        }
    }
}
