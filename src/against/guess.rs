//! Gives each constructor of `type exp` its role, by its name and its shape.

use std::collections::{BTreeMap, BTreeSet, btree_map};

use super::dialect::{Dialect, Spelling};
use super::exp::{Exp, Head};
use super::meaning::Job;
use super::ocaml::schema::{PartType, Schema};
use super::role::{Role, SYNONYMS};
use super::toplevel::Obstacle;
use super::words::{FUNCTION, INTEGER, mentions};
use crate::syntax::spelling::quoted;

/// What the user knows better.
#[derive(Clone, Default)]
pub struct Corrections {
    /// No role puts the constructor in the extension.
    pub roles: Vec<(String, Option<Role>)>,
    /// With no job, the meaning of the constructor is not checked.
    pub jobs: Vec<(String, Option<Job>)>,
    pub without: Vec<String>,
}

impl Corrections {
    /// Each constructor that a flag names.
    pub fn names(&self) -> impl Iterator<Item = &String> {
        let (roles, jobs) =
            (self.roles.iter().map(|own| &own.0), self.jobs.iter().map(|own| &own.0));
        roles.chain(jobs).chain(&self.without)
    }
}

/// `strings` are the file's own literals, among which may be operators such as `"+"`.
pub fn dialect(
    schema: Schema,
    exp: usize,
    result: &PartType,
    strings: &[String],
    corrections: &Corrections,
) -> Result<Dialect, Obstacle> {
    let guesser = Guesser { schema: &schema, exp, strings, corrections };
    let mut spellings = guesser.corrected()?;
    let mut rivals = Vec::new();
    for (role, _) in SYNONYMS {
        if let btree_map::Entry::Vacant(slot) = spellings.entry(role)
            && let mut ranked = guesser.ranked(role).into_iter()
            && let Some(best) = ranked.next()
        {
            slot.insert(best);
            rivals.extend(ranked.filter(|_| role.is_operator()).map(|rival| (role, rival)));
        }
    }
    derive_roles(&mut spellings);
    rivals.retain(|(_, rival)| spellings.values().all(|own| own.constructor != rival.constructor));
    rivals.extend(guesser.with_recursive_functions(&spellings));
    let is_extra = |&id: &usize| {
        !corrections.without.contains(&schema.constructors[id].name)
            && spellings.values().all(|spelling| spelling.constructor != id)
    };
    let extension = schema.sorts[exp].constructors.iter().copied().filter(is_extra).collect();
    let call = spellings.get(&Role::Appl).map(|call| call.constructor);
    let call_by_name = call.filter(|&id| schema.constructors[id].parts[0] == PartType::String);
    let only_names = BTreeSet::from_iter(call_by_name.map(|id| (id, 0)));
    if call_by_name.is_some() && !can_name(&spellings) {
        spellings.retain(|role, _| !matches!(role, Role::Appl | Role::Appl2));
    }
    let values = if let PartType::Sort(sort) = *result { Some(sort) } else { None };
    let values = values.filter(|&sort| sort != exp);
    let (synonyms, annotating) = Default::default();
    Ok(Dialect {
        schema,
        exp,
        values,
        spellings,
        rivals,
        synonyms,
        annotating,
        extension,
        only_names,
    })
}

fn can_name(spellings: &BTreeMap<Role, Spelling>) -> bool {
    spellings.contains_key(&Role::Let) && spellings.contains_key(&Role::Den)
}

struct Guesser<'g> {
    schema: &'g Schema,
    exp: usize,
    strings: &'g [String],
    corrections: &'g Corrections,
}

