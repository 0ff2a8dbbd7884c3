//! Puts into words why an inference stopped.

use super::graph::{Choice, Head, Snag};
use super::hints::hint;
use super::print::Printer;
use super::problem::Problem;
use super::rules::{BUILT_IN_TYPES, Inference};
use super::stop::{Check, Reason, Stop};
use crate::analysis::unbound;
use crate::syntax::spelling::{counted, nearest, quoted};
use crate::syntax::{Error, ErrorKind, NodeId, Span, Symbol, Tree};

/// The most characters of a type that a message shows.
const WIDTH: usize = 100;

const CYCLE: &str = "a type cannot contain itself";

/// The inference stands just before `stop`.
pub fn describe(mut inference: Inference, stop: Stop) -> Error {
    let problem = inference.problem;
    let tree = &*problem.term.tree;
    let (id, error) = match stop {
        Stop::Check(check) => (check.id, mismatch(&mut inference, check)),
        Stop::OutOfSteps(id) => (id, out_of_steps(problem)),
        Stop::Unbound(id, name) => {
            let message = format!("the name {} is not bound", quoted(&tree[name]));
            let help = unbound::help(tree, problem.term.root, id, true);
            (id, Error::new(ErrorKind::Unbound, message).with_help(help))
        }
        Stop::NotFun(id) => (id, type_error("`Rec` needs a `Fun` as its second part")),
        Stop::MixedPatterns(arm) => {
            (arm, type_error("this `match` has patterns both for lists and for variants"))
        }
        Stop::UnknownType { name, has_argument, near } => {
            let error = unknown_type(&inference, &tree[name], has_argument);
            return error.at(tree.place(first_mention(tree, &tree[name], near)));
        }
        Stop::EmptyDefinition(id, name) => return circular_definition(tree, id, name),
    };
    error.at(tree.place_of(id))
}

/// The inference stands just before the check that makes a type contain itself.
pub fn describe_cycle(mut inference: Inference, stop: Option<Stop>) -> Error {
    let term = inference.problem.term;
    match stop {
        Some(Stop::Check(Check { id, reason: Reason::Definition { name }, .. })) => {
            circular_definition(&term.tree, id, name)
        }
        Some(Stop::Check(check)) => {
            let error = type_error(expected_and_found(&mut inference, check));
            error.with_help(CYCLE.to_owned()).at(term.tree.place_of(check.id))
        }
        Some(stop) => describe(inference, stop),
        None => type_error(CYCLE).at(term.tree.place_of(term.root)),
    }
}

fn type_error(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Type, message)
}

fn out_of_steps(problem: Problem) -> Error {
    let steps = counted(problem.max_steps(), "step");
    let limit = if problem.max_steps() == problem.steps_that_fit() {
        "the most that the memory limit (--max-memory) allows"
    } else {
        "the limit for a phrase of this size"
    };
    let message = format!("the types grow too large: copying them takes over {steps}, {limit}");
    Error::new(ErrorKind::Limit, message)
}

fn circular_definition(tree: &Tree, id: NodeId, name: Symbol) -> Error {
    let help = "a type can contain itself only inside a `struct` or a `union`";
    type_error(format!("the type {} is defined by itself", quoted(&tree[name])))
        .with_help(help.to_owned())
        .at(tree.place(first_mention(tree, &tree[name], tree.span(id))))
}

fn unknown_type(inference: &Inference, name: &str, has_argument: bool) -> Error {
    let tree = &*inference.problem.term.tree;
    if has_argument {
        let help = "only `list` and `ref` take a type between `<` and `>`";
        let message = format!("the type {} is not known", quoted(&format!("{name}<…>")));
        return type_error(message).with_help(help.to_owned());
    }
    let mut known: Vec<&str> = inference.type_names().map(|name| &tree[name]).collect();
    known.sort_unstable();
    known.extend(BUILT_IN_TYPES.map(|(name, _)| name));
    let help = match nearest(name, known) {
        _ if ["list", "ref"].contains(&&*name.to_lowercase()) => {
            format!("say what it holds, as in `{name}<int>`")
        }
        Some(near) => format!("did you mean {}?", quoted(near)),
        None => "the basic types are `int`, `bool`, `string` and `unit`, and a `type` statement \
                 names another"
            .to_owned(),
    };
    type_error(format!("the type {} is not known", quoted(name))).with_help(help)
}

