//! Compares each constructor with the model. A fault is what no reading of its job allows.

use super::Meanings;
use super::examples::{self, Example, Operand, Standing};
use super::form::JobForm;
use super::infer::NO_SETS;
use super::job::Job;
use super::model::{Atom, AtomType, Family, Meaning, Member};
use super::writer::ExampleWriter;
use crate::against::exp::Exp;
use crate::against::finding::{Expectation, Finding, Requirement};
use crate::against::reply::{Gist, Reply};
use crate::against::words::mentions;

const SURVIVES: Requirement = Requirement::new(
    "twice",
    "It takes a key or an item twice, and then that is still there after it has been removed.",
);
const TWICE: Requirement =
    Requirement::new("twice", "It keeps a second copy of a key or an item that is there already.");
const MIXED: Requirement = Requirement::new(
    "mixed-set",
    "It puts an item in a set of another type, which the file's other constructors refuse to do.",
);
const LENIENT_MIXED: Requirement =
    Requirement::new("lenient-set", "It takes an item that does not have the type of the set.");
const NO_BOOLEAN: Requirement = Requirement::new(
    "predicate",
    "It must give a boolean or fail, even if the predicate does not.",
);
const LENIENT_PREDICATE: Requirement = Requirement::new(
    "lenient-predicate",
    "It takes a function that gives no boolean for a predicate.",
);
const PROPER: Requirement = Requirement::new(
    "proper-subset",
    "It tests for a proper subset: no set is a subset of itself.",
);
const UNUSABLE: Requirement = Requirement::new(
    "result",
    "What it gives must work as any other collection with the same contents does.",
);

/// An example, as the interpreter ran it.
struct Attempt {
    example: Example,
    program: Exp,
    reply: Reply,
    meaning: Option<Meaning>,
}

struct ModelJudge<'a, 's> {
    writer: ExampleWriter<'a, 's>,
    /// Whether some constructor refuses to mix the types of a set, which shows that they must not be.
    keeps_types_apart: bool,
}

pub fn compare(mut writer: ExampleWriter) -> Meanings {
    let mut forms = writer.forms.clone();
    forms.sort_by_key(|form| form.constructor);
    let all: Vec<Vec<Attempt>> = forms.iter().map(|form| attempts(&mut writer, form)).collect();
    let refuses = |own: &Attempt| own.example.standing == Standing::Mixed && own.reply.is_failure();
    let keeps_types_apart = (forms.iter().zip(&all))
        .any(|(form, own)| form.job <= Job::Union && own.iter().any(refuses));
    let (mut judge, mut meanings) = (ModelJudge { writer, keeps_types_apart }, Meanings::default());
    for (form, attempts) in forms.iter().zip(&all) {
        meanings.findings.extend(judge.findings(form, attempts));
        let passed = attempts.iter().filter(|own| own.is_right() && !own.reply.is_failure());
        meanings.passed.insert(form.constructor, passed.map(|own| own.program.clone()).collect());
    }
    Meanings { forms, ..meanings }
}

fn attempts(writer: &mut ExampleWriter, form: &JobForm) -> Vec<Attempt> {
    let attempt = |example: Example| {
        // A language may have sets of integers alone.
        if example.tag != AtomType::Int {
            writer.collection(form.family, example.tag, &[Member::item(example.tag.sample())])?;
        }
        let program = writer.program(form, &example.operands, example.tag)?;
        let reply = writer.interpreter.run(&program);
        let mut meaning = Meaning::read(&reply, form.family);
        // A `Map` may give a list on purpose.
        if form.job == Job::Map && reply.outermost().is_some_and(|name| mentions(name, NO_SETS)) {
            meaning = meaning.map(|own| Meaning::of(own.members().iter().copied()));
        }
        Some(Attempt { example, program, reply, meaning })
    };
    examples::of(form.job, form.family).into_iter().filter_map(attempt).collect()
}

impl Attempt {
    fn is_right(&self) -> bool {
        match &self.meaning {
            Some(meaning) => self.example.allowed.contains(meaning),
            None => self.example.may_fail && self.reply.is_failure(),
        }
    }
}

impl ModelJudge<'_, '_> {
    /// Its smallest fault, or else a note of each kind.
    fn findings(&mut self, form: &JobForm, attempts: &[Attempt]) -> Vec<Finding> {
        let mut same_sets = attempts.iter().filter(|own| own.example.standing == Standing::SameSet);
        let is_proper = same_sets.all(|own| own.meaning == Some(Meaning::Atom(Atom::Bool(false))));
        let mut order: Vec<&Attempt> = attempts.iter().collect();
        order.sort_by_key(|Attempt { example, program, .. }| {
            (example.standing != Standing::Plain, example.tag != AtomType::Int, program.size())
        });
        let mut notes: Vec<Finding> = Vec::new();
        for attempt in order {
            let finding = match attempt.is_right() {
                true => self.misuse(form, attempt),
                false => self.breach(form, attempt, is_proper),
            };
            match finding {
                Some(fault) if fault.is_fault => return vec![fault],
                Some(note) if notes.iter().all(|own| own.rule != note.rule) => notes.push(note),
                Some(_) | None => {}
            }
        }
        notes
    }

