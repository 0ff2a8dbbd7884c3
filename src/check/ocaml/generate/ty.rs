//! The types that generated OCaml is written for.

use std::rc::Rc;

use quickcheck::Gen;

use crate::check::Dice;

#[derive(Clone, Debug, PartialEq)]
pub enum Ty {
    Int,
    Bool,
    Char,
    Float,
    String,
    Unit,
    Shape,
    Exn,
    Of(Holder, Rc<Ty>),
    Pair(Rc<Ty>, Rc<Ty>),
    Function(Rc<Ty>, Rc<Ty>),
}

/// A type constructor with one parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Holder {
    List,
    Option,
    Array,
    Ref,
    Tree,
    Entry,
    Lazy,
}

impl Ty {
    pub fn random(random: &mut Gen, depth: usize, may_compute: bool) -> Ty {
        use Holder::{Array, Entry, Lazy, List, Option, Ref, Tree};
        use Ty::{Bool, Char, Float, Int, Shape, String, Unit};
        let part = |random: &mut Gen| Rc::new(Ty::random(random, depth - 1, may_compute));
        match if depth == 0 { 0 } else { random.below(if may_compute { 16 } else { 11 }) } {
            0..=4 => {
                random.pick(&[Int, Int, Int, Int, Bool, Char, Float, Float, String, Shape, Unit])
            }
            5..=9 => Ty::Of(
                random.pick(&[List, List, Option, Array, Ref, Ref, Tree, Entry]),
                part(random),
            ),
            10 => Ty::Pair(part(random), part(random)),
            11 => Ty::Of(Lazy, part(random)),
            12 | 13 => Ty::Function(part(random), part(random)),
            _ => Ty::Function(part(random), Rc::new(Ty::Function(part(random), part(random)))),
        }
    }

    /// Reads a type such as `a -> int list`. `variable` gives the meaning of any other first word.
    pub fn read(text: &str, variable: &impl Fn(&str) -> Ty) -> Ty {
        let read = |text| Rc::new(Ty::read(text, variable));
        if let Some((parameter, result)) = text.split_once(" -> ") {
            return Ty::Function(read(parameter), read(result));
        }
        if let Some((first, second)) = text.split_once(" * ") {
            return Ty::Pair(read(first), read(second));
        }
        match text.rsplit_once(' ') {
            Some((element, "list")) => Ty::Of(Holder::List, read(element)),
            Some((element, "option")) => Ty::Of(Holder::Option, read(element)),
            Some((element, "array")) => Ty::Of(Holder::Array, read(element)),
            Some((element, "ref")) => Ty::Of(Holder::Ref, read(element)),
            Some((element, "entry")) => Ty::Of(Holder::Entry, read(element)),
            Some((element, "lazy")) => Ty::Of(Holder::Lazy, read(element)),
            _ => match text {
                "int" => Ty::Int,
                "bool" => Ty::Bool,
                "char" => Ty::Char,
                "float" => Ty::Float,
                "string" => Ty::String,
                "unit" => Ty::Unit,
                "exn" => Ty::Exn,
                name => variable(name),
            },
        }
    }

    /// `t` is this type, `e` is its element or first half, and `f` its second half.
    pub fn part(&self, name: &str) -> Ty {
        match (name, self) {
            ("t", _) => self.clone(),
            ("e", Ty::Of(_, part) | Ty::Pair(part, _))
            | ("f", Ty::Pair(_, part) | Ty::Function(_, part)) => Ty::clone(part),
            _ => unreachable!("{self:?} has no part {name}"),
        }
    }

    pub fn element(&self) -> Option<&Ty> {
        if let Ty::Of(_, element) = self { Some(element) } else { None }
    }

    /// Whether its values can be compared, shown and safely assigned.
    pub fn is_data(&self) -> bool {
        match self {
            Ty::Function(..) | Ty::Of(Holder::Lazy, _) | Ty::Exn => false,
            Ty::Of(_, element) => element.is_data(),
            Ty::Pair(first, second) => first.is_data() && second.is_data(),
            Ty::Int | Ty::Bool | Ty::Char | Ty::Float | Ty::String | Ty::Unit | Ty::Shape => true,
        }
    }

    /// The shortest expression of this type.
    pub fn simplest(&self) -> String {
        match self {
            Ty::Int => "0".into(),
            Ty::Bool => "true".into(),
            Ty::Char => "'a'".into(),
            Ty::Float => "0.".into(),
            Ty::String => "\"\"".into(),
            Ty::Unit => "()".into(),
            Ty::Shape => "Dot".into(),
            Ty::Exn => "Exit".into(),
            Ty::Of(Holder::List, _) => "[]".into(),
            Ty::Of(Holder::Option, _) => "None".into(),
            Ty::Of(Holder::Array, _) => "[||]".into(),
            Ty::Of(Holder::Tree, _) => "Leaf".into(),
            Ty::Of(Holder::Ref, element) => format!("ref ({})", element.simplest()),
            Ty::Of(Holder::Lazy, element) => format!("lazy ({})", element.simplest()),
            Ty::Of(Holder::Entry, element) => {
                format!("{{ tag = 0; item = ({}); weight = 0. }}", element.simplest())
            }
            Ty::Pair(first, second) => format!("({}), ({})", first.simplest(), second.simplest()),
            Ty::Function(_, result) => format!("fun _ -> {}", result.simplest()),
        }
    }
}