/// Written types keep no places, so a name is looked for in the text from the start of `near` on.
fn first_mention(tree: &Tree, name: &str, near: Span) -> Span {
    let source = tree.source().containing(near);
    let text = source.text().get((near.start - source.base()) as usize..).unwrap_or_default();
    let is_in_a_name = |c: char| c.is_alphanumeric() || c == '_';
    let mut mentions = text.match_indices(name).map(|(at, _)| (at, at + name.len()));
    let whole_word = mentions.find(|&(start, end)| {
        start > 0
            && !text[..start].ends_with(is_in_a_name)
            && !text[end..].starts_with(is_in_a_name)
    });
    whole_word.map_or(near, |(start, end)| Span {
        start: near.start + start as u32,
        end: near.start + end as u32,
    })
}

fn mismatch(inference: &mut Inference, check: Check) -> Error {
    if let Reason::Record { label } = check.reason
        && inference.graph.head(check.found) == Head::Record
    {
        return missing_field(inference, check, label);
    }
    let message = expected_and_found(inference, check);
    let mut hints = Vec::from_iter(hint(inference, check));
    // The types have been printed, so they may now be spoilt.
    if let Err(Snag::Lacks(head, label)) = inference.relate(check) {
        let label = &inference.problem.term.tree[label];
        if check.reason == Reason::Matched && head == Head::Variant {
            return missing_arm(label);
        }
        hints.push(match head {
            Head::Record => format!("only one of the two has the field {}", quoted(label)),
            _ => format!("only one of the two has the case {}", quoted(&format!("#{label}"))),
        });
    }
    if message.contains("''") {
        let legend = "a variable with two quotes stands for a type that `=` compares, and for \
                      `int` or `bool` if it is a guard";
        hints.push(legend.to_owned());
    }
    type_error(message).with_help((!hints.is_empty()).then(|| hints.join("; ")))
}

fn missing_arm(label: &str) -> Error {
    let [case, arm] = [format!("#{label}"), format!("#{label}(x) -> …")].map(|it| quoted(&it));
    type_error(format!("this value may be a {case}, and the `match` has no arm for it"))
        .with_help(format!("add the arm {arm}, or `_ -> …` for all the other cases"))
}

fn expected_and_found(inference: &mut Inference, check: Check) -> String {
    let head = inference.graph.head(check.expected);
    let mut printer = Printer::for_messages(&mut inference.graph, &inference.problem.term.tree);
    let expected = match head {
        Head::Variable(Choice::Guard) => "`int` or `bool`".to_owned(),
        Head::Variable(Choice::Comparable) => "`int`, `bool`, `string` or `unit`".to_owned(),
        _ => format!("`{}`", printer.clipped(check.expected, WIDTH)),
    };
    format!("expected {expected}, found `{}`", printer.clipped(check.found, WIDTH))
}

fn missing_field(inference: &mut Inference, check: Check, label: Symbol) -> Error {
    let tree = &*inference.problem.term.tree;
    let labels = inference.graph.fields(check.found).iter().map(|&(label, _)| &tree[label]);
    let help = nearest(&tree[label], labels).map(|near| format!("did you mean {}?", quoted(near)));
    let record = Printer::for_messages(&mut inference.graph, tree).clipped(check.found, WIDTH);
    let message = format!("a record of type `{record}` has no field {}", quoted(&tree[label]));
    type_error(message).with_help(help)
}
