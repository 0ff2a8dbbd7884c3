//! The rules of functions and calls, with programs that try them.

use super::rules::Exercise;
use crate::against::finding::Requirement;
use crate::against::role::Role;

/// Each has one result under static scope, and another under dynamic scope.
pub const SCOPE: Exercise = (
    Role::Appl,
    Requirement::new(
        "scope",
        "A function's body must be evaluated in the environment that the scope rule gives it.",
    ),
    &[
        "decl x = 1 in decl f = fun y -> x in decl x = 2 in f(0)",
        "decl x = 1 in declrec f = fun y -> x in decl x = 2 in f(0)",
        "decl x = 1 in decl c = fun x -> fun y -> x in c(2)(0)",
    ],
);

/// A call by name, and the same call of the function itself.
pub const CALLS: Exercise = (
    Role::Appl,
    Requirement::new(
        "call",
        "A call must evaluate the function's body, with the parameter bound to the argument.",
    ),
    &["decl f = fun x -> x in f(1)", "(fun x -> x end)(1)", "decl f = fun x -> x in f(1 + 2)"],
);

/// These tell how a recursive function is declared.
pub const RECURSES: Exercise = (
    Role::Letrec,
    Requirement::new("recursion", "A recursive function must be able to call itself."),
    &["declrec f = fun x -> x in f(1)", "declrec f = fun n -> if n = 0 then 0 else f(0) in f(1)"],
);

/// What the probes of `Let` ask, with parameters alone.
pub const BINDS_WITHOUT_LET: Exercise = (
    Role::Appl,
    super::rules::ENVIRONMENT,
    &[
        "(fun x -> x end)(1)",
        "(fun x -> (fun x -> x end)(2) end)(1)",
        "(fun x -> (fun y -> x end)(2) end)(1)",
    ],
);

const STATIC_SCOPE: &str = "A function must see the names of the place where it was written, not of the place where it is called.";

pub const FUNCTIONS: [Exercise; 16] = [
    CALLS,
    (
        Role::Appl,
        Requirement::new(
            "argument",
            "The argument must be evaluated in the environment of the call, not in that of the function.",
        ),
        &[
            "decl f = fun y -> y in decl x = 2 in f(x)",
            "decl x = 1 in decl f = fun y -> y in decl x = 2 in f(x)",
        ],
    ),
    (
        Role::Appl,
        Requirement::new(
            "parameter",
            "A parameter must hide an outer name that is the same, in the body alone.",
        ),
        &[
            "decl x = 1 in decl f = fun x -> x in f(2)",
            "decl x = 1 in decl f = fun x -> x in decl y = f(2) in x",
        ],
    ),
    (
        Role::Fun,
        Requirement::new("outer-names", "A function must see the names declared outside it."),
        &["decl x = 1 in decl f = fun y -> x in f(0)"],
    ),
    (
        Role::Fun,
        Requirement::new(
            "any-body",
            "A function's body may be any expression, and is evaluated only when it is called.",
        ),
        &[
            "decl c = fun x -> fun y -> y in 0",
            "decl g = fun x -> x in decl f = fun y -> g(y) in 0",
        ],
    ),
    (
        Role::Appl,
        Requirement::new("static-scope", STATIC_SCOPE),
        &["decl x = 1 in decl f = fun y -> x in decl x = 2 in f(0)"],
    ),
    (
        Role::Appl,
        Requirement::new(
            "function-value",
            "A function is a value: it can be passed, returned, and called later.",
        ),
        &[
            "(fun f -> f(1) end)(fun x -> x)",
            "(fun x -> fun y -> x end end)(1)(2)",
            "(if true then fun x -> 1 else fun x -> 2 end)(0)",
        ],
    ),
    (
        Role::Appl2,
        Requirement::new(
            "arguments",
            "Each parameter must be bound to its own argument, evaluated in the environment of the call.",
        ),
        &[
            "(fun x, y -> x end)(1, 2)",
            "(fun x, y -> y end)(1, 2)",
            "decl x = 1 in (fun x, y -> y end)(2, x)",
            "decl y = 1 in (fun x, y -> x end)(y, 2)",
        ],
    ),
    (
        Role::Letrec,
        Requirement::new(
            "binding",
            "After the declaration, the name must stand for a function that can be called.",
        ),
        &["declrec f = fun x -> x in f(1)"],
    ),
    (
        Role::Letrec,
        Requirement::new(
            "outer-names",
            "A recursive function, and what follows it, must see the names declared outside.",
        ),
        &[
            "decl x = 1 in declrec f = fun y -> x in f(0)",
            "decl x = 1 in declrec f = fun y -> y in x",
        ],
    ),
    (
        Role::Letrec,
        Requirement::new(
            "argument",
            "The argument of a recursive function must be evaluated in the environment of the call.",
        ),
        &[
            "declrec f = fun y -> y in decl x = 2 in f(x)",
            "decl x = 1 in declrec f = fun y -> y in decl x = 2 in f(x)",
        ],
    ),
    (
        Role::Letrec,
        Requirement::new(
            "recursion",
            "A recursive function must be able to call itself, any number of times.",
        ),
        &[
            "declrec f = fun n -> if n = 0 then 0 else f(0) in f(1)",
            "declrec f = fun n -> if n = 0 then 0 else f(n - 1) in f(3)",
            "declrec f = fun n -> if n = 0 then 0 else n + f(n - 1) in f(40)",
            "declrec f = fun n -> if n = 0 then 0 else f(n - 1) + n in f(3)",
        ],
    ),
    (
        Role::Letrec,
        Requirement::new("static-scope", STATIC_SCOPE),
        &["decl x = 1 in declrec f = fun y -> x in decl x = 2 in f(0)"],
    ),
    (
        Role::Letrec,
        Requirement::new(
            "own-name",
            "Inside a recursive function, its name must always stand for the function itself.",
        ),
        &[
            "declrec f = fun n -> if n = 0 then 0 else f(0) in decl g = f in decl f = fun x -> 1 in g(1)",
        ],
    ),
    (
        Role::Letrec,
        Requirement::new(
            "function-value",
            "A recursive function is a value: it can be passed, returned, and called later.",
        ),
        &[
            "(declrec f = fun x -> x in f end)(1)",
            "declrec g = fun x -> x in (fun f -> f(1) end)(g)",
        ],
    ),
    (
        Role::Letrec,
        Requirement::new(
            "parameter",
            "A parameter must hide every other use of its name, the function's own included.",
        ),
        &["decl x = 1 in declrec f = fun x -> x in f(2)", "declrec f = fun f -> f in f(1)"],
    ),
];
