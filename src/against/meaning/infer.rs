//! Works out each constructor's job, from its name, its types and what it does.
//!
//! A name that says a job is believed if the constructor gives the right kind of result. With any
//! other name, it must get every plain example right.

use super::examples::{self, Example, Operand, Standing};
use super::form::{self, JobForm};
use super::job::{Job, without_fillers};
use super::model::{Atom, AtomType, Family, Meaning, Member};
use super::writer::ExampleWriter;
use crate::against::exp::Exp;
use crate::against::words::mentions;

/// So many plain examples must agree before a job is told from behaviour alone.
const LEAST_EVIDENCE: usize = 3;
/// A form is scored on so many plain examples at most.
const MOST_EVIDENCE: usize = 48;
const SETS: &str = "set insieme";
const DICTIONARIES: &str = "dict dic diz dictionary dizionario haskey";
/// Collections that may hold an item twice, or that keep their items in order.
pub const NO_SETS: &str = "list lista multiset mset bag multi multinsieme multiinsieme tuple \
    tupla tup seq sequence stack queue pila coda array vector tree albero";

pub struct JobFinder<'i, 'a, 's> {
    pub writer: &'i mut ExampleWriter<'a, 's>,
    /// The file's own literals.
    pub strings: &'i [String],
    pub makers: &'i [usize],
    /// What `--map` says. A constructor with no job there is not to be given one.
    pub corrections: &'i [(String, Option<Job>)],
    pub examples: Vec<((Job, Family), Vec<Example>)>,
}

/// What a form makes of the plain examples of its job.
#[derive(Clone, Copy, Default)]
struct Score {
    tried: usize,
    right: usize,
    /// The results of the right kind, such as any boolean for a test.
    alike: usize,
    is_first_right: bool,
}

