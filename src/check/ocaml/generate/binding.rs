//! The expressions that bind a name or use one.

use std::rc::Rc;

use super::Writer;
use super::text::Expression;
use super::ty::{Holder, Ty};
use crate::check::Dice;

impl Writer<'_> {
    /// A name, with whatever arguments and projections lead from its type to `wanted`.
    pub(super) fn use_name(&mut self, wanted: &Ty, size: usize) -> Option<Expression> {
        let mut fitting = self.names.clone();
        fitting.retain(|(_, ty)| leads_to(ty, wanted));
        // The latest names are the likeliest to matter.
        let latest = &fitting[fitting.len().saturating_sub(4)..];
        let (name, ty) = (!latest.is_empty()).then(|| self.random.pick(latest))?;
        let mut used = Expression::of(&ty).text(name);
        let mut takes_arguments = true;
        while used.ty != *wanted {
            let ty = used.ty.clone();
            used = match &ty {
                Ty::Function(parameter, result) => {
                    let argument = match size {
                        0 => self.small(parameter),
                        _ => self.expression(parameter, size / 2),
                    };
                    let mut call =
                        if takes_arguments { used } else { Expression::of(&ty).part(used) };
                    call.ty = Ty::clone(result);
                    call.text(" ").part(argument)
                }
                Ty::Pair(first, _) if leads_to(first, wanted) => around("fst ", used, "", first),
                Ty::Pair(_, second) => around("snd ", used, "", second),
                Ty::Of(Holder::Ref, element) => around("! ", used, "", element),
                Ty::Of(Holder::Entry, element) => around("", used, ".item", element),
                Ty::Of(Holder::Array, element) => around("", used, ".(0)", element),
                Ty::Of(Holder::Lazy, element) => around("Lazy.force ", used, "", element),
                _ => unreachable!("{ty:?} does not lead to {wanted:?}"),
            };
            takes_arguments = matches!(ty, Ty::Function(..)) && !self.random.one_in(6);
        }
        Some(used)
    }

    /// A name of this very type, or else a constant.
    fn small(&mut self, ty: &Ty) -> Expression {
        match self.names.iter().rfind(|(_, other)| other == ty) {
            Some((name, _)) if !self.random.one_in(3) => Expression::of(ty).text(name),
            _ => self.constant(ty),
        }
    }

    /// A new name, or now and then one that hides an earlier name.
    fn binder(&mut self) -> String {
        let latest = self.names.last().map(|(name, _)| name.clone());
        let hidden = latest.filter(|name| name.starts_with('x') && self.random.one_in(5));
        hidden.unwrap_or_else(|| self.new_name())
    }

    /// It takes some of the type's parameters at once, and its body gives the rest.
    pub(super) fn function(&mut self, ty: &Ty, size: usize) -> Expression {
        if let (Ty::Function(parameter, result), true) = (ty, self.random.one_in(5)) {
            return self.arms(Expression::of(ty).text("function"), parameter, result, size);
        }
        let (mut head, mut names, mut rest) = ("fun".to_owned(), Vec::new(), ty);
        while let Ty::Function(parameter, result) = rest {
            head = format!("{head} {}", self.sure_pattern(parameter, &mut names));
            rest = result;
            if self.random.one_in(4) {
                break;
            }
        }
        let body = self.within(names, |writer| writer.expression(rest, size));
        Expression::of(ty).text(head + " -> ").part(body)
    }

    pub(super) fn declaration(&mut self, ty: &Ty, size: usize) -> Expression {
        let (mut whole, mut names) = (Expression::of(ty), Vec::new());
        let count = 1 + usize::from(self.random.one_in(5));
        for keyword in &["let", " and"][..count] {
            let bound = self.any_type();
            let pattern = if names.is_empty() && self.random.one_in(2) {
                names.push((self.binder(), bound.clone()));
                names[0].0.clone()
            } else {
                self.sure_pattern(&bound, &mut names)
            };
            let value = self.expression(&bound, size / 2 / count);
            whole = whole.text(format!("{keyword} {pattern} = ")).part(value);
        }
        whole.text(" in ").part(self.within(names, |writer| writer.expression(ty, size * 2 / 3)))
    }

    /// One function, or two that call each other.
    pub(super) fn recursion(&mut self, ty: &Ty, size: usize) -> Expression {
        let parameter = self.any_type();
        let function = Ty::Function(Rc::new(parameter.clone()), Rc::new(ty.clone()));
        let count = 1 + usize::from(self.random.one_in(3));
        let names: Vec<_> = (0..count).map(|_| self.new_name().replace('x', "f")).collect();
        let mut whole = Expression::of(ty);
        for (at, name) in names.iter().enumerate() {
            let (keyword, counter) = (["let rec", " and"][at], self.new_name().replace('x', "n"));
            let mut bound = vec![(counter.clone(), Ty::Int)];
            let pattern = self.sure_pattern(&parameter, &mut bound);
            let base = self.within(bound.clone(), |writer| writer.expression(ty, size / 4));
            bound.push((format!("{} ({counter} - 1)", names[(at + 1) % count]), function.clone()));
            let step = self.within(bound, |writer| writer.expression(ty, size / count));
            let head = format!("{keyword} {name} {counter} {pattern} = if {counter} <= 0 then ");
            whole = whole.text(head).part(base).text(" else ").part(step);
        }
        let call = format!(" in {} {} ", names[0], 1 + self.random.below(3));
        whole.text(call).part(self.expression(&parameter, size / 4))
    }

    /// A loop, an assignment to a name in scope, or any other expression of type `unit`.
    pub(super) fn effect(&mut self, size: usize) -> Expression {
        let (unit, counter) = (Expression::of(&Ty::Unit), self.new_name().replace('x', "n"));
        match self.random.below(6) {
            0 => {
                let direction = self.random.pick(&[" land 1 to ", " land 3 downto "]);
                let [first, last] = [(); 2].map(|()| self.expression(&Ty::Int, size / 4));
                let body =
                    self.within(vec![(counter.clone(), Ty::Int)], |writer| writer.effect(size / 2));
                let head = unit.text(format!("for {counter} = ")).part(first).text(direction);
                head.part(last).text(" land 3 do ").part(body).text(" done")
            }
            1 => {
                let turn = vec![(format!("! {counter}"), Ty::Int)];
                let body = self.within(turn, |writer| writer.effect(size / 2));
                let head =
                    format!("let {counter} = ref 3 in while !{counter} > 0 do decr {counter}; ");
                unit.text(head).part(body).text(" done")
            }
            2 => self.own_form(&Ty::Unit, size),
            _ => self.assignment(size).unwrap_or_else(|| self.own_form(&Ty::Unit, size)),
        }
    }

    fn assignment(&mut self, size: usize) -> Option<Expression> {
        let targets = self.names.iter().filter(|(_, ty)| ty.is_data());
        let targets = targets.flat_map(|(name, ty)| match ty {
            Ty::Of(Holder::Ref, element) => vec![(format!("{name} := "), Ty::clone(element))],
            Ty::Of(Holder::Array, element) => vec![(format!("{name}.(0) <- "), Ty::clone(element))],
            Ty::Of(Holder::Entry, element) => vec![
                (format!("{name}.item <- "), Ty::clone(element)),
                (format!("{name}.weight <- "), Ty::Float),
            ],
            Ty::Shape => {
                vec![(
                    format!(
                        "match {name} with Dot | Gap | Line _ | Both _ -> () | Box b -> b.hits <- "
                    ),
                    Ty::Int,
                )]
            }
            _ => Vec::new(),
        });
        let targets: Vec<_> = targets.collect();
        let (target, ty) = (!targets.is_empty()).then(|| self.random.pick(&targets))?;
        Some(Expression::of(&Ty::Unit).text(target).part(self.expression(&ty, size)))
    }
}

fn leads_to(ty: &Ty, wanted: &Ty) -> bool {
    use Holder::{Array, Entry, Lazy, Ref};
    ty == wanted
        || match ty {
            Ty::Function(_, part) | Ty::Of(Ref | Entry | Array | Lazy, part) => {
                leads_to(part, wanted)
            }
            Ty::Pair(first, second) => leads_to(first, wanted) || leads_to(second, wanted),
            _ => false,
        }
}

fn around(before: &str, inner: Expression, after: &str, ty: &Ty) -> Expression {
    Expression::of(ty).text(before).part(inner).text(after)
}
