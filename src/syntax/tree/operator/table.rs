//! The one table of operators and primitives. Readers, printers and types derive from its rows.
//!
//! What a row does is in `runtime/operators.rs` for the courses, and in `runtime/primitives` for OCaml.

use super::Written::{Called, Constructor, Left, Prefix, Right};
use super::{Precedence as L, Row};

/// Declares an enum with one case for each row, and the way from a case to its row.
macro_rules! table {
    ($($(#[$about:meta])* $family:ident {
        $($(#[$doc:meta])* $case:ident: $name:literal, $written:expr, $ty:literal;)*
    })*) => {$(
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $family {
            $($(#[$doc])* $case,)*
        }

        impl $family {
            #[allow(dead_code)]
            pub(crate) const ALL: &'static [$family] = &[$($family::$case),*];

            #[inline]
            pub(crate) fn row(self) -> &'static Row {
                static ROWS: &[Row] = &[$(Row::new($name, $written, $ty)),*];
                &ROWS[self as usize]
            }

            /// How a program writes it.
            pub(crate) fn symbol(self) -> &'static str {
                self.row().symbol()
            }
        }
    )*};
}

table! {
    /// An operator with one operand.
    UnaryOp {
        /// `Minus a`, `-a`.
        Minus: "Minus", Prefix("-"), "int -> int";
        /// `Iszero a`.
        Iszero: "Iszero", Constructor, "int -> bool";
        /// `Not a`, `not a`.
        Not: "Not", Prefix("not"), "bool -> bool";
        /// `var(a)`: a new cell.
        New: "New", Called("var"), "'a -> 'a ref";
        /// `!a`: a cell's content.
        Deref: "Deref", Prefix("!"), "'a ref -> 'a";
        /// `println a`.
        Print: "Print", Prefix("println"), "'a -> 'a";
    }

    /// An operator that evaluates both its operands.
    BinaryOp {
        /// `Sum(a, b)`, on integers alone; and `a + b`, which also joins strings.
        Sum: "Sum", Left("+", L::Sum), "int -> int -> int";
        /// `Diff(a, b)`, `a - b`.
        Diff: "Diff", Left("-", L::Sum), "int -> int -> int";
        /// `Prod(a, b)`, `a * b`.
        Prod: "Prod", Left("*", L::Product), "int -> int -> int";
        /// `Div(a, b)`, `a / b`, truncating toward zero.
        Div: "Div", Left("/", L::Product), "int -> int -> int";
        /// `Mod(a, b)`, `a % b`, with the dividend's sign.
        Mod: "Mod", Left("%", L::Product), "int -> int -> int";
        /// `Eq(a, b)`, on two integers or two strings.
        Eq: "Eq", Constructor, "'a -> 'a -> bool";
        /// `a = b`, on two integers, booleans, strings or units.
        Equal: "Eq", Left("=", L::Equality), "'a -> 'a -> bool";
        /// `a != b`, on two integers, booleans, strings or units.
        Ne: "Ne", Left("!=", L::Equality), "'a -> 'a -> bool";
        /// `LessThan(a, b)`, `a < b`.
        LessThan: "LessThan", Left("<", L::Comparison), "int -> int -> bool";
        /// `GreaterThan(a, b)`, `a > b`.
        GreaterThan: "GreaterThan", Left(">", L::Comparison), "int -> int -> bool";
        /// `Leq(a, b)`, `a <= b`.
        Leq: "Leq", Left("<=", L::Comparison), "int -> int -> bool";
        /// `Geq(a, b)`, `a >= b`.
        Geq: "Geq", Left(">=", L::Comparison), "int -> int -> bool";
        /// `And(a, b)`.
        And: "And", Constructor, "bool -> bool -> bool";
        /// `Or(a, b)`.
        Or: "Or", Constructor, "bool -> bool -> bool";
        /// `a := b`.
        Assign: "Assign", Right(":=", L::Assignment), "'a ref -> 'a -> 'a";
        /// `a :: b`.
        Cons: "Cons", Right("::", L::Cons), "'a -> 'a list -> 'a list";
        /// `Concat(a, b)`, on two strings.
        Concat: "Concat", Constructor, "string -> string -> string";
        /// `a + b` inside the tree. A view shows it as `Sum`, which it was before there were strings.
        #[doc(hidden)]
        Plus: "Sum", Left("+", L::Sum), "int -> int -> int";
    }

    /// An operator that evaluates its right operand only if the left one does not decide.
    ShortCircuit {
        /// `a && b`.
        AndAlso: "AndAlso", Left("&&", L::Conjunction), "bool -> bool -> bool";
        /// `a || b`.
        OrElse: "OrElse", Left("||", L::Disjunction), "bool -> bool -> bool";
    }

    /// An operation of OCaml notation that is not written in OCaml.
    Primitive {
        Add: "add", Left("+", L::Sum), "int -> int -> int";
        Sub: "sub", Left("-", L::Sum), "int -> int -> int";
        Mul: "mul", Left("*", L::Product), "int -> int -> int";
        Div: "div", Left("/", L::Product), "int -> int -> int";
        Rem: "rem", Left("mod", L::Product), "int -> int -> int";
        Logand: "logand", Left("land", L::Product), "int -> int -> int";
        Logor: "logor", Left("lor", L::Product), "int -> int -> int";
        Logxor: "logxor", Left("lxor", L::Product), "int -> int -> int";
        ShiftLeft: "shift_left", Right("lsl", L::Power), "int -> int -> int";
        ShiftRight: "shift_right", Right("asr", L::Power), "int -> int -> int";
        ShiftRightLogical: "shift_right_logical", Right("lsr", L::Power), "int -> int -> int";
        Neg: "neg", Prefix("-"), "int -> int";

        Equal: "equal", Left("=", L::Comparison), "'a -> 'a -> bool";
        NotEqual: "not_equal", Left("<>", L::Comparison), "'a -> 'a -> bool";
        Less: "less", Left("<", L::Comparison), "'a -> 'a -> bool";
        Greater: "greater", Left(">", L::Comparison), "'a -> 'a -> bool";
        LessEqual: "less_equal", Left("<=", L::Comparison), "'a -> 'a -> bool";
        GreaterEqual: "greater_equal", Left(">=", L::Comparison), "'a -> 'a -> bool";
        Compare: "compare", Called("compare"), "'a -> 'a -> int";

        // These also take characters, booleans and constructors without parts.
        EqualInt: "equal_int", Left("=", L::Comparison), "int -> int -> bool";
        NotEqualInt: "not_equal_int", Left("<>", L::Comparison), "int -> int -> bool";
        LessInt: "less_int", Left("<", L::Comparison), "int -> int -> bool";
        GreaterInt: "greater_int", Left(">", L::Comparison), "int -> int -> bool";
        LessEqualInt: "less_equal_int", Left("<=", L::Comparison), "int -> int -> bool";
        GreaterEqualInt: "greater_equal_int", Left(">=", L::Comparison), "int -> int -> bool";
        CompareInt: "compare_int", Called("compare"), "int -> int -> int";

        EqualFloat: "equal_float", Left("=", L::Comparison), "float -> float -> bool";
        NotEqualFloat: "not_equal_float", Left("<>", L::Comparison), "float -> float -> bool";
        LessFloat: "less_float", Left("<", L::Comparison), "float -> float -> bool";
        GreaterFloat: "greater_float", Left(">", L::Comparison), "float -> float -> bool";
        LessEqualFloat: "less_equal_float", Left("<=", L::Comparison), "float -> float -> bool";
        GreaterEqualFloat: "greater_equal_float", Left(">=", L::Comparison), "float -> float -> bool";
        CompareFloat: "compare_float", Called("compare"), "float -> float -> int";

        Same: "same", Left("==", L::Comparison), "'a -> 'a -> bool";
        NotSame: "not_same", Left("!=", L::Comparison), "'a -> 'a -> bool";
        Hash: "hash", Called("Hashtbl.hash"), "'a -> int";
        Not: "not", Called("not"), "bool -> bool";
        Ref: "ref", Called("ref"), "'a -> 'a ref";
        Deref: "deref", Prefix("!"), "'a ref -> 'a";
        Assign: "assign", Right(":=", L::Assignment), "'a ref -> 'a -> unit";
        Raise: "raise", Called("raise"), "exn -> 'a";
        ExceptionText: "exception_text", Called("Printexc.to_string"), "exn -> string";

        Fadd: "fadd", Left("+.", L::Sum), "float -> float -> float";
        Fsub: "fsub", Left("-.", L::Sum), "float -> float -> float";
        Fmul: "fmul", Left("*.", L::Product), "float -> float -> float";
        Fdiv: "fdiv", Left("/.", L::Product), "float -> float -> float";
        Fpow: "fpow", Right("**", L::Power), "float -> float -> float";
        Frem: "frem", Called("mod_float"), "float -> float -> float";
        Atan2: "atan2", Called("atan2"), "float -> float -> float";
        Hypot: "hypot", Called("hypot"), "float -> float -> float";
        Copysign: "copysign", Called("copysign"), "float -> float -> float";
        Fneg: "fneg", Prefix("-."), "float -> float";
        Fabs: "fabs", Called("abs_float"), "float -> float";
        Sqrt: "sqrt", Called("sqrt"), "float -> float";
        Cbrt: "cbrt", Called("Float.cbrt"), "float -> float";
        Exp: "exp", Called("exp"), "float -> float";
        Expm1: "expm1", Called("expm1"), "float -> float";
        Log: "log", Called("log"), "float -> float";
        Log10: "log10", Called("log10"), "float -> float";
        Log2: "log2", Called("Float.log2"), "float -> float";
        Log1p: "log1p", Called("log1p"), "float -> float";
        Sin: "sin", Called("sin"), "float -> float";
        Cos: "cos", Called("cos"), "float -> float";
        Tan: "tan", Called("tan"), "float -> float";
        Asin: "asin", Called("asin"), "float -> float";
        Acos: "acos", Called("acos"), "float -> float";
        Atan: "atan", Called("atan"), "float -> float";
        Sinh: "sinh", Called("sinh"), "float -> float";
        Cosh: "cosh", Called("cosh"), "float -> float";
        Tanh: "tanh", Called("tanh"), "float -> float";
        Ceil: "ceil", Called("ceil"), "float -> float";
        Floor: "floor", Called("floor"), "float -> float";
        Round: "round", Called("Float.round"), "float -> float";
        Trunc: "trunc", Called("Float.trunc"), "float -> float";
        Ldexp: "ldexp", Called("ldexp"), "float -> int -> float";
        /// The exponent that `frexp` gives.
        FloatExponent: "float_exponent", Called("float_exponent"), "float -> int";
        FloatOfInt: "float_of_int", Called("float_of_int"), "int -> float";
        IntOfFloat: "int_of_float", Called("int_of_float"), "float -> int";
        /// As C's `%.Nf`, `%.Ne`, `%.Ng` and their capitals, and OCaml's `%h`.
        FormatFloat: "format_float", Called("format_float"), "char -> int -> float -> string";
        FloatOfString: "float_of_string", Called("float_of_string"), "string -> float";

        StringOfInt: "string_of_int", Called("string_of_int"), "int -> string";
        CharCode: "char_code", Called("Char.code"), "char -> int";
        CharOfCode: "char_of_code", Called("Char.unsafe_chr"), "int -> char";
        StringMake: "string_make", Called("String.make"), "int -> char -> string";
        StringLength: "string_length", Called("String.length"), "string -> int";
        StringGet: "string_get", Called("String.get"), "string -> int -> char";
        StringSet: "string_set", Called("Bytes.set"), "string -> int -> char -> unit";
        StringSub: "string_sub", Called("String.sub"), "string -> int -> int -> string";
        StringAppend: "string_append", Right("^", L::Append), "string -> string -> string";
        StringBlit: "string_blit", Called("Bytes.blit"), "string -> int -> string -> int -> int -> unit";

        ArrayMake: "array_make", Called("Array.make"), "int -> 'a -> 'a array";
        ArrayLength: "array_length", Called("Array.length"), "'a array -> int";
        ArrayGet: "array_get", Called("Array.get"), "'a array -> int -> 'a";
        ArraySet: "array_set", Called("Array.set"), "'a array -> int -> 'a -> unit";
        ArraySub: "array_sub", Called("Array.sub"), "'a array -> int -> int -> 'a array";
        ArrayAppend: "array_append", Called("Array.append"), "'a array -> 'a array -> 'a array";
        ArrayBlit: "array_blit", Called("Array.blit"), "'a array -> int -> 'a array -> int -> int -> unit";

        /// Channels 0, 1 and 2 are the standard ones.
        Write: "write", Called("write"), "int -> string -> unit";
        Flush: "flush", Called("flush"), "int -> unit";
        /// Some more bytes, or none at the end.
        Read: "read", Called("read"), "int -> string";
        Close: "close", Called("close"), "int -> unit";
        /// Mode 0 reads, 1 writes and 2 appends.
        OpenFile: "open_file", Called("open_file"), "string -> int -> int";
        Arguments: "arguments", Called("arguments"), "unit -> string array";
        Clock: "clock", Called("Sys.time"), "unit -> float";
        Seed: "seed", Called("seed"), "unit -> int";
        Exit: "exit", Called("exit"), "int -> 'a";
    }
}
