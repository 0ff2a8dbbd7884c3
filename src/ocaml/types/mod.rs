//! OCaml's types, as a graph that unification changes in place.
//!
//! Each use of a type has nodes of its own, even for `int`. That is how the name of an abbreviation
//! spreads to just the places that OCaml shows it in.

pub mod declaration;
mod generalise;
pub mod predefined;
pub mod print;
mod unify;

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use smallvec::SmallVec;

use crate::memory::call_stack::with_room;
pub use declaration::{Declaration, DeclarationId, Exception, ExceptionId};

/// Every type and declaration of one program.
pub struct Types {
    nodes: Vec<TypeNode>,
    declarations: Vec<Declaration>,
    exceptions: Vec<Exception>,
    /// How many `let`s are open around what is being typed.
    pub level: Level,
    /// The earlier state of each node that is older than the phrase and that it has changed.
    trail: Vec<(Ty, TypeNode)>,
    first_of_phrase: Ty,
    steps_left: u64,
    /// Counts the walks over the graph, so that each can mark the nodes that it has seen.
    walks: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ty(u32);

#[derive(Clone, Debug)]
pub enum Shape {
    /// It may only become a type whose declarations come before its `horizon`.
    Variable {
        name: Option<Rc<str>>,
        horizon: u32,
    },
    /// Only the library's functions have a label.
    Arrow(Option<Rc<str>>, [Ty; 2]),
    Tuple(Parts),
    Named(DeclarationId, Parts),
}

pub type Parts = SmallVec<[Ty; 2]>;

/// A node has the level of the outermost `let` that knows it, and at least that of its parts.
pub type Level = u32;

/// The level of what is copied at each use.
pub const GENERIC: Level = Level::MAX;

/// Why an operation on types could not finish.
#[derive(Clone, Copy, Debug)]
pub enum Snag {
    /// These two parts differ.
    Clash(Ty, Ty),
    /// A type would contain itself.
    Cycle,
    /// This type would be used before or outside its declaration.
    Escape(DeclarationId),
    TooLarge,
}

#[derive(Clone)]
struct TypeNode {
    shape: Shape,
    /// The type that this one was made equal to, or itself.
    link: Ty,
    level: Level,
    walk: u32,
}

/// A node costs a step for each byte, so that the steps bound the memory too.
const STEPS_FOR_A_NODE: u64 = size_of::<TypeNode>() as u64;

impl Types {
    pub fn new() -> Self {
        let (nodes, declarations, exceptions, trail) = Default::default();
        let (level, first_of_phrase, steps_left, walks) = (0, Ty(0), u64::MAX, 0);
        let mut types = Types {
            nodes,
            declarations,
            exceptions,
            level,
            trail,
            first_of_phrase,
            steps_left,
            walks,
        };
        predefined::declare(&mut types);
        types
    }

    pub fn variable(&mut self) -> Ty {
        self.named_variable(None, self.level)
    }

    pub fn named_variable(&mut self, name: Option<Rc<str>>, level: Level) -> Ty {
        self.add_at(Shape::Variable { name, horizon: self.declarations.len() as u32 }, level)
    }

    /// A parameter of a declaration.
    pub fn parameter(&mut self, name: Option<Rc<str>>) -> Ty {
        self.named_variable(name, GENERIC)
    }

    pub fn arrow(&mut self, parameter: Ty, result: Ty) -> Ty {
        self.add(Shape::Arrow(None, [parameter, result]))
    }

    pub fn named(&mut self, declaration: DeclarationId, arguments: &[Ty]) -> Ty {
        self.add(Shape::Named(declaration, Parts::from_slice(arguments)))
    }

    /// A declared type with a new variable for each of its parameters, and those variables.
    pub fn any_instance(&mut self, declaration: DeclarationId) -> (Ty, Parts) {
        let count = self[declaration].parameters.len();
        let arguments: Parts = (0..count).map(|_| self.variable()).collect();
        (self.named(declaration, &arguments), arguments)
    }

