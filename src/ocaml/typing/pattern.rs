//! The rule for each kind of pattern.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::expression::type_of;
use super::scope::{Entry, Meaning, Value};
use super::{Typed, Typer};
use crate::ocaml::ast::{self, Name, Path, PatternKind as Written};
use crate::ocaml::typed::{Maker, Pattern, PatternKind, VariableId};
use crate::ocaml::types::predefined::{ARRAY, CHAR, EXN, LAZY, LIST};
use crate::ocaml::types::{DeclarationId, Ty};
use crate::syntax::Span;

/// The names that a pattern binds.
#[derive(Default)]
pub struct Bound {
    pub names: Vec<BoundName>,
    taken: FxHashSet<Rc<str>>,
    /// Each side of a `|` binds the variables that the first has made.
    made: FxHashMap<Rc<str>, (VariableId, Ty)>,
}

pub struct BoundName {
    pub text: Rc<str>,
    pub variable: VariableId,
    pub ty: Ty,
}

impl Bound {
    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        self.names.iter().map(|name| {
            let value = Value { scheme: name.ty, meaning: Meaning::Variable(name.variable) };
            Entry::Value(Rc::clone(&name.text), value)
        })
    }
}

impl Typer {
    pub(super) fn whole_pattern(
        &mut self,
        p: &ast::Pattern,
        expected: Ty,
    ) -> Typed<(Pattern, Bound)> {
        self.arm_pattern(p, expected, false)
    }

    /// If the arm `may_handle`, its pattern may be `exception p`, or have that among its alternatives.
    pub(super) fn arm_pattern(
        &mut self,
        p: &ast::Pattern,
        expected: Ty,
        may_handle: bool,
    ) -> Typed<(Pattern, Bound)> {
        let mut bound = Bound::default();
        Ok((self.pattern_or_handler(p, expected, may_handle, &mut bound)?, bound))
    }

    /// `expected` may be generic, but for its variables. A name then gets a copy at each use.
    pub(super) fn pattern(
        &mut self,
        p: &ast::Pattern,
        expected: Ty,
        bound: &mut Bound,
    ) -> Typed<Pattern> {
        self.pattern_or_handler(p, expected, false, bound)
    }

    fn pattern_or_handler(
        &mut self,
        p: &ast::Pattern,
        scheme: Ty,
        may_handle: bool,
        bound: &mut Bound,
    ) -> Typed<Pattern> {
        self.deeper(p.span, |typer| {
            let (span, ty) = (p.span, typer.instance(scheme, p.span)?);
            let kind = match &p.kind {
                Written::Any => PatternKind::Any,
                Written::Name(name) => PatternKind::Variable(typer.bind_name(name, scheme, bound)?),
                Written::Alias(inner, name) => {
                    let inner = typer.pattern(inner, scheme, bound)?;
                    let own = typer.one_level_in(|typer| typer.most_general_type(&inner))?;
                    typer.types.generalise(own).map_err(|_| typer.too_large(span))?;
                    PatternKind::Alias(inner.into(), typer.bind_name(name, own, bound)?)
                }
                Written::Literal(literal) => {
                    typer.pattern_holder(type_of(literal), span, ty)?;
                    PatternKind::Literal(literal.clone())
                }
                &Written::Range(a, b) => {
                    typer.pattern_holder(CHAR, span, ty)?;
                    PatternKind::Range(a.min(b), a.max(b))
                }
                Written::Constructor(path, argument) => {
                    typer.constructor_pattern(path, argument.as_deref(), span, ty, bound)?
                }
                Written::Tuple(parts) => {
                    let (tuple, types) = typer.any_tuple(parts.len());
                    typer.expect_pattern(span, tuple, ty)?;
                    PatternKind::Made(Maker::Tuple, typer.patterns(parts.iter().zip(types), bound)?)
                }
                Written::List(items, tail) => {
                    let item = typer.pattern_holder(LIST, span, ty)?[0];
                    let typed = typer.patterns(items.iter().map(|own| (own, item)), bound);
                    let typed = typed.map_err(|error| {
                        typer.advise_on_item_patterns(error, items, tail.is_some())
                    })?;
                    let list = typer.types.named(LIST, &[item]);
                    let tail = tail.as_ref().map(|tail| typer.pattern(tail, list, bound));
                    PatternKind::List(typed, tail.transpose()?.map(Box::new))
                }
                Written::Array(items) => {
                    let item = typer.pattern_holder(ARRAY, span, ty)?[0];
                    PatternKind::Made(
                        Maker::Array,
                        typer.patterns(items.iter().map(|own| (own, item)), bound)?,
                    )
                }
                Written::Record(fields) => typer.record_pattern(fields, span, ty, bound)?,
                Written::Or(sides) => {
                    PatternKind::Or(typer.alternatives(sides, scheme, may_handle, bound)?)
                }
                Written::Annotated(inner, written) => {
                    let annotation = typer.annotation(written)?;
                    let own = typer.instance(annotation, span)?;
                    typer.expect_pattern(span, own, ty)?;
                    let mut inner =
                        typer.pattern_or_handler(inner, annotation, may_handle, bound)?;
                    (inner.ty, inner.is_annotated) = (ty, true);
                    return Ok(inner);
                }
                Written::Lazy(inner) => {
                    let content = typer.pattern_holder(LAZY, span, ty)?[0];
                    let force = typer.library_variable("Lazy", "force", span)?;
                    PatternKind::Lazy(force, typer.pattern(inner, content, bound)?.into())
                }
                Written::Exception(inner) if may_handle => {
                    let exn = typer.types.named(EXN, &[]);
                    PatternKind::Exception(typer.pattern(inner, exn, bound)?.into())
                }
                Written::Exception(_) => {
                    let message = "`exception` can only begin an arm of a `match`";
                    return Err(typer.type_error(span, message.to_owned()));
                }
                Written::Open(module, inner) => {
                    return typer.in_own_scope(|typer| {
                        typer.open_path(module)?;
                        typer.pattern_or_handler(inner, scheme, may_handle, bound)
                    });
                }
            };
            Ok(Pattern { kind, ty, is_annotated: false, span })
        })
    }

