//! The expressions that bind no name, as tables.
//!
//! Between backquotes stands the type of a part. `t` is the type of the whole, `e` is its element or
//! first half and `f` its second, `a` is any type, and `d` any type of data.

use super::Writer;
use super::text::Expression;
use super::ty::{Holder, Ty};
use crate::check::Dice;

type Forms = &'static [&'static str];

pub const GENERAL: Forms = &[
    "if `bool` then `t` else `t`",
    "if `bool` then `t` else `t`",
    "if `bool` then `t` else raise `exn`",
    "say 'a' `t`",
    "say 'b' `t`",
    "say 'c' `t`",
    "`a -> t` `a`",
    "`a -> d -> t` `a` `d`",
    "`a -> d -> int -> t` `a` `d` `int`",
    "`a` |> `a -> t`",
    "`a -> t` @@ `a`",
    "twice `t -> t` `t`",
    "fst `t * a`",
    "snd `a * t`",
    "! `t ref`",
    "`t entry`.item",
    "`t array`.(`int` land 1)",
    "Lazy.force `t lazy`",
    "List.hd `t list`",
    "List.fold_left `t -> a -> t` `t` `a list`",
    "List.fold_right `a -> t -> t` `a list` `t`",
];

const INT: Forms = &[
    "`int` + `int`",
    "`int` + `int`",
    "`int` - `int`",
    "`int` * `int`",
    "`int` / `int`",
    "`int` mod `int`",
    "- `int`",
    "`int` land `int` lor `int`",
    "`int` lxor `int`",
    "`int` lsl (`int` land 31)",
    "`int` lsr (`int` land 31)",
    "`int` asr 2",
    "abs `int`",
    "max `int` `int`",
    "compare `d` `d`",
    "int_of_char `char`",
    // What `truncate` makes of nan or of a huge number depends on the processor.
    "truncate (max (min `float` 1e9) (-1e9))",
    "String.length `string`",
    "List.length `a list`",
    "Array.length `a array`",
    "`a entry`.tag",
];

const BOOL: Forms = &[
    "`bool` && `bool`",
    "`bool` || `bool`",
    "not `bool`",
    "`int` < `int`",
    "`int` = `int`",
    "`float` <= `float`",
    "`float` <> `float`",
    "`d` = `d`",
    "`d` <> `d`",
    "`d` > `d`",
    "`d` >= `d`",
    "`d ref` == `d ref`",
    "List.exists `a -> bool` `a list`",
];

const FLOAT: Forms = &[
    "`float` +. `float`",
    "`float` -. `float`",
    "`float` *. `float`",
    "`float` /. `float`",
    "-. `float`",
    "sqrt `float`",
    "floor `float`",
    "abs_float `float`",
    "min `float` `float`",
    "float `int`",
    "`a entry`.weight",
];

const CHAR: Forms =
    &["char_of_int (97 + `int` land 15)", "`string`.[`int` land 1]", "min `char` `char`"];

const STRING: Forms = &[
    "`string` ^ `string`",
    "string_of_int `int`",
    "string_of_bool `bool`",
    // So does the sign of nan, which would be printed.
    "string_of_float (min `float` 1e9)",
    "String.make 2 `char`",
    "String.sub `string` 1 1",
];

const UNIT: Forms = &[
    "print_int `int`",
    "print_string `string`",
    "print_char `char`",
    "print_endline `string`",
    "ignore `a`",
    "if `bool` then `unit`",
    "if `bool` then raise `exn`",
    "assert (`bool` || `bool`)",
    "incr `int ref`",
    "`d ref` := `d`",
    "`d entry`.item <- `d`",
    "`d array`.(`int` land 1) <- `d`",
    "List.iter `a -> unit` `a list`",
];

const LIST: Forms = &[
    "`e` :: `t`",
    "`e` :: `t`",
    "[`e`; `e`; `e`]",
    "`t` @ `t`",
    "List.rev `t`",
    "List.map `a -> e` `a list`",
    "List.filter `e -> bool` `t`",
];

const ARRAY: Forms =
    &["[|`e`; `e`|]", "Array.make 2 `e`", "Array.init 3 `int -> e`", "Array.append `t` `t`"];

const ENTRY: Forms = &[
    "{ tag = `int`; item = `e`; weight = `float` }",
    "{ weight = `float`; tag = `int`; item = `e` }",
    "{ `t` with tag = `int` }",
    "{ `a entry` with weight = `float`; item = `e` }",
];

