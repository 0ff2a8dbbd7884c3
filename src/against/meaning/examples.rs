//! For each job, operands in a fixed order, and what any reading of the job allows for them.

use super::job::Job;
use super::model::{Atom, AtomType, Family, Lambda, Meaning, Member};
use crate::against::exp::Exp;

#[derive(Clone)]
pub struct Example {
    /// One for each slot of the job.
    pub operands: Vec<Operand>,
    /// The type that is written in a set's tag, and that a function takes.
    pub tag: AtomType,
    pub allowed: Vec<Meaning>,
    pub may_fail: bool,
    pub standing: Standing,
}

#[derive(Clone)]
pub enum Operand {
    Collection(AtomType, Vec<Member>),
    /// A collection that is written already.
    Term(Exp),
    Item(Atom),
    Key(usize),
    Members(Vec<Member>),
    Keys(Vec<usize>),
    Function(Lambda),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// Such examples tell which job a constructor has.
    Plain,
    /// A corner that is easy to get wrong.
    Corner,
    /// It adds an item or a key that is there already.
    Repeat,
    /// It mixes the types of a set's items.
    Mixed,
    /// Its predicate gives a number.
    NoPredicate,
    /// It asks whether a set is a subset of itself.
    SameSet,
}

/// The plain examples come first, and the simplest of them before the others.
pub fn of(job: Job, family: Family) -> Vec<Example> {
    let mut examples = Vec::new();
    for (tag, members) in collections(family) {
        let mut lister = Lister { job, family, tag, members: &members, examples: &mut examples };
        lister.list();
    }
    examples.sort_by_key(|example| example.standing != Standing::Plain);
    examples
}

fn collections(family: Family) -> Vec<(AtomType, Vec<Member>)> {
    if family == Family::Dictionaries {
        let entry = |&(key, n): &(usize, i64)| Member { key: Some(key), atom: Atom::Int(n) };
        let all: [&[(usize, i64)]; 6] = [
            &[(0, 7)],
            &[(0, 1), (1, 2)],
            &[(1, 1), (2, 5), (0, 2)],
            &[],
            &[(0, 2), (1, 2)],
            &[(2, -3), (0, 0), (3, 4), (1, 1)],
        ];
        return all.map(|entries| (AtomType::Int, entries.iter().map(entry).collect())).into();
    }
    let integers: [&[i64]; 12] = [
        &[7],
        &[1],
        &[1, 2],
        &[2, 1],
        &[],
        &[2, 3],
        &[1, 2, 3],
        &[2, 3, 1],
        &[3, 1, 2],
        &[-2, -1],
        &[0],
        &[5, -3, 9, 0, 2],
    ];
    let integers =
        integers.map(|all| (AtomType::Int, Vec::from_iter(all.iter().map(|&n| Atom::Int(n)))));
    let others = [
        (AtomType::Bool, vec![Atom::Bool(true)]),
        (AtomType::Bool, vec![Atom::Bool(false), Atom::Bool(true)]),
        (AtomType::Bool, vec![]),
        (AtomType::Text, vec![Atom::Text(0)]),
        (AtomType::Text, vec![Atom::Text(1), Atom::Text(0), Atom::Text(2)]),
        (AtomType::Text, vec![]),
    ];
    let all = integers.into_iter().chain(others);
    all.map(|(tag, atoms)| (tag, atoms.into_iter().map(Member::item).collect())).collect()
}

/// Lists the examples of a job for one collection.
struct Lister<'l> {
    job: Job,
    family: Family,
    tag: AtomType,
    members: &'l [Member],
    examples: &'l mut Vec<Example>,
}

