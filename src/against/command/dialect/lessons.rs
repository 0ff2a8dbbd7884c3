//! The probes that find a dialect, in the order in which they are asked.

use super::construct::Construct::{self, *};

/// A small program that uses one new construct. The spelling that gives its answer is the right one.
pub struct Lesson {
    /// The first is its subject. It cannot be tried without the others, so they are learnt with it.
    pub teaches: &'static [Construct],
    /// In decl notation. The first that the dialect can write is used.
    pub examples: &'static [&'static str],
}

const fn lesson(teaches: &'static [Construct], examples: &'static [&'static str]) -> Lesson {
    Lesson { teaches, examples }
}

pub const LESSONS: &[Lesson] = &[
    lesson(&[Add], &["40 + 2"]),
    lesson(&[Subtract], &["9 - 4"]),
    lesson(&[Multiply], &["6 * 7"]),
    lesson(&[Divide], &["12 / 4"]),
    lesson(&[Remainder], &["17 % 5"]),
    lesson(&[NegativeNumber], &["-7"]),
    lesson(&[Negate], &["-(3 + 4)"]),
    lesson(&[True], &["true"]),
    lesson(&[False], &["false"]),
    lesson(&[Less], &["1 < 2"]),
    lesson(&[AtMost], &["1 <= 2"]),
    lesson(&[Greater], &["2 > 1"]),
    lesson(&[AtLeast], &["2 >= 1"]),
    lesson(&[Equal], &["3 = 3"]),
    lesson(&[Unequal], &["3 != 4"]),
    lesson(&[And], &["true && false", "1 < 2 && 2 < 1"]),
    lesson(&[Or], &["false || true", "2 < 1 || 1 < 2"]),
    lesson(&[Not], &["not true", "not 1 < 2"]),
    lesson(&[BooleanEquality], &["false = false"]),
    lesson(&[WideIntegers], &["2147483647 + 1"]),
    lesson(&[Let], &["decl x = 20 in x + 1 end"]),
    lesson(&[TypedLet, IntType], &["decl x: int = 20 in x + 1 end"]),
    lesson(&[LetAsOperand], &["1 + decl x = 20 in x end"]),
    lesson(&[SeveralBindings], &["decl x = 20, y = 3 in x + y end"]),
    lesson(&[BindingsSeeEachOther], &["decl x = 20, y = x + 3 in y end"]),
    lesson(&[ValueSeesOuterName], &["decl x = 20 in decl x = x + 3 in x end end"]),
    lesson(&[If], &["if true then 11 else 22 end", "if 1 < 2 then 11 else 22 end"]),
    lesson(&[IntegerGuards, If], &["if 5 then if 0 then 1 else 2 end else 3 end"]),
lesson(&[IfAsOperand], &["1 + if true then 10 else 20 end", "1 + if 1 < 2 then 10 else 20 end", "1 + if 1 then 10 else 20 end"]),
    // A REPL may take `a; b` for two programs, so there is one inside a branch too.
    lesson(
        &[Print, Sequence],
        &["println 11; if true then println 22; 33 else 0 end", "println 11; 22"],
    ),
    lesson(&[DroppedValues, Sequence], &["if true then 11; 22 else 0 end", "11; 22"]),
    lesson(
        &[Function, Call, IntType],
        &["decl f = fun n: int -> n + 1 end in f(41) end", "(fun n: int -> n + 1 end)(41)"],
    ),
    lesson(&[NamedFunction, Call, IntType], &["decl f = fun n: int -> n + 1 end in f(41) end"]),
    lesson(
        &[SeveralParameters],
        &[
            "decl f = fun a: int, b: int -> a + b end in f(40, 2) end",
            "(fun a: int, b: int -> a + b end)(40, 2)",
        ],
    ),
    lesson(
        &[BoolType],
        &["decl b: bool = true in 5 end", "decl f = fun b: bool -> 1 end in 5 end"],
    ),
    lesson(
        &[FunctionType],
        &[
            "decl f: (int)int = fun n: int -> n end in 5 end",
            "decl f = fun g: (int)int -> 1 end in 5 end",
        ],
    ),
    lesson(&[New, CellType], &["decl c = var(7) in 5 end"]),
lesson(&[LetCell], &["decl c = var(7) in 5 end"]),
lesson(&[Read], &["decl c = var(7) in !c + 1 end"]),
lesson(&[CellsAsValues], &["!var(7) + 1"]),
    lesson(
        &[CellType],
        &["decl c: ref int = var(1) in 5 end", "decl f = fun c: ref int -> 1 end in 5 end"],
    ),
    lesson(&[Assign, Sequence], &["decl c = var(1) in c := 7; !c end"]),
    lesson(
        &[While],
        &[
            "decl c = var(0) in while !c < 3 do c := !c + 1 end; !c end",
            "decl c = var(0) in while 3 > !c do c := !c + 1 end; !c end",
        ],
    ),
    lesson(&[Group], &["1 + (println 11; 22)", "decl c = var(1) in 1 + (c := 7; 22) end"]),
    lesson(
        &[Recursion],
        &[
            "declrec f: (int)int = fun n: int -> if n > 0 then n + f(n - 1) else 0 end end in f(3) end",
        ],
    ),
    lesson(&[AssignGivesValue], &["decl c = var(1) in 1 + (c := 7) end"]),
    lesson(&[PrintGivesValue], &["1 + (println 7)"]),
    lesson(
        &[WhileGivesFalse],
        &["decl c = var(0) in if not while 1 > !c do c := 1 end then 11 else 22 end end"],
    ),
    lesson(&[AndSkips], &["false && (println 7; true)", "false && 1 / 0 > 0"]),
    lesson(&[OrSkips], &["true || (println 7; true)", "true || 1 / 0 > 0"]),
    lesson(
        &[LeftToRight],
        &["(println 1; 10) + (println 2; 20)", "decl c = var(1) in (c := 7; 10) + !c end"],
    ),
    lesson(&[ArgumentsRunFirst], &["decl f = fun n: int -> 5 end in f((println 1; 2)) end", "decl c = var(1) in decl f = fun n: int -> 5 end in decl x = f((c := 7; 2)) in !c end end end"]),
lesson(&[Text], &["println \"xya\"; 1"]),
    lesson(&[JoinedStrings], &["println (\"xya\" + \"xyb\"); 1"]),
    lesson(&[Record, Field], &["{a = 7, b = 8}.a"]),
    lesson(
        &[RecordType],
        &["decl r: {a: int, b: int} = {a = 7, b = 8} in 5 end", "decl f = fun r: {a: int, b: int} -> 1 end in 5 end"],
    ),
    lesson(&[Cons, Nil, MatchList], &["match 7 :: nil { nil -> 0 | h :: t -> h }"]),
    lesson(&[Lazy], &["match 7 :? nil { nil -> 0 | h :: t -> h }"]),
    lesson(&[LazyListsRemember], &["decl l = (println 1; 2) :? nil in
           decl x = match l { nil -> 0 | h :: t -> h } in match l { nil -> 0 | h :: t -> h } end end"]),
lesson(&[ListType], &["decl f = fun l: list<int> -> 1 end in 5 end"]),
    lesson(&[Variant, MatchVariant], &["match #a(7) { #a(x) -> x }"]),
    lesson(&[UnionType], &["decl f = fun v: union {a: int} -> 1 end in 5 end"]),
    // No one program tells: see `bait`.
lesson(&[TypeChecker], &[]),
lesson(&[Subtyping], &["decl f = fun r: {a: int} -> r.a end in f({a = 7, b = 8}) end"]),
];
