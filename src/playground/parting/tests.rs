//! The search is held to a plain comparison, which writes out both machines after every step.

use super::first_difference;
use crate::check::Generator;
use crate::engine::machine::{Machine, Value};
use crate::runtime::{Options, Order, Parts, Passing, Scope, TailCalls};
use crate::syntax::{Term, Tree};

/// Each state in full. A cell or a lazy list is written as its number in the order of making.
fn states(term: &Term, options: &Options) -> Vec<String> {
    let (mut machine, mut cells, mut states) = (Machine::new(term, options), vec![], vec![]);
    while machine.step(&mut ()).is_some() {
        let temps = machine.tempvalstack.items().iter();
        let temps: Vec<_> = temps.map(|it| written(it, &term.tree, &mut cells)).collect();
        let (top, constructs) = (machine.cstack.top(), machine.cstack.items().len());
        states.push(format!("{top:?} {constructs} {temps:?} {}", machine.envstack.len()));
    }
    let error = machine.result().and_then(|result| result.as_ref().err());
    states.push(format!("the end: {:?}", error.map(|error| error.message())));
    states
}

fn written(value: &Value, tree: &Tree, cells: &mut Vec<Value>) -> String {
    match value {
        Value::Cell(cell) | Value::Lazy(cell) => {
            let is_it = |it: &Value| super::address(it) == Some(cell.identity());
            let number = cells.iter().position(is_it).unwrap_or(cells.len());
            cells.extend((number == cells.len()).then(|| value.clone()));
            format!("cell {number}")
        }
        Value::Fun(code, _) => format!("fun {code:?}"),
        Value::Delayed(code, _) => format!("delayed {code:?}"),
        Value::Slot(slot) => format!("slot {}", written(&slot.get(), tree, cells)),
        Value::Compound(compound) => {
            let labels = match compound.parts() {
                Parts::Record(record, _) => tree.labels(record).to_vec(),
                Parts::Variant(label, _) => vec![label],
                _ => Vec::new(),
            };
            let parts = compound.values().iter().map(|it| written(it, tree, cells));
            format!("{labels:?}{:?}", parts.collect::<Vec<_>>().join(",").replace(['"', '\\'], ""))
        }
        plain => plain.answer(tree).to_string(),
    }
}

fn search(term: &Term, [a, b]: [&Options; 2]) -> Option<u64> {
    first_difference(&mut Machine::new(term, a), &mut Machine::new(term, b), [&mut (), &mut ()])
}

#[test]
fn generated_runs_part_where_a_plain_comparison_says() {
    let usual = Options { max_steps: Some(400), tail_calls: TailCalls::Keep, ..Options::default() };
    let dynamic = Options { scope: Scope::Dynamic, ..usual.clone() };
    let by_need = |options: &Options| Options { passing: Passing::Need, ..options.clone() };
    let others = [
        [usual.clone(), dynamic.clone()],
        [by_need(&usual), by_need(&dynamic)],
        [by_need(&usual), Options { passing: Passing::Name, ..usual.clone() }],
        [usual.clone(), Options { order: Some(Order::Right), ..usual.clone() }],
        [usual.clone(), Options { tail_calls: TailCalls::Reuse, ..usual.clone() }],
    ];
    let mut parted_by_scope = 0;
    for sample in Generator::new(21).samples().take(400) {
        for (at, [a, b]) in others.iter().enumerate() {
            let (left, right) = (states(&sample.term, a), states(&sample.term, b));
            let plain = left.iter().zip(&right).position(|(a, b)| a != b).map(|at| at as u64 + 1);
            assert_eq!(search(&sample.term, [a, b]), plain, "{at}: {}", sample.term);
            parted_by_scope += usize::from(at == 0 && plain.is_some());
        }
    }
    assert!((10..390).contains(&parted_by_scope), "{parted_by_scope}");
}

#[test]
fn cells_differ_though_they_hold_the_same_and_long_values_though_they_begin_alike() {
    let usual = Options { tail_calls: TailCalls::Keep, ..Options::default() };
    let dynamic = Options { scope: Scope::Dynamic, ..usual.clone() };
    let part = |text: &str| search(&text.parse().unwrap(), [&usual, &dynamic]);
    let cells = "decl c = var(0) in decl inc = fun -> c := !c + 1 end in \
                 decl c = var(0) in inc(); !c end end end";
    assert_eq!(part(cells), Some(24));
    let long = "x".repeat(500);
    let strings = |last: char| {
        format!(r#"decl s = "{long}a" f = fun -> s end in decl s = "{long}{last}" in f()"#)
    };
    assert!(part(&strings('b')).is_some() && part(&strings('a')).is_none());
}
