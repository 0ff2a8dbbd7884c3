//! A program for the interpreter under test.
//!
//! Its core is made of [`Role`]s, until a dialect spells them with the file's own constructors.
//! These are generated, and so are small and shallow: functions on them may recurse.

use super::ocaml::schema::Schema;
use super::role::Role;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Exp {
    pub head: Head,
    pub parts: Vec<Exp>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Role(Role),
    /// Its place in the [`Schema`].
    Constructor(usize),
    Int(i64),
    Bool(bool),
    String(String),
    /// This number and a half.
    Float(i64),
    Char(u8),
    List,
    Tuple,
    /// A numbered gap in a template. Its part, if it has one, fills it when nothing else does.
    Hole(usize),
}

/// The way from an [`Exp`] down to one inside it: which part to take at each level.
pub type Route = Vec<usize>;

impl Exp {
    pub fn new(head: Head, parts: Vec<Exp>) -> Exp {
        Exp { head, parts }
    }

    pub fn leaf(head: Head) -> Exp {
        Exp::new(head, Vec::new())
    }

    pub fn string(text: &str) -> Exp {
        Exp::leaf(Head::String(text.to_owned()))
    }

    pub fn of(role: Role, parts: impl Into<Vec<Exp>>) -> Exp {
        Exp::new(Head::Role(role), parts.into())
    }

    pub fn int(n: i64) -> Exp {
        Exp::of(Role::Eint, [Exp::leaf(Head::Int(n))])
    }

    pub fn bool(truth: bool) -> Exp {
        Exp::of(if truth { Role::CstTrue } else { Role::CstFalse }, [])
    }

    pub fn text(text: &str) -> Exp {
        Exp::of(Role::Estring, [Exp::string(text)])
    }

    pub fn den(name: &str) -> Exp {
        Exp::of(Role::Den, [Exp::string(name)])
    }

    pub fn bind(name: &str, value: Exp, body: Exp) -> Exp {
        Exp::of(Role::Let, [Exp::string(name), value, body])
    }

    pub fn fun(parameter: &str, body: Exp) -> Exp {
        Exp::of(Role::Fun, [Exp::string(parameter), body])
    }

    pub fn call(callee: Exp, argument: Exp) -> Exp {
        Exp::of(Role::Appl, [callee, argument])
    }

    pub fn role(&self) -> Option<Role> {
        if let Head::Role(role) = self.head { Some(role) } else { None }
    }

    pub fn roles(&self) -> impl Iterator<Item = Role> {
        self.nodes().into_iter().filter_map(Exp::role)
    }

    pub fn as_string(&self) -> Option<&str> {
        if let Head::String(text) = &self.head { Some(text) } else { None }
    }

    pub fn constructor(&self) -> Option<usize> {
        if let Head::Constructor(id) = self.head { Some(id) } else { None }
    }

    pub fn constructors(&self) -> impl Iterator<Item = usize> + use<> {
        Vec::from_iter(self.nodes().into_iter().filter_map(Exp::constructor)).into_iter()
    }

    /// Itself and everything inside it, each before its own parts.
    pub fn nodes(&self) -> Vec<&Exp> {
        let (mut nodes, mut pending) = (Vec::new(), vec![self]);
        while let Some(node) = pending.pop() {
            nodes.push(node);
            pending.extend(node.parts.iter().rev());
        }
        nodes
    }

    /// The path to each of [`nodes`](Self::nodes).
    pub fn paths(&self) -> Vec<Route> {
        let (mut paths, mut pending) = (Vec::new(), vec![(self, Route::new())]);
        while let Some((node, path)) = pending.pop() {
            let parts = node.parts.iter().enumerate().rev();
            pending.extend(parts.map(|(at, part)| (part, [&path[..], &[at]].concat())));
            paths.push(path);
        }
        paths
    }

    pub fn size(&self) -> usize {
        1 + self.parts.iter().map(Exp::size).sum::<usize>()
    }

    pub fn at(&self, path: &[usize]) -> &Exp {
        path.iter().fold(self, |node, &at| &node.parts[at])
    }

    pub fn with(&self, path: &[usize], new: Exp) -> Exp {
        let mut whole = self.clone();
        *path.iter().fold(&mut whole, |node, &at| &mut node.parts[at]) = new;
        whole
    }

    /// This template, with each of `parts` in the hole of its number.
    pub fn filled(&self, parts: &[Exp]) -> Exp {
        match self.head {
            Head::Hole(hole) if let Some(part) = parts.get(hole).or(self.parts.first()) => {
                part.clone()
            }
            _ => Exp::new(
                self.head.clone(),
                self.parts.iter().map(|own| own.filled(parts)).collect(),
            ),
        }
    }

    /// Whether each name has a binding. Of the file's own constructors, the `binders` bind every
    /// string that they take.
    pub fn is_closed(&self, binders: &[usize]) -> bool {
        let mut pending = vec![(self, Vec::new())];
        while let Some((node, bound)) = pending.pop() {
            let names: Vec<&str> = node.parts.iter().filter_map(Exp::as_string).collect();
            for (at, part) in node.parts.iter().enumerate() {
                let binds = match (&node.head, at) {
                    (Head::Role(Role::Den), _) if !bound.contains(&names[0]) => return false,
                    (Head::Role(Role::Let), 1) => &[],
                    (Head::Role(Role::Letrec), 3) => &names[..1],
                    (Head::Constructor(id), _) if !binders.contains(id) => &[],
                    _ => &names[..],
                };
                pending.push((part, [&bound[..], binds].concat()));
            }
        }
        true
    }

    /// As OCaml source. Roles are written in tristack's term notation.
    pub fn written(&self, schema: &Schema) -> String {
        let parts: Vec<String> = self.parts.iter().map(|part| part.written(schema)).collect();
        match &self.head {
            Head::Role(role) => role.written(&parts),
            Head::Constructor(id) => schema.constructors[*id].written(&parts),
            Head::Int(n) => n.to_string(),
            Head::Bool(b) => b.to_string(),
            Head::String(text) => quoted_bytes(text.as_bytes()),
            Head::Float(n) => format!("{:?}", *n as f64 + 0.5),
            Head::Char(c) => format!("'{}'", escaped(*c)),
            Head::List => format!("[{}]", parts.join("; ")),
            Head::Tuple | Head::Hole(_) => format!("({})", parts.join(", ")),
        }
    }
}

/// As OCaml writes a string.
pub fn quoted_bytes(bytes: &[u8]) -> String {
    format!("\"{}\"", bytes.iter().copied().map(escaped).collect::<String>())
}

fn escaped(byte: u8) -> String {
    match byte {
        b'"' | b'\\' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\{byte:03}"),
    }
}
