//! Each construct's name, and the spellings that the course's grammars give it.

use super::construct::Construct::{self, *};
use super::construct::{Entry, Sort};

/// In the order of [`Construct`]. [`super::template`] says how to read a spelling, and
/// [`super::candidates`] makes more of them, such as those without types.
pub const ENTRIES: &[Entry] = &[
    form(Add, "add", "arithmetic", &["$a + $b"]),
    form(Subtract, "subtract", "arithmetic", &["$a - $b"]),
    form(Multiply, "multiply", "arithmetic", &["$a * $b"]),
    form(Divide, "divide", "arithmetic", &["$a / $b"]),
    form(Remainder, "remainder", "arithmetic", &["$a % $b", "$a mod $b"]),
    form(NegativeNumber, "negative-number", "arithmetic", &["-$digits"]),
    form(Negate, "negate", "arithmetic", &["-$a"]),
    form(True, "true", "booleans", &["true", "True"]),
    form(False, "false", "booleans", &["false", "False"]),
    form(Less, "less", "booleans", &["$a < $b"]),
    form(AtMost, "at-most", "booleans", &["$a <= $b"]),
    form(Greater, "greater", "booleans", &["$a > $b"]),
    form(AtLeast, "at-least", "booleans", &["$a >= $b"]),
    form(Equal, "equal", "booleans", &["$a == $b", "$a = $b"]),
    form(Unequal, "unequal", "booleans", &["$a != $b", "$a ~= $b", "$a <> $b"]),
    form(And, "and", "booleans", &["$a && $b", "$a and $b", "$a & $b"]),
    form(Or, "or", "booleans", &["$a || $b", "$a or $b", "$a | $b"]),
    form(Not, "not", "booleans", &["~$a", "not $a", "!$a"]),
    form(
        Let,
        "let",
        "names",
        &[
            "def $name = $value in $body end",
            "let $name = $value in $body end",
            "decl $name = $value in $body end",
            "{ let $name = $value; $body }",
            "({ let $name = $value; $body; })",
            "let $name = $value; $body",
            "let $name = $value in ($body)",
            "def $name = $value in ($body)",
            "{ def $name = $value; $body }",
        ],
    ),
    form(TypedLet, "typed-let", "names", &[]),
    form(
        If,
        "if",
        "control",
        &[
            "if $guard then $then else $else end",
            "if $guard then ($then) else ($else)",
            "if $guard { $then } else { $else }",
            "if $guard { $then } { $else }",
            "if ($guard) { $then } else { $else }",
            "(if ($guard) { $then; } else { $else; })",
            "(($guard) ? ($then) : ($else))",
        ],
    ),
    form(Sequence, "sequence", "control", &["$a; $b", "{ $a; $b }", "({ $a; $b; })"]),
    form(
        Group,
        "group",
        "control",
        &["($body)", "{ $body }", "({ $body; })", "{ let unused = 0; $body }"],
    ),
    form(Print, "println", "control", &["println($a)", "println $a", "print($a)"]),
    form(
        While,
        "while",
        "control",
        &[
            "while $guard do $body end",
            "while $guard do ($body)",
            "while $guard { $body }",
            "while ($guard) { $body }",
            "({ while ($guard) { $body; } })",
        ],
    ),
    form(New, "new", "cells", &["new $a", "box $a", "var($a)", "new($a)", "ref $a"]),
    form(
        LetCell,
        "let-cell",
        "cells",
        &["{ let mut $name = $value; $body }", "let mut $name = $value; $body"],
    ),
    form(Read, "read", "cells", &["!$a", "*$a", "~$a", "?$a", "$a"]),
    form(Assign, "assign", "cells", &["$a := $b", "$a = $b", "$a <- $b", "$a -> $b"]),
    form(
        Function,
        "function",
        "functions",
        &[
            "fun $parameter: $type, ... -> $body end",
            "fun $parameter: $type, ... => $body end",
            "fun ($parameter: $type, ...) -> $body end",
            "fun $parameter: $type, ... -> ($body)",
            "fn $parameter: $type, ... => { $body }",
            "fn($parameter: $type, ...) { $body }",
            "fn($parameter: $type, ...) -> $result { $body }",
            "fn($parameter: $type, ...) -> $result { $body; }",
            "fun($parameter: $type, ...) { $body }",
            "fun $parameter: $type, ... -> { $body }",
            "lambda($parameter: $type, ...) -> $result { $body }",
        ],
    ),
    form(
        NamedFunction,
        "named-function",
        "functions",
        &[
            "{ fun $name($parameter: $type, ...): $result { $value }; $body }",
            "{ fun $name($parameter: $type, ...): $result { $value } $body }",
            "{ fn $name($parameter: $type, ...) -> $result { $value }; $body }",
        ],
    ),
    form(Call, "call", "functions", &["$function($argument, ...)"]),
    form(
        Recursion,
        "recursion",
        "functions",
        &[
            "declrec $name = $value in $body end",
            "declrec $name: $type = $value in $body end",
            "let rec $name = $value in $body end",
            "letrec $name = $value in $body end",
        ],
    ),
    form(Text, "string", "data", &["\"$text\"", "'$text'"]),
    form(
        Record,
        "record",
        "data",
        &[
            "{#$label = $value, #...}",
            "[$label = $value; ...]",
            "[$label = $value, ...]",
            "{$label = $value, ...}",
            "struct {$label = $value; ...}",
        ],
    ),
    form(Field, "field", "data", &["$a.#$label", "$a.$label"]),
    form(Nil, "nil", "data", &["nil"]),
    form(Cons, "cons", "data", &["$a :: $b"]),
    form(Lazy, "lazy-cons", "data", &["$a :? $b"]),
    form(
        MatchList,
        "match-list",
        "data",
        &["match $a { nil -> $empty | $head :: $tail -> $other }"],
    ),
    form(Variant, "variant", "data", &["#$label($a)"]),
    form(MatchVariant, "match-variant", "data", &["match $a { #$label($name) -> $value | #... }"]),
    form(IntType, "int-type", "types", &["int", "Int"]),
    form(BoolType, "bool-type", "types", &["bool", "Bool", "boolean"]),
    form(CellType, "cell-type", "types", &["ref $a", "ref<$a>", "ref($a)", "Ref<$a>"]),
    form(
        FunctionType,
        "function-type",
        "types",
        &[
            "($parameter, ...)$result",
            "($parameter, ...) -> $result",
            "funt($parameter, ..., $result)",
        ],
    ),
    form(
        RecordType,
        "record-type",
        "types",
        &["struct {#$label: $type, #...}", "struct {$label: $type, ...}", "[$label: $type; ...]"],
    ),
    form(
        UnionType,
        "union-type",
        "types",
        &["union {#$label: $type, #...}", "union {$label: $type, ...}"],
    ),
    form(ListType, "list-type", "types", &["list<$a>"]),
    Entry { construct: SeveralBindings, name: "several-bindings", sort: Sort::Use },
    Entry { construct: SeveralParameters, name: "several-parameters", sort: Sort::Use },
    Entry { construct: LetAsOperand, name: "let-as-operand", sort: Sort::Use },
    Entry { construct: IfAsOperand, name: "if-as-operand", sort: Sort::Use },
    Entry { construct: CellsAsValues, name: "cells-as-values", sort: Sort::Use },
    Entry { construct: DroppedValues, name: "dropped-values", sort: Sort::Use },
    Entry { construct: BooleanEquality, name: "boolean-equality", sort: Sort::Use },
    Entry { construct: JoinedStrings, name: "joined-strings", sort: Sort::Use },
    meaning(
        WideIntegers,
        "wide-integers",
        "integers have more than 32 bits",
        "integers have 32 bits",
    ),
    meaning(IntegerGuards, "integer-guards", "a guard may be an integer", "a guard is a boolean"),
    meaning(
        BindingsSeeEachOther,
        "bindings-see-each-other",
        "a binding sees those before it",
        "the bindings of a block do not see each other",
    ),
    meaning(
        ValueSeesOuterName,
        "value-sees-outer-name",
        "the value of a new x may use the old x",
        "the value of a new x cannot use the old x",
    ),
    meaning(
        AssignGivesValue,
        "assign-gives-value",
        "an assignment gives the new value",
        "an assignment does not give the new value",
    ),
    meaning(
        WhileGivesFalse,
        "while-gives-false",
        "a loop gives false",
        "a loop does not give false",
    ),
    meaning(
        PrintGivesValue,
        "println-gives-value",
        "println gives its operand",
        "println does not give its operand",
    ),
    meaning(AndSkips, "and-skips", "`and` may skip its right side", "`and` evaluates both sides"),
    meaning(OrSkips, "or-skips", "`or` may skip its right side", "`or` evaluates both sides"),
    meaning(
        LeftToRight,
        "left-to-right",
        "operands run from left to right",
        "operands do not run from left to right",
    ),
    meaning(
        ArgumentsRunFirst,
        "arguments-run-first",
        "arguments run before the call",
        "arguments are delayed",
    ),
    meaning(
        LazyListsRemember,
        "lazy-lists-remember",
        "a lazy list is evaluated once",
        "a lazy list is evaluated at each match",
    ),
    meaning(TypeChecker, "type-checker", "a type checker runs first", "no type checker runs first"),
    meaning(Subtyping, "subtyping", "records have subtyping", "records have no subtyping"),
];

impl Construct {
    pub fn name(self) -> &'static str {
        ENTRIES[self as usize].name
    }

    pub fn is_form(self) -> bool {
        matches!(ENTRIES[self as usize].sort, Sort::Form { .. })
    }

    pub fn spellings(self) -> &'static [&'static str] {
        match ENTRIES[self as usize].sort {
            Sort::Form { spellings, .. } => spellings,
            Sort::Use | Sort::Meaning { .. } => &[],
        }
    }
}

const fn form(
    construct: Construct,
    name: &'static str,
    row: &'static str,
    spellings: &'static [&'static str],
) -> Entry {
    Entry { construct, name, sort: Sort::Form { row, spellings } }
}

const fn meaning(
    construct: Construct,
    name: &'static str,
    yes: &'static str,
    no: &'static str,
) -> Entry {
    Entry { construct, name, sort: Sort::Meaning { yes, no } }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_entries_are_in_the_order_of_the_constructs() {
        let places = super::ENTRIES.iter().map(|entry| entry.construct as usize);
        assert!(places.eq(0..=super::Subtyping as usize));
    }
}