    pub fn add(&mut self, shape: Shape) -> Ty {
        self.add_at(shape, self.level)
    }

    fn add_at(&mut self, shape: Shape, level: Level) -> Ty {
        self.steps_left = self.steps_left.saturating_sub(STEPS_FOR_A_NODE);
        let link = Ty(self.nodes.len() as u32);
        self.nodes.push(TypeNode { shape, link, level, walk: 0 });
        link
    }

    /// The one node that stands for all those made equal to `ty`.
    pub fn find(&self, mut ty: Ty) -> Ty {
        while self.node(ty).link != ty {
            ty = self.node(ty).link;
        }
        ty
    }

    /// As `find`, and the next search from `ty` is short.
    fn find_and_shorten(&mut self, mut ty: Ty) -> Ty {
        let found = self.find(ty);
        while ty != found && self.node(ty).link != found {
            ty = std::mem::replace(&mut self.change(ty).link, found);
        }
        found
    }

    pub fn shape(&self, ty: Ty) -> &Shape {
        &self.node(self.find(ty)).shape
    }

    pub fn is_generic(&self, ty: Ty) -> bool {
        self.node(self.find(ty)).level == GENERIC
    }

    /// What `ty` stands for, once no abbreviation is at its head.
    pub fn expand(&mut self, ty: Ty) -> Result<Ty, Snag> {
        let mut ty = self.find_and_shorten(ty);
        while let Some(expansion) = self.expand_once(ty)? {
            ty = self.find(expansion);
        }
        Ok(ty)
    }

    pub fn expand_once(&mut self, ty: Ty) -> Result<Option<Ty>, Snag> {
        let Shape::Named(id, arguments) = self.shape(ty) else { return Ok(None) };
        let Some(equals) = self[*id].equals else { return Ok(None) };
        let (id, arguments) = (*id, arguments.clone());
        let level = self.node(self.find(ty)).level;
        let outer = std::mem::replace(&mut self.level, level);
        let expansion = self.specialise(equals, id, &arguments);
        self.level = outer;
        expansion.map(Some)
    }

    /// The shape of the expansion. If there is no room to expand `ty`, it is its own shape.
    pub fn head(&mut self, ty: Ty) -> Shape {
        let expansion = self.expand(ty).unwrap_or(ty);
        self.shape(expansion).clone()
    }

    /// The arguments, if `ty` is this declared type.
    pub fn arguments_of(&mut self, ty: Ty, wanted: DeclarationId) -> Option<Parts> {
        match self.head(ty) {
            Shape::Named(id, arguments) if id == wanted => Some(arguments),
            _ => None,
        }
    }

    pub fn is(&mut self, ty: Ty, wanted: DeclarationId) -> bool {
        self.arguments_of(ty, wanted).is_some()
    }

    /// How many arguments a function of this type takes, as far as that is known.
    pub fn arity(&mut self, mut ty: Ty) -> usize {
        let mut count = 0;
        while let Shape::Arrow(_, [_, result]) = self.head(ty) {
            (count, ty) = (count + 1, result);
        }
        count
    }

    /// Starts a phrase, which may take this many steps and can be taken back.
    pub fn begin_phrase(&mut self, steps: u64) {
        self.trail.clear();
        (self.level, self.steps_left) = (0, steps);
        self.first_of_phrase = Ty(self.nodes.len() as u32);
    }

    /// Gives the older types back the state that they had before the phrase.
    pub fn take_back_phrase(&mut self) {
        while let Some((ty, node)) = self.trail.pop() {
            self.nodes[ty.0 as usize] = node;
        }
    }

    pub fn allow_steps(&mut self, steps: u64) {
        self.steps_left = steps;
    }

    pub fn spend(&mut self, steps: u64) -> Result<(), Snag> {
        self.steps_left = self.steps_left.saturating_sub(steps);
        if self.steps_left == 0 { Err(Snag::TooLarge) } else { Ok(()) }
    }

    /// Takes one step, one level further into a type.
    fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Snag>) -> Result<T, Snag> {
        self.spend(1)?;
        with_room(|| work(self)).unwrap_or(Err(Snag::TooLarge))
    }

