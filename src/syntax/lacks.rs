//! What people ask of decl and brace notation, and those lack. Each advice names OCaml's way.

use super::{NodeId, Span, Tree};

pub const TUPLES: &str = "this notation has no tuples: use a record, such as `{a = 1, b = 2}`. OCaml \
    notation has `(1, 2)`";

pub const INDEXING: &str = "this notation has no arrays or indexing: take a list apart with `match`. \
    OCaml notation has `a.(0)` and `List.nth l 0`";

pub const RECORD_UPDATE: &str = "this notation cannot copy a record with changes: write out every \
    field. OCaml notation has `{ r with a = 2 }`";

pub const POWER: &str = "this notation has no `**`, and reads it as `*` before the `*` that reads a \
    cell. OCaml notation has `2. ** 10.`, on floats";

pub const FLOATS: &str = "OCaml notation has them, with operators of their own: `1.5 +. 2.`";

pub const EXCEPTIONS: &str = "this notation has no exceptions: give a variant, such as `#error(…)`, \
    and `match` on it. OCaml notation has `raise E` and `try … with E -> …`";

pub const MODULES: &str = "this notation has no modules, and a program is one file. OCaml notation \
    has `open M` and `#use \"file.ml\"`";

pub const BREAK: &str = "this notation cannot leave a loop early: put the reason in its condition. \
    In OCaml notation, `raise Exit` within `try … with Exit -> ()` does it";

/// Whether the `Deref` at `id` was written as the second half of `**`.
pub fn is_power(tree: &Tree, id: NodeId) -> bool {
    tree.place_of(id).is_some_and(|place| {
        let before = place.source.slice(Span { start: place.source.base(), end: place.span.start });
        before.ends_with('*') && place.source.slice(place.span).starts_with('*')
    })
}

/// The advice for an unbound `name` that other languages supply.
pub fn name(name: &str) -> Option<&'static str> {
    Some(match name {
        "break" | "continue" => BREAK,
        "try" | "catch" | "throw" | "raise" | "failwith" => EXCEPTIONS,
        "import" | "require" => MODULES,
        "len" | "length" | "size" | "strlen" => {
            "this notation has no library: count a list with a function of your own. OCaml \
             notation has `List.length l` and `String.length s`"
        }
        "input" | "read" | "readln" | "scanf" => {
            "this notation has no input. OCaml notation has `read_line ()` and `read_int ()`"
        }
        "str" | "toString" => {
            "this notation has no library, but `\"\" + n` makes a string. OCaml notation has \
             `string_of_int n`"
        }
        "pow" | "sqrt" | "Math" | "math" => {
            "this notation has no library and no floats. OCaml notation has `sqrt 2.` and `2. ** 10.`"
        }
        _ => return None,
    })
}
