//! The passes that one phrase or item goes through.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::by_binder::ByBinder;
use super::closures::{Closures, is_function};
use super::{Lowering, currying, inline};
use crate::analysis::resolve::{Resolution, TOP_LEVEL};
use crate::engine::vm::heap::Heap;
use crate::engine::vm::ir::{Label, Op, Operand, Program, Reg, Role};
use crate::engine::vm::word::MAX_LABELS;
use crate::runtime::{Context, Fault};
use crate::syntax::{Node, NodeId, Notation, Symbol, Tree};

/// Generous bounds on what resolving and closure conversion take for each node and each function.
const BYTES_PER_NODE: usize = 56;
const BYTES_PER_FUNCTION: usize = 192;

/// The names that a session's earlier items have defined. Their values are in the heap's constants,
/// and are known by now, so a call of one is a known call.
pub type Defined = FxHashMap<Symbol, Definition>;

#[derive(Clone, Copy)]
pub struct Definition {
    pub slot: u32,
    /// Some function reads the slot, so it must outlive the name.
    pub is_captured: bool,
}

/// Adds a phrase or an item to the program, as its new top level. If the code would take more than
/// `spare_memory`, nothing is added.
pub fn lower(
    context: Context,
    program: &mut Program,
    heap: &mut Heap,
    defined: &mut Defined,
    spare_memory: usize,
) -> Result<(), Fault> {
    let Context { tree, root, notation, options } = context;
    let resolution = Resolution::with_records_for(tree, root, is_function);
    let weight = if tree.is_ocaml() { resolution.node_count() } else { tree.weight() };
    let tables = weight * BYTES_PER_NODE + resolution.records().len() * BYTES_PER_FUNCTION;
    let spare_memory = spare_memory.checked_sub(tables).ok_or(Fault::Memory)?;
    let is_unbound = |id: NodeId| {
        matches!(tree[id], Node::Den(_, Notation::Term)) && resolution.binder(id).is_none()
    };
    program.is_ocaml = tree.is_ocaml();
    if program.is_ocaml {
        currying::provide_for(tree, root, program);
    } else {
        program.has_lazy = tree.node_ids().any(|id| matches!(tree[id], Node::Lazy(..)));
    }
    let (first_function, first_op, first_label) =
        (program.functions.len(), program.ops.len(), program.labels.len());
    let closures = Closures::new(tree, root, &resolution, first_function as u32);
    let mut lowering = Lowering {
        tree,
        closures: &closures,
        resolution: &resolution,
        order: options.order_for(notation),
        is_order_chosen: options.order.is_some(),
        max_int_bits: if tree.is_ocaml() { u64::MAX } else { options.max_int_bits },
        most_bytes: (spare_memory / 2).saturating_add(program.bytes()),
        has_unbound: !tree.is_ocaml() && tree.node_ids().any(is_unbound),
        layouts: FxHashMap::default(),
        program,
        heap,
        defined,
        failure: None,
        locals: ByBinder::new(&resolution, Operand::Unset),
        function: TOP_LEVEL,
        closure: Reg(0),
        fetched: SmallVec::new(),
        body: Label(0),
        free: Reg(0),
        registers: 0,
        tasks: Vec::new(),
        operands: Vec::new(),
    };
    if let Err(fault) =
        resolution.records().try_for_each(|function| lowering.lower_function(function, root))
    {
        program.functions.truncate(first_function);
        program.ops.truncate(first_op);
        program.sites.truncate(first_op);
        return Err(fault);
    }
    (program.top_level, program.globals) = (first_function, closures.globals);
    match program.is_ocaml {
        true => inline::small_functions(program, first_function, first_label),
        false => tabulate_labels(program, tree)?,
    }
    finish_functions(program, first_function);
    Ok(())
}

fn tabulate_labels(program: &mut Program, tree: &Tree) -> Result<(), Fault> {
    let overflows = |op: &Op| matches!(op, Op::Variant { label, .. } | Op::Unwrap { label, .. } if label.0 >= MAX_LABELS);
    if program.ops.iter().any(overflows) {
        return Err(Fault::Memory);
    }
    let label = |op: &Op| if let Op::Select { label, .. } = *op { Some(label) } else { None };
    program.layouts.tabulate(program.ops.iter().filter_map(label), tree);
    program.ops.shrink_to_fit();
    program.sites.shrink_to_fit();
    Ok(())
}

pub fn finish_functions(program: &mut Program, first_function: usize) {
    let called = program.functions[first_function..].iter().filter(|it| it.role != Role::TopLevel);
    program.widest_frame = called.fold(program.widest_frame, |widest, it| widest.max(it.registers));
    let mut liveness = std::mem::take(&mut program.liveness);
    liveness.extend(program, first_function);
    program.liveness = liveness;
}
