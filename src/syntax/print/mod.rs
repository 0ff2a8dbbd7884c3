//! From a tree back to text, in any notation, with just the parentheses it needs.
//!
//! Each notation lays one node out as a row of [`Piece`]s. The loop here expands the pieces from a
//! stack of its own.

mod annotation;
mod brace;
mod decl;
mod expression;
mod ocaml;
pub mod ocaml_literal;
mod ocaml_pattern;
mod rename;
mod term;

use smallvec::SmallVec;

use super::{
    AnnotationId, BinderId, ConstructorId, Node, NodeId, Notation, PatternId, Symbol, Tree,
};
use crate::syntax::spelling::clip;
use crate::syntax::text::{ocaml_string, scan, string};
use crate::syntax::tree::precedence::Precedence;
use ocaml_pattern::InArm;
use rename::Renaming;

/// The whole term. It reads back to the same tree, or to one that means the same where the notation
/// cannot write this one: some binders get new names, and brace notation may give way to decl.
pub fn whole(tree: &Tree, root: NodeId, notation: Notation) -> String {
    let needs_decl = || tree.subterms(root).any(|id| brace::lacks(tree, id));
    let (notation, renaming) = match notation {
        Notation::Term | Notation::Ocaml => (notation, Renaming::default()),
        Notation::Brace if !needs_decl() => (notation, Renaming::new(tree, root, notation)),
        _ => (Notation::Decl, Renaming::new(tree, root, Notation::Decl)),
    };
    let printer = Printer { tree, notation, width: usize::MAX, renaming: &renaming };
    printer.to_depth(root, u32::MAX).unwrap_or_default()
}

/// The term in at most `width` characters, with `…` for the deepest parts that do not fit. The cost
/// depends on the width alone, however large the term is.
pub fn clipped(tree: &Tree, root: NodeId, notation: Notation, width: usize) -> String {
    let printer = Printer { tree, notation, width, renaming: &Renaming::default() };
    let (mut fits, mut too_deep) = (0, width.min(1 << 16) as u32 + 1);
    if let Ok(text) = printer.to_depth(root, too_deep) {
        return text;
    }
    while too_deep - fits > 1 {
        let depth = fits.midpoint(too_deep);
        match printer.to_depth(root, depth) {
            Ok(_) => fits = depth,
            Err(_) => too_deep = depth,
        }
    }
    printer.to_depth(root, fits.max(1)).unwrap_or_else(|overlong| clip(&overlong, width))
}

/// A name on its own: bare if it is one word, and otherwise in quotes, as term notation writes it.
pub fn name(name: &str) -> String {
    if name.starts_with(scan::starts_word) && name.chars().all(scan::continues_word) {
        return name.to_owned();
    }
    ocaml_string::quote(name)
}

