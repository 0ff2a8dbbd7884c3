//! Leads from the front end's spans back to the user's files.

use crate::against::ocaml::coverage::Branch;
use crate::against::ocaml::sources::{FileLine, Sources};
use crate::syntax::{Error, ErrorKind, Node, NodeId, Place, Span, Tree};

/// The name under which the front end is given each passage, before its number.
const NAME: &str = "passage ";

pub struct Locator<'s> {
    pub sources: &'s Sources,
    pub branches: Vec<Branch>,
    /// By node: the branch whose body it is.
    pub branch_of: Vec<Option<u32>>,
}

pub fn name_of(passage: usize) -> String {
    format!("{NAME}{passage}")
}

impl Locator<'_> {
    /// The file and the offset, unless the place is in the library or in code of our own.
    fn offset(&self, place: &Place, at: u32) -> Option<(usize, usize)> {
        let source = place.source.containing(place.span);
        let passage =
            &self.sources.passages[source.name().strip_prefix(NAME)?.parse::<usize>().ok()?];
        let inside = (at.saturating_sub(source.base()) as usize)
            .saturating_sub(self.sources.opening(passage).len());
        let text = &self.sources.files[passage.file].text;
        Some((
            passage.file,
            text.floor_char_boundary((passage.span.start + inside).min(passage.span.end)),
        ))
    }

    pub fn line_of(&self, error: &Error) -> Option<FileLine> {
        let place = error.place()?;
        self.offset(place, place.span.start).map(|(file, offset)| self.sources.place(file, offset))
    }

    /// In the form in which OCaml gives its errors.
    pub fn message(&self, error: &Error) -> String {
        let place = self
            .line_of(error)
            .map(|own| format!("{}, line {}:\n", own.file_as_in_ocaml(), own.line));
        let mut letters = error.message().chars();
        let message = match error.kind() {
            ErrorKind::Syntax => format!("Syntax error: {}", error.message()),
            _ => letters
                .next()
                .map(|first| first.to_ascii_uppercase())
                .into_iter()
                .chain(letters)
                .collect(),
        };
        let help = error.help().map(|help| format!("\nHint: {help}"));
        format!("{}Error: {message}{}", place.unwrap_or_default(), help.unwrap_or_default())
    }

    /// Numbers the branches of an item of the user's.
    pub fn add_branches(&mut self, tree: &Tree, root: NodeId) {
        self.branch_of.resize(tree.node_count(), None);
        let mut pending = vec![(root, None)];
        while let Some((id, outer)) = pending.pop() {
            let bodies = match tree[id] {
                _ if tree.is_library(id) => continue,
                Node::Arm { .. } => vec![tree.arm(id).body],
                Node::Fun { body, .. } => vec![body],
                Node::Ifthenelse { then, otherwise, .. } => vec![then, otherwise],
                _ => Vec::new(),
            };
            let mut children = tree.children(id);
            if let Node::Arm { .. } = tree[id] {
                children = tree.arm(id).guard.into_iter().chain(bodies.iter().copied()).collect();
            }
            for child in children.into_iter().rev() {
                let arm = matches!(tree[id], Node::Arm { .. }).then(|| tree.span(id));
                let own = bodies.contains(&child).then(|| self.add_branch(tree, child, arm, outer));
                pending.push((child, own.flatten().or(outer)));
            }
        }
    }

    fn add_branch(
        &mut self,
        tree: &Tree,
        body: NodeId,
        arm: Option<Span>,
        outer: Option<usize>,
    ) -> Option<usize> {
        let place = tree.place_of(body)?;
        let (file, body_start) = self.offset(&place, place.span.start)?;
        let start =
            arm.and_then(|arm| self.offset(&place, arm.start)).map(|own| own.1.min(body_start));
        let pattern = start.map(|start| start..body_start);
        self.branch_of[body.0 as usize] = Some(self.branches.len() as u32);
        self.branches.push(Branch { file, start: start.unwrap_or(body_start), pattern, outer });
        Some(self.branches.len() - 1)
    }
}
