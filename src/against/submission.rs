//! Finds the interpreter among all that a student has handed in: tests, drafts and fragments.

use std::cmp::Reverse;
use std::path::Path;

use super::ocaml::arms;
use super::ocaml::sources::{Read, SourceFile, Sources};
use super::toplevel::Obstacle;
use super::words::{INTEGER, mentions};
use super::{Settings, open};
use crate::runtime::Scope;
use crate::syntax::text::ocaml::{Kind, Token, tokens};

/// So many of the likeliest files are loaded.
const MAX_TRIED: usize = 12;

pub struct Submission {
    /// It has the evaluator.
    pub main: Sources,
    /// The student's other files, which may hold tests or a type checker.
    pub beside: Vec<Sources>,
}

impl Submission {
    pub fn of(main: Sources) -> Submission {
        Submission { main, beside: Vec::new() }
    }

    /// Chooses the file that defines an evaluator for the largest language. If none can be run, it
    /// chooses the likeliest, whose check will then say why.
    pub fn among(
        mut files: Vec<SourceFile>,
        read: Read,
        settings: &Settings,
    ) -> Result<Submission, Obstacle> {
        files.sort_by_cached_key(|file| Reverse(arm_count(file)));
        let likely =
            files.iter().enumerate().take(MAX_TRIED).filter(|(_, file)| arm_count(file) > 0);
        let ranked = likely.filter_map(|(at, file)| {
            let alone = Sources::gather(file.clone(), read);
            let (rank, sources) = match rank(&alone, settings) {
                Some(rank) => (rank, alone),
                None => {
                    let joined = with_fragments(file, &files, read)?;
                    (rank(&joined, settings)?, joined)
                }
            };
            Some(((rank, Reverse(at)), at, sources))
        });
        let (chosen, main) = match ranked.max_by_key(|own| own.0) {
            Some((_, at, sources)) => (at, sources),
            None => {
                let at = files.iter().position(|file| arm_count(file) > 0).ok_or_else(|| {
                    Obstacle::new("no file in the folder has an interpreter").with_help(
                        "an interpreter is a .ml or .ipynb file with a `type exp` and an `eval`",
                    )
                })?;
                let at = files.iter().position(declares_exp).unwrap_or(at);
                (at, Sources::gather(files[at].clone(), read))
            }
        };
        files.remove(chosen);
        Ok(Submission {
            main,
            beside: files.into_iter().map(|file| Sources::gather(file, read)).collect(),
        })
    }
}

/// More is better. `None` if it has no evaluator.
fn rank(sources: &Sources, settings: &Settings) -> Option<(bool, bool, usize)> {
    let evaluator = open(sources, settings, None).ok()?.evaluator;
    let is_its_own = sources.passages.get(evaluator.call.passage).is_none_or(|own| own.file == 0);
    let has_the_scope = evaluator.call.is_named_dynamic() == (settings.scope == Scope::Dynamic);
    Some((
        is_its_own,
        has_the_scope,
        evaluator.dialect.schema.constructors_of(evaluator.dialect.exp).count(),
    ))
}

/// The file after those that it may take for granted: the ones that declare types, and then the
/// ones that only define helpers.
fn with_fragments(main: &SourceFile, files: &[SourceFile], read: Read) -> Option<Sources> {
    let has = |file: &SourceFile, word| tokens(&file.text).any(|own| own.text == word);
    let is_fragment =
        |file: &&SourceFile| file.path != main.path && !has(file, "eval") && !has(file, "sem");
    let mut fragments = Vec::from_iter(files.iter().filter(is_fragment));
    fragments.sort_by_key(|file| (!declares_exp(file), !has(file, "type"), &file.path));
    let paths: Vec<&Path> = fragments.iter().map(|file| &*file.path).collect();
    (!paths.is_empty()).then(|| Sources::gather_after(&paths, main.clone(), read))
}

fn declares_exp(file: &SourceFile) -> bool {
    let words: Vec<&str> = tokens(&file.text).map(|own| own.text).collect();
    words.windows(3).any(|own| matches!(own, ["type" | "and", "exp" | "expr" | "expression", "="]))
}

/// About how many arms it has for constructors. Tests have next to none.
fn arm_count(file: &SourceFile) -> usize {
    let words: Vec<Token> = tokens(&file.text).collect();
    let is_arm = |at: &usize| words[*at].kind == Kind::Upper && arms::starts_an_arm(&words, *at);
    (0..words.len()).filter(is_arm).count()
}

/// Whether some arm gives the likes of `TInt`.
pub fn may_check_types(sources: &Sources) -> bool {
    let words: Vec<Token> = tokens(&sources.files[0].text).collect();
    words.windows(3).any(|own| {
        own[0].text == "->"
            && own[1].kind == Kind::Upper
            && own[2].text != "("
            && mentions(own[1].text, INTEGER)
    })
}
