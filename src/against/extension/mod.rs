//! Checks the constructors that the course's machine lacks, by the laws that any of them obeys.

mod build;
mod examine;
mod grow;
mod laws;
mod seeds;
mod stock;

use quickcheck::Gen;

use super::core::Core;
use super::exp::Exp;
use super::finding::Finding;
use super::interpreter::Interpreter;
use super::meaning::Meanings;
use super::reply::Gist;
use super::role::Role;
use examine::Examiner;
use grow::{Grower, Specimens, uncalled};
use laws::{Judge, Law};

/// The terms that were grown for each constructor, once for each seed.
pub struct Growth {
    /// The constructors that make functions.
    pub makers: Vec<usize>,
    crops: Vec<Vec<Specimens>>,
    /// Small terms for shrinking.
    spares: Vec<Exp>,
}

impl Growth {
    /// `strings` are the file's own literals.
    pub fn new(
        interpreter: &mut Interpreter,
        core: &mut Core,
        strings: &[String],
        seeds: &[u64],
    ) -> Growth {
        let (tags, makers) = (seeds::tags(strings), seeds::function_makers(interpreter));
        let mut constructors = interpreter.dialect.extension.clone();
        constructors
            .extend(core.never_work.iter().filter_map(|&role| own_constructor(role, interpreter)));
        constructors.extend(literal_of_any_value(interpreter));
        let can_call = core.sound.contains(&Role::Appl) && core.sound.contains(&Role::Eint);
        let (mut crops, mut spares) = (Vec::new(), None);
        for &seed in seeds {
            let mut stock = seeds::stock(interpreter, &core.sound, &makers, &tags);
            let random = &mut Gen::from_size_and_seed(1, seed);
            let mut grower =
                Grower { interpreter, stock: &mut stock, tags: &tags, random, can_call };
            let mut crop = grower.grow(&constructors);
            crop.retain(|specimens| is_in_the_extension(specimens, interpreter, core));
            crops.push(crop);
            spares.get_or_insert_with(|| stock.smallest());
        }
        Growth { makers, crops, spares: spares.unwrap_or_default() }
    }
}

/// The findings, and the constructors that were not exercised.
pub fn check(
    interpreter: &mut Interpreter,
    core: &Core,
    growth: Growth,
    meanings: &Meanings,
) -> (Vec<Finding>, Vec<usize>) {
    let Growth { makers, crops, spares } = growth;
    let judge = Judge { interpreter, makers: &makers };
    let mut examiner = Examiner { judge, spares, findings: Vec::new() };
    let laws: Vec<Law> =
        Law::ALL.into_iter().filter(|&law| examiner.core_obeys(law, core)).collect();
    let mut exercised: Vec<usize> = meanings.forms.iter().map(|form| form.constructor).collect();
    for (at, specimens) in
        crops.iter().enumerate().flat_map(|(at, crop)| crop.iter().map(move |own| (at, own)))
    {
        let in_order = meanings.passed.get(&specimens.constructor).filter(|_| at == 0);
        if examiner.examine(specimens, in_order.map_or(&[], Vec::as_slice), &laws) {
            exercised.push(specimens.constructor);
        }
    }
    let all = crops[0].iter().map(|specimens| specimens.constructor);
    (examiner.findings, all.filter(|id| !exercised.contains(id)).collect())
}

/// The constructor of a role that shares it with no other.
fn own_constructor(role: Role, interpreter: &Interpreter) -> Option<usize> {
    let spelling = &interpreter.dialect.spellings[&role];
    (interpreter.dialect.name_of(spelling.constructor) == spelling.name)
        .then_some(spelling.constructor)
}

/// The likes of `Value(Int 1)`, which can also hold the extension's lists.
fn literal_of_any_value(interpreter: &Interpreter) -> Option<usize> {
    let spelling = interpreter.dialect.spellings.get(&Role::Eint)?;
    own_constructor(Role::Eint, interpreter).is_none().then_some(spelling.constructor)
}

/// An operator that never works on integers but does on sets was given the wrong role.
fn is_in_the_extension(
    specimens: &Specimens,
    interpreter: &mut Interpreter,
    core: &mut Core,
) -> bool {
    let id = specimens.constructor;
    if interpreter.dialect.extension.contains(&id) {
        return true;
    }
    let takes_other_values = specimens.working.iter().map(uncalled).any(|term| {
        let places = interpreter.dialect.operands(term);
        places.iter().any(|path| interpreter.run(term.at(path)).gist() == Gist::Other)
    });
    if takes_other_values {
        core.findings.retain(|finding| finding.constructor != id);
        interpreter.dialect.spellings.retain(|_, spelling| spelling.constructor != id);
        interpreter.dialect.extension.push(id);
    }
    takes_other_values
}
