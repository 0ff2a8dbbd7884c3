//! Functors. The body is checked once against the parameter's signature. Each application then
//! types the same text again with the real argument, and only that copy runs.

use std::rc::Rc;

use super::scope::{Abstraction, Content, Entry, Functor, FunctorText, Meaning, Module, Value};
use super::{Enclosure, Typed, Typer};
use crate::ocaml::ast::{self, ModuleExpr, ModuleExprKind};
use crate::ocaml::read::Author;
use crate::ocaml::typed::{
    Binding, Definition, DefinitionKind, Expr, ExprKind, Pattern, PatternKind, Reach, Variable,
    VariableId,
};
use crate::ocaml::types::DeclarationId;
use crate::syntax::Span;

impl Typer {
    pub(super) fn functor(
        &mut self,
        code: &Rc<ast::Functor<ModuleExpr>>,
        span: Span,
        local: &mut Vec<Definition>,
    ) -> Typed<Module> {
        let mut functor = self.functor_here(FunctorText::Code(Rc::clone(code)));
        // The library's own functors are checked by its tests, to keep the start quick.
        if self.context.author == Author::User {
            let first = VariableId(self.variables.len() as u32);
            let outer = self.context.captures.replace((first, Vec::new()));
            functor.outline = Some(self.outline_of(&functor, span)?);
            let captured = std::mem::replace(&mut self.context.captures, outer);
            for variable in captured.into_iter().flat_map(|(_, captured)| captured) {
                self.keep_for(&mut functor, variable, span, local);
            }
        }
        Ok(self.new_module(Content::Functor(Rc::new(functor))))
    }

    pub(super) fn functor_here(&self, text: FunctorText) -> Functor {
        Functor {
            text,
            scope: self.context.scope.clone(),
            author: self.context.author,
            outline: None,
        }
    }

    /// Checks a functor on an argument of which only the signature is known, and gives both modules.
    pub(super) fn outline_of(
        &mut self,
        functor: &Functor,
        span: Span,
    ) -> Typed<(Option<Module>, Module)> {
        self.without_running(|typer, local| {
            let parameter =
                typer.within_functor(functor, |typer| typer.promised_parameter(functor))?;
            let result = typer.within_functor(functor, |typer| {
                typer.functor_body(functor, parameter.as_ref(), span, local)
            })?;
            Ok((parameter, result))
        })
    }

    pub(super) fn promised_parameter(&mut self, functor: &Functor) -> Typed<Option<Module>> {
        let Some((name, signature)) = functor.text.parameter() else { return Ok(None) };
        let home = std::mem::replace(&mut self.context.home, format!("{}.", name.text).into());
        let promised = self.signature(signature);
        self.context.home = home;
        promised.map(Some)
    }

    /// A later definition may hide `variable` before the functor is applied, so it gets a second name.
    fn keep_for(
        &mut self,
        functor: &mut Functor,
        variable: VariableId,
        span: Span,
        local: &mut Vec<Definition>,
    ) {
        let name = Rc::clone(&self.variables[variable.0 as usize].name);
        let Some(Value { scheme, meaning: Meaning::Variable(own) }) =
            functor.scope.values.get_mut(&name)
        else {
            return;
        };
        if *own != variable {
            return;
        }
        if let Some((first, captured)) = &mut self.context.captures {
            captured.extend((variable < *first).then_some(variable));
        }
        *own = VariableId(self.variables.len() as u32);
        self.variables.push(Variable { name, span, reach: Reach::Hidden, is_used: true });
        let pattern =
            Pattern { kind: PatternKind::Variable(*own), ty: *scheme, is_annotated: false, span };
        let binding = Binding {
            pattern,
            value: Expr { kind: ExprKind::Variable(variable), span },
            is_total: true,
        };
        self.emit(DefinitionKind::Let { bindings: vec![binding], hides_names: false }, span, local);
    }