impl Lister<'_> {
    fn list(&mut self) {
        let (own, members) = (self.own(), self.members);
        match self.job {
            Job::Literal => self.literals(),
            Job::Empty if members.is_empty() => {
                let is_plain = self.tag == AtomType::Int;
                self.add(vec![], Meaning::of([])).standing = plain_if(is_plain);
            }
            Job::Singleton if let [only] = members => {
                self.add(vec![Operand::Item(only.atom)], self.whole());
                self.add_mixed(vec![Operand::Item(self.stranger())], []);
            }
            Job::Empty | Job::Singleton => {}
            Job::Insert | Job::Remove | Job::Member | Job::Lookup | Job::Update => {
                self.arrivals().into_iter().for_each(|member| self.with_member(member));
                self.with_stranger();
            }
            Job::IsEmpty => {
                let is_plain = self.tag == AtomType::Int;
                self.add(vec![own], truth(members.is_empty())).standing = plain_if(is_plain);
            }
            Job::Size => drop(self.add(vec![own], number(members.len() as i64))),
            Job::Clear => self.add(vec![own], Meaning::of([])).may_fail = members.is_empty(),
            Job::Union | Job::Subset | Job::Intersection | Job::Difference => {
                for (tag, other) in collections(self.family) {
                    self.with_other(tag, &other);
                }
            }
            Job::Min | Job::Max => self.extremes(),
            Job::ForAll | Job::Exists | Job::Filter => self.with_predicates(),
            Job::Map => self.with_functions(),
            Job::KeepKeys | Job::DropKeys => self.with_keys(),
            Job::Fold | Job::FoldFrom | Job::FoldSum | Job::Call => self.folds(),
        }
    }

    fn own(&self) -> Operand {
        Operand::Collection(self.tag, self.members.to_vec())
    }

    fn whole(&self) -> Meaning {
        self.those(|_| true)
    }

    fn those(&self, keeps: impl Fn(&Member) -> bool) -> Meaning {
        Meaning::of(self.members.iter().copied().filter(keeps))
    }

    /// An item of another type.
    fn stranger(&self) -> Atom {
        if self.tag == AtomType::Int { Atom::Bool(true) } else { Atom::Int(7) }
    }

    fn add(&mut self, operands: Vec<Operand>, result: Meaning) -> &mut Example {
        let standing = plain_if(self.tag == AtomType::Int && !self.members.is_empty());
        let (tag, allowed, at) = (self.tag, vec![result], self.examples.len());
        self.examples.push(Example { operands, tag, allowed, may_fail: false, standing });
        &mut self.examples[at]
    }

    /// Years differ on whether such a program raises an exception.
    fn add_open(&mut self, operands: Vec<Operand>, allowed: Vec<Meaning>, standing: Standing) {
        self.examples.push(Example { operands, tag: self.tag, allowed, may_fail: true, standing });
    }

    fn add_mixed<const N: usize>(&mut self, operands: Vec<Operand>, allowed: [Meaning; N]) {
        if self.family == Family::Sets && self.members.len() == 1 {
            self.add_open(operands, allowed.into(), Standing::Mixed);
        }
    }

    fn literals(&mut self) {
        let members = self.members;
        let with = |last: Member| vec![Operand::Members([members, &[last]].concat())];
        self.add(vec![Operand::Members(members.to_vec())], self.whole()).may_fail =
            members.is_empty();
        self.add_mixed(with(Member::item(self.stranger())), []);
        self.add_mixed(vec![Operand::Members(vec![Member::item(self.stranger())])], []);
        for &again in members.iter().take(2) {
            if self.family == Family::Sets {
                self.add_open(with(again), vec![self.whole()], Standing::Corner);
            } else {
                let again = Member { atom: Atom::Int(9), ..again };
                self.add_open(with(again), self.after_repeating(again), Standing::Repeat);
            }
        }
    }

    /// The old value may win, or the new one.
    fn after_repeating(&self, again: Member) -> Vec<Meaning> {
        let others = self.members.iter().copied().filter(|own| own.identity() != again.identity());
        vec![Meaning::of(others.chain([again])), self.whole()]
    }

    /// The items or keys to look for: each that is there, and some that are not.
    fn arrivals(&self) -> Vec<Member> {
        let absent: Vec<Atom> = match self.tag {
            _ if self.family == Family::Dictionaries => {
                return (0..4).map(|key| Member { key: Some(key), atom: Atom::Int(9) }).collect();
            }
            AtomType::Int => [4, 0, 8].map(Atom::Int).into(),
            AtomType::Bool => [true, false].map(Atom::Bool).into(),
            AtomType::Text => vec![Atom::Text(3)],
        };
        let absent = absent.into_iter().map(Member::item).filter(|own| !self.members.contains(own));
        absent.chain(self.members.iter().copied()).collect()
    }

    fn with_member(&mut self, member: Member) {
        let found = self.members.iter().find(|own| own.identity() == member.identity());
        let sought = vec![self.own(), member.key.map_or(Operand::Item(member.atom), Operand::Key)];
        let value = member.key.map(|_| Operand::Item(member.atom));
        let given = Vec::from_iter(sought.iter().cloned().chain(value));
        let results = self.after_repeating(member);
        let rest = self.those(|own| own.identity() != member.identity());
        match (self.job, found) {
            (Job::Insert, None) | (Job::Update, Some(_)) => {
                self.add(given, results[0].clone());
            }
            (Job::Insert, Some(_)) => self.add_open(given, results, Standing::Repeat),
            (Job::Update, None) => self.add_open(given, results, Standing::Corner),
            (Job::Remove, Some(_)) => drop(self.add(sought, rest)),
            (Job::Remove, None) => self.add_open(sought, vec![rest], Standing::Corner),
            (Job::Member, _) => drop(self.add(sought, truth(found.is_some()))),
            (_, Some(found)) => drop(self.add(sought, Meaning::Atom(found.atom))),
            // People answer a key that is not there in every way.
            (_, None) => {}
        }
    }

    fn with_stranger(&mut self) {
        let operands = vec![self.own(), Operand::Item(self.stranger())];
        let harmless = if self.job == Job::Member { truth(false) } else { self.whole() };
        self.add_mixed(operands, [harmless]);
    }

    fn with_other(&mut self, tag: AtomType, other: &[Member]) {
        let operands = vec![self.own(), Operand::Collection(tag, other.to_vec())];
        let is_inside = self.members.iter().all(|own| other.contains(own));
        let result = match self.job {
            Job::Union => Meaning::of([self.members, other].concat()),
            Job::Subset => truth(is_inside),
            Job::Intersection => self.those(|own| other.contains(own)),
            _ => self.those(|own| !other.contains(own)),
        };
        let is_same = is_inside && self.members.len() == other.len();
        if tag != self.tag && other.len() == 1 && self.job == Job::Union {
            self.add_mixed(operands, []);
        } else if tag != self.tag && other.len() == 1 {
            self.add_mixed(operands, [result]);
        } else if tag == self.tag && self.members.len() + other.len() <= 6 {
            let job = self.job;
            let example = self.add(operands, result);
            if is_same && job == Job::Subset {
                example.standing = Standing::SameSet;
            } else if is_same || other.is_empty() {
                example.standing = Standing::Corner;
            }
        }
    }

    /// People order booleans and strings in several ways, or not at all.
    fn extremes(&mut self) {
        let atoms = self.members.iter().map(|member| member.atom);
        let extreme = if self.job == Job::Min { atoms.clone().min() } else { atoms.clone().max() };
        if let Some(atom @ Atom::Int(_)) = extreme {
            self.add(vec![self.own()], Meaning::Atom(atom));
        }
    }

    fn with_predicates(&mut self) {
        let mut predicates = [true, false].map(|own| Lambda::Constant(Atom::Bool(own))).to_vec();
        match self.tag {
            AtomType::Int => {
                predicates.splice(0..0, [1, 2, 3].map(Lambda::Equals));
                predicates.extend([1, 2, 3].map(Lambda::Differs));
            }
            AtomType::Bool => predicates.push(Lambda::Identity),
            AtomType::Text => {}
        }
        for predicate in predicates {
            let holds = |member: &Member| predicate.applied(member.atom) == Atom::Bool(true);
            let result = match self.job {
                Job::ForAll => truth(self.members.iter().all(holds)),
                Job::Exists => truth(self.members.iter().any(holds)),
                _ => self.those(holds),
            };
            self.add(vec![Operand::Function(predicate), self.own()], result);
        }
        if self.tag == AtomType::Int && matches!(self.members.len(), 1 | 2) {
            let operands = vec![Operand::Function(Lambda::Constant(Atom::Int(7))), self.own()];
            self.add_open(operands, vec![], Standing::NoPredicate);
        }
    }

    fn with_functions(&mut self) {
        let functions = match self.tag {
            AtomType::Int => vec![
                Lambda::Plus(1),
                Lambda::Identity,
                Lambda::Constant(Atom::Int(0)),
                Lambda::Equals(1),
            ],
            other => vec![
                Lambda::Identity,
                Lambda::Constant(other.sample()),
                Lambda::Constant(Atom::Int(0)),
            ],
        };
        for function in functions {
            let mapped = |own: &Member| Member { atom: function.applied(own.atom), ..*own };
            let result = Meaning::of(self.members.iter().map(mapped));
            let operands = vec![Operand::Function(function), self.own()];
            if function.applied(self.tag.sample()).of_type() != self.tag {
                self.add_open(operands, vec![result], Standing::Corner);
            } else if matches!(function, Lambda::Constant(_)) {
                self.add(operands, result).standing = Standing::Corner;
            } else {
                self.add(operands, result);
            }
        }
    }

    fn with_keys(&mut self) {
        for keys in [&[0][..], &[1], &[1, 0], &[0, 2], &[2, 1, 0], &[3, 0], &[0, 0], &[]] {
            let is_listed = |own: &Member| own.key.is_some_and(|key| keys.contains(&key));
            let result = self.those(|own| is_listed(own) == (self.job == Job::KeepKeys));
            let is_plain = !keys.is_empty() && self.those(is_listed).members().len() == keys.len();
            let operands = vec![self.own(), Operand::Keys(keys.to_vec())];
            if is_plain {
                self.add(operands, result);
            } else {
                self.add_open(operands, vec![result], Standing::Corner);
            }
        }
    }

    /// A sum is the same from either end, and whether it starts from 0 or from the first value.
    fn folds(&mut self) {
        let as_number = |member: &Member| if let Atom::Int(n) = member.atom { n } else { 0 };
        let sum: i64 = self.members.iter().map(as_number).sum();
        let (own, count, item) =
            (self.own(), self.members.len() as i64, |n| Operand::Item(Atom::Int(n)));
        let (operands, result) = match self.job {
            _ if count == 0 => return,
            Job::Fold => (vec![Operand::Function(Lambda::Sum), own], sum),
            Job::FoldFrom => (vec![Operand::Function(Lambda::Sum), own, item(10)], sum + 10),
            Job::FoldSum => (vec![Operand::Function(Lambda::Plus(1)), own], sum + count),
            _ => (vec![Operand::Function(Lambda::Difference), item(sum), item(count)], sum - count),
        };
        self.add(operands, number(result));
    }
}

fn plain_if(is_plain: bool) -> Standing {
    if is_plain { Standing::Plain } else { Standing::Corner }
}

fn truth(truth: bool) -> Meaning {
    Meaning::Atom(Atom::Bool(truth))
}

fn number(n: i64) -> Meaning {
    Meaning::Atom(Atom::Int(n))
}
