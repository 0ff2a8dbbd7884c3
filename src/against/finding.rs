//! One thing that is wrong with an interpreter, or worth knowing.

use super::exp::Exp;
use super::interpreter::Interpreter;
use super::reply::Reply;

pub struct Finding {
    /// A fault makes the check fail, and a note does not.
    pub is_fault: bool,
    /// The constructor to blame.
    pub constructor: usize,
    /// The name of the operator, where the constructor takes one.
    pub name: String,
    pub rule: Requirement,
    pub exhibits: Vec<Exhibit>,
    pub expected: Option<Expectation>,
}

/// A program that shows a finding.
pub struct Exhibit {
    /// In the file's spelling.
    pub program: Exp,
    /// The call, ready to paste.
    pub phrase: String,
    pub reply: Reply,
}

/// What should have happened, as in "the model" "gives 3".
#[derive(Clone)]
pub struct Expectation {
    pub authority: &'static str,
    pub outcome: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Requirement {
    /// A lasting name, for scripts.
    pub id: &'static str,
    pub sentence: &'static str,
}

impl Finding {
    /// A fault.
    pub fn new(
        interpreter: &mut Interpreter,
        constructor: usize,
        rule: Requirement,
        programs: &[&Exp],
    ) -> Finding {
        let name = interpreter.dialect.name_of(constructor).to_owned();
        let exhibits = programs.iter().map(|program| Exhibit::new(interpreter, program)).collect();
        Finding { is_fault: true, constructor, name, rule, exhibits, expected: None }
    }

    pub fn into_note(self) -> Finding {
        Finding { is_fault: false, ..self }
    }
}

impl Exhibit {
    pub fn new(interpreter: &mut Interpreter, program: &Exp) -> Exhibit {
        let (reply, program) = (interpreter.run(program), interpreter.dialect.spell(program));
        let phrase = interpreter.call.written(&program.written(&interpreter.dialect.schema)) + ";;";
        Exhibit { program, phrase, reply }
    }
}

impl Requirement {
    pub const fn new(id: &'static str, sentence: &'static str) -> Requirement {
        Requirement { id, sentence }
    }
}
