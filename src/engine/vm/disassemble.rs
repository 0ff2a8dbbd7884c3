//! Lowers a program in order to show its code.

use std::ops::ControlFlow;

use super::ir::Op;
use super::listing::{function_names, list};
use super::{Halted, Kept, native};
use crate::engine::session::Item;
use crate::runtime::{Context, Fault, Jit, Options};
use crate::syntax::spelling::harmless;
use crate::syntax::{Error, ErrorKind, Notation, Term, Tree};

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Operations,
    /// What Cranelift makes of them, in the processor's assembly language.
    MachineCode,
}

/// Takes each line of a listing, until it breaks.
type Lines<'l> = &'l mut dyn FnMut(String) -> ControlFlow<()>;

pub fn disassemble(term: &Term, options: &Options, form: Form, line: Lines) -> Result<(), Error> {
    let (context, mut kept) = (Context::new(term, options), Kept::new(options));
    kept.load(context).map_err(|fault| context.explain(fault, term.root, std::iter::empty()))?;
    if form == Form::MachineCode {
        return machine_code(&kept, options, line);
    }
    let _ = list(&kept, &term.tree, &function_names(&term.tree), 0, line);
    Ok(())
}

/// The same for the items of an OCaml program.
pub fn disassemble_items(
    tree: &Tree,
    items: &[&Item],
    options: &Options,
    form: Form,
    line: Lines,
) -> Result<(), Error> {
    let (mut names, mut kept) = (function_names(tree), Kept::new(options));
    let functions = items.iter().filter(|item| tree.is_fun(item.root));
    names.extend(functions.filter_map(|item| Some((item.root, &tree[*item.defines.first()?]))));
    names.sort_unstable();
    let options = &Options { jit: Jit::Never, ..options.clone() };
    for item in items {
        let (context, first) = (
            Context { tree, root: item.root, notation: Notation::Ocaml, options },
            kept.program.ops.len(),
        );
        define(&mut kept, item, context)
            .map_err(|fault| context.explain(fault, item.root, std::iter::empty()))?;
        let gap = if first > 0 { "\n" } else { "" };
        if form == Form::Operations
            && (line(format!("{gap}{}", heading(tree, item))).is_break()
                || list(&kept, tree, &names, first, &mut *line).is_break())
        {
            break;
        }
    }
    if form == Form::MachineCode { machine_code(&kept, options, line) } else { Ok(()) }
}

/// Later code depends on the values of an item's names. So it is run if it only makes functions and
/// data, and otherwise its names stand for objects of which nothing is known.
fn define(kept: &mut Kept, item: &Item, context: Context) -> Result<(), Fault> {
    let mut vm = kept.load(context)?;
    let top_level = &vm.program.ops[vm.program.operations_of(vm.program.top_level)];
    let computes = |op: &Op| {
        op.is_step() || matches!(op, Op::Primitive { .. } | Op::Constant { .. } | Op::Branch { .. })
    };
    if !top_level.iter().any(computes)
        && let Halted::With(result) = vm.run(&mut ())?
    {
        let value = vm.word(result)?;
        kept.define(&item.defines, value);
    } else {
        let unknown = kept.heap.new_string(0)?;
        item.defines.iter().for_each(|&name| kept.define(&[name], unknown));
    }
    Ok(())
}

fn heading(tree: &Tree, item: &Item) -> String {
    let names: Vec<String> = item.defines.iter().map(|&name| harmless(&tree[name])).collect();
    match (names.is_empty(), tree.is_library(item.root)) {
        (true, _) => "item without a name".to_owned(),
        (false, true) => format!("item {}, of the library", names.join(", ")),
        (false, false) => format!("item {}", names.join(", ")),
    }
}

fn machine_code(kept: &Kept, options: &Options, line: Lines) -> Result<(), Error> {
    let message = "there is no machine code: it needs the `jit` feature, on x86-64 or AArch64";
    let assembly = native::assembly(&kept.program, options);
    let _ = assembly
        .ok_or(Error::new(ErrorKind::Unsupported, message))?
        .lines()
        .map(str::to_owned)
        .try_for_each(line);
    Ok(())
}
