//! The evaluator's data: units, strings, lists, records and variants.

use std::cell::RefCell;
use std::rc::Rc;

use tristack::view::{BinaryOp, Construct, Pattern, Subterm};
use tristack::{Answer, ErrorKind, Form};

use super::{Binding, Env, Flaw, Run, Value, slot};
use crate::faults::operators::{Ended, Scalar};

/// A string may double at each step.
const MAX_TEXT: usize = 1 << 16;

pub enum Data<'t> {
    Unit,
    Text(String),
    Nil,
    Cons(Value<'t>, Value<'t>),
    Record(Vec<(&'t str, Value<'t>)>),
    Variant(&'t str, Value<'t>),
    Lazy { parts: [Subterm<'t>; 2], env: Env<'t>, forced: RefCell<Option<Value<'t>>> },
}

impl<'t> Run<'t, '_> {
    pub(super) fn eval_data(&mut self, term: Subterm<'t>, env: &Env<'t>) -> Ended<Value<'t>> {
        Ok(Value::from(match term.construct() {
            Construct::Unit => Data::Unit,
            Construct::Estring(text) => Data::Text(text.to_owned()),
            Construct::Nil => Data::Nil,
            Construct::Lazy(head, tail) => {
                Data::Lazy { parts: [head, tail], env: env.clone(), forced: RefCell::default() }
            }
            Construct::Record(fields) => {
                let (labels, terms): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
                Data::Record(labels.into_iter().zip(self.operands(&terms, env)?).collect())
            }
            Construct::Variant(label, content) => Data::Variant(label, self.eval(content, env)?),
            Construct::Field(record, label) => return field(&self.eval(record, env)?, label),
            Construct::Match(subject, arms) => return self.match_arms(subject, &arms, env),
            Construct::Typedef(_, rest) => return self.eval(rest, env),
            _ => return Err(ErrorKind::Unsupported),
        }))
    }

    fn match_arms(
        &mut self,
        subject: Subterm<'t>,
        arms: &[(Pattern<'t>, Subterm<'t>)],
        env: &Env<'t>,
    ) -> Ended<Value<'t>> {
        let subject = self.eval(subject, env).and_then(|value| self.force(value))?;
        for &(pattern, body) in arms {
            let parts = match (pattern, subject.data()) {
                (Pattern::Any, _) | (Pattern::Nil, Some(Data::Nil)) => vec![],
                (Pattern::Cons(h, t), Some(Data::Cons(head, tail))) => vec![(h, head), (t, tail)],
                (Pattern::Variant(wanted, x), Some(Data::Variant(label, content)))
                    if wanted == *label =>
                {
                    vec![(x, content)]
                }
                _ => continue,
            };
            let mut inner = env.clone();
            for (name, part) in parts {
                inner.extend(name.map(|name| (name, slot(Binding::Ready(part.clone())))));
            }
            return self.eval(body, &inner);
        }
        Err(ErrorKind::Match)
    }

    fn force(&mut self, value: Value<'t>) -> Ended<Value<'t>> {
        let Some(Data::Lazy { parts, env, forced }) = value.data() else { return Ok(value) };
        if let Some(list) = forced.borrow().clone() {
            return Ok(list);
        }
        let parts = self.operands(parts, env)?;
        let list = Value::from(Data::Cons(parts[0].clone(), parts[1].clone()));
        if !self.has(Flaw::ForgetfulLazyList) {
            // Forcing it from inside may have stored a value already, and that one stays.
            return Ok(forced.borrow_mut().get_or_insert(list).clone());
        }
        Ok(list)
    }
}

fn field<'t>(record: &Value<'t>, label: &str) -> Ended<Value<'t>> {
    let Some(Data::Record(fields)) = record.data() else { return Err(ErrorKind::Type) };
    fields.iter().find(|field| field.0 == label).map(|field| field.1.clone()).ok_or(ErrorKind::Type)
}

/// `None` unless the operator makes data, or takes these operands as data.
pub fn binary<'t>(op: BinaryOp, values: &[Value<'t>], joins: bool) -> Ended<Option<Value<'t>>> {
    let (a, b) = (&values[0], &values[1]);
    let truth = |is_same: bool| Value::Scalar(Scalar::Bool(is_same != (op == BinaryOp::Ne)));
    Ok(Some(match (op, a.data(), b.data()) {
        (BinaryOp::Cons, ..) => Data::Cons(a.clone(), b.clone()).into(),
        (BinaryOp::Concat, Some(Data::Text(_)), Some(Data::Text(_))) => joined(a, b)?,
        (BinaryOp::Sum, Some(Data::Text(_)), _) | (BinaryOp::Sum, _, Some(Data::Text(_)))
            if joins =>
        {
            joined(a, b)?
        }
        (BinaryOp::Eq | BinaryOp::Equal | BinaryOp::Ne, Some(a), Some(b)) => match (a, b) {
            (Data::Text(a), Data::Text(b)) => truth(a == b),
            (Data::Unit, Data::Unit) => truth(true),
            _ => return Err(ErrorKind::Type),
        },
        _ => return Ok(None),
    }))
}

fn joined<'t>(a: &Value<'t>, b: &Value<'t>) -> Ended<Value<'t>> {
    let text = format!("{}{}", a.answer()?, b.answer()?);
    if text.len() > MAX_TEXT { Err(ErrorKind::Limit) } else { Ok(Data::Text(text).into()) }
}

impl<'t> From<Data<'t>> for Value<'t> {
    fn from(data: Data<'t>) -> Self {
        Value::Data(Rc::new(data))
    }
}

impl<'t> Value<'t> {
    fn data(&self) -> Option<&Data<'t>> {
        if let Value::Data(data) = self { Some(data) } else { None }
    }

    pub(super) fn answer(&self) -> Ended<Answer> {
        Ok(match self.data() {
            None => self.scalar().answer()?,
            Some(Data::Unit) => Answer::Unit,
            Some(Data::Text(text)) => Answer::String(text.as_str().into()),
            Some(Data::Nil) => Answer::Nil,
            Some(Data::Lazy { .. }) => Answer::Lazy,
            Some(Data::Cons(head, tail)) => Form::Cons(head.answer()?, tail.answer()?).into(),
            Some(&Data::Variant(label, ref content)) => {
                Form::Variant(label.into(), content.answer()?).into()
            }
            Some(Data::Record(fields)) => {
                let answers = fields.iter().map(|&(label, ref v)| Ok((label.into(), v.answer()?)));
                Form::Record(answers.collect::<Ended<_>>()?).into()
            }
        })
    }
}