impl Guesser<'_> {
    /// The roles of `--map`. A name that the file lacks may be meant for another file.
    fn corrected(&self) -> Result<BTreeMap<Role, Spelling>, Obstacle> {
        let mut spellings = BTreeMap::new();
        for (name, role) in &self.corrections.roles {
            let Some(role) = *role else { continue };
            let spelling = self.spellings(role).into_iter().find(|spelling| spelling.name == *name);
            if spelling.is_none()
                && self.schema.constructors_of(self.exp).any(|(_, c)| c.name == *name)
            {
                let cause = format!("{} does not have the parts of a `{role}`", quoted(name));
                return Err(Obstacle::new(cause).with_help("correct --map, or use --without"));
            }
            spellings.extend(spelling.map(|spelling| (role, spelling)));
        }
        Ok(spellings)
    }

    /// Beside `Op("=", a, b)`, a constructor `Equal` is for other values than integers.
    fn ranked(&self, role: Role) -> Vec<Spelling> {
        let is_corrected = |name: &str| self.corrections.names().any(|own| own == name);
        let ranked = self.spellings(role).into_iter().filter_map(|spelling| {
            let outer = &self.schema.constructors[spelling.constructor].name;
            let rank = role.rank_of(spelling.name.trim_matches('"'))?;
            let is_direct = *outer == spelling.name;
            (!is_corrected(outer) && !is_corrected(&spelling.name))
                .then_some(((is_direct == role.is_operator(), rank), spelling))
        });
        let mut ranked = Vec::from_iter(ranked);
        ranked.sort_by_key(|(rank, _)| *rank);
        ranked.into_iter().map(|(_, spelling)| spelling).collect()
    }

    /// The ways to spell `Letrec` with a constructor such as `RecFun("f", "x", body)`.
    fn with_recursive_functions(&self, known: &BTreeMap<Role, Spelling>) -> Vec<(Role, Spelling)> {
        let mut rivals = Vec::new();
        for (id, case) in self.schema.constructors_of(self.exp) {
            let holes = match &*self.shape(&case.parts) {
                _ if self.corrections.names().any(|own| *own == case.name) => continue,
                _ if !mentions(&case.name, "rec recursive recfun funrec") => continue,
                "sse" => vec![hole(0), hole(1), hole(2)],
                "se" if mentions(&case.name, FUNCTION) => vec![hole(1), hole(2)],
                _ => continue,
            };
            let parts = vec![hole(0), Exp::new(Head::Constructor(id), holes), hole(3)];
            if let Some(letrec) =
                known.get(&Role::Letrec).filter(|own| own.template.parts.len() == 3)
            {
                let template = Exp::new(letrec.template.head.clone(), parts.clone());
                rivals.push((Role::Letrec, Spelling { template, ..letrec.clone() }));
            }
            if known.contains_key(&Role::Let) && !known.contains_key(&Role::Letrec) {
                let (name, template) = (case.name.clone(), Exp::of(Role::Let, parts));
                rivals.push((Role::Letrec, Spelling { constructor: id, name, template }));
            }
        }
        rivals
    }

    /// Every way to write something that has the parts of this role, whatever its name.
    fn spellings(&self, role: Role) -> Vec<Spelling> {
        let mut spellings = Vec::new();
        for (id, constructor) in self.schema.constructors_of(self.exp) {
            let direct = self.direct(role, &constructor.parts);
            let direct = direct.map(|parts| (constructor.name.clone(), parts));
            for (name, parts) in
                direct.into_iter().chain(self.nested(role, &constructor.name, &constructor.parts))
            {
                let template = Exp::new(Head::Constructor(id), parts);
                spellings.push(Spelling { constructor: id, name, template });
            }
        }
        spellings
    }

    fn shape(&self, parts: &[PartType]) -> String {
        let letter = |part: &PartType| match part {
            PartType::Int => 'i',
            PartType::Bool => 'b',
            PartType::String => 's',
            PartType::Sort(sort) if *sort == self.exp => 'e',
            PartType::List(item) if **item == PartType::String => 'S',
            PartType::List(item) if **item == PartType::Sort(self.exp) => 'E',
            _ if self.integer_type(part).is_some() => 't',
            _ => '?',
        };
        parts.iter().map(letter).collect()
    }

    /// The `TInt` of a type of written types.
    fn integer_type(&self, of: &PartType) -> Option<usize> {
        self.schema.constant_named(of, INTEGER)
    }

    /// The template's parts, for a constructor that stands for the role by itself.
    fn direct(&self, role: Role, types: &[PartType]) -> Option<Vec<Exp>> {
        let shape = self.shape(types);
        let is_annotated = matches!(role, Role::Fun | Role::Letrec);
        let bare = if is_annotated { shape.replace('t', "") } else { shape.clone() };
        let list_of = |part| Exp::new(Head::List, vec![part]);
        let mut parts = match (role, &*bare) {
            _ if bare == role.shape() => (0..bare.len()).map(hole).collect(),
            (Role::Fun, "Se") => vec![list_of(hole(0)), hole(1)],
            (Role::Appl, "eE" | "sE") => vec![hole(0), list_of(hole(1))],
            (Role::Appl, "se") => vec![hole(0), hole(1)],
            (Role::Letrec, "see") => vec![hole(0), Exp::of(Role::Fun, [hole(1), hole(2)]), hole(3)],
            (Role::Letrec, "sSee") => vec![hole(0), list_of(hole(1)), hole(2), hole(3)],
            _ => return None,
        };
        for ((at, _), number) in shape.match_indices('t').zip(role.shape().len()..) {
            let default = Exp::leaf(Head::Constructor(self.integer_type(&types[at])?));
            parts.insert(at, Exp::new(Head::Hole(number), vec![default]));
        }
        Some(parts)
    }

    /// The name and the template's parts for the likes of `Const(Int 1)` and `Op(a, Plus, b)`.
    fn nested(&self, role: Role, name: &str, types: &[PartType]) -> Vec<(String, Vec<Exp>)> {
        let shape = self.shape(types);
        let Some(at) = shape.find(['s', 't', '?']) else { return Vec::new() };
        let operands = || (0..types.len() - 1).map(hole).collect::<Vec<_>>();
        let around = |inner: Exp| [&operands()[..at], &[inner], &operands()[at..]].concat();
        let takes_operands =
            role.is_operator() && shape[..at].to_owned() + &shape[at + 1..] == role.shape();
        let is_literal = role.is_literal() && types.len() == 1;
        let inner_shape = if takes_operands { "" } else { role.shape() };
        match &types[at] {
            // `Let("+", a, b)` has the same shape.
            PartType::String if takes_operands && is_named_like_an_operator(name) => {
                (self.strings.iter())
                    .map(|sign| (format!("\"{sign}\""), around(Exp::string(sign))))
                    .collect()
            }
            PartType::Sort(sort) if takes_operands || is_literal => {
                (self.schema.constructors_of(*sort))
                    .filter(|(_, inner)| self.shape(&inner.parts) == inner_shape)
                    .map(|(id, inner)| {
                        let holes = (0..inner.parts.len()).map(hole).collect();
                        (inner.name.clone(), around(Exp::new(Head::Constructor(id), holes)))
                    })
                    .collect()
            }
            _ => Vec::new(),
        }
    }
}

