//! Guesses what the author of an unbound name meant.

use std::borrow::Cow;

use crate::syntax::spelling::{clip, nearest, quoted};
use crate::syntax::text::scan::Scanner;
use crate::syntax::{
    BinaryOp, Node, NodeId, Notation, Place, Span, Symbol, Tree, Visit, is_constructor, lacks,
};

/// What might mend the unbound `Den` at `den`. Unless scope `is_static`, any binder might be in
/// force there.
pub fn help(tree: &Tree, root: NodeId, den: NodeId, is_static: bool) -> Option<String> {
    let Node::Den(name, notation) = tree[den] else { return None };
    let around = surroundings(tree, root, den, is_static);
    if is_static && around.functions_being_declared.contains(&name) {
        let remedy = if notation == Notation::Term { "Rec" } else { "declrec" };
        return Some(format!("a function can call itself only if it is made with `{remedy}`"));
    }
    if let Some(advice) = later_function(tree, root, den, name).filter(|_| is_static) {
        return Some(advice);
    }
    let candidates =
        around.bound.iter().rev().filter(|&&name| !tree.is_hidden(name)).map(|&name| &tree[name]);
    let slip = (notation == Notation::Decl).then(|| slip_of_notation(tree, root, den, &tree[name]));
    slip.flatten().map(str::to_owned).or_else(|| {
        nearest(&tree[name], candidates).map(|near| format!("did you mean {}?", quoted(near)))
    })
}

/// How to write mutual recursion, if a function calls one that is declared just after it.
fn later_function(tree: &Tree, root: NodeId, den: NodeId, name: Symbol) -> Option<String> {
    let (use_at, mut caller) = (tree.span(den).start, None);
    let declarations = tree.subterms(root).flat_map(|id| {
        let bindings = tree.binders(id).iter().zip(tree.right_sides(id));
        bindings.map(move |(binder, &value)| (id, tree[binder].name, value))
    });
    for (id, declared, function) in declarations.filter(|&(_, _, value)| tree.is_fun(value)) {
        let span = tree.span(function);
        if (span.start..span.end).contains(&use_at) {
            caller = caller.or(Some((id, declared)));
        } else if declared == name && span.start > use_at {
            let (outer, first) = caller?;
            tree.subterms(outer).find(|&inner| inner == id)?;
            let text = tree.source().containing(span).slice(span);
            let [f, g] = [first, name].map(|name| clip(&tree[name], 20));
            let remedy = match tree[den] {
                Node::Den(_, Notation::Decl) if text.starts_with("fn") => format!(
                    "make them fields of one record, as in `let both = {{{f} = fn …, {g} = fn …}};`, \
                     and call `both.{f}` and `both.{g}`"
                ),
                Node::Den(_, Notation::Decl) => {
                    format!("declare them together, as in `declrec {f} = …  {g} = … in`")
                }
                _ => return None,
            };
            return Some(format!(
                "`{g}` is declared later; for functions that call each other, {remedy}"
            ));
        }
    }
    None
}

/// What reads as a name in decl notation, but was likely meant as something else.
fn slip_of_notation(tree: &Tree, root: NodeId, den: NodeId, name: &str) -> Option<&'static str> {
    let compares_it =
        |id| matches!(tree[id], Node::Binary(BinaryOp::Equal, left, _) if left == den);
    let is_such_a_sequence = |id: NodeId| {
        matches!(tree[id], Node::Seq(_, next)
            if compares_it(next) || matches!(tree[next], Node::Seq(first, _) if compares_it(first)))
    };
    match name {
        "True" => Some("did you mean `true`?"),
        "False" => Some("did you mean `false`?"),
        _ if let Some(advice) = lacks::name(name) => Some(advice),
        _ if is_constructor(name) => Some(
            "a text is in term notation only if it has a leaf, such as `Eint 1` or `Den \"x\"`",
        ),
        _ if is_let_of_earlier_phrase(tree, den, name) => {
            Some("a name ends with its phrase, at `;;`; write one `;` after its `let` to go on")
        }
        _ => (tree.subterms(root).any(is_such_a_sequence))
            .then_some("after a `;` this `=` compares; blanks or commas separate bindings"),
    }
}

/// Whether the phrase before that of `den` has a statement `let name`.
fn is_let_of_earlier_phrase(tree: &Tree, den: NodeId, name: &str) -> bool {
    tree.place_of(den).is_some_and(|Place { source, span }| {
        let before = source.slice(Span { start: source.base(), end: span.start });
        let phrase = before.rsplit(";;").nth(1).unwrap_or_default();
        let words: Vec<_> = Scanner::with_spaced_comments(phrase).words().collect();
        let binds_it = |pair: &[Cow<str>]| matches!(&*pair[0], "let" | "mut") && pair[1] == name;
        words.windows(2).any(binds_it) && !words.iter().any(|word| word == "in")
    })
}

#[derive(Default)]
struct Surroundings {
    /// The outermost first.
    bound: Vec<Symbol>,
    functions_being_declared: Vec<Symbol>,
}

fn surroundings(tree: &Tree, root: NodeId, den: NodeId, is_static: bool) -> Surroundings {
    let mut around = Surroundings::default();
    let declares_function = |id: NodeId| match tree[id] {
        Node::Let { binder, value, .. } if tree.is_fun(value) => Some(tree[binder].name),
        _ => None,
    };
    for visit in tree.walk(root) {
        match visit {
            Visit::Enter(id) if is_static && id == den => break,
            Visit::Enter(id) => around.functions_being_declared.extend(declares_function(id)),
            Visit::Bind(id) => {
                around.functions_being_declared.pop_if(|_| declares_function(id).is_some());
                around.bound.extend(tree.binders(id).iter().map(|binder| tree[binder].name));
            }
            Visit::Leave(id) if is_static => {
                around.bound.truncate(around.bound.len() - tree.binders(id).len());
            }
            Visit::Leave(_) => {}
        }
    }
    around
}
