//! The one place where a [`Fault`] gets its words, its place and its backtrace.

use super::{Fault, Heap, Kind, Options, Scope, Wanted, backtrace, hints, primitives};
use crate::analysis::unbound;
use crate::memory::Size;
use crate::syntax::spelling::{clip, counted, grouped, quoted};
use crate::syntax::{Error, ErrorKind, Node, NodeId, Notation, Symbol, Term, Tree};

const EXCEPTION_WIDTH: usize = 400;
const DYNAMIC_SCOPE: &str = "under dynamic scope a name may hold a value of any type";
const TRY_THE_MACHINE: &str = "; --engine machine has no such limit";

/// The phrase that is being run.
#[derive(Clone, Copy)]
pub struct Context<'t> {
    pub tree: &'t Tree,
    pub root: NodeId,
    pub notation: Notation,
    pub options: &'t Options,
}

impl<'t> Context<'t> {
    pub fn new(term: &'t Term, options: &'t Options) -> Self {
        Context { tree: &term.tree, root: term.root, notation: term.notation, options }
    }

    /// The error for a fault in the construct `at`, under these pending `Appl`s, innermost first.
    #[cold]
    pub fn explain(self, fault: Fault, at: NodeId, calls: impl Iterator<Item = NodeId>) -> Error {
        let (kind, message, help) = self.words(fault, at);
        let culprit = match fault {
            Fault::Unbound(den) => den,
            Fault::Type { operand, .. } => self.child(at, operand),
            Fault::RecWithoutFun | Fault::Misfit(_) | Fault::NoArm(_) | Fault::NoArmForLabel(_) => {
                self.child(at, 0)
            }
            _ => at,
        };
        self.place(Error::new(kind, message).with_help(help), culprit, calls)
    }

    /// The error for an exception that no `try` has caught.
    #[cold]
    pub fn uncaught<H: Heap>(
        self,
        heap: &H,
        exception: &H::Value,
        at: NodeId,
        calls: impl Iterator<Item = NodeId>,
    ) -> Error {
        let exception = heap.own_text(exception, EXCEPTION_WIDTH).unwrap_or_else(|| {
            clip(
                &String::from_utf8_lossy(&primitives::exception_text(heap, exception, self.tree)),
                EXCEPTION_WIDTH,
            )
        });
        self.place(
            Error::new(ErrorKind::Exception, format!("uncaught exception {exception}")),
            at,
            calls,
        )
    }

    /// The library's calls are left out, and the program's innermost call answers for its faults.
    fn place(self, error: Error, culprit: NodeId, calls: impl Iterator<Item = NodeId>) -> Error {
        let mut calls = calls.filter(|&call| !self.tree.is_library(call));
        let culprit = match self.tree.is_library(culprit) {
            true => calls.next().unwrap_or(self.root),
            false => culprit,
        };
        error.at(self.tree.place_of(culprit)).with_backtrace(backtrace::fold(
            self.tree,
            self.notation,
            calls,
        ))
    }

