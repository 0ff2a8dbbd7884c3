//! The layout of each construct in OCaml notation. It is for people: what lowering has made of
//! modules and labels does not read back.

use super::Piece::{self, BoundName, Digits, Literal, Name, RestOfList, Term, Text};
use super::expression::Form;
use super::{Items, Printer, Row, any, enclosed, is_implied, list, ocaml_literal, row};
use crate::syntax::tree::precedence::Precedence as L;
use crate::syntax::{
    BinaryOp, ConstructorId, ConstructorKind, List, Node, NodeId, Primitive, Written,
};

impl<'t> Printer<'t> {
    pub(super) fn ocaml(&self, id: NodeId, loosest: L) -> Row<'t> {
        let (level, pieces) = self.ocaml_form(id);
        if level >= loosest { pieces } else { enclosed("(", pieces, ")") }
    }

    fn ocaml_form(&self, id: NodeId) -> Form<'t> {
        let tree = self.tree;
        let atom = |piece| (L::Atom, row([piece]));
        let open = |pieces: &[Piece<'t>]| (L::Sequence, Row::from_slice(pieces));
        match tree[id] {
            Node::Eint(..0) => (L::Prefix, row([Digits(id)])),
            Node::Eint(_) | Node::BigEint(_) => atom(Digits(id)),
            Node::Efloat(x) if x.get().is_sign_negative() => (L::Prefix, row([Literal(id)])),
            Node::Efloat(_) | Node::Echar(_) | Node::Ebytes(_) => atom(Literal(id)),
            Node::Ebool(b) => atom(Text(if b { "true" } else { "false" })),
            Node::Unit { .. } => atom(Text("()")),
            Node::Nil => atom(Text("[]")),
            Node::Den(name, _) if is_sign(&tree[name]) => {
                (L::Atom, row([Text("( "), Name(id), Text(" )")]))
            }
            Node::Den(..) => atom(Name(id)),
            Node::Binary(BinaryOp::Cons, head, tail) if self.ends_in_nil(tail) => {
                (L::Atom, row([Text("["), Term(head, L::Assignment), RestOfList(tail)]))
            }
            Node::Binary(op, a, b) => operation(op.row().written, &[a, b]),
            Node::ShortCircuit(op, a, b) => operation(op.row().written, &[a, b]),
            Node::Primitive(primitive, operands) => primitive_form(primitive, &tree[operands]),
            Node::Ifthenelse { guard, then, otherwise, .. } => {
                let mut pieces =
                    row([Text("if "), any(guard), Text(" then "), Term(then, L::Whole)]);
                if !is_implied(tree, otherwise) {
                    pieces.extend([Text(" else "), Term(otherwise, L::Assignment)]);
                }
                (L::Assignment, pieces)
            }
            Node::Let { binder, value, body } => open(&[
                Text("let "),
                BoundName(binder),
                Text(" = "),
                any(value),
                Text(" in "),
                any(body),
            ]),
            Node::Declrec { parts, .. } => {
                let body = any(tree.declrec_parts(parts).1);
                open(&[Text("let rec "), list(Items::Bindings(id)), Text(" in "), body])
            }
            Node::Fun { body, .. } => match self.arms_of_function(id) {
                Some(arms) => open(&[Text("function "), self.written_arms(id, arms)]),
                None => open(&[Text("fun "), list(Items::Params(id)), Text(" -> "), any(body)]),
            },
            Node::Appl { callee, args } => match (tree[callee], &tree[args]) {
                (Node::Den(name, _), &[a, b]) if is_sign(&tree[name]) => {
                    let [a, b] = [a, b].map(|operand| Term(operand, L::Application));
                    (L::Comparison, row([a, Text(" "), Name(callee), Text(" "), b]))
                }
                (_, args) => {
                    let args = list(Items::Separated(args, " ", L::Atom));
                    (L::Application, row([Term(callee, L::Atom), Text(" "), args]))
                }
            },
            Node::Seq(a, b) => open(&[Term(a, L::Assignment), Text("; "), any(b)]),
            Node::While { guard, body } => (
                L::Prefix,
                row([Text("while "), any(guard), Text(" do "), any(body), Text(" done")]),
            ),
            Node::For { binder, parts, is_downward } => {
                let [first, last, body] = tree.for_parts(parts).map(any);
                let to = Text(if is_downward { " downto " } else { " to " });
                let head = [Text("for "), BoundName(binder), Text(" = "), first, to, last];
                (L::Prefix, head.into_iter().chain([Text(" do "), body, Text(" done")]).collect())
            }
            Node::Try { body, arms } if tree[arms].iter().all(|&arm| tree.is_handler(arm)) => {
                open(&[Text("try "), any(body), Text(" with "), list(Items::Handlers(&tree[arms]))])
            }
            Node::Match { subject, arms } | Node::Try { body: subject, arms } => {
                open(&[Text("match "), any(subject), Text(" with "), self.written_arms(id, arms)])
            }
            Node::Arm { .. } => (L::Sequence, self.ocaml_arm(id, tree.arm(id).pattern)),
            Node::When { guard, body } => {
                open(&[Text("when "), any(guard), Text(" -> "), any(body)])
            }
            Node::Construct(constructor, parts) => self.construction(id, constructor, &tree[parts]),
            Node::GetField(record, field) => {
                (L::Atom, row([Term(record, L::Atom), Text("."), Text(&tree[field].name)]))
            }
            Node::SetField(record, field, value) => {
                let (name, value) = (Text(&tree[field].name), Term(value, L::Assignment));
                (L::Assignment, row([Term(record, L::Atom), Text("."), name, Text(" <- "), value]))
            }
            Node::Unary(..)
            | Node::Rec { .. }
            | Node::Estring(_)
            | Node::Lazy(..)
            | Node::Record { .. }
            | Node::Field(..)
            | Node::Variant(..)
            | Node::Typedef { .. } => (L::Application, self.constructor_term(id)),
        }
    }

    fn construction(
        &self,
        id: NodeId,
        constructor: ConstructorId,
        parts: &'t [NodeId],
    ) -> Form<'t> {
        let tree = self.tree;
        let between = |opening, separator, closing| {
            row([Text(opening), list(Items::Separated(parts, separator, L::Whole)), Text(closing)])
        };
        let mut pieces = match (tree[constructor].kind, parts) {
            (ConstructorKind::Tuple, _) => return (L::Atom, between("(", ", ", ")")),
            (ConstructorKind::Array, _) => return (L::Atom, between("[|", "; ", "|]")),
            (_, []) => return (L::Atom, row([Text(&tree[constructor].name)])),
            _ if !tree.fields(constructor).is_empty() => {
                row([Text("{"), list(Items::Fields(id)), Text("}")])
            }
            (_, &[only]) => row([Term(only, L::Atom)]),
            _ => between("(", ", ", ")"),
        };
        if tree[constructor].kind == ConstructorKind::Record {
            return (L::Atom, pieces);
        }
        pieces.insert_from_slice(0, &[Text(&tree[constructor].name), Text(" ")]);
        (L::Application, pieces)
    }

    /// The arms of a `Fun` that was written `function`.
    fn arms_of_function(&self, fun: NodeId) -> Option<List> {
        let tree = self.tree;
        let Node::Fun { params, body } = tree[fun] else { return None };
        let Node::Match { subject, arms } = tree[body] else { return None };
        let name = tree[params.get(0).filter(|_| params.len() == 1)?].name;
        (tree.is_hidden(name) && tree[subject].symbol() == Some(name)).then_some(arms)
    }

    /// Leaves out a last arm that lowering has added, and marked as the library's.
    fn written_arms(&self, owner: NodeId, arms: List) -> Piece<'t> {
        let tree = self.tree;
        list(Items::Arms(match &tree[arms] {
            [written @ .., last] if tree.is_library(*last) && !tree.is_library(owner) => written,
            all => all,
        }))
    }

    pub(super) fn literal(&self, id: NodeId) -> String {
        match self.tree[id] {
            Node::Efloat(x) => ocaml_literal::float(x.get()),
            Node::Echar(byte) => ocaml_literal::character(byte),
            Node::Ebytes(bytes) => ocaml_literal::string(&self.tree[bytes], self.width),
            _ => String::new(),
        }
    }
}

