//! The ways in which a constructor's parts might take the operands of a job.

use super::job::{Job, Slot};
use super::model::{AtomType, Family};
use crate::against::dialect::Dialect;
use crate::against::exp::{Exp, Head};
use crate::against::ocaml::schema::PartType;
use crate::against::role::Role;
use crate::against::words::mentions;

/// A constructor of more parts than this has none of the jobs.
const MAX_PARTS: usize = 4;
const MAX_TAGS: usize = 6;

#[derive(Clone, PartialEq)]
pub struct JobForm {
    pub constructor: usize,
    pub job: Job,
    pub family: Family,
    /// One for each of the constructor's [`flat`] parts.
    pub fillings: Vec<Filling>,
    /// What is written for each [`AtomType`], if the constructor takes a tag.
    pub tags: [Option<Exp>; 3],
    pub pairing: Pairing,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Filling {
    /// By its slot's number.
    Operand(usize),
    Tag,
    /// A literal may take its keys in one list, and their values in another.
    KeysAlone,
    ValuesAlone,
}

/// How a function of two parameters is written.
#[derive(Clone, Copy, PartialEq)]
pub enum Pairing {
    Curried,
    Listed,
    /// By this constructor, which takes both names.
    Own(usize),
}

impl JobForm {
    /// Each form that the types allow. `strings` are the file's own, and `makers` make functions.
    pub fn all(
        dialect: &Dialect,
        constructor: usize,
        (job, family): (Job, Family),
        strings: &[String],
        makers: &[usize],
    ) -> Vec<JobForm> {
        let parts = flat(&dialect.schema.constructors[constructor].parts);
        let Some(slots) = job.slots(family).filter(|_| parts.len() <= MAX_PARTS) else {
            return Vec::new();
        };
        let mut wanted: Vec<Filling> = (0..slots.len()).map(Filling::Operand).collect();
        match (parts.len().checked_sub(slots.len()), family) {
            (Some(0), _) => {}
            (Some(1), Family::Sets) if job.is_a_beginning() => wanted.push(Filling::Tag),
            (Some(1), Family::Dictionaries) if job == Job::Literal => {
                wanted = vec![Filling::KeysAlone, Filling::ValuesAlone];
            }
            _ => return Vec::new(),
        }
        let of_two = makers.iter().filter(|&&id| dialect.schema.constructors[id].parts.len() == 3);
        let mut pairings = vec![Pairing::Curried];
        if slots.contains(&Slot::FunctionOfTwo) {
            pairings.extend(of_two.map(|&id| Pairing::Own(id)).chain([Pairing::Listed]));
        }
        let fits = |(filling, part): (&Filling, &&PartType)| match *filling {
            Filling::Operand(at)
                if !matches!(slots[at], Slot::Key | Slot::Keys | Slot::Members) =>
            {
                **part == PartType::Sort(dialect.exp)
            }
            Filling::Operand(_) | Filling::Tag | Filling::KeysAlone | Filling::ValuesAlone => true,
        };
        let mut forms = Vec::new();
        for fillings in orders(&wanted).into_iter().filter(|own| own.iter().zip(&parts).all(fits)) {
            let tags = match fillings.iter().position(|&own| own == Filling::Tag) {
                Some(at) => {
                    tags(dialect, parts[at], AtomType::Int, strings).into_iter().map(Some).collect()
                }
                None => vec![None],
            };
            for (tag, &pairing) in
                tags.iter().flat_map(|tag| pairings.iter().map(move |own| (tag, own)))
            {
                let (fillings, tags) = (fillings.clone(), [tag.clone(), None, None]);
                forms.push(JobForm { constructor, job, family, fillings, tags, pairing });
            }
        }
        forms
    }

