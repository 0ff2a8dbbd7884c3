//! The laws that a constructor obeys whatever it means. Each gives two programs that must agree.

use std::collections::BTreeSet;

use super::grow::uncalled;
use super::seeds::is_a_type;
use super::stock::family;
use crate::against::core::rules::REFUSES_NAMES;
use crate::against::core_type::CoreType;
use crate::against::exp::{Exp, Route};
use crate::against::finding::Requirement;
use crate::against::interpreter::Interpreter;
use crate::against::meaning::{Job, NO_SETS};
use crate::against::reply::{Gist, Reply};
use crate::against::role::Role;
use crate::against::words::mentions;

#[derive(Clone, Copy, PartialEq)]
pub enum Law {
    /// `C[a]` and `Let("t", a, C[Den "t"])`
    Operands,
    /// `C[Fun(x, … 1 …)]` and `Let("k", 1, C[Fun(x, … k …)])`
    OuterNames,
    /// That, and the same with the function named first and `k` then rebound
    StaticScope,
    /// `C[Fun(x, b)]` and `Letrec("f", x, b, C[Den "f"])`
    Recursive,
    /// That, with a function that first calls itself, and whose outer name is then rebound
    SelfCall,
}

impl Law {
    pub const ALL: [Law; 5] =
        [Law::Operands, Law::OuterNames, Law::StaticScope, Law::Recursive, Law::SelfCall];

    pub fn rule(self) -> Requirement {
        match self {
            Law::Operands => Requirement::new(
                "operands",
                "Each operand must be evaluated in the current environment, so giving it a name must not change the result.",
            ),
            Law::OuterNames => Requirement::new(
                "outer-names",
                "A function that it is given must still see the names declared outside that function.",
            ),
            Law::StaticScope => Requirement::new(
                "static-scope",
                "A function must see the names of the place where it was written, not of the place where it is called.",
            ),
            Law::SelfCall => Requirement::new(
                "recursion",
                "A recursive function that it is given must still see itself, and the names of the place where it was written.",
            ),
            Law::Recursive => Requirement::new(
                "recursive-function",
                "A recursive function is a function too, but here it is not treated as one.",
            ),
        }
    }
}

/// What a law says of one specimen.
pub enum LawOutcome {
    /// It has no operand that the law could rewrite, or none that matters to the result.
    Silent,
    Holds,
    Broken(Requirement, [Exp; 2]),
}

pub type Usage = BTreeSet<(usize, String)>;

pub struct Judge<'j, 't> {
    pub interpreter: &'j mut Interpreter<'t>,
    /// The constructors of the extension that make functions.
    pub makers: &'j [usize],
}

impl Judge<'_, '_> {
    pub fn verdict(&mut self, law: Law, specimen: &Exp) -> LawOutcome {
        let mut verdict = LawOutcome::Silent;
        for site in self.sites(specimen) {
            if let Some(pair) = self.pair(law, specimen, &site) {
                let is_broken = !self.agree(&pair);
                let refuses_names =
                    is_broken && law == Law::Operands && self.refuses_names(specimen, &site);
                match (is_broken, refuses_names) {
                    (true, true) if self.is_a_spine(uncalled(specimen), specimen.at(&site)) => {}
                    (true, true) => return LawOutcome::Broken(REFUSES_NAMES, pair),
                    (true, false) => return LawOutcome::Broken(law.rule(), pair),
                    (false, _) => verdict = LawOutcome::Holds,
                }
            }
        }
        verdict
    }

    /// Whether the operand fails even when it brings its own binding along, and needs no environment.
    fn refuses_names(&mut self, specimen: &Exp, site: &[usize]) -> bool {
        let named = Exp::bind("t", specimen.at(site).clone(), Exp::den("t"));
        !self.interpreter.run(specimen).is_failure()
            && self.interpreter.run(&specimen.with(site, named)).is_failure()
    }

