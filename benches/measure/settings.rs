//! The words after `cargo bench --`. Cargo gives them to every benchmark.

/// The value of `--name=value`.
pub fn setting(name: &str) -> Option<String> {
    std::env::args().find_map(|arg| Some(arg.strip_prefix(&format!("--{name}="))?.to_owned()))
}

pub fn rounds(default: usize) -> usize {
    let rounds = setting("rounds").map_or(Some(default), |it| it.parse().ok());
    rounds.filter(|&rounds| rounds > 0).expect("--rounds takes a number from 1")
}

/// Whether a row is to be measured: no word names any, or one is a part of this row's name.
pub fn is_chosen(row: &str) -> bool {
    let words: Vec<String> = std::env::args().skip(1).filter(|arg| !arg.starts_with('-')).collect();
    words.is_empty() || words.iter().any(|word| row.contains(word.as_str()))
}

/// Whether `--without=NAME,…` leaves this contestant out, by the first word of its name.
pub fn is_left_out(contestant: &str) -> bool {
    setting("without").is_some_and(|names| {
        names.split(',').any(|name| contestant.split(' ').next() == Some(name))
    })
}