#[derive(Clone, Copy)]
enum Piece<'t> {
    Text(&'t str),
    /// A name or a string as term notation writes it.
    Quoted(&'t str),
    /// A string as the other notations write it.
    Str(&'t str),
    /// The name that a `Den` uses.
    Name(NodeId),
    /// The name that a binder binds.
    BoundName(BinderId),
    /// The digits of a literal.
    Digits(NodeId),
    /// A float, a character or a string of OCaml's.
    Literal(NodeId),
    /// One of OCaml's patterns, in parentheses if it is looser than the level.
    Pattern(InArm, Precedence),
    PatternLiteral(PatternId),
    /// A subterm, in parentheses if it is looser than the level.
    Term(NodeId, Precedence),
    /// A type, in parentheses if it is a function type and the flag is set.
    Type(AnnotationId, bool),
    /// A binder with its type.
    Binder(BinderId),
    /// What follows a `decl` block's binding, whose scope is this node.
    RestOfBlock(NodeId),
    /// What follows an item of `[a, b]`, whose tail is this node.
    RestOfList(NodeId),
    /// What follows a `::` in a list that does not end in `nil`.
    RestOfCons(NodeId),
    /// The items of a list from this index on. Taking one at a time keeps clipping cheap.
    Items(Items<'t>, u32),
}

#[derive(Clone, Copy)]
enum Items<'t> {
    Terms(&'t [NodeId]),
    Types(&'t [AnnotationId]),
    Params(NodeId),
    Bindings(NodeId),
    Fields(NodeId),
    FieldTypes(&'t [(Symbol, AnnotationId)]),
    Arms(&'t [NodeId]),
    Handlers(&'t [NodeId]),
    /// Terms with this between them, each at this level.
    Separated(&'t [NodeId], &'t str, Precedence),
    /// The parts of a pattern, and the first binder of its arm.
    Patterns(ConstructorId, &'t [PatternId], BinderId),
}

type Row<'t> = SmallVec<[Piece<'t>; 8]>;

struct Printer<'t> {
    tree: &'t Tree,
    notation: Notation,
    width: usize,
    renaming: &'t Renaming,
}

impl<'t> Printer<'t> {
    /// The text down to `max_depth`, or as an error its beginning, if that is too wide.
    fn to_depth(&self, root: NodeId, max_depth: u32) -> Result<String, String> {
        let (mut text, mut length) = (String::new(), 0);
        let mut pending = vec![(Piece::Term(root, Precedence::Sequence), 0)];
        while let Some((piece, depth)) = pending.pop() {
            let start = text.len();
            let mut expand = |row: Row<'t>, depth: u32| {
                pending.extend(row.into_iter().rev().map(|piece| (piece, depth)));
            };
            match piece {
                Piece::Text(word) => text += self.within_width(word),
                Piece::Quoted(name) => text += &ocaml_string::quote(self.within_width(name)),
                Piece::Str(content) => text += &string::quote(self.within_width(content)),
                Piece::Name(den) => text += self.within_width(self.used_name(den)),
                Piece::BoundName(id) => expand(row([self.bound_name(id)]), depth),
                Piece::Digits(literal) => text += &self.digits(literal),
                Piece::Literal(id) => text += &self.literal(id),
                Piece::PatternLiteral(id) => text += &self.pattern_literal(id),
                Piece::Pattern(pattern, level) => expand(self.ocaml_pattern(pattern, level), depth),
                Piece::Term(id, _) if depth >= max_depth && !self.tree[id].is_leaf() => {
                    text.push('…')
                }
                Piece::Type(..) if depth > max_depth => text.push('…'),
                Piece::Term(id, level) => expand(self.term(id, level), depth + 1),
                Piece::Type(id, is_operand) => expand(self.annotation(id, is_operand), depth + 1),
                Piece::Binder(id) => expand(self.binder(id, false), depth),
                Piece::RestOfBlock(id) => expand(self.rest_of_block(id), depth),
                Piece::RestOfList(id) => expand(self.rest_of_list(id), depth),
                Piece::RestOfCons(id) => expand(self.rest_of_cons(id), depth),
                Piece::Items(items, index) => expand(self.items(items, index), depth),
            }
            length += text[start..].chars().count();
            if length > self.width {
                return Err(text);
            }
        }
        Ok(text)
    }

    fn term(&self, id: NodeId, level: Precedence) -> Row<'t> {
        match self.notation {
            Notation::Term => self.constructor_term(id),
            Notation::Decl | Notation::Brace => self.expression(id, level),
            Notation::Ocaml => self.ocaml(id, level),
        }
    }

    fn used_name(&self, den: NodeId) -> &'t str {
        let Node::Den(name, _) = self.tree[den] else { return "" };
        self.renaming.of_use(den).unwrap_or(&self.tree[name])
    }

    fn bound_name(&self, id: BinderId) -> Piece<'t> {
        let name = self.renaming.of_binder(id).unwrap_or(self.tree.binder_name(id));
        if self.notation == Notation::Term { Piece::Quoted(name) } else { Piece::Text(name) }
    }

    /// A label where it begins a field.
    fn label(&self, label: Symbol) -> Piece<'t> {
        match &self.tree[label] {
            text if self.notation == Notation::Term => Piece::Quoted(text),
            "true" => Piece::Text("#true"),
            "false" => Piece::Text("#false"),
            text => Piece::Text(text),
        }
    }

    /// One item of a list with the separator before it, and then the rest of the list.
    fn items(&self, items: Items<'t>, index: u32) -> Row<'t> {
        let Some(mut row) = self.item(items, index as usize) else { return Row::new() };
        if index > 0 {
            let is_ocaml = self.notation == Notation::Ocaml;
            let separator = match items {
                _ if self.notation == Notation::Term => "; ",
                Items::Arms(_) | Items::Handlers(_) => " | ",
                Items::Separated(_, separator, _) => separator,
                Items::Params(_) if is_ocaml => " ",
                Items::Bindings(_) if is_ocaml => " and ",
                Items::Fields(_) if is_ocaml => "; ",
                Items::Patterns(ConstructorId::ARRAY, ..) => "; ",
                Items::Patterns(record, ..) if !self.tree.fields(record).is_empty() => "; ",
                _ => ", ",
            };
            row.insert(0, Piece::Text(separator));
        }
        row.push(Piece::Items(items, index + 1));
        row
    }

    fn item(&self, items: Items<'t>, at: usize) -> Option<Row<'t>> {
        let (tree, equals) = (self.tree, Piece::Text(" = "));
        Some(match items {
            Items::Terms(terms) => row([self.argument(*terms.get(at)?)]),
            Items::Arms(arms) => row([any(*arms.get(at)?)]),
            Items::Handlers(arms) => self.handler(*arms.get(at)?),
            Items::Separated(terms, _, level) => row([Piece::Term(*terms.get(at)?, level)]),
            Items::Patterns(constructor, parts, first) => {
                let part = Piece::Pattern(InArm(*parts.get(at)?, first), Precedence::Cons);
                let field = tree.fields(constructor).get(at);
                field.map_or(row([part]), |field| row([Piece::Text(&field.name), equals, part]))
            }
            Items::Fields(record) if let Node::Construct(constructor, parts) = tree[record] => {
                let value = Piece::Term(*tree[parts].get(at)?, Precedence::Whole);
                row([Piece::Text(&tree.fields(constructor)[at].name), equals, value])
            }
            Items::Types(types) => row([Piece::Type(*types.get(at)?, false)]),
            Items::Params(fun) => {
                self.binder(tree.binders(fun).get(at)?, self.notation == Notation::Decl)
            }
            Items::Bindings(declrec) => {
                let name = Piece::Binder(tree.binders(declrec).get(at)?);
                row([name, equals, any(tree.right_sides(declrec)[at])])
            }
            Items::Fields(record) => {
                let Node::Record { values, .. } = tree[record] else { return None };
                let value = Piece::Term(*tree[values].get(at)?, Precedence::Assignment);
                row([self.label(tree.labels(record)[at]), equals, value])
            }
            Items::FieldTypes(fields) => {
                let &(label, of) = fields.get(at)?;
                row([self.label(label), Piece::Text(": "), Piece::Type(of, false)])
            }
        })
    }

    fn digits(&self, literal: NodeId) -> String {
        match self.tree[literal] {
            Node::BigEint(big) if self.width == usize::MAX => self.tree[big].to_string(),
            Node::BigEint(big) => self.tree[big].abbreviated(),
            Node::Eint(n) => n.to_string(),
            _ => String::new(),
        }
    }

    fn within_width(&self, word: &'t str) -> &'t str {
        let past_width = word.char_indices().nth(self.width.saturating_add(1));
        past_width.map_or(word, |(at, _)| &word[..at])
    }
}

fn row<'t, const N: usize>(pieces: [Piece<'t>; N]) -> Row<'t> {
    Row::from_slice(&pieces)
}

fn list(items: Items) -> Piece {
    Piece::Items(items, 0)
}

fn enclosed<'t>(opening: &'t str, mut pieces: Row<'t>, closing: &'t str) -> Row<'t> {
    pieces.insert(0, Piece::Text(opening));
    pieces.push(Piece::Text(closing));
    pieces
}

/// A subterm in a place where it never needs parentheses.
fn any<'t>(id: NodeId) -> Piece<'t> {
    Piece::Term(id, Precedence::Sequence)
}

fn is_negative(tree: &Tree, literal: NodeId) -> bool {
    match tree[literal] {
        Node::Eint(n) => n < 0,
        Node::BigEint(big) => tree[big] < 0.into(),
        _ => false,
    }
}

fn is_implied(tree: &Tree, id: NodeId) -> bool {
    tree[id] == Node::Unit { is_implied: true }
}