    /// Whether `operand` is the rest of a literal, as in `Cons(1, Cons(2, Nil))`, and no operand at all.
    fn is_a_spine(&self, term: &Exp, operand: &Exp) -> bool {
        let dialect = &self.interpreter.dialect;
        let (Some(outer), Some(inner)) = (term.constructor(), operand.constructor()) else {
            return false;
        };
        let name = dialect.name_of(outer);
        let has_a_job = Job::all().any(|job| !job.is_a_beginning() && job.is_said_by(name));
        let is_link =
            term.parts.len() > 1 && !has_a_job && (inner == outer || operand.parts.is_empty());
        let is_literal = Job::Literal.is_said_by(name) || !has_a_job && mentions(name, NO_SETS);
        is_link
            || is_literal
                && dialect.spine().is_some_and(|(link, end)| inner == link || inner == end)
    }

    /// The families of the operands, for each part of the constructor.
    pub fn usage(&mut self, specimen: &Exp) -> Usage {
        let term = uncalled(specimen);
        let sites = self.interpreter.dialect.operands(term).into_iter();
        sites.map(|path| (path[0], family(&self.interpreter.run(term.at(&path))))).collect()
    }

    /// The way to each operand that has a value by itself. One that uses a name which the
    /// constructor binds has none.
    fn sites(&mut self, specimen: &Exp) -> Vec<Route> {
        let term = uncalled(specimen);
        let prefix: &[usize] = if term == specimen { &[] } else { &[0] };
        let mut sites = self.interpreter.dialect.operands(term);
        sites.retain(|path| {
            term.at(path).is_closed(self.makers)
                && !self.interpreter.run(term.at(path)).is_failure()
        });
        sites.retain(|path| !self.names_a_type(term.at(path)));
        if self.may_compare_closures(term, &sites) {
            return Vec::new();
        }
        sites.iter().map(|path| [prefix, path].concat()).collect()
    }

    /// The `Estring "int"` of `Singleton(a, Estring "int")` is a written type, and need not be evaluated.
    fn names_a_type(&self, operand: &Exp) -> bool {
        match (operand.role(), operand.constructor()) {
            (Some(Role::Estring), _) => operand.parts[0].as_string().is_some_and(is_a_type),
            (_, Some(id)) => {
                let name = self.interpreter.dialect.name_of(id);
                operand.size() <= 2 && mentions(name, "type tval tipo")
            }
            _ => false,
        }
    }

    /// Closures of one function differ in their environments, and a search in a set would see that.
    fn may_compare_closures(&mut self, term: &Exp, sites: &[Route]) -> bool {
        let replies: Vec<Reply> =
            sites.iter().map(|path| self.interpreter.run(term.at(path))).collect();
        let with_functions = || replies.iter().filter(|reply| reply.holds_function());
        let is_twice = |(at, path): (usize, &Route)| {
            replies[at].holds_function()
                && sites[..at].iter().any(|other| term.at(other) == term.at(path))
        };
        with_functions().count() > 1 && with_functions().any(|reply| reply.gist() != Gist::Function)
            || sites.iter().enumerate().any(is_twice)
    }