/// Adds the roles that others spell, and takes away those that cannot be spelled after all.
fn derive_roles(spellings: &mut BTreeMap<Role, Spelling>) {
    if let Some(ebool) = spellings.remove(&Role::Ebool) {
        for (role, truth) in [(Role::CstTrue, true), (Role::CstFalse, false)] {
            let template = ebool.template.filled(&[Exp::leaf(Head::Bool(truth))]);
            spellings.entry(role).or_insert(Spelling { template, ..ebool.clone() });
        }
    }
    if let Some(rec) = spellings.get(&Role::Rec).cloned() {
        let function = rec.template.filled(&[hole(0), Exp::of(Role::Fun, [hole(1), hole(2)])]);
        let template = Exp::of(Role::Let, [hole(0), function, hole(3)]);
        spellings.entry(Role::Letrec).or_insert(Spelling { template, ..rec });
    }
    for (one, two, at) in [(Role::Fun, Role::Fun2, 0), (Role::Appl, Role::Appl2, 1)] {
        let Some(spelling) = spellings.get(&one) else { continue };
        if spelling.template.parts.len() == 2 && spelling.template.parts[at].head == Head::List {
            let pair = Exp::new(Head::List, vec![hole(at), hole(at + 1)]);
            let template = spelling.template.with(&[at], pair).with(&[1 - at], hole(2 - 2 * at));
            spellings.insert(two, Spelling { template, ..spelling.clone() });
        }
    }
    let known: Vec<Role> = spellings.keys().copied().collect();
    spellings.retain(|_, spelling| spelling.template.roles().all(|role| known.contains(&role)));
}

fn is_named_like_an_operator(name: &str) -> bool {
    mentions(name, "op ope oper operator operation operazione bin binary prim primitive unop")
}

fn hole(number: usize) -> Exp {
    Exp::leaf(Head::Hole(number))
}