    fn breach(&mut self, form: &JobForm, attempt: &Attempt, is_proper: bool) -> Option<Finding> {
        let Attempt { example, program, reply, meaning } = attempt;
        let is_boolean = matches!(meaning, Some(Meaning::Atom(Atom::Bool(_))));
        let (is_fault, rule) = match example.standing {
            // That it never ends, or ends the process, is for the general laws to say.
            _ if reply.mishap().is_some() => return None,
            Standing::Repeat if let Some(again) = meaning.as_ref().and_then(Meaning::repeated) => {
                return self.repetition(form, program, again);
            }
            Standing::SameSet if is_proper => (false, PROPER),
            Standing::NoPredicate if is_boolean || form.job == Job::Filter => {
                (false, LENIENT_PREDICATE)
            }
            Standing::NoPredicate => (true, NO_BOOLEAN),
            Standing::Mixed => return self.mixture(form, attempt),
            // An interpreter may answer a corner with a value of its own, such as a message.
            _ if example.may_fail && !self.is_of_the_right_kind(attempt) => return None,
            Standing::Plain | Standing::Corner | Standing::Repeat | Standing::SameSet => {
                (true, form.job.requirement(form.family))
            }
        };
        let mut finding = Finding::new(self.writer.interpreter, form.constructor, rule, &[program]);
        finding.is_fault = is_fault;
        finding.expected = example.allowed.first().map(|meaning| Expectation {
            authority: "the model",
            outcome: format!("gives {meaning}"),
        });
        Some(finding)
    }

    fn is_of_the_right_kind(&self, attempt: &Attempt) -> bool {
        let is_text = matches!(attempt.reply.gist(), Gist::String(_));
        let is_alike = |own: &Meaning| own.is_like(&attempt.example.allowed[0]);
        !is_text && attempt.meaning.as_ref().is_some_and(is_alike)
    }

    /// A second copy does no harm by itself, as long as a removal takes both away.
    fn repetition(&mut self, form: &JobForm, program: &Exp, again: Member) -> Option<Finding> {
        let removal = self.writer.with_member(Job::Remove, form.family, program, again);
        let Some(removal) = removal else {
            let note = Finding::new(self.writer.interpreter, form.constructor, TWICE, &[program]);
            return (form.family == Family::Sets).then(|| note.into_note());
        };
        let mut holds_it = |term: &Exp| {
            let rest = self.writer.meaning(term, form.family);
            rest.is_some_and(|rest| {
                rest.members().iter().any(|own| own.identity() == again.identity())
            })
        };
        let survives = holds_it(&removal);
        let single = self.writer.collection(form.family, again.atom.of_type(), &[again])?;
        let control = self.writer.with_member(Job::Remove, form.family, &single, again)?;
        let removal_works = self.writer.meaning(&control, form.family) == Some(Meaning::of([]));
        let interpreter = &mut *self.writer.interpreter;
        Some(match survives && removal_works {
            true => Finding::new(interpreter, form.constructor, SURVIVES, &[program, &removal]),
            false => Finding::new(interpreter, form.constructor, TWICE, &[program]).into_note(),
        })
    }

    /// Without a tag, or a constructor that heeds it, a set may be meant to hold anything.
    fn mixture(&mut self, form: &JobForm, attempt: &Attempt) -> Option<Finding> {
        let members = attempt.meaning.as_ref()?.members();
        let is_stranger = |member: &Member| member.atom.of_type() != attempt.example.tag;
        let has_tags = self.writer.forms.iter().any(|own| own.tags[0].is_some());
        let is_mixed = members.iter().any(is_stranger) && !members.iter().all(is_stranger);
        let defies_its_tag = form.tags[0].is_some() && members.iter().any(is_stranger);
        let is_fault = self.keeps_types_apart && is_mixed;
        let rule = if is_fault { MIXED } else { LENIENT_MIXED };
        let finding =
            Finding::new(self.writer.interpreter, form.constructor, rule, &[&attempt.program]);
        (is_fault || is_mixed && has_tags || defies_its_tag)
            .then_some(Finding { is_fault, ..finding })
    }

    /// A result may look right and have the wrong tag. Then it refuses its own items.
    fn misuse(&mut self, form: &JobForm, attempt: &Attempt) -> Option<Finding> {
        let Some(Meaning::Collection(members)) = &attempt.meaning else { return None };
        let takes_an_empty_one =
            |own: &Operand| matches!(own, Operand::Collection(_, members) if members.is_empty());
        let has_no_type =
            form.job == Job::Map && attempt.example.operands.iter().any(takes_an_empty_one);
        if has_no_type || members.len() > 2 || attempt.example.standing == Standing::Mixed {
            return None;
        }
        let key = (form.family == Family::Dictionaries).then_some(0);
        let member =
            members.first().copied().unwrap_or(Member { key, atom: attempt.example.tag.sample() });
        let plain = self.writer.collection(form.family, member.atom.of_type(), members)?;
        let is_same_kind =
            self.writer.interpreter.run(&plain).outermost() == attempt.reply.outermost();
        let job = if members.is_empty() { Job::Insert } else { Job::Member };
        let [used, control] = [&attempt.program, &plain]
            .map(|term| self.writer.with_member(job, form.family, term, member));
        let (used, control) = (used?, control?);
        // The constructor that uses it may take only a literal, and then that one is at fault.
        let named = Exp::bind("t", plain.clone(), Exp::den("t"));
        let computed = self.writer.with_member(job, form.family, &named, member)?;
        if self.writer.interpreter.run(&computed).is_failure() {
            return None;
        }
        let interpreter = &mut *self.writer.interpreter;
        // An operand that must be written in its place is for the general laws to say.
        let is_same_value = interpreter.run(&plain) == attempt.reply;
        let is_unusable =
            interpreter.run(&used).is_failure() && !interpreter.run(&control).is_failure();
        (is_same_kind && !is_same_value && is_unusable).then(|| {
            Finding::new(
                interpreter,
                form.constructor,
                UNUSABLE,
                &[&attempt.program, &used, &control],
            )
        })
    }
}
