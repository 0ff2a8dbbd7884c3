//! Operands: how they begin, what may follow them, and closing what waited for them.

use super::other_languages::ForeignWord;
use super::{Blocks, Open, Operand, Parser, Step};
use crate::syntax::read::lexer::Token;
use crate::syntax::tree::precedence::{Infix, Precedence};
use crate::syntax::{Node, Notation, Span, UnaryOp, lacks};

impl<B: Blocks> Parser<'_, B> {
    /// Reads an atom, or the opening of anything larger that is not a block.
    pub fn operand(&mut self) -> Step {
        let start = self.lexer.span;
        let new =
            if B::NOTATION == Notation::Brace { Precedence::Whole } else { Precedence::Prefix };
        let open = match self.lexer.text() {
            "(" => return self.open_parenthesis(),
            "[" | "{" if self.at_record() => return self.open_record(start),
            "[" => return self.open_list(),
            "#" => return self.open_variant(),
            "-" => Open::Prefix(UnaryOp::Minus, Precedence::Prefix),
            "~" => Open::Prefix(UnaryOp::Not, Precedence::Prefix),
            "not" => Open::Prefix(UnaryOp::Not, Precedence::Negation),
            "!" | "*" => Open::Prefix(UnaryOp::Deref, Precedence::Prefix),
            "new" => Open::Prefix(UnaryOp::New, new),
            "box" if self.blocks.is_keyword("box") => Open::Prefix(UnaryOp::New, new),
            "println" => self.println(),
            "print" if self.blocks.is_keyword("print") => self.println(),
            "match" if self.blocks.is_keyword("match") => Open::Subject,
            "struct" if self.blocks.is_keyword("struct") => {
                self.lexer.advance()?;
                if !self.lexer.is("{") {
                    return Err(self.lexer.expected("`{`"));
                }
                return self.open_record(start);
            }
            "var" => {
                self.lexer.advance()?;
                self.lexer.expect("(")?;
                return self.wait(Open::Var, start);
            }
            _ => return self.atom(),
        };
        self.lexer.advance()?;
        self.wait(open, start)
    }

    fn atom(&mut self) -> Step {
        let span = self.lexer.span;
        let id = match &self.lexer.token {
            Token::Number(n) => self.tree.add_integer(n.clone(), span),
            Token::String(text) => {
                let text = self.tree.intern(text);
                self.tree.add(Node::Estring(text), span)
            }
            Token::Word(word) if word == "true" || word == "false" => {
                self.tree.add(Node::Ebool(word == "true"), span)
            }
            Token::Word(word) if word == "nil" && self.blocks.is_keyword("nil") => {
                self.tree.add(Node::Nil, span)
            }
            Token::Word(word) if self.at_name() => {
                self.foreign_word = ForeignWord::find(word).map(|_| span).or(self.foreign_word);
                let name = self.tree.intern(word);
                self.tree.add(Node::Den(name, Notation::Decl), span)
            }
            _ => return Err(self.missing_operand()),
        };
        self.lexer.advance()?;
        Ok(Some(Operand { id, span }))
    }

    fn open_parenthesis(&mut self) -> Step {
        let start = self.lexer.span;
        self.lexer.advance()?;
        if self.lexer.eat(")")? {
            return self.finish(Node::Unit { is_implied: false }, start);
        }
        self.wait(Open::Parenthesis, start)
    }

    /// Reads a call, a field or an operator after `last`, or else ends the innermost expression.
    pub fn after_operand(&mut self, last: Operand) -> Step {
        if self.lexer.eat("(")? {
            return self.open_call(last);
        }
        if self.lexer.eat(".")? {
            let (label, _) = self.label()?;
            return self.finish(Node::Field(last.id, label), last.span);
        }
        match Infix::from_sign(self.lexer.text()) {
            Some(infix) => self.open_infix(last, infix),
            None => self.end_expression(last),
        }
    }

    fn open_call(&mut self, callee: Operand) -> Step {
        if !self.lexer.eat(")")? {
            let first_part = self.parts.len() as u32;
            return self.wait(Open::Call { callee: callee.id, first_part }, callee.span);
        }
        let unit = (B::NOTATION == Notation::Brace).then(|| self.implied_unit());
        let args = self.tree.add_list(unit.as_slice());
        self.finish(Node::Appl { callee: callee.id, args }, callee.span)
    }

    pub(super) fn end_expression(&mut self, last: Operand) -> Step {
        let whole = self.apply_operators(last, Precedence::Sequence);
        if self.at_operand() && !self.ends_before_operand() {
            return Err(B::cause_of_juxtaposition(self).unwrap_or_else(|| self.juxtaposition(last)));
        }
        match self.open.pop() {
            Some((open, start)) => self.close(open, start, whole),
            None if self.lexer.at_phrase_end() => Ok(Some(whole)),
            None => Err(self.leftover()),
        }
    }

    fn ends_before_operand(&self) -> bool {
        match self.innermost() {
            Some(Open::Field { .. }) => self.lexer.follows_brace(),
            Some(Open::Subject) => self.lexer.is("{"),
            Some(Open::Block(block)) => B::ends_before_operand(self, block),
            _ => false,
        }
    }

    /// Gives `open` the expression that it waited for.
    fn close(&mut self, open: Open<B::Open>, start: Span, last: Operand) -> Step {
        match open {
            Open::Parenthesis if self.lexer.is(",") => {
                Err(self.lexer.expected("`)`").with_help(lacks::TUPLES.to_owned()))
            }
            Open::Parenthesis => {
                self.expect(")", start)?;
                Ok(Some(Operand { id: last.id, span: start.to(self.lexer.previous) }))
            }
            Open::Var => {
                self.expect(")", start)?;
                self.finish(Node::Unary(UnaryOp::New, last.id), start)
            }
            Open::Variant(label) => {
                self.expect(")", start)?;
                self.finish(Node::Variant(label, last.id), start)
            }
            Open::Call { callee, first_part } => {
                self.parts.push(last.id);
                if self.lexer.eat(",")? {
                    return self.wait(open, start);
                }
                self.expect(")", start)?;
                let args = self.tree.add_list(&self.parts[first_part as usize..]);
                self.parts.truncate(first_part as usize);
                self.finish(Node::Appl { callee, args }, start)
            }
            Open::Item { first_part } => self.after_item(first_part, start, last.id),
            Open::Field { first_part, is_square } => {
                self.after_field(first_part, is_square, start, last.id)
            }
            Open::Subject => self.after_subject(start, last.id),
            Open::Arm { first_part } => self.after_arm(first_part, start, last.id),
            Open::Block(block) => B::close(self, block, start, last),
            Open::Prefix(..) | Open::Infix(..) => unreachable!("operators are applied first"),
        }
    }

    /// Whether the token can only end an expression.
    pub fn at_closer(&self) -> bool {
        match self.lexer.text() {
            ")" | "]" | "}" | "|" | "," => true,
            "in" | "then" | "else" | "do" | "end" => !self.at_name(),
            _ => self.lexer.at_phrase_end(),
        }
    }

    /// Whether the token can only begin an expression.
    pub fn at_operand(&self) -> bool {
        match self.lexer.token {
            Token::Number(_) | Token::String(_) => true,
            Token::Word(_) => !self.at_closer(),
            _ => matches!(self.lexer.text(), "!" | "~" | "{" | "[" | "#"),
        }
    }
}
