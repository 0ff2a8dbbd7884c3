//! What `type` and `exception` declare. The types inside a declaration are generic.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Ty;
use crate::syntax::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DeclarationId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ExceptionId(pub u32);

#[derive(Clone)]
pub struct Declaration {
    pub name: Rc<str>,
    /// Where its name is written. Each application of a functor declares its types at the same place.
    pub span: Span,
    /// The modules that it is in, as `M.N.`.
    pub home: Rc<str>,
    pub parameters: Vec<Parameter>,
    /// The type that it abbreviates.
    pub equals: Option<Ty>,
    pub body: Body,
    /// A signature repeats a declaration, and so does `type t = M.t = A | B`.
    pub same_values_as: Option<DeclarationId>,
    /// Its values can be taken apart, but not made.
    pub is_private: bool,
    /// No text can name it, so it is shown as what it abbreviates.
    pub is_nameless: bool,
    /// It counts as declared before everything else, as the library's types do.
    pub is_everywhere: bool,
    /// For the record of `A of { … }`: that constructor. Both are one value.
    pub inline_in: Option<Constructor>,
}

#[derive(Clone, Copy)]
pub struct Parameter {
    pub variable: Ty,
    /// A value of the type may take in values of this parameter, and not only give them out.
    pub is_consumed: bool,
}

#[derive(Clone)]
pub enum Body {
    Abstract,
    Variant(Rc<Members<Case>>),
    Record(Rc<Members<Field>>),
}

/// The constructors or fields of one declaration, in its order.
pub struct Members<T> {
    pub all: Vec<T>,
    positions: FxHashMap<Rc<str>, u32>,
}

#[derive(Clone)]
pub struct Case {
    pub name: Rc<str>,
    /// An inline record is one argument.
    pub arguments: Vec<Ty>,
}

#[derive(Clone)]
pub struct Field {
    pub name: Rc<str>,
    pub is_mutable: bool,
    pub ty: Ty,
}

#[derive(Clone)]
pub struct Exception {
    pub case: Case,
    pub home: Rc<str>,
    /// It is declared inside an expression, so each evaluation makes another exception.
    pub is_local: bool,
    /// The exception that this one, which a signature declares, turned out to be.
    pub same_as: Option<ExceptionId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constructor {
    Case(DeclarationId, u32),
    Exception(ExceptionId),
}

/// What puts values together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Maker {
    Tuple,
    Array,
    /// Its parts are in the order of the declaration.
    Record(DeclarationId),
    Constructor(Constructor),
}

impl Declaration {
    pub fn abstract_type(name: Rc<str>, home: Rc<str>, parameters: Vec<Parameter>) -> Self {
        Declaration {
            name,
            span: Span::default(),
            home,
            parameters,
            equals: None,
            body: Body::Abstract,
            same_values_as: None,
            is_private: false,
            is_nameless: false,
            is_everywhere: false,
            inline_in: None,
        }
    }

    pub fn variables(&self) -> Vec<Ty> {
        self.parameters.iter().map(|parameter| parameter.variable).collect()
    }

    /// Its constructors. Only a variant has any.
    pub fn cases(&self) -> &[Case] {
        if let Body::Variant(cases) = &self.body { &cases.all } else { &[] }
    }

    /// Its fields. Only a record has any.
    pub fn fields(&self) -> &[Field] {
        if let Body::Record(fields) = &self.body { &fields.all } else { &[] }
    }

    pub fn case_named(&self, name: &str) -> Option<u32> {
        let Body::Variant(cases) = &self.body else { return None };
        cases.positions.get(name).copied()
    }

    pub fn field_named(&self, name: &str) -> Option<u32> {
        let Body::Record(fields) = &self.body else { return None };
        fields.positions.get(name).copied()
    }
}

impl Exception {
    /// What a run calls it. OCaml gives a local exception no module.
    pub fn full_name(&self) -> String {
        match (&*self.home, &self.case.name) {
            (_, name) if self.is_local => name.to_string(),
            ("Stdlib.Lazy.", name) => format!("CamlinternalLazy.{name}"),
            (home, name) => format!("{home}{name}"),
        }
    }
}

impl Body {
    pub fn variant(all: Vec<Case>) -> Self {
        let positions = all.iter().map(|case| Rc::clone(&case.name)).zip(0..).collect();
        Body::Variant(Rc::new(Members { all, positions }))
    }

    pub fn record(all: Vec<Field>) -> Self {
        let positions = all.iter().map(|field| Rc::clone(&field.name)).zip(0..).collect();
        Body::Record(Rc::new(Members { all, positions }))
    }
}

impl super::Types {
    pub fn case(&self, constructor: Constructor) -> &Case {
        match constructor {
            Constructor::Case(id, index) => &self[id].cases()[index as usize],
            Constructor::Exception(id) => &self[id].case,
        }
    }

    /// The same maker, as it was first declared.
    pub fn first_maker(&self, maker: Maker) -> Maker {
        match maker {
            Maker::Tuple | Maker::Array => maker,
            Maker::Record(id) => Maker::Record(self.origin(id)),
            Maker::Constructor(Constructor::Case(id, at)) => {
                Maker::Constructor(Constructor::Case(self.origin(id), at))
            }
            Maker::Constructor(Constructor::Exception(id)) => {
                Maker::Constructor(Constructor::Exception(self.exception_origin(id)))
            }
        }
    }

    /// For each part of a declared maker: its name and whether it is mutable, if it is a field.
    pub fn field_names(&self, maker: Maker) -> Vec<Option<(&str, bool)>> {
        let record = match maker {
            Maker::Tuple | Maker::Array => return Vec::new(),
            Maker::Record(id) => id,
            Maker::Constructor(own) => match self.inline_record(self.case(own)) {
                Some(record) => record,
                None => return vec![None; self.case(own).arguments.len()],
            },
        };
        self[record].fields().iter().map(|field| Some((&*field.name, field.is_mutable))).collect()
    }

    pub fn record_maker(&self, id: DeclarationId) -> Maker {
        self[id].inline_in.map_or(Maker::Record(id), Maker::Constructor)
    }

    /// The record of `A of { … }`, if `case` is such a constructor.
    pub fn inline_record(&self, case: &Case) -> Option<DeclarationId> {
        match self.shape(*case.arguments.first()?) {
            super::Shape::Named(id, _) if self[*id].inline_in.is_some() => Some(*id),
            _ => None,
        }
    }
}