    fn words(self, fault: Fault, at: NodeId) -> (ErrorKind, String, Option<String>) {
        let limit = |message: String, flag: &str| {
            (ErrorKind::Limit, format!("{message}; {flag} raises the limit"), None)
        };
        match fault {
            Fault::Unbound(den) => {
                let message = format!("the name {} is not bound", self.quoted_name(den));
                let is_static = self.options.scope == Scope::Static;
                (ErrorKind::Unbound, message, unbound::help(self.tree, self.root, den, is_static))
            }
            Fault::TooEarly => {
                let name = self.quoted_name(at);
                let message = format!("{name} is used before its right side has finished");
                let help = match self.notation {
                    Notation::Brace => {
                        "a `let` can use its own name only inside a function or a lazy list"
                    }
                    _ => "`declrec` evaluates its right sides from first to last",
                };
                (ErrorKind::Unbound, message, Some(help.to_owned()))
            }
            Fault::Type { operand, wanted, found } => {
                let constructs = [at, self.child(at, operand)];
                let help = match self.notation {
                    Notation::Ocaml => Some(DYNAMIC_SCOPE.to_owned()),
                    _ => hints::for_mismatch(self.tree, self.notation, constructs, wanted, found),
                };
                let (user, wanted, found) = (self.user(at), wanted.in_words(), found.in_words());
                (ErrorKind::Type, format!("{user} needs {wanted}, but this is {found}"), help)
            }
            Fault::RecWithoutFun => {
                (ErrorKind::Type, "`Rec` needs a `Fun` as its second part".to_owned(), None)
            }
            Fault::Arity { params, args, gives_function } => {
                let help = if gives_function && args > params {
                    hints::for_curried_call(self.tree, self.notation, at, params)
                } else {
                    (args < params && self.is_callee(at))
                        .then(|| hints::for_partial_call(self.notation))
                };
                let params = counted(params.into(), "argument");
                let message = format!("the function takes {params}, but is given {args}");
                (ErrorKind::Arity, message, help)
            }
            Fault::NoField(record) => {
                let label =
                    if let Node::Field(_, label) = self.tree[at] { &self.tree[label] } else { "" };
                let help = hints::for_missing_field(self.tree, label, self.tree.labels(record));
                (ErrorKind::Type, format!("the record has no field {}", quoted(label)), Some(help))
            }
            Fault::NoArm(Kind::List) => self.no_arm("a list that is not empty"),
            Fault::NoArm(Kind::Cell) => {
                let (kind, message, _) = self.no_arm("a cell");
                (kind, message, Some(hints::for_cell(self.tree, self.child(at, 0))))
            }
            Fault::NoArm(kind) => self.no_arm(kind.in_words()),
            Fault::NoArmForLabel(label) => {
                self.no_arm(&quoted(&format!("#{}(…)", &self.tree[label])))
            }
            Fault::Misfit(found) => {
                let user = match self.tree[at] {
                    Node::GetField(_, field) | Node::SetField(_, field, _) => {
                        quoted(&format!(".{}", self.tree[field].name))
                    }
                    _ => "the pattern".to_owned(),
                };
                let message =
                    format!("{user} is for another type, and this is {}", found.in_words());
                (ErrorKind::Type, message, Some(DYNAMIC_SCOPE.to_owned()))
            }
            Fault::Division => (ErrorKind::Division, "division by zero".to_owned(), None),
            Fault::Steps => {
                let steps = counted(self.options.max_steps.unwrap_or(u64::MAX), "step");
                limit(format!("the run needs more than {steps}"), "--max-steps")
            }
            Fault::Memory => {
                let size = Size(self.options.max_memory);
                limit(format!("the run needs more than {size} of memory"), "--max-memory")
            }
            Fault::IntBits => {
                let bits = counted(self.options.max_int_bits, "bit");
                limit(format!("an integer would be wider than {bits}"), "--max-int-bits")
            }
            Fault::Depth(depth) => {
                let depth = grouped(depth.into());
                let message = format!("this engine recurses, and its nesting limit is {depth}");
                (ErrorKind::Limit, message + TRY_THE_MACHINE, None)
            }
            Fault::TermSize(nodes) => {
                let nodes = grouped(nodes.into());
                let message =
                    format!("substitution has made a term's size more than {nodes} nodes");
                (ErrorKind::Limit, message + TRY_THE_MACHINE, None)
            }
            Fault::Uncaught => (ErrorKind::Exception, "uncaught exception".to_owned(), None),
            Fault::Exit(code) => {
                (ErrorKind::Interrupted, format!("the program exits with {code}"), None)
            }
            Fault::Interrupted => (ErrorKind::Interrupted, "the run was stopped".to_owned(), None),
        }
    }

    fn no_arm(self, value: &str) -> (ErrorKind, String, Option<String>) {
        let help = "a last arm `_ -> …` takes every other value".to_owned();
        (ErrorKind::Match, format!("no arm of the `match` fits {value}"), Some(help))
    }

    fn is_callee(self, id: NodeId) -> bool {
        let calls_it = |call| matches!(self.tree[call], Node::Appl { callee, .. } if callee == id);
        self.tree.subterms(self.root).any(calls_it)
    }

    fn child(self, at: NodeId, index: u8) -> NodeId {
        self.tree.children(at).get(usize::from(index)).copied().unwrap_or(at)
    }

    fn user(self, at: NodeId) -> String {
        match (self.tree[at], self.notation) {
            (Node::Appl { .. }, _) => "a call".to_owned(),
            (Node::Ifthenelse { .. } | Node::While { .. }, _) => "a guard".to_owned(),
            (Node::Field(_, label), _) => quoted(&format!(".{}", &self.tree[label])),
            (Node::Unary(op, _), Notation::Decl | Notation::Brace) => quoted(op.symbol()),
            (Node::Binary(op, ..), Notation::Decl | Notation::Brace) => quoted(op.symbol()),
            (Node::Primitive(primitive, _), _) => quoted(primitive.symbol()),
            (Node::For { .. }, _) => quoted("for"),
            (Node::Match { .. } | Node::Try { .. }, _) => "a guard".to_owned(),
            (Node::ShortCircuit(op, ..), _) => quoted(op.symbol()),
            (node, _) => quoted(node.constructor()),
        }
    }

    fn name(self, den: NodeId) -> Option<Symbol> {
        if let Node::Den(name, _) = self.tree[den] { Some(name) } else { None }
    }

    fn quoted_name(self, den: NodeId) -> String {
        quoted(self.name(den).map_or("", |name| &self.tree[name]))
    }
}

impl Kind {
    fn in_words(self) -> &'static str {
        match self {
            Kind::Int => "an integer",
            Kind::Bool => "a boolean",
            Kind::Function => "a function",
            Kind::Cell => "a cell",
            Kind::Unit => "`()`",
            Kind::String => "a string",
            Kind::Nil => "the empty list",
            Kind::List => "a list",
            Kind::Record => "a record",
            Kind::Variant => "a variant",
            Kind::Float => "a float",
            Kind::Char => "a character",
            Kind::Tuple => "a tuple",
            Kind::Array => "an array",
            Kind::Exception => "an exception",
            Kind::Other => "something else",
        }
    }
}

impl Wanted {
    fn in_words(self) -> &'static str {
        match self {
            Wanted::Just(kind) => kind.in_words(),
            Wanted::IntOrBool => "an integer or a boolean",
            Wanted::Comparable => "an integer, a boolean, a string or `()`",
        }
    }
}
