//! The rules of the core language: each as a sentence, with programs that try it.

use crate::against::finding::Requirement;
use crate::against::role::Role;

/// The role to blame, its rule, and programs in decl notation. Names keep to their `types`.
pub type Exercise = (Role, Requirement, &'static [&'static str]);

pub const LITERAL: Requirement =
    Requirement::new("literal", "A literal must give the value that is written in it.");
pub const OPERANDS: Requirement =
    Requirement::new("operands", "Each operand must be evaluated, in the current environment.");
pub const REFUSES_NAMES: Requirement = Requirement::new(
    "operands",
    "It refuses any variable as this operand: it looks at how the operand is written, and does not evaluate it.",
);
pub const ENVIRONMENT: Requirement = Requirement::new(
    "environment",
    "A name must stand for its latest binding. A Let and a parameter both get this wrong, so look at how the environment binds and finds names.",
);
pub const AGREEMENT: Requirement =
    Requirement::new("agreement", "The result must be the one that the course's machine gives.");
pub const WRONG_TYPE: Requirement = Requirement::new(
    "lenient-type",
    "It accepts a value of the wrong type, where the course's interpreter stops with an error.",
);
pub const NO_EXCEPTION: Requirement = Requirement::new(
    "no-exception",
    "A wrong program should raise an exception, and this one does not.",
);
pub const DYNAMIC_SCOPE: Requirement = Requirement::new(
    "dynamic-scope",
    "Under dynamic scope, a function must see the names of the place where it is called.",
);
pub const ONLY_NAMED_CALLS: Requirement = Requirement::new(
    "only-names",
    "It calls a function only by its name, so the check named each function and passed none around.",
);
pub const IS_DYNAMIC: Requirement = Requirement::new(
    "other-scope",
    "The interpreter has dynamic scope, not static scope. If that is meant, use --scope dynamic.",
);
pub const IS_STATIC: Requirement = Requirement::new(
    "other-scope",
    "The interpreter has static scope, not dynamic scope. If that is meant, use --scope static.",
);

pub fn of_operator(operator: Role) -> Requirement {
    let sentence = match operator {
        Role::Sum => "It must add two integers.",
        Role::Diff => "It must subtract the second integer from the first.",
        Role::Prod => "It must multiply two integers.",
        Role::Div => "It must divide the first integer by the second, and round toward zero.",
        Role::Mod => {
            "It must give the remainder of the division, with the sign of the first integer."
        }
        Role::Minus => "It must change the sign of an integer.",
        Role::Iszero => "It must be true for zero, and false for every other integer.",
        Role::Eq => "It must be true exactly when the two integers are equal.",
        Role::LessThan => "It must be true exactly when the first integer is less than the second.",
        Role::GreaterThan => {
            "It must be true exactly when the first integer is greater than the second."
        }
        Role::Leq => "It must be true exactly when the first integer is at most the second.",
        Role::Geq => "It must be true exactly when the first integer is at least the second.",
        Role::And => "It must be true exactly when both operands are true.",
        Role::Or => "It must be true exactly when at least one operand is true.",
        Role::Not => "It must turn true into false, and false into true.",
        _ => "It must join two strings, the first before the second.",
    };
    Requirement::new("operator", sentence)
}

pub const BINDING: [Exercise; 7] = [
    (
        Role::Ifthenelse,
        Requirement::new(
            "branch",
            "A true guard must choose the first branch, and a false one the second.",
        ),
        &["if true then 1 else 2", "if false then 1 else 2"],
    ),
    (
        Role::Ifthenelse,
        Requirement::new("one-branch", "Only the chosen branch may be evaluated."),
        &["if true then 1 else 1 + true", "if false then 1 + true else 2"],
    ),
    (
        Role::Let,
        Requirement::new(
            "binding",
            "In the body, the name must stand for the value of the right side.",
        ),
        &["decl x = 1 in x", "decl p = true in p", "decl x = 1 + 2 in x"],
    ),
    (
        Role::Let,
        Requirement::new(
            "outer-names",
            "The right side and the body must both see the names declared outside.",
        ),
        &["decl x = 1 in decl y = 2 in x", "decl x = 1 in decl y = x in y"],
    ),
    (
        Role::Let,
        Requirement::new(
            "hiding",
            "A new binding must hide an older one of the same name, in the body alone.",
        ),
        &[
            "decl x = 1 in decl x = 2 in x",
            "decl x = 1 in decl y = (decl x = 2 in x end) in x",
            "decl x = 1 in decl x = x + 1 in x",
        ],
    ),
    (
        Role::Let,
        Requirement::new(
            "right-side-first",
            "The right side must be evaluated at once, and not where the name is used.",
        ),
        &["decl x = 1 in decl y = x in decl x = 2 in y"],
    ),
    (
        Role::Ifthenelse,
        OPERANDS,
        &[
            "decl p = true in if p then 1 else 2",
            "decl p = false in if p then 1 else 2",
            "decl x = 1 in if true then x else 2",
            "decl x = 1 in if false then 2 else x",
        ],
    ),
];

const BY_ZERO: Requirement = Requirement::new(
    "lenient-division",
    "It gives a value for a division by zero, where the course's interpreter stops with an error.",
);
const UNUSED: Requirement = Requirement::new(
    "lenient-unused",
    "It does not evaluate what is never used, so it misses an error that stops the course's interpreter.",
);

pub const ERRORS: [Exercise; 7] = [
    (
        Role::Den,
        Requirement::new("lenient-unbound", "It gives a value for a name that has no binding."),
        &["x"],
    ),
    (Role::Div, BY_ZERO, &["1 / 0"]),
    (Role::Mod, BY_ZERO, &["1 % 0"]),
    (Role::Ifthenelse, WRONG_TYPE, &["if 1 then 1 else 2", "if 0 then 1 else 2"]),
    (Role::Appl, WRONG_TYPE, &["decl x = 1 in x(2)"]),
    (Role::Let, UNUSED, &["decl x = 1 + true in 2"]),
    (Role::Appl, UNUSED, &["decl f = fun x -> 2 in f(1 + true)"]),
];