    fn patterns<'p>(
        &mut self,
        parts: impl Iterator<Item = (&'p ast::Pattern, Ty)>,
        bound: &mut Bound,
    ) -> Typed<Vec<Pattern>> {
        parts.map(|(part, ty)| self.pattern(part, ty, bound)).collect()
    }

    /// Makes `expected` that declared type, and gives its arguments.
    fn pattern_holder(&mut self, id: DeclarationId, span: Span, expected: Ty) -> Typed<Vec<Ty>> {
        let (found, arguments) = self.types.any_instance(id);
        self.expect_pattern(span, found, expected).map(|()| arguments.into_vec())
    }

    fn bind_name(&mut self, name: &Name, ty: Ty, bound: &mut Bound) -> Typed<VariableId> {
        if !bound.taken.insert(Rc::clone(&name.text)) {
            let error = self.type_error(name.span, format!("`{}` is bound twice here", name.text));
            let help = "a pattern cannot ask for two equal parts: use two names, and compare them after `when`";
            return Err(error.with_help(help.to_owned()));
        }
        let (variable, ty) = match bound.made.get(&name.text) {
            Some(&(variable, earlier)) => {
                let (own, first) =
                    (self.instance(ty, name.span)?, self.instance(earlier, name.span)?);
                self.expect_pattern(name.span, own, first)?;
                self.note_occurrence(name, Some(variable));
                // An alias may be more general on one side than on the other.
                (variable, first)
            }
            None => (self.new_variable(name), ty),
        };
        bound.made.insert(Rc::clone(&name.text), (variable, ty));
        bound.names.push(BoundName { text: Rc::clone(&name.text), variable, ty });
        Ok(variable)
    }

    fn alternatives(
        &mut self,
        sides: &[ast::Pattern],
        expected: Ty,
        may_handle: bool,
        bound: &mut Bound,
    ) -> Typed<Vec<Pattern>> {
        let (start, mut typed) = (bound.names.len(), Vec::new());
        for side in sides {
            let earlier: Vec<_> = bound.names.drain(start..).map(|name| name.text).collect();
            for name in &earlier {
                bound.taken.remove(name);
            }
            typed.push(self.pattern_or_handler(side, expected, may_handle, bound)?);
            let mut own = bound.names[start..].iter().map(|name| &name.text);
            let lacking = earlier.iter().find(|&name| !bound.taken.contains(name));
            let odd =
                lacking.or_else(|| own.find(|name| typed.len() > 1 && !earlier.contains(name)));
            if let Some(name) = odd {
                return Err(self.type_error(
                    side.span,
                    format!("`{name}` must be bound on both sides of `|`"),
                ));
            }
        }
        bound.names[start..].sort_by_key(|name| name.variable);
        Ok(typed)
    }

