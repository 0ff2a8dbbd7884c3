//! Types as text, as OCaml's toplevel writes them.

use std::fmt::Write;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{DeclarationId, Shape, Ty, Types};

/// A type that shares its parts may be far longer in writing than in memory.
const MAX_LENGTH: usize = 1 << 20;

/// Names variables as they appear, and keeps the names from one type to the next.
pub struct TypePrinter<'t> {
    pub types: &'t mut Types,
    /// The declaration that a name without a module means here.
    visible: &'t dyn Fn(&str) -> Option<DeclarationId>,
    /// The numbers of the variables that are not generic, which last for a whole session. Without
    /// them, such variables are written like the others.
    weak: Option<&'t mut FxHashMap<Ty, usize>>,
    /// Inside these modules, their own types need no prefix.
    pub home: Rc<str>,
    names: FxHashMap<Ty, String>,
    /// The names that the program has written, which no other variable may get.
    reserved: Vec<Rc<str>>,
    letters_used: usize,
    /// The declarations that have lost their name to a later one.
    hidden: Vec<DeclarationId>,
}

/// What may stand in a place without parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Room {
    Simple,
    Tuple,
    Arrow,
}

enum Piece {
    Part(Ty, Room),
    Name(DeclarationId),
    Text(&'static str),
}

impl<'t> TypePrinter<'t> {
    pub fn new(
        types: &'t mut Types,
        visible: &'t dyn Fn(&str) -> Option<DeclarationId>,
        weak: Option<&'t mut FxHashMap<Ty, usize>>,
    ) -> Self {
        let (home, names, reserved, hidden) = Default::default();
        TypePrinter { types, visible, weak, home, names, reserved, letters_used: 0, hidden }
    }

    /// Starts again with `'a`.
    pub fn forget_names(&mut self) {
        (self.names, self.reserved, self.hidden, self.letters_used) = Default::default();
    }

    pub fn whole(&mut self, ty: Ty) -> String {
        self.within(ty, Room::Arrow)
    }

    pub fn within(&mut self, ty: Ty, room: Room) -> String {
        self.survey(ty);
        let (mut text, mut pending) = (String::new(), vec![Piece::Part(ty, room)]);
        while let Some(piece) = pending.pop() {
            match piece {
                _ if text.len() > MAX_LENGTH => return text + "...",
                Piece::Text(piece) => text += piece,
                Piece::Name(id) => text += &self.name(id),
                Piece::Part(ty, room) => {
                    let pieces = self.pieces(ty, room, &mut text);
                    pending.extend(pieces.into_iter().rev());
                }
            }
        }
        text
    }

    /// Finds the names that are written in `ty`, and the declarations that are hidden.
    pub fn survey(&mut self, ty: Ty) {
        let TypePrinter { reserved, hidden, visible, home, .. } = self;
        // With no steps left, a type is still written, though maybe with a name used twice.
        let _ = self.types.walk(ty, |types, part| {
            match types.shape(part) {
                Shape::Variable { name: Some(name), .. } => reserved.push(Rc::clone(name)),
                Shape::Named(id, _) if home.is_empty() && !hidden.contains(id) => {
                    let declaration = &types[*id];
                    let is_hidden = visible(&declaration.name).is_some_and(|other| other != *id);
                    let is_plain = declaration.home.is_empty() && !declaration.is_nameless;
                    hidden.extend((is_hidden && is_plain).then_some(*id));
                }
                _ => {}
            }
            Ok(true)
        });
    }

    /// Writes how `ty` begins, and gives the rest.
    fn pieces(&mut self, mut ty: Ty, room: Room, text: &mut String) -> Vec<Piece> {
        while matches!(self.types.shape(ty), Shape::Named(id, _) if self.types[*id].is_nameless)
            && let Ok(Some(expansion)) = self.types.expand_once(ty)
        {
            ty = expansion;
        }
        let separated = |parts: &[Ty], separator, room| {
            let pieces =
                parts.iter().flat_map(|&part| [Piece::Text(separator), Piece::Part(part, room)]);
            pieces.skip(1).collect::<Vec<_>>()
        };
        let shape = self.types.shape(ty).clone();
        let needs = match shape {
            Shape::Arrow(..) => Room::Arrow,
            Shape::Tuple(_) => Room::Tuple,
            Shape::Variable { .. } | Shape::Named(..) => Room::Simple,
        };
        if needs > room {
            return vec![Piece::Text("("), Piece::Part(ty, Room::Arrow), Piece::Text(")")];
        }
        match shape {
            Shape::Variable { name, .. } => {
                *text += &self.variable(self.types.find(ty), name);
                Vec::new()
            }
            Shape::Arrow(label, [parameter, result]) => {
                let _ = label.iter().try_for_each(|label| write!(text, "{label}:"));
                vec![
                    Piece::Part(parameter, Room::Tuple),
                    Piece::Text(" -> "),
                    Piece::Part(result, Room::Arrow),
                ]
            }
            Shape::Tuple(parts) => separated(&parts, " * ", Room::Simple),
            Shape::Named(id, arguments) => match arguments[..] {
                [] => vec![Piece::Name(id)],
                [only] => vec![Piece::Part(only, Room::Simple), Piece::Text(" "), Piece::Name(id)],
                _ => {
                    text.push('(');
                    let mut pieces = separated(&arguments, ", ", Room::Arrow);
                    pieces.extend([Piece::Text(") "), Piece::Name(id)]);
                    pieces
                }
            },
        }
    }

    /// `t/1` is the `t` that is in scope, and `t/2` is an older one.
    pub fn name(&self, id: DeclarationId) -> String {
        let declaration = &self.types[id];
        let (name, mut home) = (&declaration.name, &*declaration.home);
        for module in self.home.split_inclusive('.') {
            let Some(rest) = home.strip_prefix(module) else { break };
            home = rest;
        }
        let mut namesakes = self.hidden.iter().filter(|&&other| self.types[other].name == *name);
        match namesakes.clone().position(|&other| other == id) {
            _ if !declaration.home.is_empty() => format!("{home}{name}"),
            Some(older) => format!("{name}/{}", older + 2),
            None if namesakes.next().is_some() => format!("{name}/1"),
            None => name.to_string(),
        }
    }

    fn variable(&mut self, ty: Ty, written: Option<Rc<str>>) -> String {
        if let Some(name) = self.names.get(&ty) {
            return name.clone();
        }
        let weak = self.weak.as_deref_mut().filter(|_| !self.types.is_generic(ty));
        let quote = if weak.is_some() { "'_" } else { "'" };
        let name = match (written, weak) {
            (Some(written), _) => {
                let numbered = (0..).map(|number| format!("{quote}{written}{number}"));
                let mut names = [format!("{quote}{written}")].into_iter().chain(numbered);
                names.find(|name| !self.names.values().any(|used| used == name)).unwrap_or_default()
            }
            (None, Some(weak)) => {
                let next = weak.len() + 1;
                format!("'_weak{}", weak.entry(ty).or_insert(next))
            }
            (None, None) => format!("'{}", self.next_letter()),
        };
        self.names.insert(ty, name.clone());
        name
    }

    fn next_letter(&mut self) -> String {
        loop {
            let (round, letter) =
                (self.letters_used / 26, (b'a' + (self.letters_used % 26) as u8) as char);
            let name = if round == 0 { letter.to_string() } else { format!("{letter}{round}") };
            self.letters_used += 1;
            if !self.reserved.iter().any(|written| **written == name) {
                return name;
            }
        }
    }
}
