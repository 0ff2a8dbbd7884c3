//! The generator keeps its promises, and reaches what it is meant to.

use std::collections::{BTreeMap, BTreeSet};

use tristack::check::{Generator, Typing};
use tristack::{Engine, ErrorKind, Machine, Notation, Scope};

#[test]
fn a_sample_depends_on_its_seed_and_number_alone() {
    let text = |seed, index| Generator::new(seed).sample(index).term.to_string();
    let series: Vec<String> =
        Generator::new(5).samples().take(20).map(|sample| sample.term.to_string()).collect();
    assert_eq!(series[13], text(5, 13));
    assert!(!series.contains(&text(6, 13)));
    assert_eq!(series.iter().collect::<BTreeSet<_>>().len(), series.len());
}

#[test]
fn the_text_of_a_sample_is_guessed_to_be_in_its_notation() {
    for notation in [Notation::Term, Notation::Decl] {
        for sample in Generator::new(1).notation(notation).samples().take(100) {
            let again: tristack::Term = sample.term.to_string().parse().unwrap();
            assert_eq!((again.notation(), again.to_string()), (notation, sample.term.to_string()));
        }
    }
}

#[test]
fn well_typed_samples_do_not_go_wrong_under_static_scope() {
    for typing in [Typing::Monomorphic, Typing::Polymorphic] {
        for mut sample in Generator::new(2).typing(typing).samples().take(400) {
            sample.options.scope = Scope::Static;
            let Err(error) = Engine::Machine.run(&sample.term, &sample.options, &mut ()).result
            else {
                continue;
            };
            let is_allowed = matches!(error.kind(), ErrorKind::Division | ErrorKind::Limit)
                || error.message().contains("before its right side has finished");
            assert!(is_allowed, "{error} in {}", sample.term);
        }
    }
}

#[test]
fn samples_run_every_construct_and_end_in_every_way() {
    let (mut constructs, mut endings) = (BTreeSet::new(), BTreeMap::new());
    for sample in Generator::new(3).samples().take(500) {
        let mut machine = Machine::new(&sample.term, &sample.options);
        while let Some(step) = machine.step(&mut ()) {
            constructs.extend(step.construct);
        }
        let ending = machine.result().unwrap().as_ref().err().map(|error| error.kind());
        *endings.entry(ending).or_insert(0) += 1;
    }
    let expected = "And AndAlso Appl Assign Declrec Den Deref Diff Div Ebool Eint Eq Force Fun Geq \
        GreaterThan Ifthenelse Iszero Leq LessThan Let Minus Mod Ne New Not Or OrElse Print Prod \
        Rec Seq Sum While";
    assert_eq!(constructs, expected.split(' ').collect());
    assert!(endings[&None] > 300, "{endings:?}");
    for kind in [ErrorKind::Unbound, ErrorKind::Type, ErrorKind::Arity, ErrorKind::Division] {
        assert!(endings[&Some(kind)] >= 5, "{endings:?}");
    }
}

#[test]
fn samples_carry_the_limits_of_a_random_check() {
    for sample in Generator::new(1).samples().take(50) {
        assert_eq!((sample.options.max_steps, sample.options.max_int_bits), (Some(100_000), 4096));
    }
}
