//! The rules that every year of the course shares, each with programs that break if it does.

use crate::against::command::dialect::Construct::{self, *};
use crate::against::command::dialect::Parentheses;
use crate::against::command::dialect::situation::*;
use crate::against::command::trial::Tag;

pub struct Rule {
    pub says: &'static str,
    pub blames: Blame,
    pub parentheses: Parentheses,
    /// In decl notation. Those that the dialect cannot write are skipped.
    pub programs: &'static [&'static str],
}

/// What later programs must do without, if a rule is broken.
#[derive(Clone, Copy)]
pub enum Blame {
    Form(Construct),
    Situation(Tag),
    /// No other program depends on the rule.
    Nothing,
}
use Blame::{Form, Nothing, Situation};

/// Those of the first group use no loop and no recursion.
pub const RULES: [&[Rule]; 4] = [OPERATORS_AND_CONTROL, NAMES_AND_CELLS, FUNCTIONS, DATA];

const OPERATORS_AND_CONTROL: &[Rule] = &[
    grammar("`+` and `-` group to the left.", &["5 - 2 - 1", "5 - 2 + 1"]),
    grammar("`*` and `/` group to the left.", &["8 / 4 / 2", "8 / 2 * 2", "7 * 3 / 2"]),
    grammar("`*` and `/` come before `+` and `-`.", &["2 + 3 * 4", "2 * 3 + 4", "9 - 6 / 3"]),
    grammar("A minus sign belongs to the next number alone.", &["-2 + 3"]),
    grammar("Arithmetic comes before a comparison.", &["1 + 2 > 2 * 1"]),
    rule("A difference may be negative.", Form(Subtract), &["4 - 9"]),
    rule("`/` rounds toward zero.", Form(Divide), &["7 / 2", "(0 - 7) / 2"]),
    rule("A division by zero is an error.", Nothing, &["1 / 0"]),
    rule("A remainder has the sign of the first number.", Form(Remainder), &["(0 - 7) % 2"]),
    rule("`<` holds only of a smaller number.", Form(Less), &["2 < 2", "2 < 1"]),
    rule("`<=` holds of a smaller or equal number.", Form(AtMost), &["2 <= 2", "2 <= 1"]),
    rule("`>` holds only of a greater number.", Form(Greater), &["2 > 2", "1 > 2"]),
    rule("`>=` holds of a greater or equal number.", Form(AtLeast), &["2 >= 2", "1 >= 2"]),
    // Java keeps one `Integer` object for each small number, so `==` on objects fails only later.
    rule("Numbers are equal by their values.", Form(Equal), &["3 = 4", "4 = 3", "1000 = 1000"]),
    rule("Numbers differ by their values.", Form(Unequal), &["3 != 3", "4 != 3", "1000 != 1000"]),
    rule(
        "Booleans are equal by their values.",
        Form(BooleanEquality),
        &["true = false", "true = true", "true != true", "true != false"],
    ),
    rule(
        "`and` needs both sides to be true.",
        Form(And),
        &["true && true", "false && true", "false && false"],
    ),
    rule(
        "`or` needs one side to be true.",
        Form(Or),
        &["true || false", "true || true", "false || false"],
    ),
    rule("`not` turns false into true.", Form(Not), &["not false"]),
    rule("A false guard chooses the second branch.", Form(If), &["if false then 11 else 22 end"]),
    rule(
        "An `if` runs only the branch that it chooses.",
        Situation(EFFECTS_IN_BRANCHES),
        &[
            "if true then println 1 else println 2 end; 3",
            "if false then println 1 else println 2 end; 3",
            "if true then 1 else 1 / 0 end",
            "decl c = var(0) in if true then c := 1 else c := 2 end; !c end",
        ],
    ),
    rule(
        "A sequence runs each part once, in order.",
        Form(Sequence),
        &["println 1; println 2; println 3; 4"],
    ),
    rule(
        "An operand is evaluated once.",
        Form(Group),
        &[
            "(println 1; 2) + 3",
            "2 * (println 1; 3)",
            "(println 1; 2) > 3",
            "if (println 1; true) then 2 else 3 end",
        ],
    ),
];

const NAMES_AND_CELLS: &[Rule] = &[
    rule(
        "An inner block sees the names of the blocks around it.",
        Form(Let),
        &["decl x = 1 in decl y = 20 in decl z = 300 in x + y + z end end end"],
    ),
    rule(
        "An inner name hides an outer one, until its block ends.",
        Situation(SHADOWING),
        &[
            "decl x = 1 in decl x = 2 in x end end",
            "decl x = 1 in (decl x = 20 in x end) + x end",
            "decl x = 1 in (decl x = 2 in println x end); x end",
        ],
    ),
    rule("A name ends with its block.", Nothing, &["(decl w = 1 in w end) + w"]),
    rule(
        "The bindings of a block are made in the order in which they are written.",
        Form(BindingsSeeEachOther),
        &["decl z = 1, m = z + 10, a = m + 100 in a end"],
    ),
    rule(
        "A name's value is evaluated once, where it is bound.",
        Form(Let),
        &["decl x = (println 1; 2) in println 3; x + x end"],
    ),
    rule(
        "Each new cell is a different one.",
        Form(Assign),
        &["decl c = var(1) in decl d = var(1) in c := 2; !d end end"],
    ),
    rule(
        "A value that has been read from a cell does not change with the cell.",
        Form(Assign),
        &["decl c = var(1) in decl x = !c in c := 2; x end end"],
    ),
    rule(
        "Two names may stand for one cell.",
        Form(CellsAsValues),
        &["decl c = var(1) in decl d = c in d := 2; !c end end"],
    ),
    rule(
        "A cell may hold a boolean, or another cell.",
        Situation(OTHER_CELLS),
        &[
            "decl c = var(true) in c := false; !c end",
            "decl c = var(1) in decl d = var(c) in !d := 2; !c end end",
        ],
    ),
    rule(
        "A loop tests its guard before each turn, the first too.",
        Form(While),
        &[
            "decl c = var(0) in while false do c := 1 end; !c end",
            "decl c = var(2) in while !c > 0 do println !c; c := !c - 1 end; 9 end",
        ],
    ),
    rule(
        "Each turn of a loop makes its declarations anew.",
        Form(While),
        &["decl c = var(2) in while !c > 0 do decl d = !c - 1 in c := d end end; !c end"],
    ),
];