impl JobFinder<'_, '_, '_> {
    /// Adds to the writer's forms.
    pub fn infer(&mut self, constructors: &[usize]) {
        let families = [Family::Sets, Family::Dictionaries];
        let jobs = Job::all().flat_map(|job| families.map(|family| (job, family)));
        let jobs: Vec<_> = jobs.filter(|(job, family)| job.slots(*family).is_some()).collect();
        self.examples = jobs.iter().map(|&own| (own, examples::of(own.0, own.1))).collect();
        // Each round may bring a way to write the operands of the next.
        for job in [Job::Literal, Job::Empty, Job::Singleton, Job::Insert, Job::Union] {
            for &id in constructors {
                self.settle(id, &families.map(|family| (job, family)), false);
            }
        }
        let families = Vec::from_iter(families.into_iter().filter(|&own| self.can_write(own)));
        self.writer.forms.retain(|form| families.contains(&form.family));
        let jobs = Vec::from_iter(jobs.into_iter().filter(|(_, family)| families.contains(family)));
        for &id in constructors {
            self.settle(id, &jobs, true);
        }
    }

    /// Whether a collection of two can be written and read, so that the model's reading is safe.
    fn can_write(&mut self, family: Family) -> bool {
        let key = |key| (family == Family::Dictionaries).then_some(key);
        let two = [(0, 1), (1, 2)].map(|(at, n)| Member { key: key(at), atom: Atom::Int(n) });
        self.writer.collection(family, AtomType::Int, &two).is_some()
    }

    /// Gives the constructor the likeliest of these jobs, if it has none yet.
    fn settle(&mut self, id: usize, jobs: &[(Job, Family)], believes_names: bool) {
        let name = self.writer.interpreter.dialect.name_of(id).to_owned();
        let corrected = self.corrections.iter().find(|(own, _)| *own == name).map(|own| own.1);
        let says = |job: Job| match corrected {
            Some(own) => own.is_some_and(|own| own.to_string() == job.to_string()),
            None => job.is_said_by(&name),
        };
        if self.writer.forms.iter().any(|form| form.constructor == id) {
            return;
        }
        let has_a_telling_name =
            corrected.is_some() || Job::all().any(says) && !without_fillers(&name).is_empty();
        let mut best: Option<((bool, usize), JobForm)> = None;
        for &(job, family) in jobs.iter().filter(|(job, _)| says(*job) || !has_a_telling_name) {
            // Nothing but its name tells a `Clear` from a constructor that is unfinished.
            if job == Job::Clear && !says(job) {
                continue;
            }
            let dialect = &self.writer.interpreter.dialect;
            for form in JobForm::all(dialect, id, (job, family), self.strings, self.makers) {
                let is_believed = believes_names && says(job);
                let Some(rank) = self.rank(&form, is_believed, says(job)) else { continue };
                let is_better = best.as_ref().is_none_or(|(best, _)| rank > *best);
                if is_better && (corrected.is_some() || self.makes_its_family(&form)) {
                    best = Some((rank, form));
                }
            }
        }
        if let Some((_, form)) = best {
            let form = self.with_other_tags(form);
            self.writer.forms.push(form);
        }
    }

    /// Whether every plain example is right, and the share that is. `None` if the form will not do.
    fn rank(&mut self, form: &JobForm, is_believed: bool, is_named: bool) -> Option<(bool, usize)> {
        let Score { tried, right, alike, is_first_right } = self.score(form, is_believed);
        let is_flawless = tried > 0 && right == tried;
        let will_do = match form.job {
            Job::Empty => is_flawless,
            _ if is_flawless => is_named || tried >= LEAST_EVIDENCE || form.job == Job::Singleton,
            // The assignments say little of a fold, so people read them in many ways.
            Job::Fold | Job::FoldFrom | Job::Call => {
                is_believed && is_first_right && alike == tried
            }
            Job::FoldSum => false,
            // Its first result shows that a collection is written as the form has it.
            Job::Literal | Job::Singleton | Job::Insert => {
                is_first_right || is_believed && alike > 0
            }
            _ => is_believed && alike > 0,
        };
        let is_safe = is_flawless || is_named;
        (will_do && is_safe).then(|| (is_flawless, (1000 * right + alike) * 1000 / tried))
    }

    fn score(&mut self, form: &JobForm, goes_on: bool) -> Score {
        let own = self.examples.iter().find(|(own, _)| *own == (form.job, form.family));
        let plain =
            own.iter().flat_map(|(_, all)| all).filter(|own| own.standing == Standing::Plain);
        let mut score = Score::default();
        self.writer.forms.push(form.clone());
        for example in plain.take(MOST_EVIDENCE) {
            let Some(program) = self.writer.program(form, &example.operands, example.tag) else {
                continue;
            };
            let meaning = self.writer.meaning(&program, form.family);
            let is_right = meaning.as_ref().is_some_and(|own| example.allowed.contains(own));
            score.is_first_right |= is_right && score.tried == 0;
            score.tried += 1;
            score.right += usize::from(is_right);
            score.alike += usize::from(meaning.is_some_and(|own| own.is_like(&example.allowed[0])));
            if !is_right && !goes_on {
                break;
            }
        }
        self.writer.forms.pop();
        self.writer.written.retain(|_, term| term.constructor() != Some(form.constructor));
        score
    }

    /// A list or a tuple is written just as a set is, so the names must say that it is one.
    fn makes_its_family(&mut self, form: &JobForm) -> bool {
        if !form.job.is_a_beginning() {
            return true;
        }
        let term = self.simplest(form, AtomType::Int).map(|(term, _)| term);
        let value = term.map(|term| self.writer.interpreter.run(&term));
        let dialect = &self.writer.interpreter.dialect;
        let outermost = value.as_ref().and_then(|value| value.outermost()).unwrap_or_default();
        let names = || dialect.schema.constructors.iter().map(|case| &*case.name);
        let own = dialect.name_of(form.constructor);
        match form.family {
            Family::Dictionaries => names().any(|name| mentions(name, DICTIONARIES)),
            Family::Sets if mentions(outermost, NO_SETS) => false,
            Family::Sets if mentions(outermost, SETS) => true,
            Family::Sets => {
                let operations = "union unione intersection intersezione subset";
                (mentions(own, SETS) || names().any(|name| mentions(name, operations)))
                    && !names().any(|name| mentions(name, "multiset mset bag multinsieme"))
                    && !mentions(outermost, DICTIONARIES)
            }
        }
    }

    /// The first example that a beginning has for this type, and what it must give.
    fn simplest(&mut self, form: &JobForm, tag: AtomType) -> Option<(Exp, Meaning)> {
        let key = (form.family == Family::Dictionaries).then_some(0);
        let member = Member { key, atom: tag.sample() };
        let (operands, members) = match form.job {
            Job::Literal => (vec![Operand::Members(vec![member])], vec![member]),
            Job::Singleton => (vec![Operand::Item(member.atom)], vec![member]),
            _ => (Vec::new(), Vec::new()),
        };
        Some((self.writer.program(form, &operands, tag)?, Meaning::of(members)))
    }

    /// A file may know its booleans as `"bool"` in one place, and as `"boolean"` in its sets.
    fn with_other_tags(&mut self, mut form: JobForm) -> JobForm {
        for of in AtomType::ALL {
            let dialect = &self.writer.interpreter.dialect;
            let Some(part) = form.tag_type(dialect) else { break };
            let mut tags = form::tags(dialect, part, of, self.strings);
            let known = self.writer.forms.iter().filter_map(|own| own.tags[of as usize].as_ref());
            let known: Vec<_> = known.filter_map(|own| own.nodes().pop().cloned()).collect();
            tags.sort_by_key(|tag| !tag.nodes().pop().is_some_and(|last| known.contains(last)));
            let before = form.tags[of as usize].clone();
            let works = |tag: &Exp| {
                form.tags[of as usize] = Some(tag.clone());
                self.takes_items(&form, of)
            };
            let chosen = tags.into_iter().find(works);
            form.tags[of as usize] = chosen.or(before);
        }
        form
    }

    /// An `Empty` may take any string for a type, and only a later `Insert` show which are right.
    fn takes_items(&mut self, form: &JobForm, of: AtomType) -> bool {
        let Some((term, wanted)) = self.simplest(form, of) else { return false };
        if self.writer.meaning(&term, form.family) != Some(wanted) {
            return false;
        }
        let dialect = &self.writer.interpreter.dialect;
        let inserts =
            dialect.extension.iter().filter(|&&id| Job::Insert.is_said_by(dialect.name_of(id)));
        let inserts: Vec<JobForm> = inserts
            .flat_map(|&id| JobForm::all(dialect, id, (Job::Insert, Family::Sets), &[], &[]))
            .collect();
        let operands = [Operand::Term(term), Operand::Item(of.sample())];
        form.job != Job::Empty
            || inserts.is_empty()
            || inserts.iter().any(|insert| {
                let program = self.writer.program(insert, &operands, of);
                program.is_some_and(|program| !self.writer.interpreter.run(&program).is_failure())
            })
    }
}