    /// The two programs of the law, if it applies to this operand.
    fn pair(&mut self, law: Law, specimen: &Exp, site: &[usize]) -> Option<[Exp; 2]> {
        let operand = specimen.at(site);
        let around = |operand: Exp| specimen.with(site, operand);
        let named = Exp::bind("t", operand.clone(), around(Exp::den("t")));
        if law == Law::Operands {
            // If the core cannot name this operand, the constructor is not to blame.
            let control = [operand.clone(), Exp::bind("t", operand.clone(), Exp::den("t"))];
            return self.agree(&control).then(|| [specimen.clone(), named]);
        }
        let is_function = matches!(operand.role(), Some(Role::Fun | Role::Fun2))
            || operand.constructor().is_some_and(|id| self.makers.contains(&id));
        if !is_function || self.interpreter.run(specimen).is_failure() {
            return None;
        }
        // If naming the function already goes wrong, the other laws would only say so again.
        if !self.agree(&[specimen.clone(), named]) {
            return None;
        }
        if law == Law::Recursive {
            let [parameter, body] = operand.parts.first_chunk::<2>()?.clone();
            let parts = vec![Exp::string("f"), parameter, body, around(Exp::den("f"))];
            // A `Letrec` of the name `f` is written with the types of a function of integers.
            let has_no_types = self.interpreter.dialect.annotation_sorts(Role::Letrec).is_empty();
            let applies = operand.role() == Some(Role::Fun)
                && (has_no_types || CoreType::of(operand) == Some(CoreType::Simple));
            return applies.then(|| [specimen.clone(), Exp::of(Role::Letrec, parts)]);
        }
        let (path, other) = self.telling_literal(specimen, site)?;
        let literal = operand.at(&path);
        // Where functions are written with their types, a name's letter says which it has.
        let k = if literal.role() == Some(Role::Eint) { "k" } else { "q" };
        let with_k = operand.with(&path, Exp::den(k));
        let with_name = |body| Exp::bind(k, literal.clone(), body);
        let outer = [specimen.clone(), with_name(around(with_k.clone()))];
        if law == Law::OuterNames {
            return Some(outer);
        }
        if law == Law::SelfCall {
            let [plain, recursive] = self_calling(&with_k)?;
            let rest = Exp::bind(k, other, around(Exp::den("f")));
            let [parameter, body] = recursive.parts.first_chunk::<2>()?.clone();
            let declared =
                with_name(Exp::of(Role::Letrec, [Exp::string("f"), parameter, body, rest.clone()]));
            let accepts =
                self.pair(Law::Recursive, specimen, site).is_some_and(|pair| self.agree(&pair));
            let control = [specimen.clone(), with_name(Exp::bind("f", plain, rest))];
            let applies =
                accepts && self.interpreter.dialect.can_spell(&declared) && self.agree(&control);
            return applies.then(|| [specimen.clone(), declared]);
        }
        let rebound = Exp::bind("f", with_k, Exp::bind(k, other, around(Exp::den("f"))));
        self.agree(&outer).then(|| [outer[1].clone(), with_name(rebound)])
    }

    /// The way to a literal in the function at `site`, and another that would change the result.
    fn telling_literal(&mut self, specimen: &Exp, site: &[usize]) -> Option<(Route, Exp)> {
        let function = specimen.at(site);
        function.paths().into_iter().find_map(|path| {
            let others = match function.at(&path).role()? {
                Role::Eint => [2, 1, 0, 100].map(Exp::int).into(),
                Role::CstTrue | Role::CstFalse => Vec::from([true, false].map(Exp::bool)),
                _ => return None,
            };
            let changed = |other: &Exp| specimen.with(site, function.with(&path, other.clone()));
            let other = others
                .into_iter()
                .find(|other| !self.agree(&[specimen.clone(), changed(other)]))?;
            Some((path, other))
        })
    }

    /// Any failure matches any other. Closures are opaque, so values that hold them match too.
    fn agree(&mut self, pair: &[Exp; 2]) -> bool {
        if !pair.iter().all(|program| self.interpreter.dialect.can_spell(program)) {
            return false;
        }
        let [a, b] = [&pair[0], &pair[1]].map(|program| self.interpreter.run(program));
        a == b
            || a.is_failure() && b.is_failure()
            || a.holds_function() && b.holds_function()
            || a.has_compared_closures()
            || b.has_compared_closures()
    }
}

/// A function of integers that does as `function` does, after a step that is of no use. In the second
/// form that step is a call of itself, by the name `f`.
fn self_calling(function: &Exp) -> Option<[Exp; 2]> {
    const FAR: i64 = 100;
    let [parameter, body] = function.parts.first_chunk::<2>()?;
    let name = parameter.as_string().filter(|_| function.role() == Some(Role::Fun))?;
    let after = |step: Exp| {
        let is_far = Exp::of(Role::Eq, [Exp::den(name), Exp::int(FAR)]);
        let usual = Exp::bind("u", step, body.clone());
        Exp::fun(name, Exp::of(Role::Ifthenelse, [is_far, body.clone(), usual]))
    };
    Some([after(Exp::int(FAR)), after(Exp::call(Exp::den("f"), Exp::int(FAR)))])
}