const SHAPE: Forms = &["Line `int`", "Both (`t`, `t`)", "Box { side = `float`; hits = `int` }"];
const EXN: Forms = &["Found (`int`, `string`)", "Failure `string`", "Stop", "Not_found"];

/// The forms whose parts are all of smaller types, so that they end without a name's help.
fn constants(ty: &Ty) -> Forms {
    match ty {
        Ty::Int => &[
            "0",
            "1",
            "1",
            "2",
            "2",
            "3",
            "5",
            "7",
            "10",
            "-1",
            "-4",
            "255",
            "2147483648",
            "max_int",
            "min_int",
        ],
        Ty::Bool => &["true", "false"],
        Ty::Char => &["'a'", "'b'", "'m'", "'Z'", "'0'"],
        Ty::Float => &["0.", "-0.", "1.", "1.", "2.5", "0.1", "-3.", "1e300", "nan", "infinity"],
        Ty::String => &["\"\"", "\"a\"", "\"ab\"", "\"ab\"", "\"b;c\""],
        Ty::Unit => &["()"],
        Ty::Shape => &[
            "Dot",
            "Gap",
            "Line `int`",
            "Both (Dot, Line `int`)",
            "Box { side = `float`; hits = `int` }",
        ],
        Ty::Exn => &["Stop", "Exit", "Not_found", "Found (`int`, `string`)"],
        Ty::Of(Holder::List, _) => &["[]", "[`e`]", "[`e`; `e`]", "[`e`; `e`]"],
        Ty::Of(Holder::Option, _) => &["None", "Some `e`", "Some `e`"],
        Ty::Of(Holder::Array, _) => {
            &["[||]", "[|`e`|]", "[|`e`; `e`|]", "[|`e`; `e`|]", "[|`e`; `e`|]"]
        }
        Ty::Of(Holder::Ref, _) => &["ref `e`"],
        Ty::Of(Holder::Tree, _) => &["Leaf", "Node (Leaf, `e`, Leaf)"],
        Ty::Of(Holder::Entry, _) => &ENTRY[..1],
        Ty::Of(Holder::Lazy, _) => &["lazy (say 'z' `e`)"],
        Ty::Pair(..) => &["`e`, `f`"],
        Ty::Function(..) => &["fun _ -> `f`"],
    }
}

impl Writer<'_> {
    pub(super) fn own_form(&mut self, ty: &Ty, size: usize) -> Expression {
        let forms = match ty {
            Ty::Int => INT,
            Ty::Bool => BOOL,
            Ty::Char => CHAR,
            Ty::Float => FLOAT,
            Ty::String => STRING,
            Ty::Unit => UNIT,
            Ty::Shape => SHAPE,
            Ty::Exn => EXN,
            Ty::Of(Holder::List, _) => LIST,
            Ty::Of(Holder::Array, _) => ARRAY,
            Ty::Of(Holder::Entry, _) => ENTRY,
            Ty::Of(Holder::Tree, _) => &["Node (`t`, `e`, `t`)"],
            Ty::Of(Holder::Ref, _) => &["ref `e`", "{ contents = `e` }"],
            Ty::Of(Holder::Option | Holder::Lazy, _) | Ty::Pair(..) => constants(ty),
            // A partial application.
            Ty::Function(..) if self.random.one_in(4) => &["`a -> t` `a`"],
            Ty::Function(..) => return self.function(ty, size),
        };
        self.one_of(forms, ty, size)
    }

    pub(super) fn one_of(&mut self, forms: Forms, ty: &Ty, size: usize) -> Expression {
        let form = self.random.pick(forms);
        let size = size / (form.matches('`').count() / 2).max(1);
        let variables = [self.any_type(), self.data_type()];
        self.fill(form, ty, &variables, |writer, ty| writer.expression(ty, size))
    }

    /// It raises nothing, and uses no name in scope.
    pub(super) fn constant(&mut self, ty: &Ty) -> Expression {
        let form = self.random.pick(constants(ty));
        self.fill(form, ty, &[Ty::Unit, Ty::Unit], Self::constant)
    }

    fn fill(
        &mut self,
        form: &str,
        ty: &Ty,
        [any, data]: &[Ty; 2],
        mut write: impl FnMut(&mut Self, &Ty) -> Expression,
    ) -> Expression {
        let variable = |name: &str| match name {
            "a" => any.clone(),
            "d" => data.clone(),
            _ => ty.part(name),
        };
        let mut whole = Expression::of(ty);
        for (at, piece) in form.split('`').enumerate() {
            whole = match at % 2 {
                0 => whole.text(piece),
                _ => whole.part(write(self, &Ty::read(piece, &variable))),
            };
        }
        whole
    }
}
