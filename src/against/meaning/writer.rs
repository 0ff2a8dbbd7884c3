//! Writes an example of the model as a program of the file's own language.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::examples::Operand;
use super::form::{Filling, JobForm, Pairing, flat, nested};
use super::job::Job;
use super::model::{Atom, AtomType, Family, Lambda, Meaning, Member};
use super::rows::{self, RowEntry};
use crate::against::exp::{Exp, Head};
use crate::against::interpreter::Interpreter;
use crate::against::ocaml::schema::PartType;
use crate::against::role::Role;

pub struct ExampleWriter<'a, 's> {
    pub interpreter: &'a mut Interpreter<'s>,
    /// The roles in which no fault was found.
    pub sound: &'a BTreeSet<Role>,
    /// The jobs that are known so far.
    pub forms: Vec<JobForm>,
    /// A term for each collection that has been written.
    pub written: FxHashMap<(Family, AtomType, Vec<Member>), Exp>,
}

impl ExampleWriter<'_, '_> {
    /// `None` if the file has no sound way to write one of the operands.
    pub fn program(&mut self, form: &JobForm, operands: &[Operand], tag: AtomType) -> Option<Exp> {
        let parts = self.interpreter.dialect.schema.constructors[form.constructor].parts.clone();
        let term = |(filling, part): (&Filling, &PartType)| match (*filling, operands.first()) {
            (Filling::Operand(at), _) => self.operand(form, &operands[at], part, tag),
            (Filling::Tag, _) => form.tags[tag as usize].clone(),
            (half, Some(Operand::Members(members))) => {
                self.row(part, members, [half == Filling::KeysAlone, half == Filling::ValuesAlone])
            }
            (Filling::KeysAlone | Filling::ValuesAlone, _) => None,
        };
        let terms: Vec<Exp> =
            form.fillings.iter().zip(flat(&parts)).map(term).collect::<Option<_>>()?;
        let parts = nested(&parts, &mut terms.into_iter())?;
        Some(Exp::new(Head::Constructor(form.constructor), parts)).filter(|own| self.is_sound(own))
    }

    /// A function may be all that the extension needs, even if calls are broken.
    fn is_sound(&self, term: &Exp) -> bool {
        let dialect = &self.interpreter.dialect;
        term.roles()
            .all(|role| self.sound.contains(&role) || role == Role::Fun && dialect.has(role))
    }

    fn operand(
        &mut self,
        form: &JobForm,
        own: &Operand,
        part: &PartType,
        tag: AtomType,
    ) -> Option<Exp> {
        match own {
            Operand::Collection(tag, members) => self.collection(form.family, *tag, members),
            Operand::Term(term) => Some(term.clone()),
            Operand::Item(atom) => Some(atom.literal()),
            Operand::Key(number) => rows::key(&self.interpreter.dialect, part, *number),
            Operand::Members(all) => {
                self.row(part, all, [form.family == Family::Dictionaries, true])
            }
            Operand::Keys(keys) => {
                let member = |&key: &usize| Member { key: Some(key), atom: Atom::Int(0) };
                self.row(part, &Vec::from_iter(keys.iter().map(member)), [true, false])
            }
            Operand::Function(lambda @ (Lambda::Sum | Lambda::Difference)) => {
                function_of_two(*lambda, form.pairing)
            }
            Operand::Function(lambda) => self.function(*lambda, tag),
        }
    }

    fn row(&self, part: &PartType, members: &[Member], [keys, values]: [bool; 2]) -> Option<Exp> {
        let entry = |member: &Member| RowEntry {
            key: member.key.filter(|_| keys),
            value: values.then(|| member.atom.literal()),
        };
        let sample = entry(&Member { key: Some(0), atom: Atom::Int(0) });
        let entries: Vec<RowEntry> = members.iter().map(entry).collect();
        rows::row(&self.interpreter.dialect, part, &entries, &sample)
    }

    /// If a plain call of it gives a wrong value, the core is at fault, and it is not used.
    fn function(&mut self, lambda: Lambda, takes: AtomType) -> Option<Exp> {
        let parameter = ["x", "p", "s"][takes as usize];
        let functions = lambda.bodies(parameter).into_iter().map(|body| Exp::fun(parameter, body));
        let function = functions.into_iter().find(|function| self.is_sound(function))?;
        let call = Exp::call(function.clone(), takes.sample().literal());
        let wanted = Meaning::Atom(lambda.applied(takes.sample()));
        let is_right = !self.interpreter.dialect.can_spell(&call)
            || self.meaning(&call, Family::Sets) == Some(wanted)
            || takes == AtomType::Int && !self.sound.contains(&Role::Appl) && self.binds_names();
        is_right.then_some(function)
    }

    fn binds_names(&self) -> bool {
        self.sound.contains(&Role::Let) && self.sound.contains(&Role::Fun)
    }

    pub fn meaning(&mut self, program: &Exp, family: Family) -> Option<Meaning> {
        Meaning::read(&self.interpreter.run(program), family)
    }

    /// The first term, by any known job, whose value is seen to be this collection.
    pub fn collection(&mut self, family: Family, tag: AtomType, members: &[Member]) -> Option<Exp> {
        let key = (family, tag, members.to_vec());
        if let Some(term) = self.written.get(&key) {
            return Some(term.clone());
        }
        let mut forms = self.forms.clone();
        forms.retain(|form| form.family == family && form.job <= Job::Union);
        forms.sort_by_key(|form| (form.job == Job::Literal && members.is_empty(), form.job));
        let term = forms.iter().find_map(|form| {
            let term = self.program(form, &operands_to_make(form, tag, members)?, tag)?;
            (self.meaning(&term, family)? == Meaning::of(members.iter().copied())).then_some(term)
        })?;
        self.written.insert(key, term.clone());
        Some(term)
    }

    /// A known job that looks for `member` in the value of `term`, or adds or removes it.
    pub fn with_member(
        &mut self,
        job: Job,
        family: Family,
        term: &Exp,
        member: Member,
    ) -> Option<Exp> {
        let form = self.forms.iter().find(|own| (own.job, own.family) == (job, family))?.clone();
        let sought = member.key.map_or(Operand::Item(member.atom), Operand::Key);
        let operands = [Operand::Term(term.clone()), sought, Operand::Item(member.atom)];
        self.program(&form, &operands, member.atom.of_type())
    }
}

fn operands_to_make(form: &JobForm, tag: AtomType, members: &[Member]) -> Option<Vec<Operand>> {
    let collection = |members: &[Member]| Operand::Collection(tag, members.to_vec());
    Some(match (form.job, members) {
        (Job::Literal, _) => vec![Operand::Members(members.to_vec())],
        (Job::Empty, []) => Vec::new(),
        (Job::Singleton, [only]) => vec![Operand::Item(only.atom)],
        (Job::Insert, [first, rest @ ..]) => {
            let operands = [collection(rest)].into_iter().chain(first.key.map(Operand::Key));
            operands.chain([Operand::Item(first.atom)]).collect()
        }
        (Job::Union, [_, _, ..]) => vec![collection(&members[..1]), collection(&members[1..])],
        _ => return None,
    })
}

fn function_of_two(lambda: Lambda, pairing: Pairing) -> Option<Exp> {
    let body = lambda.bodies("x").pop()?;
    let named = |head| Exp::new(head, vec![Exp::string("x"), Exp::string("y"), body.clone()]);
    Some(match pairing {
        Pairing::Curried => Exp::fun("x", Exp::fun("y", body)),
        Pairing::Listed => named(Head::Role(Role::Fun2)),
        Pairing::Own(maker) => named(Head::Constructor(maker)),
    })
}
