//! Writes the types that a file's `Fun` and `Letrec` take.

use super::core_type::CoreType;
use super::exp::{Exp, Head};
use super::ocaml::schema::{PartType, Schema};
use super::role::Role;
use super::words::{BOOLEAN, FUNCTION, INTEGER, STRING, mentions};

/// Which types are written, and in which order.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Annotating {
    /// If there is room for only one, that is the parameter's.
    #[default]
    ParameterFirst,
    ResultFirst,
    WholeFunction,
}

impl Annotating {
    pub const ALL: [Annotating; 3] =
        [Annotating::ParameterFirst, Annotating::ResultFirst, Annotating::WholeFunction];

    /// A type for each of these `sorts`, if `function` is a `Fun` or a `Letrec` whose type is known.
    pub fn types(self, function: &Exp, sorts: &[usize], schema: &Schema) -> Option<Vec<Exp>> {
        let named = |at: usize| function.parts[at].as_string().map(CoreType::of_name);
        let (parameter, result) = match function.role()? {
            Role::Letrec => (named(1)?, named(0)?.arrow()?.1),
            _ => (named(0)?, CoreType::of(&function.parts[1]).unwrap_or(CoreType::Int)),
        };
        let wanted = match self {
            Annotating::ParameterFirst => vec![parameter, result],
            Annotating::ResultFirst => vec![result, parameter],
            Annotating::WholeFunction => vec![CoreType::function(parameter, result)?],
        };
        wanted.into_iter().zip(sorts).map(|(of, &sort)| written(of, sort, schema)).collect()
    }
}

fn written(of: CoreType, sort: usize, schema: &Schema) -> Option<Exp> {
    let own = PartType::Sort(sort);
    let words = match of {
        CoreType::Int => INTEGER,
        CoreType::Bool => BOOLEAN,
        CoreType::String => STRING,
        _ => {
            let (parameter, result) = of.arrow()?;
            let (id, _) = schema.constructors_of(sort).find(|(_, case)| {
                mentions(&case.name, FUNCTION) && case.parts == [own.clone(), own.clone()]
            })?;
            let parts = vec![written(parameter, sort, schema)?, written(result, sort, schema)?];
            return Some(Exp::new(Head::Constructor(id), parts));
        }
    };
    schema.constant_named(&own, words).map(|id| Exp::leaf(Head::Constructor(id)))
}
