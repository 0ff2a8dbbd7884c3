//! Patterns, and the arms that hold them.

use super::{Lowering, Made};
use crate::ocaml::ast::Literal;
use crate::ocaml::read::Author;
use crate::ocaml::typed::{self, Arms, Expr, ExprKind, Maker, PatternKind, VariableId};
use crate::ocaml::types::predefined::MATCH_FAILURE;
use crate::syntax::{
    Arm, Binder, ConstructorId, Float, Node, NodeId, Pattern, PatternId, Primitive, ShortCircuit,
    Span, Symbol,
};

/// The names of one arm, and what must still be tested once its pattern fits.
#[derive(Default)]
struct ArmNames<'p> {
    binders: Vec<Binder>,
    positions: rustc_hash::FxHashMap<VariableId, u32>,
    tests: Vec<(Symbol, Test<'p>)>,
}

/// A test that runs code, which no pattern of the engines does. It becomes a guard.
enum Test<'p> {
    Stamp(Symbol),
    /// The variable of `Lazy.force`, and the pattern for what that gives.
    Lazy(VariableId, &'p typed::Pattern),
}

impl Lowering<'_> {
    pub(super) fn match_with(&mut self, subject: &Expr, arms: &Arms, span: Span) -> Made {
        let all = self.arms(&arms.all)?;
        if all.iter().any(|&arm| self.done.tree.is_handler(arm)) {
            let (body, all) =
                (self.expression(subject)?, self.made_total(all, arms.are_total, span));
            let arms = self.done.tree.add_list(&all);
            return Ok(self.add(Node::Try { body, arms }, span));
        }
        let subject = match &subject.kind {
            ExprKind::Make(Maker::Tuple, parts) => {
                let parts = self.expressions(parts)?;
                self.construct(ConstructorId::MATCHED_TUPLE, &parts, subject.span)
            }
            _ => self.expression(subject)?,
        };
        Ok(self.match_node(subject, all, arms.are_total, span, span))
    }

    /// `blamed` is the place of a `Match_failure`.
    pub(super) fn match_node(
        &mut self,
        subject: NodeId,
        arms: Vec<NodeId>,
        is_total: bool,
        blamed: Span,
        span: Span,
    ) -> NodeId {
        let arms = self.made_total(arms, is_total, blamed);
        let arms = self.done.tree.add_list(&arms);
        self.add(Node::Match { subject, arms }, span)
    }

    fn made_total(&mut self, mut arms: Vec<NodeId>, is_total: bool, span: Span) -> Vec<NodeId> {
        if !is_total {
            let failure = self.raise_with_place(MATCH_FAILURE, span);
            // As the library's, it is left out when the `match` is shown.
            arms.push(self.as_author(Author::Library, |lowering| lowering.last_arm(failure, span)));
        }
        arms
    }

    fn last_arm(&mut self, body: NodeId, span: Span) -> NodeId {
        let (pattern, binders) =
            (self.done.tree.add_pattern(Pattern::Any), self.done.tree.add_binders([]));
        self.done.tree.add_arm(Arm { pattern, binders, guard: None, body }, span)
    }

    pub(super) fn arms(&mut self, arms: &[typed::Arm]) -> Made<Vec<NodeId>> {
        let mut lowered = Vec::new();
        for arm in arms {
            for (pattern, is_handler) in self.sides(&arm.pattern) {
                let guard = arm.guard.as_ref().map(|guard| self.expression(guard)).transpose()?;
                let body = self.expression(&arm.body)?;
                lowered.push(self.arm(
                    &[pattern],
                    is_handler,
                    guard,
                    body,
                    arm.pattern.span.to(arm.body.span),
                )?);
            }
        }
        Ok(lowered)
    }

    /// The patterns that need an arm each, and whether they take exceptions. Most `|`s need none.
    fn sides<'p>(&mut self, whole: &'p typed::Pattern) -> Vec<(&'p typed::Pattern, bool)> {
        let (mut sides, mut pending) = (Vec::new(), vec![(whole, false)]);
        while let Some((pattern, is_handler)) = pending.pop() {
            match &pattern.kind {
                PatternKind::Exception(inner) => pending.push((inner, true)),
                PatternKind::Or(own) if pattern.all().any(|part| self.needs_own_arm(part)) => {
                    pending.extend(own.iter().rev().map(|side| (side, is_handler)));
                }
                _ => sides.push((pattern, is_handler)),
            }
        }
        sides
    }

    fn needs_own_arm(&mut self, part: &typed::Pattern) -> bool {
        match part.kind {
            PatternKind::Exception(_) | PatternKind::Lazy(..) => true,
            PatternKind::Made(maker, _) => self.stamp_of(maker).is_some(),
            _ => false,
        }
    }

    /// Several `patterns` are the parts of a tuple.
    pub(super) fn arm(
        &mut self,
        patterns: &[&typed::Pattern],
        is_handler: bool,
        mut guard: Option<NodeId>,
        mut body: NodeId,
        span: Span,
    ) -> Made {
        let mut names = ArmNames::default();
        let parts = self.patterns(patterns.iter().copied(), &mut names)?;
        let mut pattern = match parts[..] {
            [only] => only,
            _ => self.constructed(ConstructorId::TUPLE, &parts),
        };
        if is_handler {
            pattern = self.done.tree.add_pattern(Pattern::Exception(pattern));
        }
        for (name, test) in names.tests.into_iter().rev() {
            guard = Some(match test {
                Test::Stamp(stamp) => {
                    let both = [name, stamp].map(|own| self.den(own, span));
                    let same = self.primitive(Primitive::Same, &both, span);
                    guard.map_or(same, |rest| {
                        self.add(Node::ShortCircuit(ShortCircuit::AndAlso, same, rest), span)
                    })
                }
                Test::Lazy(force, inner) => {
                    // Forcing it a second time, for the body, only reads it.
                    body = self.forced(name, force, inner, None, (body, None), span)?;
                    let [yes, no] = [true, false].map(|answer| self.add(Node::Ebool(answer), span));
                    self.forced(name, force, inner, guard, (yes, Some(no)), span)?
                }
            });
        }
        let binders = self.done.tree.add_binders(names.binders);
        Ok(self.done.tree.add_arm(Arm { pattern, binders, guard, body }, span))
    }

    /// `match Lazy.force name with pattern when guard -> body | _ -> otherwise`.
    fn forced(
        &mut self,
        name: Symbol,
        force: VariableId,
        pattern: &typed::Pattern,
        guard: Option<NodeId>,
        (body, otherwise): (NodeId, Option<NodeId>),
        span: Span,
    ) -> Made {
        let force = self.symbol(force);
        let (force, lazy) = (self.den(force, span), self.den(name, span));
        let subject = self.appl(force, &[lazy], span);
        let arm =
            self.deeper(span, |lowering| lowering.arm(&[pattern], false, guard, body, span))?;
        let arms = [arm]
            .into_iter()
            .chain(otherwise.map(|otherwise| self.last_arm(otherwise, span)))
            .collect();
        Ok(self.match_node(subject, arms, true, span, span))
    }

    fn patterns<'p>(
        &mut self,
        parts: impl Iterator<Item = &'p typed::Pattern>,
        names: &mut ArmNames<'p>,
    ) -> Made<Vec<PatternId>> {
        parts.map(|part| self.deeper(part.span, |lowering| lowering.pattern(part, names))).collect()
    }

    fn pattern<'p>(&mut self, p: &'p typed::Pattern, names: &mut ArmNames<'p>) -> Made<PatternId> {
        if let PatternKind::Lazy(force, inner) = &p.kind {
            return Ok(self.tested(Test::Lazy(*force, inner), p.span, names));
        }
        let tests = names.tests.len();
        let mut parts = self.patterns(p.parts(), names)?;
        let pattern = match &p.kind {
            PatternKind::Any => Pattern::Any,
            PatternKind::Variable(variable) => Pattern::Name(self.position(*variable, names)),
            PatternKind::Alias(_, variable) => {
                Pattern::As(parts[0], self.position(*variable, names))
            }
            PatternKind::Literal(Literal::Int(n)) => Pattern::Int(*n),
            PatternKind::Literal(Literal::Float(x)) => Pattern::Float(Float::new(*x)),
            PatternKind::Literal(Literal::Char(c)) => Pattern::Chars(*c, *c),
            PatternKind::Literal(Literal::String(text)) => {
                Pattern::Bytes(self.done.tree.add_bytes(text))
            }
            PatternKind::Literal(Literal::Bool(b)) => Pattern::Bool(*b),
            PatternKind::Literal(Literal::Unit) => Pattern::Unit,
            PatternKind::Range(first, last) => Pattern::Chars(*first, *last),
            PatternKind::Made(maker, _) if self.is_cell(*maker) => Pattern::Cell(parts[0]),
            PatternKind::Made(maker, _) => {
                parts.extend(
                    self.stamp_of(*maker)
                        .map(|stamp| self.tested(Test::Stamp(stamp), p.span, names)),
                );
                let constructor = self.constructor(*maker);
                return Ok(self.constructed(constructor, &parts));
            }
            PatternKind::List(_, tail) => {
                parts.extend(tail.is_none().then(|| self.done.tree.add_pattern(Pattern::Nil)));
                return Ok(self.chained(parts, Pattern::Cons));
            }
            PatternKind::Or(_) if names.tests.len() == tests => {
                return Ok(self.chained(parts, Pattern::Or));
            }
            PatternKind::Or(_) => {
                return Err(self
                    .typer
                    .unsupported(p.span, "`lazy` or a local exception in an inner `|` pattern"));
            }
            PatternKind::Lazy(..) | PatternKind::Exception(_) => {
                unreachable!("these have been taken off")
            }
        };
        Ok(self.done.tree.add_pattern(pattern))
    }

    /// Joins the parts from the right.
    fn chained(
        &mut self,
        parts: Vec<PatternId>,
        join: fn(PatternId, PatternId) -> Pattern,
    ) -> PatternId {
        let joined = parts
            .into_iter()
            .rev()
            .reduce(|rest, part| self.done.tree.add_pattern(join(part, rest)));
        joined.expect("a list pattern has an end, and `|` has sides")
    }

    fn constructed(&mut self, constructor: ConstructorId, parts: &[PatternId]) -> PatternId {
        let parts = self.done.tree.add_patterns(parts);
        self.done.tree.add_pattern(Pattern::Construct(constructor, parts))
    }

    /// A name for a part that the guard will test.
    fn tested<'p>(&mut self, test: Test<'p>, span: Span, names: &mut ArmNames<'p>) -> PatternId {
        let binder = self.temporary("_", span);
        names.binders.push(binder);
        names.tests.push((binder.name, test));
        self.done.tree.add_pattern(Pattern::Name(names.binders.len() as u32 - 1))
    }

    fn position(&mut self, variable: VariableId, names: &mut ArmNames) -> u32 {
        *names.positions.entry(variable).or_insert_with(|| {
            names.binders.push(self.binder(variable));
            names.binders.len() as u32 - 1
        })
    }
}
