//! The terms that the stock starts with: literals, and functions of the usual types.

use std::collections::BTreeSet;

use super::stock::{FUNCTIONS, Stock};
use crate::against::exp::{Exp, Head};
use crate::against::interpreter::Interpreter;
use crate::against::ocaml::schema::PartType;
use crate::against::reply::Gist;
use crate::against::role::Role;
use crate::against::words::{BOOLEAN, INTEGER, STRING, mentions};

/// Keys of dictionaries and labels of trees. The laws and the functions use other names.
pub const KEYS: [&str; 4] = ["a", "b", "c", "d"];
const PARAMETERS: [&str; 3] = ["x", "y", "z"];

/// The file's own strings that may name a type or an operator. Its messages have blanks.
pub fn tags(strings: &[String]) -> Vec<String> {
    let is_word = |text: &&String| (1..=12).contains(&text.len()) && !text.contains(' ');
    let is_a_name = |text: &&String| text.len() == 1 && text.contains(char::is_alphabetic);
    let words = || strings.iter().filter(is_word).filter(|text| !is_a_name(text));
    let is_int = |text: &&String| mentions(text, INTEGER);
    // Those that come twice or three times are drawn more often.
    let types = words().filter(|text| is_a_type(text)).take(8);
    words()
        .take(12)
        .chain(types.clone())
        .chain(types.clone())
        .chain(types.filter(is_int).cycle().take(6))
        .cloned()
        .collect()
}

pub fn is_a_type(text: &str) -> bool {
    [INTEGER, BOOLEAN, STRING].iter().any(|words| mentions(text, words))
}

/// The constructors of the extension that make a function of some strings and a body.
pub fn function_makers(interpreter: &mut Interpreter) -> Vec<usize> {
    let mut makers = interpreter.dialect.extension.clone();
    makers.retain(|&id| {
        let dialect = &interpreter.dialect;
        let Some((body, names)) = dialect.schema.constructors[id].parts.split_last() else {
            return false;
        };
        let fits = *body == PartType::Sort(dialect.exp)
            && (1..=PARAMETERS.len()).contains(&names.len())
            && names.iter().all(|name| *name == PartType::String)
            && dialect.has(Role::Den);
        fits && interpreter.run(&made_by(id, names.len(), Exp::den("x"))).gist() == Gist::Function
    });
    makers
}

fn made_by(maker: usize, parameters: usize, body: Exp) -> Exp {
    let names = PARAMETERS[..parameters].iter().map(|name| Exp::string(name));
    Exp::new(Head::Constructor(maker), names.chain([body]).collect())
}

pub fn stock(
    interpreter: &mut Interpreter,
    sound: &BTreeSet<Role>,
    makers: &[usize],
    tags: &[String],
) -> Stock {
    let mut seeds: Vec<(&str, String, usize, Vec<Exp>)> = vec![
        ("integers", "literal".into(), 8, [1, 2, 3, 0, 5, 8].map(Exp::int).into()),
        ("booleans", "literal".into(), 8, [true, false].map(Exp::bool).into()),
        ("strings", "key".into(), 1, KEYS[..3].iter().map(|key| Exp::text(key)).collect()),
        ("strings", "tag".into(), 1, tags.iter().map(|tag| Exp::text(tag)).collect()),
    ];
    let of_two = || bodies_of_two().into_iter();
    for (kind, weight, bodies) in bodies_of_one() {
        seeds.push((
            FUNCTIONS,
            kind.into(),
            weight,
            bodies.into_iter().map(|body| Exp::fun("x", body)).collect(),
        ));
    }
    seeds.push((
        FUNCTIONS,
        "curried".into(),
        4,
        of_two().map(|body| Exp::fun("x", Exp::fun("y", body))).collect(),
    ));
    let binary = |body| Exp::of(Role::Fun2, [Exp::string("x"), Exp::string("y"), body]);
    seeds.push((FUNCTIONS, "binary".into(), 3, of_two().map(binary).collect()));
    for &maker in makers {
        let parameters = interpreter.dialect.schema.constructors[maker].parts.len() - 1;
        let bodies =
            if parameters == 1 { bodies_of_one().swap_remove(0).2 } else { bodies_of_two() };
        let functions = bodies.into_iter().map(|body| made_by(maker, parameters, body));
        seeds.push((FUNCTIONS, format!("made by {maker}"), 6, functions.collect()));
    }
    let mut stock = Stock::default();
    for (family, kind, weight, terms) in seeds {
        for term in terms {
            // A function may be all that the extension needs, even if calls are broken.
            let is_usable =
                |role| sound.contains(&role) || role == Role::Fun && interpreter.dialect.has(role);
            if term.roles().all(is_usable) {
                let value = interpreter.run(&term);
                if !value.is_failure() {
                    stock.put(family, &kind, weight, term, value);
                }
            }
        }
    }
    stock
}

/// The kind, its weight, and bodies for the parameter `x`. Each has a literal for the laws to name.
fn bodies_of_one() -> Vec<(&'static str, usize, Vec<Exp>)> {
    let with = |role, n| Exp::of(role, [Exp::den("x"), Exp::int(n)]);
    let comparisons = [Role::Eq, Role::LessThan, Role::GreaterThan, Role::Leq, Role::Geq];
    let mut predicates: Vec<Exp> =
        comparisons.into_iter().flat_map(|role| [with(role, 1), with(role, 2)]).collect();
    predicates.push(Exp::of(Role::Iszero, [with(Role::Diff, 1)]));
    predicates.extend([true, false].map(Exp::bool));
    let on_booleans = |role, truth| Exp::of(role, [Exp::den("x"), Exp::bool(truth)]);
    vec![
        (
            "arithmetic",
            8,
            vec![with(Role::Sum, 1), with(Role::Prod, 2), with(Role::Diff, 1), with(Role::Sum, 3)],
        ),
        ("predicate", 8, predicates),
        ("general", 3, vec![Exp::int(1), Exp::den("x"), Exp::bool(true)]),
        ("logical", 1, vec![on_booleans(Role::And, true), on_booleans(Role::Or, false)]),
    ]
}

fn bodies_of_two() -> Vec<Exp> {
    let sum = |a, b| Exp::of(Role::Sum, [a, b]);
    let [x, y] = ["x", "y"].map(Exp::den);
    vec![
        sum(x.clone(), sum(y.clone(), Exp::int(1))),
        sum(Exp::of(Role::Prod, [x.clone(), Exp::int(2)]), y),
        sum(x, Exp::int(1)),
    ]
}
