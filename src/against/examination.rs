//! Takes one evaluator through all the checks: the core, the meaning, and the general laws.

use super::core::{self, Core};
use super::extension::{self, Growth};
use super::finding::Finding;
use super::interpreter::Interpreter;
use super::meaning::{self, Groundwork, Meanings};
use super::role::Role;
use super::toplevel::Obstacle;
use super::{DEFAULT_SEED, Settings};
use crate::runtime::Scope;

pub struct Examination<'s> {
    pub interpreter: Interpreter<'s>,
    pub core: Core,
    pub meanings: Meanings,
    /// The constructors of the extension that make functions.
    pub makers: Vec<usize>,
    /// Those with which no program that was tried gave a value, or no law could be tried.
    pub unexercised: Vec<usize>,
    pub findings: Vec<Finding>,
}

impl<'s> Examination<'s> {
    /// With no `scope`, either will do.
    pub fn new(
        mut interpreter: Interpreter<'s>,
        scope: Option<Scope>,
        settings: &Settings,
    ) -> Result<Self, Obstacle> {
        // Whatever the usual programs find is found with every seed.
        let mut seeds = vec![DEFAULT_SEED, settings.seed];
        seeds.dedup();
        let mut core = core::check(&mut interpreter, scope, settings.programs, &seeds);
        let strings = interpreter.sources.strings(interpreter.call.passage);
        let growth = Growth::new(&mut interpreter, &mut core, &strings, &seeds);
        let makers = growth.makers.clone();
        // A `Diff` may be for integers and for sets alike.
        let shared = interpreter.dialect.spellings.get(&Role::Diff).map(|own| own.constructor);
        let constructors =
            Vec::from_iter(interpreter.dialect.extension.iter().copied().chain(shared));
        let groundwork = Groundwork {
            constructors: &constructors,
            sound: &core.sound,
            strings: &strings,
            makers: &makers,
            corrections: &settings.corrections.jobs,
        };
        let mut meanings = meaning::check(&mut interpreter, &groundwork);
        let (by_laws, unexercised) = extension::check(&mut interpreter, &core, growth, &meanings);
        interpreter.health()?;
        if !interpreter.dialect.spellings.keys().any(|&role| role > Role::Estring) {
            let help = "say what they are with --map, such as --map Intero=Eint,Piu=Sum";
            return Err(
                Obstacle::new("the names of its constructors are not known").with_help(help)
            );
        }
        let mut of_extension = Vec::from_iter(meanings.findings.drain(..).chain(by_laws));
        of_extension.sort_by_key(|finding| finding.constructor);
        let findings = core.findings.drain(..).chain(of_extension).collect();
        Ok(Examination { interpreter, core, meanings, makers, unexercised, findings })
    }
}
