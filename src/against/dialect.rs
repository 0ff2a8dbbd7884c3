//! How one file spells the core language, and which constructors it adds.

use std::collections::{BTreeMap, BTreeSet};

use super::annotation::Annotating;
use super::exp::{Exp, Head, Route};
use super::ocaml::schema::{PartType, Schema};
use super::role::Role;
use super::words::mentions;

pub struct Dialect {
    pub schema: Schema,
    /// The sort of `type exp`.
    pub exp: usize,
    /// The sort of its values, unless they are expressions too.
    pub values: Option<usize>,
    pub spellings: BTreeMap<Role, Spelling>,
    /// Other ways in which a role may be spelled. What they do will tell.
    pub rivals: Vec<(Role, Spelling)>,
    /// Those that turned out to have their role too.
    pub synonyms: Vec<(Role, Spelling)>,
    /// For `Fun` and `Letrec`, where it is not the usual way.
    pub annotating: BTreeMap<Role, Annotating>,
    /// The constructors of `exp` that have no role.
    pub extension: Vec<usize>,
    /// Each constructor and position that takes its operands only by their names.
    pub only_names: BTreeSet<(usize, usize)>,
}

#[derive(Clone)]
pub struct Spelling {
    /// The constructor of `exp` that is used.
    pub constructor: usize,
    /// What a report calls it: that constructor, or the operator that it takes.
    pub name: String,
    /// It has a hole for each part of the role, and further holes for any written types.
    pub template: Exp,
}

impl Dialect {
    pub fn has(&self, role: Role) -> bool {
        self.spellings.contains_key(&role)
    }

    pub fn can_spell(&self, program: &Exp) -> bool {
        program.roles().all(|role| self.has(role))
    }

    pub fn name_of(&self, constructor: usize) -> &str {
        &self.schema.constructors[constructor].name
    }

    /// A constructor of `exp`.
    pub fn constructor_named(&self, name: &str) -> Option<usize> {
        self.schema.constructors_of(self.exp).find(|(_, case)| case.name == name).map(|(id, _)| id)
    }

    pub fn role_of(&self, constructor: usize) -> Option<Role> {
        self.spellings.iter().find(|(_, own)| own.constructor == constructor).map(|(role, _)| *role)
    }

    /// Spells a role that it has in another way, and gives the old way.
    pub fn adopt(&mut self, role: Role, spelling: Spelling) -> Spelling {
        let old = self.spellings.insert(role, spelling.clone()).unwrap_or(spelling);
        if !self.extension.contains(&old.constructor) {
            self.extension.push(old.constructor);
        }
        self.trim_extension();
        old
    }

    pub fn add_synonym(&mut self, role: Role, spelling: Spelling) {
        self.synonyms.push((role, spelling));
        self.trim_extension();
    }

    /// Takes out of the extension whatever the core is now spelled with.
    pub fn trim_extension(&mut self) {
        let all = self.spellings.values().chain(self.synonyms.iter().map(|(_, own)| own));
        let used: Vec<usize> = all.flat_map(|own| own.template.constructors()).collect();
        self.extension.retain(|id| !used.contains(id));
        self.extension.sort_unstable();
    }

    /// The link and the end of lists that are made of expressions, as `Cons(1, Nil)` is.
    pub fn spine(&self) -> Option<(usize, usize)> {
        let named = |words, has_parts: bool| {
            self.extension.iter().copied().find(|&id| {
                let case = &self.schema.constructors[id];
                mentions(&case.name, words) && (case.parts.len() > 1) == has_parts
            })
        };
        let link = named("cons item seq elem element next pair", true)?;
        let end = named("nil end empty vuoto", false)?;
        self.schema.constructors[end].parts.is_empty().then_some((link, end))
    }

    /// The sorts of the written types that the file's `Fun` or `Letrec` takes.
    pub fn annotation_sorts(&self, role: Role) -> Vec<usize> {
        let parts = self.spellings.get(&role).into_iter().flat_map(|own| &own.template.parts);
        let defaults = parts.filter(|part| matches!(part.head, Head::Hole(_)));
        let defaults = defaults.filter_map(|hole| hole.parts.first()?.constructor());
        defaults.map(|id| self.schema.constructors[id].sort).collect()
    }

    /// The types that `term` must be written with. `None` if the file has no way to write one.
    pub fn written_types(&self, term: &Exp) -> Option<Vec<Exp>> {
        let role = term.role().filter(|role| matches!(role, Role::Fun | Role::Letrec));
        match role.map(|role| (role, self.annotation_sorts(role))) {
            Some((role, sorts)) if !sorts.is_empty() => {
                let style = self.annotating.get(&role).copied().unwrap_or_default();
                style.types(term, &sorts, &self.schema)
            }
            Some(_) | None => Some(Vec::new()),
        }
    }

    /// Whether programs must keep to functions from integers to integers that are only called.
    pub fn is_first_order(&self) -> bool {
        let call = self.spellings.get(&Role::Appl);
        call.is_some_and(|call| self.only_names.contains(&(call.constructor, 0)))
            || !self.annotation_sorts(Role::Fun).is_empty()
    }

    fn sort_of(&self, node: &Exp) -> Option<usize> {
        match node.head {
            Head::Role(_) => Some(self.exp),
            Head::Constructor(id) => Some(self.schema.constructors[id].sort),
            _ => None,
        }
    }

    /// The way to each expression that is directly in `term`, or in its lists and trees. It does
    /// not look into values, which are not evaluated.
    pub fn operands(&self, term: &Exp) -> Vec<Route> {
        let (mut found, mut pending) = (Vec::new(), vec![Route::new()]);
        while let Some(path) = pending.pop() {
            let node = term.at(&path);
            match self.sort_of(node).filter(|_| !path.is_empty()) {
                Some(sort) if sort == self.exp => found.push(path),
                Some(sort) if Some(sort) == self.values => {}
                _ => pending
                    .extend((0..node.parts.len()).rev().map(|at| [&path[..], &[at]].concat())),
            }
        }
        found
    }

    /// The program in the file's own constructors.
    pub fn spell(&self, program: &Exp) -> Exp {
        if let Some(role) = program.role() {
            let types = self.written_types(program).unwrap_or_default();
            let template = &self.spellings[&role].template;
            return self.spell(&match types.is_empty() {
                true => template.filled(&program.parts),
                false => template.filled(&[&program.parts[..], &types].concat()),
            });
        }
        if let Some(named) = self.with_one_more_name(program) {
            return self.spell(&named);
        }
        let types = program.constructor().map(|id| &self.schema.constructors[id].parts);
        let spelled = |(at, part): (usize, &Exp)| match (part.role(), types) {
            // As in `Call("f", a)`.
            (Some(Role::Den), Some(types)) if types[at] == PartType::String => {
                part.parts[0].clone()
            }
            _ => self.spell(part),
        };
        Exp::new(program.head.clone(), program.parts.iter().enumerate().map(spelled).collect())
    }

    /// `term` inside a `Let` of its first operand that must be a name and is not.
    fn with_one_more_name(&self, term: &Exp) -> Option<Exp> {
        let id = term.constructor()?;
        self.only_names.range((id, 0)..(id + 1, 0)).next()?;
        let (number, path) = self.operands(term).into_iter().enumerate().find(|(_, path)| {
            let operand = term.at(path);
            let role = operand.role().or_else(|| self.role_of(operand.constructor()?));
            self.only_names.contains(&(id, path[0])) && role != Some(Role::Den)
        })?;
        let name = format!("v{number}");
        Some(Exp::bind(&name, term.at(&path).clone(), term.with(&path, Exp::den(&name))))
    }
}
