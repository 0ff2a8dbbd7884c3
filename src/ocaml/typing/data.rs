//! Making values with constructors and records, and reading and setting fields.

use super::{Typed, Typer};
use crate::ocaml::ast::{self, ExprKind as Written, Path};
use crate::ocaml::typed::{Expr, ExprKind, Maker};
use crate::ocaml::types::declaration::Constructor;
use crate::ocaml::types::predefined::{EXN, UNIT};
use crate::ocaml::types::{DeclarationId, Shape, Ty};
use crate::syntax::Span;
use crate::syntax::spelling::counted;

impl Typer {
    pub(super) fn constructor(
        &mut self,
        path: &Path,
        argument: Option<&ast::Expr>,
        span: Span,
        expected: Ty,
    ) -> Typed<ExprKind> {
        let constructor = self.constructor_named(path, expected)?;
        let (result, types) = self.constructor_instance(constructor, span)?;
        let given = match argument {
            Some(ast::Expr { kind: Written::Tuple(parts), .. }) if types.len() > 1 => &parts[..],
            _ => argument.map_or(&[][..], std::slice::from_ref),
        };
        self.check_argument_count(path, types.len(), given.len(), span)?;
        self.expect(span, result, expected)?;
        if let Constructor::Case(id, _) = constructor {
            self.forbid_private(id, span)?;
        }
        if self.types.inline_record(self.types.case(constructor)).is_some() {
            // The record is the constructor's own value.
            let (record, ty) = match &given[0].kind {
                Written::Record(..) => (self.check(&given[0], types[0])?, types[0]),
                _ => self.record_operand(&given[0])?,
            };
            return self.expect(record.span, ty, types[0]).map(|()| record.into_kind());
        }
        let parts = given.iter().zip(types).map(|(part, ty)| self.check(part, ty));
        Ok(ExprKind::Make(Maker::Constructor(constructor), parts.collect::<Typed<_>>()?))
    }

    /// The type that one use of a constructor makes, and those of its arguments.
    pub(super) fn constructor_instance(
        &mut self,
        constructor: Constructor,
        span: Span,
    ) -> Typed<(Ty, Vec<Ty>)> {
        let id = match constructor {
            Constructor::Case(id, _) => id,
            Constructor::Exception(_) => EXN,
        };
        let (result, arguments) = self.types.any_instance(id);
        let parts = self.types.case(constructor).arguments.clone().into_iter();
        let parts: Result<_, _> =
            parts.map(|part| self.types.specialise(part, id, &arguments)).collect();
        Ok((result, parts.map_err(|_| self.too_large(span))?))
    }

    pub(super) fn check_argument_count(
        &self,
        path: &Path,
        taken: usize,
        given: usize,
        span: Span,
    ) -> Typed<()> {
        if taken == given {
            return Ok(());
        }
        let wanted = counted(taken as u64, "argument");
        let message = format!("the constructor `{path}` takes {wanted}, but is given {given}");
        let blanks = ["…"].repeat(taken.min(8)).join(", ");
        let help = (taken > given)
            .then(|| format!("its arguments come right after it, as in `{path} ({blanks})`"));
        Err(self.type_error(span, message).with_help(help))
    }

    pub(super) fn record(
        &mut self,
        fields: &[(Path, ast::Expr)],
        base: Option<&ast::Expr>,
        span: Span,
        expected: Ty,
    ) -> Typed<ExprKind> {
        let base = base.map(|base| self.record_operand(base)).transpose()?;
        let known = match &base {
            Some((_, of_base)) if self.known_record(expected).is_none() => *of_base,
            _ => expected,
        };
        let labels: Vec<&Path> = fields.iter().map(|(label, _)| label).collect();
        let (id, places) = self.record_with(&labels, known, base.is_none())?;
        self.forbid_private(id, span)?;
        let is_inline = self.known_record(expected) == Some(id);
        let (result, arguments) = self.types.any_instance(id);
        if !is_inline {
            self.forbid_inline_record(result, span)?;
        }
        self.expect(span, result, expected)?;
        let mut written = vec![None; self.types[id].fields().len()];
        places
            .into_iter()
            .zip(fields)
            .for_each(|(at, (_, value))| written[at as usize] = Some(value));
        let mut values = Vec::new();
        for (at, value) in (0..).zip(written) {
            let ty = self.field_type(id, at, &arguments, span)?;
            values.push(value.map(|value| self.check(value, ty)).transpose()?);
        }
        let Some((base, of_base)) = base else { return self.whole_record(id, values, span) };
        // The copy may have other arguments than the base, but not in the fields that it keeps.
        let (any, of_any) = self.types.any_instance(id);
        self.expect(base.span, of_base, any)?;
        for (at, _) in (0..).zip(&values).filter(|(_, value)| value.is_none()) {
            let (old, new) = (
                self.field_type(id, at, &of_any, span)?,
                self.field_type(id, at, &arguments, span)?,
            );
            self.expect(base.span, old, new)?;
        }
        Ok(ExprKind::Copy(id, base.into(), values))
    }