const FUNCTIONS: &[Rule] = &[
    rule(
        "Arguments go to the parameters in order.",
        Form(SeveralParameters),
        &["decl f = fun a: int, b: int -> a - b end in f(9, 4) end"],
    ),
    rule(
        "A function may be called again, also in its own argument.",
        Form(Call),
        &[
            "decl f = fun n: int -> n + 1 end in f(1) * f(2) end",
            "decl f = fun n: int -> n + 1 end in f(f(1)) end",
        ],
    ),
    rule(
        "An argument is evaluated where the call is.",
        Form(Call),
        &[
            "decl f = fun n: int -> n end in decl y = 5 in println 1; decl z = 2 in f(y + z) end end end",
        ],
    ),
    rule(
        "An argument is evaluated once, before the call.",
        Form(Call),
        &["decl f = fun n: int -> n + n end in f((println 1; 2)) end"],
    ),
    rule(
        "A function sees the names of the place where it was written.",
        Situation(CLOSURES),
        &[
            "decl k = 1 in decl f = fun n: int -> k end in f(0) end end",
            "decl k = 1 in decl f = fun n: int -> k end in decl k = 2 in f(0) end end end",
            "decl c = var(1) in decl f = fun n: int -> !c end in c := 2; f(0) end end",
        ],
    ),
    rule(
        "A parameter hides an outer name, in the function alone.",
        Situation(SHADOWING),
        &[
            "decl x = 1 in decl f = fun x: int -> x end in f(20) + x end end",
            "decl x = 1 in decl f = fun x: int, y: int -> y end in f(20, x) end end",
        ],
    ),
    rule(
        "A function may be an argument or a result, and keeps its own names.",
        Situation(HIGHER_ORDER),
        &[
            "decl f = fun g: (int)int -> g(1) end in f(fun n: int -> n + 1 end) end",
            "decl add = fun a: int -> fun b: int -> a + b end end in
             decl f = add(1) in decl g = add(20) in f(0) + g(0) end end end",
        ],
    ),
    rule(
        "A function may change a cell that it is given.",
        Form(CellsAsValues),
        &["decl c = var(1) in decl f = fun d: ref int -> d := 2; 0 end in
           decl x = f(c) in !c end end end"],
    ),
    rule(
        "Each call has its own parameters.",
        Form(Recursion),
        &[
            "declrec f: (int)int = fun n: int -> if n > 0 then f(n - 1) + n else 0 end end in f(3) end",
        ],
    ),
];

const DATA: &[Rule] = &[
    rule(
        "Each field of a record has its own value.",
        Form(Record),
        &["{a = 1, b = 2}.a", "{b = 1, a = 2}.a", "{a = {b = 7}}.a.b"],
    ),
    rule(
        "A `match` gives the head and the tail of a list, and knows the empty one.",
        Form(MatchList),
        &[
            "match 1 :: 2 :: nil { nil -> 0 | h :: t -> match t { nil -> 0 | x :: r -> x } }",
            "match 1 :: nil { nil -> 0 | h :: t -> match t { nil -> 5 | x :: r -> x } }",
        ],
    ),
    rule(
        "A lazy list is not evaluated until a `match` needs it.", Form(Lazy), &["decl l = (println 1; 2) :? nil in 3 end"]
    ),
    rule(
        "A `match` takes the arm with the variant's label.",
        Form(MatchVariant),
        &["decl f = fun v: union {a: int, b: int} -> match v { #a(x) -> x | #b(y) -> y + 10 } end in
           f(#b(2)) end"],
    ),
];

impl Blame {
    pub fn tag(self) -> Option<Tag> {
        match self {
            Form(construct) => Some(construct.name()),
            Situation(tag) => Some(tag),
            Nothing => None,
        }
    }
}

const fn rule(says: &'static str, blames: Blame, programs: &'static [&'static str]) -> Rule {
    Rule { says, blames, parentheses: Parentheses::All, programs }
}

/// All other programs have their parentheses, and so do not depend on such a rule.
const fn grammar(says: &'static str, programs: &'static [&'static str]) -> Rule {
    Rule { says, blames: Nothing, parentheses: Parentheses::None, programs }
}

#[cfg(test)]
mod tests {
    use crate::against::command::dialect::{LESSONS, read};

    #[test]
    fn every_program_of_a_rule_or_a_lesson_can_be_read() {
        let of_rules = super::RULES.into_iter().flatten().flat_map(|rule| rule.programs);
        for program in of_rules.chain(LESSONS.iter().flat_map(|lesson| lesson.examples)) {
            assert!(read(program).is_some(), "{program}");
        }
    }
}
