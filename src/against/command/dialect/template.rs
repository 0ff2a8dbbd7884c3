//! A spelling is a *template*: a text with holes, such as `while $guard do $body end`.
//!
//! `...` repeats the holes of an item, and the text between them and the dots separates the items.
//! So `f($argument, ...)` gives `f(1, 2)`, and `f($argument)(...)` gives `f(1)(2)`.

use std::ops::Range;

/// The text for each of some holes.
pub type Fillings = Vec<(&'static str, String)>;

/// `None` if a hole has no filling, or if there are several items and no `...`.
pub fn fill(template: &str, once: &Fillings, items: &[Fillings]) -> Option<String> {
    let Some((start, end)) = template.split_once("...") else {
        return (items.len() <= 1).then(|| substitute(template, &[&items.concat(), once]))?;
    };
    let first = items.first()?;
    let is_of_an_item = |hole: &Hole| first.iter().any(|(name, _)| *name == hole.name);
    let spans: Vec<_> = holes(start).filter(is_of_an_item).map(|hole| hole.span).collect();
    let (from, to) = (spans.first()?.start, spans.last()?.end);
    let each: Option<Vec<String>> =
        items.iter().map(|item| substitute(&start[from..to], &[item, once])).collect();
    let middle = each?.join(&start[to..]);
    Some(substitute(&start[..from], &[once])? + &middle + &substitute(end, &[once])?)
}

pub fn has_hole(template: &str, name: &str) -> bool {
    holes(template).any(|hole| hole.name == name)
}

pub struct Hole<'t> {
    pub name: &'t str,
    span: Range<usize>,
}

pub fn holes(template: &str) -> impl Iterator<Item = Hole<'_>> {
    template.match_indices('$').map(|(at, _)| {
        let length = template[at + 1..].bytes().take_while(u8::is_ascii_lowercase).count();
        Hole { name: &template[at + 1..][..length], span: at..at + 1 + length }
    })
}

fn substitute(template: &str, fillings: &[&Fillings]) -> Option<String> {
    let (mut text, mut done) = (String::new(), 0);
    for Hole { name, span } in holes(template) {
        text += &template[done..span.start];
        text += &fillings.iter().copied().flatten().find(|(hole, _)| *hole == name)?.1;
        done = span.end;
    }
    Some(text + &template[done..])
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_text_before_the_dots_separates_the_items() {
        let items = ["1", "2"].map(|text| vec![("argument", text.to_owned())]);
        let fill = |template| super::fill(template, &vec![("f", "g".to_owned())], &items);
        assert_eq!(fill("$f($argument, ...)").unwrap(), "g(1, 2)");
        assert_eq!(fill("$f($argument)(...)").unwrap(), "g(1)(2)");
        assert_eq!((fill("$f($argument)"), fill("$g($argument, ...)")), (None, None));
    }
}