fn primitive_form<'t>(primitive: Primitive, operands: &'t [NodeId]) -> Form<'t> {
    let indexed = |[opening, closing]: [&'t str; 2]| {
        let mut pieces = row([Term(operands[0], L::Atom), Text(opening), any(operands[1])]);
        pieces.push(Text(closing));
        let Some(&item) = operands.get(2) else { return (L::Atom, pieces) };
        pieces.extend([Text(" <- "), Term(item, L::Assignment)]);
        (L::Assignment, pieces)
    };
    match primitive {
        Primitive::ArrayGet | Primitive::ArraySet => indexed([".(", ")"]),
        Primitive::StringGet => indexed([".[", "]"]),
        Primitive::Deref => (L::Atom, row([Text("!"), Term(operands[0], L::Atom)])),
        _ => operation(primitive.row().written, operands),
    }
}

fn operation<'t>(written: Written, operands: &[NodeId]) -> Form<'t> {
    let ([left, own, right], sign) = (written.levels(), Text(written.sign().unwrap_or_default()));
    let pieces = match (written, operands) {
        (Written::Left(..) | Written::Right(..), &[a, b]) => {
            row([Term(a, left), Text(" "), sign, Text(" "), Term(b, right)])
        }
        (Written::Prefix(_), &[a]) => row([sign, Term(a, L::Application)]),
        _ => {
            let operands = operands.iter().flat_map(|&operand| [Text(" "), Term(operand, L::Atom)]);
            [sign].into_iter().chain(operands).collect()
        }
    };
    (own, pieces)
}

fn is_sign(name: &str) -> bool {
    name.starts_with(|c| "!$%&*+-/:<=>?@^|~".contains(c))
}
