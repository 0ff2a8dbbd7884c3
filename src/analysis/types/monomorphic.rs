//! One type without variables for each node and binder, as a compiler to typed code needs.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::graph::{Head, Reach};
use super::problem::Problem;
use super::rules::Inference;
use super::solve::solve;
use crate::analysis::resolve::Resolution;
use crate::syntax::{BinderId, Error, NodeId, Term};

/// The types of a term in which no declaration is polymorphic. What nothing constrains is `int`.
///
/// All records count as one type. So a function may take records that differ in the fields that it
/// does not read, and no type contains itself. The term has no lists or variants.
pub struct MonomorphicTypes {
    /// By type: its head, and its parts.
    types: Vec<(Head, Rc<[TypeId]>)>,
    nodes: Vec<TypeId>,
    binders: Vec<TypeId>,
}

/// Equal types have equal ids. Ids count from 0, and a type's parts come before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeId(pub u32);

/// A type's outermost constructor. Written out in full, a type may be exponentially long.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape<'t> {
    Int,
    Bool,
    Unit,
    String,
    Record,
    Ref(TypeId),
    Function { params: &'t [TypeId], result: TypeId },
}

/// Why a term has no monomorphic types.
#[derive(Debug)]
pub enum NotMonomorphic {
    /// `tristack type` refuses it too, with this error.
    IllTyped(Error),
    /// It is well typed, but only by using a name at two types. The error shows where they clash.
    Polymorphic(Error),
}

impl MonomorphicTypes {
    pub fn infer(term: &Term, names: &Resolution, max_memory: u64) -> Result<Self, NotMonomorphic> {
        let problem = Problem {
            term,
            names,
            known: None,
            is_polymorphic: false,
            is_for_a_compiler: true,
            max_memory,
        };
        match solve(problem) {
            Ok(solved) => Ok(MonomorphicTypes::of_solved(solved)),
            Err(clash) => Err(match solve(Problem { is_polymorphic: true, ..problem }) {
                Ok(_) => NotMonomorphic::Polymorphic(clash),
                Err(error) => NotMonomorphic::IllTyped(error),
            }),
        }
    }

    /// Every type, each after its parts.
    pub fn ids(&self) -> impl Iterator<Item = TypeId> + use<> {
        (0..self.types.len() as u32).map(TypeId)
    }

    pub fn of_node(&self, id: NodeId) -> TypeId {
        self.nodes[id.0 as usize]
    }

    pub fn of_binder(&self, binder: BinderId) -> TypeId {
        self.binders[binder.0 as usize]
    }

    pub fn shape(&self, id: TypeId) -> Shape<'_> {
        let (head, parts) = &self.types[id.0 as usize];
        match (head, &**parts) {
            (Head::Bool, _) => Shape::Bool,
            (Head::Unit, _) => Shape::Unit,
            (Head::String, _) => Shape::String,
            (Head::Record, _) => Shape::Record,
            (Head::Ref, &[content]) => Shape::Ref(content),
            (Head::Function, &[ref params @ .., result]) => Shape::Function { params, result },
            _ => Shape::Int,
        }
    }

    fn of_solved(mut solved: Inference) -> Self {
        let tree = &solved.problem.term.tree;
        let nodes: Vec<_> = tree.node_ids().map(|id| solved.of(id)).collect();
        let binders: Vec<_> =
            (0..tree.binder_count() as u32).map(|id| solved.of_binder(BinderId(id))).collect();
        let graph = &mut solved.graph;
        let (mut types, mut known, mut ids) = (Vec::new(), FxHashMap::default(), Vec::new());
        let all = graph.list(nodes.iter().chain(&binders).copied(), Reach::OutsideRows);
        for position in all.positions {
            let ty = graph.listed(position);
            let head = match graph.head(ty) {
                Head::Variable(_) => Head::Int,
                head => head,
            };
            let part_count = if head.has_row() { 0 } else { graph.part_count(ty) };
            let parts = (0..part_count).map(|index| {
                let part = graph.part(ty, index);
                ids[graph.position(part).expect("parts are listed first")]
            });
            let key: (Head, Rc<[TypeId]>) = (head, parts.collect());
            ids.push(*known.entry(key).or_insert_with_key(|key| {
                types.push(key.clone());
                TypeId(types.len() as u32 - 1)
            }));
        }
        let mut id_of = |ty| ids[graph.position(ty).expect("every root is listed")];
        let nodes = nodes.into_iter().map(&mut id_of).collect();
        MonomorphicTypes { types, nodes, binders: binders.into_iter().map(id_of).collect() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::memory::DEFAULT_MAX_MEMORY;

    fn infer(text: &str) -> Result<MonomorphicTypes, NotMonomorphic> {
        let term: Term = text.parse().unwrap();
        MonomorphicTypes::infer(&term, &Resolution::new(&term.tree, term.root), DEFAULT_MAX_MEMORY)
    }

    #[test]
    fn equal_types_share_an_id_and_the_unconstrained_is_int() {
        let types = infer("fun a, b, c, d: ref int, e -> !a; !b = !b; !c && e").unwrap();
        let [a, b, c, d, e] = [0, 1, 2, 3, 4].map(|binder| types.of_binder(BinderId(binder)));
        assert_eq!([a, b], [d, d]);
        assert_eq!((types.shape(c), types.shape(e)), (Shape::Ref(e), Shape::Bool));
    }

    #[test]
    fn polymorphism_is_told_from_a_type_error() {
        let with_id = |body: &str| infer(&format!("decl id = fun x -> x in {body}"));
        assert!(matches!(with_id("id(1); id(true)"), Err(NotMonomorphic::Polymorphic(_))));
        assert!(matches!(with_id("id(id)"), Err(NotMonomorphic::Polymorphic(_))));
        assert!(matches!(with_id("id(1) + id(true)"), Err(NotMonomorphic::IllTyped(_))));
    }
}
