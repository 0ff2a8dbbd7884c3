//! The constructs of the core language, and the names that interpreters give them.

use std::fmt;

/// Each takes the parts that [`Role::shape`] lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    Eint,
    /// A file's `Ebool` spells both `CstTrue` and `CstFalse`, so no program has this role.
    Ebool,
    CstTrue,
    CstFalse,
    Estring,
    Den,
    Sum,
    Diff,
    Prod,
    Div,
    Mod,
    Minus,
    Iszero,
    Eq,
    LessThan,
    GreaterThan,
    Leq,
    Geq,
    And,
    Or,
    Not,
    Concat,
    Ifthenelse,
    Let,
    Fun,
    Appl,
    Letrec,
    /// A file's `Rec` spells `Letrec`, so no program has this role either.
    Rec,
    /// `Fun` and `Appl` with two parameters, where they take lists.
    Fun2,
    Appl2,
}

/// The names for each role, in small letters and without `_`. Of two that a file has, the earlier
/// gets the role: beside `Sub`, a `Diff` is the difference of sets.
pub const SYNONYMS: [(Role, &str); 28] = [
    (Role::Eint, "int integer num number val const constant cst intlit intconst n i"),
    (Role::Ebool, "bool boolean boollit boolconst b"),
    (Role::CstTrue, "true"),
    (Role::CstFalse, "false"),
    (Role::Estring, "string str"),
    (Role::Den, "den var ide id ident identifier variable name"),
    (Role::Sum, "sum plus add somma +"),
    (Role::Diff, "sub minus subtract diff dif sottrazione -"),
    (Role::Prod, "prod times mul mult multiply prodotto *"),
    (Role::Div, "div divide /"),
    (Role::Mod, "mod modulo modulus %"),
    (Role::Minus, "minus neg uminus umin"),
    (Role::Iszero, "iszero"),
    (Role::Eq, "eq equ equals equal = =="),
    (Role::LessThan, "lessthan lt less lthan lower minor minore <"),
    (Role::GreaterThan, "greaterthan gt greater gthan major mayor maggiore >"),
    (Role::Leq, "leq le lte lesseq lessequal lessequals lessthaneq lessorequal mineq minoreq <="),
    (Role::Geq, "geq ge gte greatereq greaterequal greaterequals greaterthaneq greaterorequal >="),
    (Role::And, "and &&"),
    (Role::Or, "or ||"),
    (Role::Not, "not"),
    (Role::Concat, "concat conc concatenate strconcat ^"),
    (Role::Ifthenelse, "ifthenelse if ite cond ifelse"),
    (Role::Let, "let letin"),
    (Role::Fun, "fun function func lambda lam abs fn funz"),
    (Role::Appl, "appl apply funcall call app applyfun callfun funapply appfun funapp application"),
    (Role::Letrec, "letrec letrecin"),
    (Role::Rec, "rec"),
];

/// What people put around a name to mark it as an expression, as in `CstInt`, `BOr` and `If_e`.
const PREFIXES: [&str; 7] = ["", "e", "cst", "const", "exp", "b", "t"];
const SUFFIXES: [&str; 3] = ["", "exp", "expr"];

impl Role {
    /// The role that a word of `--map` stands for.
    pub fn named(word: &str) -> Option<Role> {
        let roles = || SYNONYMS.iter().map(|&(role, _)| role);
        let exact = roles().find(|role| role.to_string().eq_ignore_ascii_case(word));
        exact.or_else(|| roles().find(|role| role.rank_of(word).is_some()))
    }

    /// How usual `name` is for this role, if it is one of its names. Less is more usual.
    pub fn rank_of(self, name: &str) -> Option<(usize, usize)> {
        let name = name.strip_suffix("_e").unwrap_or(name).to_lowercase().replace('_', "");
        let (_, synonyms) = SYNONYMS.iter().find(|(role, _)| *role == self)?;
        let stems = PREFIXES.iter().filter_map(|prefix| name.strip_prefix(prefix));
        let stems = stems.flat_map(|stem| SUFFIXES.iter().filter_map(|end| stem.strip_suffix(end)));
        // `Ele` is an element, and not a marked `le`.
        let is_clear = |stem: &&str| {
            *stem == name || !matches!(*stem, "le" | "lt" | "ge" | "n" | "i" | "b" | "val")
        };
        let rank = |stem: &str| {
            Some((synonyms.split(' ').position(|word| word == stem)?, name.len() - stem.len()))
        };
        stems.filter(is_clear).filter_map(rank).min()
    }

    /// A letter for each part: `e` for an expression, `s` a string, `i` an integer, `b` a boolean.
    pub fn shape(self) -> &'static str {
        match self {
            Role::CstTrue | Role::CstFalse => "",
            Role::Eint => "i",
            Role::Ebool => "b",
            Role::Estring | Role::Den => "s",
            Role::Minus | Role::Iszero | Role::Not => "e",
            Role::Ifthenelse | Role::Appl2 => "eee",
            Role::Let => "see",
            Role::Fun | Role::Rec => "se",
            Role::Fun2 => "sse",
            Role::Letrec => "ssee",
            _ => "ee",
        }
    }

    pub fn is_literal(self) -> bool {
        self <= Role::Estring
    }

    /// Whether it binds a name or uses one.
    pub fn is_about_names(self) -> bool {
        self == Role::Den || self >= Role::Let
    }

    pub fn is_operator(self) -> bool {
        (Role::Sum..=Role::Concat).contains(&self)
    }

    /// In term notation.
    pub fn written(self, parts: &[String]) -> String {
        match (self, parts) {
            (_, []) => self.to_string(),
            (Role::Fun2, [x, y, body]) => format!("Fun([{x}; {y}], {body})"),
            (Role::Appl2, [callee, a, b]) => format!("Appl({callee}, [{a}; {b}])"),
            _ => format!("{self}({})", parts.join(", ")),
        }
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::Role;

    #[test]
    fn a_name_is_known_through_its_case_and_affixes() {
        for (name, role) in [
            ("CstInt", Role::Eint),
            ("CstBool", Role::Ebool),
            ("BOr", Role::Or),
            ("FunCall_e", Role::Appl),
            ("Is_Zero", Role::Iszero),
            ("Minus", Role::Minus),
            ("LTE", Role::Leq),
        ] {
            assert_eq!(Role::named(name), Some(role), "{name}");
        }
        assert_eq!(Role::named("Subset"), None);
        assert!(Role::Diff.rank_of("Sub") < Role::Diff.rank_of("Diff"));
    }
}
