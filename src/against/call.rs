//! The ways in which a file's evaluator might be called, the likeliest first.

use super::ocaml::inventory::{DeclaredValue, Inventory, TypeForm, WrittenType};
use super::ocaml::schema::{PartType, Schema};
use super::reply::means_failure;
use super::role::{Role, SYNONYMS};
use super::words::{INTEGER, mentions};
use crate::runtime::Scope;

/// No evaluator takes more than a program and this many environments, stores or the like.
const MAX_ENVIRONMENTS: usize = 3;
/// The variable for the program, in code of our own.
pub const PROGRAM: &str = "tristack_e";

/// A function that takes a program, among other things.
pub struct EvaluatorCall {
    pub name: String,
    /// The passage that defines it.
    pub passage: usize,
    /// How many parameters are in each of its curried groups.
    groups: Vec<usize>,
    /// Which parameter is the program.
    position: usize,
    /// OCaml source for each other parameter.
    pub environments: Vec<String>,
}

/// A call, and the types that it takes and gives.
pub struct Candidate {
    pub call: EvaluatorCall,
    pub schema: Schema,
    pub exp: usize,
    pub result: PartType,
}

impl EvaluatorCall {
    pub fn has_usual_name(&self) -> bool {
        matches!(&*self.short_name().to_lowercase(), "eval" | "sem")
    }

    pub fn is_named_like_an_evaluator(&self) -> bool {
        let words = "eval evaluate evaluator sem semantics semantica interp interpret interpreter \
            interprete valuta run exec execute evaldyn evaldin semdyn semdin dineval";
        mentions(self.short_name(), words)
    }

    pub fn is_named_dynamic(&self) -> bool {
        let words = "dyn din dynamic dinamico dinamica rt rteval dyneval dineval evaldyn evaldin \
            semdyn semdin";
        mentions(self.short_name(), words)
    }

    /// Without its modules.
    pub fn short_name(&self) -> &str {
        self.name.rsplit('.').next().unwrap_or_default()
    }

    /// OCaml source for the function that takes only the program.
    pub fn function(&self) -> String {
        format!("fun {PROGRAM} -> {}", self.written(PROGRAM))
    }

    pub fn takes_a_tuple(&self) -> bool {
        self.groups.iter().any(|&size| size > 1)
    }

    pub fn written(&self, program: &str) -> String {
        let mut arguments: Vec<&str> = self.environments.iter().map(String::as_str).collect();
        arguments.insert(self.position, program);
        let (mut text, mut rest) = (self.name.clone(), &arguments[..]);
        for &size in &self.groups {
            let group = rest.split_off(..size).unwrap_or_default().join(", ");
            let is_atom = !group.contains([' ', '(']);
            text += &if is_atom { format!(" {group}") } else { format!(" ({group})") };
        }
        text
    }
}

impl Candidate {
    /// `value` as an evaluator, if it takes a variant type. Its environments are still variables.
    pub fn of(value: &DeclaredValue, inventory: &Inventory) -> Option<Candidate> {
        let WrittenType::Function(types) = &value.written else { return None };
        let (result, parameters) = types.split_last()?;
        let groups: Vec<&[WrittenType]> = (parameters.iter())
            .map(|group| {
                if let WrittenType::Tuple(parts) = group {
                    parts
                } else {
                    std::slice::from_ref(group)
                }
            })
            .collect();
        let likeness = |written: &WrittenType| {
            let mut schema = Schema::default();
            let PartType::Sort(sort) = schema.resolve(written, inventory, value.horizon) else {
                return None;
            };
            Some(likeness_to_exp(&schema, sort))
        };
        let all = groups.concat();
        let position = (0..all.len()).rev().max_by_key(|&at| likeness(&all[at]))?;
        let mut schema = Schema::default();
        let PartType::Sort(exp) = schema.resolve(&all[position], inventory, value.horizon) else {
            return None;
        };
        let result = schema.resolve(result, inventory, value.horizon);
        let call = EvaluatorCall {
            name: value.name.clone(),
            passage: value.passage,
            groups: groups.iter().map(|group| group.len()).collect(),
            position,
            environments: (1..all.len()).map(|at| format!("tristack_{at}")).collect(),
        };
        (all.len() <= 1 + MAX_ENVIRONMENTS).then_some(Candidate { call, schema, exp, result })
    }