    fn whole_record(
        &self,
        id: DeclarationId,
        values: Vec<Option<Expr>>,
        span: Span,
    ) -> Typed<ExprKind> {
        match values.iter().position(Option::is_none) {
            None => Ok(ExprKind::Make(
                self.types.record_maker(id),
                values.into_iter().flatten().collect(),
            )),
            Some(at) => {
                let name = &self.types[id].fields()[at].name;
                Err(self.type_error(span, format!("this record lacks the field `{name}`")))
            }
        }
    }

    pub(super) fn field(
        &mut self,
        record: &ast::Expr,
        label: &Path,
        span: Span,
        expected: Ty,
    ) -> Typed<ExprKind> {
        let (record, id, at, ty) = self.field_of(record, label)?;
        self.expect(span, ty, expected).map(|()| ExprKind::Field(record.into(), id, at))
    }

    pub(super) fn set_field(
        &mut self,
        record: &ast::Expr,
        label: &Path,
        value: &ast::Expr,
        span: Span,
        expected: Ty,
    ) -> Typed<ExprKind> {
        let (record, id, at, ty) = self.field_of(record, label)?;
        self.forbid_private(id, span)?;
        if !self.types[id].fields()[at as usize].is_mutable {
            let help = match self.types.is(ty, crate::ocaml::types::predefined::REF) {
                true => "it holds a `ref`, which `:=` changes".to_owned(),
                false => format!("declare it as `mutable {}`", label.last.text),
            };
            return Err(self
                .type_error(span, format!("the field `{label}` is not mutable"))
                .with_help(help));
        }
        let value = self.check(value, ty)?;
        self.expect_plain(UNIT, span, expected)?;
        Ok(ExprKind::SetField(record.into(), id, at, value.into()))
    }

    /// The record, its declaration, and the place and the type of the field.
    fn field_of(
        &mut self,
        record: &ast::Expr,
        label: &Path,
    ) -> Typed<(Expr, DeclarationId, u32, Ty)> {
        let (record, found) = self.record_operand(record)?;
        let (id, places) = self.record_with(&[label], found, false)?;
        let (expected, arguments) = self.types.any_instance(id);
        self.expect(record.span, found, expected)?;
        let ty = self.field_type(id, places[0], &arguments, record.span)?;
        Ok((record, id, places[0], ty))
    }

    pub(super) fn field_type(
        &mut self,
        id: DeclarationId,
        at: u32,
        arguments: &[Ty],
        span: Span,
    ) -> Typed<Ty> {
        let ty = self.types[id].fields()[at as usize].ty;
        self.types.specialise(ty, id, arguments).map_err(|_| self.too_large(span))
    }

    /// As `infer`, in the few places where the name of an inline record may stand.
    fn record_operand(&mut self, e: &ast::Expr) -> Typed<(Expr, Ty)> {
        let Written::Name(path) = &e.kind else { return self.infer(e) };
        self.name(path).map(|(kind, ty)| (Expr { kind, span: e.span }, ty))
    }

    pub(super) fn is_inline_record(&self, ty: Ty) -> bool {
        matches!(self.types.shape(ty), Shape::Named(id, _) if self.types[*id].inline_in.is_some())
    }

    pub(super) fn forbid_inline_record(&self, ty: Ty, span: Span) -> Typed<()> {
        if !self.is_inline_record(ty) {
            return Ok(());
        }
        let message = "the record inside a constructor is not a value of its own";
        let help = "read its fields, or put the constructor around it again";
        Err(self.type_error(span, message.to_owned()).with_help(help.to_owned()))
    }

    pub(super) fn is_private(&self, constructor: Constructor) -> bool {
        matches!(constructor, Constructor::Case(id, _) if self.types[id].is_private)
    }

    fn forbid_private(&self, id: DeclarationId, span: Span) -> Typed<()> {
        if !self.types[id].is_private {
            return Ok(());
        }
        let (home, name) = (&self.types[id].home, &self.types[id].name);
        Err(self.type_error(
            span,
            format!(
                "the type `{home}{name}` is private, so its values cannot be made or changed here"
            ),
        ))
    }
}
