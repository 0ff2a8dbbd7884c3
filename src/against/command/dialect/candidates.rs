//! The dialects that one lesson chooses among.

use super::Dialect;
use super::construct::Construct::{self, *};
use super::lessons::Lesson;

/// What may stand between two bindings of a block.
const SEPARATORS: [&str; 4] = [" ", ", ", "; ", " and "];
const CURRIED_CALL: &str = "$function($argument)(...)";
const CURRIED_TYPE: &str = "($parameter -> ... -> $result)";

/// `known` with each combination of spellings for what the lesson teaches, the likeliest first.
/// What the user has `given` stays as it is.
pub fn candidates(lesson: &Lesson, known: &Dialect, given: &Dialect, braces: bool) -> Vec<Dialect> {
    let mut dialects = match lesson.teaches[0] {
        SeveralBindings => with_separators(known, given),
        SeveralParameters => with_parameter_lists(known, given),
        _ => vec![known.clone()],
    };
    for &construct in lesson.teaches.iter().filter(|&&construct| !known.is_known(construct)) {
        let spellings = spellings(construct, known, braces);
        let with_each = |dialect: &Dialect| {
            Vec::from_iter(spellings.iter().map(|it| dialect.with(construct, it)))
        };
        dialects = dialects.iter().flat_map(with_each).collect();
    }
    dialects
}

/// The spellings that a construct may have, given those that are known.
pub fn spellings(construct: Construct, known: &Dialect, braces: bool) -> Vec<String> {
    let listed = |construct: Construct| construct.spellings().iter().map(|&it| it.to_owned());
    let learnt = |construct| known.spelling(construct).map(str::to_owned);
    let mut spellings: Vec<String> = match construct {
        _ if !construct.is_form() => vec![String::new()],
        TypedLet => {
            let untyped = learnt(Let).map_or(listed(Let).collect(), |it| vec![it]);
            untyped.iter().map(|it| it.replacen("$name", "$name: $type", 1)).collect()
        }
        // With types first, since a checker may refuse many programs without them.
        Function | NamedFunction => listed(construct).flat_map(with_and_without_types).collect(),
        Recursion => {
            let declarations = [Let, TypedLet, NamedFunction].into_iter().filter_map(learnt);
            return declarations.chain(listed(Recursion)).collect();
        }
        FunctionType if known.is_curried() => vec![CURRIED_TYPE.to_owned()],
        FunctionType => listed(construct).chain([CURRIED_TYPE.to_owned()]).collect(),
        _ => listed(construct).collect(),
    };
    if matches!(construct, Let | TypedLet | If | While | Function) {
        let has_braces = |spelling: &str| spelling.contains('{') || spelling.ends_with("; $body");
        spellings.sort_by_key(|spelling| has_braces(spelling) != braces);
        if construct == Function && known.has_braces().is_some() {
            // Each wrong spelling may cost a process, and a dialect seldom mixes the families.
            let of_the_family = spellings.iter().filter(|it| has_braces(it) == braces).count();
            spellings.truncate(of_the_family + 2);
        }
    }
    spellings
}

fn with_and_without_types(typed: String) -> [String; 2] {
    let untyped = [": $type", " -> $result", ": $result"]
        .iter()
        .fold(typed.clone(), |spelling, part| spelling.replace(part, ""));
    [typed, untyped]
}

fn with_separators(known: &Dialect, given: &Dialect) -> Vec<Dialect> {
    let with = |separator: &str| {
        let mut dialect = known.clone();
        for form in [Let, TypedLet].into_iter().filter(|&form| !given.is_known(form)) {
            dialect.respell(form, "$value", &format!("$value{separator}..."));
        }
        dialect
    };
    match known.has_braces() {
        Some(true) => vec![with("; let "), with("; def ")],
        _ => SEPARATORS.map(with).to_vec(),
    }
}

fn with_parameter_lists(known: &Dialect, given: &Dialect) -> Vec<Dialect> {
    let mut dialects = vec![known.clone()];
    if known.has(Call) && !given.is_known(Call) {
        dialects.push(known.with(Call, CURRIED_CALL));
    }
    if !given.is_known(Function) {
        let mut spaced = known.clone();
        spaced.respell(Function, ", ...", " ...");
        dialects.push(spaced);
    }
    dialects
}

impl Dialect {
    fn with(&self, construct: Construct, spelling: &str) -> Dialect {
        let mut dialect = self.clone();
        dialect.set(construct, Some(spelling));
        dialect
    }

    fn respell(&mut self, construct: Construct, old: &str, new: &str) {
        if let Some(Some(spelling)) = self.known.get_mut(&construct) {
            *spelling = spelling.replacen(old, new, 1);
        }
    }
}