    /// Whether its results are the likes of `TInt`, and not of `Int 7`.
    pub fn gives_types(&self) -> bool {
        let has_integers =
            |sort| self.schema.constructors_of(sort).any(|(_, c)| c.parts == [PartType::Int]);
        matches!(self.result, PartType::Sort(sort) if !has_integers(sort))
            && self.schema.constant_named(&self.result, INTEGER).is_some()
    }

    /// Less is likelier. A file may have an evaluator for each scope.
    fn rank(&self, scope: Scope) -> usize {
        let (is_evaluator, is_dynamic) =
            (self.call.is_named_like_an_evaluator(), self.call.is_named_dynamic());
        match () {
            () if is_evaluator && is_dynamic => {
                if scope == Scope::Dynamic {
                    0
                } else {
                    3
                }
            }
            () if self.call.has_usual_name() => 1,
            () if is_evaluator => 2,
            () => 4,
        }
    }
}

/// The functions that take something like `type exp`. Of two alike, the later is the likelier.
pub fn candidates(inventory: &Inventory, scope: Scope) -> Vec<Candidate> {
    let all = inventory.values.iter().rev().filter_map(|value| Candidate::of(value, inventory));
    let mut all: Vec<Candidate> =
        all.filter(|c| likeness_to_exp(&c.schema, c.exp) >= 100).collect();
    all.sort_by_key(|candidate| candidate.rank(scope));
    all
}

pub fn has_type_exp(inventory: &Inventory) -> bool {
    inventory.types.iter().any(|declaration| is_named_exp(&declaration.name))
}

fn is_named_exp(name: &str) -> bool {
    mentions(name, "exp expr expression espressione aexp")
}

/// 100 or more for a type that is named so, or that has several operators.
fn likeness_to_exp(schema: &Schema, sort: usize) -> usize {
    let has =
        |role: Role| schema.constructors_of(sort).any(|(_, c)| role.rank_of(&c.name).is_some());
    let roles = SYNONYMS.iter().filter(|&&(role, _)| role > Role::Estring && has(role)).count();
    25 * roles + if is_named_exp(&schema.sorts[sort].name) { 100 } else { 0 }
}

/// OCaml source for all that might be an empty environment.
pub fn environments(inventory: &Inventory) -> Vec<String> {
    let cases = inventory.types.iter().rev().flat_map(|declaration| match &declaration.body {
        TypeForm::Cases(cases) => &cases[..],
        _ => &[],
    });
    let constants: Vec<&str> =
        cases.filter(|case| case.parts.is_empty()).map(|case| &*case.name).collect();
    let unbound = || constants.iter().filter(|name| means_failure(name));
    let mut sources = Vec::new();
    let add_values = |sources: &mut Vec<String>, fits: &dyn Fn(&str) -> bool| {
        for value in inventory.values.iter().filter(|value| fits(&value.name.to_lowercase())) {
            if matches!(value.written, WrittenType::Function(_)) {
                sources
                    .extend(unbound().chain(&["()"]).map(|none| format!("{} {none}", value.name)));
            }
            sources.push(value.name.clone());
        }
    };
    let is_environment = |name: &str| name.contains("env") || name.contains("amb");
    let is_empty = |name: &str| name.contains("empty") || name.contains("vuoto");
    add_values(&mut sources, &|name| is_environment(name) && is_empty(name));
    sources.push("[]".to_owned());
    sources.extend(unbound().map(|none| format!("fun _ -> {none}")));
    sources.extend(
        ["fun _ -> raise Not_found", "Hashtbl.create 16", "[||]", "ref []"].map(str::to_owned),
    );
    sources.extend(inventory.modules.iter().map(|module| format!("{module}.empty")));
    add_values(&mut sources, &|name| is_environment(name) != is_empty(name));
    sources.extend(constants.iter().map(|&name| name.to_owned()));
    sources.extend(["()", "0"].map(str::to_owned));
    sources
}