    /// The type of the part that takes the tag.
    pub fn tag_type<'d>(&self, dialect: &'d Dialect) -> Option<&'d PartType> {
        let at = self.fillings.iter().position(|&own| own == Filling::Tag)?;
        Some(flat(&dialect.schema.constructors[self.constructor].parts)[at])
    }

    /// As `member(item, set)`, in the order of the constructor's parts.
    pub fn described(&self) -> String {
        let slots = self.job.slots(self.family).unwrap_or_default();
        let is_set = self.family == Family::Sets;
        let has_two_sets = slots == [Slot::Collection; 2];
        let word = |filling: &Filling| match *filling {
            Filling::Operand(at) if has_two_sets => ["a", "b"][at],
            Filling::Operand(at) => match slots[at] {
                Slot::Collection if is_set => "set",
                Slot::Collection => "dictionary",
                Slot::Item if is_set => "item",
                Slot::Item => "value",
                Slot::Key => "key",
                Slot::Members if is_set => "items",
                Slot::Members => "pairs",
                Slot::Keys => "keys",
                Slot::Function | Slot::FunctionOfTwo => "function",
            },
            Filling::Tag => "type",
            Filling::KeysAlone => "keys",
            Filling::ValuesAlone => "values",
        };
        match Vec::from_iter(self.fillings.iter().map(word)).join(", ") {
            operands if operands.is_empty() => self.job.to_string(),
            operands => format!("{}({operands})", self.job),
        }
    }
}

/// The parts, with those of each tuple in its place.
pub fn flat(parts: &[PartType]) -> Vec<&PartType> {
    let opened = parts.iter().map(|part| match part {
        PartType::Tuple(inner) => flat(inner),
        other => vec![other],
    });
    opened.flatten().collect()
}

/// The opposite: takes a term for each flat part, and puts them in their tuples.
pub fn nested(parts: &[PartType], terms: &mut impl Iterator<Item = Exp>) -> Option<Vec<Exp>> {
    let next = |part: &PartType| match part {
        PartType::Tuple(inner) => Some(Exp::new(Head::Tuple, nested(inner, terms)?)),
        _ => terms.next(),
    };
    parts.iter().map(next).collect()
}

/// All that might name the type of a set's items in such a part: `"int"`, `TInt`, `Estring "int"`.
pub fn tags(dialect: &Dialect, part: &PartType, of: AtomType, strings: &[String]) -> Vec<Exp> {
    let plain = |part: &PartType| -> Vec<Exp> {
        let is_tag = |text: &&String| !text.contains(' ') && mentions(text, of.words());
        let usual = ["int", "bool", "string"][of as usize];
        let own = strings.iter().filter(is_tag).map(|text| &**text).take(MAX_TAGS);
        let constant = dialect.schema.constant_named(part, of.words());
        match part {
            PartType::String => own.chain([usual]).map(Exp::string).collect(),
            _ => Vec::from_iter(constant.map(|id| Exp::leaf(Head::Constructor(id)))),
        }
    };
    let mut tags = plain(part);
    if *part == PartType::Sort(dialect.exp) {
        let texts = plain(&PartType::String).into_iter().filter(|_| dialect.has(Role::Estring));
        tags.extend(texts.map(|text| Exp::of(Role::Estring, [text])));
        for &id in &dialect.extension {
            if let [inner] = &dialect.schema.constructors[id].parts[..]
                && inner != part
            {
                let wrapped = |tag| Exp::new(Head::Constructor(id), vec![tag]);
                tags.extend(plain(inner).into_iter().map(wrapped));
            }
        }
        tags.push(of.sample().literal());
    }
    tags
}

/// Every order of a few things.
fn orders(things: &[Filling]) -> Vec<Vec<Filling>> {
    let starting_with = |at: usize| {
        let rests = orders(&[&things[..at], &things[at + 1..]].concat()).into_iter();
        rests.map(move |rest| [&[things[at]], &rest[..]].concat())
    };
    if things.is_empty() {
        vec![Vec::new()]
    } else {
        (0..things.len()).flat_map(starting_with).collect()
    }
}