    /// Visits each node of `root` once. `visit` says whether to go into its parts.
    pub fn walk(
        &mut self,
        root: Ty,
        mut visit: impl FnMut(&mut Self, Ty) -> Result<bool, Snag>,
    ) -> Result<(), Snag> {
        self.walks += 1;
        let (walk, mut pending) = (self.walks, SmallVec::<[Ty; 16]>::from_slice(&[root]));
        while let Some(ty) = pending.pop() {
            self.spend(1)?;
            let ty = self.find_and_shorten(ty);
            let is_new = std::mem::replace(&mut self.nodes[ty.0 as usize].walk, walk) != walk;
            if is_new && visit(self, ty)? {
                pending.extend(self.shape(ty).parts().iter().rev().copied());
            }
        }
        Ok(())
    }

    fn node(&self, ty: Ty) -> &TypeNode {
        &self.nodes[ty.0 as usize]
    }

    fn change(&mut self, ty: Ty) -> &mut TypeNode {
        if ty < self.first_of_phrase {
            self.trail.push((ty, self.node(ty).clone()));
        }
        &mut self.nodes[ty.0 as usize]
    }

    pub fn declare(&mut self, declaration: Declaration) -> DeclarationId {
        self.declarations.push(declaration);
        DeclarationId(self.declarations.len() as u32 - 1)
    }

    /// What the next declaration will be called.
    pub fn next_declaration(&self) -> DeclarationId {
        DeclarationId(self.declarations.len() as u32)
    }

    pub fn declare_exception(&mut self, exception: Exception) -> ExceptionId {
        self.exceptions.push(exception);
        ExceptionId(self.exceptions.len() as u32 - 1)
    }

    /// The exception `actual`, with the types that a signature has `promised` for it.
    pub fn exception_seen_as(&mut self, promised: ExceptionId, actual: ExceptionId) -> ExceptionId {
        let mut seen =
            Exception { same_as: Some(self.exception_origin(actual)), ..self[promised].clone() };
        if let Some(record) = self.inline_record(&seen.case) {
            let inline_in = Some(declaration::Constructor::Exception(actual));
            let record = self.declare(Declaration { inline_in, ..self[record].clone() });
            seen.case.arguments = vec![self.generic_named(record, &[])];
        }
        self.declare_exception(seen)
    }

    pub fn exception_origin(&self, id: ExceptionId) -> ExceptionId {
        self[id].same_as.unwrap_or(id)
    }

    /// The declaration whose constructors the values of this type are made with.
    pub fn origin(&self, mut id: DeclarationId) -> DeclarationId {
        while let Some(earlier) = self[id].same_values_as {
            id = earlier;
        }
        id
    }
}

impl Shape {
    pub fn parts(&self) -> &[Ty] {
        match self {
            Shape::Variable { .. } => &[],
            Shape::Arrow(_, parts) => parts,
            Shape::Tuple(parts) | Shape::Named(_, parts) => parts,
        }
    }

    fn parts_mut(&mut self) -> &mut [Ty] {
        match self {
            Shape::Variable { .. } => &mut [],
            Shape::Arrow(_, parts) => parts,
            Shape::Tuple(parts) | Shape::Named(_, parts) => parts,
        }
    }

    pub fn is_variable(&self) -> bool {
        matches!(self, Shape::Variable { .. })
    }
}

impl Index<DeclarationId> for Types {
    type Output = Declaration;

    fn index(&self, id: DeclarationId) -> &Declaration {
        &self.declarations[id.0 as usize]
    }
}

impl IndexMut<DeclarationId> for Types {
    fn index_mut(&mut self, id: DeclarationId) -> &mut Declaration {
        &mut self.declarations[id.0 as usize]
    }
}

impl Index<ExceptionId> for Types {
    type Output = Exception;

    fn index(&self, id: ExceptionId) -> &Exception {
        &self.exceptions[id.0 as usize]
    }
}
