//! Programs with one planted type error each. Every year's typing rules forbid them all.

use crate::against::command::dialect::Construct::{self, *};

/// One typing rule, and programs of type `int` that break it.
pub struct TypeRule {
    pub says: &'static str,
    /// What the dialect must have, or a program must be written with, for the error to be one.
    pub needs: &'static [Construct],
    pub programs: &'static [&'static str],
}

/// The parts of a program that a checker may forget to look at. `ERROR` stands for a plain error.
pub const PLACES: &[(Construct, &str, &[&str])] = &[
    (
        Let,
        "A checker must look at the value and the body of a declaration.",
        &["decl x = ERROR in 1 end", "decl x = 1 in ERROR end"],
    ),
    (
        If,
        "A checker must look at the guard and both branches of an `if`.",
        &[
            "if true then ERROR else 1 end",
            "if true then 1 else ERROR end",
            "if (ERROR) > 0 then 1 else 2 end",
        ],
    ),
    (Print, "A checker must look at what is printed.", &["println (ERROR); 1"]),
    (New, "A checker must look at what a new cell holds.", &["decl c = var(ERROR) in 1 end"]),
    (Assign, "A checker must look at what is assigned.", &["decl c = var(1) in c := ERROR; 1 end"]),
    (
        While,
        "A checker must look at the body of a loop.",
        &["decl c = var(1) in while false do c := ERROR end; 1 end"],
    ),
    (
        Function,
        "A checker must look at the body of a function.",
        &["decl f = fun n: int -> ERROR end in f(1) end"],
    ),
    (
        Call,
        "A checker must look at the arguments of a call.",
        &["decl f = fun n: int -> n end in f(ERROR) end"],
    ),
];

/// They are errors only where a guard may not be an integer.
pub const WITHOUT_INTEGER_GUARDS: &[TypeRule] = &[
    rule("The guard of an `if` must be a boolean.", &[], &["if 1 then 2 else 3 end"]),
    rule(
        "The guard of a loop must be a boolean.",
        &[],
        &["decl c = var(1) in while 0 do c := 2 end; 1 end"],
    ),
    rule(
        "`and`, `or` and `not` take booleans.",
        &[],
        &[
            "if 1 && true then 1 else 2 end",
            "if true && 1 then 1 else 2 end",
            "if 1 || true then 1 else 2 end",
            "if false || 1 then 1 else 2 end",
            "if not 1 then 1 else 2 end",
        ],
    ),
];