    fn constructor_pattern(
        &mut self,
        path: &Path,
        argument: Option<&ast::Pattern>,
        span: Span,
        expected: Ty,
        bound: &mut Bound,
    ) -> Typed<PatternKind> {
        let constructor = self.constructor_named(path, expected)?;
        let (maker, (result, types)) =
            (Maker::Constructor(constructor), self.constructor_instance(constructor, span)?);
        let given: Vec<&ast::Pattern> = match argument {
            Some(any) if matches!(any.kind, Written::Any) => vec![any; types.len()],
            Some(ast::Pattern { kind: Written::Tuple(parts), .. }) if types.len() > 1 => {
                parts.iter().collect()
            }
            _ => argument.into_iter().collect(),
        };
        self.check_argument_count(path, types.len(), given.len(), span)?;
        self.expect_pattern(span, result, expected)?;
        let mut parts = self.patterns(given.into_iter().zip(types), bound)?;
        let Some(record) = self.types.inline_record(self.types.case(constructor)) else {
            return Ok(PatternKind::Made(maker, parts));
        };
        // The record is the constructor's own value, so a name for it is a name for the whole.
        let mut only = parts.remove(0);
        let whole = PatternKind::Made(maker, self.blanks(record, span));
        Ok(match std::mem::replace(&mut only.kind, PatternKind::Any) {
            PatternKind::Any => whole,
            PatternKind::Variable(variable) => {
                only.kind = whole;
                PatternKind::Alias(only.into(), variable)
            }
            fields => fields,
        })
    }

    fn record_pattern(
        &mut self,
        fields: &[(Path, ast::Pattern)],
        span: Span,
        expected: Ty,
        bound: &mut Bound,
    ) -> Typed<PatternKind> {
        let labels: Vec<&Path> = fields.iter().map(|(label, _)| label).collect();
        let (id, places) = self.record_with(&labels, expected, false)?;
        let (arguments, mut parts) =
            (self.pattern_holder(id, span, expected)?, self.blanks(id, span));
        let mut fields: Vec<_> = places.into_iter().zip(fields).collect();
        fields.sort_by_key(|&(at, _)| at);
        for (at, (_, written)) in fields {
            let ty = self.field_type(id, at, &arguments, span)?;
            parts[at as usize] = self.pattern(written, ty, bound)?;
        }
        Ok(PatternKind::Made(self.types.record_maker(id), parts))
    }

    /// A `_` for each field of a record.
    fn blanks(&mut self, record: DeclarationId, span: Span) -> Vec<Pattern> {
        let ty = self.types.variable();
        let blank = |_| Pattern { kind: PatternKind::Any, ty, is_annotated: false, span };
        self.types[record].fields().iter().map(blank).collect()
    }

    /// The type of the name in `p as name`. In `None as x`, `x` is an option of any type.
    fn most_general_type(&mut self, p: &Pattern) -> Typed<Ty> {
        self.deeper(p.span, |typer| {
            let (whole, parts) = match &p.kind {
                _ if p.is_annotated => return Ok(p.ty),
                // In `C r`, what `r` names is the record inside.
                PatternKind::Alias(inner, _) if typer.is_inline_record(inner.ty) => return Ok(p.ty),
                PatternKind::Alias(inner, _) => return typer.most_general_type(inner),
                PatternKind::Made(Maker::Tuple, parts) => typer.any_tuple(parts.len()),
                &PatternKind::Made(Maker::Constructor(own), _)
                    if typer.types.inline_record(typer.types.case(own)).is_none()
                        && !typer.is_private(own) =>
                {
                    typer.constructor_instance(own, p.span)?
                }
                PatternKind::List(items, _) => {
                    let (list, item) = typer.types.any_instance(LIST);
                    (list, std::iter::repeat_n(item[0], items.len()).chain([list]).collect())
                }
                PatternKind::Or(sides) => {
                    let any = typer.types.variable();
                    (any, vec![any; sides.len()])
                }
                _ => return Ok(p.ty),
            };
            for (part, ty) in p.parts().zip(parts) {
                let own = typer.most_general_type(part)?;
                typer.expect_pattern(part.span, own, ty)?;
            }
            Ok(whole)
        })
    }
}
