use std::collections::BTreeMap;

use quickcheck::{Gen, QuickCheck};

use super::*;
use crate::memory::meter;

/// What a name is bound to: a number, or a function whose environment is this version.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Expected {
    Int(i64),
    Fun(NodeId, usize),
}

type Model = BTreeMap<Symbol, Expected>;

fn matches(found: Option<Value<Env>>, expected: Option<&Expected>, all: &[(Env, Model)]) -> bool {
    match (found, expected) {
        (None, None) => true,
        (Some(Value::Int(found)), Some(Expected::Int(expected))) => found == *expected,
        (Some(Value::Fun(found, env)), Some(Expected::Fun(expected, version))) => {
            let layers = env.0.as_ref().zip(all[*version].0.0.as_ref());
            found == *expected && layers.is_some_and(|(a, b)| a.identity() == b.identity())
        }
        _ => false,
    }
}

fn every_version_agrees_with_a_plain_map(edits: Vec<(u8, u8, u8)>) -> bool {
    let mut versions = vec![(Env::default(), Model::new())];
    for (kind, name, parent) in edits {
        let at = versions.len();
        let parent = if parent % 16 == 0 { usize::from(parent) % at } else { at - 1 };
        let (env, mut model) = versions[parent].clone();
        let symbol = |offset: u32| Symbol((u32::from(name) + offset) % 64);
        let env = match u32::from(kind) % 64 {
            count @ 1..=3 => {
                let funs: Vec<_> = (0..count).map(|i| (symbol(i * 7), NodeId(i))).collect();
                model.extend(funs.iter().map(|&(name, fun)| (name, Expected::Fun(fun, at))));
                env.bind_fixpoint(funs.into_iter())
            }
            4 => env.captured(),
            5..=24 => {
                // Layers of any size, sorted or not, in which a name may occur twice.
                let bindings: Vec<_> =
                    (0..u32::from(kind) % 64).map(|i| (symbol(i * i), i64::from(i))).collect();
                model.extend(bindings.iter().map(|&(name, n)| (name, Expected::Int(n))));
                env.bindlist(bindings.into_iter().map(|(name, n)| (name, Value::Int(n))))
            }
            _ => {
                model.insert(symbol(0), Expected::Int(at as i64));
                env.bind(symbol(0), Value::Int(at as i64))
            }
        };
        versions.push((env, model));
    }
    versions.iter().all(|(env, model)| {
        env.height() <= MAX_LAYERS
            && env.bindings().iter().map(|(name, _)| name).eq(model.keys())
            && (0..64).map(Symbol).all(|name| {
                let position = env.find(name).and_then(|(_, position)| position);
                let again = position.map(|at| env.find_at(name, at).map(Found::value));
                matches(env.lookup(name), model.get(&name), &versions)
                    && again.is_none_or(|found| matches(found, model.get(&name), &versions))
            })
    })
}

#[test]
fn environments_agree_with_a_plain_map() {
    let property: fn(_) -> _ = every_version_agrees_with_a_plain_map;
    QuickCheck::new().rng(Gen::from_size_and_seed(300, 1)).tests(100).quickcheck(property);
    assert_eq!(meter::live(), 0);
}

#[test]
fn hot_types_stay_small() {
    assert_eq!(size_of::<Value<Env>>(), 16);
    assert_eq!(Block::<Layer, Binding>::size(1), 48);
}