pub const TYPE_RULES: &[TypeRule] = &[
    rule(
        "Arithmetic takes integers.",
        &[],
        &[
            "1 + true", "true + 1", "1 - true", "true - 1", "2 * true", "true * 2", "2 / true",
            "true / 2", "-true",
        ],
    ),
    rule(
        "`<`, `<=`, `>` and `>=` cannot compare an integer with a boolean.",
        &[],
        &[
            "if 1 < true then 1 else 2 end",
            "if true <= 1 then 1 else 2 end",
            "if true > 1 then 1 else 2 end",
            "if 1 >= true then 1 else 2 end",
        ],
    ),
    rule(
        "Both sides of an equality must have one type.",
        &[],
        &["if 1 = true then 1 else 2 end", "if true != 1 then 1 else 2 end"],
    ),
    rule("A comparison gives a boolean.", &[], &["(2 > 1) - 1", "(1 = 1) - 1"]),
    rule(
        "Both branches of an `if` must have one type, if its value is used.",
        &[],
        &["(if true then 1 else false end) - 1", "(if true then false else 1 end) - 1"],
    ),
    rule("A name must be declared.", &[], &["nowhere - 1"]),
    rule("A name has the type of its value.", &[], &["decl x = true in x - 1 end"]),
    rule(
        "A value must have the type that is written for it.",
        &[TypedLet],
        &[
            "decl x: int = true in 1 end",
            "decl x: bool = 1 in 1 end",
            "decl c: ref int = var(true) in 1 end",
        ],
    ),
    rule(
        "Only a cell can be read or assigned to.",
        &[CellsAsValues],
        &["decl x = 1 in !x end", "decl x = 1 in x := 2; 1 end"],
    ),
    rule(
        "A cell holds values of one type.",
        &[],
        &["decl c = var(1) in c := true; 1 end", "decl c = var(true) in !c - 1 end"],
    ),
    rule("Only a function can be called.", &[], &["decl x = 1 in x(2) end"]),
    rule(
        "An argument must have the type of its parameter.",
        &[IntType],
        &[
            "decl f = fun n: int -> 1 end in f(true) end",
            "decl f = fun a: int, b: int -> 1 end in f(1, true) end",
            "decl f = fun a: int, b: int -> 1 end in f(true, 1) end",
            "decl f = fun c: ref int -> 1 end in f(var(true)) end",
        ],
    ),
    rule(
        "A function must get one argument for each parameter.",
        &[IntType, SeveralParameters],
        &[
            "decl f = fun n: int -> 1 end in f(1, 2) end",
            "decl f = fun a: int, b: int -> 1 end in f(1) - 1 end",
        ],
    ),
    rule(
        "A parameter and a result keep their types.",
        &[IntType],
        &[
            "decl f = fun n: int -> true end in f(1) - 1 end",
            "decl f = fun n: int, b: bool -> b - n end in f(1, true) end",
        ],
    ),
    rule(
        "Function types must agree in their parameters and their results.",
        &[FunctionType],
        &[
            "decl f = fun g: (int)int -> 1 end in f(fun n: int -> true end) end",
            "decl f = fun g: (int)int -> 1 end in f(fun b: bool -> 1 end) end",
        ],
    ),
    rule(
        "A record must have each field that is asked of it, with that type.",
        &[RecordType],
        &[
            "decl f = fun r: {a: int} -> r.b end in f({a = 1}) end",
            "decl f = fun r: {a: int, b: int} -> 1 end in f({a = 1}) end",
            "decl f = fun r: {a: int} -> 1 end in f({a = true}) end",
        ],
    ),
    rule(
        "The type of a cell must match exactly, also where there is subtyping.",
        &[RecordType, CellType],
        &[
            "decl f = fun c: ref {a: int} -> 1 end in f(var({a = 1, b = 2})) end",
            "decl f = fun c: ref {a: int, b: int} -> 1 end in f(var({a = 1})) end",
        ],
    ),
    rule(
        "A function that needs more fields cannot stand for one that needs fewer.",
        &[RecordType, FunctionType],
        &["decl f = fun g: ({a: int})int -> 1 end in f(fun r: {a: int, b: int} -> 1 end) end"],
    ),
    rule(
        "The items of a list have one type, and so have the arms of a `match`.",
        &[],
        &[
            "match 1 :: true :: nil { nil -> 0 | h :: t -> 1 }",
            "match true :: nil { nil -> 0 | h :: t -> h - 1 }",
            "(match 1 :: nil { nil -> 0 | h :: t -> true }) - 1",
            "(match 1 :: nil { nil -> true | h :: t -> 0 }) - 1",
        ],
    ),
    rule(
        "A variant must be a case of its union, and a `match` needs an arm for each case.",
        &[UnionType],
        &[
            "decl f = fun v: union {a: int} -> 1 end in f(#b(1)) end",
            "decl f = fun v: union {a: int} -> 1 end in f(#a(true)) end",
            "decl f = fun v: union {a: int, b: int} -> match v { #a(x) -> x } end in f(#a(1)) end",
        ],
    ),
];

/// Where a wider record may stand for a narrower one, these are well typed too.
pub const SUBTYPING: &[TypeRule] = &[
    rule(
        "Subtyping holds inside the fields of a record.",
        &[],
        &["decl f = fun r: {p: {a: int}} -> r.p.a end in f({p = {a = 7, b = 8}}) end"],
    ),
    rule(
        "A function that needs less, or gives more, may stand for another.",
        &[],
        &[
            "decl f = fun g: ({a: int, b: int})int -> g({a = 7, b = 8}) end in f(fun r: {a: int} -> r.a end) end",
            "decl f = fun g: (int){a: int} -> g(7).a end in f(fun n: int -> {a = n, b = 8} end) end",
        ],
    ),
];

const fn rule(
    says: &'static str,
    needs: &'static [Construct],
    programs: &'static [&'static str],
) -> TypeRule {
    TypeRule { says, needs, programs }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::against::command::dialect::{PLAIN_ERRORS, read};

    #[test]
    fn tristack_s_own_checker_agrees() {
        let is_well_typed =
            |it: &str| read(it).unwrap_or_else(|| panic!("{it}")).infer_type().is_ok();
        let programs = |rules: &'static [TypeRule]| rules.iter().flat_map(|rule| rule.programs);
        for program in programs(TYPE_RULES).chain(&PLAIN_ERRORS) {
            assert!(!is_well_typed(program), "{program}");
        }
        for place in PLACES.iter().flat_map(|(_, _, places)| *places) {
            assert!(is_well_typed(&place.replace("ERROR", "1 - 1")), "{place}");
        }
        assert!(programs(WITHOUT_INTEGER_GUARDS).all(|program| read(program).is_some()));
        assert!(programs(SUBTYPING).all(|program| is_well_typed(program)));
    }
}
