//! The types and values that a file has defined, whichever runner has typed it.

#[derive(Default)]
pub struct Inventory {
    pub types: Vec<DeclaredType>,
    pub values: Vec<DeclaredValue>,
    pub modules: Vec<String>,
}

pub struct DeclaredType {
    /// With the modules that it is in, as `Env.t`.
    pub name: String,
    pub parameters: Vec<String>,
    pub body: TypeForm,
    /// Names in the body may mean any declaration before this one, which ends its `and` group.
    pub horizon: usize,
}

pub enum TypeForm {
    Abstract,
    Alias(WrittenType),
    /// A record is one case, whose name is empty.
    Cases(Vec<DeclaredCase>),
}

pub struct DeclaredCase {
    pub name: String,
    /// One for each part, in a record.
    pub labels: Vec<String>,
    pub parts: Vec<WrittenType>,
}

pub struct DeclaredValue {
    pub name: String,
    pub written: WrittenType,
    /// How many types had been declared by then.
    pub horizon: usize,
    /// The passage that defines it.
    pub passage: usize,
}

/// A type as it is written.
#[derive(Clone, Debug, PartialEq)]
pub enum WrittenType {
    Named(String, Vec<WrittenType>),
    /// By its place in the [`Inventory`].
    Declared(usize, Vec<WrittenType>),
    Variable(String),
    Tuple(Vec<WrittenType>),
    /// The parameters, and then the result.
    Function(Vec<WrittenType>),
    Unknown,
}

impl Inventory {
    /// It hides any earlier value of the same name.
    pub fn add_value(&mut self, value: DeclaredValue) {
        self.values.retain(|earlier| earlier.name != value.name);
        self.values.push(value);
    }

    /// The latest declaration of this name before `horizon`, in any module.
    pub fn find(&self, name: &str, horizon: usize) -> Option<usize> {
        let (known, inside) = (&self.types[..horizon], format!(".{name}"));
        known.iter().rposition(|known| known.name == name || known.name.ends_with(&inside))
    }
}