    pub(super) fn functor_application(
        &mut self,
        functor: &ModuleExpr,
        argument: &ModuleExpr,
        local: &mut Vec<Definition>,
    ) -> Typed<Module> {
        let (span, applied) = (argument.span, self.module(functor, local)?);
        let Content::Functor(own) = &applied.content else {
            return Err(
                self.type_error(functor.span, "expected a functor, found a structure".to_owned())
            );
        };
        let is_empty = matches!(&argument.kind, ModuleExprKind::Struct(items) if items.is_empty());
        if own.text.parameter().is_none() && !is_empty {
            return Err(self.type_error(span, "this functor takes `()`".to_owned()));
        }
        let given =
            self.inside("", Enclosure::NamelessModule, |typer| typer.module(argument, local))?;
        let first = self.types.next_declaration();
        let result = self.apply(own, &given, span, local)?;
        if !is_named(functor) || !is_named(argument) {
            return Ok(result);
        }
        Ok(self.share_types([applied.identity, given.identity], result, first))
    }

    pub(super) fn apply(
        &mut self,
        functor: &Functor,
        argument: &Module,
        span: Span,
        local: &mut Vec<Definition>,
    ) -> Typed<Module> {
        let was_repeat = std::mem::replace(&mut self.context.is_repeat, true);
        let result = self.deeper(span, |typer| {
            typer.within_functor(functor, |typer| {
                let promised = typer.promised_parameter(functor)?;
                let parameter =
                    promised.map(|promised| typer.narrow(argument, &promised, span)).transpose()?;
                typer.functor_body(functor, parameter.as_ref(), span, local)
            })
        });
        self.context.is_repeat = was_repeat;
        result
    }

    pub(super) fn within_functor<T>(
        &mut self,
        functor: &Functor,
        work: impl FnOnce(&mut Self) -> Typed<T>,
    ) -> Typed<T> {
        let author = std::mem::replace(&mut self.context.author, functor.author);
        let type_variables = std::mem::take(&mut self.context.type_variables);
        let result = self.in_own_scope(|typer| {
            typer.context.scope = functor.scope.clone();
            work(typer)
        });
        (self.context.author, self.context.type_variables) = (author, type_variables);
        result
    }

    pub(super) fn functor_body(
        &mut self,
        functor: &Functor,
        parameter: Option<&Module>,
        span: Span,
        local: &mut Vec<Definition>,
    ) -> Typed<Module> {
        if let (Some((name, _)), Some(module)) = (functor.text.parameter(), parameter) {
            self.put_in_scope(&[Entry::Module(Rc::clone(&name.text), module.clone())]);
        }
        match &functor.text {
            FunctorText::Code(code) => self.module_here(&code.body, local),
            FunctorText::Type(written, None) => self.signature(&written.body),
            FunctorText::Type(written, Some((behind, abstraction))) => {
                let nothing = self.new_structure(Vec::new());
                let actual = self.apply(behind, parameter.unwrap_or(&nothing), span, local)?;
                let promised = self.signature(&written.body)?;
                match abstraction {
                    Abstraction::Kept => self.seal(&actual, &promised, span),
                    Abstraction::SeenThrough => self.narrow(&actual, &promised, span),
                }
            }
        }
    }

    /// Applying one functor twice to one named module gives the same types. They are those of the
    /// first time, and `first` is the first declaration of this time.
    fn share_types(
        &mut self,
        application: [u32; 2],
        result: Module,
        first: DeclarationId,
    ) -> Module {
        let earlier =
            self.applications.entry(application).or_insert_with(|| result.clone()).clone();
        for (path, id) in result.all_types().into_iter().filter(|&(_, id)| id >= first) {
            match earlier.type_at(&path, &self.types[id].name) {
                _ if self.types[id].equals.is_some() => {}
                Some(older) if older != id => {
                    self.types[id].equals =
                        Some(self.types.generic_named(older, &self.types[id].variables()));
                }
                // Any other place could name it, as `F(M).t`.
                _ => self.types[id].is_everywhere = true,
            }
        }
        Module { identity: earlier.identity, ..result }
    }
}

/// Whether it is made of names alone, as `F(M)` is.
fn is_named(module: &ModuleExpr) -> bool {
    let mut pending = vec![module];
    while let Some(next) = pending.pop() {
        match &next.kind {
            ModuleExprKind::Path(_) => {}
            ModuleExprKind::Apply(functor, argument) => pending.extend([&**functor, &**argument]),
            ModuleExprKind::Struct(_)
            | ModuleExprKind::Functor(_)
            | ModuleExprKind::Constrained(..) => return false,
        }
    }
    true
}
