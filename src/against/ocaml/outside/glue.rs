//! The OCaml that builds a program of the file's own type from a line of words, and shows a value.
//!
//! Programs travel as data, so none is compiled and no generated string is ever read as code. The
//! file may redefine any name, so this code uses only the module `Tristack`, which the driver has.

use crate::against::exp::{Exp, Head};
use crate::against::ocaml::inventory::DeclaredType;
use crate::against::ocaml::schema::{PartType, Schema};

/// Gives a type a second name, which no later declaration hides.
pub fn alias(at: usize, declaration: &DeclaredType) -> String {
    let parameters = parameters(declaration.parameters.iter().cloned());
    format!("type {parameters}tristack_{at} = {parameters}{}\n", declaration.name)
}

fn parameters(each: impl Iterator<Item = String>) -> String {
    let each: Vec<String> = each.collect();
    if each.is_empty() { String::new() } else { format!("({}) ", each.join(", ")) }
}

/// Defines `tristack_read_N` and `tristack_show_N` for each sort.
pub fn converters(schema: &Schema, exp: usize) -> String {
    let mut functions = Vec::new();
    for (at, sort) in schema.sorts.iter().enumerate() {
        let blanks = parameters(sort.arguments.iter().map(|_| "_".to_owned()));
        let name = format!("{blanks}tristack_{}", sort.declaration);
        let mut read = format!("tristack_read_{at} () : {name} = match Tristack.int () with\n");
        let mut show = format!("tristack_show_{at} (value : {name}) = match value with\n");
        for (id, constructor) in schema.constructors_of(at) {
            let whole = constructor.written(&variables(&constructor.parts));
            read += &format!("| {id} -> {}({whole} : {name})\n", read_each(&constructor.parts));
            let (label, parts) = (&constructor.name, show_each(&constructor.parts));
            show += &match constructor.is_closure(exp) {
                true => format!("| {whole} -> \"<fun>\"\n"),
                false => format!("| {whole} -> Tristack.constructor \"{label}\" {parts}\n"),
            };
        }
        functions.extend([read + "| _ -> Tristack.unreadable ()\n", show]);
    }
    format!("let rec {}", functions.join("and "))
}

/// Makes the driver evaluate programs with `call`, a function from `exp` to `result`.
pub fn install(number: usize, call: &str, exp: usize, result: &PartType) -> String {
    let show = match result {
        // The rest of a tuple is an environment or a store.
        PartType::Tuple(parts) if !parts.is_empty() => {
            format!("(fun ({}) -> {} a0)", variables(parts).join(", "), show(&parts[0]))
        }
        _ => show(result),
    };
    format!("let () = Tristack.install {number} tristack_read_{exp} ({call}) {show}")
}

fn variables(parts: &[PartType]) -> Vec<String> {
    (0..parts.len()).map(|at| format!("a{at}")).collect()
}

/// `let` fixes the order, which OCaml leaves open for the parts of a tuple.
fn read_each(parts: &[PartType]) -> String {
    let each =
        parts.iter().enumerate().map(|(at, part)| format!("let a{at} = {} () in ", read(part)));
    each.collect()
}

fn read(of: &PartType) -> String {
    match of {
        PartType::Int => "Tristack.int".to_owned(),
        PartType::Bool => "Tristack.bool".to_owned(),
        PartType::String => "Tristack.string".to_owned(),
        PartType::Float => "Tristack.float".to_owned(),
        PartType::Char => "Tristack.char".to_owned(),
        PartType::List(item) => format!("(Tristack.list {})", read(item)),
        PartType::Tuple(parts) => {
            format!("(fun () -> {}({}))", read_each(parts), variables(parts).join(", "))
        }
        PartType::Sort(sort) => format!("tristack_read_{sort}"),
        PartType::Array(_) | PartType::Function | PartType::Abstract => {
            "Tristack.unreadable".to_owned()
        }
    }
}

fn show_each(parts: &[PartType]) -> String {
    let each = parts.iter().enumerate();
    let each = each.map(|(at, part)| format!("(Tristack.part {} a{at} ", show(part)));
    format!("{}Tristack.no_parts{}", each.collect::<String>(), ")".repeat(parts.len()))
}

fn show(of: &PartType) -> String {
    match of {
        PartType::Int => "Tristack.show_int".to_owned(),
        PartType::Bool => "Tristack.show_bool".to_owned(),
        PartType::String => "Tristack.show_string".to_owned(),
        PartType::Float => "Tristack.show_float".to_owned(),
        PartType::Char => "Tristack.show_char".to_owned(),
        PartType::List(item) => format!("(Tristack.show_list {})", show(item)),
        PartType::Array(item) => format!("(Tristack.show_array {})", show(item)),
        PartType::Tuple(parts) => {
            format!(
                "(fun ({}) -> Tristack.tuple {})",
                variables(parts).join(", "),
                show_each(parts)
            )
        }
        PartType::Sort(sort) => format!("tristack_show_{sort}"),
        PartType::Function => "(fun _ -> \"<fun>\")".to_owned(),
        PartType::Abstract => "(fun _ -> \"<abstr>\")".to_owned(),
    }
}

/// As the numbers that the driver reads, each followed by a blank. It has been spelled.
pub fn encoded(program: &Exp) -> String {
    let mut line = String::new();
    let mut add = |n: i64| line.extend([&n.to_string(), " "]);
    for node in program.nodes() {
        match &node.head {
            Head::Constructor(id) => add(*id as i64),
            Head::Int(n) | Head::Float(n) => add(*n),
            Head::Bool(b) => add((*b).into()),
            Head::Char(c) => add((*c).into()),
            Head::String(text) => {
                add(text.len() as i64);
                text.bytes().for_each(|byte| add(byte.into()));
            }
            Head::List => add(node.parts.len() as i64),
            Head::Role(_) | Head::Tuple | Head::Hole(_) => {}
        }
    }
    line
}
