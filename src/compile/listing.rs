//! The text of one method's body, in either assembler.

use rustc_hash::FxHashMap;

use super::op::Label;
use super::phrase::Phrase;
use super::{Target, text};
use crate::syntax::NodeId;

/// Instructions with their comments. It follows the depth of the operand stack as they are added.
pub struct Listing {
    comment: &'static str,
    text: String,
    /// Where the last line starts.
    last_line: usize,
    quoted_line: usize,
    depth: isize,
    max_depth: isize,
    depth_at: FxHashMap<Label, isize>,
}

const COMMENT_COLUMN: usize = 56;
const QUOTE_WIDTH: usize = 88;

impl Listing {
    pub fn new(target: Target) -> Self {
        Listing {
            comment: target.comment(),
            text: String::new(),
            last_line: 0,
            quoted_line: 0,
            depth: 0,
            max_depth: 0,
            depth_at: FxHashMap::default(),
        }
    }

    /// Adds an instruction that leaves the operand stack `effect` slots deeper.
    pub fn add(&mut self, effect: isize, instruction: &str) {
        self.line(&format!("    {instruction}"));
        self.depth += effect;
        self.max_depth = self.max_depth.max(self.depth);
    }

    pub fn jump(&mut self, effect: isize, mnemonic: &str, to: Label) {
        self.add(effect, &format!("{mnemonic} {to}"));
        self.depth_at.insert(to, self.depth);
    }

    pub fn label(&mut self, label: Label) {
        self.line(&format!("  {label}:"));
        self.depth = self.depth_at.get(&label).copied().unwrap_or(self.depth);
    }

    /// Puts a comment beside the last instruction.
    pub fn note(&mut self, note: &str) {
        self.text.pop();
        let padding = COMMENT_COLUMN.saturating_sub(self.text.len() - self.last_line).max(2);
        self.text += &format!("{:padding$}{} {note}\n", "", self.comment);
    }

    /// Shows the source line on which a node starts, unless it was the last one shown.
    pub fn quote(&mut self, phrase: &Phrase, node: NodeId) {
        let (source, line) = (phrase.tree.source(), phrase.position(node).line);
        if std::mem::replace(&mut self.quoted_line, line) == line {
            return;
        }
        // Clipping before trimming keeps this cheap on a line of any length.
        let start = text::for_comment(source.slice(source.line(line)), 4 * QUOTE_WIDTH);
        let shown = text::for_comment(start.trim(), QUOTE_WIDTH);
        self.line(&format!("\n    {} {line} | {shown}", self.comment));
    }

    pub fn depth(&self) -> usize {
        self.depth.unsigned_abs()
    }

    pub fn max_depth(&self) -> usize {
        self.max_depth.unsigned_abs()
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    fn line(&mut self, line: &str) {
        self.last_line = self.text.len();
        self.text.extend([line, "\n"]);
    }
}
